// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's monitor: follows the syncs, measures them, and samples each pixel in its middle */

#include <stdbool.h>
#include <sys/param.h>

#include "monitor.h"

/* The lines from the start of the vertical sync to the first visible one */
#define TOP	35

/* In cycles at 126 MHz: from the start of the horizontal sync to the first pixel, and a pixel */
static const struct sampling {
	unsigned int left;
	unsigned int cycles;
	unsigned int pixels;
} samplings[PICO_SAMPLINGS] = {
	[PICO_640_PIXELS] = { 720, 5, 640 },
	[PICO_360_PIXELS] = { 700, 9, 360 },
};

/* Takes the samples before a cycle of the line, and checks any change of colour that comes then. */
static void sample(struct pico_monitor *monitor, unsigned int at, bool changes)
{
	unsigned int y = monitor->line - TOP;

	for (int i = 0; i < PICO_SAMPLINGS; i++) {
		const struct sampling *s = &samplings[i];
		unsigned int middle = s->left + s->cycles / 2;

		if (y < PICO_MONITOR_LINES && at > middle) {
			uint32_t *pixel = monitor->pixel[monitor->frames % 2][i][y], rgb = monitor->rgb;
			unsigned int end = MIN((at - middle - 1) / s->cycles + 1, s->pixels);

			for (unsigned int x = monitor->sampled[i]; x < end; x++)
				pixel[x] = rgb;
			monitor->sampled[i] = end;
		}
		monitor->timing.misplaced[i] += changes &&
			(y >= PICO_MONITOR_LINES || at - s->left > s->pixels * s->cycles ||
			 (at - s->left) % s->cycles);
	}
}

/* Call this whenever a pin changes. The cycles may wrap. */
void pico_monitor_pins(struct pico_monitor *monitor, uint32_t cycle, uint32_t pins)
{
	uint32_t hsync = 1U << monitor->wiring->hsync, vsync = 1U << monitor->wiring->vsync;
	uint32_t rose = pins & ~monitor->pins, fell = monitor->pins & ~pins;
	uint32_t rgb = wiring_rgb(monitor->wiring, pins), at = cycle - monitor->hsync_fell;
	struct pico_timing *timing = &monitor->timing;

	sample(monitor, at, rgb != monitor->rgb);
	monitor->pins = pins;
	monitor->rgb = rgb;

	if (rose & hsync)
		measure(&timing->hsync, at);
	if (fell & hsync) {
		measure(&timing->line, at);
		monitor->hsync_fell = cycle;
		monitor->line++;
		for (int i = 0; i < PICO_SAMPLINGS; i++)
			monitor->sampled[i] = 0;
	}
	if (rose & vsync)
		measure(&timing->vsync, monitor->line);
	if (fell & vsync) {
		measure(&timing->frame, monitor->line);
		monitor->frames++;
		monitor->line = 0;
	}
}
