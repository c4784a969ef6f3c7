/* SPDX-License-Identifier: GPL-2.0-only */
/* A simulated VGA monitor, which builds its image from a Pico's pins alone */
#ifndef EMU_PICO_MONITOR_H
#define EMU_PICO_MONITOR_H

#include <stdbool.h>

#include "emulator/models/model.h"
#include "emulator/signal/range.h"
#include "firmware/pico/decoder/wiring.h"

/* The two clocks at which each line is sampled: its mode's, and that of the Pico's cell mode */
enum pico_sampling { PICO_VESA_PIXELS, PICO_360_PIXELS, PICO_SAMPLINGS };

/**
 * struct vesa_mode - A timing from VESA's list
 * @width: the visible pixels in a line
 * @lines: the visible lines
 * @pixel_hz: the pixel clock
 * @htotal: all the pixels in a line
 * @hsync: those of its sync pulse
 * @hback: those from the pulse to the first visible one
 * @vtotal: all the lines
 * @vsync: those of the sync pulse
 * @vback: those from the pulse to the first visible one
 * @positive: whether both pulses are high
 */
struct vesa_mode {
	unsigned int width;
	unsigned int lines;
	unsigned int pixel_hz;
	unsigned int htotal;
	unsigned int hsync;
	unsigned int hback;
	unsigned int vtotal;
	unsigned int vsync;
	unsigned int vback;
	bool positive;
};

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
 * struct pico_sampler - Where a line is sampled, in cycles
 * @left: from the start of the horizontal sync to the first pixel
 * @cycles: the length of a pixel
 * @pixels: how many there are
 * @taken: how many of the present line's have been sampled
 */
struct pico_sampler {
	unsigned int left;
	unsigned int cycles;
	unsigned int pixels;
	unsigned int taken;
};

/**
 * struct pico_monitor - A monitor on a Pico's ladders of resistors
 * @wiring: which pin is which
 * @clock: the frequency of the cycles in which it is given times; its owner sets this
 * @mode: the timing that it has recognised
 * @pins: the pins' levels
 * @rgb: the colour that those make
 * @line_start: the cycle at which the horizontal sync last began
 * @line: lines since the vertical sync began
 * @frames: vertical syncs so far
 * @locked_at: @frames when @mode last changed
 * @sampler: the state of each sampling
 * @timing: the measurements
 * @pixel: two video frames as 0xRRGGBB in each sampling; @frames says which is being drawn
 */
struct pico_monitor {
	const struct wiring *wiring;
	unsigned int clock;
	const struct vesa_mode *mode;
	uint32_t pins;
	uint32_t rgb;
	uint32_t line_start;
	unsigned int line;
	unsigned long frames;
	unsigned long locked_at;
	struct pico_sampler sampler[PICO_SAMPLINGS];
	struct pico_timing timing;
	uint32_t pixel[2][PICO_SAMPLINGS][EMU_HEIGHT_MAX][EMU_WIDTH_MAX];
};

void pico_monitor_start(struct pico_monitor *monitor, const struct wiring *wiring);
void pico_monitor_pins(struct pico_monitor *monitor, uint32_t cycle, uint32_t pins);
const char *pico_monitor_fault(const struct pico_monitor *monitor, enum pico_sampling sampling);

/* Returns a line of the last complete video frame. */
static inline const uint32_t *pico_monitor_line(const struct pico_monitor *monitor,
						enum pico_sampling sampling, unsigned int y)
{
	return monitor->pixel[!(monitor->frames % 2)][sampling][y];
}

#endif
