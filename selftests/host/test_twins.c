// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random streams, good and bad, must leave the firmware and the C model with the same
 * memory, screenshot and replies. So must the Pico's decoder, in cell mode.
 * SEEDS in the environment runs more.
 */

#include "emulator/models/pic18/hex.h"
#include "pico.h"

static struct talk model, firmware;
static uint64_t seed;

static unsigned int pick(unsigned int limit)
{
	return random_below(&seed, limit);
}

static void assert_same(const uint8_t *sent, size_t size)
{
	char *ours = talk_dump(&firmware), *theirs = talk_dump(&model);

	if (strcmp(ours, theirs) || firmware.replied != model.replied ||
	    memcmp(firmware.reply, model.reply, model.replied)) {
		for (size_t i = 0; i < size; i++)
			print_error("%02x ", sent[i]);
		fail_msg("after those bytes the %s differ",
			 strcmp(ours, theirs) ? "screens" : "replies");
	}
	firmware.replied = 0;
	model.replied = 0;
	free(ours);
	free(theirs);
}

static void assert_same_picture(void)
{
	static struct emu_screenshot ours, theirs;

	firmware.display->model->render(firmware.display, &ours);
	emu_pic18.render(model.display, &theirs);
	assert_int_equal(ours.height, theirs.height);
	assert_true(!memcmp(ours.pixel, theirs.pixel, ours.width * ours.height * 4));
}

/* Mostly a number below @limit; sometimes one at the edge, or far beyond. */
static unsigned int around(unsigned int limit)
{
	switch (pick(24)) {
	case 0:
		return limit - 1 + pick(2);
	case 1:
		return 0;
	case 2:
		return pick(4) ? limit : pick(1 << pick(20));
	default:
		return pick(limit);
	}
}

static int random_command(char *out, int mode)
{
	static const struct {
		int mode;
		char letter;
		unsigned int limit[5];
	} commands[] = {
		{ 0, 'Y', { 45, 40 } },
		{ 0, 'y', { 45, 40 } },
		{ 0, 'f', { 16 } },
		{ 0, 'b', { 16 } },
		{ 0, 'd', { 20, 20, 45, 40, 2 } },
		{ 0, 'w', { 45, 40, 45, 40, 2 } },
		{ 0, 'W', { 20, 40, 45, 2 } },
		{ 0, 'e', { 20, 20, 45, 40, 256 } },
		{ 0, 's', { 20, 20, 45, 40, 4 } },
		{ 0, 's', { 3, 3, 3, 3, 4 } },
		{ 0, 'p', { 16, 16 } },
		{ 0, 'x', { 2 } },
		{ 0, 'n', {} },
		{ 0, 'S', {} },
		{ 0, 'O', {} },
		{ 1, 's', { 16, 16, 360, 480 } },
		{ 1, 'p', { 16, 16 } },
		{ 1, 'l', { 4 } },
		{ 2, 'l', { 360, 120, 360, 120, 3 } },
		{ 2, 'l', { 20, 120, 20, 120, 3 } },
		{ 2, 'l', { 12, 12, 12, 12, 2 } },
		{ 2, 'l', { 360, 4, 360, 4, 2 } },
		{ 2, 'L', { 361, 121, 361, 121, 3 } },
		{ 2, 'L', { 20, 121, 20, 121, 3 } },
		{ 2, 'L', { 12, 12, 12, 12, 2 } },
		{ 2, 's', { 360, 120, 2 } },
		{ 2, 'c', { 360, 120, 30, 3 } },
		{ 2, 'e', { 360, 120, 512, 256, 3 } },
		{ 2, 'e', { 360, 120, 40, 4, 3 } },
		{ 2, 'e', { 360, 120, 4, 40, 3 } },
		{ 2, 'p', { 16, 16 } },
		{ 2, 'f', { 16 } },
	};
	unsigned int which;
	int size;

	do
		which = pick(ARRAY_SIZE(commands));
	while (commands[which].mode != mode && pick(100));

	size = sprintf(out, "\033%c", commands[which].letter);
	for (int i = 0; i < 5 && commands[which].limit[i] && pick(40); i++)
		size += sprintf(out + size, "%u,", around(commands[which].limit[i]));
	if (size > 2 && pick(40))
		size--;
	if (commands[which].limit[0])
		out[size++] = pick(4) ? ';' : '\r';
	return size;
}

CASE(the_esc_language)
{
	for (int run = 0; run < 3 * atoi(getenv("SEEDS") ?: "2"); run++) {
		uint8_t guard[0x400];

		seed = run;
		talk_start(&model, &emu_pic18);
		talk_start(&firmware, &emu_hex);
		memcpy(guard, hex_chip(firmware.display)->data + 0x1600, sizeof(guard));

		for (int step = 0; step < 150; step++) {
			char text[256];
			int size = step ? random_command(text, run % 3) :
					  sprintf(text, "\033m%d;", run % 3);

			/* Characters, and now and then a corrupt byte; but no session opens. */
			for (int n = run % 3 || pick(2) ? 0 : pick(60); n; n--)
				text[size++] = 32 + pick(224);
			if (!pick(20))
				text[pick(size)] = pick(2) ? '\033' : pick('P');

			talk_text(&model, text, size);
			talk_text(&firmware, text, size);
			assert_same((uint8_t *)text, size);
		}

		talk_text(&model, BYTES(" \033F"));
		talk_text(&firmware, BYTES(" \033F"));
		assert_same_picture();
		assert_memory_equal(guard, hex_chip(firmware.display)->data + 0x1600,
				    sizeof(guard));
		talk_end(&model);
		talk_end(&firmware);
	}
}

/* Appends an operation that is usually well formed from the start of a row. */
static size_t random_operation(uint8_t *out, unsigned int rows)
{
	unsigned int n = 1 + pick(pick(3) ? 12 : 45), data = 0, row = pick(rows);
	size_t size = 0;

	out[size++] = SERVGA_OP_GOTO | row >> 2;
	out[size++] = (row & 3) << 6 | (pick(4) ? pick(46 - n) : 45 - n);
	size = pick(4) ? size : 0;

	out[size] = pick(3) ? 2 + pick(12) : pick(0xf0);
	switch (out[size++]) {
	case SERVGA_OP_DARK:
		out[size++] = pick(8) ? 0 : pick(3);
		break;
	case SERVGA_OP_ATTR:
		data = 1;
		break;
	case SERVGA_OP_SCROLL:
		out[size++] = pick(2) ? around(rows) : -around(rows);
		break;
	case SERVGA_OP_COPY:
		out[size++] = around(46 - n);
		out[size++] = pick(2) ? row : around(rows);
		/* fallthrough */
	case SERVGA_OP_FILL:
		out[size++] = n;
		out[size++] = around(rows - row + 1);
		data = out[size - 3] == SERVGA_OP_FILL;
		break;
	case SERVGA_OP_REPEAT ... SERVGA_OP_CELLS:
		data = out[size - 1] == SERVGA_OP_CELLS ? 2 * n : out[size - 1] == SERVGA_OP_REPEAT;
		out[size++] = n;
		break;
	case SERVGA_OP_BLOCKS:
		data = 2 + n / 4;
		out[size++] = data - 1;
		out[size++] = around(4);
		break;
	case SERVGA_OP_TILES ... SERVGA_OP_TILES + 15:
		data = pick(70);
		break;
	case SERVGA_OP_TEXT ... SERVGA_OP_TILES - 1:
	case SERVGA_OP_PACKED ... 0xef:
		out[size - 1] = (out[size - 1] & 0xc0) | n;
		data = out[size - 1] >= SERVGA_OP_SPACE ? 0 : n - (out[size - 1] >= 0x80) * (n / 4);
	}
	while (data--)
		out[size++] = pick(256);
	return size;
}

/* Appends an operation of plot mode that is usually well formed. */
static size_t random_plot_operation(uint8_t *out)
{
	unsigned int n = 1 + pick(pick(3) ? 6 : 45), y = around(120), size = 0, data = 0;

	out[size++] = pick(20) ? SERVGA_OP_PLOT_COLOURS + pick(4) : SERVGA_OP_PLOT + pick(8);
	if (out[0] == SERVGA_OP_PLOT_COLOURS) {
		data = 1;
	} else if (out[0] == SERVGA_OP_PLOT_LINE) {
		out[size++] = pick(256);
		for (int flag = SERVGA_LINE_X1; flag <= SERVGA_LINE_X2; flag *= 2) {
			out[size++] = out[1] & flag ? around(104) : pick(256);
			out[size++] = around(120);
		}
	} else {
		out[size++] = around(46 - n);
		out[size++] = y;
		out[size++] = pick(40) ? n : 0;
		data = out[0] == SERVGA_OP_PLOT_SPAN ? n : 0;
	}
	if (out[0] == SERVGA_OP_PLOT_SHIFT) {
		out[size++] = around(y < 120 ? 121 - y : 1);
		out[size++] = pick(17) - 8;
	}
	while (data--)
		out[size++] = pick(256);
	return size;
}

static void packets(void **state)
{
	const struct emu_model *twin = *state;

	pico_choose("murmulator", false);
	/* Each height, with its lines doubled in every other run, and then plot mode */
	for (int run = 0; run < 5 * atoi(getenv("SEEDS") ?: "2"); run++) {
		uint8_t height = 8 + run % 10, doubled = (run + run / 10) % 2;
		uint8_t layout = height + doubled * SERVGA_LAYOUT_DOUBLED;
		unsigned int rows = (480 >> doubled) / height;
		bool plot = height > 16;

		if (plot && twin == &emu_pico)
			continue;
		seed = run;
		talk_open(&model, &emu_pic18);
		talk_open(&firmware, twin);

		for (int step = 0; step < 200; step++) {
			uint8_t payload[512] = { plot ? SERVGA_OP_PLOT : SERVGA_OP_MODE, layout };
			size_t size = step && pick(200) ? 0 : 2 - plot;
			uint8_t poll[] = { SERVGA_POLL, step };

			do
				size += plot ? random_plot_operation(payload + size) :
					       random_operation(payload + size, rows);
			while (size < 100 && pick(4));
			size = min_t(size_t, size, SERVGA_PAYLOAD_MAX);

			/* Only the Pico would take these for SCREEN and for a long packet. */
			for (size_t i = 0; twin == &emu_pico && i < size; i++)
				payload[i] -= payload[i] == SERVGA_OP_SCREEN || payload[i] == SERVGA_LONG;
			/* Only the Pico can sleep. The next operand up is malformed on both. */
			for (size_t i = 1; twin == &emu_pico && i < size; i++)
				payload[i] += payload[i - 1] == SERVGA_OP_DARK &&
					      payload[i] == SERVGA_DARK_SLEEP;

			talk_packet(&model, payload, size);
			talk_packet(&firmware, payload, size);
			assert_same(payload, size);
			if (pick(8))
				continue;

			/* Garbage, then the poll that resyncs */
			size = pick(2) * pick(6);
			talk_bytes(&model, payload, size);
			talk_bytes(&firmware, payload, size);
			assert_same(payload, size);
			talk_message(&model, poll, sizeof(poll));
			talk_message(&firmware, poll, sizeof(poll));
			assert_same(poll, sizeof(poll));
			assert_same_picture();
		}
		assert_in_range(model.display->faults, 20, 200);
		talk_end(&model);
		talk_end(&firmware);
	}
}

/* Each valid one is filled with a tile whose lines all differ. */
CASE(every_layout)
{
	talk_open(&model, &emu_pic18);
	talk_open(&firmware, &emu_hex);
	for (unsigned int layout = 0; layout < 256; layout++) {
		unsigned int height = layout % SERVGA_LAYOUT_DOUBLED;
		bool valid = height >= 8 && height <= 16;
		uint8_t rows = valid ? (layout == height ? 480 : 240) / height : 1;
		uint8_t payload[] = {
			SERVGA_OP_MODE, layout, SERVGA_OP_ATTR, 0x1e, SERVGA_OP_FILL, 45, rows, 0,
			SERVGA_OP_TILES, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
		};
		unsigned long faults = model.display->faults;
		size_t size = valid ? 9 + height : 2;

		talk_packet(&model, payload, size);
		talk_packet(&firmware, payload, size);
		assert_same(payload, size);
		assert_int_equal(model.display->faults - faults, !valid);
		if (valid)
			assert_same_picture();
	}
	talk_end(&model);
	talk_end(&firmware);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_esc_language),
		cmocka_unit_test_prestate(packets, (void *)&emu_hex),
		{ "packets on the Pico", packets, .initial_state = (void *)&emu_pico },
		cmocka_unit_test(every_layout),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
