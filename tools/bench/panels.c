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
	{ "servga", 360, 480, 6 },
	{ "servga", 360, 480, 12 },
	{ "servga", 360, 240, 6 },
	{ "agon", 640, 480, 12 },
	{ "agon", 320, 240, 8 },
	{ "avr", 320, 240, 8 },
	{ "pico", 640, 480, 12 },
	{ "pico", 320, 240, 8 },
};

/**
 * struct looks - How the styles look on one screen
 * @source: the lowest legibility of a source
 * @ground: the lowest of each of these figures
 * @disturbed: the pixels that changed beside the number's cells, in all
 */
struct looks {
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

static void print_screen(const struct screen *screen)
{
	printf("%-6s %3dx%-3d %5d", screen->display, screen->width, screen->height, screen->lines);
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

/* Returns the legibility of one style, and adds its other figures to @looks. */
static double look_at(const struct screen *screen, const char *style, struct looks *looks)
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
	looks->source = fmin(looks->source, legibility_score(source, panel.line, panel.lines));
	looks->ground.even = fmin(looks->ground.even, ground.even);
	looks->ground.behind_words = fmin(looks->ground.behind_words, ground.behind_words);
	looks->disturbed += panel_watch_changes(bench.rig, &panel).disturbed;
	bench_close(&bench);
	return score;
}

static void report_looks(void)
{
	printf("\n%-14s %5s %6s", "Read (%)", "lines", "source");
	for (const struct panel_style *style = panel_styles; style->name; style++)
		printf(" %*s", max_t(int, strlen(style->name), 5), style->name);
	printf(" %6s %6s %7s\n", "even", "behind", "flicker");

	for (size_t i = 0; i < ARRAY_SIZE(screens); i++) {
		struct looks looks = { 100, { 100, 100 }, 0 };
		char scores[128], *at = scores;

		for (const struct panel_style *style = panel_styles; style->name; style++)
			at += sprintf(at, " %*.1f", max_t(int, strlen(style->name), 5),
				      look_at(&screens[i], style->name, &looks));
		print_screen(&screens[i]);
		printf(" %6.1f%s %6.1f %6.1f %7u\n", looks.source, scores, looks.ground.even,
		       looks.ground.behind_words, looks.disturbed);
	}
}

/* Prints the mean of the styles on each screen. */
static void report_costs(const char *title, void (*play)(struct bench *, const struct workload *))
{
	printf("\n%-14s %5s %8s %14s %14s %14s\n", title, "lines", "servga", "ZRLE ratio",
	       "Tight ratio", "LZ4 ratio");
	for (size_t i = 0; i < ARRAY_SIZE(screens); i++) {
		struct result sum = {};

		for (const struct panel_style *style = panel_styles; style->name; style++) {
			struct workload workload = { title, play, style->name, screens[i].lines };
			struct result result = result_of(&workload, setup_of(&screens[i]));

			sum.stats.frames += result.stats.frames;
			sum.stats.bytes += result.stats.bytes;
			for (int peer = 0; peer < PEERS; peer++)
				sum.peer[peer] += result.peer[peer];
		}
		print_screen(&screens[i]);
		printf(" %8.1f", (double)sum.stats.bytes / sum.stats.frames);
		for (int peer = 0; peer < PEERS; peer++)
			print_cost(sum.peer[peer], &sum.stats);
		putchar('\n');
	}
}

void report_panels(void)
{
	report_looks();
	report_costs("Bytes, cold", play_panel);
	report_costs("A new number", play_readings);
}
