/* SPDX-License-Identifier: GPL-2.0-only */
/* Tile assignment for sharp cells (text and line art), a step of the tile fitter */
#ifndef SERVGA_FIT_TILE_SHARP_H
#define SERVGA_FIT_TILE_SHARP_H

#include "fit/tile/tilemap.h"

#define SERVGA_CANDIDATE_HASH_BITS	13
static_assert(SERVGA_GRID_MAX < 1 << SERVGA_CANDIDATE_HASH_BITS);

/**
 * struct servga_candidate - A distinct pattern on the screen, which competes for a tile
 * @pattern: the pattern
 * @weight: the total contrast of the cells that have it
 * @tile: its own tile, or -1
 * @distance: the pixels in which it differs from the nearest candidate selected so far
 * @selected: whether it is to have a tile
 */
struct servga_candidate {
	union servga_pattern pattern;
	u32 weight;
	s16 tile;
	u8 distance;
	bool selected;
};

/**
 * struct servga_sharp - Scratch space for assigning tiles to sharp cells
 * @candidate: the candidates
 * @candidates: how many there are
 * @index: a hash table of indices into @candidate plus one
 */
struct servga_sharp {
	struct servga_candidate *candidate;
	unsigned int candidates;
	u16 index[1 << SERVGA_CANDIDATE_HASH_BITS];
};

unsigned int servga_sharp_assign(struct servga_sharp *sharp, struct servga_tilemap *tilemap,
				 const struct servga_palette *palette);

#endif
