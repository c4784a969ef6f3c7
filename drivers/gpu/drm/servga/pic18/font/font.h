/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting frames to the characters of the fixed font in the PIC18 board's original firmware */
#ifndef SERVGA_PIC18_FONT_FONT_H
#define SERVGA_PIC18_FONT_FONT_H

#include "pic18/cell.h"
#include "pic18/screen.h"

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

/* Coverage is the foreground's share of an area: here 0 to 4 quarters. */
#define SERVGA_COVERAGES	5

/**
 * struct servga_mixes - The colours that a pair of colours can make
 * @rgb: the average colour of each attribute at each coverage
 */
struct servga_mixes {
	u32 rgb[256][SERVGA_COVERAGES];
};

/**
 * struct servga_characters - The state of converting frames to characters
 * @console: the font of the last console that had one; its text may outlast it in the frame
 * @console_serial: the console's serial number at the previous frame
 * @kernel: the built-in font that is as high as a cell, with which other programs draw too
 * @mixes: the colours of the blocks and shades
 * @in_rows: whether each row of cells shows a row of the console, whose font has another height
 * @top: with @in_rows, the console's row at the top of the display
 * @rounded: the cells whose colours are approximate
 * @replaced: the cells whose pattern the display's font lacks
 */
struct servga_characters {
	struct servga_font console;
	u32 console_serial;
	struct servga_font kernel;
	struct servga_mixes mixes;
	bool in_rows;
	unsigned int top;
	DECLARE_BITMAP(rounded, SERVGA_CELLS_MAX);
	DECLARE_BITMAP(replaced, SERVGA_CELLS_MAX);
};

/* blocks.c */
void servga_mixes_init(struct servga_mixes *mixes, const struct servga_palette *palette);
u16 servga_blocks_nearest(const struct servga_mixes *mixes, const struct servga_palette *palette,
			  const struct servga_cell *cell, const struct servga_samples *samples);

/* charset.c */
struct servga_character servga_charset_find(u16 unicode);

/* convert.c */
void servga_characters_init(struct servga_characters *chars, struct servga_screen *screen,
			    const struct servga_frame *frame);
void servga_characters_convert(struct servga_characters *chars, struct servga_screen *screen);

/* font.c */
void servga_font_of_kernel(struct servga_font *font, unsigned int height);
void servga_font_of_console(struct servga_font *font, const struct servga_console *console);
u8 servga_font_line(const struct servga_characters *chars, u8 number, unsigned int y,
		    unsigned int height);
enum servga_char_match servga_font_recognise(const struct servga_font *font,
					     const struct servga_cell *cell, u16 *code);

/* rows.c */
bool servga_rows_read(struct servga_screen *screen, const struct servga_font *font,
		      unsigned int *top);

#endif
