/* SPDX-License-Identifier: GPL-2.0-only */
/* Row painting and photo previews: the planner's steps that write cells through the paint ops */
#ifndef SERVGA_PLAN_PAINT_H
#define SERVGA_PLAN_PAINT_H

#include "plan/ops.h"

bool servga_paint_is_needed(const struct servga_paint_ctx *ctx, unsigned int cell);
void servga_paint_tile(struct servga_paint_ctx *ctx, u8 tile);
unsigned int servga_paint_row(struct servga_paint_ctx *ctx, unsigned int row, unsigned int from,
			      const unsigned long *only);

/* A preview is made of squares this many cells to a side. */
#define SERVGA_PREVIEW_SIDE	3

bool servga_preview_band(struct servga_paint_ctx *ctx, unsigned int row, const unsigned long *keep);

#endif
