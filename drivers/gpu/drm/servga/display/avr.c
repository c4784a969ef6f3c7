// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AVR display: 320x240 in high colour, and an older dialect of VDU codes
 *
 * Documentation/displays.rst lists what is assumed where its description is silent.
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

/* Each keeps the bits of its second operand, turns over those of its first, and answers. */
#define OS_START_LINE	144
#define OS_CURSOR	154
#define OS_WIDTH	184
#define OS_USER_FLAG	241

/* The flag is never left 0, and is changed from what it should be: so a reset shows. */
static void servga_avr_mark(struct servga_ear *ear, struct servga_batch *batch)
{
	u8 tag = ear->tag % 255 + 1;

	servga_batch_add(batch, VDU_OSBYTE, OS_USER_FLAG, tag ^ ear->tag, 0xff);
	servga_batch_expect(batch, tag);
	ear->tag = tag;
}

static void servga_avr_greet(struct servga_ear *ear, struct servga_batch *batch)
{
	ear->tag = ear->tag % 255 + 1;
	servga_batch_add(batch, SERVGA_VDU_ENABLE, VDU_OSBYTE, OS_USER_FLAG, ear->tag, 0);
	servga_batch_expect(batch, ear->tag);
}

static int servga_avr_hear(struct servga_ear *ear, u8 byte)
{
	return byte;
}

static const struct servga_dialect servga_avr_dialect = {
	.window = 256,
	.zeros = BITMAP_HEAD + BITMAP_MAX,
	.greetings = 1,
	.one_way = true,
	.greet = servga_avr_greet,
	.mark = servga_avr_mark,
	.hear = servga_avr_hear,
};

static void servga_avr_colour(struct servga_slice *slice, enum servga_use use, u16 colour)
{
	if (use == SERVGA_BRUSH)
		servga_batch_add(slice->batch, SERVGA_VDU_GCOL, 0);
	else
		servga_batch_put(slice->batch, SERVGA_VDU_COLOUR);
	servga_batch_add(slice->batch,
			 colour >> 10 | (use == SERVGA_PAPER ? SERVGA_VDU_BACKGROUND : 0),
			 colour >> 5 & 31, colour & 31);
}

static void servga_avr_place(struct servga_slice *slice, int x, int y)
{
	servga_batch_add(slice->batch, SERVGA_WORD(x * UNIT), SERVGA_WORD((LINES - 1 - y) * UNIT));
}

static void servga_avr_plot(struct servga_slice *slice, u8 code, int x, int y)
{
	servga_batch_add(slice->batch, SERVGA_VDU_PLOT, code);
	servga_avr_place(slice, x, y);
}

static void servga_avr_set(struct servga_slice *slice, u8 variable, u8 value)
{
	servga_batch_add(slice->batch, VDU_OSBYTE, variable, value, 0);
	servga_batch_expect(slice->batch, value);
}

static void servga_avr_prime(struct servga_slice *slice)
{
	const struct servga_grid *grid = &slice->screen->grid;
	u8 top = slice->mode->border / grid->height;

	servga_vdu_forget(slice);
	servga_batch_add(slice->batch, SERVGA_VDU_ENABLE, SERVGA_VDU_TEXT_CURSOR,
			 SERVGA_VDU_PAGING_OFF, SERVGA_VDU_NO_WINDOWS);
	servga_avr_set(slice, OS_CURSOR, 0);
	servga_avr_set(slice, OS_START_LINE, 0);
	servga_avr_set(slice, OS_WIDTH, SERVGA_CELL_WIDTH);
	servga_vdu_borders(slice);
	if (top)
		servga_batch_add(slice->batch, VDU_TEXT_WINDOW, 0, top + grid->rows - 1,
				 grid->columns - 1, top);
}

static void servga_avr_clear(struct servga_slice *slice, bool fresh)
{
	servga_vdu_clear(slice);
}

static unsigned int servga_avr_move_cost(const struct servga_slice *slice, int dx, int dy,
					 bool scroll)
{
	return scroll ? 30 : 18;
}

static void servga_avr_scroll(struct servga_slice *slice, int rows, u64 code)
{
	struct servga_area moved, vacated;

	servga_grid_scroll(&slice->screen->grid, rows, &moved, &vacated);
	servga_vdu_copy(slice, &moved, 0, rows);
	servga_vdu_fill(slice, &vacated, code);
}

static u8 servga_avr_character(u8 glyph)
{
	return FIRST_GLYPH + glyph - 1;
}

/* A character is defined by columns, with the top pixel in bit 0. */
static void servga_avr_define(struct servga_slice *slice, u8 character,
			      const union servga_pattern *pattern, bool again)
{
	servga_batch_add(slice->batch, SERVGA_VDU_SYSTEM, character);
	for (unsigned int x = 0; x < SERVGA_CELL_WIDTH; x++) {
		u8 column = 0;

		for (unsigned int y = 0; y < SERVGA_HEIGHT_MIN; y++)
			column |= (pattern->line[y] >> (7 - x) & 1) << y;
		servga_slice_put(slice, column);
	}
}

/* Its buffer has room for only one cell at a time. */
static unsigned int servga_avr_bitmap(struct servga_slice *slice, unsigned int col,
				      unsigned int row, unsigned int count)
{
	const u16 *pixel = servga_vdu_pixels(slice, col, row);

	if (servga_slice_room(slice) < BITMAP_HEAD + CELL_BYTES)
		return 0;

	servga_slice_put(slice, VDU_BITMAP);
	servga_avr_place(slice, col * SERVGA_CELL_WIDTH, servga_vdu_top(slice, row));
	servga_batch_add(slice->batch, SERVGA_CELL_WIDTH, SERVGA_HEIGHT_MIN);
	for (unsigned int n = 0; n < CELL_BYTES / 2; n++) {
		u16 rgb565 = (pixel[n] & 0x7fe0) << 1 | (pixel[n] >> 4 & 0x20) | (pixel[n] & 0x1f);

		servga_batch_add(slice->batch, SERVGA_WORD(rgb565));
	}
	return 1;
}

static const struct servga_vdu servga_avr_vdu = {
	.painter = {
		.costs = { .step = BITMAP_HEAD + CELL_BYTES, .cell = 1, .run = 3, .fill = 14 },
		.clear = servga_avr_clear,
		.prime = servga_avr_prime,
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

static const struct servga_mode servga_avr_modes[] = {
	{
		.format = { WIDTH, LINES, SERVGA_HEIGHT_MIN, SERVGA_RGB555, &servga_fit_raster },
		.painter = &servga_avr_vdu.painter,
	}, {
		/* Text can only be on whole rows, so this is four lines above the middle. */
		.format = { WIDTH, 200, SERVGA_HEIGHT_MIN, SERVGA_RGB555, &servga_fit_raster },
		.painter = &servga_avr_vdu.painter,
		.border = 16,
		.screen_lines = LINES,
	},
};

const struct servga_display servga_avr = {
	.name = "avr",
	.modes = servga_avr_modes,
	.mode_count = ARRAY_SIZE(servga_avr_modes),
	.baud = 115200,
	.dialect = &servga_avr_dialect,
};
