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

static void print_cell(const char *format, int width, double value)
{
	if (value)
		printf(format, width, value);
	else
		printf(" %*s", width, "");
}

void report_displays(void)
{
	printf("\n%-15s %7s %6s %6s %7s %7s %6s %8s %6s\n", "Bytes a frame", "line", "/text", "key",
	       "graph", "redraw", "ratio", "photo", "dB");
	for (const struct view *view = views(); view->display; view++) {
		struct display_costs costs = display_costs(view);

		printf("%-7s %3dx%-3d", view->display, view->width, view->height);
		print_cell(" %*.1f", 7, costs.line);
		print_cell(" %*.2f", 6, costs.line_ratio);
		print_cell(" %*.1f", 6, costs.key);
		print_cell(" %*.1f", 7, costs.graph);
		print_cell(" %*.0f", 7, costs.redraw);
		print_cell(" %*.3f", 6, costs.redraw ? costs.graph / costs.redraw : 0);
		printf(" %8.0f %6.1f%s\n", costs.photo, costs.score,
		       costs.inexact ? "  wrong" : "");
	}
}
