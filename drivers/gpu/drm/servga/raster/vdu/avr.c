// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AVR display: 320x240 in high colour, with an older variant of the VDU codes
 *
 * This file has its modes, its stream ops, and the paint ops that encode the planner's decisions.
 * Documentation/displays.rst lists what is assumed where the display's documentation is silent.
 */

#include <linux/kernel.h>

#include "raster/vdu/vdu.h"

#define WIDTH		320
#define LINES		240
#define UNIT		4
#define FIRST_GLYPH	224
#define PLOT_COPY	173

#define VDU_BITMAP	19
#define VDU_OSBYTE	27
#define VDU_TEXT_WINDOW	28
#define BITMAP_HEAD	7
#define BITMAP_MAX	1024
#define FONT_SIDE	8

/* OSBYTE variables. A write sets value = (value & operand 2) ^ operand 1, and replies with it. */
#define OS_START_LINE	144
#define OS_CURSOR	154
#define OS_WIDTH	184
#define OS_USER_FLAG	241

/*
 * The tag is never 0, and is XORed into the flag's previous value, so a reset shows as a mismatch.
 */
static void servga_avr_poll(struct servga_stream_parser *parser, struct servga_batch *batch)
{
	u8 tag = parser->tag % 255 + 1;

	servga_batch_add(batch, VDU_OSBYTE, OS_USER_FLAG, tag ^ parser->tag, 0xff);
	servga_batch_expect(batch, tag);
	parser->tag = tag;
}

static void servga_avr_greet(struct servga_stream_parser *parser, struct servga_batch *batch)
{
	parser->tag = parser->tag % 255 + 1;
	servga_batch_add(batch, SERVGA_VDU_ENABLE, VDU_OSBYTE, OS_USER_FLAG, parser->tag, 0);
	servga_batch_expect(batch, parser->tag);
}

static int servga_avr_parse_reply(struct servga_stream_parser *parser, u8 byte)
{
	return byte;
}

static const struct servga_stream_ops servga_avr_stream_ops = {
	.window = 256,
	.zeros = BITMAP_HEAD + BITMAP_MAX,
	.greetings = 1,
	.one_way = true,
	.greet = servga_avr_greet,
	.poll = servga_avr_poll,
	.parse_reply = servga_avr_parse_reply,
};

static void servga_avr_colour(struct servga_paint_ctx *ctx, enum servga_pen_role role, u16 colour)
{
	if (role == SERVGA_PEN_FILL)
		servga_batch_add(ctx->batch, SERVGA_VDU_GCOL, 0);
	else
		servga_batch_put(ctx->batch, SERVGA_VDU_COLOUR);
	servga_batch_add(ctx->batch,
			 colour >> 10 | (role == SERVGA_PEN_BG ? SERVGA_VDU_BACKGROUND : 0),
			 colour >> 5 & 31, colour & 31);
}

static void servga_avr_put_point(struct servga_paint_ctx *ctx, int x, int y)
{
	servga_batch_add(ctx->batch, SERVGA_WORD(x * UNIT), SERVGA_WORD((LINES - 1 - y) * UNIT));
}

static void servga_avr_plot(struct servga_paint_ctx *ctx, u8 code, int x, int y)
{
	servga_batch_add(ctx->batch, SERVGA_VDU_PLOT, code);
	servga_avr_put_point(ctx, x, y);
}

static void servga_avr_set(struct servga_paint_ctx *ctx, u8 variable, u8 value)
{
	servga_batch_add(ctx->batch, VDU_OSBYTE, variable, value, 0);
	servga_batch_expect(ctx->batch, value);
}

static void servga_avr_setup(struct servga_paint_ctx *ctx)
{
	u8 top = ctx->mode->border / FONT_SIDE, rows = ctx->mode->format.lines / FONT_SIDE;

	servga_vdu_invalidate(ctx);
	servga_batch_add(ctx->batch, SERVGA_VDU_ENABLE, SERVGA_VDU_TEXT_CURSOR,
			 SERVGA_VDU_PAGING_OFF, SERVGA_VDU_NO_WINDOWS);
	servga_avr_set(ctx, OS_CURSOR, 0);
	servga_avr_set(ctx, OS_START_LINE, 0);
	servga_avr_set(ctx, OS_WIDTH, FONT_SIDE);
	servga_vdu_borders(ctx);
	if (top)
		servga_batch_add(ctx->batch, VDU_TEXT_WINDOW, 0, top + rows - 1,
				 WIDTH / FONT_SIDE - 1, top);
}

static void servga_avr_clear(struct servga_paint_ctx *ctx, bool set_mode)
{
	servga_vdu_clear(ctx);
}

static u8 servga_avr_character(u8 glyph)
{
	return FIRST_GLYPH + glyph - 1;
}

/* A character is defined by columns, with the top pixel in bit 0. */
static void servga_avr_define(struct servga_paint_ctx *ctx, u8 character,
			      const struct servga_glyph *glyph, bool redefine)
{
	servga_batch_add(ctx->batch, SERVGA_VDU_SYSTEM, character);
	for (unsigned int x = 0; x < FONT_SIDE; x++) {
		u8 column = 0;

		for (unsigned int y = 0; y < FONT_SIDE; y++)
			column |= (glyph->line[y] >> (15 - x) & 1) << y;
		servga_ctx_put(ctx, column);
	}
}

static unsigned int servga_avr_bitmap_cost(const struct servga_paint_ctx *ctx,
					   struct servga_box box)
{
	return BITMAP_HEAD + 2 * box.width * box.height;
}

static void servga_avr_bitmap(struct servga_paint_ctx *ctx, struct servga_box box)
{
	const struct servga_raster *raster = servga_raster_of(ctx->fit);

	servga_ctx_put(ctx, VDU_BITMAP);
	servga_avr_put_point(ctx, box.x, ctx->mode->border + box.y);
	servga_batch_add(ctx->batch, box.width, box.height);
	for (int n = 0; n < box.width * box.height; n++) {
		int x = box.x + n % box.width, y = box.y + n / box.width;
		u16 rgb = servga_raster_colour(raster, x, y);
		u16 rgb565 = (rgb & 0x7fe0) << 1 | (rgb >> 4 & 0x20) | (rgb & 0x1f);

		servga_batch_add(ctx->batch, SERVGA_WORD(rgb565));
	}
	servga_vdu_add_busy(ctx, box);
}

static const struct servga_pixel_ops servga_avr_pixel_ops = {
	.copy_cost = SERVGA_VDU_COPY_COST,
	.copy = servga_vdu_copy,
	.fill = servga_vdu_fill,
	.print = servga_vdu_print,
	.bitmap_cost = servga_avr_bitmap_cost,
	.bitmap = servga_avr_bitmap,
};

static const struct servga_vdu servga_avr_vdu = {
	.ops = {
		.strategy = &servga_pixel_strategy,
		.costs = {
			.step = BITMAP_HEAD + 2 * FONT_SIDE * FONT_SIDE,
			.cell = 1, .run = 3, .fill = 14, .tile = 2,
		},
		.clear = servga_avr_clear,
		.setup = servga_avr_setup,
		.pixels = &servga_avr_pixel_ops,
	},
	.glyphs = 256 - FIRST_GLYPH,
	.copy_code = PLOT_COPY,
	.pixel_us = 2,
	.colour = servga_avr_colour,
	.plot = servga_avr_plot,
	.character = servga_avr_character,
	.define = servga_avr_define,
};

#define FORMAT(mode_lines) { \
	.width = WIDTH, .lines = mode_lines, .height = SERVGA_HEIGHT_MIN, \
	.gamut = SERVGA_RGB555, .fitter = &servga_raster_fitter, \
}

static const struct servga_mode servga_avr_modes[] = {
	{
		.format = FORMAT(LINES),
		.ops = &servga_avr_vdu.ops,
	}, {
		/* Text must start on a whole row, so the frame is four lines above centre. */
		.format = FORMAT(200),
		.ops = &servga_avr_vdu.ops,
		.border = 16,
		.screen_lines = LINES,
	},
};

const struct servga_display servga_avr = {
	.name = "avr",
	.modes = servga_avr_modes,
	.mode_count = ARRAY_SIZE(servga_avr_modes),
	.baud = 115200,
	.link.stream = &servga_avr_stream_ops,
};
