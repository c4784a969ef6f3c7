// SPDX-License-Identifier: GPL-2.0-only
/* The list of workloads, and the count of what each frame costs */

#include <err.h>

#include "rig/data.h"
#include "workload.h"

const struct workload workloads[] = {
	{ "prose", play_lines, "LICENSE", 44 },
	{ "other prose", play_lines, "/usr/share/common-licenses/Apache-2.0", 44 },
	{ "boot log", play_lines, "tools/bench/text/boot.txt", 0 },
	{ "coloured ls", play_lines, "tools/bench/text/ls.txt", 0 },
	{ "cold screen", play_cold_screen, "LICENSE", 44 },
	{ "top", play_full_screen, "tools/bench/text/top.txt", 0 },
	{ "typing", play_typing, NULL, 0 },
	{ "new glyphs", play_new_keys, NULL, 0 },
	{ "dashboard", play_dashboard, NULL, 8 },
	{ "smooth graph", play_dashboard, NULL, 2 },
	{ "line art", play_line_art, NULL, 0 },
	{ "sprite", play_sprite, NULL, 0 },
	{ "astronaut", play_photo, NULL, 0 },
	{ "coffee", play_photo, NULL, 0 },
	{ "chelsea", play_photo, NULL, 0 },
	{ "rocket", play_photo, NULL, 0 },
	{ "camera", play_photo, NULL, 0 },
	{ "motorcycle_left", play_photo, NULL, 0 },
	{ "ihc", play_photo, NULL, 0 },
	{ "retina", play_photo, NULL, 0 },
	{ }
};

const struct workload *workload_find(const char *name)
{
	for (const struct workload *workload = workloads; workload->name; workload++)
		if (!strcmp(workload->name, name))
			return workload;
	errx(EXIT_FAILURE, "there is no workload '%s'", name);
}

/* Starts with the link up, a black screen and no tiles. */
void bench_open(struct bench *bench, struct rig_setup setup)
{
	*bench = (struct bench){ .rig = rig_new(setup) };
	data_font(&bench->font, view_font(bench->rig->setup.view));
	term_init(&bench->term, &bench->rig->canvas, &bench->font);
	if (!rig_sync(bench->rig))
		errx(EXIT_FAILURE, "the link did not come up");
}

void bench_close(struct bench *bench)
{
	rig_free(bench->rig);
}

/* Sends the canvas on its own, and checks it on the emulated display. */
void bench_frame(struct bench *bench, struct move move)
{
	struct workload_stats *stats = &bench->stats;
	u64 before = rig_bytes(bench->rig);

	if (!rig_sync(bench->rig))
		errx(EXIT_FAILURE, "a frame was never shown");
	if (bench->counting) {
		stats->frames++;
		stats->bytes += rig_bytes(bench->rig) - before;
		stats->max_bytes = max(stats->max_bytes, rig_bytes(bench->rig) - before);
		stats->inexact += rig_mismatches(bench->rig, WHOLE_SCREEN) != 0;
	}
	if (bench->watch)
		bench->watch(bench, &move);
}

/* Writes to the console and makes a frame of it. */
void bench_text(struct bench *bench, const char *text, size_t size)
{
	int lines;

	rig_set_console(bench->rig, &bench->term);
	bench->term.scrolled = 0;
	term_write(&bench->term, text, size);
	lines = min(bench->term.scrolled * bench->font.height, CANVAS_HEIGHT);

	/* A terminal is sent CR before each LF. */
	for (size_t i = 0; bench->counting && i < size; i++)
		bench->stats.text += 1 + (text[i] == '\n');
	bench_frame(bench, (struct move){ BOX(0, 0, lines % CANVAS_HEIGHT ? CANVAS_WIDTH : 0,
					      CANVAS_HEIGHT - lines),
					  0, -lines });
}

/* Returns the smallest box that holds all the differences within another. */
struct box changed_box(const uint32_t *before, const uint32_t *after, struct box within)
{
	struct box box = {};

	for (int y = within.y; y < within.y + within.h; y++) {
		const uint32_t *a = before + y * CANVAS_WIDTH, *b = after + y * CANVAS_WIDTH;
		int left = within.x, right = within.x + within.w;

		if (!memcmp(a + left, b + left, within.w * sizeof(*a)))
			continue;
		while (a[left] == b[left])
			left++;
		while (a[right - 1] == b[right - 1])
			right--;
		box = box_union(box, BOX(left, y, right - left, 1));
	}
	return box;
}
