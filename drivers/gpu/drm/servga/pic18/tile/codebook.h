/* SPDX-License-Identifier: GPL-2.0-only */
/* The codebook of tiles that dithered cells share, and the clustering that chooses them */
#ifndef SERVGA_PIC18_TILE_CODEBOOK_H
#define SERVGA_PIC18_TILE_CODEBOOK_H

#include "pic18/tile/dither.h"
#include "pic18/tile/tilemap.h"

/**
 * struct servga_member - A dithered cell that needs a tile
 * @spectrum: the spectrum of its coverage
 * @distance: the squared distance from @spectrum to its centroid's
 * @cell: its index on the screen
 * @centroid: the nearest centroid
 * @plain: whether it is part of a flat colour or a gradient, where its mean matters most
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
	struct servga_member member[SERVGA_CELLS_MAX];
	unsigned int members;
	struct servga_centroid centroid[SERVGA_TILES];
	unsigned int centroids;
};

/**
 * struct servga_codebook - The state of the dithered cells
 * @mix: each dithered cell's colours and coverage
 * @spectrum: each dither tile's spectrum
 * @trained: how many cells the dither tiles were trained on
 * @outdated: whether most cells have changed colour since then, so that it is another picture
 * @backlog: whether dithered cells have changed since everything was last sent
 * @kmeans: scratch space
 * @pattern: scratch: the dither pattern of each new centroid
 * @tile: scratch: the tile of each centroid, or -1 until a cell needs it
 */
struct servga_codebook {
	struct servga_mix mix[SERVGA_CELLS_MAX];
	struct servga_spectrum spectrum[SERVGA_TILES];
	unsigned int trained;
	bool outdated;
	bool backlog;
	struct servga_kmeans kmeans;
	union servga_pattern pattern[SERVGA_TILES];
	s16 tile[SERVGA_TILES];
};

/* codebook.c */
void servga_codebook_assign(struct servga_codebook *codebook, struct servga_tilemap *tilemap);
bool servga_codebook_settle(struct servga_codebook *codebook, struct servga_tilemap *tilemap);
int servga_codebook_preview_tile(struct servga_codebook *codebook, struct servga_tilemap *tilemap);

/* kmeans.c */
void servga_kmeans_assign(struct servga_kmeans *kmeans);
void servga_kmeans_grow(struct servga_kmeans *kmeans, unsigned int budget);

#endif
