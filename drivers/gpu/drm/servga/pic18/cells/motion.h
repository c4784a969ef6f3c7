/* SPDX-License-Identifier: GPL-2.0-only */
/* Motion search, by which the planner reuses cells that the display already holds */
#ifndef SERVGA_PIC18_CELLS_MOTION_H
#define SERVGA_PIC18_CELLS_MOTION_H

#include "pic18/ops.h"

#define SERVGA_MOTION_HASH_BITS	12
#define SERVGA_MOTION_OFFSETS	((2 * SERVGA_COLUMNS_MAX - 1) * (2 * SERVGA_ROWS_MAX - 1))

/**
 * struct servga_motion - Scratch space for finding what has moved
 * @normalised: the shown codes, after servga_code_normalise()
 * @where: for each hash of three adjacent codes, the position of a shown cell that starts them, as
 *         row << 8 | (column + 1), or 0
 * @votes: for each offset, how many wanted cells were found there
 * @gain: for each cell, the gain from the copy being evaluated
 */
struct servga_motion {
	u64 normalised[SERVGA_GRID_MAX];
	u16 where[1 << SERVGA_MOTION_HASH_BITS];
	u8 votes[SERVGA_MOTION_OFFSETS];
	s8 gain[SERVGA_GRID_MAX];
};

void servga_motion_copy_row(struct servga_paint_ctx *ctx, int row);
bool servga_motion_move(struct servga_motion *motion, struct servga_paint_ctx *ctx,
			const unsigned long *keep);

#endif
