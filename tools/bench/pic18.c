// SPDX-License-Identifier: GPL-2.0-only
/* The PIC18 board at 360x480: its bytes beside the peers', its photographs, and its delays */

#include <math.h>

#include "delays.h"
#include "report.h"

#define PREVIEW_BYTES	700
#define WHOLE_BYTES	10000
#define RESULTS_MAX	32

void report_pic18_bytes(struct table *table)
{
	struct result results[RESULTS_MAX] = {}, *result = results;

	table_caption(table, "PIC18 board at 360x480: bytes sent for one frame");
	table_headings(table, WORKLOAD_HEADINGS);
	for (const struct workload *workload = workloads; workload->play != play_photo;
	     workload++) {
		*result = result_of(workload, (struct rig_setup){});
		add_workload_row(table, result++);
	}
	write_chart(results, OUTPUT "wire-cost.svg");
}

void report_pic18_photos(struct table *table)
{
	const struct workload *first = workload_find("astronaut");
	double sum = 0;

	table_caption(table, "PIC18 board at 360x480: bytes and quality of a photograph");
	table_headings(table, "Photograph|servga (bytes)|" BEST_PEER_HEADING "|PSNR (dB)");
	table_headings(table, "Mean PSNR of each %d photos (dB)", PHOTOS_PER_MEAN);
	for (const struct workload *workload = first; workload->name; workload++) {
		struct result result = result_of(workload, (struct rig_setup){});
		bool ends_mean = (workload - first) % PHOTOS_PER_MEAN == PHOTOS_PER_MEAN - 1;

		sum += result.score;
		table_text(table, "%s", workload->name);
		add_cost(table, &result);
		table_number(table, result.score, 2);
		table_number(table, ends_mean ? sum / PHOTOS_PER_MEAN : NAN, 2);
		if (ends_mean)
			sum = 0;
		write_photo(workload->name, 0, "source");
		write_photo(workload->name, PREVIEW_BYTES, "coarse");
		write_photo(workload->name, WHOLE_BYTES, "shown");
	}
}

static void add_figure(struct table *table, const char *name, double value, const char *goal)
{
	table_text(table, "%s", name);
	table_number(table, value, 2);
	table_text(table, "%s", goal);
}

void report_pic18_delays(struct table *table)
{
	struct result typing = result_of(workload_find("typing"), (struct rig_setup){});
	struct result fresh = result_of(workload_find("new glyphs"), (struct rig_setup){});

	table_caption(table, "PIC18 board at 28800 baud: worst cases, idle traffic and memory");
	table_headings(table, "Figure|Measured|Goal");
	add_figure(table, "Largest keystroke (bytes)", typing.stats.max_bytes, "<= 16");
	add_figure(table, "Largest keystroke with a new glyph (bytes)", fresh.stats.max_bytes,
		   "<= 16");
	add_figure(table, "Idle (bytes/s)", idle_bytes_per_second(false), "<= 10");
	add_figure(table, "Idle with a blinking cursor (bytes/s)", idle_bytes_per_second(true),
		   "<= 64");
	add_figure(table, "Lag after 1 MB of text (ratio to sending one screen of text)",
		   flood_tail_in_screens(), "<= 1.5");
	add_figure(table, "Longest wait for a word while a photograph is sent (ms)", preempt_ms(),
		   "<= 250");
	add_figure(table, "PSNR of the astronaut after the time of 700 bytes (dB)",
		   preview_score("astronaut", PREVIEW_BYTES, NULL), "coarse first");
	add_figure(table, "Driver's memory, without the frame and its copy (KB)",
		   rig_memory(&servga_pic18) / 1000.0, "<= 1000");
	add_figure(table, "Worker's copy of the frame (KB)",
		   (sizeof(struct servga_frame) +
		    sizeof(u32) * servga_display_max_pixels(&servga_pic18)) / 1000.0, "one frame");
}
