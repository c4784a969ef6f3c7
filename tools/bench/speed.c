// SPDX-License-Identifier: GPL-2.0-only
/*
 * Encoding time, as a ratio to LZ4 on the same XRGB8888 frame in the same run
 *
 * servga's time is all that the pipeline does for a frame: from its pixels to packets.
 * Each figure is the median of several runs, in which the two alternate.
 */

#include <lz4.h>

#include "report.h"
#include "rig/data.h"

#define RUNS		21
#define LOCK_RATIO_MAX	2
#define TIME_HEADINGS	"servga (microseconds)|LZ4 of the frame (microseconds)|Ratio to LZ4|Goal"

#ifdef __clang__
#define COMPILER	__VERSION__
#else
#define COMPILER	"gcc " __VERSION__
#endif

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
	static int columns;

	if (columns != TERM_COLUMNS) {
		columns = TERM_COLUMNS;
		text = at = text_folded("LICENSE", columns - 1);
	}
	rig_set_console(bench->rig, &bench->term);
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

	rig_set_console(bench->rig, NULL);
	data_photo(&bench->rig->canvas, workload_find("astronaut")[run++ % 4].name);
}

/* Times depend on the machine, so their table names it. */
static void add_caption(struct table *table, const char *subject)
{
	FILE *info = fopen("/proc/cpuinfo", "r");
	char line[256], cpu[128] = "an unknown processor";

	while (info && fgets(line, sizeof(line), info))
		if (sscanf(line, "model name : %127[^\n]", cpu) == 1)
			break;
	if (info)
		fclose(info);
	table_caption(table, "%s (%s, " COMPILER ")", subject, cpu);
}

/* Fills the columns of TIME_HEADINGS. Without a @ratio_max, the goal is not a number. */
static void add_times(struct table *table, u64 ours[RUNS], u64 theirs[RUNS], int ratio_max)
{
	double ratio = median_us(ours) / median_us(theirs);

	table_number(table, median_us(ours), 1);
	table_number(table, median_us(theirs), 1);
	table_number(table, ratio, 3);
	if (ratio_max)
		table_text(table, "<= %d%s", ratio_max, ratio > ratio_max ? "; falls short" : "");
	else
		table_text(table, "follows the damage");
}

static void measure(struct table *table, struct rig_setup setup, const char *name,
		    void (*draw)(struct bench *bench), int ratio_max)
{
	u64 ours[RUNS], theirs[RUNS];
	struct bench bench;

	bench_open(&bench, setup);
	write_lines(&bench, 60);
	rig_sync(bench.rig);
	for (int run = 0; run < RUNS; run++) {
		draw(&bench);
		theirs[run] = lz4_ns(&bench.rig->canvas);
		bench.rig->encode_ns = 0;
		rig_sync(bench.rig);
		ours[run] = bench.rig->encode_ns;
	}
	table_text(table, "%s", display_title(bench.rig->setup.view->display));
	table_text(table, "%s", name);
	add_times(table, ours, theirs, ratio_max);
	bench_close(&bench);
}

void report_speed(struct table *table)
{
	struct rig_setup uart = { .view = view_find("pico", 640, 480) }, pic18 = { .baud = 230400 };
	struct rig_setup usb = { .view = uart.view, .usb = true };
	struct rig_setup pico2 = { .view = view_find("pico2", 640, 480), .usb = true };

	add_caption(table, "Time to encode a frame");
	table_headings(table, "Display|Frame|" TIME_HEADINGS);
	measure(table, usb, "console, scrolled a line", draw_scroll, 3);
	measure(table, usb, "photograph", draw_photo, 15);
	measure(table, usb, "one changed cell", draw_cell, 0);
	measure(table, uart, "scrolled line, compressed too", draw_scroll, 3);
	measure(table, uart, "photograph, compressed too", draw_photo, 15);
	measure(table, pico2, "console, scrolled a line", draw_scroll, 3);
	measure(table, pico2, "photograph", draw_photo, 15);
	measure(table, pic18, "console, scrolled a line", draw_scroll, 3);
	measure(table, pic18, "console, a new page", draw_page, 3);
	measure(table, pic18, "photograph", draw_photo, 20);
	measure(table, pic18, "one changed cell", draw_cell, 0);
}

static void measure_lock(struct table *table, const struct view *view)
{
	u64 ours[RUNS], theirs[RUNS];
	struct bench bench;

	bench_open(&bench, (struct rig_setup){ .view = view });
	rig_sync(bench.rig);
	for (int run = 0; run < RUNS; run++) {
		draw_photo(&bench);
		theirs[run] = lz4_ns(&bench.rig->canvas);
		bench.rig->locked_ns = 0;
		rig_sync(bench.rig);
		ours[run] = bench.rig->locked_ns;
	}
	add_mode_name(table, view);
	add_times(table, ours, theirs, LOCK_RATIO_MAX);
	bench_close(&bench);
}

/* Gives for how long the worker keeps commits waiting, when the whole frame is a photograph. */
void report_lock(struct table *table)
{
	add_caption(table, "Every display: time for which a photograph holds frame_lock");
	table_headings(table, "Display and mode|" TIME_HEADINGS);
	add_display_rows(table, false, measure_lock);
}
