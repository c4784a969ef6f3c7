// SPDX-License-Identifier: GPL-2.0-only
/* The workloads of programs that draw */

#include "rig/data.h"
#include "rig/scenes.h"
#include "workload.h"

#define NO_MOVE	((struct move){})
#define BLACK	0x000000
#define BLUE	0x0000aa
#define GREY	0xaaaaaa
#define GREEN	0x55ff55
#define YELLOW	0xffff55
#define WHITE	0xffffff

static void dashboard_readings(struct bench *bench, int load, int tick)
{
	struct canvas *canvas = &bench->rig->canvas;
	char text[48];

	snprintf(text, sizeof(text), "load %3d%%     up %02d:%02d", load, tick / 60, tick % 60);
	canvas_text(canvas, &bench->font, 16, 48, text, GREY, &(uint32_t){ BLACK });
	canvas_fill(canvas, BOX(16, 80, 3 * load, 16), YELLOW);
	canvas_fill(canvas, BOX(16 + 3 * load, 80, 300 - 3 * load, 16), BLUE);
}

/* Readings, a bar, and a graph that moves left by @workload->number pixels for each sample */
void play_dashboard(struct bench *bench, const struct workload *workload)
{
	struct canvas *canvas = &bench->rig->canvas;
	const struct box graph = { 16, 128, 320, 128 };
	int step = workload->number, right = graph.x + graph.w, load = 50;
	struct move move = { BOX(graph.x, graph.y, graph.w - step, graph.h), -step, 0 };
	uint64_t seed = 1;

	canvas_fill(canvas, BOX(0, 0, CANVAS_WIDTH, 32), BLUE);
	canvas_text(canvas, &bench->font, 16, 16, "Greenhouse controller", WHITE, NULL);
	canvas_fill(canvas, BOX(graph.x - 2, graph.y - 2, graph.w + 4, graph.h + 4), GREEN);
	canvas_fill(canvas, BOX(graph.x - 1, graph.y - 1, graph.w + 2, graph.h + 2), BLACK);

	/* The graph is full before the counting starts. */
	for (int tick = 0; tick < graph.w / step + 120; tick++) {
		int last = load;

		load = clamp(load + (int)random_below(&seed, 2 * step + 1) - step, 0, 100);
		canvas_copy(canvas, move.to, canvas, graph.x + step, graph.y);
		canvas_fill(canvas, BOX(right - step, graph.y, step, graph.h), BLACK);
		canvas_line(canvas, right - step - 1, graph.y + 114 - last, right - 1,
			    graph.y + 114 - load, GREEN);
		dashboard_readings(bench, load, tick);
		bench->counting = tick >= graph.w / step;
		bench_frame(bench, move);
	}
}

/* A trace in a labelled frame, in two colours and small enough for any mode, moving left by 2 */
void play_graph(struct bench *bench)
{
	struct canvas *canvas = &bench->rig->canvas;
	const struct box graph = { 35, 12, 276, 100 };
	int right = graph.x + graph.w, load = 50;
	uint64_t seed = 1;

	canvas_text(canvas, &bench->font, 0, 8, "100%", GREEN, NULL);
	canvas_text(canvas, &bench->font, 16, 96, "0%", GREEN, NULL);
	canvas_fill(canvas, BOX(graph.x - 1, graph.y - 1, graph.w + 2, graph.h + 2), GREEN);
	canvas_fill(canvas, graph, BLACK);

	for (int tick = 0; tick < graph.w / 2 + 40; tick++) {
		int last = load;

		load = clamp(load + (int)random_below(&seed, 11) - 5, 1, graph.h - 2);
		canvas_copy(canvas, BOX(graph.x, graph.y, graph.w - 2, graph.h), canvas,
			    graph.x + 2, graph.y);
		canvas_fill(canvas, BOX(right - 2, graph.y, 2, graph.h), BLACK);
		canvas_line(canvas, right - 3, graph.y + last, right - 1, graph.y + load, GREEN);
		bench->counting = tick >= graph.w / 2;
		if (tick + 1 >= graph.w / 2)
			bench_frame(bench, NO_MOVE);
	}
}

void play_line_art(struct bench *bench, const struct workload *workload)
{
	(void)workload;
	scene_grid_and_circles(&bench->rig->canvas);
	bench->counting = true;
	bench_frame(bench, NO_MOVE);
}

/* A 16x16 ring with a cross in it bounces round the screen, three pixels across for two down. */
void play_sprite(struct bench *bench, const struct workload *workload)
{
	struct canvas *canvas = &bench->rig->canvas;
	struct move move = { BOX(40, 300, 16, 16), 3, 2 };
	struct box *at = &move.to;

	(void)workload;
	canvas_fill(canvas, WHOLE_SCREEN, BLUE);
	bench_frame(bench, NO_MOVE);

	bench->counting = true;
	for (int frame = 0; frame < 300; frame++) {
		canvas_fill(canvas, *at, BLUE);
		if (at->x + move.dx < 0 || at->x + move.dx + at->w > CANVAS_WIDTH)
			move.dx = -move.dx;
		if (at->y + move.dy < 0 || at->y + move.dy + at->h > CANVAS_HEIGHT)
			move.dy = -move.dy;
		at->x += move.dx;
		at->y += move.dy;

		canvas_circle(canvas, at->x + 8, at->y + 8, 7, YELLOW);
		canvas_line(canvas, at->x + 4, at->y + 4, at->x + 12, at->y + 12, YELLOW);
		canvas_line(canvas, at->x + 12, at->y + 4, at->x + 4, at->y + 12, YELLOW);
		bench_frame(bench, move);
	}
}

void play_photo(struct bench *bench, const struct workload *workload)
{
	data_photo(&bench->rig->canvas, workload->name);
	bench->counting = true;
	bench_frame(bench, NO_MOVE);
}
