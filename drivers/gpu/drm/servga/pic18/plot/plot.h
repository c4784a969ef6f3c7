/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner's plot mode, which sends a bitmap as segments, spans and shifts */
#ifndef SERVGA_PIC18_PLOT_PLOT_H
#define SERVGA_PIC18_PLOT_PLOT_H

#include "pic18/ops.h"

/**
 * struct servga_tracer - Scratch space for finding a segment
 * @minor: the offset along the minor axis of a trail of pixels (see segment.c), after each step
 * @differing: how many differing pixels the trail has covered by that step
 */
struct servga_tracer {
	u16 minor[SERVGA_COLUMNS_MAX * 8];
	u16 differing[SERVGA_COLUMNS_MAX * 8];
};

/**
 * struct servga_plot - The state of a pass, which brings the shown bitmap up to a wanted one
 * @wanted: a snapshot of the wanted bitmap from the start of the pass
 * @trial: the scratch bitmap for dry runs
 * @tracer: scratch space
 * @prepared: whether the pass has chosen its shift, or between erasing and clearing
 * @erasing: whether stale pixels remain to be erased
 * @at: the first byte that may still differ
 */
struct servga_plot {
	struct servga_mono wanted;
	struct servga_mono trial;
	struct servga_tracer tracer;
	bool prepared;
	bool erasing;
	unsigned int at;
};

/* segment.c */
void servga_segment_find(struct servga_segment *segment, struct servga_tracer *tracer,
			 const struct servga_mono *shown, const struct servga_mono *wanted,
			 int x, int y);
void servga_segment_draw(const struct servga_segment *segment, struct servga_mono *mono);
unsigned int servga_segment_saving(const struct servga_segment *segment,
				   const struct servga_mono *shown,
				   const struct servga_mono *wanted, unsigned int span_cost);

/* shift.c */
int servga_shift_find(const struct servga_mono *shown, const struct servga_mono *wanted,
		      int max_shift, struct servga_rect *rect);
void servga_shift_apply(struct servga_mono *mono, const struct servga_rect *rect, int pixels);

#endif
