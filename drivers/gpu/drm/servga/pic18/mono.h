/* SPDX-License-Identifier: GPL-2.0-only */
/* The two-colour bitmap of plot mode, which takes the place of cells in wanted and shown */
#ifndef SERVGA_PIC18_MONO_H
#define SERVGA_PIC18_MONO_H

#include "frame/grid.h"

#define SERVGA_MONO_LINES_MAX	120

/**
 * struct servga_mono - A bitmap of one bit per pixel; set bits are foreground
 * @columns: its width in bytes
 * @lines: its height
 * @byte: the pixels, with the leftmost of each eight in bit 7
 * @attr: the two colours
 */
struct servga_mono {
	int columns;
	int lines;
	u8 byte[SERVGA_MONO_LINES_MAX][SERVGA_COLUMNS_MAX];
	u8 attr;
};

static inline bool servga_mono_inside(const struct servga_mono *mono, int x, int y)
{
	return x >= 0 && x < mono->columns * 8 && y >= 0 && y < mono->lines;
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
