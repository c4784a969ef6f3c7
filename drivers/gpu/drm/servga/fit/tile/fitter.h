/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_TILED_H
#define SERVGA_TILED_H

#include "fit/tile/sharp.h"
#include "fit/tile/codebook.h"

/**
 * struct servga_tiled - A picture as cells that share 256 tiles
 * @target: the cells and the tiles
 * @sharp: scratch space for sharp cells
 * @tone: the state of tone cells
 */
struct servga_tiled {
	struct servga_target target;
	struct servga_sharp sharp;
	struct servga_tone tone;
};

#endif
