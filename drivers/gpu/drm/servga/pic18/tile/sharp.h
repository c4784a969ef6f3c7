/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving tiles to sharp cells (text and line art), of which there may be too many kinds */
#ifndef SERVGA_PIC18_TILE_SHARP_H
#define SERVGA_PIC18_TILE_SHARP_H

#include "pic18/tile/tilemap.h"

/*
 * A pattern that has a tile counts this many times in the selection. More means less flicker
 * between near ties, but a worse choice.
 */
#define SERVGA_HYSTERESIS		2

#define SERVGA_CANDIDATE_HASH_BITS	13
static_assert(SERVGA_CELLS_MAX < 1 << SERVGA_CANDIDATE_HASH_BITS);

/**
 * struct servga_candidate - A distinct pattern on the screen, which competes for a tile
 * @pattern: the pattern
 * @weight: the total importance of the cells that have it
 * @distance: its distance from the nearest candidate selected so far, or from a blank
 * @content: an &enum servga_content: noise, a line, detail or a glyph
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
	struct servga_candidate candidate[SERVGA_CELLS_MAX];
	unsigned int candidates;
	u16 of_cell[SERVGA_CELLS_MAX];
	u16 index[1 << SERVGA_CANDIDATE_HASH_BITS];
};

/**
 * struct servga_sharp - The state for assigning tiles to sharp cells
 * @selection: scratch space
 * @rejected: a hash of the pattern that each cell had when it was last approximated
 * @cutoff: the largest loss that the last selection over the whole screen accepted
 */
struct servga_sharp {
	struct servga_selection selection;
	u16 rejected[SERVGA_CELLS_MAX];
	u64 cutoff;
};

static inline struct servga_candidate *servga_candidate_of(struct servga_selection *selection,
							   unsigned int cell)
{
	return &selection->candidate[selection->of_cell[cell]];
}

/* select.c */
void servga_selection_collect(struct servga_selection *selection,
			      const struct servga_tilemap *tilemap);
void servga_selection_weigh(struct servga_selection *selection,
			    const struct servga_tilemap *tilemap);
void servga_selection_add(struct servga_selection *selection, struct servga_candidate *candidate);
void servga_selection_add_resident(struct servga_selection *selection);
struct servga_candidate *servga_selection_next(struct servga_selection *selection, u64 *loss);
u16 servga_selection_nearest(const struct servga_tilemap *tilemap, const struct servga_cell *cell);

/* mark.c */
bool servga_mark_is_needed(const struct servga_tilemap *tilemap, unsigned int cell);
u16 servga_mark_code(const struct servga_tilemap *tilemap, u16 code);

/* sharp.c */
unsigned int servga_sharp_assign(struct servga_sharp *sharp, struct servga_tilemap *tilemap);

#endif
