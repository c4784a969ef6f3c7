/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Deciding when to repaint a display that has no checksums
 *
 * A damaged byte may go unnoticed. So after every change the whole picture is sent once more, a
 * row at a time, on a small share of the line and out of the way of any drawing.
 * All times are in milliseconds.
 */
#ifndef SERVGA_MEND_H
#define SERVGA_MEND_H

#include <linux/kernel.h>

/* Mending takes 1 part in this of the line. */
#define SERVGA_MEND_SHARE	32
/* It waits for this long without a large change, but not for ever. */
#define SERVGA_MEND_CALM	2000
#define SERVGA_MEND_WAIT_MAX	30000
/* A change of this many cells is small, and can wait. */
#define SERVGA_MEND_SMALL	4
#define SERVGA_MEND_SMALL_WAIT	60000
/* Nothing tells when a display without a return line has been reset. */
#define SERVGA_MEND_BLIND_WAIT	5000

/**
 * struct servga_mend - The state of mending
 * @row: the next row of a round, or 0 between rounds
 * @twice: whether the line has shown itself to be bad, so that one round is not enough
 * @round: when the next round is due
 * @rested: before when the line owes mending nothing
 * @calm: before when drawing has the line
 */
struct servga_mend {
	unsigned int row;
	bool twice;
	u64 round;
	u64 rested;
	u64 calm;
};

static inline void servga_mend_note(struct servga_mend *mend, unsigned int cells, u64 now)
{
	bool small = cells <= SERVGA_MEND_SMALL;

	mend->round = min(mend->round, now + (small ? SERVGA_MEND_SMALL_WAIT : 0));
	if (!small)
		mend->calm = now + SERVGA_MEND_CALM;
}

/* Returns when the next row is to be sent. */
static inline u64 servga_mend_due(const struct servga_mend *mend, bool blind)
{
	u64 due = mend->row ? mend->rested : max(mend->rested, mend->round);

	if (blind)
		due = min(due, mend->rested + SERVGA_MEND_BLIND_WAIT);
	return due == U64_MAX ? due : max(due, min(mend->calm, due + SERVGA_MEND_WAIT_MAX));
}

static inline void servga_mend_spend(struct servga_mend *mend, unsigned int bytes,
				     unsigned int baud, u64 now)
{
	mend->rested = max(mend->rested, now) +
		       DIV_ROUND_UP(bytes * SERVGA_MEND_SHARE * 10 * 1000, baud);
}

#endif
