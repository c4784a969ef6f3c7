// SPDX-License-Identifier: GPL-2.0-only
/* How much of the line the firmware can keep up with, on the chip simulator */

#include <err.h>

#include "firmware.h"
#include "rig/data.h"

#define SECONDS		2

/* Keeps the link from running dry: text that scrolls by half a screen, or new photographs. */
static void draw(struct stage *stage, const char **text, int turn, bool photos)
{
	if (photos) {
		data_photo(&stage->rig->canvas, workload_find("astronaut")[turn % 4].name);
		return;
	}
	for (int line = 0; line < 20; line++) {
		size_t length = strcspn(*text, "\n") + 1;

		term_write(&stage->term, *text, length);
		*text += length;
	}
}

struct throughput firmware_throughput(unsigned int baud, bool photos)
{
	char *prose = text_folded("LICENSE", 44);
	const char *text = prose;
	unsigned int every_ms = (photos ? 6000 : 300) * 10 * 1000 / baud;
	struct throughput result;
	struct stage stage;
	u64 bytes, started;

	stage_open(&stage, (struct rig_setup){ .model = &emu_hex, .baud = baud });
	if (stage.rig->baud != baud)
		errx(EXIT_FAILURE, "the firmware does not offer %u baud", baud);

	bytes = rig_bytes(stage.rig);
	started = rig_ms(stage.rig);
	for (int turn = 0; rig_ms(stage.rig) < started + SECONDS * 1000; turn++) {
		if (strlen(text) < 1000)
			text = prose;
		draw(&stage, &text, turn, photos);
		rig_commit(stage.rig);
		rig_run(stage.rig, every_ms);
	}

	/* What the display has yet to acknowledge does not count. */
	bytes = rig_bytes(stage.rig) - bytes - stage.rig->pipeline.link.session.size;
	result.share = bytes * 10 * 1000.0 / baud / (rig_ms(stage.rig) - started);
	if (!rig_sync(stage.rig) || (!photos && rig_mismatches(stage.rig, WHOLE_SCREEN)))
		errx(EXIT_FAILURE, "the firmware did not show the last frame");
	result.faults = stage.rig->wire.display->overflows +
			stage.rig->pipeline.link.wire.counters.packets_resent;
	stage_close(&stage);
	free(prose);
	return result;
}
