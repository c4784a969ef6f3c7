/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_RASTER_H
#define SERVGA_FIT_RASTER_H

#include "fit/strips.h"

/**
 * struct servga_raster - A picture in a display's own colours
 * @pixel: each cell's pixels in turn, line by line
 */
struct servga_raster {
	u16 pixel[SERVGA_GRID_MAX * SERVGA_HEIGHT_MIN * SERVGA_CELL_WIDTH];
};

/* Returns how far a cell's pixels are into &servga_raster.pixel. */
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
