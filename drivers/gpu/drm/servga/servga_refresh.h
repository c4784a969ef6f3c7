/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Refresh: scheduling the background repainting of a display that has no checksums
 *
 * Such a display may draw a corrupted byte and never tell. So after every change the whole screen
 * is sent again, a row at a time, using a small share of the wire and yielding to drawing. One such
 * repaint is a round. All times are in milliseconds.
 */
#ifndef SERVGA_REFRESH_H
#define SERVGA_REFRESH_H

#include <linux/kernel.h>

/* Refresh gets the bandwidth divided by this. A larger share mends sooner, but delays drawing. */
#define SERVGA_REFRESH_SHARE	32
/*
 * A round waits for this long without a large change, as drawing would soon overwrite its work. But
 * it waits no longer than the maximum, or errors would stay on a busy screen for ever.
 */
#define SERVGA_REFRESH_QUIET	2000
#define SERVGA_REFRESH_WAIT_MAX	30000
/*
 * A change of up to this many cells sends so few bytes that an error is unlikely, so its round can
 * wait. Otherwise a blinking cursor would keep the wire busy with repaints.
 */
#define SERVGA_REFRESH_SMALL	4
#define SERVGA_REFRESH_SMALL_WAIT	60000
/* A display that cannot reply may be reset unnoticed. It stays blank for up to this long. */
#define SERVGA_REFRESH_BLIND_WAIT	5000

/**
 * struct servga_refresh - The state of the refresh schedule
 * @row: the next row of a round, or 0 between rounds
 * @repeat: whether the wire has had errors, so that another round must follow the next
 * @next_round: when the next round is due, or %U64_MAX if none is
 * @throttled_until: the time until which refresh has used up its share of the wire
 * @quiet_until: the time until which refresh yields to drawing
 */
struct servga_refresh {
	unsigned int row;
	bool repeat;
	u64 next_round;
	u64 throttled_until;
	u64 quiet_until;
};

/* Schedules a round after a change of @cells cells. */
static inline void servga_refresh_schedule(struct servga_refresh *refresh, unsigned int cells,
					   u64 now)
{
	bool small = cells <= SERVGA_REFRESH_SMALL;

	refresh->next_round = min(refresh->next_round,
				  now + (small ? SERVGA_REFRESH_SMALL_WAIT : 0));
	if (!small)
		refresh->quiet_until = now + SERVGA_REFRESH_QUIET;
}

/* Returns when the next row is due, or U64_MAX. @blind is set if the display cannot reply. */
static inline u64 servga_refresh_due(const struct servga_refresh *refresh, bool blind)
{
	u64 due = refresh->row ? refresh->throttled_until :
				 max(refresh->throttled_until, refresh->next_round);

	if (blind)
		due = min(due, refresh->throttled_until + SERVGA_REFRESH_BLIND_WAIT);
	return due == U64_MAX ? due :
				max(due, min(refresh->quiet_until, due + SERVGA_REFRESH_WAIT_MAX));
}

/* Charges @bytes, at ten bits each, against refresh's share of the wire. */
static inline void servga_refresh_charge(struct servga_refresh *refresh, unsigned int bytes,
					 unsigned int baud, u64 now)
{
	refresh->throttled_until = max(refresh->throttled_until, now) +
				   DIV_ROUND_UP(bytes * SERVGA_REFRESH_SHARE * 10 * 1000, baud);
}

#endif
