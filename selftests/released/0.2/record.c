// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the driver of release 0.2 against its model of the Pico, and writes what it sends to NAME.in
 *
 * This builds only in that release's tree; see README.rst.
 */

#include <err.h>

#include "rig/data.h"
#include "rig/rig.h"
#include "rig/scenes.h"
#include "rig/term.h"

static void show(struct rig *rig, bool exact)
{
	if (!rig_sync(rig) || (exact && rig_mismatches(rig, WHOLE_SCREEN)))
		errx(EXIT_FAILURE, "a frame was not shown");
}

/* Coloured lines of invented glyphs, which scroll; then the screen goes dark and comes back. */
static void console(struct rig *rig)
{
	static struct font font;
	uint64_t seed = 16;
	struct term term;

	font_random(&font, 16, seed);
	term_init(&term, &rig->canvas, &font);
	rig_set_console(rig, &term);
	for (int line = 0; line < 50; line++) {
		char text[128];
		int size = sprintf(text, "\n\033[3%d;4%dm", 2 + line % 6, line % 7 == 0);

		for (int n = random_below(&seed, term_columns(&term)); n; n--)
			text[size++] = random_below(&seed, 5) ? '!' + random_below(&seed, 80) : ' ';
		term_write(&term, text, size);
		if (line % 4 < 2)
			show(rig, true);
	}
	rig->frame.dark = true;
	show(rig, false);
	rig->frame.dark = false;
	show(rig, true);
}

/* A drawing that moves left by an odd number of pixels, and then stripes as high as the screen */
static void drawing(struct rig *rig)
{
	uint64_t seed = 1;

	for (int n = 0; n < 24; n++)
		canvas_circle(&rig->canvas, random_below(&seed, 640), random_below(&seed, 480),
			      20 + 7 * n, console_colours[9 + n % 7]);
	show(rig, true);
	for (int n = 0; n < 3; n++) {
		canvas_copy(&rig->canvas, BOX(0, 0, 635, 480), &rig->canvas, 5, 0);
		canvas_fill(&rig->canvas, BOX(635, 0, 5, 480), 0);
		show(rig, true);
	}
	for (int x = 0; x < 640; x++)
		canvas_fill(&rig->canvas, BOX(x, 0, 1, 480), console_colours[random_below(&seed, 16)]);
	show(rig, true);
}

static void gradients(struct rig *rig)
{
	scene_gradients(&rig->canvas);
	show(rig, false);
}

static void record(const char *path, void (*play)(struct rig *rig), int width, int lines, bool usb)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("pico", width, lines), .usb = usb,
	});
	const struct servga_counters *counters = &rig->pipeline.link.wire.counters;

	rig->capture = fopen(path, "wb");
	if (!rig->capture)
		err(EXIT_FAILURE, "%s", path);
	play(rig);
	rig_run(rig, 3000);
	if (counters->connects != 1 || counters->resyncs || counters->audits_failed)
		errx(EXIT_FAILURE, "%s: the link had to recover", path);
	fclose(rig->capture);
	rig_free(rig);
}

int main(void)
{
	record("console-uart.in", console, 640, 480, false);
	record("console-usb.in", console, 320, 240, true);
	record("drawing-usb.in", drawing, 640, 480, true);
	record("gradients-usb.in", gradients, 320, 200, true);
	return 0;
}
