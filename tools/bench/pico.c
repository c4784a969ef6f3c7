// SPDX-License-Identifier: GPL-2.0-only
/* The Pico at 640x480 beside the peers, its scrolled lines, and its photographs on each wiring */

#include "emulator/screenshot.h"
#include "play_motion.h"
#include "report.h"
#include "rig/data.h"

#define COLUMNS		80
#define PHOTOS		8

static const char * const wirings[] = { "vga-demo-base", "murmulator", "picomite" };

static void add_workload(struct table *table, const struct workload *workload)
{
	struct result result = result_of(workload,
					 (struct rig_setup){ .view = view_find("pico", 0, 0) });

	add_workload_row(table, &result);
}

void report_pico_bytes(struct table *table)
{
	table_caption(table, "Pico at 640x480, on its UART: bytes sent for one frame");
	table_headings(table, WORKLOAD_HEADINGS);
	for (const struct workload *each = workloads; each->play != play_photo; each++) {
		struct workload workload = *each;

		/* Text that is folded for the PIC18 board fills the Pico's width instead. */
		if (workload.argument && workload.number)
			workload.number = COLUMNS - 1;
		add_workload(table, &workload);
	}
	for (const struct motion *motion = motions; motion->workload.name; motion++)
		add_workload(table, &motion->workload);
}

static void add_lines(struct table *table, const struct workload *workload)
{
	table_text(table, "%s", workload->name);
	for (int usb = 0; usb < 2; usb++) {
		struct bench bench;

		bench_open(&bench, (struct rig_setup){ .view = view_find("pico", 0, 0), .usb = usb });
		workload->play(&bench, workload);
		table_number(table, (double)bench.stats.bytes / bench.stats.frames, 1);
		table_number(table, (double)bench.stats.bytes / bench.stats.text, 3);
		bench_close(&bench);
	}
}

void report_pico_lines(struct table *table)
{
	static const struct workload lines[] = {
		{ "79 columns", play_lines, "LICENSE", COLUMNS - 1 },
		{ "59 columns", play_turned_lines, "LICENSE", 0 },
		{ "59 columns, turned clockwise", play_turned_lines, "LICENSE", 1 },
		{ "59 columns, turned anticlockwise", play_turned_lines, "LICENSE", 3 },
	};

	table_caption(table, "Pico at 640x480: a scrolled line of prose on each port");
	table_headings(table, "Console|UART, compressed (bytes)|Ratio to plain text");
	table_headings(table, "USB (bytes)|Ratio to plain text");
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		add_lines(table, &lines[i]);
}

static void add_photos(struct table *table, const struct view *view, const char *wiring)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view, .wiring = wiring, .usb = true,
	});
	double sum[PHOTOS / PHOTOS_PER_MEAN] = {};

	add_mode_name(table, view);
	table_text(table, "%s", wiring);
	for (int i = 0; i < PHOTOS; i++) {
		const char *name = workload_find("astronaut")[i].name;
		char path[128];
		double score;

		data_photo(&rig->canvas, name);
		rig_sync(rig);
		score = rig_score(rig);
		sum[i / PHOTOS_PER_MEAN] += score;
		table_number(table, score, 1);
		snprintf(path, sizeof(path), OUTPUT "%s-%s-%s-%d.png", name, view->display, wiring,
			 view->width);
		if (!screenshot_save(&rig->screenshot, path))
			exit(EXIT_FAILURE);
	}
	for (size_t i = 0; i < ARRAY_SIZE(sum); i++)
		table_number(table, sum[i] / PHOTOS_PER_MEAN, 1);
	rig_free(rig);
}

void report_pico_photos(struct table *table)
{
	table_caption(table, "Quality of eight photographs, shown one after another");
	table_headings(table, "Display and mode|Wiring");
	for (int i = 0; i < PHOTOS; i++)
		table_headings(table, "%s (dB)", workload_find("astronaut")[i].name);
	table_headings(table, "Mean of first four (dB)|Mean of last four (dB)");
	for (size_t i = 0; i < ARRAY_SIZE(wirings); i++) {
		add_photos(table, view_find("pico", 640, 480), wirings[i]);
		add_photos(table, view_find("pico", 320, 240), wirings[i]);
	}
	add_photos(table, view_find("pico2", 640, 480), wirings[0]);
	add_photos(table, view_find("pico2", 800, 600), wirings[0]);
	add_photos(table, view_find("pico2", 640, 480), wirings[1]);
}
