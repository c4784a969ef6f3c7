/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the firmware's own text from a Pico's monitor, and writing text to its UART */
#ifndef SELFTESTS_TEXT_H
#define SELFTESTS_TEXT_H

#include "firmware/pico/decoder/font.h"
#include "pico.h"

#define TERMINAL_BAUD	115200
#define MS_NS		1000000ULL

static inline void wire_print(struct wire *wire, const char *text, unsigned int baud)
{
	for (; *text; text++) {
		while (wire->down.count == WIRE_QUEUE)
			wire_advance(wire, wire->now + MS_NS);
		wire_write(wire, *text, baud);
	}
	wire_advance(wire, max(wire->now, wire->down.free_at) + MS_NS);
}

/* Returns whether a cell shows a glyph, in any two colours. */
static inline bool cell_shows(const struct emu_screenshot *shot, int column, int row, uint8_t glyph)
{
	static struct screen cell = { .width = 8, .lines = FONT_HEIGHT, .depth = 8, .pitch = 8 };
	const uint32_t *corner = shot->pixel + row * FONT_HEIGHT * shot->width + column * FONT_WIDTH;

	font_draw(&cell, 0, 0, glyph, 1, 0);
	for (int i = 0; i < FONT_WIDTH * FONT_HEIGHT; i++)
		if ((corner[i / 8 * shot->width + i % 8] == *corner) != (cell.pixel[i] == *cell.pixel))
			return false;
	return true;
}

/* Returns a row without its trailing spaces. A cell that is no glyph is a tilde. */
static inline const char *row_text(const struct emu_screenshot *shot, int row)
{
	static char text[EMU_WIDTH_MAX / FONT_WIDTH + 1];
	int end = 0;

	for (unsigned int column = 0; column < shot->width / FONT_WIDTH; column++) {
		int glyph = ' ';

		while (glyph < 256 && !cell_shows(shot, column, row, glyph))
			glyph++;
		text[column] = glyph < 256 ? glyph : '~';
		end = glyph == ' ' ? end : (int)column + 1;
	}
	text[end] = '\0';
	return text;
}

#endif
