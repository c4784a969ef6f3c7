// SPDX-License-Identifier: GPL-2.0-only
/* The firmware's VGA signal, measured at the pins while the serial line is full */

#include "bench/firmware.h"
#include "emulator/models/pic18/hex.h"
#include "emulator/models/pic18/video.h"
#include "talk.h"

#define FRAMES		12
#define NOP		0x0000
#define BRA_NEXT	0xd000

/**
 * struct scene - A screen's content, and traffic that keeps the firmware busy without changing it
 * @name: the test's name
 * @layout: the operand of MODE, or 0 for a mode of the ESC language
 * @draw: the commands that draw the content in such a mode
 * @traffic: commands that leave it as it is, or NULL for packets at 230400 baud
 */
static const struct scene {
	const char *name;
	int layout;
	const char *draw;
	const char *traffic;
} scenes[] = {
	{ "cells of 8", 8, NULL, NULL },
	{ "cells of 12", 12, NULL, NULL },
	{ "cells of 16", 16, NULL, NULL },
	{ "cells of 13, above 12 black lines", 13, NULL, NULL },
	{ "doubled cells of 8", SERVGA_LAYOUT_DOUBLED + 8, NULL, NULL },
	{ "doubled cells of 11, above 18 black lines", SERVGA_LAYOUT_DOUBLED + 11, NULL, NULL },
	{ "text", 0, "\033F\033e0,0,44,39,177;\033b4;\033w3,3,40,30,0;Signal", NULL },
	{ "text, typed on", 0, "\033F\033e0,0,44,39,66;", "\033Y7,7;BBB\033f15;" },
	{ "plot", 0, "\033m2;\033l0,0,359,119;\033c180,60,59,1;\033l0,0,0,119;", NULL },
	{ "plot, drawn on", 0, "\033m2;\033c99,60,40,1;\033l0,9,359,99;",
	  "\033c99,60,40,1;\033l0,9,359,99;" },
	{ "image", 0, "\033m1;", NULL },
	{ "image, painted on", 0, "\033m1;\033s1,2,9,9;", "\033s1,2,9,9;\033f3;" },
};

static struct talk talk;

static void paint_cells(int layout)
{
	uint8_t packet[SERVGA_PAYLOAD_MAX] = { SERVGA_OP_MODE, layout };
	int height = layout % SERVGA_LAYOUT_DOUBLED;
	uint64_t seed = height;

	talk_packet(&talk, packet, 2);
	for (int n = 0; n < 64 + 480 / height; n++) {
		for (size_t i = 0; i < sizeof(packet); i++)
			packet[i] = random_below(&seed, 256);
		packet[0] = n < 64 ? SERVGA_OP_TILES + 3 * SERVGA_TILES_ANOTHER : SERVGA_OP_CELLS;
		packet[1] = n < 64 ? packet[1] : SERVGA_COLUMNS;
		talk_wait_for_room(&talk);
		talk_packet(&talk, packet, n < 64 ? 1 + 4 * height : 2 + 2 * SERVGA_COLUMNS);
	}
	talk_drain(&talk);
}

static void set_up(const struct scene *scene, const struct emu_model *model)
{
	static uint8_t image[SLOT_BYTES];
	uint64_t seed = 5;

	talk_open(&talk, model);
	if (scene->layout) {
		paint_cells(scene->layout);
		return;
	}

	for (size_t i = 0; i < sizeof(image); i++)
		image[i] = random_below(&seed, 256);
	if (strstr(scene->draw, "m1;"))
		talk_store(&talk, 3, image, 0);
	talk_message(&talk, BYTES("\xf6\0"));
	talk_drain(&talk);
	talk_text(&talk, scene->draw, strlen(scene->draw));
	if (!scene->traffic)
		talk_connect(&talk);
}

/* Sends more than a video frame's worth, unless the display is behind. */
static void traffic(const struct scene *scene)
{
	static const uint8_t unblank[100] = { SERVGA_OP_DARK };
	const struct chip *chip = hex_chip(talk.display);

	while (chip->uart.queued < (scene->traffic ? 20 : 100)) {
		if (scene->traffic)
			talk_bytes(&talk, scene->traffic, strlen(scene->traffic));
		else if (talk.seq % 16 == 15 && chip->uart.queued % 3)
			talk_message(&talk, BYTES("\xf5\x05"));
		else
			talk_packet(&talk, unblank, sizeof(unblank));
	}
	talk.replied = 0;
}

/* Returns how many pixels were not where they should be, over several video frames. */
static int misplaced_pixels(const struct scene *scene, unsigned int patch_at, unsigned int word)
{
	static struct emu_screenshot expected;
	struct chip *chip;
	int mismatches = 0;

	set_up(scene, &emu_pic18);
	emu_pic18.render(talk.display, &expected);
	talk_end(&talk);

	set_up(scene, &emu_hex);
	chip = hex_chip(talk.display);
	if (patch_at) {
		patch_at += hex_symbol(talk.display, "beam_cell_pixels") - 0x100;
		chip->flash.byte[patch_at] = word;
		chip->flash.byte[patch_at + 1] = word >> 8;
	}
	talk_video_frames(&talk, 3);
	chip->monitor.timing = (struct timing){};
	chip->core.entries = 0;

	for (int frame = 0; frame < FRAMES; frame++) {
		const uint8_t *shown;

		for (int part = 0; part < 8; part++) {
			traffic(scene);
			emu_hex.run(talk.display, talk.display->now + EMU_FRAME_NS / 8);
		}
		shown = monitor_last_frame(&chip->monitor);
		for (int i = 0; i < CANVAS_PIXELS; i++)
			mismatches += video_colour(shown[i]) !=
				 expected.pixel[i / 360 * expected.height / 480 * 360 + i % 360];
	}
	return mismatches;
}

/* The window is 372 cycles long. With Timer4's usual delay it opens 23 after the sync. */
static void assert_window(const struct timing *timing)
{
	unsigned long opens = 21 + hex_readings.timer4_delay;

	assert_int_equal(timing->back_porch.least, opens);
	assert_int_equal(timing->back_porch.most, opens + hex_readings.free_prescaler);
	assert_int_equal(timing->window.least, 372);
	assert_int_equal(timing->window.most, 372);
	assert_in_range(timing->window.count, FRAMES * 480 - 1, FRAMES * 480 + 1);
}

static void is_steady(void **state)
{
	const struct timing *timing;

	assert_int_equal(misplaced_pixels(*state, 0, 0), 0);
	timing = &hex_chip(talk.display)->monitor.timing;
	assert_in_range(timing->line.count, FRAMES * 525 - 1, FRAMES * 525 + 1);
	talk_assert_syncs_steady(&talk);
	assert_window(timing);
	assert_int_equal(talk.display->overflows, 0);
	/* The interrupt had to wait for instructions of one, two and three cycles. */
	assert_int_equal(hex_chip(talk.display)->core.entries & 7, 7);
	talk_end(&talk);
}

/* The interrupt may be anywhere in a video frame when the layout changes, the margin included. */
CASE(changing_the_layout_leaves_the_syncs_alone)
{
	uint64_t seed = 1;

	talk_open(&talk, &emu_hex);
	talk_video_frames(&talk, 3);
	hex_chip(talk.display)->monitor.timing = (struct timing){};
	for (int change = 0; change < 40; change++) {
		uint8_t layout = 8 + change % 9 + change % 2 * SERVGA_LAYOUT_DOUBLED;

		talk_packet(&talk, (uint8_t []){ SERVGA_OP_MODE, layout }, 2);
		emu_hex.run(talk.display, talk.display->now + 2 * EMU_FRAME_NS +
			    random_below(&seed, EMU_FRAME_NS));
	}
	talk_assert_syncs_steady(&talk);
	talk_end(&talk);
}

CASE(one_added_cycle_is_caught)
{
	assert_int_not_equal(misplaced_pixels(&scenes[2], 0x100 + 40 * 16, BRA_NEXT), 0);
	talk_end(&talk);
}

/* This takes out the branch that makes up for an interrupt that is one cycle late. */
CASE(jitter_of_one_cycle_is_caught)
{
	assert_int_not_equal(misplaced_pixels(&scenes[2], 0x100 - 2 * (6 + hex_readings.spi_delay), NOP), 0);
	talk_end(&talk);
}

/* The data sheet wants that of the SPI's pins at this speed, and the colours must keep step. */
CASE(the_pattern_and_the_colours_have_no_slew_limit)
{
	talk_start(&talk, &emu_hex);
	assert_int_equal(hex_chip(talk.display)->data[SLRCONB] & 0x03, 0);
	assert_int_equal(hex_chip(talk.display)->data[SLRCOND], 0);
	talk_end(&talk);
}

CASE(the_firmware_sustains_85_percent_of_230400_baud)
{
	for (int photos = 0; photos < 2; photos++) {
		struct throughput result = firmware_throughput(230400, photos);

		assert_in_range(100 * result.share, 85, 100);
		assert_int_equal(result.faults, 0);
	}
}

int main(int argc, char **argv)
{
	struct CMUnitTest tests[5 + ARRAY_SIZE(scenes)] = {
		cmocka_unit_test(changing_the_layout_leaves_the_syncs_alone),
		cmocka_unit_test(one_added_cycle_is_caught),
		cmocka_unit_test(jitter_of_one_cycle_is_caught),
		cmocka_unit_test(the_pattern_and_the_colours_have_no_slew_limit),
		cmocka_unit_test(the_firmware_sustains_85_percent_of_230400_baud),
	};

	talk_choose_chip(argc, argv);
	for (size_t i = 0; i < ARRAY_SIZE(scenes); i++)
		tests[5 + i] = (struct CMUnitTest){ scenes[i].name, is_steady,
						    .initial_state = (void *)&scenes[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
