/* SPDX-License-Identifier: GPL-2.0-only */
/* Clustering of dithered cells, by which the tile fitter's codebook chooses its tiles */
#ifndef SERVGA_PIC18_TILE_KMEANS_H
#define SERVGA_PIC18_TILE_KMEANS_H

#include "pic18/tile/dither.h"

/**
 * struct servga_member - A dithered cell that needs a tile
 * @spectrum: the spectrum of its coverage
 * @distance: the squared distance from @spectrum to its centroid's
 * @cell: its index on the screen
 * @centroid: the nearest centroid
 * @plain: as &servga_mix.plain
 */
struct servga_member {
	struct servga_spectrum spectrum;
	u32 distance;
	u16 cell;
	u8 centroid;
	bool plain;
};

/**
 * struct servga_centroid - A cluster: an existing tile, or a future one
 * @spectrum: its spectrum
 * @coverage: for a new centroid, the mean coverage of its members
 * @sum: scratch: the weighted sum of its members' coverage
 * @weight: scratch: the sum of its members' weights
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
 * struct servga_kmeans - Dithered cells, and the tiles that they share
 * @mix: the coverage and weight of each cell of the screen
 * @member: the cells
 * @members: the number of members
 * @centroid: the tiles
 * @centroids: the number of centroids; at least one
 */
struct servga_kmeans {
	const struct servga_mix *mix;
	struct servga_member *member;
	unsigned int members;
	struct servga_centroid centroid[SERVGA_TILES_MAX];
	unsigned int centroids;
};

void servga_kmeans_assign(struct servga_kmeans *kmeans);
void servga_kmeans_grow(struct servga_kmeans *kmeans, unsigned int budget);

#endif
