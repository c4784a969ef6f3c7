// SPDX-License-Identifier: GPL-2.0-only
/*
 * Paint ops shared by the displays that use BBC VDU codes (agon.c and avr.c)
 *
 * These turn the planner's decisions into bytes for the link. Redefining a character does not alter
 * what was drawn with it, so the font is a cache of patterns and does not limit what the screen can
 * show.
 */

#include <linux/kernel.h>

#include "raster/glyphs.h"
#include "raster/vdu/vdu.h"

#define PLOT_RECTANGLE	101
#define TAB_COST	3
/* Two colours, a tab and the character */
#define PRINT_COST	12

static const struct servga_vdu *to_vdu(const struct servga_paint_ctx *ctx)
{
	return container_of(ctx->mode->ops, struct servga_vdu, ops);
}

/* Allows for the time that the display takes to draw a box. */
void servga_vdu_add_busy(struct servga_paint_ctx *ctx, struct servga_box box)
{
	ctx->batch->busy_us += box.width * box.height * to_vdu(ctx)->pixel_us;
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

/* Sends a PLOT code with coordinates in the frame. */
static void servga_vdu_plot(struct servga_paint_ctx *ctx, u8 code, int x, int y)
{
	to_vdu(ctx)->plot(ctx, code, x, ctx->mode->border + y);
}

void servga_vdu_fill(struct servga_paint_ctx *ctx, struct servga_box box, u16 colour)
{
	servga_vdu_colour(ctx, SERVGA_PEN_FILL, colour);
	servga_vdu_plot(ctx, SERVGA_PLOT_MOVE, box.x, box.y);
	servga_vdu_plot(ctx, PLOT_RECTANGLE, servga_box_right(box) - 1, servga_box_bottom(box) - 1);
	servga_vdu_add_busy(ctx, box);
}

/* Clears the borders above and below the frame. */
void servga_vdu_borders(struct servga_paint_ctx *ctx)
{
	int width = ctx->mode->format.width, lines = ctx->mode->format.lines;
	int above = ctx->mode->border, below = ctx->mode->screen_lines - lines - above;

	if (!above)
		return;
	servga_vdu_fill(ctx, (struct servga_box){ 0, -above, width, above }, 0);
	servga_vdu_fill(ctx, (struct servga_box){ 0, lines, width, below }, 0);
}

/* Sets up the display and clears it to black. */
void servga_vdu_clear(struct servga_paint_ctx *ctx)
{
	ctx->mode->ops->setup(ctx);
	servga_vdu_fill(ctx, servga_raster_box(servga_raster_of(ctx->fit)), 0);
}

void servga_vdu_copy(struct servga_paint_ctx *ctx, const struct servga_copy *copy)
{
	struct servga_box from = servga_box_shift(copy->to, copy->dx, copy->dy);

	servga_vdu_plot(ctx, SERVGA_PLOT_MOVE, from.x, from.y);
	servga_vdu_plot(ctx, SERVGA_PLOT_MOVE, servga_box_right(from) - 1,
			servga_box_bottom(from) - 1);
	servga_vdu_plot(ctx, to_vdu(ctx)->copy_code, copy->to.x, servga_box_bottom(copy->to) - 1);
	servga_vdu_add_busy(ctx, from);
	servga_vdu_add_busy(ctx, copy->to);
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

/* Returns a glyph's character, defining it if needed; or 0 if there is no room to print it too. */
static u8 servga_vdu_character(struct servga_paint_ctx *ctx, struct servga_glyph *glyph)
{
	const struct servga_vdu *vdu = to_vdu(ctx);
	struct servga_tile_cache *font = &ctx->shown->font;
	int number = servga_glyphs_find(ctx->shown, glyph);

	if (number < 0) {
		if (servga_ctx_room(ctx) <
		    vdu->ops.costs.tile + servga_text_glyph_size(&ctx->shown->text) + PRINT_COST)
			return 0;
		number = servga_tile_cache_victim(font, vdu->glyphs + 1);
		vdu->define(ctx, vdu->character(number), glyph, font->tile[number].cached);
		servga_glyphs_add(ctx->shown, number, glyph);
	}
	font->tile[number].used = ++font->clock;
	return vdu->character(number);
}

bool servga_vdu_print(struct servga_paint_ctx *ctx, struct servga_box cell,
		      struct servga_glyph *glyph)
{
	const struct servga_text_grid *text = &ctx->shown->text;
	struct servga_pen *pen = &ctx->shown->pen;
	u8 character = ' ';

	if (servga_ctx_room(ctx) < PRINT_COST)
		return false;
	if (glyph->fg != glyph->bg) {
		character = servga_vdu_character(ctx, glyph);
		if (!character)
			return false;
		servga_vdu_colour(ctx, SERVGA_PEN_FG, glyph->fg);
	}
	servga_vdu_colour(ctx, SERVGA_PEN_BG, glyph->bg);
	servga_vdu_goto(ctx, cell.x / text->width, cell.y / text->height);
	servga_ctx_put(ctx, character);
	servga_vdu_add_busy(ctx, cell);

	pen->col++;
	if (servga_box_right(cell) + text->width > ctx->mode->format.width) {
		pen->col = 0;
		pen->row++;
	}
	return true;
}
