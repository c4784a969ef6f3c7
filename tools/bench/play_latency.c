// SPDX-License-Identifier: GPL-2.0-only
/* The share of the line that each display keeps busy behind a USB adapter's latency timer */

#include <err.h>

#include "play_latency.h"
#include "rig/data.h"
#include "rig/rig.h"

/* Sends photographs, each as soon as the last is shown, at the display's highest rate. */
struct line_use line_use(const char *display, unsigned int latency_ms)
{
	struct line_use use;
	u64 bytes, started;
	struct rig *rig;

	rig = rig_new((struct rig_setup){
		.view = view_find(display, 0, 0),
		.baud = ((const struct servga_display *)servga_display_find(display)->data)->baud,
		.latency_ms = latency_ms,
	});
	rig_sync(rig);

	bytes = rig_bytes(rig);
	started = rig->wire.now;
	for (int photo = 0; photo < 2; photo++) {
		data_photo(&rig->canvas, photo ? "coffee" : "astronaut");
		if (!rig_sync(rig))
			errx(EXIT_FAILURE, "%s did not show a photograph", display);
	}

	use.baud = rig->baud;
	use.share = 10.0 * (rig_bytes(rig) - bytes) * EMU_SECOND_NS / rig->baud /
		    (rig->wire.now - started);
	use.faults = rig->pipeline.link.wire.counters.resyncs + rig->wire.display->overflows +
		     rig->pipeline.link.wire.counters.packets_resent;
	rig_free(rig);
	return use;
}
