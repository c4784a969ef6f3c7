// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18F47K42 board with servga's firmware: the paint ops of plot mode
 *
 * Plot mode is a two-colour bitmap. These ops encode the plot planner's decisions for the link.
 */

#include <linux/crc-ccitt.h>

#include "pic18/pic18.h"

static void servga_pic18_plot_clear(struct servga_paint_ctx *ctx, bool set_mode)
{
	servga_ctx_put(ctx, SERVGA_OP_PLOT);
}

static void servga_pic18_plot_colours(struct servga_paint_ctx *ctx, u8 attr)
{
	servga_batch_add(ctx->batch, SERVGA_OP_PLOT_COLOURS, attr);
}

static void servga_pic18_plot_segment(struct servga_paint_ctx *ctx,
				      const struct servga_segment *segment)
{
	u8 flags = (segment->fg ? SERVGA_LINE_INK : 0) | (segment->x1 >> 8 ? SERVGA_LINE_X1 : 0) |
		   (segment->x2 >> 8 ? SERVGA_LINE_X2 : 0);

	servga_batch_add(ctx->batch, SERVGA_OP_PLOT_LINE, flags, segment->x1, segment->y1,
			 segment->x2, segment->y2);
}

static void servga_pic18_plot_span(struct servga_paint_ctx *ctx, int col, int y, const u8 *bytes,
				   int count)
{
	servga_batch_add(ctx->batch, SERVGA_OP_PLOT_SPAN, col, y, count);
	servga_batch_write(ctx->batch, bytes, count);
}

static void servga_pic18_plot_shift(struct servga_paint_ctx *ctx, const struct servga_rect *rect,
				    int pixels)
{
	servga_batch_add(ctx->batch, SERVGA_OP_PLOT_SHIFT, rect->col, rect->row, rect->cols,
			 rect->rows, pixels);
}

static int servga_pic18_plot_audit(const struct servga_paint_ctx *ctx, unsigned int part)
{
	const struct servga_shown *shown = ctx->shown;
	const u8 head[] = { SERVGA_LINES / SERVGA_PLOT_LINES, ctx->blanked, shown->mono.attr };
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, head, sizeof(head));

	for (unsigned int y = part; y < SERVGA_PLOT_LINES; y += SERVGA_AUDIT_PARTS)
		crc = crc_ccitt(crc, shown->mono.byte[y], SERVGA_COLUMNS);
	return crc;
}

static const struct servga_plot_ops servga_pic18_plot_ops = {
	.segment_cost = 6,
	.shift_max = SERVGA_SHIFT_MAX,
	.colours = servga_pic18_plot_colours,
	.segment = servga_pic18_plot_segment,
	.span = servga_pic18_plot_span,
	.shift = servga_pic18_plot_shift,
};

const struct servga_paint_ops servga_pic18_plot = {
	.strategy = &servga_plot_strategy,
	.encoder = { SERVGA_PLANNER_ENCODER, .step_size = SERVGA_PIC18_STEP, .can_blank = true },
	.fitter = &servga_mono_fitter,
	.clear = servga_pic18_plot_clear,
	.plot = &servga_pic18_plot_ops,
	.audit = servga_pic18_plot_audit,
};
