/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_TERM_H
#define RIG_TERM_H

#include <stddef.h>

#include "canvas.h"

#define TERM_COLUMNS	(CANVAS_WIDTH / 8)

/**
 * struct term - Enough of the Linux console to draw the workloads as fbcon would
 * @canvas: where it draws
 * @font: its font
 * @col: the cursor's column; %TERM_COLUMNS while a wrap is pending
 * @row: the cursor's row
 * @fg: the colour of text, 0 to 7
 * @bg: the background colour
 * @bold: whether text is bright
 * @reverse: whether the two are swapped
 * @cursor: whether the cursor is drawn
 * @under: the pixels that the cursor covers
 * @scrolled: the lines scrolled since the caller last cleared this
 */
struct term {
	struct canvas *canvas;
	const struct font *font;
	int col;
	int row;
	int fg;
	int bg;
	bool bold;
	bool reverse;
	bool cursor;
	uint32_t under[2 * 8];
	int scrolled;
};

void term_init(struct term *term, struct canvas *canvas, const struct font *font);
void term_write(struct term *term, const char *text, size_t size);
void term_cursor(struct term *term, bool on);

#endif
