/* SPDX-License-Identifier: GPL-2.0-only */
/* Strips: a summary of each 8x4 pixels of the frame, by which changes and text are found quickly */
#ifndef SERVGA_FRAME_STRIPS_H
#define SERVGA_FRAME_STRIPS_H

#include "frame/frame.h"

#define SERVGA_STRIPS_MAX	(SERVGA_GRID_MAX * SERVGA_HEIGHT_MIN / SERVGA_STRIP_LINES)
#define SERVGA_MANY_COLOURS	U32_MAX
/* Colours this close are adjacent steps of an RGB565 gradient. Any fainter text is lost. */
#define SERVGA_GRADIENT_STEP	9

/**
 * struct servga_strip - The summary of a strip, which is 8x4 pixels
 * @line: the pixels that are not @bg; part of a hash if there are more than two colours
 * @bg: the top right pixel, or %SERVGA_MANY_COLOURS if there are more than two colours
 * @fg: the other colour, @bg if there is none, or the rest of the hash
 */
struct servga_strip {
	u8 line[SERVGA_STRIP_LINES];
	u32 bg;
	u32 fg;
};

/**
 * struct servga_strips - The summary of a frame
 * @grid: how the frame is divided into strips
 * @pixel: the frame's pixels
 * @strip: the summaries, row by row; the owner provides zeroed memory for them
 * @changed: the strips whose pixels changed in the last read
 * @many_coloured: how many strips have over two colours
 * @inexact: how many strips have over two colours, or one that the display lacks
 */
struct servga_strips {
	struct servga_grid grid;
	const u32 *pixel;
	struct servga_strip *strip;
	DECLARE_BITMAP(changed, SERVGA_STRIPS_MAX);
	unsigned int many_coloured;
	unsigned int inexact;
};

/**
 * struct servga_shape - A cell of at most two source colours
 * @pattern: the pixels that are @fg
 * @bg: the background; unless stated otherwise, the colour of the top right pixel
 * @fg: the other colour, or @bg
 */
struct servga_shape {
	union servga_pattern pattern;
	u32 bg;
	u32 fg;
};

/* Adds a colour to a shape. Returns false if it would be the third. */
static inline bool servga_shape_add_colour(struct servga_shape *shape, u32 colour)
{
	if (shape->fg == shape->bg)
		shape->fg = colour;
	return colour == shape->bg || colour == shape->fg;
}

/* Makes the colour that covers more of a shape its background. */
static inline void servga_shape_orient(struct servga_shape *shape, unsigned int height)
{
	if (!servga_pattern_is_dense(&shape->pattern, height))
		return;
	servga_pattern_invert(&shape->pattern, height);
	swap(shape->fg, shape->bg);
}

/* Returns the address of the pixel on line @y at the left of column @col. */
static inline const u32 *servga_strips_pixel(const struct servga_strips *strips, unsigned int col,
					     unsigned int y)
{
	return strips->pixel + (y * strips->grid.columns + col) * SERVGA_CELL_WIDTH;
}

void servga_strips_read(struct servga_strips *strips, const struct servga_palette *palette,
			struct servga_frame *frame);
void servga_strips_mark_cells(const struct servga_strips *strips, const struct servga_grid *grid,
			      unsigned long *cells);
bool servga_strips_lines(const struct servga_strips *strips, unsigned int col, unsigned int top,
			 unsigned int height, struct servga_shape *shape);

/* Does servga_strips_lines() for the cell of that index, in a grid of cells @height high. */
static inline bool servga_strips_shape(const struct servga_strips *strips, unsigned int height,
				       unsigned int cell, struct servga_shape *shape)
{
	unsigned int columns = strips->grid.columns;

	return servga_strips_lines(strips, cell % columns, cell / columns * height, height, shape);
}

#endif
