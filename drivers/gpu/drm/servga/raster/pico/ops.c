// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's paint ops: those for the screen and for rectangles, and the tables of them all */

#include <linux/kernel.h>
#include <linux/string.h>

#include "display/dark.h"
#include "raster/glyphs.h"
#include "raster/pico/pico.h"

static_assert(sizeof(struct servga_pico_shown) <= sizeof(((struct servga_shown *)0)->own));
static_assert(SERVGA_TILES == SERVGA_TILES_MAX);

/* The signal is the same in every mode, so there is nothing to save by not setting it. */
static void servga_pico_clear(struct servga_paint_ctx *ctx, bool set_mode)
{
	servga_batch_add(ctx->batch, SERVGA_OP_SCREEN, ctx->mode->number,
			 servga_pico_depth(ctx->mode));
	servga_pico_reset_colours(ctx);
}

static void servga_pico_font(struct servga_paint_ctx *ctx)
{
	struct servga_pico_shown *pico = servga_pico_of(ctx);
	struct servga_shown *shown = ctx->shown;

	servga_batch_add(ctx->batch, SERVGA_OP_FONT, shown->text.width, shown->text.height);
	if (shown->text.x || shown->text.y) {
		servga_ctx_put(ctx, SERVGA_OP_ORIGIN);
		servga_pico_put_pair(ctx, shown->text.x, shown->text.y);
	}
	memset(&shown->font, 0, sizeof(shown->font));
	memset(pico->tile, 0, sizeof(pico->tile));
	shown->pen.col = 0;
	shown->pen.row = 0;
	shown->pen.tile = 0;
}

static void servga_pico_copy(struct servga_paint_ctx *ctx, const struct servga_copy *copy)
{
	struct servga_box to = copy->to;

	servga_pico_put_box(ctx, SERVGA_OP_BLIT, servga_box_shift(to, copy->dx, copy->dy));
	servga_pico_put_pair(ctx, to.x, to.y);
}

static void servga_pico_scroll(struct servga_paint_ctx *ctx, int lines, u16 colour)
{
	struct servga_box area = servga_raster_of(ctx->fit)->scroll_area;
	struct servga_shown *shown = ctx->shown;
	int rows = lines / shown->text.height;

	servga_pico_pen(ctx, colour, colour);
	if (rows == 1)
		servga_ctx_put(ctx, SERVGA_OP_FEED);
	else
		servga_batch_add(ctx->batch, SERVGA_OP_SCROLL, rows);
	shown->pen.col = 0;
	shown->pen.row = rows > 0 ? area.height / shown->text.height - rows - 1 : 0;
}

static void servga_pico_fill(struct servga_paint_ctx *ctx, struct servga_box box, u16 colour)
{
	u8 index;

	servga_pico_indices(ctx, &colour, &index, 1);
	servga_pico_put_box(ctx, SERVGA_OP_BOX, box);
	servga_ctx_put(ctx, index);
}

#define PIXEL_OPS(colour_cost, prepare_op) {		\
	.copy_cost = 10 + (colour_cost),		\
	.scroll_cost = 2,				\
	.scrolls_rows = true,				\
	.last_cell = true,				\
	.cheap_bitmaps = true,				\
	.prepare = prepare_op,				\
	.font = servga_pico_font,			\
	.copy = servga_pico_copy,			\
	.scroll = servga_pico_scroll,			\
	.fill = servga_pico_fill,			\
	.has_glyph = servga_glyphs_has,			\
	.print = servga_pico_print,			\
	.bitmap_cost = servga_pico_bitmap_cost,		\
	.bitmap = servga_pico_bitmap,			\
}

#define PAINT_OPS(palette_op, pixel_ops) {							\
	.strategy = &servga_pixel_strategy,							\
	.costs = { .step = SERVGA_PICO_STEP, .cell = 1, .run = 3, .fill = 8, .tile = 1 },	\
	.clear = servga_pico_clear,								\
	.dark = servga_paint_dark,								\
	.palette = palette_op,									\
	.pixels = &(pixel_ops),									\
	.audit = servga_pico_audit,								\
}

static const struct servga_pixel_ops servga_pico_palette_pixels = PIXEL_OPS(0, NULL);
/* At depth 16, a fill may need its colour too. */
static const struct servga_pixel_ops servga_pico_fixed_pixels =
	PIXEL_OPS(SERVGA_PICO_COLOUR_COST, servga_pico_send_fixed);

const struct servga_paint_ops servga_pico_palette_ops =
	PAINT_OPS(servga_pico_palette, servga_pico_palette_pixels);
const struct servga_paint_ops servga_pico_fixed_ops = PAINT_OPS(NULL, servga_pico_fixed_pixels);
