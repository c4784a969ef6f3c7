// SPDX-License-Identifier: GPL-2.0-only
/*
 * Paint ops shared by the displays that use BBC VDU codes (agon.c and avr.c)
 *
 * These turn the planner's decisions into bytes for the link. Redefining a character does not alter
 * what was drawn with it, so the font is a cache of patterns and does not limit what the screen can
 * show. A cell of more than two colours is sent as a bitmap.
 */

#include <linux/kernel.h>

#include "display/vdu.h"

#define PLOT_RECTANGLE	101
#define TAB_COST	3

static const struct servga_vdu *to_vdu(const struct servga_paint_ctx *ctx)
{
	return container_of(ctx->mode->ops, struct servga_vdu, ops);
}

static void servga_vdu_add_busy(struct servga_paint_ctx *ctx, unsigned int pixels)
{
	ctx->batch->busy_us += pixels * to_vdu(ctx)->pixel_us;
}

void servga_vdu_colour(struct servga_paint_ctx *ctx, enum servga_pen_role role, u16 colour)
{
	if (ctx->shown->pen.colour[role] != colour)
		to_vdu(ctx)->colour(ctx, role, colour);
	ctx->shown->pen.colour[role] = colour;
}

/* Marks the display's pen, font and palette as unknown. */
void servga_vdu_invalidate(struct servga_paint_ctx *ctx)
{
	servga_shown_invalidate_pen(ctx->shown);
	memset(&ctx->shown->font, 0, sizeof(ctx->shown->font));
	memset(ctx->shown->palette, 0xff, sizeof(ctx->shown->palette));
}

static void servga_vdu_rectangle(struct servga_paint_ctx *ctx, int col, int cols, int top,
				 int bottom, u16 colour)
{
	servga_vdu_colour(ctx, SERVGA_PEN_FILL, colour);
	to_vdu(ctx)->plot(ctx, SERVGA_PLOT_MOVE, col * SERVGA_CELL_WIDTH, top);
	to_vdu(ctx)->plot(ctx, PLOT_RECTANGLE, (col + cols) * SERVGA_CELL_WIDTH - 1, bottom - 1);
	servga_vdu_add_busy(ctx, cols * SERVGA_CELL_WIDTH * (bottom - top));
}

/* Clears the borders above and below the frame. */
void servga_vdu_borders(struct servga_paint_ctx *ctx)
{
	const struct servga_grid *grid = &ctx->shown->grid;

	if (!ctx->mode->border)
		return;
	servga_vdu_rectangle(ctx, 0, grid->columns, 0, ctx->mode->border, 0);
	servga_vdu_rectangle(ctx, 0, grid->columns, servga_vdu_top(ctx, grid->rows),
			     ctx->mode->screen_lines, 0);
}

void servga_vdu_fill(struct servga_paint_ctx *ctx, const struct servga_rect *rect, u64 code)
{
	if (!servga_code_is_solid(code))
		return;
	servga_vdu_rectangle(ctx, rect->col, rect->cols, servga_vdu_top(ctx, rect->row),
			     servga_vdu_top(ctx, rect->row + rect->rows),
			     servga_raster_colour(code));
	servga_shown_fill(ctx->shown, rect, code);
}

/* Sets up the display and clears every cell to black. */
void servga_vdu_clear(struct servga_paint_ctx *ctx)
{
	const struct servga_grid *grid = &ctx->shown->grid;

	ctx->mode->ops->setup(ctx);
	servga_vdu_fill(ctx, &(struct servga_rect){ 0, 0, grid->columns, grid->rows }, 0);
}

void servga_vdu_copy(struct servga_paint_ctx *ctx, const struct servga_rect *rect, int dx, int dy)
{
	const struct servga_vdu *vdu = to_vdu(ctx);
	int left = rect->col * SERVGA_CELL_WIDTH, width = rect->cols * SERVGA_CELL_WIDTH;
	int from = left + dx * SERVGA_CELL_WIDTH, end = rect->row + rect->rows;

	vdu->plot(ctx, SERVGA_PLOT_MOVE, from, servga_vdu_top(ctx, rect->row + dy));
	vdu->plot(ctx, SERVGA_PLOT_MOVE, from + width - 1, servga_vdu_top(ctx, end + dy) - 1);
	vdu->plot(ctx, vdu->copy_code, left, servga_vdu_top(ctx, end) - 1);
	servga_vdu_add_busy(ctx, 2 * width * rect->rows * ctx->shown->grid.height);
	servga_shown_copy(ctx->shown, rect, dx, dy);
}

static void servga_vdu_goto(struct servga_paint_ctx *ctx, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &ctx->shown->pen;

	if (row != pen->row || col - pen->col >= TAB_COST) {
		servga_batch_add(ctx->batch, SERVGA_VDU_TAB, col, row);
		pen->col = col;
		pen->row = row;
	}
	for (; pen->col < col; pen->col++)
		servga_ctx_put(ctx, SERVGA_VDU_RIGHT);
}

/* Returns a shape's character, defining it if needed. Swaps the colours to reuse an inverse. */
static u8 servga_vdu_glyph(struct servga_paint_ctx *ctx, struct servga_shape *shape)
{
	const struct servga_vdu *vdu = to_vdu(ctx);
	struct servga_tile_cache *font = &ctx->shown->font;
	int glyph = servga_tile_cache_find(font, &shape->pattern);
	union servga_pattern inverse = shape->pattern;

	if (glyph < 0) {
		servga_pattern_invert(&inverse, ctx->shown->grid.height);
		glyph = servga_tile_cache_find(font, &inverse);
		if (glyph >= 0)
			swap(shape->fg, shape->bg);
	}
	if (glyph < 0) {
		glyph = servga_tile_cache_victim(font, vdu->glyphs + 1);
		vdu->define(ctx, vdu->character(glyph), &shape->pattern,
			    font->tile[glyph].cached);
		servga_tile_cache_define(font, glyph, &shape->pattern, false);
	}
	font->tile[glyph].used = ++font->clock;
	return vdu->character(glyph);
}

static void servga_vdu_print(struct servga_paint_ctx *ctx, unsigned int col, unsigned int row,
			     struct servga_shape *shape)
{
	const struct servga_grid *grid = &ctx->shown->grid;
	struct servga_pen *pen = &ctx->shown->pen;
	u8 character = ' ';

	if (shape->fg != shape->bg) {
		character = servga_vdu_glyph(ctx, shape);
		servga_vdu_colour(ctx, SERVGA_PEN_FG, shape->fg);
	}
	servga_vdu_colour(ctx, SERVGA_PEN_BG, shape->bg);
	servga_vdu_goto(ctx, col, row);
	servga_ctx_put(ctx, character);

	if (++pen->col == grid->columns) {
		pen->col = 0;
		pen->row++;
	}
}

/* Returns whether a cell can be printed as a character, and if so fills in @shape. */
static bool servga_vdu_is_text(const struct servga_paint_ctx *ctx, unsigned int col,
			       unsigned int row, struct servga_shape *shape)
{
	const struct servga_grid *grid = &ctx->shown->grid;

	if (!to_vdu(ctx)->last_cell && row * grid->columns + col == grid->cells - 1)
		return false;
	return servga_raster_shape(servga_vdu_pixels(ctx, col, row), grid->height, shape);
}

unsigned int servga_vdu_cells(struct servga_paint_ctx *ctx, unsigned int row, unsigned int from,
			      unsigned int to, const u64 *codes, const bool *needed)
{
	const struct servga_vdu *vdu = to_vdu(ctx);

	for (unsigned int col = from, count; col < to; col += count) {
		struct servga_shape shape;

		count = 1;
		if (!needed[col])
			continue;

		if (servga_vdu_is_text(ctx, col, row, &shape)) {
			if (servga_ctx_room(ctx) < vdu->glyph_cost)
				return col;
			servga_vdu_print(ctx, col, row, &shape);
		} else {
			while (col + count < to && needed[col + count] &&
			       !servga_vdu_is_text(ctx, col + count, row, &shape))
				count++;
			count = vdu->bitmap(ctx, col, row, count);
			if (!count)
				return col;
		}
		servga_vdu_add_busy(ctx, count * SERVGA_CELL_WIDTH * ctx->shown->grid.height);
		memcpy(servga_shown_cell(ctx->shown, col, row), codes + col,
		       count * sizeof(*codes));
	}
	return to;
}
