/* SPDX-License-Identifier: GPL-2.0-only */
/* Recognising the glyphs of the font in which a frame is drawn */
#ifndef SERVGA_PIC18_FONT_FONT_H
#define SERVGA_PIC18_FONT_FONT_H

#include "pic18/cell.h"
#include "pic18/font/charset.h"

#define SERVGA_FONT_HASH_BITS	10

/**
 * struct servga_font - The display's character for each of a font's patterns
 * @height: the font's height, or 0 if there is no font
 * @count: how many distinct patterns it has
 * @pattern: those patterns
 * @character: the character for each
 * @slot: a hash table of the patterns' indices plus one, or 0
 */
struct servga_font {
	unsigned int height;
	unsigned int count;
	union servga_pattern pattern[SERVGA_FONT_GLYPHS];
	struct servga_character character[SERVGA_FONT_GLYPHS];
	u16 slot[1 << SERVGA_FONT_HASH_BITS];
};

void servga_font_of_kernel(struct servga_font *font, unsigned int height);
void servga_font_of_console(struct servga_font *font, const struct servga_console *console);
enum servga_char_match servga_font_recognise(const struct servga_font *font,
					     const struct servga_cell *cell, u16 *code);

#endif
