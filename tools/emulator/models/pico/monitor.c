// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Pico's monitor: follows the syncs, measures them, and samples each pixel in its middle
 *
 * As a real one does, it tells the mode from the rate of the lines.
 */

#include <linux/kernel.h>
#include <stdlib.h>
#include <sys/param.h>

#include "monitor.h"

/* VESA allows a pixel clock to be off by 0.5%. */
#define TOLERANCE	200

static const struct vesa_mode vesa_modes[] = {
	{ 640, 480, 25175000, 800, 96, 48, 525, 2, 33, false },
	{ 800, 600, 40000000, 1056, 128, 88, 628, 4, 23, true },
};

/* Returns whether lines of so many cycles have a mode's rate. */
static bool has_rate(const struct pico_monitor *monitor, const struct vesa_mode *mode,
		     unsigned int cycles)
{
	int64_t wanted = (int64_t)mode->pixel_hz * cycles;

	return llabs((int64_t)monitor->clock * mode->htotal - wanted) <= wanted / TOLERANCE;
}

static void lock(struct pico_monitor *monitor, const struct vesa_mode *mode, unsigned int pixel_cycles)
{
	monitor->mode = mode;
	monitor->locked_at = monitor->frames;
	monitor->sampler[PICO_VESA_PIXELS] = (struct pico_sampler){
		(mode->hsync + mode->hback) * pixel_cycles, pixel_cycles, mode->width, 0
	};
}

/* Sets up zeroed memory, for 640x480 at 126 MHz. */
void pico_monitor_start(struct pico_monitor *monitor, const struct wiring *wiring)
{
	monitor->wiring = wiring;
	lock(monitor, vesa_modes, 5);
	monitor->sampler[PICO_360_PIXELS] = (struct pico_sampler){ 700, 9, 360, 0 };
}

/* Takes the samples before a cycle of the line, and checks any change of colour that comes then. */
static void sample(struct pico_monitor *monitor, unsigned int at, bool changes)
{
	unsigned int y = monitor->line - monitor->mode->vsync - monitor->mode->vback;
	bool visible = y < monitor->mode->lines;

	for (int i = 0; i < PICO_SAMPLINGS; i++) {
		struct pico_sampler *s = &monitor->sampler[i];
		unsigned int middle = s->left + s->cycles / 2;

		if (visible && at > middle) {
			uint32_t *pixel = monitor->pixel[monitor->frames % 2][i][y], rgb = monitor->rgb;
			unsigned int end = MIN((at - middle - 1) / s->cycles + 1, s->pixels);

			for (unsigned int x = s->taken; x < end; x++)
				pixel[x] = rgb;
			s->taken = end;
		}
		monitor->timing.misplaced[i] += changes &&
			(!visible || at - s->left > s->pixels * s->cycles || (at - s->left) % s->cycles);
	}
}

static void begin_line(struct pico_monitor *monitor, unsigned int cycles)
{
	measure(&monitor->timing.line, cycles);
	monitor->line_start += cycles;
	monitor->line++;
	for (int i = 0; i < PICO_SAMPLINGS; i++)
		monitor->sampler[i].taken = 0;
	for (const struct vesa_mode *mode = vesa_modes; mode < vesa_modes + ARRAY_SIZE(vesa_modes);
	     mode++)
		if (mode != monitor->mode && has_rate(monitor, mode, cycles))
			lock(monitor, mode, DIV_ROUND_CLOSEST(cycles, mode->htotal));
}

/* Call this whenever a pin changes. The cycles may wrap. */
void pico_monitor_pins(struct pico_monitor *monitor, uint32_t cycle, uint32_t pins)
{
	uint32_t hsync = 1U << monitor->wiring->hsync, vsync = 1U << monitor->wiring->vsync;
	uint32_t changed = pins ^ monitor->pins, active = monitor->mode->positive ? pins : ~pins;
	uint32_t rgb = wiring_rgb(monitor->wiring, pins), at = cycle - monitor->line_start;
	struct pico_timing *timing = &monitor->timing;

	sample(monitor, at, rgb != monitor->rgb);
	monitor->pins = pins;
	monitor->rgb = rgb;

	if (changed & ~active & hsync)
		measure(&timing->hsync, at);
	if (changed & active & hsync)
		begin_line(monitor, at);
	if (changed & ~active & vsync)
		measure(&timing->vsync, monitor->line);
	if (changed & active & vsync) {
		measure(&timing->frame, monitor->line);
		monitor->frames++;
		monitor->line = 0;
	}
}

static bool is_always(const struct range *range, unsigned int value)
{
	return range->count && range->least == value && range->most == value;
}

/* Returns how the signal has differed from VESA's timing, or NULL. A wrong polarity is a wrong width. */
const char *pico_monitor_fault(const struct pico_monitor *monitor, enum pico_sampling sampling)
{
	unsigned int cycles = monitor->sampler[PICO_VESA_PIXELS].cycles;
	const struct pico_timing *timing = &monitor->timing;
	const struct vesa_mode *mode = monitor->mode;

	if (!is_always(&timing->line, mode->htotal * cycles))
		return "a line has the wrong length";
	if (!has_rate(monitor, mode, mode->htotal * cycles))
		return "the pixel clock is wrong";
	if (!is_always(&timing->hsync, mode->hsync * cycles))
		return "the horizontal sync has the wrong width";
	if (!is_always(&timing->frame, mode->vtotal))
		return "a frame has the wrong number of lines";
	if (!is_always(&timing->vsync, mode->vsync))
		return "the vertical sync has the wrong width";
	return timing->misplaced[sampling] ? "a colour changes off the pixels" : NULL;
}
