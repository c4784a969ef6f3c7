/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PLAY_LATENCY_H
#define BENCH_PLAY_LATENCY_H

/**
 * struct line_use - How well a display uses its line, in simulated time
 * @baud: the line's rate
 * @share: the share of the time for which it carries bytes
 * @faults: the bytes lost, the packets resent and the resyncs
 */
struct line_use {
	unsigned int baud;
	double share;
	unsigned int faults;
};

struct line_use line_use(const char *display, unsigned int latency_ms);

#endif
