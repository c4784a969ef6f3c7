// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AVR display: 320x240 in high colour, with an older variant of the VDU codes
 *
 * This file has its modes, its stream ops, and the paint ops that encode the planner's decisions.
 * Documentation/displays.rst lists what is assumed where the display's documentation is silent.
 */

#include <linux/kernel.h>

#include "display/vdu.h"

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
#define CELL_BYTES	(2 * SERVGA_CELL_WIDTH * SERVGA_HEIGHT_MIN)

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
	const struct servga_grid *grid = &ctx->shown->grid;
	u8 top = ctx->mode->border / grid->height;

	servga_vdu_invalidate(ctx);
	servga_batch_add(ctx->batch, SERVGA_VDU_ENABLE, SERVGA_VDU_TEXT_CURSOR,
			 SERVGA_VDU_PAGING_OFF, SERVGA_VDU_NO_WINDOWS);
	servga_avr_set(ctx, OS_CURSOR, 0);
	servga_avr_set(ctx, OS_START_LINE, 0);
	servga_avr_set(ctx, OS_WIDTH, SERVGA_CELL_WIDTH);
	servga_vdu_borders(ctx);
	if (top)
		servga_batch_add(ctx->batch, VDU_TEXT_WINDOW, 0, top + grid->rows - 1,
				 grid->columns - 1, top);
}

static void servga_avr_clear(struct servga_paint_ctx *ctx, bool set_mode)
{
	servga_vdu_clear(ctx);
}

static unsigned int servga_avr_move_cost(const struct servga_paint_ctx *ctx, int dx, int dy,
					 bool scroll)
{
	return scroll ? 30 : 18;
}

static void servga_avr_scroll(struct servga_paint_ctx *ctx, int rows, u64 code)
{
	struct servga_rect moved, vacated;

	servga_grid_scroll(&ctx->shown->grid, rows, &moved, &vacated);
	servga_vdu_copy(ctx, &moved, 0, rows);
	servga_vdu_fill(ctx, &vacated, code);
}

static u8 servga_avr_character(u8 glyph)
{
	return FIRST_GLYPH + glyph - 1;
}

/* A character is defined by columns, with the top pixel in bit 0. */
static void servga_avr_define(struct servga_paint_ctx *ctx, u8 character,
			      const union servga_pattern *pattern, bool redefine)
{
	servga_batch_add(ctx->batch, SERVGA_VDU_SYSTEM, character);
	for (unsigned int x = 0; x < SERVGA_CELL_WIDTH; x++) {
		u8 column = 0;

		for (unsigned int y = 0; y < SERVGA_HEIGHT_MIN; y++)
			column |= (pattern->line[y] >> (7 - x) & 1) << y;
		servga_ctx_put(ctx, column);
	}
}

/* The display's receive buffer has room for only one cell at a time. */
static unsigned int servga_avr_bitmap(struct servga_paint_ctx *ctx, unsigned int col,
				      unsigned int row, unsigned int count)
{
	const u16 *pixel = servga_vdu_pixels(ctx, col, row);

	if (servga_ctx_room(ctx) < BITMAP_HEAD + CELL_BYTES)
		return 0;

	servga_ctx_put(ctx, VDU_BITMAP);
	servga_avr_put_point(ctx, col * SERVGA_CELL_WIDTH, servga_vdu_top(ctx, row));
	servga_batch_add(ctx->batch, SERVGA_CELL_WIDTH, SERVGA_HEIGHT_MIN);
	for (unsigned int n = 0; n < CELL_BYTES / 2; n++) {
		u16 rgb565 = (pixel[n] & 0x7fe0) << 1 | (pixel[n] >> 4 & 0x20) | (pixel[n] & 0x1f);

		servga_batch_add(ctx->batch, SERVGA_WORD(rgb565));
	}
	return 1;
}

static const struct servga_vdu servga_avr_vdu = {
	.ops = {
		.costs = { .step = BITMAP_HEAD + CELL_BYTES, .cell = 1, .run = 3, .fill = 14 },
		.clear = servga_avr_clear,
		.setup = servga_avr_setup,
		.move_cost = servga_avr_move_cost,
		.scroll = servga_avr_scroll,
		SERVGA_VDU_OPERATIONS,
	},
	.glyphs = 256 - FIRST_GLYPH,
	.glyph_cost = 22,
	.copy_code = PLOT_COPY,
	.pixel_us = 2,
	.colour = servga_avr_colour,
	.plot = servga_avr_plot,
	.character = servga_avr_character,
	.define = servga_avr_define,
	.bitmap = servga_avr_bitmap,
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
