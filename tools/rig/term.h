/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_TERM_H
#define RIG_TERM_H

#include <stddef.h>

#include "canvas.h"

/* In a font eight pixels wide */
#define TERM_COLUMNS	(CANVAS_WIDTH / 8)

/**
 * struct term - Enough of the Linux console to draw the workloads as fbcon would
 * @canvas: where it draws
 * @font: its font
 * @palette: its colours
 * @col: the cursor's column; one past the last while a wrap is pending
 * @row: the cursor's row
 * @fg: the colour of text, 0 to 7
 * @bg: the background colour
 * @bold: whether text is bright
 * @reverse: whether the two are swapped
 * @cursor: whether the cursor is drawn
 * @under: the pixels that the cursor covers
 * @turned: whether its owner shows it rotated by a quarter turn
 * @scrolled: the lines scrolled since the caller last cleared this
 */
struct term {
	struct canvas *canvas;
	const struct font *font;
	const uint32_t *palette;
	int col;
	int row;
	int fg;
	int bg;
	bool bold;
	bool reverse;
	bool cursor;
	uint32_t under[2 * 16];
	bool turned;
	int scrolled;
};

static inline int term_columns(const struct term *term)
{
	return CANVAS_WIDTH / term->font->width;
}

void term_init(struct term *term, struct canvas *canvas, const struct font *font);
void term_write(struct term *term, const char *text, size_t size);
void term_cursor(struct term *term, bool on);

#endif
