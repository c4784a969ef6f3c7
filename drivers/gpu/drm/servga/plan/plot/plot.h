/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLOT_H
#define SERVGA_PLOT_H

#include "display/display.h"
#include "plan/plot/segment.h"

/**
 * struct servga_plotter - The bytes of plot mode
 * @line_cost: the usual price of a line
 * @colours: sets the two colours
 * @line: draws a line; one that clears pixels only if there is @span
 * @span: writes bytes within one line, from 1 to a step's worth less %SERVGA_SPAN_COST
 * @shift: moves the pixels within an area of bytes and lines left, or right, by up to
 *         %SERVGA_SHIFT_MAX; there is this if there is @span
 * @wipe: clears every pixel, for a display without @span
 * @rub: clears the pixels of the smallest circle around a centre; likewise
 */
struct servga_plotter {
	unsigned int line_cost;
	void (*colours)(struct servga_slice *slice, u8 attr);
	void (*line)(struct servga_slice *slice, const struct servga_stroke *stroke);
	void (*span)(struct servga_slice *slice, int col, int y, const u8 *bytes, int count);
	void (*shift)(struct servga_slice *slice, const struct servga_area *area, int pixels);
	void (*wipe)(struct servga_slice *slice);
	void (*rub)(struct servga_slice *slice, int x, int y);
};

#define SERVGA_SPAN_COST	4

/**
 * struct servga_plot - One pass, which makes a plot into another
 * @aim: the picture when the pass began
 * @trial: scratch space
 * @tracer: scratch space
 * @moved: whether the pass has chosen its shift, or between rubbing out and wiping
 * @rubbing: whether pixels are still to be rubbed out
 * @at: the first byte that may still be wrong
 */
struct servga_plot {
	struct servga_mono aim;
	struct servga_mono trial;
	struct servga_tracer tracer;
	bool moved;
	bool rubbing;
	unsigned int at;
};

void servga_plot_begin(struct servga_plot *plot, const struct servga_slice *slice);
bool servga_plot_step(struct servga_plot *plot, struct servga_slice *slice);

#endif
