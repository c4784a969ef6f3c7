// SPDX-License-Identifier: GPL-2.0-only
/* Every mode of every display: the driver's own pipeline against each model */

#include "bench/workload.h"
#include "test.h"

static const struct view *view;
static struct font font;

static struct rig *start(void)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view });

	data_font(&font, view_font(view));
	assert_shown(rig);
	return rig;
}

/* Returns a colour that the mode shows exactly; with two, the background is the more frequent. */
static uint32_t any_colour(uint64_t *seed)
{
	if (view->gamut == VIEW_TWO_COLOURS)
		return random_below(seed, 3) ? 0x0000aa : 0xffff55;
	if (view->gamut == VIEW_64_COLOURS)
		return 0x55 * (random_below(seed, 4) << 16 | random_below(seed, 4) << 8 |
			       random_below(seed, 4));
	return console_colours[random_below(seed, 16)];
}

static void print_text(struct term *term, const char *text)
{
	term_write(term, text, strlen(text));
}

CASE(a_console_scrolls_in_colour)
{
	struct rig *rig = start();
	char *text = text_folded("LICENSE", CANVAS_WIDTH / 8 - 1);
	const char *at = text;
	struct term term;

	term_init(&term, &rig->canvas, &font);
	term_cursor(&term, true);
	for (int line = 0; line < (view->gamut == VIEW_TWO_COLOURS ? 18 : 70); line++) {
		size_t length = strcspn(at, "\n") + 1;
		char style[32];

		snprintf(style, sizeof(style), "\033[%d;3%d;4%dm", line % 2, line % 7 + 1,
			 line % 5 ? 0 : line % 8);
		if (view->gamut != VIEW_TWO_COLOURS)
			print_text(&term, style);
		term_write(&term, at, length);
		at += length;
		if (line % 5 != 3)
			assert_shown(rig);
	}
	free(text);
	finish_clean(rig);
}

/* The last cell too, which must not scroll */
CASE(every_cell_takes_every_character)
{
	struct rig *rig = start();
	int columns = CANVAS_WIDTH / 8;
	uint64_t seed = 1;

	for (int pass = 0; pass < 2; pass++) {
		for (int cell = 0; cell < columns * (CANVAS_HEIGHT / font.height); cell++) {
			bool plain = view->gamut == VIEW_TWO_COLOURS;
			uint32_t bg = plain ? 0 : any_colour(&seed);

			canvas_glyph(&rig->canvas, font.glyph[33 + (cell + pass) % 190],
				     font.height, cell % columns * 8, cell / columns * font.height,
				     plain ? 0xffffff : any_colour(&seed), &bg);
		}
		assert_shown(rig);
	}
	finish_clean(rig);
}

CASE(test_cards_are_exact_where_they_can_be)
{
	struct rig *rig = start();

	scene_checkerboard(&rig->canvas);
	assert_shown(rig);
	scene_grid_and_circles(&rig->canvas);
	assert_shown(rig);
	if (view->gamut != VIEW_TWO_COLOURS) {
		scene_colour_bars(&rig->canvas);
		assert_shown(rig);
	}
	finish_clean(rig);
}

/* Every byte value comes up in tiles, spans and bitmaps, the control codes among them. */
CASE(pixels_that_look_like_commands_stay_pixels)
{
	bool free_colours = view->gamut >= VIEW_16_COLOURS;
	struct rig *rig = start();
	uint64_t seed = 2;

	for (int byte = 0; byte < 256; byte++) {
		uint8_t lines[16];

		memset(lines, byte, sizeof(lines));
		canvas_glyph(&rig->canvas, lines, 8, byte % 32 * 8, byte / 32 * 8, 0xffffff, NULL);
	}
	for (int n = 0; free_colours && n < 128 * 64; n++)
		canvas_dot(&rig->canvas, 3 + n % 128, 101 + n / 128, any_colour(&seed));
	assert_shown(rig);
	finish_clean(rig);
}

static void draw_random(struct canvas *canvas, uint64_t *seed)
{
	bool per_pixel = view->gamut != VIEW_CELLS && view->gamut != VIEW_CHARACTERS;
	int across = per_pixel && random_below(seed, 2) ? 1 : 8,
	    down = across == 1 ? 1 : font.height;
	int x = random_below(seed, CANVAS_WIDTH / across) * across;
	int y = random_below(seed, CANVAS_HEIGHT / down) * down;
	struct box box = BOX(x, y, (1 + random_below(seed, 200 / across)) * across,
			     (1 + random_below(seed, 96 / down)) * down);
	uint32_t fg = any_colour(seed), bg = any_colour(seed);
	int dx = ((int)random_below(seed, 7) - 3) * across,
	    dy = ((int)random_below(seed, 7) - 3) * down;

	switch (random_below(seed, per_pixel ? 7 : 5)) {
	case 0:
		canvas_fill(canvas, box, fg);
		break;
	case 1:
		canvas_copy(canvas, box, canvas, x + dx * random_below(seed, 2),
			    y + dy * random_below(seed, 2));
		break;
	case 2:
		canvas_copy(canvas, WHOLE_SCREEN, canvas, 0, dy);
		break;
	case 3 ... 4:
		for (int n = 0; n < box.w * box.h / 512 + 1; n++)
			canvas_glyph(canvas, font.glyph[33 + random_below(seed, 94)], font.height,
				     x + n % 25 * 8, y + n / 25 * font.height, fg, &bg);
		break;
	case 5:
		canvas_line(canvas, x, y, random_below(seed, CANVAS_WIDTH),
			    random_below(seed, CANVAS_HEIGHT), fg);
		break;
	default:
		canvas_circle(canvas, x, y, random_below(seed, 60), fg);
	}
}

/* Some frames are superseded before they have been sent. */
CASE(random_drawing_is_exact)
{
	for (int run = 0; run < atoi(getenv("SEEDS") ?: "1"); run++) {
		struct rig *rig = start();
		uint64_t seed = run;

		canvas_fill(&rig->canvas, WHOLE_SCREEN, 0x0000aa);
		for (int step = 0; step < 60; step++) {
			draw_random(&rig->canvas, &seed);
			rig_commit(rig);
			rig_run(rig, random_below(&seed, 40));
			if (!random_below(&seed, 4))
				assert_shown(rig);
		}
		assert_shown(rig);
		finish_clean(rig);
	}
}

CASE(photographs_and_gradients_are_recognisable)
{
	struct rig *rig = start();

	data_photo(&rig->canvas, "astronaut");
	assert_true(rig_sync(rig));
	assert_in_range(rig_score(rig), view_min_score(view, false), 99);
	scene_gradients(&rig->canvas);
	assert_true(rig_sync(rig));
	assert_in_range(rig_score(rig), view_min_score(view, true), 99);
	finish_clean(rig);
}

CASE(blanking_is_black_and_unblanking_restores_the_frame)
{
	struct rig *rig = start();

	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0xaa0000);
	canvas_text(&rig->canvas, &font, 16, 16, "awake", 0xffffff, NULL);
	assert_shown(rig);
	rig->frame.blanked = true;
	canvas_text(&rig->canvas, &font, 16, 32, "asleep", 0xffffff, NULL);
	assert_true(rig_sync(rig));
	rig_shown(rig);
	for (unsigned int i = 0; i < rig->screenshot.width * rig->screenshot.height; i++)
		assert_int_equal(rig->screenshot.pixel[i], 0);
	rig->frame.blanked = false;
	assert_shown(rig);
	finish_clean(rig);
}

CASE(the_display_follows_a_mode_change)
{
	struct rig *rig = start();

	for (const struct view *other = views(); other->display; other++) {
		if (strcmp(other->display, view->display))
			continue;
		for (int pass = 0; pass < 2; pass++) {
			rig_set_view(rig, pass ? view : other);
			data_font(&font, view_font(rig->setup.view));
			canvas_fill(&rig->canvas, WHOLE_SCREEN, 0x00aa00);
			canvas_text(&rig->canvas, &font, 16, 16, "changed", 0xffffff, NULL);
			assert_shown(rig);
		}
	}
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_console_scrolls_in_colour),
		cmocka_unit_test(every_cell_takes_every_character),
		cmocka_unit_test(test_cards_are_exact_where_they_can_be),
		cmocka_unit_test(pixels_that_look_like_commands_stay_pixels),
		cmocka_unit_test(random_drawing_is_exact),
		cmocka_unit_test(photographs_and_gradients_are_recognisable),
		cmocka_unit_test(blanking_is_black_and_unblanking_restores_the_frame),
		cmocka_unit_test(the_display_follows_a_mode_change),
	};
	int failed = 0;

	for (view = views(); view->display; view++) {
		print_message("# on %s at %dx%d\n", view->display, view->width, view->height);
		failed += cmocka_run_group_tests_name(view->display, tests, NULL, NULL);
	}
	return failed;
}
