// SPDX-License-Identifier: GPL-2.0-only
/* The Pico at 640x480 beside the peers, its photographs on each wiring, and its video */

#include "emulator/screenshot.h"
#include "play_motion.h"
#include "play_pico.h"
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
	table_caption(table, "Pico at 640x480: bytes sent for one frame");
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

static void add_photos(struct table *table, const struct view *view, const char *wiring)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view, .wiring = wiring, .usb = true,
	});
	double sum[PHOTOS / PHOTOS_PER_MEAN] = {};

	table_text(table, "%s %dx%d", wiring, view->width, view->height);
	for (int i = 0; i < PHOTOS; i++) {
		const char *name = workload_find("astronaut")[i].name;
		char path[128];
		double score;

		data_photo(&rig->canvas, name);
		rig_sync(rig);
		score = rig_score(rig);
		sum[i / PHOTOS_PER_MEAN] += score;
		table_number(table, score, 1);
		snprintf(path, sizeof(path), OUTPUT "%s-%s-%d.png", name, wiring, view->width);
		if (!screenshot_save(&rig->screenshot, path))
			exit(EXIT_FAILURE);
	}
	for (size_t i = 0; i < ARRAY_SIZE(sum); i++)
		table_number(table, sum[i] / PHOTOS_PER_MEAN, 1);
	rig_free(rig);
}

void report_pico_photos(struct table *table)
{
	table_caption(table, "Pico: quality of eight photographs, shown one after another");
	table_headings(table, "Wiring and mode");
	for (int i = 0; i < PHOTOS; i++)
		table_headings(table, "%s (dB)", workload_find("astronaut")[i].name);
	table_headings(table, "Mean of first four (dB)|Mean of last four (dB)");
	for (size_t i = 0; i < ARRAY_SIZE(wirings); i++) {
		add_photos(table, view_find("pico", 640, 480), wirings[i]);
		add_photos(table, view_find("pico", 320, 240), wirings[i]);
	}
}

static void add_film(struct table *table, const char *wiring, bool usb, unsigned int rate)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("pico", 320, 240), .wiring = wiring,
		.usb = usb, .latency_ms = usb,
	});
	struct film film;

	rig_sync(rig);
	film = play_film(rig, rate, rate * (usb ? 3 : 8));
	table_text(table, "%s", usb ? "USB" : "UART");
	table_number(table, rate, 0);
	table_number(table, film.fps, 1);
	table_number(table, film.score, 1);
	table_number(table, film.settled, 1);
	rig_free(rig);
}

void report_pico_video(struct table *table)
{
	table_caption(table, "Pico at 320x240, wired as %s: video", wirings[0]);
	table_headings(table, "Port|Source (frames/s)|Shown (frames/s)");
	table_headings(table, "PSNR while playing (dB)|PSNR once stopped (dB)");
	add_film(table, wirings[0], true, 12);
	add_film(table, wirings[0], true, 30);
	add_film(table, wirings[0], true, 60);
	add_film(table, wirings[0], false, 30);
}
