/* SPDX-License-Identifier: GPL-2.0-only */
/* Access to the raster fitter's output, for the paint ops of displays that store every pixel */
#ifndef SERVGA_FIT_RASTER_H
#define SERVGA_FIT_RASTER_H

#include "fit/strips.h"

/* Returns the index of a cell's first pixel in &servga_wanted.pixel. */
static inline unsigned int servga_raster_offset(const struct servga_grid *grid, unsigned int cell)
{
	return cell * grid->height * SERVGA_CELL_WIDTH;
}

/* Returns a solid code's colour. In any other code, the bits from 16 up are a hash. */
static inline u16 servga_raster_colour(u64 solid)
{
	return solid >> 16;
}

bool servga_raster_shape(const u16 *pixel, unsigned int height, struct servga_shape *shape);

#endif
