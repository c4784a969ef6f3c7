/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Deciding when to read damage
 *
 * A scroll by fbcon, or a picture written with write(), arrives in pieces. Half a scroll costs
 * far more to send than a whole one, so damage is left to settle, but only for so long.
 * All times are in milliseconds.
 */
#ifndef SERVGA_SETTLE_H
#define SERVGA_SETTLE_H

#include <linux/kernel.h>

#include "fit/grid.h"

#define SERVGA_SETTLE_QUIET	10
#define SERVGA_SETTLE_MAX	60
/* Damage is large from this many pixels on. */
#define SERVGA_SETTLE_LARGE	(SERVGA_WIDTH * SERVGA_LINES / 4)

/**
 * struct servga_settle - Damage that has not been read yet
 * @pending: whether there is any
 * @pixels: roughly how much
 * @first: when it began
 * @last: when it last grew
 * @rested: before when no large damage is read
 */
struct servga_settle {
	bool pending;
	unsigned int pixels;
	u64 first;
	u64 last;
	u64 rested;
};

static inline void servga_settle_add(struct servga_settle *settle, unsigned int pixels, u64 now)
{
	if (!settle->pending) {
		settle->first = now;
		settle->pixels = 0;
	}
	settle->pending = true;
	settle->pixels = min_t(unsigned int, settle->pixels + pixels, SERVGA_SETTLE_LARGE);
	settle->last = now;
}

/* Returns when the damage is to be read. */
static inline u64 servga_settle_due(const struct servga_settle *settle)
{
	u64 due = min(settle->last + SERVGA_SETTLE_QUIET, settle->first + SERVGA_SETTLE_MAX);

	if (!settle->pending)
		return U64_MAX;
	return settle->pixels < SERVGA_SETTLE_LARGE ? due : max(due, settle->rested);
}

/* Resting for as long as encoding took leaves half of a CPU to whatever is playing a video. */
static inline void servga_settle_rest(struct servga_settle *settle, u64 started, u64 now)
{
	settle->rested = now + (now - started);
}

#endif
