/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_SHARP_H
#define SERVGA_SHARP_H

#include "fit/tile/tilemap.h"

#define SERVGA_RIVAL_HASH_BITS	12

/**
 * struct servga_rival - A distinct shape that wants a tile
 * @pattern: the shape
 * @weight: the contrast of all its cells together
 * @distance: the pixels in which it differs from the nearest winner so far
 * @tile: its own tile, or -1
 * @winner: whether it is to have a tile
 */
struct servga_rival {
	union servga_pattern pattern;
	u32 weight;
	u16 distance;
	s16 tile;
	bool winner;
};

/**
 * struct servga_sharp - Scratch space for giving tiles to sharp cells
 * @rival: the shapes
 * @rivals: how many there are
 * @index: a hash table of indices into @rival plus one
 */
struct servga_sharp {
	struct servga_rival rival[SERVGA_CELLS_MAX];
	unsigned int rivals;
	u16 index[1 << SERVGA_RIVAL_HASH_BITS];
};

unsigned int servga_sharp_seat(struct servga_sharp *sharp, struct servga_target *target,
			       const struct servga_palette *palette);

#endif
