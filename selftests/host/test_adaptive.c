// SPDX-License-Identifier: GPL-2.0-only
/* The palette that follows the frame: exact where it can be, close where not, and steady */

#include "bench/panels.h"
#include "rig/pan.h"
#include "raster/raster.h"
#include "test.h"

static struct rig *start(const char *wiring)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("pico", 640, 480), .wiring = wiring, .usb = true,
	});

	assert_shown(rig);
	return rig;
}

static void draw_bars(struct canvas *canvas, uint64_t *seed, int count)
{
	for (int n = 0; n < count; n++)
		canvas_fill(canvas, BOX(n * 37, 0, CANVAS_WIDTH, CANVAS_HEIGHT),
			    servga_colour_round(random_below(seed, 1 << 24), 5));
}

/* Commits, and requires that no pixel outside @box changes on the monitor at any moment. */
static void assert_steady(struct rig *rig, struct box box)
{
	static struct canvas before;

	memcpy(before.pixel, rig_shown(rig), CANVAS_BYTES);
	rig_commit(rig);
	while (rig->pipeline.shown_serial < rig->frame.serial) {
		const uint32_t *shown;

		rig_run(rig, 3);
		shown = rig_shown(rig);
		for (int n = 0; n < CANVAS_PIXELS; n++) {
			unsigned int x = n % CANVAS_WIDTH - box.x, y = n / CANVAS_WIDTH - box.y;

			if (shown[n] != before.pixel[n] && (x >= (u32)box.w || y >= (u32)box.h))
				fail_msg("pixel %d, %d changed", n % CANVAS_WIDTH, n / CANVAS_WIDTH);
		}
	}
}

CASE(any_sixteen_colours_are_exact_whatever_came_before)
{
	struct rig *rig = start(NULL);
	uint64_t seed = 1;

	for (int round = 0; round < 6; round++) {
		if (round % 3 == 2) {
			data_photo(&rig->canvas, "rocket");
			assert_true(rig_sync(rig));
		}
		draw_bars(&rig->canvas, &seed, round % 2 ? 16 : 5 + round);
		assert_shown(rig);
	}

	/* A seventeenth comes, too like the last to be given an entry; and then the first goes. */
	canvas_fill(&rig->canvas, BOX(600, 100, 8, 8),
		    servga_colour_round(rig->canvas.pixel[600] ^ 0x101010, 5));
	assert_true(rig_sync(rig));
	assert_true(rig->pipeline.encoder->losses);
	canvas_fill(&rig->canvas, BOX(0, 0, 37, CANVAS_HEIGHT), rig->canvas.pixel[37]);
	assert_shown(rig);
	assert_int_equal(rig->pipeline.encoder->losses, 0);
	finish_clean(rig);
}

CASE(a_new_colour_takes_an_entry_that_is_not_on_the_screen)
{
	struct rig *rig = start(NULL);
	static struct canvas bars;
	uint64_t seed = 2;

	draw_bars(&bars, &seed, 14);
	canvas_copy(&rig->canvas, WHOLE_SCREEN, &bars, 0, 0);
	assert_shown(rig);
	for (int step = 0; step < 8; step++) {
		struct box box = BOX(300, step % 2 ? 400 : 100, 60, 60);
		uint32_t last = rig_shown(rig)[(step % 2 ? 100 : 400) * CANVAS_WIDTH + 300];
		bool kept = false;

		/* The last square goes in the same frame, and its entry is the nearest. */
		canvas_copy(&rig->canvas, BOX(300, 100, 60, 360), &bars, 300, 100);
		canvas_fill(&rig->canvas, box, servga_colour_round(last ^ 0x20 << step % 3 * 8, 5));
		assert_steady(rig, BOX(300, 100, 60, 360));
		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
		for (int i = 0; i < SERVGA_COLOURS; i++)
			kept |= to_raster(rig->pipeline.encoder)->palette[i] == last;
		assert_true(kept);
	}
	finish_clean(rig);
}

CASE(a_theme_is_exact)
{
	static const uint32_t solarized[16] = {
		0x073642, 0xdc322f, 0x859900, 0xb58900, 0x268bd2, 0xd33682, 0x2aa198, 0xeee8d5,
		0x002b36, 0xcb4b16, 0x586e75, 0x657b83, 0x839496, 0x6c71c4, 0x93a1a1, 0xfdf6e3,
	};
	struct bench bench;

	bench_open(&bench, (struct rig_setup){ .view = view_find("pico", 0, 0) });
	bench.term.palette = solarized;
	bench.counting = true;
	bench_text(&bench, "\033[m\033[2J", 7);
	for (int colour = 0; colour < 16; colour++) {
		char text[32];

		bench_text(&bench, text, sprintf(text, "\033[0;%d;3%dmA", colour / 8, colour % 8));
	}
	assert_int_equal(bench.stats.inexact, 0);
	finish_clean(bench.rig);
}

CASE(photographs_reach_their_goal_one_after_another)
{
	struct rig *rig = start(NULL);
	double sum = 0;

	for (int i = 0; i < 4; i++) {
		data_photo(&rig->canvas, workload_find("astronaut")[i].name);
		assert_true(rig_sync(rig));
		assert_true(rig_score(rig) >= 37);
		sum += rig_score(rig);
	}
	assert_true(sum / 4 >= 40);
	finish_clean(rig);
}

CASE(a_pan_and_a_caption_keep_the_palette)
{
	static struct canvas photo;
	struct rig *rig = start(NULL);
	u32 palette[SERVGA_COLOURS];
	struct font font;

	data_font(&font, 16);
	data_photo(&photo, "astronaut");
	for (int frame = 0; frame < 8; frame++) {
		pan_draw(&rig->canvas, &photo, 3 * frame, frame);
		assert_true(rig_sync(rig));
		if (frame)
			assert_memory_equal(palette, to_raster(rig->pipeline.encoder)->palette,
					    sizeof(palette));
		memcpy(palette, to_raster(rig->pipeline.encoder)->palette, sizeof(palette));
	}
	canvas_text(&rig->canvas, &font, 64, 64, "Caption", 0xffffff, &(uint32_t){ 0 });
	assert_steady(rig, BOX(64, 64, 7 * 8, 16));
	finish_clean(rig);
}

CASE(an_alarm_in_a_new_colour_is_shown_in_it)
{
	struct panel panel = panel_of(&(struct workload){ NULL, NULL, "cards", 12 });
	struct rig *rig = start(NULL);
	struct font font;

	data_font(&font, 16);
	panel_draw(&rig->canvas, &panel);
	assert_true(rig_sync(rig));
	canvas_text(&rig->canvas, &font, 560, 16, "\xdb!", 0xff2020, NULL);
	assert_true(rig_sync(rig));
	assert_int_equal(rig_mismatches(rig, BOX(560, 16, 16, 16)), 0);
	finish_clean(rig);
}

CASE(soft_edges_are_kept)
{
	for (const struct panel_style *style = panel_styles; style->name; style++) {
		struct panel panel = panel_of(&(struct workload){ NULL, NULL, style->name, 12 });
		struct rig *rig = start(NULL);
		int soft = 0, kept = 0;
		const uint32_t *shown;

		panel_draw(&rig->canvas, &panel);
		assert_true(rig_sync(rig));
		shown = rig_shown(rig);
		for (int n = 1; n + 1 < CANVAS_PIXELS; n++) {
			const uint32_t *source = &rig->canvas.pixel[n];

			/* A pixel between two others that are far from it on either side */
			if (servga_colour_max_diff(source[-1], *source) < 0x30 ||
			    servga_colour_max_diff(source[1], *source) < 0x30 ||
			    servga_colour_max_diff(source[-1], source[1]) < 0x60)
				continue;
			soft++;
			kept += shown[n] != shown[n - 1] && shown[n] != shown[n + 1];
		}
		assert_in_range(soft, 200, CANVAS_PIXELS);
		assert_in_range(100 * kept / soft, 80, 100);
		finish_clean(rig);
	}
}

CASE(two_bits_go_back_to_the_console_after_a_photograph)
{
	struct rig *rig = start("murmulator");

	data_photo(&rig->canvas, "rocket");
	assert_true(rig_sync(rig));
	assert_true(rig_score(rig) >= 38);
	scene_colour_bars(&rig->canvas);
	assert_shown(rig);
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_sixteen_colours_are_exact_whatever_came_before),
		cmocka_unit_test(a_new_colour_takes_an_entry_that_is_not_on_the_screen),
		cmocka_unit_test(a_theme_is_exact),
		cmocka_unit_test(photographs_reach_their_goal_one_after_another),
		cmocka_unit_test(a_pan_and_a_caption_keep_the_palette),
		cmocka_unit_test(an_alarm_in_a_new_colour_is_shown_in_it),
		cmocka_unit_test(soft_edges_are_kept),
		cmocka_unit_test(two_bits_go_back_to_the_console_after_a_photograph),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
