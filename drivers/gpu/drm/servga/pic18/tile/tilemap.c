// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18 board's 256 tiles, as a cache of patterns
 *
 * A hash table finds the tile that holds a pattern. Tiles count the cells that use them, and unused
 * ones keep their patterns until they are evicted in LRU order. So a letter that scrolls off the
 * screen costs nothing to define when it comes back.
 *
 * A cell is "pending" from when it changes, or loses its tile, until it is assigned a code again.
 */

#include <linux/kernel.h>

#include "pic18/tile/tilemap.h"

static unsigned int servga_tilemap_bucket(const union servga_pattern *pattern)
{
	return servga_pattern_hash(pattern) >> (64 - SERVGA_TILE_HASH_BITS);
}

/* Returns the number of the tile that holds @pattern, or -1. */
int servga_tilemap_find(const struct servga_tilemap *tilemap, const union servga_pattern *pattern)
{
	u16 link = tilemap->bucket[servga_tilemap_bucket(pattern)];

	while (link && !servga_pattern_equal(&tilemap->tile[link - 1].pattern, pattern))
		link = tilemap->tile[link - 1].next;
	return link - 1;
}

/*
 * Returns the tile to redefine, or -1 if all but the blank one are some cell's exact pattern. Tiles
 * that were never defined go first, lowest number first because low numbers cost less to send. The
 * rest go by fewest users, and then by least recent use.
 */
static int servga_tilemap_victim(const struct servga_tilemap *tilemap)
{
	u64 best_value = U64_MAX;
	int victim = -1;

	for (int i = SERVGA_BLANK + 1; i < SERVGA_TILES; i++) {
		const struct servga_tile *tile = &tilemap->tile[i];
		u64 value = (u64)tile->users << 32 | ~(tilemap->clock - tile->used);

		if (!tile->cached)
			return i;
		if (!tile->exact_users && value < best_value) {
			best_value = value;
			victim = i;
		}
	}
	return victim;
}

/* Stores a new pattern in a tile that has no users. */
void servga_tilemap_define(struct servga_tilemap *tilemap, u8 number,
			   const union servga_pattern *pattern, bool dithered)
{
	struct servga_tile *tile = &tilemap->tile[number];
	u16 *link;

	if (tile->cached) {
		link = &tilemap->bucket[servga_tilemap_bucket(&tile->pattern)];
		while (*link != number + 1)
			link = &tilemap->tile[*link - 1].next;
		*link = tile->next;
	}

	link = &tilemap->bucket[servga_tilemap_bucket(pattern)];
	tile->pattern = *pattern;
	tile->used = tilemap->clock;
	tile->next = *link;
	tile->cached = true;
	tile->dithered = dithered;
	*link = number + 1;
}

/* Adds a cell to the reference counts (@step is 1), or removes it (-1). */
static void servga_tilemap_count(struct servga_tilemap *tilemap, unsigned int i, int step)
{
	struct servga_tile *tile = &tilemap->tile[servga_code_tile(tilemap->wanted->code[i])];

	if (servga_code_is_solid(tilemap->wanted->code[i])) {
		tilemap->solids += step;
	} else {
		tile->users += step;
		tile->used = tilemap->clock;
	}
	if (tilemap->match[i] == SERVGA_MATCH_EXACT)
		tile->exact_users += step;
	if (tilemap->match[i] == SERVGA_MATCH_APPROXIMATED)
		tilemap->approximated += step;
}

/* Assigns a code to a pending cell. */
void servga_tilemap_assign(struct servga_tilemap *tilemap, unsigned int i, u16 code,
			   enum servga_match match)
{
	const struct servga_cell *cell = &tilemap->cell[i];

	servga_wanted_set(tilemap->wanted, i, code, cell->kind == SERVGA_CELL_DITHERED,
			  cell->kind == SERVGA_CELL_SHARP && !cell->inexact);
	tilemap->match[i] = match;
	servga_tilemap_count(tilemap, i, 1);
}

/* Releases a cell's code, if it has one, and makes the cell pending. */
void servga_tilemap_unassign(struct servga_tilemap *tilemap, unsigned int i)
{
	if (tilemap->match[i] == SERVGA_MATCH_PENDING)
		return;

	servga_tilemap_count(tilemap, i, -1);
	tilemap->match[i] = SERVGA_MATCH_PENDING;
	__set_bit(i, tilemap->wanted->dirty);
}

/* Stores a newly classified cell. Unless it is solid, it is left pending. */
void servga_tilemap_set_cell(struct servga_tilemap *tilemap, unsigned int i,
			     const struct servga_cell *cell)
{
	struct servga_cell *old = &tilemap->cell[i];

	servga_tilemap_unassign(tilemap, i);
	tilemap->sharp += (cell->kind == SERVGA_CELL_SHARP) - (old->kind == SERVGA_CELL_SHARP);
	tilemap->dithered += (cell->kind == SERVGA_CELL_DITHERED) -
			     (old->kind == SERVGA_CELL_DITHERED);
	tilemap->inexact += cell->inexact - old->inexact;
	*old = *cell;
	if (cell->kind == SERVGA_CELL_SOLID)
		servga_tilemap_assign(tilemap, i, servga_code(SERVGA_BLANK, cell->attr),
				      SERVGA_MATCH_OTHER);
}

/* Unassigns every cell that uses a tile. */
void servga_tilemap_evict(struct servga_tilemap *tilemap, u8 tile)
{
	for (unsigned int i = 0; tilemap->tile[tile].users; i++)
		if (servga_code_tile(tilemap->wanted->code[i]) == tile &&
		    !servga_code_is_solid(tilemap->wanted->code[i]))
			servga_tilemap_unassign(tilemap, i);
}

/**
 * servga_tilemap_alloc_tile() - Put a new pattern in the least valuable tile
 * @tilemap: the tilemap
 * @pattern: the pattern
 * @dithered: whether it is a dither pattern, which may only replace an unused tile
 *
 * Any cells that used the evicted tile become pending.
 *
 * Return: the tile's number, or -1 if no tile can be evicted.
 */
int servga_tilemap_alloc_tile(struct servga_tilemap *tilemap, const union servga_pattern *pattern,
			      bool dithered)
{
	int tile = servga_tilemap_victim(tilemap);

	if (tile < 0 || (dithered && tilemap->tile[tile].users))
		return -1;

	servga_tilemap_evict(tilemap, tile);
	servga_tilemap_define(tilemap, tile, pattern, dithered);
	return tile;
}
