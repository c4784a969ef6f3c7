/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_STROKE_H
#define SERVGA_STROKE_H

#include "fit/mono.h"

/**
 * struct servga_stroke - A line of plot mode, with both ends included
 * @x1: where it starts
 * @y1: where it starts
 * @x2: where it ends
 * @y2: where it ends
 * @ink: whether it sets pixels or clears them
 */
struct servga_stroke {
	int x1;
	int y1;
	int x2;
	int y2;
	bool ink;
};

/**
 * struct servga_tracer - Scratch space for finding a line
 * @aside: how far a trail of pixels has come along its shorter axis, after each step
 * @wrong: how many wrong pixels it has passed by then
 */
struct servga_tracer {
	u16 aside[SERVGA_WIDTH];
	u16 wrong[SERVGA_WIDTH];
};

void servga_stroke_find(struct servga_stroke *stroke, struct servga_tracer *tracer,
			const struct servga_mono *have, const struct servga_mono *aim, int x,
			int y);
void servga_stroke_draw(const struct servga_stroke *stroke, struct servga_mono *mono);
unsigned int servga_stroke_saving(const struct servga_stroke *stroke,
				  const struct servga_mono *have, const struct servga_mono *aim,
				  unsigned int span_cost);

#endif
