/* SPDX-License-Identifier: GPL-2.0-only */
/* Dither patterns, and the low spatial frequencies by which they are compared with cells */
#ifndef SERVGA_PIC18_TILE_DITHER_H
#define SERVGA_PIC18_TILE_DITHER_H

#include "pic18/tile/pair.h"

/* The terms of the DCT that are compared. More would match finer detail, for more CPU time. */
#define SERVGA_SPECTRUM_TERMS	8

/**
 * struct servga_spectrum - A cell's coverage as it appears from a distance
 * @term: its lowest spatial frequencies, each scaled by how well it survives blur; the mean first
 */
struct servga_spectrum {
	s16 term[SERVGA_SPECTRUM_TERMS];
};

/*
 * Returns the squared difference, or any value of at least @limit if it is that large. In a flat
 * colour or a gradient (@plain), an error in the mean is seen in full, but the other terms only as
 * an even texture, so they count for less.
 */
static inline u32 servga_spectrum_distance(const struct servga_spectrum *a,
					   const struct servga_spectrum *b, bool plain, u32 limit)
{
	u32 sum = (a->term[0] - b->term[0]) * (a->term[0] - b->term[0]), detail = 0;

	if (sum >= limit)
		return sum;
	for (unsigned int i = 1; i < SERVGA_SPECTRUM_TERMS; i++)
		detail += (a->term[i] - b->term[i]) * (a->term[i] - b->term[i]);
	return sum + (plain ? detail / 8 : detail);
}

void servga_spectrum_of_coverage(struct servga_spectrum *spectrum,
				 const u8 coverage[SERVGA_SAMPLES]);
void servga_coverage_of_pattern(u8 coverage[SERVGA_SAMPLES], const union servga_pattern *pattern,
				unsigned int height);
void servga_spectrum_of_pattern(struct servga_spectrum *spectrum,
				const union servga_pattern *pattern, unsigned int height);
void servga_dither(union servga_pattern *pattern, const u8 coverage[SERVGA_SAMPLES],
		   unsigned int height);

#endif
