/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_VIEW_H
#define RIG_VIEW_H

#include <string.h>

#include "canvas.h"

/* What a mode can show exactly */
enum view_gamut {
	VIEW_TWO_COLOURS,	/* any two of the console's, for the whole screen */
	VIEW_CHARACTERS,	/* the console's text, in a font of its own */
	VIEW_CELLS,		/* two of the console's colours in each cell */
	VIEW_16_COLOURS,
	VIEW_64_COLOURS,	/* at least */
};

/**
 * struct view - One mode of one display, as its screenshots show it
 * @display: the display's name
 * @width: of the framebuffer
 * @height: of the framebuffer
 * @gamut: what it shows exactly
 * @lines: all the lines of a screenshot
 * @top: how many of those are black above the frame
 * @glyph_lines: with %VIEW_CHARACTERS, the height of the kernel's font
 */
struct view {
	const char *display;
	int width;
	int height;
	enum view_gamut gamut;
	int lines;
	int top;
	int glyph_lines;
};

static inline const uint32_t *view_pixels(const struct view *view, const uint32_t *screenshot)
{
	return screenshot + view->top * view->width;
}

static inline bool view_is_shown(const struct view *view, int width, int height)
{
	return width == view->width && height == view->lines;
}

static inline bool view_is_pico(const struct view *view)
{
	return !strncmp(view->display, "pico", strlen("pico"));
}

/* Returns the height of the font that the console chooses. */
static inline int view_font(const struct view *view)
{
	return view->height < 400 ? 8 : 16;
}

const struct view *views(void);
const struct view *view_find(const char *display, int width, int height);
void view_select(const struct view *view);
int view_min_score(const struct view *view, bool gradients);
double view_score(const struct view *view, const struct canvas *canvas, const uint32_t *screenshot);
int view_mismatches(const struct view *view, const struct font *font, const struct canvas *canvas,
		    const uint32_t *screenshot, struct box box);

#endif
