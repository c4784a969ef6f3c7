// SPDX-License-Identifier: GPL-2.0-only
/*
 * A coarse preview of a photo, at one byte for each square of 3x3 cells
 *
 * A photo takes long to send in tiles, so the planner sends this first, a band of squares at a
 * time, and the full sweep then paints over it.
 */

#include <linux/kernel.h>

#include "plan/paint.h"

#define SIDE	SERVGA_PREVIEW_SIDE

/* A square is previewed if it is part of a photo and none of its cells is worth keeping. */
static bool servga_preview_is_useful(const struct servga_paint_ctx *ctx,
				     const struct servga_rect *square, const unsigned long *keep)
{
	const struct servga_fit *fit = ctx->fit;
	bool dithered = false;

	for (unsigned int n = 0; n < SIDE * SIDE; n++) {
		unsigned int cell = (square->row + n / SIDE) * fit->wanted.grid.columns +
				    square->col + n % SIDE;

		if (test_bit(cell, keep))
			return false;
		if (!servga_paint_is_needed(ctx, cell) &&
		    !fit->format->fitter->is_new_inexact(fit, cell))
			return false;
		dithered |= test_bit(cell, fit->wanted.costly);
	}
	return dithered;
}

/**
 * servga_preview_band() - Preview one band of squares
 * @ctx: the paint context, in a mode with tiles
 * @row: the band's top row
 * @keep: cells that must not be covered
 *
 * Return: false if the batch has too little room to try.
 */
bool servga_preview_band(struct servga_paint_ctx *ctx, unsigned int row, const unsigned long *keep)
{
	struct servga_fit *fit = ctx->fit;
	const struct servga_fitter *fitter = fit->format->fitter;
	int columns = fit->wanted.grid.columns, squares = columns / SIDE;
	unsigned int step = ctx->mode->ops->costs.step;
	struct servga_rect run = { 0, row, 0, SIDE };
	int tile = fitter->preview_tile(fit);
	u8 attrs[SERVGA_COLUMNS_MAX / SIDE];

	if (tile < 0)
		return true;
	if (servga_ctx_room(ctx) < 2 * step + squares)
		return false;

	for (int col = 0; col <= columns; col += SIDE) {
		struct servga_rect square = { col, row, SIDE, SIDE };

		if (col + SIDE <= columns && servga_preview_is_useful(ctx, &square, keep)) {
			attrs[run.cols / SIDE] = fitter->preview_attr(fit, &square);
			run.cols += SIDE;
			continue;
		}
		if (run.cols && servga_ctx_room(ctx) >= step + squares) {
			servga_paint_tile(ctx, tile);
			ctx->mode->ops->blocks(ctx, &run, tile, attrs);
		}
		run.col = col + SIDE;
		run.cols = 0;
	}
	return true;
}
