// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's byte counts and simulated delays, which are the same on every run
 *
 * Each limit is a little above the figure in Documentation/performance.rst, and below both the
 * goal and the best peer.
 */

#include "bench/delays.h"
#include "test.h"

static const struct limit {
	const char *workload;
	double bytes_a_frame;
	double score;
} limits[] = {
	{ "prose", 31.5, 0 },
	{ "other prose", 30.5, 0 },
	{ "boot log", 44.5, 0 },
	{ "coloured ls", 22, 0 },
	{ "cold screen", 1100, 0 },
	{ "top", 260, 0 },
	{ "typing", 8.1, 0 },
	{ "new glyphs", 17.5, 0 },
	{ "dashboard", 42, 0 },
	{ "smooth graph", 96, 0 },
	{ "line art", 1750, 0 },
	{ "sprite", 19.5, 0 },
	{ "astronaut", 8000, 28.8 },
	{ "coffee", 8000, 27.7 },
	{ "chelsea", 8000, 28.7 },
	{ "rocket", 8000, 28.4 },
	{ "motorcycle_left", 8000, 28.0 },
	{ "ihc", 8000, 29.7 },
};

static void stays_within_its_limit(void **state)
{
	const struct limit *limit = *state;
	const struct workload *workload = workload_find(limit->workload);
	struct bench bench;

	bench_open(&bench, (struct rig_setup){});
	workload->play(&bench, workload);
	assert_in_range(bench.stats.bytes, 1, limit->bytes_a_frame * bench.stats.frames);
	if (limit->score)
		assert_true(image_score(bench.rig->canvas.pixel, rig_shown(bench.rig)) >=
			    limit->score);
	else
		assert_int_equal(bench.stats.inexact, 0);
	finish_clean(bench.rig);
}

CASE(idle_is_nearly_silent)
{
	assert_in_range(idle_bytes_per_second(false), 1, 6);
	assert_in_range(idle_bytes_per_second(true), 20, 36);
}

CASE(a_flood_skips_to_its_last_screen)
{
	assert_in_range(100 * flood_tail_in_screens(), 50, 125);
}

CASE(text_preempts_a_photograph)
{
	assert_in_range(preempt_ms(), 20, 200);
}

CASE(a_photograph_is_previewed_first)
{
	assert_true(preview_score("chelsea", 700, NULL) > 20);
}

int main(void)
{
	struct CMUnitTest tests[4 + ARRAY_SIZE(limits)] = {
		cmocka_unit_test(idle_is_nearly_silent),
		cmocka_unit_test(a_flood_skips_to_its_last_screen),
		cmocka_unit_test(text_preempts_a_photograph),
		cmocka_unit_test(a_photograph_is_previewed_first),
	};

	for (size_t i = 0; i < ARRAY_SIZE(limits); i++)
		tests[4 + i] = (struct CMUnitTest){ limits[i].workload, stays_within_its_limit,
						    .initial_state = (void *)&limits[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
