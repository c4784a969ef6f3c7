/* SPDX-License-Identifier: GPL-2.0-only */
/* The tile cache: which pattern has which number. The fit stage fills it; the planner reads it. */
#ifndef SERVGA_PIC18_TILE_CACHE_H
#define SERVGA_PIC18_TILE_CACHE_H

#include "frame/grid.h"

#define SERVGA_TILE_HASH_BITS	9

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
 * struct servga_tile_cache - The tile cache; all zero is an empty one
 * @tile: the entries
 * @bucket: the first tile of each hash chain plus one, or 0
 * @clock: the time for LRU eviction; the tile fitter advances it for each frame
 */
struct servga_tile_cache {
	struct servga_tile tile[SERVGA_TILES_MAX];
	u16 bucket[1 << SERVGA_TILE_HASH_BITS];
	u32 clock;
};

int servga_tile_cache_find(const struct servga_tile_cache *cache,
			   const union servga_pattern *pattern);
int servga_tile_cache_victim(const struct servga_tile_cache *cache, int count);
void servga_tile_cache_define(struct servga_tile_cache *cache, u8 number,
			      const union servga_pattern *pattern, bool dithered);

#endif
