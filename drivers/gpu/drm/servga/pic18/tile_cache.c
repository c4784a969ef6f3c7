// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tile cache: lookup of a tile's number by its pattern, and the eviction policy
 *
 * The tile fitter keeps the wanted tiles in one. The glyph fitter and the VDU displays use the same
 * structure for fonts.
 */

#include <linux/kernel.h>

#include "pic18/tile_cache.h"

static unsigned int servga_tile_cache_bucket(const union servga_pattern *pattern)
{
	return servga_pattern_hash(pattern) >> (64 - SERVGA_TILE_HASH_BITS);
}

/* Returns the number of the tile that holds @pattern, or -1. */
int servga_tile_cache_find(const struct servga_tile_cache *cache,
			   const union servga_pattern *pattern)
{
	u16 link = cache->bucket[servga_tile_cache_bucket(pattern)];

	while (link && !servga_pattern_equal(&cache->tile[link - 1].pattern, pattern))
		link = cache->tile[link - 1].next;
	return link - 1;
}

/**
 * servga_tile_cache_victim() - Choose the tile to redefine
 * @cache: the cache
 * @count: how many tiles the display has
 *
 * Empty tiles are chosen first, lowest number first because low numbers cost less to send. Next
 * come unused tiles, dither patterns before glyphs and least recently used first, except that those
 * which the previous frame used are still on the screen and follow all others. Last come tiles in
 * use, fewest users first.
 *
 * Return: a tile without exact users and other than %SERVGA_BLANK, or -1 if there is none.
 */
int servga_tile_cache_victim(const struct servga_tile_cache *cache, int count)
{
	u64 best_value = U64_MAX;
	int victim = -1;

	for (int i = SERVGA_BLANK + 1; i < count; i++) {
		const struct servga_tile *tile = &cache->tile[i];
		u32 age = cache->clock - tile->used;
		u64 value = (u64)(4 * tile->users + 2 * !age + !tile->dithered) << 32 | ~age;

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
void servga_tile_cache_define(struct servga_tile_cache *cache, u8 number,
			      const union servga_pattern *pattern, bool dithered)
{
	struct servga_tile *tile = &cache->tile[number];
	u16 *link;

	if (tile->cached) {
		link = &cache->bucket[servga_tile_cache_bucket(&tile->pattern)];
		while (*link != number + 1)
			link = &cache->tile[*link - 1].next;
		*link = tile->next;
	}

	link = &cache->bucket[servga_tile_cache_bucket(pattern)];
	tile->pattern = *pattern;
	tile->used = cache->clock;
	tile->next = *link;
	tile->cached = true;
	tile->dithered = dithered;
	*link = number + 1;
}
