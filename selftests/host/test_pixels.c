// SPDX-License-Identifier: GPL-2.0-only
/* The displays that store every pixel: motion by any offset, fonts of any size, and themes */

#include "bench/play_motion.h"
#include "rig/xfont.h"
#include "test.h"

/* Two copies, and a poll */
#define COPY_BYTES	48

/**
 * struct goal - What a display may cost
 * @display: its name
 * @pixel_tenths: the tenths of a byte for each pixel that motion uncovers
 */
static const struct goal {
	const char *display;
	unsigned int pixel_tenths;
} goals[] = {
	{ "agon", 12 },
	{ "avr", 22 },
};

static void open_on(struct bench *bench, const char *display)
{
	bench_open(bench, (struct rig_setup){ .view = view_find(display, 0, 0) });
}

/* Returns the score of a rig's canvas on a display that has shown nothing else. */
static double still_score(const struct rig *moved)
{
	struct rig *rig = rig_new(moved->setup);
	double score;

	canvas_copy(&rig->canvas, WHOLE_SCREEN, &moved->canvas, 0, 0);
	assert_true(rig_sync(rig));
	score = rig_score(rig);
	rig_free(rig);
	return score;
}

static void motion_costs_what_it_uncovers(void **state)
{
	const struct goal *goal = *state;

	for (const struct motion *motion = motions; motion->workload.name; motion++) {
		bool is_text = !strcmp(motion->workload.argument, "LICENSE");
		struct bench bench;
		u64 bytes;

		open_on(&bench, goal->display);
		motion->workload.play(&bench, &motion->workload);
		bytes = bench.stats.bytes / bench.stats.frames;
		if (bytes > COPY_BYTES + motion_uncovered(motion) * goal->pixel_tenths / 10)
			fail_msg("%s: %d bytes a step", motion->workload.name, (int)bytes);
		if (is_text)
			assert_int_equal(bench.stats.inexact, 0);
		if (strstr(motion->workload.name, "photo"))
			assert_true(rig_score(bench.rig) > still_score(bench.rig) - 1.5);
		finish_clean(bench.rig);
	}
}

static struct workload_stats scroll_in(const char *display, const char *font)
{
	struct bench bench;

	open_on(&bench, display);
	(strchr(font, '-') ? data_console_font : xfont_load)(&bench.font, font);
	play_passage(&bench);
	assert_int_equal(bench.stats.inexact, 0);
	finish_clean(bench.rig);
	return bench.stats;
}

static const char * const fonts[] = {
	"clR6x8", "7x13", "6x10", "Lat15-Terminus12x6", "Lat15-Terminus14", "Lat15-Terminus20x10",
	"Lat15-Terminus22x11", "Lat15-Terminus32x16",
};

CASE(the_agon_scrolls_any_font_for_about_its_text)
{
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		struct workload_stats stats = scroll_in("agon", fonts[i]);

		assert_in_range(10 * stats.bytes, stats.text, 25 * stats.text);
	}
}

/* Its characters are 8 pixels square, so a line takes a definition for each square with ink. */
CASE(the_avr_scrolls_any_font_for_a_copy_and_the_new_line)
{
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		struct workload_stats stats = scroll_in("avr", fonts[i]);
		struct font font;

		(strchr(fonts[i], '-') ? data_console_font : xfont_load)(&font, fonts[i]);
		assert_in_range(stats.bytes / stats.frames, 1,
				COPY_BYTES + 12 * TERM_COLUMNS * (font.height / 8 + 2));
	}
}

/* A terminal such as xterm does not say what its font is. */
CASE(the_agon_finds_the_font_of_a_terminal)
{
	char *text = text_folded("LICENSE", 70), *line = text;
	struct bench bench;

	open_on(&bench, "agon");
	xfont_load(&bench.font, "6x13");
	for (int n = 0; n < 160; n++) {
		size_t length = strcspn(line, "\n") + 1;

		term_write(&bench.term, line, length);
		bench.counting = n >= 120;
		bench.stats.text += bench.counting * (length + 1);
		bench_frame(&bench, (struct move){});
		line += length;
	}
	assert_int_equal(bench.stats.inexact, 0);
	assert_in_range(10 * bench.stats.bytes, bench.stats.text, 25 * bench.stats.text);
	finish_clean(bench.rig);
	free(text);
}

CASE(the_agon_takes_a_theme_into_its_palette)
{
	static const uint32_t solarized[16] = {
		0x073642, 0xdc322f, 0x859900, 0xb58900, 0x268bd2, 0xd33682, 0x2aa198, 0xeee8d5,
		0x002b36, 0xcb4b16, 0x586e75, 0x657b83, 0x839496, 0x6c71c4, 0x93a1a1, 0xfdf6e3,
	};
	uint32_t shown[8];
	struct bench bench;

	open_on(&bench, "agon");
	bench.term.palette = solarized;
	for (int colour = 0; colour < 8; colour++) {
		char text[16];

		bench_text(&bench, text, sprintf(text, "\033[4%dm ", colour));
		shown[colour] = rig_shown(bench.rig)[8 * colour];
		for (int c = 0; c < 3; c++)
			assert_true(abs(servga_channel(shown[colour], c) -
					servga_channel(solarized[colour], c)) < 0x55);
		for (int other = 0; other < colour; other++)
			assert_int_not_equal(shown[colour], shown[other]);
	}
	finish_clean(bench.rig);
}

/* Returns how many pixels are far from the source in a channel that the source lacks. */
static int strays(struct rig *rig, int channel)
{
	const uint32_t *shown = rig_shown(rig);
	int count = 0;

	for (int n = 0; n < CANVAS_PIXELS; n++)
		count += !servga_channel(rig->canvas.pixel[n], channel) &&
			 servga_channel(shown[n], channel) > 0x55;
	return count;
}

/* Among so many colours, some have the same key as the one that they replace. */
CASE(a_ramp_keeps_nothing_of_the_picture_before)
{
	static const uint32_t grounds[] = { 0xff55ff, 0xffff55, 0xe04010, 0xc0c0c0, 0xf0a070 };
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("agon", 320, 200) });

	for (size_t i = 0; i < ARRAY_SIZE(grounds); i++) {
		for (int green = 0; green < 3; green++) {
			canvas_fill(&rig->canvas, WHOLE_SCREEN, grounds[i]);
			assert_true(rig_sync(rig));
			for (int x = 0; x < CANVAS_WIDTH; x++)
				canvas_fill(&rig->canvas, BOX(x, 0, 1, CANVAS_HEIGHT),
					    (3 * green + x / 256) << 8 | x % 256);
			assert_true(rig_sync(rig));
			assert_int_equal(strays(rig, 0), 0);
		}
	}
	finish_clean(rig);
}

/* On a busy machine, the driver reads a frame that a program has only begun to draw. */
CASE(a_picture_read_in_pieces_ends_as_good_as_a_whole_one)
{
	static const int cuts[][2] = {
		{ 69, 71 }, { 16, 183 }, { 292, 57 }, { 600, 73 }, { 151, 151 }, { 216, 154 },
	};
	static struct canvas picture;
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("agon", 640, 200) });

	scene_gradients(&picture);
	for (size_t i = 0; i < ARRAY_SIZE(cuts); i++) {
		if (i % 2 == 0) {
			scene_colour_bars(&rig->canvas);
			assert_true(rig_sync(rig));
		}
		canvas_copy(&rig->canvas, BOX(0, 0, CANVAS_WIDTH, cuts[i][1]), &picture, 0, 0);
		canvas_copy(&rig->canvas, BOX(0, cuts[i][1], cuts[i][0], 1), &picture, 0, cuts[i][1]);
		assert_true(rig_sync(rig));
		if (i % 2) {
			canvas_copy(&rig->canvas, WHOLE_SCREEN, &picture, 0, 0);
			assert_true(rig_sync(rig));
			assert_true(rig_score(rig) > still_score(rig) - 1);
		}
	}
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		{ "on the Agon, motion costs what it uncovers", motion_costs_what_it_uncovers,
		  .initial_state = (void *)&goals[0] },
		{ "on the AVR, motion costs what it uncovers", motion_costs_what_it_uncovers,
		  .initial_state = (void *)&goals[1] },
		cmocka_unit_test(the_agon_scrolls_any_font_for_about_its_text),
		cmocka_unit_test(the_avr_scrolls_any_font_for_a_copy_and_the_new_line),
		cmocka_unit_test(the_agon_finds_the_font_of_a_terminal),
		cmocka_unit_test(the_agon_takes_a_theme_into_its_palette),
		cmocka_unit_test(a_ramp_keeps_nothing_of_the_picture_before),
		cmocka_unit_test(a_picture_read_in_pieces_ends_as_good_as_a_whole_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
