// SPDX-License-Identifier: GPL-2.0-only
/* Video: fewer frames than were drawn, but each of them a picture */

#include "rig/pan.h"
#include "pic18/screen.h"
#include "test.h"

#define FAST		((struct rig_setup){ .baud = 230400 })
#define MEDIAN_DB	5
#define WORST_DB	8
#define WATCH_MS	20

static struct canvas photo;

static void assert_loss(struct pan_loss loss)
{
	if (loss.median > MEDIAN_DB || loss.worst > WORST_DB)
		fail_msg("%.1f dB lost at the median, and %.1f at worst", loss.median, loss.worst);
}

static struct pan_result play(struct rig_setup setup, struct pan pan)
{
	struct rig *rig = rig_new(setup);
	struct pan_result result;

	pan.frames = 32;
	pan.shots = 11;
	result = pan_play(rig, &pan);
	assert_true(result.settled > result.still - 1);
	finish_clean(rig);
	return result;
}

CASE(the_board_keeps_up_with_a_slow_pan)
{
	assert_loss(play(FAST, (struct pan){ "astronaut", .dx = 1, .rate = 12 }).newest);
	assert_loss(play(FAST, (struct pan){ "ihc", .dy = -1, .rate = 5 }).newest);
}

CASE(the_board_shows_whole_frames_of_a_fast_pan)
{
	assert_loss(play(FAST, (struct pan){ "camera", .dx = -1, .rate = 60 }).closest);
	assert_loss(play((struct rig_setup){},
			 (struct pan){ "coffee", .dx = 1, .dy = 1, .rate = 12 }).closest);
}

CASE(the_agon_follows_a_pan_without_holes)
{
	struct rig_setup setup = { .view = view_find("agon", 640, 480) };

	assert_loss(play(setup, (struct pan){ "chelsea", .dx = 1, .rate = 12 }).newest);
}

/* Sends the canvas. Returns by how many dB the monitor was ever less like it than at first. */
static double setback(struct rig *rig)
{
	double first = rig_score(rig), least = first;

	rig_commit(rig);
	while (rig->pipeline.shown_serial < rig->frame.serial) {
		rig_run(rig, WATCH_MS);
		least = min(least, rig_score(rig));
	}
	return first - least;
}

CASE(a_coarse_pass_never_replaces_a_better_picture)
{
	struct rig *rig = rig_new(FAST);

	data_photo(&photo, "chelsea");
	pan_draw(&rig->canvas, &photo, 0, 0);
	assert_true(rig_sync(rig));
	pan_draw(&rig->canvas, &photo, 3, 2);
	assert_true(setback(rig) < 0.5);

	for (int n = 0; n < CANVAS_PIXELS; n++)
		rig->canvas.pixel[n] -= rig->canvas.pixel[n] >> 4 & 0x0f0f0f;
	rig->canvas.damage = WHOLE_SCREEN;
	assert_true(setback(rig) < 0.5);

	data_photo(&rig->canvas, "coffee");
	assert_true(setback(rig) < 0.5);
	finish_clean(rig);
}

static const struct servga_screen_ops *board_ops;
static unsigned int definitions;

/* The audits, which finish_clean() requires to pass, show that the board holds what shown says. */
static void checked_tile(struct servga_screen *screen, u8 tile, const union servga_pattern *pattern)
{
	for (unsigned int i = 0; i < screen->shown.grid.cells; i++)
		if (!servga_code_is_solid(screen->shown.code[i]))
			assert_int_not_equal(servga_code_tile(screen->shown.code[i]), tile);
	definitions++;
	board_ops->tile(screen, tile, pattern);
}

CASE(no_tile_changes_under_a_cell_that_shows_it)
{
	static const char * const photos[] = { "astronaut", "rocket", "ihc", "retina" };
	struct servga_display display = servga_pic18;
	struct servga_mode mode = display.modes[0];
	struct servga_screen_ops ops;
	struct rig *rig = rig_new(FAST);
	struct font font;

	board_ops = container_of(mode.ops, struct servga_screen_ops, encoder);
	ops = *board_ops;
	ops.tile = checked_tile;
	mode.ops = &ops.encoder;
	display.modes = &mode;
	display.mode_count = 1;
	rig->pipeline.expected = &display;
	rig->pipeline.room_for = &display;

	/* Cuts that are cut short, cuts that settle, and text that takes the photos' tiles */
	for (size_t i = 0; i < 2 * ARRAY_SIZE(photos); i++) {
		data_photo(&rig->canvas, photos[i % ARRAY_SIZE(photos)]);
		rig_commit(rig);
		rig_run(rig, i % 3 ? 1200 : 150);
		font_random(&font, 8, i);
		for (int glyph = 0; i % 2 && glyph < 180; glyph++)
			canvas_glyph(&rig->canvas, font.glyph[glyph], 8, glyph % 45 * 8,
				     glyph / 45 * 8, 0xffffff, &console_colours[0]);
		rig_commit(rig);
		rig_run(rig, i % 2 * 600);
	}
	assert_true(rig_sync(rig));
	assert_true(definitions > 3 * SERVGA_TILES);
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_board_keeps_up_with_a_slow_pan),
		cmocka_unit_test(the_board_shows_whole_frames_of_a_fast_pan),
		cmocka_unit_test(the_agon_follows_a_pan_without_holes),
		cmocka_unit_test(a_coarse_pass_never_replaces_a_better_picture),
		cmocka_unit_test(no_tile_changes_under_a_cell_that_shows_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
