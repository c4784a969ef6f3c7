// SPDX-License-Identifier: GPL-2.0-only
/* The driver on a Pico 2: finding it, its 256 colours that follow the frame, and 800x600 */

#include "bench/play_colours.h"
#include "emulator/models/pico/pico.h"
#include "test.h"

static struct rig_setup pico2(int width, int lines)
{
	return (struct rig_setup){ .view = view_find("pico2", width, lines), .usb = true };
}

static const struct screen *screen_of(const struct rig *rig)
{
	return &pico_decoder(rig->wire.display)->screen;
}

/* Replaces the display by another, while the driver stays. */
static void plug_in(struct rig *rig, const struct emu_model *model)
{
	u64 now = rig->wire.now, connects = rig->pipeline.link.wire.counters.connects;

	wire_release(&rig->wire);
	wire_init(&rig->wire, model, 0, 0);
	rig->wire.now = now;
	wire_power(&rig->wire, true);
	while (rig->pipeline.link.wire.counters.connects == connects) {
		assert_true(rig->wire.now - now < 10 * EMU_SECOND_NS);
		rig_run(rig, 10);
	}
	assert_true(rig_sync(rig));
}

CASE(the_modes_and_the_memory_follow_the_pico_that_answers)
{
	struct rig_setup setup = pico2(640, 480);
	struct rig *rig;

	setup.model = &emu_pico;
	rig = rig_new(setup);
	scene_grid_and_circles(&rig->canvas);
	assert_shown(rig);
	assert_string_equal(rig->pipeline.room_for->name, "pico");
	assert_int_equal(screen_of(rig)->depth, 4);

	plug_in(rig, &emu_pico2);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	assert_string_equal(servga_pipeline_connected(&rig->pipeline)->name, "pico2");
	assert_int_equal(screen_of(rig)->depth, 8);
	rig_free(rig);
}

CASE(an_older_pico_shows_the_corner_of_a_frame_that_it_has_no_mode_for)
{
	struct rig *rig = rig_new(pico2(800, 600));
	const uint32_t *shown;

	for (int n = 0; n < 40; n++)
		canvas_circle(&rig->canvas, 20 * n, 15 * n, 50, n % 2 ? 0xffffff : 0xff0000);
	assert_shown(rig);
	assert_int_equal(screen_of(rig)->width, 800);

	plug_in(rig, &emu_pico);
	shown = rig_shown(rig);
	assert_int_equal(rig->screenshot.width, 640);
	for (int y = 0; y < 480; y++)
		assert_memory_equal(shown + 640 * y, rig->canvas.pixel + 800 * y, 640 * sizeof(*shown));

	plug_in(rig, &emu_pico2);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	rig_free(rig);
}

/* The last is grey: it has few enough colours to be rounded, but is better dithered. */
CASE(photographs_reach_47_db)
{
	struct rig *rig = rig_new(pico2(640, 480));

	for (int photo = 0; photo < 5; photo++) {
		data_photo(&rig->canvas, photo_name(photo));
		assert_true(rig_sync(rig));
		assert_true(rig_score(rig) >= 47);
	}
	finish_clean(rig);
}

CASE(forty_colours_of_marks_stay_right_while_photographs_come_and_go)
{
	for (int i = 0; rich_status_pages[i].name; i++) {
		struct rig *rig = rig_new(pico2(640, 480));
		struct status_result worst = play_status(rig, &rich_status_pages[i], 4 * i, 2);

		assert_true(worst.colours <= 8);
		assert_true(worst.photo >= 42);
		assert_int_equal(worst.disturbed, 0);
		finish_clean(rig);
	}
}

static uint32_t swatch_colour(unsigned int number)
{
	return servga_colour_round((number * 0x3b1d07 + number / 16 * 0x180000) & 0xffffff, 5);
}

/* Returns how many of the swatches from @first on are not shown exactly. */
static int show_swatches(struct rig *rig, int first, int count)
{
	const uint32_t *shown;
	int wrong = 0;

	for (int n = 0; n < 256; n++)
		canvas_fill(&rig->canvas, BOX(n % 16 * 24, n / 16 * 30, 24, 30),
			    swatch_colour(first + n % count));
	assert_true(rig_sync(rig));
	shown = rig_shown(rig);
	for (int n = 0; n < count; n++)
		wrong += shown[(n / 16 * 30 + 15) * 640 + n % 16 * 24 + 12] != swatch_colour(first + n);
	return wrong;
}

CASE(a_frame_of_255_colours_is_exact_whatever_came_before)
{
	struct rig *rig = rig_new(pico2(640, 480));

	data_photo(&rig->canvas, "coffee");
	assert_true(rig_sync(rig));
	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0);
	for (int first = 0; first < 600; first += 150) {
		assert_int_equal(show_swatches(rig, first, 255), 0);
		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
		assert_int_equal(rig->pipeline.encoder->losses, 0);
	}
	finish_clean(rig);
}

/* The photograph gives up entries as the marks grow in number, and takes them back afterwards. */
CASE(marks_take_entries_from_a_photograph)
{
	static const int counts[] = { 4, 30, 90, 150, 4 };
	struct box box = BOX(400, 0, 240, 480);
	struct rig *rig = rig_new(pico2(640, 480));
	double score[ARRAY_SIZE(counts)];

	data_photo_in(&rig->canvas, box, "astronaut");
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		assert_int_equal(show_swatches(rig, 0, counts[i]), 0);
		score[i] = box_score(rig->canvas.pixel, rig_shown(rig), box);
		assert_true(score[i] >= 42);
	}
	assert_true(score[4] > score[3] && score[4] > score[0] - 1.5);

	/* With more marks than their share, some are merged, and the driver says so. */
	assert_in_range(show_swatches(rig, 0, 250), 1, 100);
	assert_int_not_equal(rig->pipeline.encoder->losses, 0);
	finish_clean(rig);
}

CASE(a_photograph_is_as_good_after_another_as_from_cold)
{
	assert_true(play_history(pico2(640, 480), 2, 2) <= 1.5);
}

/* The screen has 150 rows, and a scroll command counts to 127. */
CASE(a_console_in_the_lowest_font_scrolls_by_most_of_its_height)
{
	struct rig *rig = rig_new(pico2(800, 600));
	static struct font font;
	struct term term;

	data_font(&font, 16);
	for (int glyph = 0; glyph < 256; glyph++)
		memmove(font.glyph[glyph], font.glyph[glyph] + 6, 4 * sizeof(*font.glyph[glyph]));
	font.height = 4;
	term_init(&term, &rig->canvas, &font);
	rig_set_console(rig, &term);
	for (int line = 1; line <= 150; line++) {
		char text[80];

		term_write(&term, text, sprintf(text, "\r\nline %d of some text, %x", line, line * 7919));
	}
	assert_shown(rig);
	for (int line = 0; line < 130; line++)
		term_write(&term, "\r\n", 2);
	assert_shown(rig);
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_modes_and_the_memory_follow_the_pico_that_answers),
		cmocka_unit_test(an_older_pico_shows_the_corner_of_a_frame_that_it_has_no_mode_for),
		cmocka_unit_test(photographs_reach_47_db),
		cmocka_unit_test(forty_colours_of_marks_stay_right_while_photographs_come_and_go),
		cmocka_unit_test(a_frame_of_255_colours_is_exact_whatever_came_before),
		cmocka_unit_test(marks_take_entries_from_a_photograph),
		cmocka_unit_test(a_photograph_is_as_good_after_another_as_from_cold),
		cmocka_unit_test(a_console_in_the_lowest_font_scrolls_by_most_of_its_height),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
