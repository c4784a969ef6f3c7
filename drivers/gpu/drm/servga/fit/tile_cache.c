// SPDX-License-Identifier: GPL-2.0-only
/* The tile cache: which pattern has which number, and which to forget next */

#include <linux/kernel.h>

#include "fit/tile_cache.h"

static unsigned int servga_tiles_bucket(const union servga_pattern *pattern)
{
	return servga_pattern_hash(pattern) >> (64 - SERVGA_TILE_HASH_BITS);
}

/* Returns the number of the tile that holds @pattern, or -1. */
int servga_tiles_find(const struct servga_tiles *tiles, const union servga_pattern *pattern)
{
	u16 link = tiles->bucket[servga_tiles_bucket(pattern)];

	while (link && !servga_pattern_equal(&tiles->tile[link - 1].pattern, pattern))
		link = tiles->tile[link - 1].next;
	return link - 1;
}

/**
 * servga_tiles_victim() - Choose the tile to redefine
 * @tiles: the cache
 * @count: how many tiles the display has
 *
 * Empty tiles go first, and low numbers before high ones because they are cheaper to name.
 * Next come idle tiles, dithers before glyphs and the oldest first: the newest are likely to
 * be still on the display. Last come the dithers in use, the least used first.
 *
 * Return: a tile without owners and other than %SERVGA_BLANK, or -1 if there is none.
 */
int servga_tiles_victim(const struct servga_tiles *tiles, int count)
{
	u64 least = U64_MAX;
	int victim = -1;

	for (int i = SERVGA_BLANK + 1; i < count; i++) {
		const struct servga_tile *tile = &tiles->tile[i];
		u32 age = tiles->clock - tile->used;
		u64 worth = (u64)tile->users << 33 | (u64)!tile->tone << 32 | ~age;

		if (!tile->cached)
			return i;
		if (!tile->owners && worth < least) {
			least = worth;
			victim = i;
		}
	}
	return victim;
}

/* Gives a new pattern to a tile that has no users. */
void servga_tiles_define(struct servga_tiles *tiles, u8 number,
			 const union servga_pattern *pattern, bool tone)
{
	struct servga_tile *tile = &tiles->tile[number];
	u16 *link;

	if (tile->cached) {
		link = &tiles->bucket[servga_tiles_bucket(&tile->pattern)];
		while (*link != number + 1)
			link = &tiles->tile[*link - 1].next;
		*link = tile->next;
	}

	link = &tiles->bucket[servga_tiles_bucket(pattern)];
	tile->pattern = *pattern;
	tile->used = tiles->clock;
	tile->next = *link;
	tile->cached = true;
	tile->tone = tone;
	*link = number + 1;
}
