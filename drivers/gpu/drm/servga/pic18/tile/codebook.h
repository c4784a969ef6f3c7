/* SPDX-License-Identifier: GPL-2.0-only */
/* The codebook: the tiles that the tile fitter shares among dithered cells */
#ifndef SERVGA_PIC18_TILE_CODEBOOK_H
#define SERVGA_PIC18_TILE_CODEBOOK_H

#include "pic18/look.h"
#include "pic18/tile/kmeans.h"
#include "pic18/tile/tilemap.h"

/**
 * struct servga_codebook - The state of the dithered cells
 * @samples: each dithered cell at low resolution
 * @mix: each dithered cell's colours and coverage
 * @spectrum: each dither tile's spectrum
 * @trained: how many cells the dither tiles were trained on
 * @outdated: whether most cells have changed altogether since then
 * @backlog: whether dithered cells have changed since everything was last sent
 * @kmeans: scratch space
 * @pattern: scratch: the dither pattern of each new centroid
 * @tile: scratch: the tile of each centroid, or -1 until a cell needs it
 */
struct servga_codebook {
	struct servga_samples *samples;
	struct servga_mix *mix;
	struct servga_spectrum spectrum[SERVGA_TILES_MAX];
	unsigned int trained;
	bool outdated;
	bool backlog;
	struct servga_kmeans kmeans;
	union servga_pattern pattern[SERVGA_TILES_MAX];
	s16 tile[SERVGA_TILES_MAX];
};

/* codebook.c */
void servga_codebook_assign(struct servga_codebook *codebook, struct servga_tilemap *tilemap,
			    const struct servga_palette *palette);
bool servga_codebook_settle(struct servga_codebook *codebook, struct servga_tilemap *tilemap,
			    const struct servga_palette *palette);
int servga_codebook_preview_tile(struct servga_codebook *codebook, struct servga_tilemap *tilemap);

/* look.c */
void servga_codebook_look(const struct servga_codebook *codebook,
			  const struct servga_tilemap *tilemap, unsigned int i, int dx, int dy,
			  struct servga_look *look, const struct servga_palette *palette);
u8 servga_codebook_preview(const struct servga_codebook *codebook,
			   const struct servga_tilemap *tilemap, const struct servga_rect *rect,
			   const struct servga_palette *palette);

#endif
