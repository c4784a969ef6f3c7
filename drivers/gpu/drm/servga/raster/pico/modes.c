// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Raspberry Pi Pico and Pico 2 with servga's firmware: their descriptions and their modes
 *
 * A VGA board connects the Pico to the monitor with five bits for each channel, with two, or with
 * four pins in all (RGB121), and the firmware reports which. All have the same sizes. The display
 * lists the modes for five bits; each names a substitute for two bits, and that one for four pins.
 *
 * A FIXED mode has constant colours. In a PALETTE mode the driver sets them: to a client's colour
 * map if they are enough for it, and otherwise to suit the frame.
 */

#include <linux/kernel.h>

#include "raster/pico/pico.h"

#define SIZES_640	(BIT(0) | BIT(1) | BIT(2))
#define SIZES_320	(BIT(3) | BIT(4))
#define SIZE_800	BIT(5)

/* A Pico's only reply is IDENT, which the link parses itself before it switches to packets. */
static void servga_pico_greet(struct servga_stream_parser *parser, struct servga_batch *batch)
{
	servga_batch_add(batch, SERVGA_ESC, SERVGA_ESC_IDENTIFY);
	servga_batch_expect(batch, SERVGA_ANY_REPLY);
}

static int servga_pico_parse_reply(struct servga_stream_parser *parser, u8 byte)
{
	return SERVGA_PARSED_NOTHING;
}

static const struct servga_stream_ops servga_pico_stream_ops = {
	.greet = servga_pico_greet,
	.parse_reply = servga_pico_parse_reply,
};

#define SIZE_0	.number = 0, .width = 640, .lines = 480
#define SIZE_1	.number = 1, .width = 640, .lines = 400
#define SIZE_2	.number = 2, .width = 640, .lines = 200
#define SIZE_3	.number = 3, .width = 320, .lines = 240
#define SIZE_4	.number = 4, .width = 320, .lines = 200
#define SIZE_5	.number = 5, .width = 800, .lines = 600

#define MODE(size, colours, needs, otherwise, ...) \
	{ SIZE_##size, .gamut = (colours), .features = (needs), .substitute = (otherwise), \
	  __VA_ARGS__ }

/* The colours with which a palette of so many bits starts */
#define GAMUT_1	SERVGA_RGB121
#define GAMUT_2	SERVGA_CONSOLE
#define GAMUT_5	SERVGA_CONSOLE

#define FIXED(size, colours, needs, otherwise) \
	MODE(size, colours, needs, otherwise, .ops = &servga_pico_fixed_ops.encoder)
#define PALETTE(size, bits, entries, needs, otherwise) \
	MODE(size, GAMUT_##bits, needs, otherwise, \
	     .ops = &servga_pico_palette_ops.encoder, .palette_bits = (bits), \
	     .palette_size = (entries))

/* In each of these tables, the last two modes are only for indexed frames. */
static const struct servga_mode servga_pico_four_pins[] = {
	PALETTE(0, 1, 16, 0, NULL),
	PALETTE(1, 1, 16, 0, NULL),
	PALETTE(2, 1, 16, 0, NULL),
	FIXED(3, SERVGA_RGB121, 0, NULL),
	FIXED(4, SERVGA_RGB121, 0, NULL),
	PALETTE(3, 1, 256, 0, NULL),
	PALETTE(4, 1, 256, 0, NULL),
};

static const struct servga_mode servga_pico_two_bits[] = {
	PALETTE(0, 2, 16, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[0]),
	PALETTE(1, 2, 16, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[1]),
	PALETTE(2, 2, 16, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[2]),
	FIXED(3, SERVGA_RGB222, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[3]),
	FIXED(4, SERVGA_RGB222, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[4]),
	PALETTE(3, 2, 256, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[5]),
	PALETTE(4, 2, 256, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[6]),
};

static const struct servga_mode servga_pico_modes[] = {
	PALETTE(0, 5, 16, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[0]),
	PALETTE(1, 5, 16, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[1]),
	PALETTE(2, 5, 16, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[2]),
	FIXED(3, SERVGA_RGB555, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[3]),
	FIXED(4, SERVGA_RGB555, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[4]),
	PALETTE(3, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[5]),
	PALETTE(4, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[6]),
};

/* The Pico 2's own modes. In each of these tables, those after 800x600 are for indexed frames. */
static const struct servga_mode servga_pico2_four_pins[] = {
	PALETTE(5, 1, 16, 0, NULL),
	PALETTE(0, 1, 256, 0, NULL),
	PALETTE(1, 1, 256, 0, NULL),
	PALETTE(2, 1, 256, 0, NULL),
};

static const struct servga_mode servga_pico2_two_bits[] = {
	FIXED(0, SERVGA_RGB222, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[0]),
	FIXED(1, SERVGA_RGB222, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[1]),
	FIXED(2, SERVGA_RGB222, SERVGA_FEATURE_RGB222, &servga_pico_four_pins[2]),
	PALETTE(5, 2, 16, SERVGA_FEATURE_RGB222, &servga_pico2_four_pins[0]),
	PALETTE(0, 2, 256, SERVGA_FEATURE_RGB222, &servga_pico2_four_pins[1]),
	PALETTE(1, 2, 256, SERVGA_FEATURE_RGB222, &servga_pico2_four_pins[2]),
	PALETTE(2, 2, 256, SERVGA_FEATURE_RGB222, &servga_pico2_four_pins[3]),
};

static const struct servga_mode servga_pico2_modes[] = {
	PALETTE(0, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico2_two_bits[0]),
	PALETTE(1, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico2_two_bits[1]),
	PALETTE(2, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico2_two_bits[2]),
	FIXED(3, SERVGA_RGB555, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[3]),
	FIXED(4, SERVGA_RGB555, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[4]),
	PALETTE(5, 5, 16, SERVGA_FEATURE_RGB555, &servga_pico2_two_bits[3]),
	PALETTE(0, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico2_two_bits[4]),
	PALETTE(1, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico2_two_bits[5]),
	PALETTE(2, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico2_two_bits[6]),
	PALETTE(3, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[5]),
	PALETTE(4, 5, 256, SERVGA_FEATURE_RGB555, &servga_pico_two_bits[6]),
};

/* In this window, USB's 1,083 KB/s keep flowing while replies take up to 30 ms. */
#define LINK(sizes_4, sizes_8) {				\
	.stream = &servga_pico_stream_ops,			\
	.packets = true,					\
	.window = 32768,					\
	.columns = SERVGA_COLUMNS,				\
	.lines = SERVGA_LINES,					\
	.sizes = { (sizes_4), (sizes_8), SIZES_320 },		\
	.tile_memory = SERVGA_TILES * SERVGA_PICO_TILE_BYTES,	\
	.step = SERVGA_PICO_STEP,				\
}

static const struct servga_display servga_pico2 = {
	.name = "pico2",
	.modes = servga_pico2_modes,
	.mode_count = ARRAY_SIZE(servga_pico2_modes),
	.baud = 921600,
	.link = LINK(SIZES_640 | SIZE_800, SIZES_640 | SIZES_320),
};

const struct servga_display servga_pico = {
	.name = "pico",
	.modes = servga_pico_modes,
	.mode_count = ARRAY_SIZE(servga_pico_modes),
	.baud = 921600,
	.link = LINK(SIZES_640, SIZES_320),
	.successor = &servga_pico2,
};
