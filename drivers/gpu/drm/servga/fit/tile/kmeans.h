/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_TILE_KMEANS_H
#define SERVGA_FIT_TILE_KMEANS_H

#include "fit/tile/dither.h"

/**
 * struct servga_member - A tone cell that is looking for a tile
 * @spectrum: how it should look
 * @mix: its cover and weight
 * @distance: how far @spectrum is from its centre's
 * @cell: its index on the screen
 * @centroid: the nearest centre
 */
struct servga_member {
	struct servga_spectrum spectrum;
	const struct servga_mix *mix;
	u32 distance;
	u16 cell;
	u8 centroid;
};

/**
 * struct servga_centroid - A tile, or what is to become one
 * @spectrum: how it looks
 * @coverage: for a new centre, the mean cover of its members
 * @sum: scratch for that mean
 * @weight: scratch for that mean
 * @error: scratch: the visible error of all its members
 */
struct servga_centroid {
	struct servga_spectrum spectrum;
	u8 coverage[SERVGA_SAMPLES];
	u32 sum[SERVGA_SAMPLES];
	u32 weight;
	u64 error;
};

/**
 * struct servga_kmeans - Tone cells, and the tiles that they share
 * @member: the cells
 * @members: how many
 * @centroid: the tiles
 * @centroids: how many; at least one
 */
struct servga_kmeans {
	struct servga_member *member;
	unsigned int members;
	struct servga_centroid centroid[SERVGA_TILES_MAX];
	unsigned int centroids;
};

void servga_kmeans_assign(struct servga_kmeans *kmeans);
void servga_kmeans_grow(struct servga_kmeans *kmeans, unsigned int budget);

#endif
