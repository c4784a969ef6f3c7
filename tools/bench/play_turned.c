// SPDX-License-Identifier: GPL-2.0-only
/* A console that is rotated by a quarter turn, as with fbcon/rotate */

#include "workload.h"

#define WARM_UP_LINES	200
#define LINES		100

static void swap_axes(void)
{
	swap(canvas_mode.width, canvas_mode.height);
}

/* Writes to the upright console, and shows it turned clockwise or anticlockwise. */
static void write_turned(struct bench *bench, const char *text, size_t size, bool clockwise)
{
	const uint32_t *upright = bench->term.canvas->pixel;
	struct canvas *canvas = &bench->rig->canvas;

	swap_axes();
	term_write(&bench->term, text, size);
	swap_axes();
	for (int n = 0; n < CANVAS_PIXELS; n++) {
		int x = n % CANVAS_WIDTH, y = n / CANVAS_WIDTH;

		canvas->pixel[n] = clockwise ? upright[(CANVAS_WIDTH - 1 - x) * CANVAS_HEIGHT + y] :
					       upright[(x + 1) * CANVAS_HEIGHT - 1 - y];
	}
	canvas->damage = WHOLE_SCREEN;
	rig_set_console(bench->rig, &bench->term);
	bench->stats.text += bench->counting ? size + 1 : 0;
	bench_frame(bench, (struct move){});
}

/*
 * Scrolls a file by lines. The workload's number is that of fbcon/rotate: 0, 1 or 3. In each case
 * the lines are as long as fit when turned, so that the costs can be compared.
 */
void play_turned_lines(struct bench *bench, const struct workload *workload)
{
	char *text = text_folded(workload->argument, CANVAS_HEIGHT / bench->font.width - 1), *at = text;
	static struct canvas upright;

	if (workload->number) {
		swap_axes();
		term_init(&bench->term, &upright, &bench->font);
		term_cursor(&bench->term, true);
		swap_axes();
		bench->term.turned = true;
	} else {
		term_cursor(&bench->term, true);
	}
	for (int line = 0, size = 0; line < WARM_UP_LINES + LINES; line++) {
		size += strcspn(at + size, "\n") + 1;
		bench->counting = line >= WARM_UP_LINES;
		if (!bench->counting && line % 20 != 19)
			continue;
		if (workload->number)
			write_turned(bench, at, size, workload->number == 1);
		else
			bench_text(bench, at, size);
		at += size;
		size = 0;
	}
	free(text);
}
