// SPDX-License-Identifier: GPL-2.0-only
/* The rows that compare servga with its peers */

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

/* Prints what a frame cost a peer, and servga's ratio to that. */
void print_cost(u64 bytes, const struct workload_stats *stats)
{
	if (bytes)
		printf(" %8.1f %5.2f", (double)bytes / stats->frames, (double)stats->bytes / bytes);
	else
		printf(" %14s", "");
}

void print_row(const struct result *result)
{
	const struct workload_stats *stats = &result->stats;

	printf("%-16s %7.1f", result->workload->name, (double)stats->bytes / stats->frames);
	print_cost(stats->text, stats);
	for (int peer = 0; peer < PEERS; peer++)
		print_cost(result->peer[peer], stats);
	if (stats->inexact)
		printf("  %.2f dB", result->score);
	else
		printf("  exact%s", stats->bytes < result_best_peer(result) ? "" : "; falls short");
	putchar('\n');
}

void print_heading(const char *title)
{
	printf("\n%-16s %7s %14s %14s %14s %14s  shown\n", title, "servga", "text ratio",
	       "ZRLE ratio", "Tight ratio", "LZ4 ratio");
}
