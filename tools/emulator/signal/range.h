/* SPDX-License-Identifier: GPL-2.0-only */
/* What the simulated monitors measure with */
#ifndef EMU_RANGE_H
#define EMU_RANGE_H

/**
 * struct range - The extremes of a measurement
 * @least: the minimum
 * @most: the maximum
 * @count: the number of samples
 */
struct range {
	unsigned long least;
	unsigned long most;
	unsigned long count;
};

static inline void measure(struct range *range, unsigned long value)
{
	if (!range->count++ || value < range->least)
		range->least = value;
	if (value > range->most)
		range->most = value;
}

#endif
