/* SPDX-License-Identifier: GPL-2.0-only */
/* Rectangles of pixels */
#ifndef SERVGA_RASTER_BOX_H
#define SERVGA_RASTER_BOX_H

#include <linux/kernel.h>

/**
 * struct servga_box - A rectangle of pixels
 * @x: the left edge
 * @y: the top edge
 * @width: the width; 0 for an empty box
 * @height: the height
 */
struct servga_box {
	int x;
	int y;
	int width;
	int height;
};

static inline int servga_box_right(struct servga_box box)
{
	return box.x + box.width;
}

static inline int servga_box_bottom(struct servga_box box)
{
	return box.y + box.height;
}

static inline struct servga_box servga_box_shift(struct servga_box box, int dx, int dy)
{
	return (struct servga_box){ box.x + dx, box.y + dy, box.width, box.height };
}

static inline struct servga_box servga_box_intersect(struct servga_box a, struct servga_box b)
{
	int x = max(a.x, b.x), width = min(a.x + a.width, b.x + b.width) - x;
	int y = max(a.y, b.y), height = min(a.y + a.height, b.y + b.height) - y;

	if (width <= 0 || height <= 0)
		return (struct servga_box){};
	return (struct servga_box){ x, y, width, height };
}

/* Returns the smallest box that holds two others. */
static inline struct servga_box servga_box_union(struct servga_box a, struct servga_box b)
{
	int x = min(a.x, b.x), y = min(a.y, b.y);

	if (!a.width || !b.width)
		return a.width ? a : b;
	return (struct servga_box){
		x, y, max(a.x + a.width, b.x + b.width) - x, max(a.y + a.height, b.y + b.height) - y
	};
}

#endif
