// SPDX-License-Identifier: GPL-2.0-only
/* A console: text, line feeds, backspace, and the sequences for colour, position and erasing */

#include <stdlib.h>
#include <sys/param.h>

#include "term.h"

#define PARAMETERS	8

void term_init(struct term *term, struct canvas *canvas, const struct font *font)
{
	*term = (struct term){
		.canvas = canvas, .font = font, .palette = console_colours, .fg = 7
	};
	canvas_fill(canvas, WHOLE_SCREEN, 0);
}

static int rows(const struct term *term)
{
	return CANVAS_HEIGHT / term->font->height;
}

static void erase(struct term *term, int col, int row, int row_count)
{
	int width = term->font->width, height = term->font->height;

	canvas_fill(term->canvas,
		    BOX(col * width, row * height, (term_columns(term) - col) * width,
			row_count * height),
		    term->palette[term->bg]);
}

static void newline(struct term *term)
{
	int height = term->font->height;

	term->col = 0;
	if (++term->row < rows(term))
		return;
	term->row--;
	term->scrolled++;
	canvas_copy(term->canvas, BOX(0, 0, CANVAS_WIDTH, term->row * height), term->canvas, 0,
		    height);
	erase(term, 0, term->row, 1);
}

static void print(struct term *term, uint8_t glyph)
{
	int fg = term->reverse ? term->bg : term->fg;
	int bg = term->reverse ? term->fg : term->bg;

	if (term->col == term_columns(term))
		newline(term);
	canvas_char(term->canvas, term->font, glyph, term->col++ * term->font->width,
		     term->row * term->font->height, term->palette[fg + 8 * term->bold],
		     &term->palette[bg]);
}

static void style(struct term *term, int code)
{
	if (!code) {
		term->fg = 7;
		term->bg = 0;
	}
	term->bold = code == 1 || (code && term->bold);
	term->reverse = code == 7 || (code && term->reverse);
	if (code >= 30 && code <= 37)
		term->fg = code - 30;
	if (code >= 40 && code <= 47)
		term->bg = code - 40;
}

/* Executes the whole sequence that follows ESC [, and returns its last character. */
static const char *sequence(struct term *term, const char *text)
{
	int value[PARAMETERS] = {}, count = 0;
	char *end;

	do {
		value[count++] = strtol(text, &end, 10);
		text = end + 1;
	} while (*end == ';' && count < PARAMETERS);

	for (int i = 0; *end == 'm' && i < count; i++)
		style(term, value[i]);
	if (*end == 'H') {
		term->row = MIN(MAX(value[0], 1), rows(term)) - 1;
		term->col = MIN(MAX(value[1], 1), term_columns(term)) - 1;
	}
	if (*end == 'K' || *end == 'J')
		erase(term, term->col, term->row, 1);
	if (*end == 'J')
		erase(term, 0, value[0] ? 0 : term->row + 1, rows(term));
	return end;
}

/* Draws or removes the cursor: two lines of foreground at the foot of its cell. */
void term_cursor(struct term *term, bool on)
{
	int width = term->font->width, x = MIN(term->col, term_columns(term) - 1) * width;
	int y = (term->row + 1) * term->font->height - 2;
	uint32_t fg = term->palette[term->fg + 8 * term->bold];

	/* fbcon inverts the glyph under its cursor. */
	for (int n = 0; n < 2 * width && on != term->cursor; n++) {
		if (on)
			term->under[n] =
				term->canvas->pixel[(y + n / width) * CANVAS_WIDTH + x + n % width];
		canvas_dot(term->canvas, x + n % width, y + n / width,
			   !on ? term->under[n] :
			   term->under[n] == fg ? term->palette[term->bg] : fg);
	}
	term->cursor = on;
}

/* Writes text that ends at no part of a sequence. A line feed also returns the carriage. */
void term_write(struct term *term, const char *text, size_t size)
{
	bool cursor = term->cursor;

	term_cursor(term, false);
	for (const char *end = text + size; text < end; text++) {
		if (text[0] == '\033' && text[1] == '[')
			text = sequence(term, text + 2);
		else if (*text == '\n')
			newline(term);
		else if (*text == '\r')
			term->col = 0;
		else if (*text == '\b')
			term->col = MAX(MIN(term->col, term_columns(term) - 1) - 1, 0);
		else
			print(term, *text);
	}
	term_cursor(term, cursor);
}
