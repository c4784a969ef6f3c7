// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AVR display: 320x240 in high colour, with an older variant of the VDU codes
 *
 * This file has its modes, the polls that show how far it has read, and its own commands.
 * Documentation/displays.rst lists what is assumed where the display's documentation is silent.
 */

#include <linux/kernel.h>

#include "raster/vdu/vdu.h"

#define WIDTH		320
#define LINES		240
/* Graphics coordinates count quarters of a pixel, from the bottom left. */
#define UNIT		4
#define FIRST_GLYPH	224
#define PLOT_COPY	173

#define VDU_BITMAP	19
#define VDU_OSBYTE	27
#define VDU_TEXT_WINDOW	28
#define BITMAP_HEAD	7
#define BITMAP_MAX	1024
#define FONT_SIDE	8

/* System variables. OSBYTE sets value = (value & operand 2) ^ operand 1, and replies with it. */
#define OS_START_LINE	144
#define OS_CURSOR	154
#define OS_WIDTH	184
#define OS_USER_FLAG	241

/*
 * Changes the user flag from the last tag to the next by an XOR. A display that has been reset has
 * 0 there, which is never a tag, so its reply is wrong and the reset is noticed.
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

static void servga_avr_colour(struct servga_raster *raster, enum servga_pen_role role, u16 colour)
{
	if (role == SERVGA_PEN_FILL)
		servga_emit(raster, SERVGA_VDU_GCOL, 0);
	else
		servga_batch_put(raster->base.batch, SERVGA_VDU_COLOUR);
	servga_emit(raster, colour >> 10 | (role == SERVGA_PEN_BG ? SERVGA_VDU_BACKGROUND : 0),
		    colour >> 5 & 31, colour & 31);
}

static void servga_avr_put_point(struct servga_raster *raster, int x, int y)
{
	servga_emit(raster, SERVGA_WORD(x * UNIT), SERVGA_WORD((LINES - 1 - y) * UNIT));
}

static void servga_avr_plot(struct servga_raster *raster, u8 code, int x, int y)
{
	servga_emit(raster, SERVGA_VDU_PLOT, code);
	servga_avr_put_point(raster, x, y);
}

static void servga_avr_set(struct servga_raster *raster, u8 variable, u8 value)
{
	servga_emit(raster, VDU_OSBYTE, variable, value, 0);
	servga_batch_expect(raster->base.batch, value);
}

static void servga_avr_setup(struct servga_encoder *enc)
{
	struct servga_raster *raster = to_raster(enc);
	u8 top = raster->base.mode->border / FONT_SIDE, rows = raster->lines / FONT_SIDE;

	servga_vdu_invalidate(raster);
	servga_emit(raster, SERVGA_VDU_ENABLE, SERVGA_VDU_TEXT_CURSOR, SERVGA_VDU_PAGING_OFF,
		    SERVGA_VDU_NO_WINDOWS);
	servga_avr_set(raster, OS_CURSOR, 0);
	servga_avr_set(raster, OS_START_LINE, 0);
	servga_avr_set(raster, OS_WIDTH, FONT_SIDE);
	servga_vdu_borders(raster);
	if (top)
		servga_emit(raster, VDU_TEXT_WINDOW, 0, top + rows - 1, WIDTH / FONT_SIDE - 1, top);
}

static void servga_avr_clear(struct servga_raster *raster, bool set_mode)
{
	servga_vdu_clear(raster);
}

static u8 servga_avr_character(u8 glyph)
{
	return FIRST_GLYPH + glyph - 1;
}

/* A character is defined by columns, with the top pixel in bit 0. */
static void servga_avr_define(struct servga_raster *raster, u8 character,
			      const struct servga_glyph *glyph, bool redefine)
{
	servga_emit(raster, SERVGA_VDU_SYSTEM, character);
	for (unsigned int x = 0; x < FONT_SIDE; x++) {
		u8 column = 0;

		for (unsigned int y = 0; y < FONT_SIDE; y++)
			column |= (glyph->line[y] >> (15 - x) & 1) << y;
		servga_emit(raster, column);
	}
}

static unsigned int servga_avr_bitmap_cost(const struct servga_raster *raster,
					   struct servga_box box)
{
	return BITMAP_HEAD + 2 * box.width * box.height;
}

static void servga_avr_bitmap(struct servga_raster *raster, struct servga_box box)
{
	servga_emit(raster, VDU_BITMAP);
	servga_avr_put_point(raster, box.x, raster->base.mode->border + box.y);
	servga_emit(raster, box.width, box.height);
	for (int n = 0; n < box.width * box.height; n++) {
		int x = box.x + n % box.width, y = box.y + n / box.width;
		u16 rgb = servga_raster_colour(raster, x, y);
		u16 rgb565 = (rgb & 0x7fe0) << 1 | (rgb >> 4 & 0x20) | (rgb & 0x1f);

		servga_emit(raster, SERVGA_WORD(rgb565));
	}
	servga_vdu_add_busy(raster, box);
}

static const struct servga_vdu_ops servga_avr_ops = {
	.raster = {
		.encoder = {
			SERVGA_RASTER_ENCODER,
			.step_size = BITMAP_HEAD + 2 * FONT_SIDE * FONT_SIDE,
			.setup = servga_avr_setup,
		},
		.size = sizeof(struct servga_vdu),
		.costs = { .move = 3, .glyph = 2, .fill = 14, .copy = SERVGA_VDU_COPY_COST },
		.clear = servga_avr_clear,
		.copy = servga_vdu_copy,
		.fill = servga_vdu_fill,
		.print = servga_vdu_print,
		.bitmap_cost = servga_avr_bitmap_cost,
		.bitmap = servga_avr_bitmap,
	},
	.glyphs = 256 - FIRST_GLYPH,
	.copy_code = PLOT_COPY,
	.pixel_us = 2,
	.colour = servga_avr_colour,
	.plot = servga_avr_plot,
	.character = servga_avr_character,
	.define = servga_avr_define,
};

#define MODE	.ops = &servga_avr_ops.raster.encoder, .width = WIDTH, .gamut = SERVGA_RGB555

static const struct servga_mode servga_avr_modes[] = {
	{ MODE, .lines = LINES },
	/* Text must start on a whole row, so the frame is four lines above centre. */
	{ MODE, .lines = 200, .border = 16, .screen_lines = LINES },
};

const struct servga_display servga_avr = {
	.name = "avr",
	.modes = servga_avr_modes,
	.mode_count = ARRAY_SIZE(servga_avr_modes),
	.baud = 115200,
	.link.stream = &servga_avr_stream_ops,
};
