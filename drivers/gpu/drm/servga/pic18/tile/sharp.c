// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving the PIC18 board's tiles to sharp cells, which are text and line art in two colours
 *
 * While there are enough tiles, each distinct pattern on the screen has its own. When there are
 * not, select.c chooses the patterns that keep one, and the rest are shown with the most similar
 * tile. If most sharp cells change, that choice is made afresh for the whole screen, and leaves
 * some tiles spare. A small change, such as a number or the pointer, makes do with those and the
 * tiles that it frees, so that nothing else flickers.
 */

#include <linux/kernel.h>
#include <linux/sched.h>

#include "pic18/tile/sharp.h"

/* Photos keep this many tiles, whatever text needs. Fewer makes text exact but photos a blur. */
#define DITHER_RESERVE	16
/*
 * With this many free tiles, the whole screen is selected afresh, so that approximated cells get
 * them. Less makes those exact sooner, but changes cells that the client did not touch more often.
 */
#define SPARE_MAX	(SERVGA_SPARE_TILES * 3)

/* Returns how many tiles sharp cells may use. */
static unsigned int servga_sharp_capacity(const struct servga_tilemap *tilemap)
{
	if (tilemap->dithered)
		return SERVGA_TILES - 1 - DITHER_RESERVE;
	return tilemap->solids ? SERVGA_TILES - 1 : SERVGA_TILES;
}

/* Returns how many more tiles sharp cells may take without disturbing other sharp cells. */
static int servga_sharp_free_tiles(const struct servga_tilemap *tilemap)
{
	int free = servga_sharp_capacity(tilemap);

	for (unsigned int i = 0; i < SERVGA_TILES; i++) {
		const struct servga_tile *tile = &tilemap->tile[i];

		free -= tile->exact_users || (tile->users && !tile->dithered);
	}
	return free;
}

/* The blank tile is evicted last, which the capacity allows only if no cell needs it. */
static int servga_sharp_alloc_tile(struct servga_tilemap *tilemap,
				   const union servga_pattern *pattern)
{
	int tile = servga_tilemap_alloc_tile(tilemap, pattern, false);

	if (tile >= 0)
		return tile;

	servga_tilemap_evict(tilemap, SERVGA_BLANK);
	servga_tilemap_define(tilemap, SERVGA_BLANK, pattern, false);
	return SERVGA_BLANK;
}

static void servga_sharp_assign_exact(struct servga_tilemap *tilemap, unsigned int i, u8 tile)
{
	servga_tilemap_unassign(tilemap, i);
	servga_tilemap_assign(tilemap, i, servga_code(tile, tilemap->cell[i].attr),
			      SERVGA_MATCH_EXACT);
}

/*
 * Assigns the pending cells whose pattern already has a tile, and returns how many remain. Sets
 * @repainted if most of the sharp cells were pending.
 */
static int servga_sharp_assign_cached(struct servga_tilemap *tilemap, bool *repainted)
{
	unsigned int i, changed = 0, pending = 0;

	for_each_set_bit(i, tilemap->wanted->dirty, tilemap->grid.cells) {
		int tile;

		if (!servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP))
			continue;
		changed++;
		tile = servga_tilemap_find(tilemap, &tilemap->cell[i].pattern);
		if (tile < 0)
			pending++;
		else
			servga_sharp_assign_exact(tilemap, i, tile);
	}

	*repainted = changed > max_t(u32, tilemap->sharp / 2, SERVGA_SPARE_TILES);
	return pending;
}

/* Gives tiles to the pending cells: all, or those that @selection has selected. Counts new ones. */
static unsigned int servga_sharp_assign_new(struct servga_tilemap *tilemap,
					    struct servga_selection *selection)
{
	unsigned int i, defined = 0;

	for_each_set_bit(i, tilemap->wanted->dirty, tilemap->grid.cells) {
		const union servga_pattern *pattern = &tilemap->cell[i].pattern;
		int tile;

		if (!servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP) ||
		    (selection && !servga_candidate_of(selection, i)->selected))
			continue;
		tile = servga_tilemap_find(tilemap, pattern);
		if (tile < 0) {
			tile = servga_sharp_alloc_tile(tilemap, pattern);
			defined++;
		}
		servga_sharp_assign_exact(tilemap, i, tile);
	}
	return defined;
}

static u16 servga_sharp_hash(const struct servga_cell *cell)
{
	return servga_pattern_hash(&cell->pattern) >> 48;
}

/*
 * Selects among the pending cells alone, for the free tiles. Returns false if that leaves out a
 * pattern that matters more than some that have a tile.
 */
static bool servga_sharp_select_changes(struct servga_sharp *sharp,
					const struct servga_tilemap *tilemap, int free)
{
	struct servga_selection *selection = &sharp->selection;
	struct servga_candidate *best;
	unsigned int i;
	u64 loss;

	/*
	 * A pattern that was approximated here before, and is now uncovered by the pointer, does
	 * not compete. Otherwise the pointer's trail would use up the spare tiles.
	 */
	for_each_set_bit(i, tilemap->wanted->dirty, tilemap->grid.cells)
		if (servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP) &&
		    sharp->rejected[i] != servga_sharp_hash(&tilemap->cell[i]))
			servga_candidate_of(selection, i)->eligible = true;

	servga_selection_weigh(selection, tilemap);
	servga_selection_add_resident(selection);
	while ((best = servga_selection_next(selection, &loss)) && free-- > 0)
		servga_selection_add(selection, best);
	return !best || loss <= SERVGA_HYSTERESIS * sharp->cutoff;
}

/* Selects @budget patterns of the whole screen, and makes every cell pending but their own. */
static void servga_sharp_select_screen(struct servga_sharp *sharp, struct servga_tilemap *tilemap,
				       unsigned int budget)
{
	struct servga_selection *selection = &sharp->selection;
	bool all = budget >= selection->candidates;

	for (unsigned int n = 0; n < selection->candidates; n++) {
		selection->candidate[n].eligible = !all;
		selection->candidate[n].selected = all;
	}
	if (!all)
		servga_selection_weigh(selection, tilemap);
	for (sharp->cutoff = 0; !all && budget; budget--) {
		servga_selection_add(selection, servga_selection_next(selection, &sharp->cutoff));
		cond_resched();
	}

	for (unsigned int i = 0; i < tilemap->grid.cells; i++) {
		sharp->rejected[i] = 0;
		if (tilemap->cell[i].kind == SERVGA_CELL_SHARP &&
		    (tilemap->match[i] != SERVGA_MATCH_EXACT ||
		     !servga_candidate_of(selection, i)->selected))
			servga_tilemap_unassign(tilemap, i);
	}
}

static void servga_sharp_approximate(struct servga_sharp *sharp, struct servga_tilemap *tilemap,
				     unsigned int i)
{
	u16 code = servga_selection_nearest(tilemap, &tilemap->cell[i]);

	if (servga_mark_is_needed(tilemap, i))
		code = servga_mark_code(tilemap, code);
	sharp->rejected[i] = servga_sharp_hash(&tilemap->cell[i]);
	servga_tilemap_assign(tilemap, i, code, SERVGA_MATCH_APPROXIMATED);
	cond_resched();
}

/* Assigns the pending cells when there may not be a tile for each. Counts the new tiles. */
static unsigned int servga_sharp_share(struct servga_sharp *sharp, struct servga_tilemap *tilemap,
				       int free, int pending, bool repainted)
{
	struct servga_selection *selection = &sharp->selection;
	int capacity = servga_sharp_capacity(tilemap), spare = SERVGA_SPARE_TILES;
	unsigned int i, defined;

	servga_selection_collect(selection, tilemap);
	/* Bitmap text can be exact, so it gives up no more tiles than it is short of. */
	if (!tilemap->source->backgrounds.smooth)
		spare = clamp((int)selection->candidates - capacity, 0, spare);

	if (repainted || !spare || free < 0 || free - pending > SPARE_MAX ||
	    !servga_sharp_select_changes(sharp, tilemap, free))
		servga_sharp_select_screen(sharp, tilemap, capacity - spare);

	defined = servga_sharp_assign_new(tilemap, selection);
	for_each_set_bit(i, tilemap->wanted->dirty, tilemap->grid.cells)
		if (servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP))
			servga_sharp_approximate(sharp, tilemap, i);
	return defined;
}

/**
 * servga_sharp_assign() - Assign a code to every pending sharp cell
 * @sharp: the state
 * @tilemap: the tilemap; dithered cells in it may lose their tiles
 *
 * Return: the number of tiles that were given new patterns.
 */
unsigned int servga_sharp_assign(struct servga_sharp *sharp, struct servga_tilemap *tilemap)
{
	struct servga_tile *blank = &tilemap->tile[SERVGA_BLANK];
	bool repainted;
	int pending = servga_sharp_assign_cached(tilemap, &repainted);
	int free = servga_sharp_free_tiles(tilemap);
	unsigned int defined;

	if (tilemap->approximated || free < pending)
		defined = servga_sharp_share(sharp, tilemap, free, pending, repainted);
	else
		defined = servga_sharp_assign_new(tilemap, NULL);

	if (!blank->users && !servga_pattern_blank(&blank->pattern))
		servga_tilemap_define(tilemap, SERVGA_BLANK, &(union servga_pattern){}, false);
	return defined;
}
