/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_RASTER_H
#define SERVGA_FIT_RASTER_H

#include "fit/strips.h"

/* Returns how far a cell's pixels are into &servga_wanted.pixel. */
static inline unsigned int servga_raster_at(const struct servga_grid *grid, unsigned int cell)
{
	return cell * grid->height * SERVGA_CELL_WIDTH;
}

/* A solid cell's code holds its colour above the attribute; any other's holds a hash there. */
static inline u16 servga_raster_colour(u64 solid)
{
	return solid >> 16;
}

bool servga_raster_shape(const u16 *pixel, unsigned int height, struct servga_shape *shape);

#endif
