/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLAN_PREVIEW_H
#define SERVGA_PLAN_PREVIEW_H

#include "plan/paint.h"

/* A preview is made of squares this many cells to a side. */
#define SERVGA_PREVIEW_SIDE	3

bool servga_preview_band(struct servga_paint_ctx *ctx, unsigned int row, const unsigned long *keep);

#endif
