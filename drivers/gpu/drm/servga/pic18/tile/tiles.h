/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting frames to cells that share the 256 tiles of servga's firmware */
#ifndef SERVGA_PIC18_TILE_TILES_H
#define SERVGA_PIC18_TILE_TILES_H

#include "pic18/tile/codebook.h"
#include "pic18/tile/sharp.h"

#define SERVGA_HEIGHT_HASH_BITS	13

/**
 * struct servga_height - The state for choosing the cell height
 * @waste: roughly the bytes spent since the last comparison that another height might have saved
 * @backoff: how many comparisons in a row have kept the height of an exact screen
 * @seen: scratch set of pattern hashes
 */
struct servga_height {
	unsigned int waste;
	unsigned int backoff;
	u32 seen[1 << SERVGA_HEIGHT_HASH_BITS];
};

/**
 * struct servga_tiles - The state of converting frames to tiles
 * @map: the cells and the tiles
 * @sharp: the state of sharp cells
 * @codebook: the state of dithered cells
 * @height: the state of choosing the cell height
 */
struct servga_tiles {
	struct servga_tilemap map;
	struct servga_sharp sharp;
	struct servga_codebook codebook;
	struct servga_height height;
};

/* convert.c */
void servga_tiles_init(struct servga_screen *screen, const struct servga_frame *frame);
void servga_tiles_convert(struct servga_screen *screen);

/* height.c */
unsigned int servga_height_choose(struct servga_height *chooser, const struct servga_source *source,
				  u32 heights, bool inexact);

#endif
