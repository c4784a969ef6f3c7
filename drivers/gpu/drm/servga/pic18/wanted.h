/* SPDX-License-Identifier: GPL-2.0-only */
/* The wanted cells: the output of the fit stage and the input of the planner */
#ifndef SERVGA_FIT_WANTED_H
#define SERVGA_FIT_WANTED_H

#include <linux/bitmap.h>

#include "pic18/mono.h"
#include "pic18/tile_cache.h"

/**
 * struct servga_wanted - The cells that the display should hold to show the newest frame
 * @grid: the layout of the cells
 * @code: each cell's code
 * @changed: the cells whose pixels changed in the newest frame
 * @dirty: the cells whose code may have changed: @changed, and any others that those affected
 * @costly: the cells that are part of a photo, and so take many bytes to send
 * @text: the cells that are exactly a two-colour pattern
 * @losses: a bit for each &enum servga_loss that applies now; 0 if the cells are exact
 * @tiles: the patterns that the codes refer to, in a mode with tiles
 * @mono: the bitmap, in plot mode
 *
 * Apart from the preview ops of &struct servga_fitter, later stages see nothing else of a fitter.
 */
struct servga_wanted {
	struct servga_grid grid;
	u64 code[SERVGA_GRID_MAX];
	DECLARE_BITMAP(changed, SERVGA_GRID_MAX);
	DECLARE_BITMAP(dirty, SERVGA_GRID_MAX);
	DECLARE_BITMAP(costly, SERVGA_GRID_MAX);
	DECLARE_BITMAP(text, SERVGA_GRID_MAX);
	unsigned int losses;
	const struct servga_tile_cache *tiles;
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
