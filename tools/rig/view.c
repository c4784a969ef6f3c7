// SPDX-License-Identifier: GPL-2.0-only
/* The displays and their modes, and what each should show for a framebuffer */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "data.h"
#include "servga_display.h"
#include "score.h"
#include "view.h"

#define BOARD_GLYPH_LINES	12
#define VIEWS_MAX		64

static enum view_gamut gamut_of(const struct servga_mode *mode)
{
	if (mode->gamut != SERVGA_RGBI)
		return mode->gamut >= SERVGA_RGB222 ? VIEW_64_COLOURS : VIEW_16_COLOURS;
	if (!mode->cell_heights)
		return VIEW_TWO_COLOURS;
	return hweight32(mode->cell_heights) == 1 ? VIEW_CHARACTERS : VIEW_CELLS;
}

static struct view view_of(const struct servga_display *display, const struct servga_mode *mode)
{
	struct view view = {
		.display = display->name,
		.width = mode->width,
		.height = mode->lines,
		.gamut = gamut_of(mode),
		.lines = mode->screen_lines ?: mode->lines,
		.top = mode->border,
	};

	/* Each character is shown in the display's own font, which has another height. */
	if (view.gamut == VIEW_CHARACTERS) {
		view.glyph_lines = __ffs(mode->cell_heights);
		view.lines = view.lines / view.glyph_lines * BOARD_GLYPH_LINES;
		view.top = view.top / view.glyph_lines * BOARD_GLYPH_LINES;
	}
	return view;
}

/* Returns each size of each display in the driver's table, then an entry without a display. */
const struct view *views(void)
{
	static struct view all[VIEWS_MAX];
	const struct servga_display *display;
	struct view *next = all;

	if (all->display)
		return all;

	for (unsigned int i = 0; (display = servga_display_at(i)); i++) {
		for (unsigned int m = 0; m < display->mode_count; m++) {
			const struct servga_mode *mode = &display->modes[m];

			assert(next + 1 < all + VIEWS_MAX);
			if (mode == servga_display_mode(display, mode->width,
							mode->lines, false))
				*next++ = view_of(display, mode);
		}
	}
	return all;
}

/* With no width, returns the display's usual mode. */
const struct view *view_find(const char *display, int width, int height)
{
	for (const struct view *view = views(); view->display; view++)
		if (!strcmp(view->display, display) &&
		    (!width || (view->width == width && view->height == height)))
			return view;
	errx(EXIT_FAILURE, "the display '%s' has no mode %dx%d", display, width, height);
}

/* Gives every canvas the mode's size. */
void view_select(const struct view *view)
{
	canvas_mode = (struct canvas_mode){
		view->width, view->height, view->gamut >= VIEW_16_COLOURS,
		/* As the Pico's usual wiring has it */
		view_is_pico(view) ? 5 : 0,
	};
}

/* Returns whether a cell is a glyph, and in which colours: background, then foreground. */
static bool is_glyph(const uint32_t *cell, const uint8_t *glyph, int height, uint32_t colour[2])
{
	bool seen[2] = {};

	for (int n = 0; n < 8 * height; n++) {
		uint32_t rgb = colour_on_board(cell[n / 8 * CANVAS_WIDTH + n % 8]);
		bool set = glyph[n / 8] << n % 8 & 0x80;

		if (seen[set] && colour[set] != rgb)
			return false;
		seen[set] = true;
		colour[set] = rgb;
	}
	for (int which = 0; which < 2; which++) {
		int known = 0;

		while (known < 16 && colour_on_board(console_colours[known]) != colour[which])
			known++;
		if (seen[which] && known == 16)
			return false;
	}
	return true;
}

/* A cell that is none of the characters that both fonts have can only be approximated. */
static int character_mismatches(const struct font *font, const uint32_t *cell,
				const uint32_t *shown)
{
	static const uint8_t *board_font;
	int fewest = 0;
	size_t size;

	if (!board_font)
		board_font = (uint8_t *)data_read("build/firmware/font.bin", &size);

	for (int character = ' '; character < 0xe0;
	     character += character == '~' ? 0xb0 - '~' : 1) {
		uint32_t colour[2] = {};
		int count = 0;

		if (!is_glyph(cell, font->glyph[character], font->height, colour))
			continue;
		for (int n = 0; n < 8 * BOARD_GLYPH_LINES; n++)
			count += shown[n / 8 * CANVAS_WIDTH + n % 8] !=
				 colour[board_font[n / 8 * 256 + character] >> (7 - n % 8) & 1];
		if (!count || character == ' ')
			return count;
		fewest = count;
	}
	return fewest;
}

/* Counts the pixels of a screenshot that are wrong for @box, and any in its border. */
int view_mismatches(const struct view *view, const struct font *font, const struct canvas *canvas,
		    const uint32_t *screenshot, struct box box)
{
	int high = view->glyph_lines, count = 0;
	int lines = high ? view->height / high * BOARD_GLYPH_LINES : view->height;

	for (int i = 0; i < view->width * view->lines; i++)
		if (i < view->top * view->width || i >= (view->top + lines) * view->width)
			count += screenshot[i] != 0;
	screenshot = view_pixels(view, screenshot);
	if (!high)
		return count + canvas_mismatches(canvas, screenshot, box);

	for (int row = box.y / high; row * high < box.y + box.h; row++)
		for (int x = box.x & ~7; x < box.x + box.w; x += 8)
			count += character_mismatches(font,
						      &canvas->pixel[row * high * view->width + x],
						      &screenshot[row * BOARD_GLYPH_LINES *
								  view->width + x]);
	return count;
}

/* Returns how like the canvas a screenshot looks, in dB, once it is stretched to the same size. */
double view_score(const struct view *view, const struct canvas *canvas, const uint32_t *screenshot)
{
	static uint32_t stretched[CANVAS_MAX];

	screenshot = view_pixels(view, screenshot);
	for (int y = 0; y < view->height; y++) {
		int from = view->glyph_lines ? y * BOARD_GLYPH_LINES / view->glyph_lines : y;

		memcpy(&stretched[y * view->width], &screenshot[from * view->width],
		       view->width * sizeof(*stretched));
	}
	return image_score(canvas->pixel, stretched);
}

/* Returns the score that the tests require of the astronaut, or of the gradients. */
int view_min_score(const struct view *view, bool gradients)
{
	static const int min_score[][2] = {
		[VIEW_TWO_COLOURS] = { 17, 13 },
		[VIEW_CHARACTERS] = { 22, 24 },
		[VIEW_CELLS] = { 28, 33 },
		[VIEW_16_COLOURS] = { 35, 35 },
		[VIEW_64_COLOURS] = { 43, 40 },
	};

	return min_score[view->gamut][gradients];
}
