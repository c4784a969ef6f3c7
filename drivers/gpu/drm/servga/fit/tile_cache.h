/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_TILES_H
#define SERVGA_TILES_H

#include "fit/grid.h"

#define SERVGA_TILE_HASH_BITS	9

/**
 * struct servga_tile - One entry of the tile cache
 * @pattern: what the tile should hold
 * @used: the cache's clock when a cell last let go of the tile; 0 if never
 * @users: the cells that show this tile
 * @owners: those of them that are sharp and have exactly this pattern
 * @next: the next tile in the hash chain plus one, or 0
 * @cached: whether the tile is in the hash table
 * @tone: whether the tile was made for dithering
 */
struct servga_tile {
	union servga_pattern pattern;
	u32 used;
	u16 users;
	u16 owners;
	u16 next;
	bool cached;
	bool tone;
};

/**
 * struct servga_tiles - The tile cache; all zero is an empty one
 * @tile: the entries
 * @bucket: the first tile of each hash chain plus one, or 0
 * @clock: counts pictures
 */
struct servga_tiles {
	struct servga_tile tile[SERVGA_TILES];
	u16 bucket[1 << SERVGA_TILE_HASH_BITS];
	u32 clock;
};

int servga_tiles_find(const struct servga_tiles *tiles, const union servga_pattern *pattern);
int servga_tiles_victim(const struct servga_tiles *tiles, int count);
void servga_tiles_define(struct servga_tiles *tiles, u8 number,
			 const union servga_pattern *pattern, bool tone);

#endif
