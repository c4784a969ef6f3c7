/* SPDX-License-Identifier: GPL-2.0-only */
/* A simulated VGA monitor, which builds its image from the PIC18 board's pins alone */
#ifndef EMU_MONITOR_H
#define EMU_MONITOR_H

#include <stdbool.h>
#include <stdint.h>

#include "emulator/signal/range.h"

#define MONITOR_WIDTH	360
#define MONITOR_LINES	480
/* The active area's origin: cycles after HSYNC ends, and lines after VSYNC starts */
#define MONITOR_LEFT	29
#define MONITOR_TOP	35

/**
 * struct timing - What a monitor has measured; clear it to start again
 * @line: cycles from one horizontal sync to the next
 * @hsync: its width
 * @back_porch: cycles from its end until the multiplexers are enabled
 * @window: cycles for which the multiplexers are enabled
 * @frame: lines from one vertical sync to the next
 * @vsync: its width
 * @stray: cycles with a pixel lit outside the active area
 */
struct timing {
	struct range line;
	struct range hsync;
	struct range back_porch;
	struct range window;
	struct range frame;
	struct range vsync;
	unsigned long stray;
};

/**
 * struct monitor - A monitor behind the board's multiplexers. It sees nothing but pins.
 * @adjust: added to %MONITOR_LEFT, as a real monitor's automatic adjustment would
 * @hsync: the pin's level
 * @vsync: the pin's level
 * @enabled: whether the multiplexers are enabled
 * @hsync_fell: the cycle of that edge, or 0
 * @hsync_rose: the cycle of that edge
 * @opened: the cycle at which the multiplexers were enabled
 * @line: lines since the vertical sync began
 * @frames: vertical syncs so far
 * @timing: the measurements
 * @pixel: two video frames of RGBI colours; @frames says which is being drawn
 */
struct monitor {
	int adjust;
	bool hsync;
	bool vsync;
	bool enabled;
	uint64_t hsync_fell;
	uint64_t hsync_rose;
	uint64_t opened;
	unsigned int line;
	unsigned long frames;
	struct timing timing;
	uint8_t pixel[2][MONITOR_LINES][MONITOR_WIDTH];
};

void monitor_pins(struct monitor *monitor, uint64_t cycle, bool hsync, bool vsync, bool enabled);

/* Samples one cycle's pixel, while the multiplexers are enabled. */
static inline void monitor_pixel(struct monitor *monitor, uint64_t cycle, bool select, uint8_t port)
{
	uint64_t x = cycle - monitor->hsync_rose - MONITOR_LEFT - monitor->adjust;
	unsigned int y = monitor->line - MONITOR_TOP;
	uint8_t colour = select ? port & 15 : port >> 4;

	if (x < MONITOR_WIDTH && y < MONITOR_LINES)
		monitor->pixel[monitor->frames % 2][y][x] = colour;
	else
		monitor->timing.stray += colour != 0;
}

/* Returns the last complete video frame. */
static inline const uint8_t *monitor_last_frame(const struct monitor *monitor)
{
	return (const uint8_t *)monitor->pixel[!(monitor->frames % 2)];
}

#endif
