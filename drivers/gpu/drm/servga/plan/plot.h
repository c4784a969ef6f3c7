/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLAN_PLOT_H
#define SERVGA_PLAN_PLOT_H

#include "plan/ops.h"

/**
 * struct servga_tracer - Scratch space for finding a line
 * @minor: how far a trail of pixels has come along its shorter axis, after each step
 * @wrong: how many wrong pixels it has passed by then
 */
struct servga_tracer {
	u16 minor[SERVGA_COLUMNS_MAX * 8];
	u16 wrong[SERVGA_COLUMNS_MAX * 8];
};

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

/* segment.c */
void servga_segment_find(struct servga_segment *segment, struct servga_tracer *tracer,
			 const struct servga_mono *shown, const struct servga_mono *wanted, int x,
			 int y);
void servga_segment_draw(const struct servga_segment *segment, struct servga_mono *mono);
unsigned int servga_segment_saving(const struct servga_segment *segment,
				   const struct servga_mono *shown,
				   const struct servga_mono *wanted, unsigned int span_cost);

/* shift.c */
int servga_shift_find(const struct servga_mono *shown, const struct servga_mono *wanted,
		      int reach, struct servga_rect *rect);
void servga_shift_apply(struct servga_mono *mono, const struct servga_rect *rect, int pixels);

#endif
