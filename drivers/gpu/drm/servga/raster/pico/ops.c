// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's commands for modes, fonts, copies and fills, and the table of all its commands */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/pico/pico.h"

static_assert(SERVGA_TILES - 1 <= SERVGA_GLYPHS_MAX);

/* Always sets the mode. The monitor notices only if that changes the timing. */
static void servga_pico_clear(struct servga_raster *raster, bool set_mode)
{
	struct servga_pico *pico = to_pico(raster);

	memset_after(pico, 0, raster);
	servga_emit(raster, SERVGA_OP_SCREEN, raster->base.mode->number,
		    servga_pico_depth(raster->base.mode));
	servga_pico_reset_colours(raster);
}

static void servga_pico_font(struct servga_raster *raster)
{
	struct servga_pico *pico = to_pico(raster);
	struct servga_raster_shown *shown = &raster->shown;

	servga_emit(raster, SERVGA_OP_FONT, shown->text.width, shown->text.height);
	if (shown->text.x || shown->text.y) {
		servga_emit(raster, SERVGA_OP_ORIGIN);
		servga_pico_put_pair(raster, shown->text.x, shown->text.y);
	}
	shown->turned = shown->text.turned && raster->base.batch->features & SERVGA_FEATURE_TURN;
	if (shown->turned)
		servga_emit(raster, SERVGA_OP_TURN, 1);
	memset(&shown->glyphs, 0, sizeof(shown->glyphs));
	memset(pico->tile, 0, sizeof(pico->tile));
	pico->pen.col = 0;
	pico->pen.row = 0;
	pico->pen.tile = 0;
}

static void servga_pico_copy(struct servga_raster *raster, const struct servga_copy *copy)
{
	struct servga_box to = copy->to;

	servga_pico_put_box(raster, SERVGA_OP_BLIT, servga_box_shift(to, copy->dx, copy->dy));
	servga_pico_put_pair(raster, to.x, to.y);
}

static void servga_pico_scroll(struct servga_raster *raster, int lines, u16 colour)
{
	struct servga_box area = raster->scroll_area;
	struct servga_raster_shown *shown = &raster->shown;
	int rows = lines / shown->text.height;

	servga_pico_pen(raster, colour, colour);
	if (rows == 1)
		servga_emit(raster, SERVGA_OP_FEED);
	else
		servga_emit(raster, SERVGA_OP_SCROLL, rows);
	to_pico(raster)->pen.col = 0;
	to_pico(raster)->pen.row = rows > 0 ? area.height / shown->text.height - rows - 1 : 0;
}

static void servga_pico_fill(struct servga_raster *raster, struct servga_box box, u16 colour)
{
	u8 index;

	servga_pico_indices(raster, &colour, &index, 1);
	servga_pico_put_box(raster, SERVGA_OP_BOX, box);
	servga_emit(raster, index);
}

#define PICO_OPS(colour_cost, prepare_op) {						\
	.encoder = {									\
		SERVGA_RASTER_ENCODER,							\
		.step_size = SERVGA_PICO_STEP,						\
		.can_blank = true,							\
		.audit = servga_pico_audit,						\
	},										\
	.size = sizeof(struct servga_pico),						\
	.costs = {									\
		.move = 3, .glyph = 1, .fill = 8, .copy = 10 + (colour_cost),		\
		.scroll = 2, .shape_pixels = 4, .skip_cells = 16,			\
	},										\
	.scrolls_rows = true,								\
	.last_cell = true,								\
	.clear = servga_pico_clear,							\
	.palette = servga_pico_palette,							\
	.prepare = prepare_op,								\
	.font = servga_pico_font,							\
	.copy = servga_pico_copy,							\
	.scroll = servga_pico_scroll,							\
	.fill = servga_pico_fill,							\
	.print = servga_pico_print,							\
	.bitmap_cost = servga_pico_bitmap_cost,						\
	.bitmap = servga_pico_bitmap,							\
}

const struct servga_raster_ops servga_pico_palette_ops = PICO_OPS(0, NULL);
/* At depth 16, a fill may need its colour too. */
const struct servga_raster_ops servga_pico_fixed_ops =
	PICO_OPS(SERVGA_PICO_COLOUR_COST, servga_pico_send_fixed);
