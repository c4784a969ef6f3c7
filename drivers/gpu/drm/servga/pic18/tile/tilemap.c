// SPDX-License-Identifier: GPL-2.0-only
/* The tile fitter's bookkeeping: which cell uses which tile, and each tile's reference counts */

#include <linux/string.h>

#include "pic18/tile/tilemap.h"

/* Resets the tilemap to a black screen and an empty cache. */
void servga_tilemap_reset(struct servga_tilemap *tilemap, const struct servga_grid *grid,
			  unsigned int tiles)
{
	memset(tilemap->code, 0, grid->cells * sizeof(*tilemap->code));
	memset(tilemap->cell, 0, grid->cells * sizeof(*tilemap->cell));
	memset(tilemap->match, SERVGA_MATCH_PLAIN, grid->cells);
	memset(&tilemap->cache, 0, sizeof(tilemap->cache));
	bitmap_zero(tilemap->changed, SERVGA_GRID_MAX);
	bitmap_zero(tilemap->dirty, SERVGA_GRID_MAX);
	tilemap->grid = *grid;
	tilemap->tiles = tiles;
	tilemap->solids = grid->cells;
	tilemap->approximated = 0;
	tilemap->sharp = 0;
	tilemap->dithered = 0;
	tilemap->inexact = 0;
}

/* Adds a cell to the reference counts (@step is 1), or removes it (-1). */
static void servga_tilemap_count(struct servga_tilemap *tilemap, unsigned int i, int step)
{
	struct servga_tile *tile = &tilemap->cache.tile[servga_code_tile(tilemap->code[i])];

	if (servga_code_is_solid(tilemap->code[i])) {
		tilemap->solids += step;
	} else {
		tile->users += step;
		tile->used = tilemap->cache.clock;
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
	tilemap->code[i] = code;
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
	__set_bit(i, tilemap->dirty);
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
				      SERVGA_MATCH_PLAIN);
}

/* Unassigns every cell that uses a tile. */
void servga_tilemap_evict(struct servga_tilemap *tilemap, u8 tile)
{
	for (unsigned int i = 0; tilemap->cache.tile[tile].users; i++)
		if (servga_code_tile(tilemap->code[i]) == tile &&
		    !servga_code_is_solid(tilemap->code[i]))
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
	int tile = servga_tile_cache_victim(&tilemap->cache, tilemap->tiles);

	if (tile < 0 || (dithered && tilemap->cache.tile[tile].users))
		return -1;

	servga_tilemap_evict(tilemap, tile);
	servga_tile_cache_define(&tilemap->cache, tile, pattern, dithered);
	return tile;
}
