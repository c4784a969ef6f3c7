// SPDX-License-Identifier: GPL-2.0-only
/* The Pico at 640x480 beside the peers, its photographs on each board, and its video */

#include "emulator/screenshot.h"
#include "play_motion.h"
#include "play_pico.h"
#include "report.h"
#include "rig/data.h"

#define COLUMNS		80
#define PHOTOS		8
/* The photographs on which the goal is set; the others check that it holds beyond them. */
#define PHOTOS_PER_MEAN	4

static const char * const boards[] = { "vga-demo-base", "murmulator", "picomite" };

static void print_workload(const struct workload *workload)
{
	struct result result = result_of(workload,
					 (struct rig_setup){ .view = view_find("pico", 0, 0) });

	print_row(&result);
}

static void report_workloads(void)
{
	print_heading("On the Pico");
	for (const struct workload *each = workloads; each->play != play_photo; each++) {
		struct workload workload = *each;

		/* Text that is folded for the board fills the Pico's width instead. */
		if (workload.argument && workload.number)
			workload.number = COLUMNS - 1;
		print_workload(&workload);
	}
	for (const struct motion *motion = motions; motion->workload.name; motion++)
		print_workload(&motion->workload);
}

static void print_photos(const struct view *view, const char *wiring)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view, .wiring = wiring, .usb = true });
	double sum[PHOTOS / PHOTOS_PER_MEAN] = {};

	printf("%-13s %3dx%-3d", wiring, view->width, view->height);
	for (int i = 0; i < PHOTOS; i++) {
		const char *name = workload_find("astronaut")[i].name;
		char path[128];
		double score;

		data_photo(&rig->canvas, name);
		rig_sync(rig);
		score = rig_score(rig);
		sum[i / PHOTOS_PER_MEAN] += score;
		printf(" %5.1f", score);
		snprintf(path, sizeof(path), OUTPUT "%s-%s-%d.png", name, wiring, view->width);
		if (!screenshot_save(&rig->screenshot, path))
			exit(EXIT_FAILURE);
	}
	printf("  %5.1f %6.1f\n", sum[0] / PHOTOS_PER_MEAN, sum[1] / PHOTOS_PER_MEAN);
	rig_free(rig);
}

static void print_film(const char *wiring, bool usb, unsigned int rate)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("pico", 320, 240), .wiring = wiring, .usb = usb, .latency_ms = usb,
	});
	struct film film;

	rig_sync(rig);
	film = play_film(rig, rate, rate * (usb ? 3 : 8));
	printf("%-13s %-4s %7u %7.1f %7.1f %7.1f\n", wiring, usb ? "USB" : "UART", rate,
	       film.fps, film.score, film.settled);
	rig_free(rig);
}

void report_pico(void)
{
	report_workloads();

	printf("\n%-69s  %5s %6s\n", "The eight photographs, one after another (dB)", "four", "others");
	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		print_photos(view_find("pico", 640, 480), boards[i]);
		print_photos(view_find("pico", 320, 240), boards[i]);
	}

	printf("\n%-18s %7s %7s %7s %7s\n", "Video at 320x240", "offered", "shown", "dB", "at rest");
	print_film(boards[0], true, 12);
	print_film(boards[0], true, 30);
	print_film(boards[0], true, 60);
	print_film(boards[0], false, 30);
}
