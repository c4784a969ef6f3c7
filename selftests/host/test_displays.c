// SPDX-License-Identifier: GPL-2.0-only
/* Every mode of every display: the driver's own pipe against each model */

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

/* Returns a colour that the mode shows exactly; with two, the paper comes up most. */
static uint32_t any_colour(uint64_t *seed)
{
	if (view->gamut == VIEW_TWO_COLOURS)
		return dice(seed, 3) ? 0x0000aa : 0xffff55;
	if (view->gamut == VIEW_64_COLOURS)
		return 0x55 * (dice(seed, 4) << 16 | dice(seed, 4) << 8 | dice(seed, 4));
	return console_colours[dice(seed, 16)];
}

static void say(struct term *term, const char *text)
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
			say(&term, style);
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

	for (int turn = 0; turn < 2; turn++) {
		for (int cell = 0; cell < columns * (CANVAS_HEIGHT / font.height); cell++) {
			bool plain = view->gamut == VIEW_TWO_COLOURS;
			uint32_t paper = plain ? 0 : any_colour(&seed);

			canvas_glyph(&rig->canvas, font.glyph[33 + (cell + turn) % 190],
				     font.height, cell % columns * 8, cell / columns * font.height,
				     plain ? 0xffffff : any_colour(&seed), &paper);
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

static void scribble(struct canvas *canvas, uint64_t *seed)
{
	bool free_hand = view->gamut != VIEW_CELLS && view->gamut != VIEW_CHARACTERS;
	int across = free_hand && dice(seed, 2) ? 1 : 8, down = across == 1 ? 1 : font.height;
	int x = dice(seed, CANVAS_WIDTH / across) * across;
	int y = dice(seed, CANVAS_HEIGHT / down) * down;
	struct box box = BOX(x, y, (1 + dice(seed, 200 / across)) * across,
			     (1 + dice(seed, 96 / down)) * down);
	uint32_t ink = any_colour(seed), paper = any_colour(seed);
	int dx = ((int)dice(seed, 7) - 3) * across, dy = ((int)dice(seed, 7) - 3) * down;

	switch (dice(seed, free_hand ? 7 : 5)) {
	case 0:
		canvas_fill(canvas, box, ink);
		break;
	case 1:
		canvas_copy(canvas, box, canvas, x + dx * dice(seed, 2), y + dy * dice(seed, 2));
		break;
	case 2:
		canvas_copy(canvas, WHOLE_SCREEN, canvas, 0, dy);
		break;
	case 3 ... 4:
		for (int n = 0; n < box.w * box.h / 512 + 1; n++)
			canvas_glyph(canvas, font.glyph[33 + dice(seed, 94)], font.height,
				     x + n % 25 * 8, y + n / 25 * font.height, ink, &paper);
		break;
	case 5:
		canvas_line(canvas, x, y, dice(seed, CANVAS_WIDTH), dice(seed, CANVAS_HEIGHT), ink);
		break;
	default:
		canvas_circle(canvas, x, y, dice(seed, 60), ink);
	}
}

/* Some frames are overtaken before they have gone out. */
CASE(random_drawing_comes_out_equal)
{
	for (int run = 0; run < atoi(getenv("SEEDS") ?: "1"); run++) {
		struct rig *rig = start();
		uint64_t seed = run;

		canvas_fill(&rig->canvas, WHOLE_SCREEN, 0x0000aa);
		for (int step = 0; step < 60; step++) {
			scribble(&rig->canvas, &seed);
			rig_commit(rig);
			rig_run(rig, dice(&seed, 40));
			if (!dice(&seed, 4))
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
	assert_in_range(rig_score(rig), view_least_score(view, false), 99);
	scene_gradients(&rig->canvas);
	assert_true(rig_sync(rig));
	assert_in_range(rig_score(rig), view_least_score(view, true), 99);
	finish_clean(rig);
}

CASE(blanking_is_black_and_gives_the_picture_back)
{
	struct rig *rig = start();

	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0xaa0000);
	canvas_text(&rig->canvas, &font, 16, 16, "awake", 0xffffff, NULL);
	assert_shown(rig);
	rig->frame.dark = true;
	canvas_text(&rig->canvas, &font, 16, 32, "asleep", 0xffffff, NULL);
	assert_true(rig_sync(rig));
	rig_shown(rig);
	for (unsigned int i = 0; i < rig->picture.width * rig->picture.height; i++)
		assert_int_equal(rig->picture.pixel[i], 0);
	rig->frame.dark = false;
	assert_shown(rig);
	finish_clean(rig);
}

CASE(it_follows_a_change_of_mode)
{
	struct rig *rig = start();

	for (const struct view *other = views(); other->display; other++) {
		if (strcmp(other->display, view->display))
			continue;
		for (int turn = 0; turn < 2; turn++) {
			rig_set_view(rig, turn ? view : other);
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
		cmocka_unit_test(random_drawing_comes_out_equal),
		cmocka_unit_test(photographs_and_gradients_are_recognisable),
		cmocka_unit_test(blanking_is_black_and_gives_the_picture_back),
		cmocka_unit_test(it_follows_a_change_of_mode),
	};
	int failed = 0;

	for (view = views(); view->display; view++) {
		print_message("# on %s at %dx%d\n", view->display, view->width, view->height);
		failed += cmocka_run_group_tests_name(view->display, tests, NULL, NULL);
	}
	return failed;
}
