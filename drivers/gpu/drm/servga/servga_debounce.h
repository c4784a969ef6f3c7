/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Debouncing of damage: when the worker starts to encode a changed frame
 *
 * An fbcon scroll or a write() of a whole frame arrives in pieces. Half a scroll costs far more to
 * send than a whole one, so the worker waits for damage to stop, up to a limit. All times are in
 * milliseconds.
 */
#ifndef SERVGA_DEBOUNCE_H
#define SERVGA_DEBOUNCE_H

#include <linux/kernel.h>

/* The pause that ends a burst of damage. Longer merges more pieces, but delays every keystroke. */
#define SERVGA_DEBOUNCE_QUIET	10
/* The longest wait under continuous damage. Shorter shows more frames, but more are half drawn. */
#define SERVGA_DEBOUNCE_MAX	60
/* Damage of this many pixels is throttled to save CPU time. Less, such as typing, never waits. */
#define SERVGA_DEBOUNCE_LARGE	43200

/**
 * struct servga_debounce - Damage that has not been read yet
 * @pending: whether there is unread damage
 * @pixels: the sum of the damaged areas, capped at %SERVGA_DEBOUNCE_LARGE
 * @first: when the first damage arrived
 * @last: when the latest damage arrived
 * @throttled_until: the earliest time at which large damage may be read
 */
struct servga_debounce {
	bool pending;
	unsigned int pixels;
	u64 first;
	u64 last;
	u64 throttled_until;
};

static inline void servga_debounce_add(struct servga_debounce *debounce, unsigned int pixels,
				       u64 now)
{
	if (!debounce->pending) {
		debounce->first = now;
		debounce->pixels = 0;
	}
	debounce->pending = true;
	debounce->pixels = min_t(unsigned int, debounce->pixels + pixels, SERVGA_DEBOUNCE_LARGE);
	debounce->last = now;
}

/* Returns when to read the damage, or U64_MAX if there is none. */
static inline u64 servga_debounce_due(const struct servga_debounce *debounce)
{
	u64 due = min(debounce->last + SERVGA_DEBOUNCE_QUIET,
		      debounce->first + SERVGA_DEBOUNCE_MAX);

	if (!debounce->pending)
		return U64_MAX;
	return debounce->pixels < SERVGA_DEBOUNCE_LARGE ? due : max(due, debounce->throttled_until);
}

/* Holds large damage back for as long as the last frame took to analyse: a 50% duty cycle. */
static inline void servga_debounce_throttle(struct servga_debounce *debounce, u64 started, u64 now)
{
	debounce->throttled_until = now + (now - started);
}

#endif
