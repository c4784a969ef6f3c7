/* SPDX-License-Identifier: GPL-2.0-only */
/* The tilemap: the tile fitter's working copy of the wanted cells */
#ifndef SERVGA_PIC18_TILE_TILEMAP_H
#define SERVGA_PIC18_TILE_TILEMAP_H

#include "pic18/cell.h"
#include "pic18/tile_cache.h"

/* A crowded screen keeps this many tiles unused, for whatever changes next. */
#define SERVGA_SPARE_TILES	16

/**
 * enum servga_match - How a cell's code relates to its pixels
 * @SERVGA_MATCH_PLAIN: it is solid or dithered
 * @SERVGA_MATCH_EXACT: it is sharp and its tile is its own pattern
 * @SERVGA_MATCH_APPROXIMATED: it is sharp and uses the tile of a similar pattern
 * @SERVGA_MATCH_PENDING: it has no code yet
 */
enum servga_match {
	SERVGA_MATCH_PLAIN,
	SERVGA_MATCH_EXACT,
	SERVGA_MATCH_APPROXIMATED,
	SERVGA_MATCH_PENDING,
};

/**
 * struct servga_tilemap - Which cell uses which tile, for the newest frame
 * @grid: the layout of the cells
 * @tiles: how many tiles the display has
 * @cache: the tiles
 * @code: each cell's tile and attribute
 * @cell: each cell's classification
 * @match: each cell's &enum servga_match
 * @changed: the cells whose pixels changed in the newest frame
 * @dirty: the cells that were unassigned for that frame, because they changed or lost their tile
 * @solids: how many cells have a solid code
 * @approximated: how many cells are %SERVGA_MATCH_APPROXIMATED
 * @sharp: how many cells are %SERVGA_CELL_SHARP
 * @dithered: how many cells are %SERVGA_CELL_DITHERED
 * @inexact: how many cells are &servga_cell.inexact
 */
struct servga_tilemap {
	struct servga_grid grid;
	unsigned int tiles;
	struct servga_tile_cache cache;
	u16 *code;
	struct servga_cell *cell;
	u8 *match;
	DECLARE_BITMAP(changed, SERVGA_GRID_MAX);
	DECLARE_BITMAP(dirty, SERVGA_GRID_MAX);
	unsigned int solids;
	unsigned int approximated;
	unsigned int sharp;
	unsigned int dithered;
	unsigned int inexact;
};

static inline bool servga_tilemap_is_pending(const struct servga_tilemap *tilemap, unsigned int i,
					     enum servga_cell_kind kind)
{
	return tilemap->match[i] == SERVGA_MATCH_PENDING && tilemap->cell[i].kind == kind;
}

void servga_tilemap_reset(struct servga_tilemap *tilemap, const struct servga_grid *grid,
			  unsigned int tiles);
void servga_tilemap_assign(struct servga_tilemap *tilemap, unsigned int i, u16 code,
			   enum servga_match match);
void servga_tilemap_unassign(struct servga_tilemap *tilemap, unsigned int i);
void servga_tilemap_set_cell(struct servga_tilemap *tilemap, unsigned int i,
			     const struct servga_cell *cell);
void servga_tilemap_evict(struct servga_tilemap *tilemap, u8 tile);
int servga_tilemap_alloc_tile(struct servga_tilemap *tilemap, const union servga_pattern *pattern,
			      bool dithered);

#endif
