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
	struct stage stage;
	u64 bytes;

	stage_open(&stage, (struct rig_setup){});
	term_cursor(&stage.term, true);
	stage_text(&stage, "\n\n$ ", 4);

	bytes = rig_bytes(stage.rig);
	for (int ms = 0; ms < IDLE_SECONDS * 1000; ms += BLINK_MS) {
		if (blinking) {
			term_cursor(&stage.term, !stage.term.cursor);
			rig_commit(stage.rig);
		}
		rig_run(stage.rig, BLINK_MS);
	}
	bytes = rig_bytes(stage.rig) - bytes;
	stage_close(&stage);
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
	struct stage stage;
	double screen_ms;
	unsigned int ms;

	for (int lines = 0; lines < 30; screen++)
		lines += text[size - 1 - screen] == '\n';
	screen_ms = (screen + 30) * 1000.0 / BYTES_PER_SECOND;

	stage_open(&stage, (struct rig_setup){});
	for (size_t written = 0; written < 1000000; written += 1000) {
		/* Only the last screenful of each piece can be seen. */
		at = (at + 1000) % (size - 1000);
		term_write(&stage.term, text + at, 1000);
		rig_commit(stage.rig);
		rig_run(stage.rig, 5);
	}
	term_write(&stage.term, text, size);
	rig_commit(stage.rig);
	ms = ms_until_shown(stage.rig, WHOLE_SCREEN);

	stage_close(&stage);
	free(text);
	return ms / screen_ms;
}

/* Returns the longest that a new word takes to appear, wherever and whenever in a photograph. */
unsigned int overtake_ms(void)
{
	unsigned int worst = 0;

	for (int when = 20; when < 2400; when += 170) {
		struct box word = BOX(when % 37 * 8, when % 29 * 16, 5 * 8, 16);
		struct stage stage;

		stage_open(&stage, (struct rig_setup){});
		data_photo(&stage.rig->canvas, "astronaut");
		rig_commit(stage.rig);
		rig_run(stage.rig, when);

		canvas_text(&stage.rig->canvas, &stage.font, word.x, word.y, "12:34", 0xffffff,
			    &(uint32_t){ 0x0000aa });
		rig_commit(stage.rig);
		worst = max(worst, ms_until_shown(stage.rig, word));
		stage_close(&stage);
	}
	return worst;
}

/* Returns the score of a photograph after so many bytes' wire time, and optionally the picture. */
double preview_score(const char *photo, unsigned int bytes, struct emu_screenshot *picture)
{
	struct stage stage;
	double score;

	stage_open(&stage, (struct rig_setup){});
	data_photo(&stage.rig->canvas, photo);
	rig_commit(stage.rig);
	rig_run(stage.rig, bytes * 1000 / BYTES_PER_SECOND);

	score = picture_score(stage.rig->canvas.pixel, rig_shown(stage.rig));
	if (picture)
		*picture = stage.rig->picture;
	stage_close(&stage);
	return score;
}
