// SPDX-License-Identifier: GPL-2.0-only
/* Marks keep their colours beside a photograph, and give way by hue when there are too many */

#include "bench/play_colours.h"
#include "frame/colour.h"
#include "raster/raster.h"
#include "rig/panel.h"
#include "rig/xfont.h"
#include "test.h"

static struct rig_setup setup_of(const char *display, const char *wiring)
{
	return (struct rig_setup){
		.view = view_find(display, 640, 480), .wiring = wiring,
		.usb = !strcmp(display, "pico"),
	};
}

static struct rig *start(const char *display)
{
	struct rig *rig = rig_new(setup_of(display, NULL));

	assert_shown(rig);
	return rig;
}

static uint32_t shown_at(struct rig *rig, int x, int y)
{
	return rig_shown(rig)[y * CANVAS_WIDTH + x];
}

/* Each page has other photographs: astronaut and retina have large flat areas of their own. */
CASE(a_photograph_comes_changes_and_goes_without_touching_the_page)
{
	static const int first[] = { 2, 0, 0, 4, 6, 4 };

	for (size_t i = 0; i < ARRAY_SIZE(first); i++) {
		struct rig *rig = start("pico");
		struct status_result worst = play_status(rig, &status_pages[i], first[i], 2);

		assert_true(worst.colours <= 8);
		assert_true(worst.photo >= 31);
		assert_int_equal(worst.disturbed, 0);
		finish_clean(rig);
	}
}

CASE(lamps_turn_amber_and_red_beside_a_photograph)
{
	static const uint32_t states[] = { 0x22c55e, 0xf59e0b, 0xef4444 };

	/* On the grid of cells, off it, and on the photograph itself */
	for (int x = 16; x < 400; x += 179) {
		struct rig *rig = start("pico");

		canvas_fill(&rig->canvas, WHOLE_SCREEN, 0x111827);
		data_photo_in(&rig->canvas, BOX(272, 24, 352, 400), "rocket");
		for (int changed = 0; changed <= 2; changed++) {
			for (int lamp = 0; lamp < 4; lamp++)
				canvas_fill(&rig->canvas,
					    BOX(x, 48 + 64 * lamp, 20 + 4 * (x == 16), 24),
					    states[lamp <= changed ? lamp : 0]);
			assert_true(rig_sync(rig));
			for (int lamp = 0; lamp < 4; lamp++)
				assert_int_equal(rig_mismatches(rig,
								BOX(x, 48 + 64 * lamp, 20, 24)),
						 0);
		}
		finish_clean(rig);
	}
}

/* Returns which of three channels are clearly stronger than the weakest. */
static int hue_of(uint32_t rgb)
{
	int r = rgb >> 16, g = rgb >> 8 & 0xff, b = rgb & 0xff;
	int middle = (max3(r, g, b) + min3(r, g, b)) / 2 + 8;

	return (r > middle) | (g > middle) << 1 | (b > middle) << 2;
}

CASE(with_two_bits_the_lamps_keep_their_hues)
{
	const struct rig_setup setups[] = {
		setup_of("agon", NULL), setup_of("pico", "murmulator"),
	};
	const struct status_page *page = &status_pages[0];

	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		struct rig *rig = rig_new(setups[i]);
		uint32_t lamp[3];

		assert_int_equal(play_status(rig, page, 2, 2).disturbed, 0);
		status_draw(&rig->canvas, page, "coffee");
		assert_true(rig_sync(rig));
		for (int n = 0; n < 3; n++) {
			lamp[n] = shown_at(rig, 29, 81 + 86 * n);
			assert_in_range(servga_colour_max_diff(lamp[n], page->marks[3 + 2 * n]), 0,
					0x55);
			assert_int_not_equal(hue_of(lamp[n]), 0);
		}
		assert_true(lamp[0] != lamp[1] && lamp[1] != lamp[2] && lamp[2] != lamp[0]);
		assert_true(box_score(rig->canvas.pixel, rig_shown(rig), page->photo) >= 33);
		finish_clean(rig);
	}
}

CASE(the_agons_borders_stay_black)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("agon", 640, 400) });

	for (int step = 0; step < 3; step++) {
		for (int n = 0; n < 16; n++)
			canvas_fill(&rig->canvas, BOX(40 * n, 0, 40, CANVAS_HEIGHT),
				    servga_gamut_colour(SERVGA_RGB222, 16 * (step + 1) + n));
		if (step == 1)
			data_photo(&rig->canvas, "ihc");
		assert_true(rig_sync(rig));
		assert_int_equal(rig_mismatches(rig, BOX(0, 0, 0, 0)), 0);
	}
	finish_clean(rig);
}

CASE(a_photograph_is_as_good_after_any_other)
{
	/* The camera is grey, and the motorcycle red. */
	assert_true(play_history(setup_of("pico", NULL), 4, 2) <= 1.5);
	assert_true(play_history(setup_of("agon", NULL), 4, 2) <= 1.5);
}

/* On a busy machine, the driver reads a frame that a program has only begun to draw. */
CASE(a_photograph_that_arrives_in_bands_ends_as_good_as_a_whole_one)
{
	struct rig *rig = start("pico");
	static struct canvas photo;
	double cold;

	data_photo(&photo, "camera");
	canvas_copy(&rig->canvas, WHOLE_SCREEN, &photo, 0, 0);
	assert_true(rig_sync(rig));
	cold = rig_score(rig);
	finish_clean(rig);
	rig = start("pico");
	data_photo(&rig->canvas, "motorcycle_left");
	for (int y = 0; y <= CANVAS_HEIGHT; y += 60) {
		assert_true(rig_sync(rig));
		canvas_copy(&rig->canvas, BOX(0, y, CANVAS_WIDTH, 60), &photo, 0, y);
	}
	assert_true(rig_score(rig) >= cold - 1.5);
	finish_clean(rig);
}

/* The first lines of it, dark sky, have none of its other colours. */
CASE(a_photograph_that_scrolls_into_view_ends_as_good_as_a_still_one)
{
	struct rig *rig = start("pico"), *still = start("pico");
	struct box box = BOX(272, 240, 352, 240);
	static struct canvas page;

	status_draw(&page, &status_pages[4], NULL);
	data_photo_in(&page, box, "rocket");
	for (int top = 224; top >= 0; top -= 16) {
		canvas_fill(&rig->canvas, WHOLE_SCREEN, status_pages[4].marks[0]);
		canvas_copy(&rig->canvas, BOX(0, top, CANVAS_WIDTH, CANVAS_HEIGHT - top), &page, 0,
			    0);
		assert_true(rig_sync(rig));
	}
	canvas_copy(&still->canvas, WHOLE_SCREEN, &page, 0, 0);
	assert_true(rig_sync(still));
	assert_true(box_score(page.pixel, rig_shown(rig), box) >=
		    box_score(page.pixel, rig_shown(still), box) - 1.5);
	finish_clean(still);
	finish_clean(rig);
}

CASE(a_label_changes_colour_for_a_few_bytes)
{
	static const char * const photos[] = { "camera", "astronaut", "coffee" };

	for (enum label_kind kind = LABEL_BOXED; kind <= LABEL_BARE; kind++) {
		struct rig *rig = start("pico");
		int mismatches = 0;

		assert_in_range(play_label(rig, photos[kind], kind, &mismatches), 1, 200);
		assert_int_equal(mismatches, 0);
		finish_clean(rig);
	}
}

CASE(of_too_many_marks_those_of_different_hues_stay_different)
{
	static const uint32_t hues[] = {
		0xd00000, 0xff9900, 0xe0e000, 0x00a000, 0x00b0b0, 0x2040ff, 0xb030d0, 0x808080,
	};
	uint32_t lamp[3 * ARRAY_SIZE(hues)];
	struct rig *rig = start("pico");
	const uint32_t *shown;

	/* Three shades of each */
	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0xffffff);
	for (size_t n = 0; n < 3 * ARRAY_SIZE(hues); n++)
		canvas_fill(&rig->canvas, BOX(21 + n / 3 * 70, 21 + n % 3 * 40, 18, 18),
			    servga_colour_blend(0, hues[n / 3], SERVGA_COVER_FULL - n % 3 * 28));
	data_photo_in(&rig->canvas, BOX(100, 200, 400, 260), "chelsea");
	assert_true(rig_sync(rig));
	assert_int_equal(rig->pipeline.encoder->losses, BIT(SERVGA_LOSS_COLOURS));
	shown = rig_shown(rig);
	for (size_t n = 0; n < ARRAY_SIZE(lamp); n++)
		lamp[n] = shown[(30 + n % 3 * 40) * CANVAS_WIDTH + 30 + n / 3 * 70];
	for (size_t n = 0; n < ARRAY_SIZE(lamp); n++)
		for (size_t other = 0; other / 3 < n / 3; other++)
			assert_int_not_equal(lamp[n], lamp[other]);
	finish_clean(rig);
}

static uint32_t terminal_colour(int n)
{
	static const uint8_t level[] = { 0, 0x5f, 0x87, 0xaf, 0xd7, 0xff };

	if (n < 16)
		return console_colours[n];
	if (n >= 232)
		return (8 + 10 * (n - 232)) * 0x010101;
	return level[(n - 16) / 36] << 16 | level[(n - 16) / 6 % 6] << 8 | level[(n - 16) % 6];
}

/* Five characters in a terminal with that font, and a margin of two pixels around it */
static struct box swatch(const struct font *font, int n)
{
	int width = 5 * font->width;

	return BOX(2 + n % 16 * width, 2 + n / 16 * font->height, width, font->height);
}

static void assert_even_and_legible(const uint32_t *source, const uint32_t *shown, int n,
				    struct box box)
{
	uint32_t ground = shown[box.y * CANVAS_WIDTH + box.x];

	for (int at = 0; at < box.w * box.h; at++) {
		int i = (box.y + at / box.w) * CANVAS_WIDTH + box.x + at % box.w;

		if (source[i] == terminal_colour(n) ? shown[i] != ground :
		    abs(servga_luma(shown[i]) - servga_luma(ground)) < 40)
			fail_msg("swatch %d has %06x on %06x", n, shown[i], ground);
	}
}

CASE(a_terminals_256_colours_are_even_behind_legible_text)
{
	static const char * const displays[] = { "pico", "agon" };
	static const char * const fonts[] = { "7x13", "6x10", "7x14" };
	static struct font font;

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		struct rig *rig = start(displays[i % 2]);
		const uint32_t *shown;
		struct box box;

		xfont_load(&font, fonts[i]);
		for (int n = 0; n < 256; n++) {
			uint32_t rgb = terminal_colour(n);
			char text[8];

			box = swatch(&font, n);
			sprintf(text, " %3d ", n);
			canvas_text(&rig->canvas, &font, box.x, box.y, text,
				    servga_luma(rgb) > 110 ? 0 : 0xffffff, &rgb);
		}
		assert_true(rig_sync(rig));
		shown = rig_shown(rig);
		for (int n = 0; n < 256; n++)
			assert_even_and_legible(rig->canvas.pixel, shown, n, swatch(&font, n));
		/* 000087 is blue. */
		box = swatch(&font, 18);
		assert_int_equal(hue_of(shown[box.y * CANVAS_WIDTH + box.x]), 4);
		finish_clean(rig);
	}
}

CASE(a_colour_cube_keeps_its_corners)
{
	struct rig *rig = start("pico");
	const uint32_t *shown;

	scene_colour_cube(&rig->canvas);
	assert_true(rig_sync(rig));
	assert_true(rig_score(rig) >= 31);
	shown = rig_shown(rig);
	for (int n = 0; n < CANVAS_PIXELS; n++)
		if (rig->canvas.pixel[n] == servga_colour_round(rig->canvas.pixel[n], 1))
			assert_int_equal(servga_colour_round(shown[n], 1), rig->canvas.pixel[n]);
	finish_clean(rig);
}

CASE(a_blinking_alarm_changes_nothing_else)
{
	const struct status_page *page = &status_pages[1];
	struct box alarm = BOX(40, 400, 120, 40);
	static uint32_t before[CANVAS_MAX];
	struct rig *rig = start("pico");

	for (int blink = 0; blink < 4; blink++) {
		const uint32_t *shown;

		status_draw(&rig->canvas, page, "rocket");
		if (blink % 2 == 0)
			panel_text(&rig->canvas, page->font, 20, 50, 428, "ALARM", 0xff00c0);
		assert_true(rig_sync(rig));
		shown = rig_shown(rig);
		for (int n = 0; blink && n < CANVAS_PIXELS; n++)
			if (shown[n] != before[n] &&
			    !box_has(alarm, n % CANVAS_WIDTH, n / CANVAS_WIDTH))
				fail_msg("pixel %d changed", n);
		memcpy(before, shown, CANVAS_BYTES);
	}
	finish_clean(rig);
}

/* Rounding keeps the words clear of the specks that dithering would put behind them. */
CASE(text_on_a_shaded_bar_has_an_even_background)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("agon", 320, 240) });
	const uint32_t *shown;

	for (int y = 0; y < 32; y++)
		canvas_fill(&rig->canvas, BOX(0, y, CANVAS_WIDTH, 1), 0x3060b0 + y * 0x010101);
	panel_text(&rig->canvas, "DejaVuSans", 14, 10, 21, "A window's title", 0xffffff);
	assert_true(rig_sync(rig));
	shown = rig_shown(rig);
	for (int n = 0; n < 32 * CANVAS_WIDTH; n++)
		if (rig->canvas.pixel[n] == rig->canvas.pixel[n - n % CANVAS_WIDTH])
			assert_int_equal(shown[n], shown[0]);
	finish_clean(rig);
}

static void draw_anything(struct canvas *canvas, uint64_t *seed)
{
	int x = random_below(seed, CANVAS_WIDTH - 8), y = random_below(seed, CANVAS_HEIGHT - 8);
	struct box box = BOX(x, y, 1 + random_below(seed, CANVAS_WIDTH - x),
			     1 + random_below(seed, CANVAS_HEIGHT - y));
	uint32_t rgb = random_below(seed, 1 << 24);
	static struct canvas before;

	switch (random_below(seed, 7)) {
	case 0:
		data_photo_in(canvas, box, photo_name(random_below(seed, 8)));
		break;
	case 1:
		canvas_fill(canvas, random_below(seed, 3) ? box : WHOLE_SCREEN, rgb);
		break;
	case 2:
		for (int line = 0; line < box.h; line++)
			canvas_fill(canvas, BOX(x, y + line, box.w, 1),
				    (rgb & 0x7f7f7f) + line / 2 * 0x101);
		break;
	case 3:
		for (int n = random_below(seed, 30); n >= 0; n--)
			canvas_fill(canvas, BOX(x + 17 * n, y, 15, 15),
				    random_below(seed, 1 << 24));
		break;
	case 4:
		before = *canvas;
		canvas_copy(canvas, box, &before, x / 2, y / 2);
		break;
	default:
		panel_text(canvas, "DejaVuSans", 9 + random_below(seed, 30), x, y, "Words", rgb);
	}
}

/* The Agon draws in the first entry that has a colour, so two equal entries would be confused. */
CASE(after_any_frames_the_entries_differ_and_bars_are_exact)
{
	uint64_t seed = atoi(getenv("SEED") ?: "1");

	for (int pass = 0; pass < 2; pass++) {
		struct rig *rig = rig_new((struct rig_setup){
			.view = view_find("pico", 640, 200), .usb = true,
			.wiring = pass ? "murmulator" : NULL,
		});

		for (int frame = 0; frame < 60; frame++) {
			const u32 *palette;

			draw_anything(&rig->canvas, &seed);
			assert_true(rig_sync(rig));
			palette = to_raster(rig->pipeline.encoder)->palette;
			for (int pair = 0; pair < 16 * 16; pair++)
				assert_true(pair / 16 == pair % 16 ||
					    palette[pair / 16] != palette[pair % 16]);
		}
		scene_colour_bars(&rig->canvas);
		assert_shown(rig);
		finish_clean(rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_photograph_comes_changes_and_goes_without_touching_the_page),
		cmocka_unit_test(lamps_turn_amber_and_red_beside_a_photograph),
		cmocka_unit_test(with_two_bits_the_lamps_keep_their_hues),
		cmocka_unit_test(the_agons_borders_stay_black),
		cmocka_unit_test(a_photograph_is_as_good_after_any_other),
		cmocka_unit_test(a_photograph_that_arrives_in_bands_ends_as_good_as_a_whole_one),
		cmocka_unit_test(a_photograph_that_scrolls_into_view_ends_as_good_as_a_still_one),
		cmocka_unit_test(a_label_changes_colour_for_a_few_bytes),
		cmocka_unit_test(of_too_many_marks_those_of_different_hues_stay_different),
		cmocka_unit_test(a_terminals_256_colours_are_even_behind_legible_text),
		cmocka_unit_test(a_colour_cube_keeps_its_corners),
		cmocka_unit_test(a_blinking_alarm_changes_nothing_else),
		cmocka_unit_test(text_on_a_shaded_bar_has_an_even_background),
		cmocka_unit_test(after_any_frames_the_entries_differ_and_bars_are_exact),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
