/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLAN_PLOT_SEGMENT_H
#define SERVGA_PLAN_PLOT_SEGMENT_H

#include "fit/mono.h"

/**
 * struct servga_segment - A line of plot mode, with both ends included
 * @x1: where it starts
 * @y1: where it starts
 * @x2: where it ends
 * @y2: where it ends
 * @fg: whether it sets pixels or clears them
 */
struct servga_segment {
	int x1;
	int y1;
	int x2;
	int y2;
	bool fg;
};

/**
 * struct servga_tracer - Scratch space for finding a line
 * @minor: how far a trail of pixels has come along its shorter axis, after each step
 * @wrong: how many wrong pixels it has passed by then
 */
struct servga_tracer {
	u16 minor[SERVGA_WIDTH];
	u16 wrong[SERVGA_WIDTH];
};

void servga_segment_find(struct servga_segment *segment, struct servga_tracer *tracer,
			 const struct servga_mono *shown, const struct servga_mono *wanted, int x,
			 int y);
void servga_segment_draw(const struct servga_segment *segment, struct servga_mono *mono);
unsigned int servga_segment_saving(const struct servga_segment *segment,
				   const struct servga_mono *shown,
				   const struct servga_mono *wanted, unsigned int span_cost);

#endif
