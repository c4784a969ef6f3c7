/* SPDX-License-Identifier: GPL-2.0-only */
/* Approximating a cell by a block or shade character */
#ifndef SERVGA_PIC18_FONT_BLOCKS_H
#define SERVGA_PIC18_FONT_BLOCKS_H

#include "pic18/cell.h"

/* Coverage is the foreground's share of an area: here 0 to 4 quarters. */
#define SERVGA_COVERAGES	5

/**
 * struct servga_mixes - The colours that a pair of colours can make
 * @rgb: the average colour of each attribute at each coverage
 */
struct servga_mixes {
	u32 rgb[256][SERVGA_COVERAGES];
};

void servga_mixes_init(struct servga_mixes *mixes, const struct servga_palette *palette);
u16 servga_blocks_nearest(const struct servga_mixes *mixes, const struct servga_palette *palette,
			  const struct servga_cell *cell, const struct servga_samples *samples);

#endif
