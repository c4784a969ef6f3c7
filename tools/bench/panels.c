// SPDX-License-Identifier: GPL-2.0-only
/* Panels of anti-aliased text on each display: whether they can be read, and what they cost */

#include <math.h>

#include "emulator/screenshot.h"
#include "panels.h"
#include "report.h"

static const struct screen {
	const char *display;
	int width;
	int height;
	int lines;
} screens[] = {
	{ "pico", 640, 480, 12 },
	{ "pico", 320, 240, 8 },
	{ "pico2", 640, 480, 12 },
	{ "servga", 360, 480, 6 },
	{ "servga", 360, 480, 12 },
	{ "servga", 360, 240, 6 },
	{ "agon", 640, 480, 12 },
	{ "agon", 320, 240, 8 },
	{ "avr", 320, 240, 8 },
};

/**
 * struct quality - How well the styles are shown on one screen
 * @source: the lowest legibility of a source
 * @ground: the lowest of each of these figures
 * @disturbed: the pixels that changed beside the number's cells, in all
 */
struct quality {
	double source;
	struct ground ground;
	unsigned int disturbed;
};

static struct rig_setup setup_of(const struct screen *screen)
{
	return (struct rig_setup){
		.view = view_find(screen->display, screen->width, screen->height)
	};
}

static void add_screen(struct table *table, const struct screen *screen)
{
	add_mode_name(table, setup_of(screen).view);
	table_number(table, screen->lines, 0);
}

static void save(const uint32_t *pixel, const struct screen *screen, const char *style,
		 const char *suffix)
{
	static struct emu_screenshot shot;
	char path[128];

	shot.width = screen->width;
	shot.height = screen->height;
	memcpy(shot.pixel, pixel, CANVAS_BYTES);
	snprintf(path, sizeof(path), OUTPUT "panel-%s-%dx%d-%d-%s-%s.png", screen->display,
		 screen->width, screen->height, screen->lines, style, suffix);
	if (!screenshot_save(&shot, path))
		exit(EXIT_FAILURE);
}

/* Returns the legibility of one style, and adds its other figures to @quality. */
static double score_style(const struct screen *screen, const char *style, struct quality *quality)
{
	struct panel panel = panel_of(&(struct workload){ NULL, NULL, style, screen->lines });
	const uint32_t *source, *shown;
	struct ground ground;
	struct bench bench;
	double score;

	bench_open(&bench, setup_of(screen));
	panel_draw(&bench.rig->canvas, &panel);
	bench_frame(&bench, (struct move){});
	source = bench.rig->canvas.pixel;
	shown = rig_shown(bench.rig);
	save(source, screen, style, "source");
	save(shown, screen, style, "shown");

	score = legibility_score(shown, panel.line, panel.lines);
	ground = legibility_ground(source, shown, panel.line, panel.lines);
	quality->source = fmin(quality->source, legibility_score(source, panel.line, panel.lines));
	quality->ground.even = fmin(quality->ground.even, ground.even);
	quality->ground.behind_words = fmin(quality->ground.behind_words, ground.behind_words);
	quality->disturbed += panel_watch_changes(bench.rig, &panel).disturbed;
	bench_close(&bench);
	return score;
}

void report_panels_read(struct table *table)
{
	table_caption(table, "Anti-aliased text on each display: characters that Tesseract reads");
	table_headings(table, "Display and mode|Lines of text");
	for (const struct panel_style *style = panel_styles; style->name; style++)
		table_headings(table, "Read in %s style (%%)", style->name);
	table_headings(table, "Read in worst source (%%)|Flat areas even (%%)");
	table_headings(table, "Even behind text (%%)|Flicker (pixels)");

	for (size_t i = 0; i < ARRAY_SIZE(screens); i++) {
		struct quality quality = { 100, { 100, 100 }, 0 };

		add_screen(table, &screens[i]);
		for (const struct panel_style *style = panel_styles; style->name; style++)
			table_number(table, score_style(&screens[i], style->name, &quality), 1);
		table_number(table, quality.source, 1);
		table_number(table, quality.ground.even, 1);
		table_number(table, quality.ground.behind_words, 1);
		table_number(table, quality.disturbed, 0);
	}
}

/* Adds the cost of one workload on a screen, as the mean of the styles. */
static void add_mean_cost(struct table *table, const struct screen *screen,
			  void (*play)(struct bench *, const struct workload *))
{
	struct result sum = {};

	for (const struct panel_style *style = panel_styles; style->name; style++) {
		struct workload workload = { "panel", play, style->name, screen->lines };
		struct result result = result_of(&workload, setup_of(screen));

		sum.stats.frames += result.stats.frames;
		sum.stats.bytes += result.stats.bytes;
		for (int peer = 0; peer < PEERS; peer++)
			sum.peer[peer] += result.peer[peer];
	}
	add_cost(table, &sum);
}

void report_panels_bytes(struct table *table)
{
	table_caption(table, "Anti-aliased text: bytes sent, as the mean of the styles");
	table_headings(table, "Display and mode|Lines of text");
	table_headings(table, "Whole panel (bytes)|" BEST_PEER_HEADING);
	table_headings(table, "One changed number (bytes)|" BEST_PEER_HEADING);
	for (size_t i = 0; i < ARRAY_SIZE(screens); i++) {
		add_screen(table, &screens[i]);
		add_mean_cost(table, &screens[i], play_panel);
		add_mean_cost(table, &screens[i], play_readings);
	}
}
