// SPDX-License-Identifier: GPL-2.0-only
/* Each operation of cell mode, against results worked out from Documentation/protocol.rst */

#include "talk.h"

#define ROW(n)		(1 + (n))
#define TILE(n)		(1 + 30 + (n))
/* Cells 0107 0207 0307 at the start of row 0, and 0407 at the start of row 1 */
#define SOME_TEXT	"\x03\x07\x43\x01\x02\x03\x04\x41\x04"

struct example {
	const char *name;
	const char *payload;
	size_t size;
	struct {
		int line;
		int col;
		const char *hex;
	} expect[3];
};

static const struct example examples[] = {
	{ "text", BYTES("\x03\x17\x42\x05\xfe"), { { ROW(0), 0, "0517fe170000" } } },
	{ "INK keeps the bg", BYTES("\x03\x17\x2e\x41\x09"), { { ROW(0), 0, "091e0000" } } },
	{ "packed", BYTES("\x86\xc1\x82\x43\xf0\x05"),
	  { { ROW(0), 0, "0100020003003900f00005000000" } } },
	{ "goto and skip", BYTES("\x17\x4a\x32\x41\x09"), { { ROW(29), 12, "000009000000" } } },
	{ "back", BYTES("\x42\x01\x02\x0d\x41\x03"), { { ROW(0), 0, "010003000000" } } },
	{ "the pen wraps", BYTES("\x17\x6c\x41\x01\x41\x02"),
	  { { ROW(29), 44, "0100\n" }, { ROW(0), 0, "02000000" } } },
	{ "space and repeat", BYTES("\x03\x40\xc2\x09\x02\x07"),
	  { { ROW(0), 0, "00400040074007400000" } } },
	{ "cells leave the pen's attribute", BYTES("\x03\x07\x0b\x02\x01\x12\x03\x34\x41\x05"),
	  { { ROW(0), 0, "0112033405070000" } } },
	{ "paint keeps the tiles", BYTES(SOME_TEXT "\x10\x01\x03\x70\x0a\x03"),
	  { { ROW(0), 0, "01070270037000700000" } } },
	{ "fill leaves the pen", BYTES("\x03\x21\x10\x41\x08\x02\x02\x09\x41\x01"),
	  { { ROW(1), 0, "0000012109210000" }, { ROW(2), 0, "0000092109210000" },
	    { ROW(3), 0, "00000000" } } },
	{ "blocks", BYTES("\x0c\x02\x02\x05\x12\x34"),
	  { { ROW(1), 0, "05120512053405340000" }, { ROW(2), 0, "0000" } } },
	{ "copy right over itself", BYTES(SOME_TEXT "\x10\x01\x07\0\0\x03\x02"),
	  { { ROW(0), 0, "01070107020703070000" }, { ROW(1), 0, "040704070000" } } },
	{ "copy left over itself", BYTES(SOME_TEXT "\x10\0\x07\x01\0\x03\x01"),
	  { { ROW(0), 0, "020703070000" } } },
	{ "copy down over itself", BYTES(SOME_TEXT "\x10\x40\x07\0\0\x02\x02"),
	  { { ROW(1), 0, "010702070000" }, { ROW(2), 0, "04070000" } } },
	{ "feed", BYTES(SOME_TEXT "\x05\x41\x08"),
	  { { ROW(0), 0, "04070000" }, { ROW(28), 0, "08070000" }, { ROW(29), 43, "00070007" } } },
	{ "scroll up", BYTES(SOME_TEXT "\x06\x03\x41\x08"),
	  { { ROW(0), 0, "0000" }, { ROW(26), 0, "08070000" }, { ROW(27), 0, "0007" } } },
	{ "scroll down", BYTES(SOME_TEXT "\x06\xfe\x41\x08"),
	  { { ROW(0), 0, "08070007" }, { ROW(2), 0, "010702070307" }, { ROW(3), 0, "0407" } } },
	{ "a whole tile", BYTES("\x71\011ABCDEFGHIJKLMNOP"),
	  { { TILE(9), 0, "4142434445464748494a4b4c4d4e4f50\n" } } },
	{ "masked tiles wrap", BYTES("\x77\xff\x21\xaa\xbb\x40\xcc\0\x01\x7e\x72\x80\x11\0"),
	  { { TILE(255), 0, "0000aaaaaaaaaabbbbcccccccccccccc\n" },
	    { TILE(0), 0, "0000000000000000000000000000007e\n" },
	    { TILE(1), 0, "11111111111111111111111111111111\n" } } },
	{ "twelve lines", BYTES("\x01\x0c\x72\x01\x55\x1f\x66"),
	  { { 0, 0, "mode cell 12\n" }, { 1 + 40, 0, "000000000000005555555566\n" } } },
	{ "nine lines", BYTES("\x01\x09\x76\x01\x55\xff\x66\x80\x11\x7f"),
	  { { 0, 0, "mode cell 9\n" }, { 1 + 53, 0, "000000000000005566\n" },
	    { 1 + 53 + 1, 0, "111111111111111111\n" } } },
	{ "fifteen lines", BYTES("\x01\x0f\x72\0\x03\x77\x17\xec\x41\x01\x41\x02"),
	  { { ROW(31), 44, "0100\n" }, { ROW(0), 0, "02000000" },
	    { 1 + 32, 0, "000000000000000000000000000077\n" } } },
	{ "doubled lines halve the rows", BYTES("\x01\x8d\x14\x6c\x41\x01\x41\x02"),
	  { { 0, 0, "mode cell 13 doubled\n" }, { ROW(17), 44, "0100\n" },
	    { ROW(0), 0, "02000000" } } },
	{ "mode clears", BYTES(SOME_TEXT "\x01\x08\x41\x01"),
	  { { 0, 0, "mode cell 8\n" }, { ROW(0), 0, "01000000" }, { ROW(1), 0, "0000" } } },
};

static const struct example malformed[] = {
	{ "opcode 0", BYTES("\0"), {} },
	{ "a reserved opcode", BYTES("\xff"), {} },
	{ "an empty run", BYTES("\x40"), {} },
	{ "a height of 7", BYTES("\x01\x07"), {} },
	{ "a height of 17", BYTES("\x01\x11"), {} },
	{ "a doubled height of 7", BYTES("\x01\x87"), {} },
	{ "a doubled height of 17", BYTES("\x01\x91"), {} },
	{ "a layout with an unknown flag", BYTES("\x01\x48"), {} },
	{ "dark 2", BYTES("\x02\x02"), {} },
	{ "column 45", BYTES("\x10\x2d"), {} },
	{ "row 30", BYTES("\x17\x80"), {} },
	{ "back from column 0", BYTES("\x0d"), {} },
	{ "a run past the row", BYTES("\x10\x2c\x42\x01\x01"), {} },
	{ "a run past the packet", BYTES("\x45\x01"), {} },
	{ "a skip past the row", BYTES("\x10\x2c\x31"), {} },
	{ "a fill past the bottom", BYTES("\x08\x01\x1f\x01"), {} },
	{ "a fill of no width", BYTES("\x08\0\x01\x01"), {} },
	{ "a copy from outside", BYTES("\x07\x2c\0\x02\x01"), {} },
	{ "blocks past the row", BYTES("\x0c\x02\x17\x01\x11\x11"), {} },
	{ "a scroll of the whole screen", BYTES("\x06\x1e"), {} },
	{ "a scroll of nothing", BYTES("\x06\0"), {} },
	{ "a short tile", BYTES("\x70\x01\x02"), {} },
};

static char *execute(const char *payload, size_t size, const char *then)
{
	char packet[SERVGA_PAYLOAD_MAX] = "\x01\x10", *dump;
	struct talk talk;

	memcpy(mempcpy(packet + 2, payload, size), then, strlen(then));
	talk_open(&talk, talk_model);
	talk_packet(&talk, packet, 2 + size + strlen(then));
	talk_expect_message(&talk, BYTES("\xf9\x01"));
	dump = talk_dump(&talk);
	talk_end(&talk);
	return dump;
}

static void gives_its_result(void **state)
{
	const struct example *example = *state;
	char *dump = execute(example->payload, example->size, "");

	for (int i = 0; i < 3 && example->expect[i].hex; i++) {
		const char *line = dump;

		for (int n = 0; n < example->expect[i].line; n++)
			line = strchr(line, '\n') + 1;
		assert_memory_equal(line + 4 * example->expect[i].col, example->expect[i].hex,
				    strlen(example->expect[i].hex));
	}
	free(dump);
}

/* The packet is acknowledged, and nothing from the bad operation on has any effect. */
static void ends_the_packet(void **state)
{
	const struct example *example = *state;
	char *dump = execute(example->payload, example->size, "\x41\x01"),
	     *blank = execute("", 0, "");

	assert_string_equal(dump, blank);
	free(dump);
	free(blank);
}

int main(void)
{
	struct CMUnitTest tests[ARRAY_SIZE(examples) + ARRAY_SIZE(malformed)], *test = tests;

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++)
		*test++ = (struct CMUnitTest){ examples[i].name, gives_its_result,
					       .initial_state = (void *)&examples[i] };
	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++)
		*test++ = (struct CMUnitTest){ malformed[i].name, ends_the_packet,
					       .initial_state = (void *)&malformed[i] };
	return talk_to_each_model(tests, ARRAY_SIZE(tests));
}
