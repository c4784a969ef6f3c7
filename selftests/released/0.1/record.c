// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the driver of release 0.1 against a HEX file, and writes what it sends to NAME.in
 *
 * This builds only in that release's tree; see README.rst.
 */

#include <err.h>

#include "emulator/hex.h"
#include "rig/rig.h"
#include "rig/scenes.h"
#include "rig/term.h"

static void show(struct rig *rig, bool exact)
{
	if (!rig_sync(rig) || (exact && rig_mismatches(rig, WHOLE_SCREEN)))
		errx(EXIT_FAILURE, "a frame was not shown");
}

/* Coloured lines of invented glyphs, which scroll; then the screen goes dark and comes back. */
static void console(struct rig *rig, int height)
{
	static struct font font;
	uint64_t seed = height;
	struct term term;

	font_invent(&font, height, seed);
	term_init(&term, &rig->canvas, &font);
	term_cursor(&term, true);
	for (int line = 0; line < 70; line++) {
		char text[64];
		int size = sprintf(text, "\n\033[3%d;4%dm", 2 + line % 6, line % 7 == 0);

		for (int n = dice(&seed, 44); n; n--)
			text[size++] = dice(&seed, 5) ? '!' + dice(&seed, 80) : ' ';
		term_write(&term, text, size);
		if (line % 4 < 2)
			show(rig, true);
	}
	rig->frame.dark = true;
	show(rig, false);
	rig->frame.dark = false;
	show(rig, true);
}

static void gradients(struct rig *rig, __attribute__((unused)) int number)
{
	scene_gradients(&rig->canvas);
	show(rig, false);
}

/* A graph that moves left */
static void plot(struct rig *rig, __attribute__((unused)) int number)
{
	rig_set_view(rig, view_find("servga", 360, 120));
	for (int x = 0; x < 90; x += 3) {
		canvas_copy(&rig->canvas, BOX(0, 0, 357, 120), &rig->canvas, 3, 0);
		canvas_fill(&rig->canvas, BOX(357, 0, 3, 120), 0);
		canvas_line(&rig->canvas, 357, x * x % 120, 359, x * 7 % 120, 0xffffff);
		canvas_line(&rig->canvas, 0, x, 200, 119 - x, 0xffffff);
		show(rig, true);
	}
}

/* Stores a picture whose byte n is n modulo 251, and recalls it. */
static void store(struct rig *rig, int slot)
{
	static u8 picture[SERVGA_FLASH_BYTES];

	for (size_t n = 0; n < sizeof(picture); n++)
		picture[n] = n % 251;
	show(rig, true);
	for (int job = SERVGA_FLASH_STORE; job <= SERVGA_FLASH_RECALL; job++) {
		servga_flash_begin(&rig->pipe.flash, &rig->pipe.link, job, slot, picture);
		while (rig->pipe.flash.state == SERVGA_FLASH_BUSY)
			rig_run(rig, 20);
		if (rig->pipe.flash.state != SERVGA_FLASH_DONE)
			errx(EXIT_FAILURE, "the picture was not stored");
	}
}

static void record(const char *path, void (*play)(struct rig *rig, int number), int number)
{
	struct rig *rig = rig_new((struct rig_setup){ .model = &emu_hex, .baud = 230400 });
	const struct servga_counters *counters = &rig->pipe.link.line.counters;

	rig->capture = fopen(path, "wb");
	if (!rig->capture)
		err(EXIT_FAILURE, "%s", path);
	play(rig, number);
	rig_run(rig, 3000);
	if (counters->connects != 1 || counters->resyncs || counters->audits_failed)
		errx(EXIT_FAILURE, "%s: the link had to recover", path);
	fclose(rig->capture);
	rig_free(rig);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(EXIT_FAILURE, "usage: record F.hex");
	hex_firmware = argv[1];
	record("console-8.in", console, 8);
	record("console-12.in", console, 12);
	record("console-16.in", console, 16);
	record("gradients.in", gradients, 0);
	record("plot.in", plot, 0);
	record("store.in", store, 2);
	return 0;
}
