// SPDX-License-Identifier: GPL-2.0-only
/* The workloads of a desktop: windows that are dragged, and pages that scroll by pixels */

#include "play_motion.h"
#include "rig/data.h"
#include "rig/panel.h"

#define FRAMES	10
#define BORDER	0xffffff

static void draw_text(struct bench *bench, struct canvas *canvas, const char *path)
{
	char *text = text_folded(path, TERM_COLUMNS - 1);
	struct term term;

	term_init(&term, canvas, &bench->font);
	term_write(&term, text, 2000);
	free(text);
}

static void draw_panel(struct bench *bench, struct canvas *canvas, const char *style)
{
	(void)bench;
	panel_draw(canvas, &(struct panel){
		.style = panel_style_find(style), .lines = CANVAS_HEIGHT / 30, .seed = 5,
	});
}

static void draw_photo(struct bench *bench, struct canvas *canvas, const char *name)
{
	(void)bench;
	data_photo(canvas, name);
}

static struct box window_box(const struct motion *motion, int frame)
{
	int steps = 2 * frame - FRAMES;

	return BOX(CANVAS_WIDTH / 4 + 1 + steps * motion->dx / 2,
		   CANVAS_HEIGHT / 4 + 1 + steps * motion->dy / 2, CANVAS_WIDTH / 2 - 3,
		   CANVAS_HEIGHT / 2 - 3);
}

static void play_window(struct bench *bench, const struct workload *workload)
{
	const struct motion *motion = container_of(workload, struct motion, workload);
	struct canvas *canvas = &bench->rig->canvas;
	static struct canvas content;

	motion->draw(bench, &content, workload->argument);
	for (int frame = 0; frame <= FRAMES; frame++) {
		struct box box = window_box(motion, frame);

		canvas_fill(canvas, frame ? window_box(motion, frame - 1) : WHOLE_SCREEN,
			    motion->desktop);
		canvas_fill(canvas, box, BORDER);
		canvas_copy(canvas, BOX(box.x + 1, box.y + 1, box.w - 2, box.h - 2), &content,
			    0, 0);
		bench->counting = frame;
		bench_frame(bench, frame ? (struct move){ box, motion->dx, motion->dy } :
					   (struct move){});
	}
}

/* What leaves the screen on one side would come back on the other, but upside down. */
static void draw_page(struct canvas *canvas, const struct canvas *page, int dx, int dy)
{
	for (int n = 0; n < CANVAS_PIXELS; n++) {
		int x = n % CANVAS_WIDTH - dx, y = n / CANVAS_WIDTH - dy;
		int at = (y + CANVAS_HEIGHT) % CANVAS_HEIGHT * CANVAS_WIDTH +
			 (x + CANVAS_WIDTH) % CANVAS_WIDTH;
		bool inside = x >= 0 && x < CANVAS_WIDTH && y >= 0 && y < CANVAS_HEIGHT;

		canvas->pixel[n] = page->pixel[inside ? at : CANVAS_PIXELS - 1 - at];
	}
	canvas->damage = WHOLE_SCREEN;
}

static void play_page(struct bench *bench, const struct workload *workload)
{
	const struct motion *motion = container_of(workload, struct motion, workload);
	int dx = motion->dx, dy = motion->dy;
	struct box kept = BOX(max(dx, 0), max(dy, 0), CANVAS_WIDTH - abs(dx),
			      CANVAS_HEIGHT - abs(dy));
	static struct canvas page;

	motion->draw(bench, &page, workload->argument);
	for (int frame = 0; frame <= FRAMES; frame++) {
		draw_page(&bench->rig->canvas, &page, (frame - FRAMES) * dx, (frame - FRAMES) * dy);
		bench->counting = frame;
		bench_frame(bench, frame ? (struct move){ kept, dx, dy } : (struct move){});
	}
}

const struct motion motions[] = {
	{ { "drag text", play_window, "LICENSE", 0 }, draw_text, 0x00aaaa, 3, 2 },
	{ { "drag panel", play_window, "light", 0 }, draw_panel, 0x3a6ea5, -5, 7 },
	{ { "drag photo", play_window, "coffee", 0 }, draw_photo, 0x0000aa, 1, -1 },
	{ { "drag on dither", play_window, "chelsea", 0 }, draw_photo, 0x3a6ea5, -11, 0 },
	{ { "text up 1", play_page, "LICENSE", 0 }, draw_text, 0, 0, -1 },
	{ { "text left 5", play_page, "LICENSE", 0 }, draw_text, 0, -5, 0 },
	{ { "panel up 3", play_page, "dark", 0 }, draw_panel, 0, 0, -3 },
	{ { "panel down 13", play_page, "paper", 0 }, draw_panel, 0, 0, 13 },
	{ { "photo right 1", play_page, "astronaut", 0 }, draw_photo, 0, 1, 0 },
	{ { "photo aslant", play_page, "rocket", 0 }, draw_photo, 0, -2, -3 },
	{ }
};

/* Returns how many pixels a step uncovers, on a canvas of the size last selected. */
int motion_uncovered(const struct motion *motion)
{
	bool is_window = motion->workload.play == play_window;
	struct box box = is_window ? window_box(motion, 0) : WHOLE_SCREEN;

	return box.w * box.h - (box.w - abs(motion->dx)) * (box.h - abs(motion->dy));
}
