/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_HEIGHT_H
#define SERVGA_FIT_HEIGHT_H

#include "fit/strips.h"

#define SERVGA_HEIGHT_HASH_BITS	13

/**
 * struct servga_height - What choosing the cell height remembers
 * @waste: roughly the bytes spent since the last comparison that another height might save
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
