/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_DITHER_H
#define SERVGA_DITHER_H

#include "fit/tile/pair.h"

#define SERVGA_LOOK_TERMS	8

/**
 * struct servga_look - What can be seen of a cell's ink from a distance
 * @term: its lowest spatial frequencies, each scaled by how well it survives blur; the mean first
 */
struct servga_look {
	s16 term[SERVGA_LOOK_TERMS];
};

/* Returns the squared difference, or any value of at least @limit if it is that large. */
static inline u32 servga_look_distance(const struct servga_look *a, const struct servga_look *b,
				       u32 limit)
{
	u32 sum = (a->term[0] - b->term[0]) * (a->term[0] - b->term[0]);

	if (sum >= limit)
		return sum;
	for (unsigned int i = 1; i < SERVGA_LOOK_TERMS; i++)
		sum += (a->term[i] - b->term[i]) * (a->term[i] - b->term[i]);
	return sum;
}

void servga_look_of_cover(struct servga_look *look, const u8 cover[SERVGA_SPOTS]);
void servga_look_of_pattern(struct servga_look *look, const union servga_pattern *pattern,
			    unsigned int height);
void servga_dither(union servga_pattern *pattern, const u8 cover[SERVGA_SPOTS],
		   unsigned int height);

#endif
