/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Deciding when to repaint a display that has no checksums
 *
 * A damaged byte may go unnoticed. So after every change the whole picture is sent once more, a
 * row at a time, on a small share of the line and out of the way of any drawing.
 * All times are in milliseconds.
 */
#ifndef SERVGA_PLAN_REFRESH_H
#define SERVGA_PLAN_REFRESH_H

#include <linux/kernel.h>

/* Mending takes 1 part in this of the line. */
#define SERVGA_REFRESH_SHARE	32
/* It waits for this long without a large change, but not for ever. */
#define SERVGA_REFRESH_QUIET	2000
#define SERVGA_REFRESH_WAIT_MAX	30000
/* A change of this many cells is small, and can wait. */
#define SERVGA_REFRESH_SMALL	4
#define SERVGA_REFRESH_SMALL_WAIT	60000
/* Nothing tells when a display without a return line has been reset. */
#define SERVGA_REFRESH_BLIND_WAIT	5000

/**
 * struct servga_refresh - The state of mending
 * @row: the next row of a round, or 0 between rounds
 * @twice: whether the line has shown itself to be bad, so that one round is not enough
 * @round: when the next round is due
 * @throttled_until: before when the line owes mending nothing
 * @quiet_until: before when drawing has the line
 */
struct servga_refresh {
	unsigned int row;
	bool twice;
	u64 round;
	u64 throttled_until;
	u64 quiet_until;
};

static inline void servga_refresh_schedule(struct servga_refresh *refresh, unsigned int cells,
					   u64 now)
{
	bool small = cells <= SERVGA_REFRESH_SMALL;

	refresh->round = min(refresh->round, now + (small ? SERVGA_REFRESH_SMALL_WAIT : 0));
	if (!small)
		refresh->quiet_until = now + SERVGA_REFRESH_QUIET;
}

/* Returns when the next row is to be sent. */
static inline u64 servga_refresh_due(const struct servga_refresh *refresh, bool blind)
{
	u64 due = refresh->row ? refresh->throttled_until :
				 max(refresh->throttled_until, refresh->round);

	if (blind)
		due = min(due, refresh->throttled_until + SERVGA_REFRESH_BLIND_WAIT);
	return due == U64_MAX ? due :
				max(due, min(refresh->quiet_until, due + SERVGA_REFRESH_WAIT_MAX));
}

static inline void servga_refresh_charge(struct servga_refresh *refresh, unsigned int bytes,
					 unsigned int baud, u64 now)
{
	refresh->throttled_until = max(refresh->throttled_until, now) +
		       DIV_ROUND_UP(bytes * SERVGA_REFRESH_SHARE * 10 * 1000, baud);
}

#endif
