/* SPDX-License-Identifier: GPL-2.0-only */
/* The characters of the display's fixed font, which is code page 737 */
#ifndef SERVGA_PIC18_FONT_CHARSET_H
#define SERVGA_PIC18_FONT_CHARSET_H

#include <linux/types.h>

/* A black square, which Linux too shows for a character that its font lacks */
#define SERVGA_CHARSET_MISSING		0xfe
/* The shades, box-drawing characters and blocks, which code page 437 has in the same places */
#define SERVGA_CHARSET_BOX_FIRST	0xb0
#define SERVGA_CHARSET_BOX_LAST		0xdf

/**
 * enum servga_char_match - How well one of the display's characters stands for another; best first
 * @SERVGA_CHAR_EXACT: it is the same
 * @SERVGA_CHAR_SIMILAR: it is the letter without its accent, or looks alike
 * @SERVGA_CHAR_MISSING: it is %SERVGA_CHARSET_MISSING
 * @SERVGA_CHAR_NONE: the other is no character
 */
enum servga_char_match {
	SERVGA_CHAR_EXACT,
	SERVGA_CHAR_SIMILAR,
	SERVGA_CHAR_MISSING,
	SERVGA_CHAR_NONE,
};

/**
 * struct servga_character - One of the display's characters, in the place of a font's glyph
 * @number: its number on the display
 * @match: an &enum servga_char_match
 */
struct servga_character {
	u8 number;
	u8 match;
};

static inline bool servga_charset_is_box(unsigned int number)
{
	return number >= SERVGA_CHARSET_BOX_FIRST && number <= SERVGA_CHARSET_BOX_LAST;
}

struct servga_character servga_charset_find(u16 unicode);

#endif
