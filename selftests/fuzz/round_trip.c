// SPDX-License-Identifier: GPL-2.0-only
/* Drawing, through the driver's pipeline to a model, in any mode. What can be exact must be. */

#include "fuzz.h"
#include "rig/data.h"
#include "rig/rig.h"
#include "rig/scenes.h"

#define STEPS_MAX	24

static const struct view *any_view(struct input *input)
{
	unsigned int count = 0;

	while (views()[count].display)
		count++;
	return &views()[input_byte(input) % count];
}

/* Returns false if the frame may then be one that the mode can only approximate. */
static bool draw(struct rig *rig, const struct font *font, struct input *input)
{
	enum view_gamut gamut = rig->setup.view->gamut;
	unsigned int what = input_byte(input), colours = input_byte(input), glyph = input_byte(input);
	int across = what & 0x80 ? 1 : 8, down = what & 0x80 ? 1 : font->height;
	int x = input_byte(input) * CANVAS_WIDTH / 256 / across * across;
	int y = input_byte(input) * CANVAS_HEIGHT / 256 / down * down;
	int w = (input_byte(input) / across + 1) * across, h = (input_byte(input) / 2 / down + 1) * down;
	uint32_t fg = console_colours[colours % 16], bg = console_colours[colours / 16];
	bool exact = across == 8 || gamut == VIEW_TWO_COLOURS || gamut >= VIEW_16_COLOURS;

	if (gamut == VIEW_TWO_COLOURS) {
		fg = colours % 2 * 0xffffff;
		bg = fg ^ 0xffffff;
	}

	switch (what % 8) {
	case 0:
		canvas_fill(&rig->canvas, BOX(x, y, w, h), fg);
		break;
	case 1:
		canvas_copy(&rig->canvas, BOX(x, y, w, h), &rig->canvas,
			    x + ((int)glyph % 16 - 8) * across, y + ((int)glyph / 16 - 8) * down);
		break;
	case 2:
		canvas_copy(&rig->canvas, WHOLE_SCREEN, &rig->canvas, 0,
			    ((int)glyph % 16 - 8) * down);
		break;
	case 3 ... 4:
		for (int n = 0; n < w / 4; n++)
			canvas_glyph(&rig->canvas, font->glyph[33 + (glyph + n) % 94], font->height,
				     x + n % 24 * 8, y + n / 24 * font->height, fg, &bg);
		break;
	case 5:
		canvas_line(&rig->canvas, x, y, x + w - 128, y + h, fg);
		return exact && gamut != VIEW_CELLS && gamut != VIEW_CHARACTERS;
	case 6:
		for (int n = 0; n < w / 4 * (h / 4); n++)
			canvas_dot(&rig->canvas, x + n % (w / 4), y + n / (w / 4),
				   colours * 0x10305 * (n / (glyph + 1) + 1) & 0xffffff);
		return false;
	default:
		rig->frame.blanked = !rig->frame.blanked;
	}
	return exact;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	const struct view *view = any_view(&input);
	const char *wiring = !view_is_pico(view) || size % 3 ? NULL : "murmulator";
	struct rig *rig = rig_new((struct rig_setup){ .view = view, .wiring = wiring });
	const struct servga_counters *counters = &rig->pipeline.link.wire.counters;
	struct font font;
	bool exact = true;

	rig->frame.undithered = size % 4 == 0;
	/* Where the cells can follow the font, half of the inputs get one of any height. */
	if (view->gamut == VIEW_CELLS && size % 18 >= 9)
		font_random(&font, SERVGA_HEIGHT_MIN + size % 9, size);
	else
		data_font(&font, view_font(view));
	for (int step = 0; input.left && step < STEPS_MAX; step++) {
		exact &= draw(rig, &font, &input);
		rig_commit(rig);
		rig_run(rig, input_byte(&input));
	}

	rig->frame.blanked = false;
	assert(rig_sync(rig));
	assert(!exact || !rig_mismatches(rig, WHOLE_SCREEN));
	assert(!rig->wire.display->faults && !rig->wire.display->overflows);
	assert(!counters->resyncs && !counters->audits_failed);
	rig_free(rig);
	return 0;
}
