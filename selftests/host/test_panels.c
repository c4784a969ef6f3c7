// SPDX-License-Identifier: GPL-2.0-only
/* Panels of anti-aliased text can be read, lie on an even ground, and change only where they must */

#include "bench/panels.h"
#include "test.h"

#define BEHIND_MIN	95
#define STYLES_MAX	8
/* A packet's framing, a move of the pen and a poll */
#define CHANGE_BYTES	16

/**
 * struct goal - What every style of panel must reach on one screen
 * @display: the display
 * @width: its mode
 * @height: likewise
 * @lines: of text
 * @legibility: the lowest legibility_score(), or 0 where only the changes are checked
 * @even: the lowest &ground.even; where two cards and their gap meet in a cell, one has to give way
 * @cell_bytes: the most that a changed cell may cost on average
 * @overflows: whether the panel must have more shapes than the display has tiles
 */
static const struct goal {
	const char *display;
	int width;
	int height;
	int lines;
	int legibility;
	int even;
	int cell_bytes;
	bool overflows;
} goals[] = {
	{ "servga", 360, 480, 6, 97, 99, 24, false },
	{ "servga", 360, 480, 12, 90, 99, 24, true },
	{ "servga", 360, 480, 18, 0, 99, 24, true },
	{ "servga", 360, 240, 6, 97, 98, 24, false },
	{ "agon", 640, 480, 12, 98, 99, 40, false },
	{ "agon", 320, 240, 8, 98, 99, 40, false },
	{ "avr", 320, 240, 8, 98, 99, 140, false },
	{ "pico", 640, 480, 12, 99, 99, 40, false },
};

static const struct panel_style *style_of(void **state, const struct goal **goal)
{
	*goal = &goals[(uintptr_t)*state / STYLES_MAX];
	return &panel_styles[(uintptr_t)*state % STYLES_MAX];
}

static void assert_legible(struct rig *rig, const struct panel *panel, const struct goal *goal)
{
	const uint32_t *shown = rig_shown(rig);
	struct ground ground = legibility_ground(rig->canvas.pixel, shown, panel->line,
						 panel->lines);

	assert_in_range(legibility_score(shown, panel->line, panel->lines), goal->legibility, 100);
	assert_in_range(ground.even, goal->even, 100);
	assert_in_range(ground.behind_words, BEHIND_MIN, 100);
}

static void is_legible_and_steady(void **state)
{
	const struct goal *goal;
	const struct panel_style *style = style_of(state, &goal);
	struct panel panel = panel_of(&(struct workload){ NULL, NULL, style->name, goal->lines });
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find(goal->display, goal->width, goal->height)
	});
	struct panel_changes changes;

	panel_draw(&rig->canvas, &panel);
	assert_true(rig_sync(rig));
	if (goal->overflows)
		assert_true(rig->pipeline.encoder->losses & BIT(SERVGA_LOSS_SHAPES));

	changes = panel_watch_changes(rig, &panel);
	assert_int_equal(changes.disturbed, 0);
	assert_in_range(changes.bytes, changes.count,
			changes.cells * goal->cell_bytes + changes.count * CHANGE_BYTES);

	/* The benchmark reads the first frame; this is the last. */
	if (goal->legibility)
		assert_legible(rig, &panel, goal);
	finish_clean(rig);
}

/* The judges themselves: a word that is painted out, a box behind one, and a dithered ground */
CASE(the_measures_see_each_fault)
{
	static struct canvas source, shown;
	struct panel panel = { .style = panel_style_find("light"), .lines = 4, .seed = 1 };
	const struct panel_line *line = panel.line;

	view_select(views());
	panel_draw(&source, &panel);
	assert_int_equal(legibility_score(source.pixel, line, panel.lines), 100);
	assert_int_equal(legibility_ground(source.pixel, source.pixel, line, panel.lines).even,
			 100);

	shown = source;
	canvas_fill(&shown, line[1].box, 0xaaaaaa);
	assert_in_range(legibility_score(shown.pixel, line, panel.lines), 65, 85);
	assert_int_equal(legibility_ground(source.pixel, shown.pixel, line, 2).behind_words, 0);

	shown = source;
	for (int n = 0; n < CANVAS_PIXELS; n += 7)
		shown.pixel[n] = 0;
	assert_int_equal(legibility_ground(source.pixel, shown.pixel, line, 0).even, 85);
}

int main(void)
{
	static struct CMUnitTest tests[1 + ARRAY_SIZE(goals) * STYLES_MAX] = {
		cmocka_unit_test(the_measures_see_each_fault),
	};
	static char names[ARRAY_SIZE(tests)][64];
	size_t count = 1;

	for (size_t g = 0; g < ARRAY_SIZE(goals); g++) {
		for (size_t s = 0; s < STYLES_MAX && panel_styles[s].name; s++, count++) {
			snprintf(names[count], sizeof(names[0]), "%s %dx%d, %d lines, %s",
				 goals[g].display, goals[g].width, goals[g].height, goals[g].lines,
				 panel_styles[s].name);
			tests[count] = (struct CMUnitTest){
				names[count], is_legible_and_steady,
				.initial_state = (void *)(g * STYLES_MAX + s)
			};
		}
	}
	return _cmocka_run_group_tests("panels", tests, count, NULL, NULL);
}
