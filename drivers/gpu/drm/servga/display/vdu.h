/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_VDU_H
#define SERVGA_VDU_H

#include "display/display.h"

#define SERVGA_VDU_TEXT_CURSOR	4
#define SERVGA_VDU_ENABLE	6
#define SERVGA_VDU_RIGHT	9
#define SERVGA_VDU_PAGING_OFF	15
#define SERVGA_VDU_COLOUR	17
#define SERVGA_VDU_GCOL		18
#define SERVGA_VDU_SYSTEM	23
#define SERVGA_VDU_PLOT		25
#define SERVGA_VDU_NO_WINDOWS	26
#define SERVGA_VDU_TAB		31
#define SERVGA_VDU_BACKGROUND	0x80
#define SERVGA_PLOT_MOVE	4

/* Sixteen bits, as two of a list of bytes */
#define SERVGA_WORD(value)	(u8)(value), (u8)((value) >> 8)

/**
 * struct servga_vdu - One dialect of VDU codes
 * @painter: the painter, made of %SERVGA_VDU_OPERATIONS and the dialect's own
 * @glyphs: how many characters can be defined
 * @glyph_cost: the most that defining and printing one can take
 * @copy_code: the PLOT code that copies a rectangle to where its bottom left corner is given
 * @last_cell: whether the last cell can be printed in without a scroll
 * @pixel_us: the most that drawing a pixel takes, where that is long enough to matter
 * @colour: sets a colour
 * @plot: sends a PLOT code for a pixel of the display's screen
 * @character: returns the character for a glyph's number, which counts from 1
 * @define: defines a character; @again if it has been used
 * @bitmap: draws up to @count cells of a row as they should be, and returns how many it had room
 *          for, which with a step is at least one
 */
struct servga_vdu {
	struct servga_painter painter;
	u8 glyphs;
	u8 glyph_cost;
	u8 copy_code;
	bool last_cell;
	u8 pixel_us;
	void (*colour)(struct servga_slice *slice, enum servga_use use, u16 colour);
	void (*plot)(struct servga_slice *slice, u8 code, int x, int y);
	u8 (*character)(u8 glyph);
	void (*define)(struct servga_slice *slice, u8 character,
		       const union servga_pattern *pattern, bool again);
	unsigned int (*bitmap)(struct servga_slice *slice, unsigned int col, unsigned int row,
			       unsigned int count);
};

#define SERVGA_VDU_OPERATIONS \
	.copy = servga_vdu_copy, .fill = servga_vdu_fill, .cells = servga_vdu_cells

/* Returns what a cell's pixels should be. The next cell's follow them. */
static inline const u16 *servga_vdu_pixels(const struct servga_slice *slice, unsigned int col,
					   unsigned int row)
{
	const struct servga_grid *grid = &slice->screen->grid;

	return &slice->picture->raster.pixel[servga_raster_at(grid, row * grid->columns + col)];
}

/* Returns the line of the display's screen at which a row starts. */
static inline int servga_vdu_top(const struct servga_slice *slice, int row)
{
	return slice->mode->border + row * slice->screen->grid.height;
}

void servga_vdu_colour(struct servga_slice *slice, enum servga_use use, u16 colour);
void servga_vdu_forget(struct servga_slice *slice);
void servga_vdu_borders(struct servga_slice *slice);
void servga_vdu_clear(struct servga_slice *slice);
void servga_vdu_copy(struct servga_slice *slice, const struct servga_area *area, int dx, int dy);
void servga_vdu_fill(struct servga_slice *slice, const struct servga_area *area, u64 code);
unsigned int servga_vdu_cells(struct servga_slice *slice, unsigned int row, unsigned int from,
			      unsigned int to, const u64 *codes, const bool *needed);

#endif
