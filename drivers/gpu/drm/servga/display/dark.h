/* SPDX-License-Identifier: GPL-2.0-only */
/* The paint op that every display with servga's protocol encodes alike, in any mode */
#ifndef SERVGA_DISPLAY_DARK_H
#define SERVGA_DISPLAY_DARK_H

#include <video/servga.h>

#include "plan/ops.h"

static inline void servga_paint_dark(struct servga_paint_ctx *ctx, bool dark)
{
	servga_batch_add(ctx->batch, SERVGA_OP_DARK, dark);
	ctx->shown->dark = dark;
}

#endif
