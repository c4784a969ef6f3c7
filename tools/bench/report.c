// SPDX-License-Identifier: GPL-2.0-only
/* The columns and rows that several tables share */

#include <math.h>

#include "report.h"

/* Plays a workload on a new rig, and on the peers. */
struct result result_of(const struct workload *workload, struct rig_setup setup)
{
	struct result result = { .workload = workload };
	struct bench bench;

	bench_open(&bench, setup);
	peers_measure(workload, &bench, result.peer);
	result.stats = bench.stats;
	result.score = rig_score(bench.rig);
	bench_close(&bench);
	return result;
}

/* Returns what the manual calls a display. */
const char *display_title(const char *display)
{
	static const char * const titles[][2] = {
		{ "pico", "Pico" },
		{ "pico2", "Pico 2" },
		{ "servga", "PIC18 board" },
		{ "stock", "PIC18, original" },
		{ "agon", "Agon" },
		{ "avr", "AVR" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(titles); i++)
		if (!strcmp(titles[i][0], display))
			return titles[i][1];
	return display;
}

void add_mode_name(struct table *table, const struct view *view)
{
	table_text(table, "%s %dx%d", display_title(view->display), view->width, view->height);
}

/* Adds a row for each display that the driver has, the Pico first; or for each of their modes. */
void add_display_rows(struct table *table, bool every_mode,
		      void (*add_row)(struct table *table, const struct view *view))
{
	for (int pass = 0; pass < 2; pass++) {
		for (const struct view *view = views(); view->display; view++) {
			int its_pass = !view_is_pico(view);
			bool is_default = view == view_find(view->display, 0, 0);

			if (pass == its_pass && (every_mode || is_default))
				add_row(table, view);
		}
	}
}

/* Fills two columns: servga's bytes for a frame, and BEST_PEER_HEADING. */
void add_cost(struct table *table, const struct result *result)
{
	const struct workload_stats *stats = &result->stats;

	table_number(table, (double)stats->bytes / stats->frames, 1);
	table_number(table, (double)stats->bytes / result_best_peer(result), 2);
}

/* Fills a row under WORKLOAD_HEADINGS. */
void add_workload_row(struct table *table, const struct result *result)
{
	const struct workload_stats *stats = &result->stats;
	double text = stats->text ?: NAN;

	table_text(table, "%s", result->workload->name);
	table_number(table, (double)stats->bytes / stats->frames, 1);
	for (int peer = 0; peer < PEERS; peer++)
		table_number(table, (double)result->peer[peer] / stats->frames, 1);
	table_number(table, (double)stats->bytes / result_best_peer(result), 2);
	table_number(table, text / stats->frames, 1);
	table_number(table, stats->bytes / text, 2);
	if (stats->inexact)
		table_text(table, "%.2f dB", result->score);
	else
		table_text(table, "exact%s",
			   stats->bytes < result_best_peer(result) ? "" : "; falls short");
}
