/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLAN_PLOT_H
#define SERVGA_PLAN_PLOT_H

#include "display/display.h"
#include "plan/plot/segment.h"

/**
 * struct servga_plot_ops - The bytes of plot mode
 * @segment_cost: the usual price of a line
 * @colours: sets the two colours
 * @segment: draws a line; one that clears pixels only if there is @span
 * @span: writes bytes within one line, from 1 to a step's worth less %SERVGA_SPAN_COST
 * @shift: moves the pixels within an area of bytes and lines left, or right, by up to
 *         %SERVGA_SHIFT_MAX; there is this if there is @span
 * @clear: clears every pixel, for a display without @span
 * @erase: clears the pixels of the smallest circle around a centre; likewise
 */
struct servga_plot_ops {
	unsigned int segment_cost;
	void (*colours)(struct servga_paint_ctx *ctx, u8 attr);
	void (*segment)(struct servga_paint_ctx *ctx, const struct servga_segment *segment);
	void (*span)(struct servga_paint_ctx *ctx, int col, int y, const u8 *bytes, int count);
	void (*shift)(struct servga_paint_ctx *ctx, const struct servga_rect *rect, int pixels);
	void (*clear)(struct servga_paint_ctx *ctx);
	void (*erase)(struct servga_paint_ctx *ctx, int x, int y);
};

#define SERVGA_SPAN_COST	4

/**
 * struct servga_plot - One pass, which makes a plot into another
 * @wanted: the picture when the pass began
 * @trial: scratch space
 * @tracer: scratch space
 * @moved: whether the pass has chosen its shift, or between rubbing out and wiping
 * @erasing: whether pixels are still to be rubbed out
 * @at: the first byte that may still be wrong
 */
struct servga_plot {
	struct servga_mono wanted;
	struct servga_mono trial;
	struct servga_tracer tracer;
	bool moved;
	bool erasing;
	unsigned int at;
};

void servga_plot_begin(struct servga_plot *plot, const struct servga_paint_ctx *ctx);
bool servga_plot_step(struct servga_plot *plot, struct servga_paint_ctx *ctx);

#endif
