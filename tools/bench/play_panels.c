// SPDX-License-Identifier: GPL-2.0-only
/* The workloads of a panel. The argument names its style, and the number is its lines. */

#include <err.h>

#include "panels.h"

/* Under a frame of the monitor, so that nothing that could be seen is missed */
#define WATCH_MS	15
#define PATIENCE_MS	60000

/* The last digit alone, a carry, all the digits, and fewer and more of them */
static const unsigned int readings[] = { 4278, 4279, 4280, 5163, 907, 38, 61254, 4278 };

/* Each style and number of lines has words of its own. */
struct panel panel_of(const struct workload *workload)
{
	const struct panel_style *style = panel_style_find(workload->argument);

	return (struct panel){
		.style = style,
		.lines = workload->number,
		.seed = (style - panel_styles) * PANEL_LINES_MAX + workload->number,
		.reading = readings[0],
	};
}

/* The whole panel, on a black screen */
void play_panel(struct bench *bench, const struct workload *workload)
{
	struct panel panel = panel_of(workload);

	panel_draw(&bench->rig->canvas, &panel);
	bench->counting = true;
	bench_frame(bench, (struct move){});
}

/* Each new reading is a frame, for which the whole panel is drawn again. */
void play_readings(struct bench *bench, const struct workload *workload)
{
	struct panel panel = panel_of(workload);

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		panel.reading = readings[i];
		panel_draw(&bench->rig->canvas, &panel);
		bench->counting = i > 0;
		bench_frame(bench, (struct move){});
	}
}

/* Returns the smallest rectangle of whole cells that holds a box. */
static struct box cells_around(struct box box, int height)
{
	int x = box.x - box.x % SERVGA_CELL_WIDTH, y = box.y - box.y % height;

	return BOX(x, y, DIV_ROUND_UP(box.x + box.w - x, SERVGA_CELL_WIDTH) * SERVGA_CELL_WIDTH,
		   DIV_ROUND_UP(box.y + box.h - y, height) * height);
}

/* Sends the canvas, and counts the pixels outside @own that change on the monitor meanwhile. */
static unsigned int watch(struct rig *rig, struct box own)
{
	static uint32_t before[CANVAS_MAX];
	static bool changed[CANVAS_MAX];
	u64 end = rig_ms(rig) + PATIENCE_MS;
	unsigned int count = 0;

	memcpy(before, rig_shown(rig), CANVAS_BYTES);
	memset(changed, 0, sizeof(changed));
	rig_commit(rig);
	while (rig->pipeline.shown_serial < rig->frame.serial) {
		const uint32_t *shown;

		if (rig_ms(rig) > end)
			errx(EXIT_FAILURE, "a frame was never shown");
		rig_run(rig, WATCH_MS);
		shown = rig_shown(rig);
		for (int y = 0; y < CANVAS_HEIGHT; y++) {
			struct box box = changed_box(before, shown, BOX(0, y, CANVAS_WIDTH, 1));

			for (int x = box.x, n = y * CANVAS_WIDTH + x; x < box.x + box.w; x++, n++) {
				if (shown[n] == before[n] || changed[n])
					continue;
				changed[n] = true;
				count += x < own.x || x >= own.x + own.w || y < own.y ||
					 y >= own.y + own.h;
			}
		}
	}
	return count;
}

/* Plays the readings on a panel that is already shown. */
struct panel_changes panel_watch_changes(struct rig *rig, struct panel *panel)
{
	static uint32_t before[CANVAS_MAX];
	struct panel_changes changes = {};

	for (size_t i = 1; i < ARRAY_SIZE(readings); i++) {
		int height = rig->pipeline.encoder->cell_height;
		u64 bytes = rig_bytes(rig);
		struct box own;

		memcpy(before, rig->canvas.pixel, CANVAS_BYTES);
		panel->reading = readings[i];
		panel_draw(&rig->canvas, panel);
		own = cells_around(changed_box(before, rig->canvas.pixel, WHOLE_SCREEN), height);

		changes.count++;
		changes.disturbed += watch(rig, own);
		changes.cells += own.w / SERVGA_CELL_WIDTH * (own.h / height);
		changes.bytes += rig_bytes(rig) - bytes;
	}
	return changes;
}
