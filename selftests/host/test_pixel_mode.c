// SPDX-License-Identifier: GPL-2.0-only
/* Each operation of pixel mode, against results worked out from Documentation/protocol.rst */

#include <linux/crc-ccitt.h>

#include "pico.h"

#define LIST(...)	(const uint8_t []){ __VA_ARGS__ }, sizeof((uint8_t []){ __VA_ARGS__ })
#define SCREEN(depth)	SERVGA_OP_SCREEN, (depth) == 4 ? 0 : 3, depth
#define OPEN(x, y, w, h, bits)	SERVGA_OP_OPEN, PAIR(x, y), PAIR(w, h), bits
#define PIXELS		SERVGA_OP_PIXELS
/* Tile 0 of a font of 4x4 is a diagonal, in index 5 on 2. */
#define SMALL_FONT	SERVGA_OP_FONT, 4, 4, SERVGA_OP_TILES, 0x80, 0x40, 0x20, 0x1f, \
			SERVGA_OP_INDICES, 5, 2

/* Each expects the first bytes of the first lines, in hex, and says whether it is malformed. */
static const struct example {
	const char *name;
	const uint8_t *payload;
	size_t size;
	const char *lines;
	bool malformed;
} examples[] = {
	{ "a box at odd pixels", LIST(SCREEN(4), SERVGA_OP_BOX, PAIR(1, 1), PAIR(4, 1), 0x1a),
	  "000000 0aaaa0 000000", false },
	{ "a box takes its index's colour at depth 16",
	  LIST(SCREEN(16), SERVGA_OP_PALETTE, 200, 1, 0x34, 0x12, SERVGA_OP_BOX, PAIR(1, 0),
	       PAIR(1, 1), 200, SERVGA_OP_PALETTE, 200, 1, 0, 0), "000034120000", false },
	{ "values of one bit stand for the list, and are padded",
	  LIST(SCREEN(4), OPEN(0, 0, 3, 2, 1), 2, 7, 9, PIXELS, 0x03, 0x90, 0x01, 0x40),
	  "9770 9790 0000", false },
	{ "a value past the list is an index",
	  LIST(SCREEN(8), OPEN(0, 0, 4, 1, 2), 2, 0xaa, 0xbb, PIXELS, 0x03, 0x1b), "aabb0203",
	  false },
	{ "colours", LIST(SCREEN(16), OPEN(0, 0, 3, 1, 16), 0, PIXELS, 0x00, 1, 2, 0x21, 3, 4),
	  "0102030403040000", false },
	{ "run, zero, keep and above",
	  LIST(SCREEN(8), SERVGA_OP_BOX, PAIR(0, 0), PAIR(9, 9), 1, OPEN(0, 0, 4, 2, 4), 1, 6,
	       PIXELS, 0x21, 0xf7, 0x40, 0x60, 0x83), "0707060101 0707060101", false },
	{ "a copy repeats a pattern, and reads 0 outside the screen",
	  LIST(SCREEN(8), OPEN(0, 0, 8, 1, 8), 0, PIXELS, 0x01, 1, 2, 0xa2, 0xfe, 0, 0x00, 9, 0xc0,
	       0xa0, 0, 0xff), "0102010201090100", false },
	{ "the two longer counts",
	  LIST(SCREEN(8), OPEN(0, 0, 300, 2, 8), 0, PIXELS, 0x7e, 255, 0x3f, 16, 0, 5, 0xe0,
	       SERVGA_OP_BOX, PAIR(0, 0), PAIR(1, 1), 8), "0800 050500", false },
	{ "text", LIST(SCREEN(4), SMALL_FONT, SERVGA_OP_ORIGIN, PAIR(1, 0), SERVGA_OP_TEXT + 1, 0,
		       SERVGA_OP_SPACE + 1), "0522222220 0252222220 0225222220 0222522220 00", false },
	{ "a wide tile comes in masked columns",
	  LIST(SCREEN(4), SERVGA_OP_FONT, 10, 4, SERVGA_OP_TILES + 3, 7, 0xa0, 0x81, 0x18, 0x40, 0x7f,
	       SERVGA_OP_INK + 1, SERVGA_OP_REPEAT, 1, 7),
	  "100000010000 100000010100 000110000100", false },
	{ "a tile of whole bytes, across the scrolled screen's seam",
	  LIST(SCREEN(4), SERVGA_OP_FONT, 16, 4, SERVGA_OP_SCROLL, 0xff, SERVGA_OP_TILES, 0x81, 0x42, 0,
	       0xf0, 0x18, 0xff, 1, 2, SERVGA_OP_ATTR, 0x3c, SERVGA_OP_TEXT + 1, 0, SERVGA_OP_ORIGIN,
	       PAIR(0, 2), SERVGA_OP_TEXT + 1, 0),
	  "c333333c333cc33300 3c3333c3cccccccc00 c333333c333cc33300 3c3333c3cccccccc00 333333333333333c00 cccc3333333333c300 00",
	  false },
	{ "redefining a tile changes no pixel",
	  LIST(SCREEN(4), SMALL_FONT, SERVGA_OP_TEXT + 1, 0, SERVGA_OP_TILES + 1, 0, 0, 0, 0, 0),
	  "5222 2522", false },
	{ "cells have their own attributes",
	  LIST(SCREEN(4), SMALL_FONT, SERVGA_OP_PLACE, 1, 0, SERVGA_OP_CELLS, 1, 0, 0x3c),
	  "0000c333", false },
	{ "a size that is not offered", LIST(SERVGA_OP_SCREEN, 0, 8), "", true },
	{ "pixels in cell mode", LIST(SERVGA_OP_MODE, 8, SERVGA_OP_FONT, 8, 8), "", true },
	{ "paint", LIST(SCREEN(4), SERVGA_OP_PAINT, 1), "", true },
	{ "a box past the edge", LIST(SCREEN(4), SERVGA_OP_BOX, PAIR(0, 0), PAIR(641, 1), 1), "00",
	  true },
	{ "a palette past its end", LIST(SCREEN(8), SERVGA_OP_PALETTE, 255, 2, 0, 0, 0, 0), "", true },
	{ "a tile beyond the memory",
	  LIST(SCREEN(4), SERVGA_OP_FONT, 64, 64, SERVGA_OP_TEXT + 1, 32), "", true },
	{ "an origin without a cell", LIST(SCREEN(4), SERVGA_OP_ORIGIN, PAIR(633, 0)), "", true },
	{ "colours at depth 8", LIST(SCREEN(8), OPEN(0, 0, 1, 1, 16), 0), "", true },
	{ "pixels without a rectangle", LIST(SCREEN(4), PIXELS, 0x40), "", true },
	{ "the codes before a bad one take effect",
	  LIST(SCREEN(8), OPEN(0, 0, 2, 1, 8), 0, PIXELS, 0x20, 4, 0x21, 5), "0400", true },
};

static struct talk talk;

static void gives_its_result(void **state)
{
	const struct example *example = *state;
	char *dump, *line;

	talk_open(&talk, &emu_pico);
	talk_packet(&talk, example->payload, example->size);
	dump = talk_dump(&talk);
	line = dump;
	for (const char *next = example->lines; *next; next += *next == ' ') {
		size_t length = strcspn(next, " ");

		line = strchr(line, '\n') + 1;
		if (strncmp(line, next, length))
			fail_msg("%.*s is not %.*s", (int)length, line, (int)length, next);
		next += length;
	}
	assert_int_equal(talk.display->faults, example->malformed);
	free(dump);
	talk_end(&talk);
}

/* The screen as a plain array, on which each operation is done in the simplest way */
static uint8_t plain[480][640];

static void plain_copy(struct rect from, unsigned int x, unsigned int y)
{
	static uint8_t before[480][640];

	memcpy(before, plain, sizeof(plain));
	for (unsigned int i = 0; i < from.height; i++)
		memcpy(&plain[y + i][x], &before[from.y + i][from.x], from.width);
}

static void plain_fill(struct rect rect, uint8_t index)
{
	for (unsigned int i = 0; i < rect.height; i++)
		memset(&plain[rect.y + i][rect.x], index, rect.width);
}

static void random_scroll(uint64_t *seed, unsigned int width, unsigned int lines)
{
	unsigned int w = random_below(seed, 3) ? 8 : 6, h = 4 + random_below(seed, 30);
	unsigned int top = random_below(seed, 2) * random_below(seed, lines / 2);
	unsigned int rows = (lines - top) / h, n = 1 + random_below(seed, rows - 1);
	unsigned int across = width / w * w, kept = (rows - n) * h;
	bool up = random_below(seed, 2);

	OPS(&talk, SERVGA_OP_FONT, w, h, SERVGA_OP_ORIGIN, PAIR(0, top), SERVGA_OP_ATTR, 0x90,
	    SERVGA_OP_SCROLL, up ? n : -n);
	plain_copy((struct rect){ 0, top + up * n * h, across, kept }, 0, top + !up * n * h);
	plain_fill((struct rect){ 0, top + up * kept, across, n * h }, 9);
}

CASE(boxes_blits_and_scrolls_agree_with_a_plain_array)
{
	uint64_t seed = 1;

	for (unsigned int size = 0; size < 5; size++) {
		const struct screen *screen;

		talk_open(&talk, &emu_pico);
		screen = &pico_decoder(talk.display)->screen;
		OPS(&talk, SERVGA_OP_SCREEN, size, size < 3 ? 4 : 8);
		talk_drain(&talk);
		memset(plain, 0, sizeof(plain));

		for (int step = 0; step < 45; step++) {
			unsigned int w = 1 + random_below(&seed, screen->width);
			unsigned int h = 1 + random_below(&seed, screen->lines);
			unsigned int x[2], y[2];

			for (int i = 0; i < 2; i++) {
				x[i] = random_below(&seed, screen->width - w + 1);
				y[i] = i && step % 2 ? y[0] : random_below(&seed, screen->lines - h + 1);
			}
			if (step % 3 == 0) {
				OPS(&talk, SERVGA_OP_BOX, PAIR(x[0], y[0]), PAIR(w, h), step % 16);
				plain_fill((struct rect){ x[0], y[0], w, h }, step % 16);
			} else if (step % 3 == 1) {
				OPS(&talk, SERVGA_OP_BLIT, PAIR(x[0], y[0]), PAIR(w, h), PAIR(x[1], y[1]));
				plain_copy((struct rect){ x[0], y[0], w, h }, x[1], y[1]);
			} else {
				random_scroll(&seed, screen->width, screen->lines);
			}
			talk_drain(&talk);
			for (unsigned int i = 0; i < screen->width * screen->lines; i++)
				if (screen_get(screen, i % screen->width, i / screen->width) !=
				    plain[i / screen->width][i % screen->width])
					fail_msg("size %u, step %d: pixel %u is wrong", size, step, i);
		}
		assert_int_equal(talk.display->faults, 0);
		talk_end(&talk);
	}
}

CASE(the_audit_covers_the_palette_the_lines_and_the_tiles)
{
	static uint8_t part[6 + 16 * 2 + 15 * 320 + 16 * 4] = { SERVGA_OP_SCREEN, 0, 3, 8, 4, 4 };
	uint8_t *palette = part + 6, *lines = palette + 32, *tiles = lines + 15 * 320;
	uint16_t crc;

	talk_open(&talk, &emu_pico);
	OPS(&talk, SCREEN(8), SERVGA_OP_FONT, 4, 4, SERVGA_OP_TILES + 1, 17, 1, 2, 3, 4,
	    SERVGA_OP_PALETTE, 33, 1, 0x34, 0x12, SERVGA_OP_BOX, PAIR(5, 21), PAIR(1, 1), 99,
	    SERVGA_OP_FEED);
	/* Colour 1 is red, aa 00 00, and the scroll has taken the pixel to line 17. */
	palette[1] = 0xa8;
	memcpy(palette + 4, "\x34\x12", 2);
	lines[320 + 5] = 99;
	memcpy(tiles + 4, "\1\2\3\4", 4);
	crc = crc_ccitt(SERVGA_CRC_INIT, part, sizeof(part));

	talk_message(&talk, BYTES("\xf5\x21"));
	talk_expect_message(&talk, (uint8_t []){ SERVGA_REPORT, 1, 0x21, crc, crc >> 8 }, 5);
	talk_end(&talk);
}

int main(void)
{
	struct CMUnitTest tests[2 + ARRAY_SIZE(examples)] = {
		cmocka_unit_test(boxes_blits_and_scrolls_agree_with_a_plain_array),
		cmocka_unit_test(the_audit_covers_the_palette_the_lines_and_the_tiles),
	};

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++)
		tests[2 + i] = (struct CMUnitTest){ examples[i].name, gives_its_result,
						    .initial_state = (void *)&examples[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
