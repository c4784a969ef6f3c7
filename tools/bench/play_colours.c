// SPDX-License-Identifier: GPL-2.0-only
/* The workloads in which colours carry meaning, or compete for a small palette */

#include <err.h>

#include "play_colours.h"
#include "rig/data.h"
#include "rig/panel.h"
#include "rig/scenes.h"
#include "rig/score.h"

#define END		UINT32_MAX
#define CELL		8
#define LAMP_RADIUS	8
#define ROOMY_MARKS	12
#define DENSE_ROWS	19
#define FADE_STEPS	8

const struct status_page status_pages[] = {
	{ "dark", "DejaVuSans-Bold", 18, { 272, 24, 352, 264 },
	  { 0x111827, 0xe5e7eb, 0x22c55e, 0xf59e0b, 0xef4444, 0x3b82f6, 0xa855f7, 0xec4899, END } },
	{ "light", "DejaVuSans-Bold", 18, { 272, 24, 352, 264 },
	  { 0xf8f8f0, 0x000000, 0x008000, 0xe08000, 0xd00000, 0x0000ee, 0x666666, 0x1a2f80, END } },
	{ "thin", "LiberationSans-Regular", 14, { 275, 29, 341, 401 },
	  { 0xffffff, 0x202124, 0x34a853, 0xfbbc05, 0xea4335, 0x4285f4, 0xff9900, 0x635bff,
	    0x777777, 0x00acc1, END } },
	{ "serif", "LiberationSerif-Regular", 17, { 301, 163, 330, 310 },
	  { 0x002b36, 0x93a1a1, 0x859900, 0xb58900, 0xdc322f, 0x268bd2, 0xd33682, 0x2aa198,
	    0x6c71c4, 0xcb4b16, END } },
	{ "plain", "Roboto-Medium", 22, { 250, 7, 383, 466 },
	  { 0x000000, 0xffffff, 0x00e000, 0xffbf00, 0xff2020, END } },
	{ "crowded", "OpenSans-Semibold", 15, { 280, 100, 320, 240 },
	  { 0x20242c, 0xf0f0f0, 0x4285f4, 0xff9900, 0xffbd08, 0x635aff, 0x34a853, 0xea4335,
	    0x00bcd4, 0xe91e63, 0x9e9e9e, 0x8bc34a, END } },
	{}
};

const struct status_page rich_status_pages[] = {
	{ "forty-dark", "DejaVuSans-Bold", 16, { 272, 24, 352, 264 },
	  { 0x111827, 0xe5e7eb, 0xf25330, 0x7ee6af, 0x8d12b2, 0xe8f230, 0x7ec2e6, 0xb2124c,
	    0x3ef230, 0x957ee6, 0xb26412, 0x30f2cd, 0xe67edb, 0x74b212, 0x306ef2, 0xe67e81,
	    0x12b23c, 0x9c30f2, 0xe6d67e, 0x129cb2, 0xf2309e, 0x9be67e, 0x1412b2, 0xf26c30,
	    0x7ee6bc, 0xa112b2, 0xcff230, 0x7eb4e6, 0xb21237, 0x30f23c, 0xa27ee6, 0xb27912,
	    0x30f2e5, 0xe67ece, 0x5fb212, 0x3055f2, 0xe6897e, 0x12b251, 0xb530f2, 0xe6e37e,
	    END } },
	{ "forty-light", "LiberationSans-Regular", 15, { 275, 29, 341, 401 },
	  { 0xfafafa, 0x202124, 0xa6d916, 0x2a568c, 0xbf5667, 0x16d930, 0x542a8c, 0xbfa256,
	    0x16d7d9, 0x8c2a6f, 0x81bf56, 0x162cd9, 0x8c3c2a, 0x56bf87, 0xaa16d9, 0x878c2a,
	    0x569bbf, 0xd9165c, 0x318c2a, 0x6d56bf, 0xd97a16, 0x2a8c79, 0xbf56b5, 0x8dd916,
	    0x2a4a8c, 0xbf5659, 0x16d949, 0x612a8c, 0xbfaf56, 0x16bed9, 0x8c2a62, 0x73bf56,
	    0x1816d9, 0x8c482a, 0x56bf95, 0xc316d9, 0x7a8c2a, 0x568ebf, 0xd91644, 0x2a8c30,
	    END } },
	{}
};

static void sync_or_exit(struct rig *rig)
{
	if (!rig_sync(rig))
		errx(EXIT_FAILURE, "a frame was never shown");
}

static void draw_lamp(struct canvas *canvas, int x, int y, uint32_t rgb)
{
	for (int dy = -LAMP_RADIUS; dy <= LAMP_RADIUS; dy++)
		for (int dx = -LAMP_RADIUS; dx <= LAMP_RADIUS; dx++)
			if (dx * dx + dy * dy <= LAMP_RADIUS * (LAMP_RADIUS + 1))
				canvas_dot(canvas, x + dx, y + dy, rgb);
}

unsigned int status_marks(const struct status_page *page)
{
	unsigned int count = 0;

	while (page->marks[count] != END)
		count++;
	return count;
}

/* Draws a page, in two columns if need be. Every other colour has a lamp; the rest, only a word. */
void status_draw(struct canvas *canvas, const struct status_page *page, const char *photo)
{
	static const char * const words[][2] = {
		{ "Kitchen", "filter" }, { "Garage", "memory" }, { "Boiler", "failed" },
		{ "Printer", "garden" }, { "Backup", "ok" }, { "Network", "freezer" },
		{ "Pump", "42%" },
	};
	bool dense = status_marks(page) > ROOMY_MARKS;

	canvas_fill(canvas, WHOLE_SCREEN, page->marks[0]);
	for (int n = 0; page->marks[n + 2] != END; n++) {
		const char * const *word = words[n % ARRAY_SIZE(words)];
		int left = dense ? n / DENSE_ROWS * 130 : 0;
		int y = dense ? 24 + 24 * (n % DENSE_ROWS) : 44 + 43 * n;

		if (!dense || n % 4 == 0)
			panel_text(canvas, page->font, page->size, dense ? left + 8 : 50, y,
				   dense ? "No" : word[0], page->marks[1]);
		panel_text(canvas, page->font, page->size, dense ? left + 50 : 150, y, word[1],
			   page->marks[n + 2]);
		if (n % 2)
			draw_lamp(canvas, left + 29, y - 6, page->marks[n + 2]);
	}
	if (photo)
		data_photo_in(canvas, page->photo, photo);
}

/* Shows a page alone, with @photos photographs in turn from number @first, and alone again. */
struct status_result play_status(struct rig *rig, const struct status_page *page, int first,
				 int photos)
{
	struct box box = page->photo;
	struct box near = BOX(box.x - CELL, box.y - CELL, box.w + 2 * CELL, box.h + 2 * CELL);
	struct status_result worst = { .photo = 99 };
	static uint32_t before[CANVAS_MAX];

	for (int step = -1; step <= photos; step++) {
		bool has_photo = step >= 0 && step < photos;
		const uint32_t *source = rig->canvas.pixel, *shown;
		int disturbed = 0;

		status_draw(&rig->canvas, page, has_photo ? photo_name(first + step) : NULL);
		sync_or_exit(rig);
		shown = rig_shown(rig);
		for (int n = 0; step >= 0 && n < CANVAS_PIXELS; n++)
			disturbed += shown[n] != before[n] &&
				     !box_has(near, n % CANVAS_WIDTH, n / CANVAS_WIDTH);
		memcpy(before, shown, CANVAS_BYTES);

		worst.disturbed = max(worst.disturbed, disturbed);
		worst.colours = max(worst.colours, colour_score(source, shown, page->marks, box));
		if (has_photo)
			worst.photo = min(worst.photo, box_score(source, shown, box));
	}
	return worst;
}

/* Shows a photograph, or noise for an @index of -1. */
static void show_picture(struct rig *rig, int index)
{
	if (index < 0)
		scene_noise(&rig->canvas, 1);
	else
		data_photo(&rig->canvas, photo_name(index));
	sync_or_exit(rig);
}

/* Returns the most that any of some photographs loses by coming after another or after noise. */
double play_history(struct rig_setup setup, int first, int photos)
{
	double worst = 0;

	for (int photo = first; photo < first + photos; photo++) {
		struct rig *rig = rig_new(setup);
		double cold;

		show_picture(rig, photo);
		cold = rig_score(rig);
		rig_free(rig);
		rig = rig_new(setup);
		for (int other = first; other < first + photos; other++) {
			show_picture(rig, other == photo ? -1 : other);
			show_picture(rig, photo);
			worst = max(worst, cold - rig_score(rig));
		}
		rig_free(rig);
	}
	return worst;
}

/*
 * Shows a photograph with a white label, which then takes five colours by turns. Returns the most
 * bytes for a turn, and adds the label's wrong pixels to @mismatches.
 */
unsigned int play_label(struct rig *rig, const char *photo, enum label_kind kind, int *mismatches)
{
	static const uint32_t colours[] = { 0xffffff, 0xef4444, 0x22c55e, 0xf59e0b, 0x3b82f6 };
	static const char text[] = "Boiler: 64.5 C";
	static struct canvas under;
	static struct font font;
	u64 most = 0;

	data_font(&font, 16);
	data_photo(&under, photo);
	if (kind == LABEL_SMOOTH)
		canvas_fill(&under, BOX(95, 200, 160, 32), 0);
	for (size_t turn = 0; turn <= 2 * ARRAY_SIZE(colours); turn++) {
		uint32_t rgb = colours[turn % ARRAY_SIZE(colours)];
		u64 before = rig_bytes(rig);
		const uint32_t *shown;

		canvas_copy(&rig->canvas, WHOLE_SCREEN, &under, 0, 0);
		if (kind == LABEL_SMOOTH)
			panel_text(&rig->canvas, "DejaVuSans-Bold", 16, 106, 222, text, rgb);
		else
			canvas_text(&rig->canvas, &font, 101, 205, text, rgb,
				    kind == LABEL_BOXED ? &(uint32_t){ 0 } : NULL);
		sync_or_exit(rig);
		shown = rig_shown(rig);
		for (int n = 0; n < CANVAS_PIXELS; n++)
			*mismatches += rig->canvas.pixel[n] != under.pixel[n] &&
				       rig->canvas.pixel[n] == rgb &&
				       shown[n] != colour_on_board(rgb);
		if (turn)
			most = max(most, rig_bytes(rig) - before);
	}
	return most;
}

/* Reduces a photograph to RGB332, as old programs do, with the entries in a shuffled order. */
void indexed_photo(struct canvas *indices, uint32_t *palette, const char *photo)
{
	for (unsigned int n = 0; n < SERVGA_LUT_SIZE; n++)
		palette[n * 37 % SERVGA_LUT_SIZE] = (n >> 5) * 255 / 7 << 16 |
						    (n >> 2 & 7) * 255 / 7 << 8 | (n & 3) * 85;
	data_photo(indices, photo);
	for (int n = 0; n < CANVAS_PIXELS; n++) {
		uint32_t rgb = indices->pixel[n];

		indices->pixel[n] = ((rgb >> 16 & 0xe0) | (rgb >> 11 & 0x1c) | (rgb >> 6 & 3)) *
				    37 % SERVGA_LUT_SIZE;
	}
}

/* Fades an indexed frame in from black. Returns a step's most bytes, and counts wrong pixels. */
unsigned int play_fade(struct rig *rig, const uint32_t *palette, int *mismatches)
{
	u64 most = 0;

	*mismatches = 0;
	for (unsigned int step = 0; step <= FADE_STEPS; step++) {
		u64 before = rig_bytes(rig);
		uint32_t dimmed[SERVGA_LUT_SIZE];

		for (unsigned int n = 0; n < SERVGA_LUT_SIZE; n++)
			dimmed[n] = servga_colour_blend(0, palette[n],
							SERVGA_COVER_FULL * step / FADE_STEPS);
		rig_set_palette(rig, dimmed);
		sync_or_exit(rig);
		*mismatches += rig_mismatches(rig, WHOLE_SCREEN);
		most = max(most, rig_bytes(rig) - before);
	}
	return most;
}
