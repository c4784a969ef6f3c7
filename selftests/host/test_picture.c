// SPDX-License-Identifier: GPL-2.0-only
/* The encoders: which frames are shown exactly, and how the others are approximated */

#include "test.h"

#define FAST	((struct rig_setup){ .baud = 230400 })

static const uint32_t black;
static uint32_t before[CANVAS_MAX];

static void snapshot(struct rig *rig)
{
	assert_true(rig_sync(rig));
	memcpy(before, rig_shown(rig), sizeof(before));
}

/* Counts the pixels outside @box that have changed since snapshot(). */
static int changed_outside(struct rig *rig, struct box box)
{
	const uint32_t *shown = rig_shown(rig);
	int count = 0;

	for (int y = 0; y < CANVAS_HEIGHT; y++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			if (x < box.x || x >= box.x + box.w || y < box.y || y >= box.y + box.h)
				count += shown[y * CANVAS_WIDTH + x] !=
					 before[y * CANVAS_WIDTH + x];
	return count;
}

/*
 * Requires that text can be read: its foreground is one colour, which nothing else in its cell
 * has.
 */
static void assert_legible(struct rig *rig, uint32_t fg)
{
	const uint32_t *shown = rig_shown(rig);
	int cells = 0;

	for (int cell = 0; cell < BOARD_CELLS_MAX; cell++) {
		int first = cell / 45 * 8 * CANVAS_WIDTH + cell % 45 * 8, fg_index = -1;

		for (int n = 0; n < 64; n++)
			if (rig->canvas.pixel[first + n / 8 * CANVAS_WIDTH + n % 8] == fg)
				fg_index = first + n / 8 * CANVAS_WIDTH + n % 8;
		for (int n = 0; n < 64 && fg_index >= 0; n++) {
			int i = first + n / 8 * CANVAS_WIDTH + n % 8;

			assert_int_equal(shown[i] == shown[fg_index], rig->canvas.pixel[i] == fg);
		}
		cells += fg_index >= 0;
	}
	assert_true(cells >= 10);
}

CASE(all_256_patterns_are_exact_at_each_height)
{
	struct rig *rig = rig_new(FAST);
	struct font font;

	for (int height = 8; height <= 16; height += 4) {
		font_random(&font, height, height);
		draw_glyphs(&rig->canvas, &font, 256);
		assert_shown(rig);
		assert_int_equal(rig->pipeline.encoder->cell_height, height);

		/* Blank needs a tile too, and is exact again once another pattern frees one. */
		memset(font.glyph[200], 0, height);
		draw_glyphs(&rig->canvas, &font, 256);
		assert_shown(rig);
		canvas_fill(&rig->canvas, BOX(0, 96, CANVAS_WIDTH, 384), 0x0000aa);
		assert_shown(rig);
	}
	finish_clean(rig);
}

CASE(a_pattern_and_its_inverse_are_one_tile)
{
	struct rig *rig = rig_new(FAST);
	struct font font;

	font_random(&font, 16, 1);
	draw_glyphs(&rig->canvas, &font, 256);
	for (int glyph = 0; glyph < 256; glyph++) {
		for (int y = 0; y < 16; y++)
			font.glyph[glyph][y] ^= 0xff;
		canvas_glyph(&rig->canvas, font.glyph[glyph], 16, glyph % 32 * 8, glyph / 32 * 16,
			     0xffffff, &black);
	}
	assert_shown(rig);
	finish_clean(rig);
}

CASE(brown_is_dark_yellow_and_the_unused_byte_is_ignored)
{
	struct rig *rig = rig_new(FAST);

	for (int i = 0; i < CANVAS_PIXELS; i++)
		canvas_dot(&rig->canvas, i % CANVAS_WIDTH, i / CANVAS_WIDTH,
			   i * 37U << 24 | 0xaa5500);
	snapshot(rig);
	for (int i = 0; i < CANVAS_PIXELS; i++)
		assert_int_equal(before[i], 0xaaaa00);
	finish_clean(rig);
}

CASE(the_height_follows_the_content_and_then_stays)
{
	static const int heights[] = { 8, 16, 12, 16, 8 };
	struct rig *rig = rig_new(FAST);
	struct term term;
	struct font font;
	size_t size;
	char *text = data_read("LICENSE", &size);

	for (size_t i = 0; i < ARRAY_SIZE(heights); i++) {
		data_font(&font, heights[i]);
		term_init(&term, &rig->canvas, &font);
		for (int piece = 0; piece < 40; piece++) {
			term_write(&term, text + 100 * piece, 100);
			assert_shown(rig);
			if (piece >= 20)
				assert_int_equal(rig->pipeline.encoder->cell_height, heights[i]);
		}
	}
	free(text);
	finish_clean(rig);
}

CASE(two_colours_never_become_one)
{
	static const uint32_t pairs[][2] = {
		{ 0x303030, 0x202020 }, { 0xe0e0e0, 0xffffff }, { 0xaa5500, 0xaaaa00 },
		{ 0x839496, 0x002b36 }, { 0x000010, 0x000000 },
	};
	struct rig *rig = rig_new(FAST);
	struct font font;

	data_font(&font, 16);
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		canvas_text(&rig->canvas, &font, 0, 0, "Legible", pairs[i][0], &pairs[i][1]);
		assert_true(rig_sync(rig));
		assert_legible(rig, pairs[i][0]);
	}
	finish_clean(rig);
}

CASE(text_in_other_colours_has_an_even_background)
{
	struct rig *rig = rig_new(FAST);
	struct font font;

	data_font(&font, 16);
	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0x002b36);
	assert_true(rig_sync(rig));
	for (int row = 0; row < 8; row++)
		canvas_text(&rig->canvas, &font, 8, 16 * row, "a console with its own palette",
			    0x839496, NULL);
	assert_true(rig_sync(rig));
	assert_legible(rig, 0x839496);
	snapshot(rig);
	for (int i = 0; i < CANVAS_PIXELS; i++)
		assert_true(rig->canvas.pixel[i] == 0x839496 || before[i] == before[0]);
	finish_clean(rig);
}

CASE(the_least_visible_patterns_are_approximated_until_tiles_free_up)
{
	const struct box bright = BOX(0, 0, 32 * 8, 7 * 16), faint = BOX(0, 240, 32 * 8, 4 * 16);
	struct rig *rig = rig_new(FAST);
	struct font font;

	font_random(&font, 16, 1);
	for (int n = 0; n < 128; n++)
		canvas_glyph(&rig->canvas, font.glyph[n], 16, n % 32 * 8, 240 + n / 32 * 16,
			     0x555555, &black);
	assert_shown(rig);

	font_random(&font, 16, 2);
	for (int n = 0; n < 224; n++)
		canvas_glyph(&rig->canvas, font.glyph[n], 16, n % 32 * 8, n / 32 * 16, 0xffffff,
			     &black);
	assert_true(rig_sync(rig));
	assert_int_equal(rig_mismatches(rig, bright), 0);
	assert_int_not_equal(rig_mismatches(rig, faint), 0);

	canvas_fill(&rig->canvas, BOX(0, 0, CANVAS_WIDTH, 4 * 16), 0);
	assert_shown(rig);
	finish_clean(rig);
}

CASE(a_full_tile_cache_does_not_flicker_round_a_cursor)
{
	struct rig *rig = rig_new(FAST);
	struct font font;

	for (int half = 0; half < 2; half++) {
		font_random(&font, 16, half);
		for (int n = 0; n < 200; n++)
			canvas_glyph(&rig->canvas, font.glyph[n], 16, n % 40 * 8,
				     (half * 5 + n / 40) * 16, 0xaaaaaa, &black);
	}
	for (int blink = 0; blink < 8; blink++) {
		canvas_fill(&rig->canvas, BOX(0, 478, 8, 2), blink % 2 ? 0 : 0xaaaaaa);
		assert_true(rig_sync(rig));
		if (blink)
			assert_int_equal(changed_outside(rig, BOX(0, 464, 8, 16)), 0);
		snapshot(rig);
	}
	finish_clean(rig);
}

CASE(text_on_a_photograph_is_sharp_and_disturbs_nothing)
{
	const struct box label = BOX(16, 400, 16 * 8, 16), caption = BOX(21, 403 + 32, 8 * 8, 16);
	struct rig *rig = rig_new(FAST);
	struct font font;

	data_font(&font, 16);
	data_photo(&rig->canvas, "coffee");
	snapshot(rig);

	canvas_text(&rig->canvas, &font, label.x, label.y, "Espresso at noon", 0xffff55, &black);
	canvas_text(&rig->canvas, &font, caption.x, caption.y, "12:34:56", 0x55ff55, NULL);
	assert_true(rig_sync(rig));
	assert_int_equal(rig_mismatches(rig, label), 0);
	assert_legible(rig, 0x55ff55);
	assert_int_equal(changed_outside(rig, BOX(16, 400, 16 * 8, 56)), 0);
	finish_clean(rig);
}

CASE(a_still_photo_is_stable_while_something_moves)
{
	static struct canvas still, moving;
	struct rig *rig = rig_new(FAST);

	data_photo(&still, "astronaut");
	data_photo(&moving, "chelsea");
	canvas_copy(&rig->canvas, WHOLE_SCREEN, &still, 0, 0);
	snapshot(rig);

	for (int x = 0; x < 200; x += 7) {
		/* The whole screen is damaged each time, as by a client that flips pages. */
		canvas_copy(&rig->canvas, WHOLE_SCREEN, &still, 0, 0);
		canvas_copy(&rig->canvas, BOX(x, 203, 40, 40), &moving, 120, 160);
		canvas_circle(&rig->canvas, x + 20, 223, 15, 0xffffff);
		assert_true(rig_sync(rig));
		assert_int_equal(changed_outside(rig, BOX(0, 200, 240, 48)), 0);
	}
	finish_clean(rig);
}

CASE(a_photograph_written_in_pieces_is_as_good)
{
	static struct canvas photo;
	struct rig *rig = rig_new(FAST);

	data_photo(&photo, "astronaut");
	for (int y = 0; y < CANVAS_HEIGHT; y += 45) {
		canvas_copy(&rig->canvas, BOX(0, y, CANVAS_WIDTH, 45), &photo, 0, y);
		assert_true(rig_sync(rig));
	}
	assert_true(image_score(photo.pixel, rig_shown(rig)) > 28);
	finish_clean(rig);
}

CASE(gradients_are_dithered)
{
	struct rig *rig = rig_new(FAST);

	scene_gradients(&rig->canvas);
	assert_true(rig_sync(rig));
	assert_true(image_score(rig->canvas.pixel, rig_shown(rig)) > 33);
	finish_clean(rig);
}

CASE(a_busy_region_starves_nothing)
{
	static struct canvas photo;
	struct rig *rig = rig_new((struct rig_setup){});
	const struct box quiet = BOX(0, 240, CANVAS_WIDTH, 240);
	struct font font;
	u64 drawn;

	data_photo(&photo, "chelsea");
	data_font(&font, 8);
	draw_glyphs(&rig->canvas, &font, 40);
	rig_commit(rig);
	drawn = rig->frame.serial;
	for (int frame = 0; frame < 150 && rig->pipeline.shown_serial < drawn; frame++) {
		canvas_copy(&rig->canvas, BOX(0, 0, CANVAS_WIDTH, 240), &photo, 0, frame * 3 % 240);
		rig_commit(rig);
		rig_run(rig, 50);
	}
	assert_true(rig->pipeline.shown_serial >= drawn);
	assert_int_equal(rig_mismatches(rig, quiet), 0);
	finish_clean(rig);
}

CASE(blanking_keeps_the_frame_for_later)
{
	struct rig *rig = rig_new(FAST);
	u64 bytes;

	scene_colour_bars(&rig->canvas);
	assert_shown(rig);
	bytes = rig_bytes(rig);

	rig->frame.blanked = true;
	assert_true(rig_sync(rig));
	memset(before, 0, sizeof(before));
	assert_int_equal(changed_outside(rig, BOX(0, 0, 0, 0)), 0);
	rig->frame.blanked = false;
	assert_shown(rig);
	assert_int_equal(rig_bytes(rig) - bytes, 12);
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(all_256_patterns_are_exact_at_each_height),
		cmocka_unit_test(a_pattern_and_its_inverse_are_one_tile),
		cmocka_unit_test(brown_is_dark_yellow_and_the_unused_byte_is_ignored),
		cmocka_unit_test(the_height_follows_the_content_and_then_stays),
		cmocka_unit_test(two_colours_never_become_one),
		cmocka_unit_test(text_in_other_colours_has_an_even_background),
		cmocka_unit_test(the_least_visible_patterns_are_approximated_until_tiles_free_up),
		cmocka_unit_test(a_full_tile_cache_does_not_flicker_round_a_cursor),
		cmocka_unit_test(text_on_a_photograph_is_sharp_and_disturbs_nothing),
		cmocka_unit_test(a_still_photo_is_stable_while_something_moves),
		cmocka_unit_test(a_photograph_written_in_pieces_is_as_good),
		cmocka_unit_test(gradients_are_dithered),
		cmocka_unit_test(a_busy_region_starves_nothing),
		cmocka_unit_test(blanking_keeps_the_frame_for_later),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
