/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing the cell height, for modes in which the fit stage may vary it */
#ifndef SERVGA_FIT_HEIGHT_H
#define SERVGA_FIT_HEIGHT_H

#include "fit/strips.h"

#define SERVGA_HEIGHT_HASH_BITS	13

/**
 * struct servga_height - The state for choosing the cell height
 * @waste: roughly the bytes spent since the last comparison that another height might have saved
 * @seen: scratch set of pattern hashes
 */
struct servga_height {
	unsigned int waste;
	u32 seen[1 << SERVGA_HEIGHT_HASH_BITS];
};

unsigned int servga_height_choose(struct servga_height *chooser, unsigned int current_height,
				  bool inexact, unsigned int tiles,
				  const struct servga_strips *strips,
				  const struct servga_palette *palette);

#endif
