// SPDX-License-Identifier: GPL-2.0-only
/* servga-bench [PART]...: the figures of Documentation/performance.rst. Run it from the top. */

#include <err.h>

#include "delays.h"
#include "displays.h"
#include "firmware.h"
#include "play_latency.h"
#include "report.h"

#define PREVIEW_BYTES	700
#define WHOLE_BYTES	10000
#define RESULTS_MAX	32
/* The photographs on which the goal is set; the others check that it holds beyond them. */
#define PHOTOS_PER_MEAN	4

static void report_bytes(void)
{
	struct result results[RESULTS_MAX] = {}, *result = results;

	print_heading("Bytes a frame");
	for (const struct workload *workload = workloads; workload->play != play_photo;
	     workload++) {
		*result = result_of(workload, (struct rig_setup){});
		print_row(result++);
	}
	write_chart(results, OUTPUT "wire-cost.svg");
}

static void report_photos(void)
{
	const struct workload *first = workload_find("astronaut");
	double sum = 0;

	print_heading("Photographs");
	for (const struct workload *workload = first; workload->name; workload++) {
		struct result result = result_of(workload, (struct rig_setup){});

		print_row(&result);
		sum += result.score;
		if ((workload - first) % PHOTOS_PER_MEAN == PHOTOS_PER_MEAN - 1) {
			printf("%-84s  %.2f dB\n", "mean of those", sum / PHOTOS_PER_MEAN);
			sum = 0;
		}
		write_photo(workload->name, 0, "source");
		write_photo(workload->name, PREVIEW_BYTES, "coarse");
		write_photo(workload->name, WHOLE_BYTES, "shown");
	}
}

static void print_figure(const char *name, double value, const char *goal)
{
	printf("%-52s %10.2f  %s\n", name, value, goal);
}

static void report_delays(void)
{
	struct result typing = result_of(workload_find("typing"), (struct rig_setup){});
	struct result fresh = result_of(workload_find("new glyphs"), (struct rig_setup){});

	printf("\n%-52s %10s  %s\n", "At 28800 baud, in simulated time", "servga", "goal");
	print_figure("the dearest keystroke (bytes)", typing.stats.max_bytes, "<= 16");
	print_figure("the dearest first use of a glyph (bytes)", fresh.stats.max_bytes, "<= 16");
	print_figure("idle (bytes a second)", idle_bytes_per_second(false), "<= 10");
	print_figure("idle with a blinking cursor (bytes a second)", idle_bytes_per_second(true),
		     "<= 64");
	print_figure("last screen after 1 MB of text (screens' wire time)",
		     flood_tail_in_screens(), "<= 1.5");
	print_figure("a word during a photograph, at worst (ms)", preempt_ms(), "<= 250");
	print_figure("astronaut after 700 bytes' wire time (dB)",
		     preview_score("astronaut", PREVIEW_BYTES, NULL), "coarse first");
	print_figure("memory beside the frame and its copy (KB)",
		     rig_memory(&servga_pic18) / 1000.0, "<= 1000");
	print_figure("the worker's copy of the frame (KB)",
		     (sizeof(struct servga_frame) +
		      sizeof(u32) * servga_display_max_pixels(&servga_pic18)) / 1000.0, "one frame");
}

static void report_latency(void)
{
	printf("\n%-20s %8s %7s %7s %7s\n", "Share of the line", "baud", "1 ms", "16 ms", "resent");
	for (unsigned int i = 0; servga_display_at(i); i++) {
		const char *name = servga_display_at(i)->name;
		struct line_use low = line_use(name, 1), usual = line_use(name, 16);

		printf("%-20s %8u %6.0f%% %6.0f%% %7u\n", name, low.baud, 100 * low.share,
		       100 * usual.share, low.faults + usual.faults);
	}
}

static const struct {
	const char *name;
	void (*report)(void);
} parts[] = {
	{ "bytes", report_bytes },
	{ "photos", report_photos },
	{ "delays", report_delays },
	{ "displays", report_displays },
	{ "latency", report_latency },
	{ "fonts", report_fonts },
	{ "panels", report_panels },
	{ "motion", report_motion },
	{ "video", report_video },
	{ "pico", report_pico },
	{ "speed", report_speed },
	{ "lock", report_lock },
	{ "firmware", report_firmware },
};

int main(int argc, char **argv)
{
	setlinebuf(stdout);
	for (size_t part = 0; argc == 1 && part < ARRAY_SIZE(parts); part++)
		parts[part].report();

	for (int i = 1; i < argc; i++) {
		size_t part = 0;

		while (part < ARRAY_SIZE(parts) && strcmp(parts[part].name, argv[i]))
			part++;
		if (part == ARRAY_SIZE(parts))
			errx(2, "there is no part '%s'; see Documentation/performance.rst",
			     argv[i]);
		parts[part].report();
	}
	return EXIT_SUCCESS;
}
