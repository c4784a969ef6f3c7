/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_WANTED_H
#define SERVGA_FIT_WANTED_H

#include <linux/bitmap.h>

#include "fit/mono.h"
#include "fit/tile_cache.h"

/**
 * struct servga_wanted - The cells that would show the newest frame, on any display
 * @grid: their layout
 * @code: what each should hold
 * @changed: those whose pixels changed in the newest frame
 * @dirty: those, and any others whose code changed with them
 * @costly: those that are part of a picture, and so slow to send
 * @text: those that are exactly some shape in two colours
 * @tiles: the patterns that the codes name, in a mode with tiles
 * @pixel: each cell's pixels in turn, in a mode that holds every pixel
 * @mono: the bitmap, in plot mode
 *
 * This is all that later stages see of a fitter.
 */
struct servga_wanted {
	struct servga_grid grid;
	u64 code[SERVGA_GRID_MAX];
	DECLARE_BITMAP(changed, SERVGA_GRID_MAX);
	DECLARE_BITMAP(dirty, SERVGA_GRID_MAX);
	DECLARE_BITMAP(costly, SERVGA_GRID_MAX);
	DECLARE_BITMAP(text, SERVGA_GRID_MAX);
	const struct servga_tile_cache *tiles;
	const u16 *pixel;
	const struct servga_mono *mono;
};

static inline void servga_wanted_set(struct servga_wanted *wanted, unsigned int cell, u64 code,
				     bool costly, bool text)
{
	wanted->code[cell] = code;
	__set_bit(cell, wanted->dirty);
	__assign_bit(cell, wanted->costly, costly);
	__assign_bit(cell, wanted->text, text);
}

#endif
