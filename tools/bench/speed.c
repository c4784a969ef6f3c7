// SPDX-License-Identifier: GPL-2.0-only
/*
 * Encoding time, as a ratio to LZ4 on the same XRGB8888 frame in the same run
 *
 * servga's time is all that the pipeline does for a frame: reading, fitting, planning and framing.
 * Each figure is the median of several runs, in which the two alternate.
 */

#include <lz4.h>

#include "report.h"
#include "rig/data.h"

#define RUNS		21
#define LOCK_RATIO_MAX	2

static int compare_u64(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

static double median_us(u64 ns[RUNS])
{
	qsort(ns, RUNS, sizeof(*ns), compare_u64);
	return ns[RUNS / 2] / 1000.0;
}

static u64 lz4_ns(const struct canvas *canvas)
{
	static char out[LZ4_COMPRESSBOUND(sizeof(canvas->pixel))];
	u64 started = real_ns();

	LZ4_compress_default((const char *)canvas->pixel, out, CANVAS_BYTES, sizeof(out));
	return real_ns() - started;
}

static void write_lines(struct bench *bench, int count)
{
	static const char *text, *at;

	if (!text)
		text = at = text_folded("LICENSE", 44);
	while (count--) {
		size_t length = strcspn(at, "\n") + 1;

		term_write(&bench->term, at, length);
		at = at[length] ? at + length : text;
	}
}

static void draw_scroll(struct bench *bench)
{
	write_lines(bench, 1);
}

static void draw_page(struct bench *bench)
{
	write_lines(bench, 30);
}

static void draw_cell(struct bench *bench)
{
	term_cursor(&bench->term, !bench->term.cursor);
}

static void draw_photo(struct bench *bench)
{
	static unsigned int run;

	data_photo(&bench->rig->canvas, workload_find("astronaut")[run++ % 4].name);
}

static void measure(const char *name, void (*draw)(struct bench *bench), const char *goal)
{
	u64 ours[RUNS], theirs[RUNS];
	struct bench bench;

	bench_open(&bench, (struct rig_setup){ .baud = 230400 });
	write_lines(&bench, 60);
	rig_sync(bench.rig);
	for (int run = 0; run < RUNS; run++) {
		draw(&bench);
		theirs[run] = lz4_ns(&bench.rig->canvas);
		bench.rig->encode_ns = 0;
		rig_sync(bench.rig);
		ours[run] = bench.rig->encode_ns;
	}
	printf("%-28s %10.1f %10.1f %8.3f  %s\n", name, median_us(ours), median_us(theirs),
	       median_us(ours) / median_us(theirs), goal);
	bench_close(&bench);
}

void report_speed(void)
{
	printf("\n%-28s %10s %10s %8s  %s\n", "Encoding time (us)", "servga", "LZ4", "ratio",
	       "goal");
	measure("console, scrolled a line", draw_scroll, "<= 3");
	measure("console, a new page", draw_page, "<= 3");
	measure("photograph", draw_photo, "<= 20");
	measure("one changed cell", draw_cell, "follows the damage");
}

static void measure_lock(const struct view *view)
{
	u64 ours[RUNS], theirs[RUNS];
	struct bench bench;
	double ratio;

	bench_open(&bench, (struct rig_setup){ .view = view });
	rig_sync(bench.rig);
	for (int run = 0; run < RUNS; run++) {
		draw_photo(&bench);
		theirs[run] = lz4_ns(&bench.rig->canvas);
		bench.rig->locked_ns = 0;
		rig_sync(bench.rig);
		ours[run] = bench.rig->locked_ns;
	}
	ratio = median_us(ours) / median_us(theirs);
	printf("%-20s %3dx%-3d %10.1f %10.1f %8.3f  <= %d%s\n", view->display, view->width,
	       view->height, median_us(ours), median_us(theirs), ratio, LOCK_RATIO_MAX,
	       ratio > LOCK_RATIO_MAX ? "; falls short" : "");
	bench_close(&bench);
}

/* Prints for how long the worker keeps commits waiting, when the whole frame is a photograph. */
void report_lock(void)
{
	printf("\n%-28s %10s %10s %8s  %s\n", "Photo holds frame_lock (us)", "servga", "LZ4",
	       "ratio", "goal");
	for (unsigned int i = 0; servga_display_at(i); i++)
		measure_lock(view_find(servga_display_at(i)->name, 0, 0));
}
