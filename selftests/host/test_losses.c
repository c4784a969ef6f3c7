// SPDX-License-Identifier: GPL-2.0-only
/* Over random frames, on every display and in every mode: "no losses" is said only if it is true */

#include "test.h"

#define FRAMES		14
#define COLOURS_MAX	20

/**
 * struct tally - What the frames were said to be
 * @exact: how many had no losses
 * @inexact: how many had some
 */
struct tally {
	int exact;
	int inexact;
};

/* Mostly colours that displays have, some of them a little off, and now and then any at all */
static uint32_t random_colour(uint64_t *seed)
{
	uint32_t rgb = random_below(seed, 3) ? console_colours[random_below(seed, 16)] :
			servga_gamut_colour(SERVGA_RGB222, random_below(seed, 64));

	switch (random_below(seed, 12)) {
	case 0:
		return random_below(seed, 1 << 24);
	case 1:
		return rgb ^ random_below(seed, 16) << 8 * random_below(seed, 3);
	case 2:
		return random_below(seed, 1 << 24) & 0xf8f8f8;
	default:
		return rgb;
	}
}

/* Draws shapes in @count of the @values, on whole cells or anywhere. */
static void draw_shapes(struct canvas *canvas, uint64_t *seed, const uint32_t *values, int count)
{
	int grid = random_below(seed, 3) ? 16 : 1;

	for (int shape = random_below(seed, 6); shape >= 0; shape--) {
		int x = random_below(seed, CANVAS_WIDTH) / grid * grid;
		int y = random_below(seed, CANVAS_HEIGHT) / grid * grid;
		int w = (1 + random_below(seed, 64 / grid)) * grid;
		int h = (1 + random_below(seed, 64 / grid)) * grid;

		if (random_below(seed, 6))
			canvas_fill(canvas, BOX(x, y, w, h), values[random_below(seed, count)]);
		else
			canvas_line(canvas, x, y, x + w, y + h, values[random_below(seed, count)]);
	}
}

/* The original firmware draws characters in its own font, so there only flat cells are compared. */
static void assert_exact(struct rig *rig)
{
	const struct view *view = rig->setup.view;
	const uint32_t *shown = rig_shown(rig);
	int high = view->glyph_lines;

	for (int n = 0; n < CANVAS_PIXELS; n++) {
		int x = n % CANVAS_WIDTH, y = n / CANVAS_WIDTH;
		uint32_t rgb = rig->canvas.pixel[n] & SERVGA_RGB_MASK;
		uint32_t seen = shown[(high ? y / high * 12 : y) * CANVAS_WIDTH + x];
		bool flat = true;

		if (high && (x % 8 || y % high))
			continue;
		for (int at = 0; at < 8 * high; at++)
			flat &= rig->canvas.pixel[n + at / 8 * CANVAS_WIDTH + at % 8] ==
				rig->canvas.pixel[n];
		if (flat && servga_colour_max_diff(rgb, seen) > SERVGA_MATCH_RANGE)
			fail_msg("%dx%d shows %06x as %06x at %d, %d", view->width, view->height,
				 rgb, seen, x, y);
	}
}

static void play(struct rig_setup setup, bool indexed, uint64_t seed, struct tally *tally)
{
	uint32_t values[COLOURS_MAX], palette[SERVGA_LUT_SIZE];
	struct rig *rig = rig_new(setup);
	static struct canvas indices;
	int count = 0;

	for (int frame = 0; frame < FRAMES; frame++) {
		struct canvas *canvas = indexed ? &indices : &rig->canvas;

		if (!frame || !random_below(&seed, 3)) {
			count = 1 + random_below(&seed, random_below(&seed, 4) ? 3 : COLOURS_MAX);
			for (int n = 0; n < count; n++)
				values[n] = indexed ? random_below(&seed, n < 2 ? 16 : 256) :
						      random_colour(&seed);
			canvas_fill(canvas, WHOLE_SCREEN, values[0]);
		}
		if (indexed && (!frame || !random_below(&seed, 2))) {
			for (int n = 0; n < SERVGA_LUT_SIZE; n++)
				palette[n] = random_colour(&seed);
			rig_set_palette(rig, palette);
		}
		draw_shapes(canvas, &seed, values, count);
		if (indexed)
			rig_index(rig, &indices);
		assert_true(rig_sync(rig));

		*(rig->pipeline.encoder->losses ? &tally->inexact : &tally->exact) += 1;
		if (!rig->pipeline.encoder->losses)
			assert_exact(rig);
	}
	rig_free(rig);
}

static void no_losses_means_exact(void **state)
{
	const char *display = strtok(*state, " "), *wiring = strtok(NULL, " ");
	struct tally tally = {};
	uint64_t seed = getenv("SEED") ? atoi(getenv("SEED")) * 100 : 0;

	for (const struct view *view = views(); view->display; view++) {
		/* These differ from other modes only by their height. */
		if (strcmp(view->display, display) || view->height == 400 ||
		    (view->width == 320 && view->height == 240))
			continue;
		for (int indexed = 0; indexed < 2; indexed++)
			play((struct rig_setup){
				.view = view, .wiring = wiring, .usb = view_is_pico(view),
			}, indexed, ++seed, &tally);
	}
	assert_true(tally.exact >= 3 && tally.inexact >= 3);
}

int main(void)
{
	static char names[][24] = {
		"pico", "pico murmulator", "pico picomite", "pico2", "pico2 murmulator", "servga",
		"stock", "agon", "avr",
	}, states[ARRAY_SIZE(names)][24];
	struct CMUnitTest tests[ARRAY_SIZE(names)];

	memcpy(states, names, sizeof(states));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		tests[i] = (struct CMUnitTest){
			.name = names[i],
			.test_func = no_losses_means_exact,
			.initial_state = states[i],
		};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
