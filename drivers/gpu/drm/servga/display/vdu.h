/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_DISPLAY_VDU_H
#define SERVGA_DISPLAY_VDU_H

#include "display/display.h"
#include "fit/raster.h"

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
 * @ops: the painter, made of %SERVGA_VDU_OPERATIONS and the dialect's own
 * @glyphs: how many characters can be defined
 * @glyph_cost: the most that defining and printing one can take
 * @copy_code: the PLOT code that copies a rectangle to where its bottom left corner is given
 * @last_cell: whether the last cell can be printed in without a scroll
 * @pixel_us: the most that drawing a pixel takes, where that is long enough to matter
 * @colour: sets a colour
 * @plot: sends a PLOT code for a pixel of the display's screen
 * @character: returns the character for a glyph's number, which counts from 1
 * @define: defines a character; @redefine if it has been used
 * @bitmap: draws up to @count cells of a row as they should be, and returns how many it had room
 *          for, which with a step is at least one
 */
struct servga_vdu {
	struct servga_paint_ops ops;
	u8 glyphs;
	u8 glyph_cost;
	u8 copy_code;
	bool last_cell;
	u8 pixel_us;
	void (*colour)(struct servga_paint_ctx *ctx, enum servga_pen_role role, u16 colour);
	void (*plot)(struct servga_paint_ctx *ctx, u8 code, int x, int y);
	u8 (*character)(u8 glyph);
	void (*define)(struct servga_paint_ctx *ctx, u8 character,
		       const union servga_pattern *pattern, bool redefine);
	unsigned int (*bitmap)(struct servga_paint_ctx *ctx, unsigned int col, unsigned int row,
			       unsigned int count);
};

#define SERVGA_VDU_OPERATIONS \
	.copy = servga_vdu_copy, .fill = servga_vdu_fill, .cells = servga_vdu_cells

/* Returns what a cell's pixels should be. The next cell's follow them. */
static inline const u16 *servga_vdu_pixels(const struct servga_paint_ctx *ctx, unsigned int col,
					   unsigned int row)
{
	const struct servga_grid *grid = &ctx->shown->grid;

	return &ctx->fit->wanted.pixel[servga_raster_at(grid, row * grid->columns + col)];
}

/* Returns the line of the display's screen at which a row starts. */
static inline int servga_vdu_top(const struct servga_paint_ctx *ctx, int row)
{
	return ctx->mode->border + row * ctx->shown->grid.height;
}

void servga_vdu_colour(struct servga_paint_ctx *ctx, enum servga_pen_role role, u16 colour);
void servga_vdu_invalidate(struct servga_paint_ctx *ctx);
void servga_vdu_borders(struct servga_paint_ctx *ctx);
void servga_vdu_clear(struct servga_paint_ctx *ctx);
void servga_vdu_copy(struct servga_paint_ctx *ctx, const struct servga_rect *rect, int dx, int dy);
void servga_vdu_fill(struct servga_paint_ctx *ctx, const struct servga_rect *rect, u64 code);
unsigned int servga_vdu_cells(struct servga_paint_ctx *ctx, unsigned int row, unsigned int from,
			      unsigned int to, const u64 *codes, const bool *needed);

#endif
