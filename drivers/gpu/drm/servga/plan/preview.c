// SPDX-License-Identifier: GPL-2.0-only
/* A photograph's coarse first pass: one byte for each square of nine cells */

#include <linux/kernel.h>

#include "plan/preview.h"

#define SIDE	SERVGA_PREVIEW_SIDE
#define SQUARES	(SERVGA_COLUMNS / SIDE)

/* A square is previewed if it is part of a picture and no cell in it is worth keeping. */
static bool servga_preview_suits(const struct servga_slice *slice, const struct servga_area *square,
				 const unsigned long *keep)
{
	const struct servga_target *target = &slice->picture->tiled.target;
	bool tone = false;

	for (unsigned int n = 0; n < SIDE * SIDE; n++) {
		unsigned int cell = (square->row + n / SIDE) * SERVGA_COLUMNS +
				    square->col + n % SIDE;

		if (test_bit(cell, keep))
			return false;
		if (!servga_paint_is_wrong(slice, cell) &&
		    !(test_bit(cell, target->drawn) && target->cell[cell].inexact))
			return false;
		tone |= target->cell[cell].kind == SERVGA_TONE;
	}
	return tone;
}

static int servga_preview_tile(struct servga_picture *picture)
{
	union servga_pattern checker = {};

	for (unsigned int y = 0; y < picture->tiled.target.height; y++)
		checker.line[y] = y % 2 ? 0x55 : 0xaa;
	return servga_tone_tile(&picture->tiled.tone, &picture->tiled.target, &checker);
}

/**
 * servga_preview_band() - Preview one band of squares
 * @slice: a slice of a mode with tiles
 * @row: the band's top row
 * @keep: cells that must not be covered
 *
 * Return: false if the slice has too little room to try.
 */
bool servga_preview_band(struct servga_slice *slice, unsigned int row, const unsigned long *keep)
{
	struct servga_picture *picture = slice->picture;
	unsigned int step = slice->mode->painter->costs.step;
	struct servga_area run = { 0, row, 0, SIDE };
	int tile = servga_preview_tile(picture);
	u8 attrs[SQUARES];

	if (tile < 0)
		return true;
	if (servga_slice_room(slice) < 2 * step + SQUARES)
		return false;

	for (int col = 0; col <= SERVGA_COLUMNS; col += SIDE) {
		struct servga_area square = { col, row, SIDE, SIDE };

		if (col < SERVGA_COLUMNS && servga_preview_suits(slice, &square, keep)) {
			attrs[run.cols / SIDE] = servga_tone_preview(&picture->tiled.tone,
								     &picture->tiled.target,
								     &square, &picture->palette);
			run.cols += SIDE;
			continue;
		}
		if (run.cols && servga_slice_room(slice) >= step + SQUARES) {
			servga_paint_tile(slice, tile);
			slice->mode->painter->blocks(slice, &run, tile, attrs);
		}
		run.col = col + SIDE;
		run.cols = 0;
	}
	return true;
}
