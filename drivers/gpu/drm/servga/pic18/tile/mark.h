/* SPDX-License-Identifier: GPL-2.0-only */
/* Marking the console's characters for which the tile fitter has no tile */
#ifndef SERVGA_PIC18_TILE_MARK_H
#define SERVGA_PIC18_TILE_MARK_H

#include "pic18/fit.h"
#include "pic18/tile/tilemap.h"

bool servga_mark_is_needed(const struct servga_fit *fit, unsigned int cell);
u16 servga_mark_code(const struct servga_tilemap *tilemap, u16 code,
		     const struct servga_palette *palette);

#endif
