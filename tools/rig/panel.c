// SPDX-License-Identifier: GPL-2.0-only
/* Panels of anti-aliased text, as a dashboard or a toolkit draws them */

#include <err.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include <linux/kernel.h>
#include <stdio.h>

#include "panel.h"
#include "scenes.h"

#define BORDER		6
#define GAP		3
#define RADIUS		5
#define INDENT		24
#define MARGIN		3

const struct panel_style panel_styles[] = {
	{ "dark", "DejaVuSans", 14, false, 0x1e1e2e, { 0x313244, 0x313244 },
	  { 0xcdd6f4, 0x89b4fa, 0xa6e3a1, 0xf9e2af }, false },
	{ "light", "DejaVuSans", 14, false, 0xefefef, { 0xffffff, 0xffffff },
	  { 0x000000, 0x202020, 0xa51d2d, 0x1a5fb4 }, false },
	{ "slate", "OpenSans-Regular", 15, true, 0x2e3440, { 0x3b4252, 0x434c5e },
	  { 0xeceff4, 0x88c0d0, 0xa3be8c, 0xebcb8b }, true },
	{ "paper", "LiberationSerif-Regular", 17, false, 0xfdf6e3, { 0xfdf6e3, 0xfdf6e3 },
	  { 0x073642, 0x586e75, 0xcb4b16, 0x268bd2 }, true },
	{ "terminal", "LiberationMono-Regular", 14, true, 0x300a24, { 0x300a24, 0x300a24 },
	  { 0xffffff, 0x8ae234, 0x729fcf, 0xfce94f }, true },
	{ "cards", "Roboto-Bold", 16, true, 0x121212, { 0x1565c0, 0x2e7d32 },
	  { 0xffffff, 0xffffff, 0xffeb3b, 0xe0e0e0 }, false },
	{ }
};

static const char *const words[] = {
	"airflow", "backup", "charge", "coolant", "current", "depth", "engine", "export", "freezer",
	"garage", "heater", "humidity", "inverter", "junction", "load", "network", "oxygen", "pump",
	"queue", "rainfall", "sensor", "speed", "tank", "torque", "uptime", "valve", "weight",
	"zone",
};

const struct panel_style *panel_style_find(const char *name)
{
	for (const struct panel_style *style = panel_styles; style->name; style++)
		if (!strcmp(style->name, name))
			return style;
	errx(EXIT_FAILURE, "there is no style of panel '%s'", name);
}

/* Like PIL and Qt, this mixes the encoded values and not the light. */
static void blend(struct canvas *canvas, int x, int y, uint32_t rgb, unsigned int cover)
{
	uint32_t under, mixed = 0;

	if (x < 0 || x >= CANVAS_WIDTH || y < 0 || y >= CANVAS_HEIGHT)
		return;
	under = canvas->pixel[y * CANVAS_WIDTH + x];
	for (int shift = 0; shift < 24; shift += 8)
		mixed |= ((rgb >> shift & 0xff) * cover + (under >> shift & 0xff) * (255 - cover) +
			  127) / 255 << shift;
	canvas_dot(canvas, x, y, mixed);
}

static void draw_card(struct canvas *canvas, struct box box, uint32_t rgb)
{
	for (int y = 0; y < box.h; y++) {
		int dy = max(RADIUS - min(y, box.h - 1 - y), 0), dx = RADIUS;

		while (dx * dx + dy * dy > RADIUS * (RADIUS + 1))
			dx--;
		canvas_fill(canvas,
			    BOX(box.x + RADIUS - dx, box.y + y, box.w - 2 * (RADIUS - dx), 1), rgb);
	}
}

/* Draws the glyph that is loaded with its origin at (x, y), and returns the box of its ink. */
static struct box draw_glyph(struct canvas *canvas, FT_GlyphSlot glyph, int x, int y, uint32_t rgb)
{
	const FT_Bitmap *bitmap = &glyph->bitmap;
	struct box box = { x + glyph->bitmap_left, y - glyph->bitmap_top, bitmap->width,
			   bitmap->rows };

	for (int row = 0; row < box.h; row++)
		for (int col = 0; col < box.w; col++)
			blend(canvas, box.x + col, box.y + row, rgb,
			      bitmap->buffer[row * bitmap->pitch + col]);
	return box;
}

static FT_Face open_face(FT_Library *library, const char *font)
{
	char path[256];
	FT_Face face;

	snprintf(path, sizeof(path), "build/data/ttf/%s.ttf", font);
	if (FT_Init_FreeType(library) || FT_New_Face(*library, path, 0, &face))
		errx(EXIT_FAILURE, "cannot read %s", path);
	return face;
}

/* Draws text in a font of build/data/ttf, with its baseline starting at (x, y). */
void panel_text(struct canvas *canvas, const char *font, int size, int x, int y, const char *text,
		uint32_t rgb)
{
	FT_Library library;
	FT_Face face = open_face(&library, font);

	for (; *text; text++) {
		if (FT_Set_Pixel_Sizes(face, 0, size) || FT_Load_Char(face, *text, FT_LOAD_RENDER))
			errx(EXIT_FAILURE, "%s has no '%c' of size %d", font, *text, size);
		draw_glyph(canvas, face->glyph, x, y, rgb);
		x += (face->glyph->advance.x + 32) / 64;
	}
	FT_Done_FreeType(library);
}

static void draw_line(struct canvas *canvas, const struct panel_style *style, FT_Face face,
		      struct panel_line *line, struct box card, uint64_t *seed)
{
	int flags = FT_LOAD_RENDER | (style->light_hinting ? FT_LOAD_TARGET_LIGHT : 0);
	int size = style->size + 2 * random_below(seed, 3), ink = random_below(seed, PANEL_INKS);
	int x = card.x + BORDER + random_below(seed, INDENT), y = card.y + card.h / 2 + size / 3;
	struct box box = {};

	if (FT_Set_Pixel_Sizes(face, 0, size))
		errx(EXIT_FAILURE, "%s has no size %d", style->font, size);
	for (const char *at = line->text; *at; at++) {
		if (FT_Load_Char(face, *at, flags))
			errx(EXIT_FAILURE, "%s has no '%c'", style->font, *at);
		ink = (ink + (style->coloured_words && *at == ' ')) % PANEL_INKS;
		box = box_union(box, draw_glyph(canvas, face->glyph, x, y, style->ink[ink]));
		x += (face->glyph->advance.x + 32) / 64;
	}
	line->box = BOX(box.x - MARGIN, box.y - MARGIN, box.w + 2 * MARGIN, box.h + 2 * MARGIN);
}

static void choose_text(struct panel *panel, int index, uint64_t *seed)
{
	const char *first = words[random_below(seed, ARRAY_SIZE(words))];
	const char *second = words[random_below(seed, ARRAY_SIZE(words))];
	unsigned int number = random_below(seed, 10000);

	snprintf(panel->line[index].text, PANEL_TEXT_MAX, "%c%s %s %u", *first - 'a' + 'A',
		 first + 1, second, index == panel->lines / 2 ? panel->reading : number);
}

/* Draws and damages the whole canvas, as such programs do for each frame. */
void panel_draw(struct canvas *canvas, struct panel *panel)
{
	const struct panel_style *style = panel->style;
	int pitch = (CANVAS_HEIGHT - 2 * BORDER) / panel->lines;
	uint64_t seed = panel->seed;
	FT_Library library;
	FT_Face face = open_face(&library, style->font);

	canvas_fill(canvas, WHOLE_SCREEN, style->page);
	for (int i = 0; i < panel->lines; i++) {
		struct box card = { BORDER, BORDER + i * pitch, CANVAS_WIDTH - 2 * BORDER,
				    pitch - GAP };

		choose_text(panel, i, &seed);
		draw_card(canvas, card, style->card[i % 2]);
		draw_line(canvas, style, face, &panel->line[i], card, &seed);
	}
	FT_Done_FreeType(library);
}
