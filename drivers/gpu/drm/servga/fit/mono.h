/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_MONO_H
#define SERVGA_FIT_MONO_H

#include "fit/grid.h"

/**
 * struct servga_mono - A picture of plot mode
 * @byte: the pixels, with the leftmost of each eight in bit 7
 * @attr: the two colours
 */
struct servga_mono {
	u8 byte[SERVGA_PLOT_LINES][SERVGA_COLUMNS];
	u8 attr;
};

static inline bool servga_mono_inside(int x, int y)
{
	return x >= 0 && x < SERVGA_WIDTH && y >= 0 && y < SERVGA_PLOT_LINES;
}

static inline bool servga_mono_get(const struct servga_mono *mono, int x, int y)
{
	return mono->byte[y][x / 8] << x % 8 & 0x80;
}

static inline void servga_mono_put(struct servga_mono *mono, int x, int y, bool fg)
{
	u8 *byte = &mono->byte[y][x / 8], bit = 0x80 >> x % 8;

	*byte = fg ? *byte | bit : *byte & ~bit;
}

#endif
