/* SPDX-License-Identifier: GPL-2.0-only */
/* Video timings. Horizontal times are in cycles of the system clock, which suits the timing. */
#ifndef PICO_TIMING_H
#define PICO_TIMING_H

#include <stdbool.h>

#ifdef PICO_RP2040
#define LINE_PIXELS_MAX	640
#else
#define LINE_PIXELS_MAX	800
#endif

/**
 * struct line_shape - How the visible part of a line is divided
 * @pixels: how many there are, or 0 if the timing has no such lines
 * @cycles: how long each lasts
 * @back_porch: the time from the end of the sync pulse to the first
 */
struct line_shape {
	unsigned int pixels;
	unsigned int cycles;
	unsigned int back_porch;
};

/**
 * struct timing - One of VESA's timings at 60 Hz
 * @mhz: the system clock, which is a whole multiple of the pixel clock
 * @line_cycles: the length of a line
 * @hsync_cycles: that of its sync pulse
 * @visible_lines: the lines that can have pixels
 * @blank_lines: the others: the front porch, the sync pulse and the back porch
 * @front_lines: the front porch
 * @vsync_lines: the sync pulse
 * @sync_level: the level of both sync pins during their pulses
 * @shape: that of a "narrow" line, for pixel mode, and of a "wide" one, for cell mode
 */
struct timing {
	unsigned int mhz;
	unsigned int line_cycles;
	unsigned int hsync_cycles;
	int visible_lines;
	int blank_lines;
	int front_lines;
	int vsync_lines;
	bool sync_level;
	struct line_shape shape[2];
};

const struct timing *timing_for(unsigned int lines);

#endif
