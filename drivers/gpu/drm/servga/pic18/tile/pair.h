/* SPDX-License-Identifier: GPL-2.0-only */
/* A dithered cell as a mixture of two colours */
#ifndef SERVGA_PIC18_TILE_PAIR_H
#define SERVGA_PIC18_TILE_PAIR_H

#include "pic18/cell.h"

#define SERVGA_COVERAGE_FULL	255

/**
 * struct servga_mix - A dithered cell as a mixture of two colours
 * @coverage: the foreground's share of each sample, out of %SERVGA_COVERAGE_FULL; at most half on
 *            average
 * @weight: how visible an error in @coverage is
 * @residue: the linear intensity by which the mixture exceeds the source, by channel
 * @trained: the cell's servga_pair_mean() when its tiles were last chosen afresh
 * @attr: the two colours
 * @plain: whether the cell is part of a flat colour or a gradient, rather than of a photo
 * @drifted: whether its mean is now far from @trained
 */
struct servga_mix {
	u8 coverage[SERVGA_SAMPLES];
	u16 weight;
	s16 residue[3];
	u16 trained;
	u8 attr;
	bool plain;
	bool drifted;
};

void servga_pair_mix(struct servga_mix *mix, const struct servga_samples *samples,
		     const int bias[3], const struct servga_palette *palette);
u16 servga_pair_mean(const struct servga_samples *samples, const struct servga_palette *palette);
u8 servga_pair_even(const unsigned int linear[3], const struct servga_palette *palette);

#endif
