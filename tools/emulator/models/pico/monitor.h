/* SPDX-License-Identifier: GPL-2.0-only */
/* A simulated VGA monitor, which builds its image from a Pico's pins alone */
#ifndef EMU_PICO_MONITOR_H
#define EMU_PICO_MONITOR_H

#include "emulator/signal/range.h"
#include "firmware/pico/decoder/wiring.h"

#define PICO_MONITOR_WIDTH	640
#define PICO_MONITOR_LINES	480

/* The two clocks at which each line is sampled */
enum pico_sampling { PICO_640_PIXELS, PICO_360_PIXELS, PICO_SAMPLINGS };

/**
 * struct pico_timing - What a monitor has measured; clear it to start again
 * @line: cycles from one horizontal sync to the next
 * @hsync: its width
 * @frame: lines from one vertical sync to the next
 * @vsync: its width
 * @misplaced: for each sampling, the changes of colour that were not between two of its pixels
 */
struct pico_timing {
	struct range line;
	struct range hsync;
	struct range frame;
	struct range vsync;
	unsigned long misplaced[PICO_SAMPLINGS];
};

/**
 * struct pico_monitor - A monitor on a Pico's ladders of resistors
 * @wiring: which pin is which
 * @pins: their levels
 * @rgb: the colour that those make
 * @hsync_fell: the cycle of that edge
 * @line: lines since the vertical sync began
 * @frames: vertical syncs so far
 * @sampled: how many pixels of the line each sampling has taken
 * @timing: the measurements
 * @pixel: two video frames as 0xRRGGBB in each sampling; @frames says which is being drawn
 */
struct pico_monitor {
	const struct wiring *wiring;
	uint32_t pins;
	uint32_t rgb;
	uint32_t hsync_fell;
	unsigned int line;
	unsigned long frames;
	unsigned int sampled[PICO_SAMPLINGS];
	struct pico_timing timing;
	uint32_t pixel[2][PICO_SAMPLINGS][PICO_MONITOR_LINES][PICO_MONITOR_WIDTH];
};

void pico_monitor_pins(struct pico_monitor *monitor, uint32_t cycle, uint32_t pins);

/* Returns a line of the last complete video frame. */
static inline const uint32_t *pico_monitor_line(const struct pico_monitor *monitor,
						enum pico_sampling sampling, unsigned int y)
{
	return monitor->pixel[!(monitor->frames % 2)][sampling][y];
}

#endif
