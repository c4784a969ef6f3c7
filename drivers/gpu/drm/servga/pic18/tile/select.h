/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing which patterns have tiles when there are too many, for the tile fitter's sharp cells */
#ifndef SERVGA_PIC18_TILE_SELECT_H
#define SERVGA_PIC18_TILE_SELECT_H

#include "pic18/fit.h"
#include "pic18/tile/tilemap.h"

/* The loss of a pattern that has a tile is multiplied by this, so near ties do not flicker. */
#define SERVGA_HYSTERESIS		2

#define SERVGA_CANDIDATE_HASH_BITS	13
static_assert(SERVGA_GRID_MAX < 1 << SERVGA_CANDIDATE_HASH_BITS);

/**
 * struct servga_candidate - A distinct pattern on the screen, which competes for a tile
 * @pattern: the pattern
 * @weight: the total importance of the cells that have it
 * @distance: its distance from the nearest candidate selected so far, or from a blank
 * @content: what it looks like; private to select.c
 * @cells: how many cells have it, up to %U8_MAX
 * @glyph: whether it is part of bitmap text
 * @resident: whether it has a tile now
 * @eligible: whether it may be selected
 * @selected: whether it is to have a tile
 */
struct servga_candidate {
	union servga_pattern pattern;
	u32 weight;
	u8 distance;
	u8 content;
	u8 cells;
	bool glyph : 1;
	bool resident : 1;
	bool eligible : 1;
	bool selected : 1;
};

/**
 * struct servga_selection - The candidates of one frame
 * @candidate: the candidates
 * @candidates: how many there are
 * @of_cell: each sharp cell's index into @candidate
 * @index: a hash table of indices into @candidate plus one
 */
struct servga_selection {
	struct servga_candidate *candidate;
	unsigned int candidates;
	u16 *of_cell;
	u16 index[1 << SERVGA_CANDIDATE_HASH_BITS];
};

static inline struct servga_candidate *servga_candidate_of(const struct servga_selection *selection,
							   unsigned int cell)
{
	return &selection->candidate[selection->of_cell[cell]];
}

void servga_selection_collect(struct servga_selection *selection,
			      const struct servga_tilemap *tilemap);
void servga_selection_weigh(struct servga_selection *selection,
			    const struct servga_tilemap *tilemap, const struct servga_fit *fit);
void servga_selection_add(struct servga_selection *selection, struct servga_candidate *candidate);
void servga_selection_add_resident(struct servga_selection *selection);
struct servga_candidate *servga_selection_next(const struct servga_selection *selection, u64 *loss);
u16 servga_selection_nearest(const struct servga_tilemap *tilemap, const struct servga_cell *cell,
			     const unsigned long *except);

#endif
