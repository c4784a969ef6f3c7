/* SPDX-License-Identifier: GPL-2.0-only */
/* Characters: where a display prints them, and which it has been given */
#ifndef SERVGA_RASTER_GLYPHS_H
#define SERVGA_RASTER_GLYPHS_H

#include <linux/kernel.h>

#define SERVGA_GLYPH_WIDTH_MAX	16
#define SERVGA_GLYPH_HEIGHT_MAX	32
#define SERVGA_GLYPHS_MAX	255

/**
 * struct servga_text_grid - Where a display prints its characters
 * @x: the left edge of the first column, less than @width
 * @y: the top edge of the first row, less than @height
 * @width: the width of a character, or 0 until the grid has been chosen
 * @height: the height of a character
 * @turned: whether lines of text run up or down the screen
 */
struct servga_text_grid {
	u8 x;
	u8 y;
	u8 width;
	u8 height;
	bool turned;
};

/**
 * struct servga_glyph - A cell of a &struct servga_text_grid, in at most two colours
 * @line: the pixels that are @fg, with the leftmost in bit 15; zero beyond the cell
 * @fg: the display's colour for set pixels, which is @bg if there are none
 * @bg: its colour for clear pixels
 */
struct servga_glyph {
	u16 line[SERVGA_GLYPH_HEIGHT_MAX];
	u16 fg;
	u16 bg;
};

/**
 * struct servga_glyphs - The glyphs that a display has, numbered from 1; all zero for none
 * @count: how many there are
 * @clock: counts the glyphs printed
 * @hash: the hash of each
 * @used: @clock when each was last printed
 */
struct servga_glyphs {
	unsigned int count;
	u64 clock;
	u64 hash[SERVGA_GLYPHS_MAX + 1];
	u64 used[SERVGA_GLYPHS_MAX + 1];
};

/* Returns the bytes of a glyph in a text grid, with each line padded to whole bytes. */
static inline unsigned int servga_text_glyph_size(const struct servga_text_grid *text)
{
	return DIV_ROUND_UP(text->width, 8) * text->height;
}

static inline void servga_glyphs_touch(struct servga_glyphs *glyphs, u8 number)
{
	glyphs->used[number] = ++glyphs->clock;
}

u64 servga_glyph_hash(const struct servga_glyph *glyph);
void servga_glyph_invert(struct servga_glyph *glyph, const struct servga_text_grid *text);
u8 servga_glyphs_find(const struct servga_glyphs *glyphs, struct servga_glyph *glyph,
		      const struct servga_text_grid *text);
u8 servga_glyphs_add(struct servga_glyphs *glyphs, const struct servga_glyph *glyph,
		     unsigned int capacity);

#endif
