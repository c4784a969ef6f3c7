// SPDX-License-Identifier: GPL-2.0-only
/*
 * Assigning tiles to sharp cells: the tile fitter's step after classification
 *
 * While there are enough tiles, each distinct pattern on the screen has its own. When there are
 * not, the patterns whose loss is least visible are approximated by the most similar tile, until
 * tiles become free again.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "fit/tile/sharp.h"

/* Tiles reserved for dithered cells, if there are any, even when sharp cells need more */
#define DITHER_RESERVE	16
/* The loss of a pattern that has a tile is multiplied by this, so near ties do not flicker. */
#define HYSTERESIS	4
/* While cells are approximated, up to this many freed tiles are kept for whatever is moving. */
#define SPARE_MAX	16

/* Returns how many tiles sharp cells may use. */
static unsigned int servga_sharp_capacity(const struct servga_tilemap *tilemap)
{
	if (tilemap->dithered)
		return tilemap->tiles - 1 - DITHER_RESERVE;
	return tilemap->solids ? tilemap->tiles - 1 : tilemap->tiles;
}

static unsigned int servga_sharp_exact_tiles(const struct servga_tilemap *tilemap)
{
	unsigned int exact_tiles = 0;

	for (unsigned int i = 0; i < tilemap->tiles; i++)
		exact_tiles += tilemap->cache.tile[i].exact_users != 0;
	return exact_tiles;
}

/* The blank tile is evicted last, which the capacity allows only if no cell needs it. */
static int servga_sharp_alloc_tile(struct servga_tilemap *tilemap,
				   const union servga_pattern *pattern)
{
	int tile = servga_tilemap_alloc_tile(tilemap, pattern, false);

	if (tile >= 0)
		return tile;

	servga_tilemap_evict(tilemap, SERVGA_BLANK);
	servga_tile_cache_define(&tilemap->cache, SERVGA_BLANK, pattern, false);
	return SERVGA_BLANK;
}

static void servga_sharp_assign_exact(struct servga_tilemap *tilemap, unsigned int i, u8 tile)
{
	servga_tilemap_unassign(tilemap, i);
	servga_tilemap_assign(tilemap, i, servga_code(tile, tilemap->cell[i].attr),
			      SERVGA_MATCH_EXACT);
}

/* Assigns the pending cells whose pattern is cached. Returns how many remain pending. */
static unsigned int servga_sharp_assign_cached(struct servga_tilemap *tilemap)
{
	unsigned int i, pending = 0;

	for_each_set_bit(i, tilemap->dirty, tilemap->grid.cells) {
		int tile;

		if (!servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP))
			continue;
		tile = servga_tile_cache_find(&tilemap->cache, &tilemap->cell[i].pattern);
		if (tile < 0)
			pending++;
		else
			servga_sharp_assign_exact(tilemap, i, tile);
	}
	return pending;
}

/* Allocates tiles for the pending cells. Returns false if the tiles run out first. */
static bool servga_sharp_assign_new(struct servga_tilemap *tilemap, unsigned int *defined)
{
	unsigned int i, exact_tiles = servga_sharp_exact_tiles(tilemap);

	for_each_set_bit(i, tilemap->dirty, tilemap->grid.cells) {
		int tile;

		if (!servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP))
			continue;
		tile = servga_tile_cache_find(&tilemap->cache, &tilemap->cell[i].pattern);
		if (tile < 0) {
			if (exact_tiles++ >= servga_sharp_capacity(tilemap))
				return false;
			tile = servga_sharp_alloc_tile(tilemap, &tilemap->cell[i].pattern);
			++*defined;
		}
		servga_sharp_assign_exact(tilemap, i, tile);
	}
	return true;
}

/* Returns the candidate for a pattern, adding one if there is none. */
static struct servga_candidate *servga_sharp_candidate(struct servga_sharp *sharp,
						       const union servga_pattern *pattern)
{
	unsigned int slot = servga_pattern_hash(pattern) >> (64 - SERVGA_CANDIDATE_HASH_BITS);
	struct servga_candidate *candidate;

	for (; sharp->index[slot]; slot = (slot + 1) % ARRAY_SIZE(sharp->index)) {
		candidate = &sharp->candidate[sharp->index[slot] - 1];
		if (servga_pattern_equal(&candidate->pattern, pattern))
			return candidate;
	}

	candidate = &sharp->candidate[sharp->candidates++];
	*candidate = (struct servga_candidate){ .pattern = *pattern, .tile = -1 };
	sharp->index[slot] = sharp->candidates;
	return candidate;
}

/* Collects the distinct patterns of the whole screen as candidates. */
static void servga_sharp_collect(struct servga_sharp *sharp, const struct servga_tilemap *tilemap,
				 const struct servga_palette *palette)
{
	sharp->candidates = 0;
	memset(sharp->index, 0, sizeof(sharp->index));

	for (unsigned int i = 0; i < tilemap->grid.cells; i++) {
		const struct servga_cell *cell = &tilemap->cell[i];
		struct servga_candidate *candidate;
		u32 fg, bg;

		if (cell->kind != SERVGA_CELL_SHARP)
			continue;
		candidate = servga_sharp_candidate(sharp, &cell->pattern);
		fg = palette->rgb[servga_attr_fg(cell->attr)];
		bg = palette->rgb[servga_attr_bg(cell->attr)];
		candidate->weight += servga_colour_distance(fg, bg) / 256;
		if (tilemap->match[i] == SERVGA_MATCH_EXACT && !test_bit(i, tilemap->changed))
			candidate->tile = servga_code_tile(tilemap->code[i]);
	}
}

/* Returns the distance to the nearer of a pattern and its inverse, and which that was. */
static unsigned int servga_sharp_distance(const union servga_pattern *a,
					  const union servga_pattern *b, unsigned int height,
					  bool *inverse)
{
	unsigned int distance = servga_pattern_distance(a, b);
	unsigned int opposite = height * SERVGA_CELL_WIDTH - distance;

	*inverse = opposite < distance;
	return min(distance, opposite);
}

/*
 * Selects the candidates that get tiles, greedily: each time, the one that would lose the most by
 * being approximated with those already selected.
 */
static void servga_sharp_select(struct servga_sharp *sharp, const struct servga_tilemap *tilemap)
{
	unsigned int budget = min(servga_sharp_capacity(tilemap), sharp->candidates);
	const union servga_pattern *last = &(const union servga_pattern){};

	for (unsigned int n = 0; n < sharp->candidates; n++)
		sharp->candidate[n].distance = SERVGA_CELL_WIDTH * SERVGA_HEIGHT_MAX;

	while (budget--) {
		struct servga_candidate *best = NULL;
		u64 max_loss = 0;

		for (unsigned int n = 0; n < sharp->candidates; n++) {
			struct servga_candidate *candidate = &sharp->candidate[n];
			bool inverse;
			u64 loss;

			if (candidate->selected)
				continue;
			candidate->distance = min_t(u8, candidate->distance,
						    servga_sharp_distance(&candidate->pattern, last,
									  tilemap->grid.height,
									  &inverse));
			loss = (u64)candidate->weight * candidate->distance *
			       (candidate->tile < 0 ? 1 : HYSTERESIS);
			if (!best || loss > max_loss) {
				max_loss = loss;
				best = candidate;
			}
		}
		best->selected = true;
		last = &best->pattern;
		cond_resched();
	}
}

/* Moves tiles from unselected candidates to selected ones. Returns how many were defined. */
static unsigned int servga_sharp_reassign(struct servga_sharp *sharp,
					  struct servga_tilemap *tilemap)
{
	unsigned int defined = 0;

	for (unsigned int i = 0; i < tilemap->grid.cells; i++) {
		bool selected, exact = tilemap->match[i] == SERVGA_MATCH_EXACT;

		if (tilemap->cell[i].kind != SERVGA_CELL_SHARP)
			continue;
		selected = servga_sharp_candidate(sharp, &tilemap->cell[i].pattern)->selected;
		if (selected != exact)
			servga_tilemap_unassign(tilemap, i);
	}

	for (unsigned int i = 0; i < tilemap->grid.cells; i++) {
		const union servga_pattern *pattern = &tilemap->cell[i].pattern;
		int tile;

		if (!servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP) ||
		    !servga_sharp_candidate(sharp, pattern)->selected)
			continue;
		tile = servga_tile_cache_find(&tilemap->cache, pattern);
		if (tile < 0) {
			tile = servga_sharp_alloc_tile(tilemap, pattern);
			defined++;
		}
		servga_sharp_assign_exact(tilemap, i, tile);
	}
	return defined;
}

/* Assigns the most similar tile that has exact users. None is blank, so both colours show. */
static void servga_sharp_approximate(struct servga_tilemap *tilemap, unsigned int i)
{
	const struct servga_cell *cell = &tilemap->cell[i];
	unsigned int min_distance = UINT_MAX;
	u16 code = 0;

	for (unsigned int t = 0; t < tilemap->tiles; t++) {
		const struct servga_tile *tile = &tilemap->cache.tile[t];
		unsigned int distance;
		bool inverse;

		if (!tile->exact_users)
			continue;
		distance = servga_sharp_distance(&cell->pattern, &tile->pattern,
						 tilemap->grid.height, &inverse);
		if (distance < min_distance) {
			min_distance = distance;
			code = servga_code(t,
					   inverse ? servga_attr_inverse(cell->attr) : cell->attr);
		}
	}
	servga_tilemap_assign(tilemap, i, code, SERVGA_MATCH_APPROXIMATED);
}

/**
 * servga_sharp_assign() - Assign a code to every pending sharp cell
 * @sharp: scratch space
 * @tilemap: the tilemap; dithered cells in it may lose their tiles
 * @palette: the display's colours
 *
 * Return: the number of tiles that were given new patterns.
 */
unsigned int servga_sharp_assign(struct servga_sharp *sharp, struct servga_tilemap *tilemap,
				 const struct servga_palette *palette)
{
	bool overflowed = tilemap->approximated, assigned = true;
	struct servga_tile *blank = &tilemap->cache.tile[SERVGA_BLANK];
	unsigned int capacity = servga_sharp_capacity(tilemap);
	unsigned int i, defined = 0;

	if (servga_sharp_assign_cached(tilemap))
		assigned = servga_sharp_assign_new(tilemap, &defined);

	if (overflowed || !assigned) {
		servga_sharp_collect(sharp, tilemap, palette);
		if (!assigned || sharp->candidates <= capacity ||
		    servga_sharp_exact_tiles(tilemap) + SPARE_MAX < capacity) {
			servga_sharp_select(sharp, tilemap);
			defined += servga_sharp_reassign(sharp, tilemap);
		}
		for_each_set_bit(i, tilemap->dirty, tilemap->grid.cells) {
			if (servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_SHARP))
				servga_sharp_approximate(tilemap, i);
			cond_resched();
		}
	}

	if (!blank->users && !servga_pattern_blank(&blank->pattern))
		servga_tile_cache_define(&tilemap->cache, SERVGA_BLANK, &(union servga_pattern){},
					 false);
	return defined;
}
