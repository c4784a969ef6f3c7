/* SPDX-License-Identifier: GPL-2.0-only */
/* Row painting and photo previews: the planner's steps that write cells through the paint ops */
#ifndef SERVGA_PIC18_CELLS_PAINT_H
#define SERVGA_PIC18_CELLS_PAINT_H

#include "pic18/cells/tiles.h"

/**
 * struct servga_paint - The painting of one row
 * @only: the cells to paint, or NULL for all
 * @except: cells not to paint, or NULL
 * @substitute: whether a cell whose tile is blocked gets a substitute even if it is not in the way
 * @blocked: set if any cell has had to wait for its tile
 * @tiles: initially zero; afterwards, has the tiles that cells wait for
 */
struct servga_paint {
	const unsigned long *only;
	const unsigned long *except;
	bool substitute;
	bool blocked;
	struct servga_tile_use tiles;
};

static inline bool servga_paint_is_whole(const struct servga_paint *paint)
{
	return !paint->only && !paint->except;
}

bool servga_paint_is_needed(const struct servga_paint_ctx *ctx, unsigned int cell);
unsigned int servga_paint_row(struct servga_paint_ctx *ctx, struct servga_paint *paint,
			      unsigned int row, unsigned int from);

/* A preview is made of squares this many cells to a side. */
#define SERVGA_PREVIEW_SIDE	3

bool servga_preview_band(struct servga_paint_ctx *ctx, unsigned int row, const unsigned long *keep);

#endif
