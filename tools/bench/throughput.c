// SPDX-License-Identifier: GPL-2.0-only
/* How much of the wire's rate the firmware can keep up with, on the chip simulator */

#include <err.h>

#include "firmware.h"
#include "rig/data.h"

#define SECONDS		2

/* Keeps the link from running dry: text that scrolls by half a screen, or new photographs. */
static void draw(struct bench *bench, const char **text, int step, bool photos)
{
	if (photos) {
		data_photo(&bench->rig->canvas, workload_find("astronaut")[step % 4].name);
		return;
	}
	for (int line = 0; line < 20; line++) {
		size_t length = strcspn(*text, "\n") + 1;

		term_write(&bench->term, *text, length);
		*text += length;
	}
}

struct throughput firmware_throughput(unsigned int baud, bool photos)
{
	char *prose = text_folded("LICENSE", 44);
	const char *text = prose;
	unsigned int every_ms = (photos ? 6000 : 300) * 10 * 1000 / baud;
	struct throughput result;
	struct bench bench;
	u64 bytes, started;

	bench_open(&bench, (struct rig_setup){ .model = &emu_hex, .baud = baud });
	if (bench.rig->baud != baud)
		errx(EXIT_FAILURE, "the firmware does not offer %u baud", baud);

	bytes = rig_bytes(bench.rig);
	started = rig_ms(bench.rig);
	for (int step = 0; rig_ms(bench.rig) < started + SECONDS * 1000; step++) {
		if (strlen(text) < 1000)
			text = prose;
		draw(&bench, &text, step, photos);
		rig_commit(bench.rig);
		rig_run(bench.rig, every_ms);
	}

	/* What the display has yet to acknowledge does not count. */
	bytes = rig_bytes(bench.rig) - bytes - bench.rig->pipeline.link.session.size;
	result.share = bytes * 10 * 1000.0 / baud / (rig_ms(bench.rig) - started);
	if (!rig_sync(bench.rig) || (!photos && rig_mismatches(bench.rig, WHOLE_SCREEN)))
		errx(EXIT_FAILURE, "the firmware did not show the last frame");
	result.faults = bench.rig->wire.display->overflows +
			bench.rig->pipeline.link.wire.counters.packets_resent;
	bench_close(&bench);
	free(prose);
	return result;
}
