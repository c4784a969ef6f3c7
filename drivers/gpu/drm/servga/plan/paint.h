/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PAINT_H
#define SERVGA_PAINT_H

#include "display/display.h"

bool servga_paint_is_wrong(const struct servga_slice *slice, unsigned int cell);
void servga_paint_tile(struct servga_slice *slice, u8 tile);
unsigned int servga_paint_row(struct servga_slice *slice, unsigned int row, unsigned int from,
			      const unsigned long *only);

#endif
