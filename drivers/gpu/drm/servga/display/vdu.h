/* SPDX-License-Identifier: GPL-2.0-only */
/* Paint ops shared by the displays that use BBC VDU codes, between the planner and the link */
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

/* Expands to a 16-bit value's two bytes, little-endian, for servga_batch_add(). */
#define SERVGA_WORD(value)	(u8)(value), (u8)((value) >> 8)

/**
 * struct servga_vdu - One display's variant of the VDU codes
 * @ops: the paint ops: %SERVGA_VDU_OPERATIONS and the display's own
 * @glyphs: how many characters can be defined
 * @glyph_cost: the maximum cost of defining and printing a character
 * @copy_code: the PLOT code that copies a rectangle, given the destination's bottom left corner
 * @last_cell: whether printing in the last cell is possible without scrolling
 * @pixel_us: the worst-case time to draw a pixel, or 0 if negligible
 * @colour: sets a colour
 * @plot: sends a PLOT code with coordinates in screen pixels
 * @character: returns the character code for a glyph number, which counts from 1
 * @define: defines a character; @redefine is set if it was already defined
 * @bitmap: draws up to @count wanted cells of a row and returns how many fitted in the batch; at
 *          least one if there is room for a step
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
	.strategy = &servga_cell_strategy, \
	.copy = servga_vdu_copy, .fill = servga_vdu_fill, .cells = servga_vdu_cells

/* Returns a cell's wanted pixels. Those of the next cell follow them. */
static inline const u16 *servga_vdu_pixels(const struct servga_paint_ctx *ctx, unsigned int col,
					   unsigned int row)
{
	const struct servga_grid *grid = &ctx->shown->grid;

	return &ctx->fit->wanted.pixel[servga_raster_offset(grid, row * grid->columns + col)];
}

/* Returns the screen line at which a row of cells starts. */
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
