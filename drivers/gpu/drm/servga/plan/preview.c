// SPDX-License-Identifier: GPL-2.0-only
/* A photograph's coarse first pass: one byte for each square of nine cells */

#include <linux/kernel.h>

#include "plan/preview.h"

#define SIDE	SERVGA_PREVIEW_SIDE
#define SQUARES	(SERVGA_COLUMNS / SIDE)

/* A square is previewed if it is part of a picture and no cell in it is worth keeping. */
static bool servga_preview_is_useful(const struct servga_paint_ctx *ctx,
				     const struct servga_rect *square, const unsigned long *keep)
{
	const struct servga_tilemap *tilemap = &ctx->fit->tiled.tilemap;
	bool dithered = false;

	for (unsigned int n = 0; n < SIDE * SIDE; n++) {
		unsigned int cell = (square->row + n / SIDE) * SERVGA_COLUMNS +
				    square->col + n % SIDE;

		if (test_bit(cell, keep))
			return false;
		if (!servga_paint_is_wrong(ctx, cell) &&
		    !(test_bit(cell, tilemap->changed) && tilemap->cell[cell].inexact))
			return false;
		dithered |= tilemap->cell[cell].kind == SERVGA_CELL_DITHERED;
	}
	return dithered;
}

static int servga_preview_tile(struct servga_fit *fit)
{
	union servga_pattern checker = {};

	for (unsigned int y = 0; y < fit->tiled.tilemap.height; y++)
		checker.line[y] = y % 2 ? 0x55 : 0xaa;
	return servga_codebook_tile(&fit->tiled.codebook, &fit->tiled.tilemap, &checker);
}

/**
 * servga_preview_band() - Preview one band of squares
 * @ctx: a slice of a mode with tiles
 * @row: the band's top row
 * @keep: cells that must not be covered
 *
 * Return: false if the slice has too little room to try.
 */
bool servga_preview_band(struct servga_paint_ctx *ctx, unsigned int row, const unsigned long *keep)
{
	struct servga_fit *fit = ctx->fit;
	unsigned int step = ctx->mode->ops->costs.step;
	struct servga_rect run = { 0, row, 0, SIDE };
	int tile = servga_preview_tile(fit);
	u8 attrs[SQUARES];

	if (tile < 0)
		return true;
	if (servga_ctx_room(ctx) < 2 * step + SQUARES)
		return false;

	for (int col = 0; col <= SERVGA_COLUMNS; col += SIDE) {
		struct servga_rect square = { col, row, SIDE, SIDE };

		if (col < SERVGA_COLUMNS && servga_preview_is_useful(ctx, &square, keep)) {
			attrs[run.cols / SIDE] = servga_codebook_preview(&fit->tiled.codebook,
									 &fit->tiled.tilemap,
									 &square, &fit->palette);
			run.cols += SIDE;
			continue;
		}
		if (run.cols && servga_ctx_room(ctx) >= step + SQUARES) {
			servga_paint_tile(ctx, tile);
			ctx->mode->ops->blocks(ctx, &run, tile, attrs);
		}
		run.col = col + SIDE;
		run.cols = 0;
	}
	return true;
}
