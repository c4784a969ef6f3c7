/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "peers.h"

#define OUTPUT	"build/bench/"

/**
 * struct result - One workload's row
 * @workload: the workload
 * @stats: what it cost servga
 * @peer: what it cost each peer
 * @score: the image_score() of its last frame
 */
struct result {
	const struct workload *workload;
	struct workload_stats stats;
	u64 peer[PEERS];
	double score;
};

static inline u64 result_best_peer(const struct result *result)
{
	u64 vnc = min(result->peer[PEER_ZRLE], result->peer[PEER_TIGHT]);

	return min(vnc, result->peer[PEER_LZ4]);
}

struct result result_of(const struct workload *workload, struct rig_setup setup);
void print_cost(u64 bytes, const struct workload_stats *stats);
void print_heading(const char *title);
void print_row(const struct result *result);

void report_fonts(void);
void report_lock(void);
void report_motion(void);
void report_panels(void);
void report_pico(void);
void report_speed(void);
void report_video(void);
void write_chart(const struct result *results, const char *path);
void write_photo(const char *photo, unsigned int bytes, const char *suffix);

#endif
