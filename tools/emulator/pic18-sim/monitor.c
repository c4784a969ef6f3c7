// SPDX-License-Identifier: GPL-2.0-only
/* A simulated VGA monitor: follows the sync pins, and measures their timing */

#include <string.h>

#include "monitor.h"

/* Samples the syncs and the multiplexers' enable. Call it at least whenever one changes. */
void monitor_pins(struct monitor *monitor, uint64_t cycle, bool hsync, bool vsync, bool enabled)
{
	struct timing *timing = &monitor->timing;

	if (monitor->hsync && !hsync) {
		if (monitor->hsync_fell)
			measure(&timing->line, cycle - monitor->hsync_fell);
		monitor->hsync_fell = cycle;
		monitor->line++;
	} else if (!monitor->hsync && hsync && monitor->hsync_fell) {
		measure(&timing->hsync, cycle - monitor->hsync_fell);
		monitor->hsync_rose = cycle;
	}

	if (monitor->vsync && !vsync) {
		if (monitor->frames++)
			measure(&timing->frame, monitor->line);
		monitor->line = 0;
		memset(monitor->pixel[monitor->frames % 2], 0, sizeof(monitor->pixel[0]));
	} else if (!monitor->vsync && vsync && monitor->frames) {
		measure(&timing->vsync, monitor->line);
	}

	if (!monitor->enabled && enabled) {
		measure(&timing->back_porch, cycle - monitor->hsync_rose);
		monitor->opened = cycle;
	} else if (monitor->enabled && !enabled) {
		measure(&timing->window, cycle - monitor->opened);
	}

	monitor->hsync = hsync;
	monitor->vsync = vsync;
	monitor->enabled = enabled;
}
