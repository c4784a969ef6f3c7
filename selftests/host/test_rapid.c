// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random frames that come faster than any wire: pans, cuts, and boxes among them
 *
 * The encoder must end every batch, and catch up with the last frame. SEEDS in the environment
 * runs more.
 */

#include <unistd.h>

#include "rig/pan.h"
#include "rig/scenes.h"
#include "test.h"

#define FRAMES		60
/* An encoder that loops never returns, so only a signal can end the test. */
#define HANG_SECONDS	120
/* Pixels that have moved are not dithered afresh. */
#define LOSS_MAX_DB	6

static struct canvas source;

static void cut(uint64_t *seed)
{
	static const char * const photos[] = { "astronaut", "coffee", "rocket" };
	unsigned int choice = random_below(seed, ARRAY_SIZE(photos) + 1);

	if (choice < ARRAY_SIZE(photos))
		data_photo(&source, photos[choice]);
	else
		scene_gradients(&source);
}

/* Covers up to a third of each side, or all of the screen but that much. */
static void draw_box(struct rig *rig, uint64_t *seed)
{
	int width = random_below(seed, CANVAS_WIDTH / 3);
	int height = random_below(seed, CANVAS_HEIGHT / 3);
	struct box box;

	if (random_below(seed, 3)) {
		box = BOX(0, 0, 1 + width, 1 + height);
	} else {
		box = WHOLE_SCREEN;
		box.w -= width * random_below(seed, 2);
		box.h -= height * random_below(seed, 2);
	}
	box.x = random_below(seed, CANVAS_WIDTH - box.w + 1);
	box.y = random_below(seed, CANVAS_HEIGHT - box.h + 1);
	canvas_fill(&rig->canvas, box, console_colours[random_below(seed, 16)]);
}

static void play(struct rig *rig, uint64_t seed)
{
	int dx = random_below(&seed, 11), dy = random_below(&seed, 4), steps = 0;

	cut(&seed);
	pan_draw(&rig->canvas, &source, 0, 0);
	assert_true(rig_sync(rig));
	for (int frame = 0; frame < FRAMES; frame++) {
		if (!random_below(&seed, 40))
			cut(&seed);
		if (random_below(&seed, 3)) {
			steps++;
			pan_draw(&rig->canvas, &source, steps * dx % 96, steps * dy % 96);
		} else {
			draw_box(rig, &seed);
		}
		rig_commit(rig);
		rig_run(rig, 12 + random_below(&seed, 60));
	}
	assert_true(rig_sync(rig));
}

static void run_seeds(const struct view *view, int seeds)
{
	seeds = getenv("SEEDS") ? atoi(getenv("SEEDS")) : seeds;
	for (int seed = 1; seed <= seeds; seed++) {
		struct rig_setup setup = { .view = view };
		struct rig *rig, *still;

		if (!strcmp(view->display, "servga"))
			setup.baud = 230400 >> seed % 4;
		rig = rig_new(setup);
		still = rig_new(setup);
		alarm(HANG_SECONDS);
		play(rig, seed);
		canvas_copy(&still->canvas, WHOLE_SCREEN, &rig->canvas, 0, 0);
		assert_true(rig_sync(still));
		alarm(0);
		if (rig_score(rig) < min(rig_score(still), 40.0) - LOSS_MAX_DB)
			fail_msg("%s %dx%d, seed %d: %.1f dB, but %.1f as a still", view->display,
				 view->width, view->height, seed, rig_score(rig), rig_score(still));
		rig_free(still);
		finish_clean(rig);
	}
}

CASE(the_board_catches_up)
{
	run_seeds(views(), 4);
}

CASE(every_other_mode_catches_up)
{
	for (const struct view *view = views() + 1; view->display; view++)
		run_seeds(view, 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_board_catches_up),
		cmocka_unit_test(every_other_mode_catches_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
