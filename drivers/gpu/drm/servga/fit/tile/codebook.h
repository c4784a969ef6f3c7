/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_TILE_CODEBOOK_H
#define SERVGA_FIT_TILE_CODEBOOK_H

#include "fit/tile/kmeans.h"
#include "fit/tile/tilemap.h"

/**
 * struct servga_codebook - The state of a screen's dithered cells
 * @samples: each tone cell's pixels, reduced
 * @mix: each tone cell's colours and cover
 * @spectrum: each dither tile's look
 * @trained: how many cells the dither tiles were made for
 * @kmeans: scratch space
 * @pattern: scratch: the dither of each new centre
 * @tile: scratch: the tile behind each centre, or -1 until a cell needs it
 */
struct servga_codebook {
	struct servga_samples *samples;
	struct servga_mix *mix;
	struct servga_spectrum spectrum[SERVGA_TILES_MAX];
	unsigned int trained;
	struct servga_kmeans kmeans;
	union servga_pattern pattern[SERVGA_TILES_MAX];
	s16 tile[SERVGA_TILES_MAX];
};

void servga_codebook_assign(struct servga_codebook *codebook, struct servga_tilemap *tilemap,
			    const struct servga_palette *palette);
int servga_codebook_tile(struct servga_codebook *codebook, struct servga_tilemap *tilemap,
			 const union servga_pattern *pattern);
u8 servga_codebook_preview(const struct servga_codebook *codebook,
			   const struct servga_tilemap *tilemap, const struct servga_rect *rect,
			   const struct servga_palette *palette);

#endif
