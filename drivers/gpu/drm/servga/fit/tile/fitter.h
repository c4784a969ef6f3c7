/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_TILE_FITTER_H
#define SERVGA_FIT_TILE_FITTER_H

#include "fit/tile/sharp.h"
#include "fit/tile/codebook.h"

/**
 * struct servga_tile_state - A picture as cells that share 256 tiles
 * @tilemap: the cells and the tiles
 * @sharp: scratch space for sharp cells
 * @codebook: the state of tone cells
 */
struct servga_tile_state {
	struct servga_tilemap tilemap;
	struct servga_sharp sharp;
	struct servga_codebook codebook;
};

#endif
