/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_PANEL_H
#define RIG_PANEL_H

#include "canvas.h"

#define PANEL_LINES_MAX	24
#define PANEL_INKS	4
#define PANEL_TEXT_MAX	48

/**
 * struct panel_style - How a program draws a panel
 * @name: its name in the tables
 * @font: a file in build/data/ttf, without its suffix
 * @size: the smallest size of its text, in pixels to the em; other lines are 2 or 4 larger
 * @light_hinting: whether outlines are fitted to the pixels only vertically, as Qt and GTK do
 * @page: the colour of the screen
 * @card: the colours of the rounded cards behind the even and the odd lines
 * @ink: the colours of the text
 * @coloured_words: whether each word has a colour of its own, rather than each line
 */
struct panel_style {
	const char *name;
	const char *font;
	int size;
	bool light_hinting;
	uint32_t page;
	uint32_t card[2];
	uint32_t ink[PANEL_INKS];
	bool coloured_words;
};

/**
 * struct panel_line - A line of text, and where it is
 * @box: its ink, with a margin
 * @text: its characters
 */
struct panel_line {
	struct box box;
	char text[PANEL_TEXT_MAX];
};

/**
 * struct panel - Lines of anti-aliased text, each of two words and a number
 * @style: how it is drawn
 * @lines: how many there are
 * @seed: chooses the words, and each line's size, colour and indent
 * @reading: the number that ends the middle line
 * @line: set by panel_draw()
 */
struct panel {
	const struct panel_style *style;
	int lines;
	uint64_t seed;
	unsigned int reading;
	struct panel_line line[PANEL_LINES_MAX];
};

/* Ended by an entry without a name */
extern const struct panel_style panel_styles[];

const struct panel_style *panel_style_find(const char *name);
void panel_text(struct canvas *canvas, const char *font, int size, int x, int y, const char *text,
		uint32_t rgb);
void panel_draw(struct canvas *canvas, struct panel *panel);

#endif
