/* SPDX-License-Identifier: GPL-2.0-only */
/* Sweeps, in which the planner paints rows of cells over any number of batches */
#ifndef SERVGA_PIC18_CELLS_SWEEP_H
#define SERVGA_PIC18_CELLS_SWEEP_H

#include "pic18/cells/motion.h"
#include "pic18/cells/paint.h"

/**
 * struct servga_sweep - A resumable top-to-bottom pass over the screen
 * @rows: the rows still to paint
 * @row: the row at which to resume
 * @col: the column at which to resume
 */
struct servga_sweep {
	DECLARE_BITMAP(rows, SERVGA_ROWS_MAX);
	unsigned int row;
	unsigned int col;
};

static inline bool servga_sweep_busy(const struct servga_sweep *sweep)
{
	return sweep->col || !bitmap_empty(sweep->rows, SERVGA_ROWS_MAX);
}

/* Paints the sweep's next row. Returns false on passing the bottom of the screen. */
static inline bool servga_sweep_step(struct servga_sweep *sweep, struct servga_paint_ctx *ctx,
				     struct servga_paint *paint)
{
	/* Once a row is under way, new changes to it wait for the sweep's next cycle. */
	if (!sweep->col) {
		sweep->row = find_next_bit(sweep->rows, SERVGA_ROWS_MAX, sweep->row);
		if (sweep->row == SERVGA_ROWS_MAX) {
			sweep->row = 0;
			return false;
		}
		__clear_bit(sweep->row, sweep->rows);
		if (servga_paint_is_whole(paint))
			servga_motion_copy_row(ctx, sweep->row);
	}

	sweep->col = servga_paint_row(ctx, paint, sweep->row, sweep->col);
	if (!sweep->col || (paint->blocked && !paint->substitute))
		__set_bit(sweep->row, sweep->rows);
	if (sweep->col == ctx->shown->grid.columns) {
		sweep->col = 0;
		sweep->row++;
	}
	return true;
}

#endif
