// SPDX-License-Identifier: GPL-2.0-only
/* What the link does over time, at the base rate */

#include <err.h>

#include "delays.h"
#include "rig/data.h"
#include "rig/score.h"

#define BYTES_PER_SECOND	(SERVGA_BASE_BAUD / 10)
#define BLINK_MS		200
#define IDLE_SECONDS		60
#define WAIT_MAX_MS		10000

/* At a prompt, with the cursor still or blinking as fbcon's does */
double idle_bytes_per_second(bool blinking)
{
	struct bench bench;
	u64 bytes;

	bench_open(&bench, (struct rig_setup){});
	term_cursor(&bench.term, true);
	bench_text(&bench, "\n\n$ ", 4);

	bytes = rig_bytes(bench.rig);
	for (int ms = 0; ms < IDLE_SECONDS * 1000; ms += BLINK_MS) {
		if (blinking) {
			term_cursor(&bench.term, !bench.term.cursor);
			rig_commit(bench.rig);
		}
		rig_run(bench.rig, BLINK_MS);
	}
	bytes = rig_bytes(bench.rig) - bytes;
	bench_close(&bench);
	return (double)bytes / IDLE_SECONDS;
}

/* Returns the ms until the monitor shows @box as it is on the canvas. */
static unsigned int ms_until_shown(struct rig *rig, struct box box)
{
	unsigned int ms = 0;

	for (; rig_mismatches(rig, box); ms += 2) {
		if (ms > WAIT_MAX_MS)
			errx(EXIT_FAILURE, "a change was never shown");
		rig_run(rig, 2);
	}
	return ms;
}

/*
 * Text pours onto the console at 200 KB a second. Returns how long after its end the screen is
 * right, in units of the time that a terminal takes to be sent the text of that one screen.
 */
double flood_tail_in_screens(void)
{
	char *text = text_folded("LICENSE", 44);
	unsigned int size = strlen(text), at = 0, screen = 0;
	struct bench bench;
	double screen_ms;
	unsigned int ms;

	for (int lines = 0; lines < 30; screen++)
		lines += text[size - 1 - screen] == '\n';
	screen_ms = (screen + 30) * 1000.0 / BYTES_PER_SECOND;

	bench_open(&bench, (struct rig_setup){});
	for (size_t written = 0; written < 1000000; written += 1000) {
		/* Only the last screenful of each piece can be seen. */
		at = (at + 1000) % (size - 1000);
		term_write(&bench.term, text + at, 1000);
		rig_commit(bench.rig);
		rig_run(bench.rig, 5);
	}
	term_write(&bench.term, text, size);
	rig_commit(bench.rig);
	ms = ms_until_shown(bench.rig, WHOLE_SCREEN);

	bench_close(&bench);
	free(text);
	return ms / screen_ms;
}

/* Returns the longest that a new word takes to appear, wherever and whenever in a photograph. */
unsigned int preempt_ms(void)
{
	unsigned int worst = 0;

	for (int when = 20; when < 2400; when += 170) {
		struct box word = BOX(when % 37 * 8, when % 29 * 16, 5 * 8, 16);
		struct bench bench;

		bench_open(&bench, (struct rig_setup){});
		data_photo(&bench.rig->canvas, "astronaut");
		rig_commit(bench.rig);
		rig_run(bench.rig, when);

		canvas_text(&bench.rig->canvas, &bench.font, word.x, word.y, "12:34", 0xffffff,
			    &(uint32_t){ 0x0000aa });
		rig_commit(bench.rig);
		worst = max(worst, ms_until_shown(bench.rig, word));
		bench_close(&bench);
	}
	return worst;
}

/*
 * Returns the score of a photograph after so many bytes' wire time, and optionally the screenshot.
 */
double preview_score(const char *photo, unsigned int bytes, struct emu_screenshot *screenshot)
{
	struct bench bench;
	double score;

	bench_open(&bench, (struct rig_setup){});
	data_photo(&bench.rig->canvas, photo);
	rig_commit(bench.rig);
	rig_run(bench.rig, bytes * 1000 / BYTES_PER_SECOND);

	score = image_score(bench.rig->canvas.pixel, rig_shown(bench.rig));
	if (screenshot)
		*screenshot = bench.rig->screenshot;
	bench_close(&bench);
	return score;
}
