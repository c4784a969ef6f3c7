// SPDX-License-Identifier: GPL-2.0-only
/* The same few workloads on each mode of each display */

#include "displays.h"
#include "rig/data.h"

static struct workload_stats play(const struct view *view, const char *name, double *score)
{
	const struct workload *workload = workload_find(name);
	struct bench bench;

	bench_open(&bench, (struct rig_setup){ .view = view });
	workload->play(&bench, workload);
	if (score)
		*score = rig_score(bench.rig);
	bench_close(&bench);
	return bench.stats;
}

/* Sets what a step of the graph costs, and what drawing its last frame on a blank screen does. */
static void graph(const struct view *view, struct display_costs *costs)
{
	static struct canvas last;
	struct bench bench;

	bench_open(&bench, (struct rig_setup){ .view = view });
	play_graph(&bench);
	costs->graph = (double)bench.stats.bytes / bench.stats.frames;
	costs->inexact += bench.stats.inexact;
	last = bench.rig->canvas;
	bench_close(&bench);

	bench_open(&bench, (struct rig_setup){ .view = view });
	canvas_copy(&bench.rig->canvas, WHOLE_SCREEN, &last, 0, 0);
	bench.counting = true;
	bench_frame(&bench, (struct move){});
	costs->redraw = bench.stats.bytes;
	bench_close(&bench);
}

struct display_costs display_costs(const struct view *view)
{
	struct display_costs costs = {};
	struct workload_stats stats;

	if (view->gamut != VIEW_TWO_COLOURS) {
		stats = play(view, "prose", NULL);
		costs.line = (double)stats.bytes / stats.frames;
		costs.line_ratio = (double)stats.bytes / stats.text;
		costs.inexact += stats.inexact;
		stats = play(view, "typing", NULL);
		costs.key = (double)stats.bytes / stats.frames;
		costs.inexact += stats.inexact;
	}
	if (view->gamut != VIEW_CHARACTERS)
		graph(view, &costs);
	costs.photo = play(view, "astronaut", &costs.score).bytes;
	return costs;
}
