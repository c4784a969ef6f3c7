// SPDX-License-Identifier: GPL-2.0-only
/* What the worker must not make others wait for: fitting, and a planner that gets nowhere */

#include <unistd.h>

#include "test.h"

/* A planner that loops never returns, so only a signal can end the test. */
#define HANG_SECONDS	120

static struct canvas committed;
static unsigned int steps;

/* A commit may overwrite the frame as soon as servga_pipeline_read() has returned. */
CASE(fitting_does_not_access_the_frame)
{
	for (const struct view *view = views(); view->display; view++) {
		struct rig *rig = rig_new((struct rig_setup){ .view = view });

		assert_shown(rig);
		canvas_fill(&rig->canvas, BOX(16, 32, 96, 48), 0xffffff);
		rig_commit(rig);
		committed = rig->canvas;

		servga_pipeline_read(&rig->pipeline, &rig->frame);
		rig->frame.pixel = NULL;
		scene_checkerboard(&rig->canvas);
		servga_pipeline_fit(&rig->pipeline);
		rig->frame.pixel = rig->canvas.pixel;
		rig->canvas = committed;
		assert_shown(rig);
		finish_clean(rig);
	}
}

static bool step_that_sends_nothing(struct servga_planner *planner __always_unused,
				    struct servga_paint_ctx *ctx __always_unused)
{
	steps++;
	return true;
}

static bool step_that_sends_for_ever(struct servga_planner *planner __always_unused,
				     struct servga_paint_ctx *ctx)
{
	steps++;
	servga_batch_add(ctx->batch, 0);
	return true;
}

/* Runs the pipeline once with a faulty step. Returns after how many ms it asks to run again. */
static u64 run_with(struct rig *rig,
		    bool (*step)(struct servga_planner *planner, struct servga_paint_ctx *ctx))
{
	struct servga_planner *planner = &rig->pipeline.planner;
	const struct servga_mode *real = planner->mode;
	struct servga_strategy strategy = *real->ops->strategy;
	struct servga_paint_ops ops = *real->ops;
	struct servga_mode mode = *real;
	u64 next;

	strategy.step = step;
	ops.strategy = &strategy;
	mode.ops = &ops;
	planner->mode = &mode;
	planner->shown_mode = &mode;
	planner->idle = false;
	steps = 0;

	alarm(HANG_SECONDS);
	next = servga_pipeline_run(&rig->pipeline, rig_ms(rig));
	alarm(0);
	assert_true(steps);

	planner->mode = real;
	planner->shown_mode = real;
	return next - rig_ms(rig);
}

/* Removing a device waits for the worker's present run, so every run has to end. */
CASE(a_run_ends_although_the_steps_make_no_progress)
{
	for (unsigned int i = 0; servga_display_at(i); i++) {
		const struct view *view = view_find(servga_display_at(i)->name, 0, 0);
		struct rig *rig = rig_new((struct rig_setup){ .view = view });

		assert_shown(rig);
		assert_in_range(run_with(rig, step_that_sends_nothing), 0, 1);
		canvas_fill(&rig->canvas, BOX(16, 32, 96, 48), 0xffffff);
		assert_shown(rig);

		run_with(rig, step_that_sends_for_ever);
		rig_free(rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(fitting_does_not_access_the_frame),
		cmocka_unit_test(a_run_ends_although_the_steps_make_no_progress),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
