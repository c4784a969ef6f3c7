/* SPDX-License-Identifier: GPL-2.0-only */
/* Which of the PIC18 board's tiles holds which pattern, and which cells use it */
#ifndef SERVGA_PIC18_TILE_TILEMAP_H
#define SERVGA_PIC18_TILE_TILEMAP_H

#include "pic18/screen.h"
#include "pic18/thumbnail.h"

#define SERVGA_TILE_HASH_BITS	9
/*
 * A screen with too many patterns keeps this many tiles unused, for whatever changes next. More
 * means less flicker then, but more cells that are approximated now.
 */
#define SERVGA_SPARE_TILES	16

/**
 * enum servga_match - How a cell's code relates to its pixels
 * @SERVGA_MATCH_OTHER: it is solid or dithered
 * @SERVGA_MATCH_EXACT: it is sharp and its tile is its own pattern
 * @SERVGA_MATCH_APPROXIMATED: it is sharp and uses the tile of a similar pattern
 * @SERVGA_MATCH_PENDING: it has no code yet
 */
enum servga_match {
	SERVGA_MATCH_OTHER,
	SERVGA_MATCH_EXACT,
	SERVGA_MATCH_APPROXIMATED,
	SERVGA_MATCH_PENDING,
};

/**
 * struct servga_tile - A tile: a two-colour pattern that the display stores under a number
 * @pattern: what the tile should hold
 * @used: the cache's clock when the tile was last defined, or gained or lost a user
 * @users: the number of cells that show this tile
 * @exact_users: how many of those are sharp and have exactly this pattern
 * @next: the next tile in the hash chain plus one, or 0
 * @cached: whether the tile is in the hash table
 * @dithered: whether the tile was made for dithering
 */
struct servga_tile {
	union servga_pattern pattern;
	u32 used;
	u16 users;
	u16 exact_users;
	u16 next;
	bool cached;
	bool dithered;
};

/**
 * struct servga_tilemap - Which cell uses which tile, for the newest frame
 * @source: the frame
 * @wanted: each cell's code; its dirty cells are those that have been pending for this frame
 * @grid: the layout of the cells
 * @tile: the tiles
 * @bucket: the first tile of each hash chain plus one, or 0
 * @clock: counts frames, for evicting the least recently used tile
 * @cell: each cell's classification
 * @samples: each dithered cell at low resolution
 * @match: each cell's &enum servga_match
 * @solids: how many cells have a solid code
 * @approximated: how many cells are %SERVGA_MATCH_APPROXIMATED
 * @sharp: how many cells are %SERVGA_CELL_SHARP
 * @dithered: how many cells are %SERVGA_CELL_DITHERED
 * @inexact: how many cells are &servga_cell.inexact
 */
struct servga_tilemap {
	const struct servga_source *source;
	struct servga_wanted *wanted;
	struct servga_grid grid;
	struct servga_tile tile[SERVGA_TILES];
	u16 bucket[1 << SERVGA_TILE_HASH_BITS];
	u32 clock;
	struct servga_cell cell[SERVGA_CELLS_MAX];
	struct servga_samples samples[SERVGA_CELLS_MAX];
	u8 match[SERVGA_CELLS_MAX];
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

/* tilemap.c */
int servga_tilemap_find(const struct servga_tilemap *tilemap, const union servga_pattern *pattern);
void servga_tilemap_define(struct servga_tilemap *tilemap, u8 number,
			   const union servga_pattern *pattern, bool dithered);
void servga_tilemap_assign(struct servga_tilemap *tilemap, unsigned int i, u16 code,
			   enum servga_match match);
void servga_tilemap_unassign(struct servga_tilemap *tilemap, unsigned int i);
void servga_tilemap_set_cell(struct servga_tilemap *tilemap, unsigned int i,
			     const struct servga_cell *cell);
void servga_tilemap_evict(struct servga_tilemap *tilemap, u8 tile);
int servga_tilemap_alloc_tile(struct servga_tilemap *tilemap, const union servga_pattern *pattern,
			      bool dithered);

/* thumbnail.c */
void servga_thumbnail_of_frame(const struct servga_tilemap *tilemap, unsigned int i, int dx, int dy,
			       struct servga_thumbnail *thumb);
u8 servga_preview_attr(const struct servga_tilemap *tilemap, const struct servga_rect *rect);

#endif
