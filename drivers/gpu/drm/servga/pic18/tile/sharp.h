/* SPDX-License-Identifier: GPL-2.0-only */
/* Tile assignment for sharp cells (text and line art), a step of the tile fitter */
#ifndef SERVGA_PIC18_TILE_SHARP_H
#define SERVGA_PIC18_TILE_SHARP_H

#include "pic18/tile/select.h"

/**
 * struct servga_sharp - The state for assigning tiles to sharp cells
 * @selection: scratch space
 * @rejected: a hash of the pattern that each cell had when it was last approximated
 * @transient: the tiles that small changes took; no cell is approximated with one, so that they
 *             become free again
 * @cutoff: the largest loss that the last selection over the whole screen accepted
 * @settled: the fewest sharp cells that there have been since the screen was last repainted
 * @repainted: whether the newest frame changed most of the sharp cells, or added many
 */
struct servga_sharp {
	struct servga_selection selection;
	u16 *rejected;
	DECLARE_BITMAP(transient, SERVGA_TILES_MAX);
	u64 cutoff;
	unsigned int settled;
	bool repainted;
};

unsigned int servga_sharp_assign(struct servga_sharp *sharp, struct servga_tilemap *tilemap,
				 const struct servga_fit *fit);

#endif
