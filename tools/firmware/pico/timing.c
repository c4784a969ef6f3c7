// SPDX-License-Identifier: GPL-2.0-only
/* The video timings, which are in RAM because the line interrupt reads them */

#include <pico.h>

#include "timing.h"

static const struct timing __not_in_flash("timing") timings[] = {
	/* 640x480. Cell mode's line is 40 cycles longer, and takes 20 from each porch. */
	{
		.mhz = 126, .line_cycles = 4000, .hsync_cycles = 480,
		.visible_lines = 480, .blank_lines = 45, .front_lines = 10, .vsync_lines = 2,
		.shape = { { 640, 5, 240 }, { 360, 9, 220 } },
	},
	/* 800x600 */
	{
		.mhz = 120, .line_cycles = 3168, .hsync_cycles = 384,
		.visible_lines = 600, .blank_lines = 28, .front_lines = 1, .vsync_lines = 4,
		.sync_level = true, .shape = { { 800, 3, 264 } },
	},
};

/* Returns the smallest timing that shows so many lines. There must be one. */
const struct timing *timing_for(unsigned int lines)
{
	const struct timing *timing = timings;

	while (timing->visible_lines < (int)lines)
		timing++;
	return timing;
}
