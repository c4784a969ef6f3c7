/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The raster: wanted and shown in one, for displays that store every pixel
 *
 * A second copy of the screen would double the driver's memory. Instead each wanted pixel has a bit
 * that says whether the display lacks it. The raster fitter sets those bits, and the planner clears
 * them as it sends the pixels.
 */
#ifndef SERVGA_RASTER_RASTER_H
#define SERVGA_RASTER_RASTER_H

#include "fit/fit.h"

/* Set in a pixel that the display will not hold, even after &servga_raster.copy has been sent */
#define SERVGA_PIXEL_STALE	0x8000
#define SERVGA_COPIES_MAX	4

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

/**
 * struct servga_copy - A rectangle of pixels that has moved
 * @to: where it is now
 * @dx: how far right of that it was
 * @dy: how far below
 */
struct servga_copy {
	struct servga_box to;
	int dx;
	int dy;
};

/**
 * struct servga_raster - The raster fitter's result
 * @width: the width of the frame
 * @lines: its height
 * @colour_mask: the bits of a pixel that hold the display's colour
 * @pixel: the pixels; the bits between @colour_mask and %SERVGA_PIXEL_STALE are the fitter's
 * @stale_lines: the lines in which pixels became stale; the planner clears these as it visits them
 * @copy: the copies that were made in @pixel, which the display must make before it is painted on
 * @copies: the number of entries in @copy
 * @copy_cost: how many pixels a copy must save to be worth sending; set by the planner
 * @scroll_cost: the same for a copy that moves all of @scroll_area up or down
 * @scroll_area: what the display scrolls; set by the planner
 * @scroll_step: the lines of which a scroll must be a multiple; 0 if there is none
 * @theme: the nearest that the display can make to the console's colours, or NULL if there is no
 *         console or it has the usual ones; unless the frame is indexed, a palette must hold these
 * @palette: the colours that the pixels stand for, if those follow the frame; or NULL
 */
struct servga_raster {
	int width;
	int lines;
	u16 colour_mask;
	u16 *pixel;
	DECLARE_BITMAP(stale_lines, SERVGA_LINES_MAX);
	struct servga_copy copy[SERVGA_COPIES_MAX];
	unsigned int copies;
	int copy_cost;
	int scroll_cost;
	struct servga_box scroll_area;
	int scroll_step;
	const u32 *theme;
	const u32 *palette;
};

/* Returns the result of &servga_raster_fitter. */
static inline struct servga_raster *servga_raster_of(const struct servga_fit *fit)
{
	return fit->state;
}

static inline u16 *servga_raster_at(const struct servga_raster *raster, int x, int y)
{
	return &raster->pixel[y * raster->width + x];
}

static inline u16 servga_raster_colour(const struct servga_raster *raster, int x, int y)
{
	return *servga_raster_at(raster, x, y) & raster->colour_mask;
}

/* Returns whether a pixel is part of a photo, or is dithered. */
static inline bool servga_pixel_is_costly(const struct servga_wanted *wanted, int x, int y)
{
	return test_bit(y / wanted->grid.height * wanted->grid.columns + x / SERVGA_CELL_WIDTH,
			wanted->costly);
}

static inline struct servga_box servga_raster_box(const struct servga_raster *raster)
{
	return (struct servga_box){ 0, 0, raster->width, raster->lines };
}

static inline bool servga_raster_can_scroll(const struct servga_raster *raster, int dy)
{
	return raster->scroll_step && !(dy % raster->scroll_step) &&
	       abs(dy) < raster->scroll_area.height;
}

/* Returns the copy that scrolls up by @dy lines, or down if that is negative. */
static inline struct servga_copy servga_raster_scroll(const struct servga_raster *raster, int dy)
{
	struct servga_box area = raster->scroll_area;

	return (struct servga_copy){
		{ area.x, area.y + max(-dy, 0), area.width, area.height - abs(dy) }, 0, dy
	};
}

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
