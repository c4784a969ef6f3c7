// SPDX-License-Identifier: GPL-2.0-only
/* What the worker must not make others wait for: fitting, and an encoder that gets nowhere */

#include <unistd.h>

#include "test.h"

/* An encoder that loops never returns, so only a signal can end the test. */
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
		servga_pipeline_analyse(&rig->pipeline);
		rig->frame.pixel = rig->canvas.pixel;
		rig->canvas = committed;
		assert_shown(rig);
		finish_clean(rig);
	}
}

static bool step_that_sends_nothing(struct servga_encoder *enc __always_unused)
{
	steps++;
	return true;
}

static bool step_that_sends_for_ever(struct servga_encoder *enc)
{
	steps++;
	servga_batch_add(enc->batch, 0);
	return true;
}

/* Runs the pipeline once with a faulty step. Returns after how many ms it asks to run again. */
static u64 run_with(struct rig *rig, bool (*step)(struct servga_encoder *enc))
{
	struct servga_encoder *enc = rig->pipeline.encoder;
	const struct servga_mode *real = enc->mode;
	struct servga_encoder_ops ops = *real->ops;
	struct servga_mode mode = *real;
	u64 next;

	ops.step = step;
	mode.ops = &ops;
	enc->mode = &mode;
	enc->idle = false;
	steps = 0;

	alarm(HANG_SECONDS);
	next = servga_pipeline_run(&rig->pipeline, rig_ms(rig));
	alarm(0);
	assert_true(steps);

	enc->mode = real;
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
