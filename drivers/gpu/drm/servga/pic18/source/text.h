/* SPDX-License-Identifier: GPL-2.0-only */
/* Telling text from a photo by its pixels, and reducing anti-aliased text to two colours */
#ifndef SERVGA_PIC18_SOURCE_TEXT_H
#define SERVGA_PIC18_SOURCE_TEXT_H

#include "frame/strips.h"

/* The contrast in one channel that proves text. Less finds dim text, but in photographs too. */
#define SERVGA_TEXT_CONTRAST	0x48

/**
 * struct servga_block - Some lines of one column of the frame, such as a cell
 * @strips: the frame
 * @col: the column
 * @top: the first line
 * @height: the number of lines, at most %SERVGA_HEIGHT_MAX
 */
struct servga_block {
	const struct servga_strips *strips;
	unsigned int col;
	unsigned int top;
	unsigned int height;
};

static inline bool servga_pixel_equal(u32 a, u32 b)
{
	return !((a ^ b) & SERVGA_RGB_MASK);
}

/* Returns the cell of that index, in a grid of cells @height high. */
static inline struct servga_block servga_block_of(const struct servga_strips *strips,
						  unsigned int height, unsigned int cell)
{
	unsigned int columns = strips->grid.columns;

	return (struct servga_block){ strips, cell % columns, cell / columns * height, height };
}

/* Returns the address of the first pixel on a block's line @y. */
static inline const u32 *servga_block_line(const struct servga_block *block, unsigned int y)
{
	return servga_strips_pixel(block->strips, block->col, block->top + y);
}

static inline bool servga_block_shape(const struct servga_block *block, struct servga_shape *shape)
{
	return servga_strips_lines(block->strips, block->col, block->top, block->height, shape);
}

#define SERVGA_FLATS	4

/**
 * struct servga_flat - A colour in which neighbouring pixels are exactly equal
 * @rgb: the colour; it may vary a little from line to line
 * @pairs: how many pixels equal their left neighbour; 0 in an unused entry
 */
struct servga_flat {
	u32 rgb;
	unsigned int pairs;
};

/* text.c */
u32 servga_text_farthest(const struct servga_block *block, u32 bg);
bool servga_text_is_one_sided(const struct servga_block *block, u32 bg);
void servga_text_flats(const struct servga_block *block, struct servga_flat flat[SERVGA_FLATS]);
bool servga_text_is_flat(const struct servga_block *block, const struct servga_flat *flat);
bool servga_text_has_margin(const struct servga_block *block, u32 rgb);
bool servga_text_is_bitmap(const struct servga_block *block);
bool servga_block_touches_area(const struct servga_block *block, u32 rgb);
bool servga_text_is_glyph(const struct servga_block *block, const struct servga_shape *shape);
bool servga_text_is_blend(const struct servga_block *block, u32 bg);
bool servga_text_is_smooth(const struct servga_block *block, u32 *bg);

/* threshold.c */
void servga_text_pattern(const struct servga_block *block, u32 bg, union servga_pattern *pattern);
void servga_text_threshold(const struct servga_block *block, u32 bg, struct servga_shape *shape);

#endif
