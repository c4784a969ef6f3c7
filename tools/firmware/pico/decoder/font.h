/* SPDX-License-Identifier: GPL-2.0-only */
/* The firmware's own font, for the test card, the terminal and the warning of a silent host */
#ifndef PICO_FONT_H
#define PICO_FONT_H

#include "screen.h"

#define FONT_WIDTH	8
#define FONT_HEIGHT	16

uint8_t font_find(uint32_t unicode);
void font_draw(struct screen *screen, unsigned int x, unsigned int y, uint8_t glyph, unsigned int fg,
	       unsigned int bg);
unsigned int font_print(struct screen *screen, unsigned int x, unsigned int y, const char *text,
			unsigned int fg, unsigned int bg);

#endif
