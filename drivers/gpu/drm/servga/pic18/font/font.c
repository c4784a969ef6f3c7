// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognising the glyphs of the font in which a frame is drawn
 *
 * The firmware that the PIC18 board was designed with has one fixed font, so text must be sent as
 * its characters. A hash table maps each pattern of the Linux console's font to the same character,
 * or a similar one, in that fixed font. Only identical pixels match. A cell is looked up as it is
 * and inverted, for reverse video, and then with its last lines flipped, in case the cursor is on
 * it.
 */

#include <linux/font.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/font/font.h"

/* An underline cursor is one line high, or two. */
#define CURSOR_LINES_MAX	2

static_assert(SERVGA_FONT_GLYPHS < 1 << SERVGA_FONT_HASH_BITS);

/* Returns the slot that holds a pattern, or else the free one in which it belongs. */
static unsigned int servga_font_slot(const struct servga_font *font,
				     const union servga_pattern *pattern)
{
	unsigned int n = servga_pattern_hash(pattern) >> (64 - SERVGA_FONT_HASH_BITS);

	while (font->slot[n] && !servga_pattern_equal(&font->pattern[font->slot[n] - 1], pattern))
		n = (n + 1) % ARRAY_SIZE(font->slot);
	return n;
}

static struct servga_character servga_font_find(const struct servga_font *font,
						const union servga_pattern *pattern)
{
	u16 slot = font->slot[servga_font_slot(font, pattern)];

	return slot ? font->character[slot - 1] :
		      (struct servga_character){ .match = SERVGA_CHAR_NONE };
}

/*
 * Decides between two characters that the source font draws with the same pixels. The better match,
 * which is the lower value, wins. Next comes a box-drawing character, since on the display only
 * those join their neighbours ('|' would leave gaps), and then the lower number, which favours
 * ASCII.
 */
static bool servga_character_beats(struct servga_character a, struct servga_character b)
{
	if (a.match != b.match)
		return a.match < b.match;
	if (servga_charset_is_box(a.number) != servga_charset_is_box(b.number))
		return servga_charset_is_box(a.number);
	return a.number < b.number;
}

static void servga_font_add(struct servga_font *font, const union servga_pattern *pattern,
			    struct servga_character character)
{
	u16 *slot = &font->slot[servga_font_slot(font, pattern)];

	if (!*slot)
		*slot = ++font->count;
	else if (!servga_character_beats(character, font->character[*slot - 1]))
		return;
	font->pattern[*slot - 1] = *pattern;
	font->character[*slot - 1] = character;
}

/* Returns whether code page 437 and the display have the same character at a position. */
static bool servga_font_is_shared(unsigned int n)
{
	return (n >= ' ' && n <= '~') || (n <= U8_MAX && servga_charset_is_box(n));
}

/*
 * Loads the characters that the kernel's VGA font (code page 437) shares with the display. @height
 * must be 8 or 16. If the kernel lacks that font, nothing is recognised.
 */
void servga_font_of_kernel(struct servga_font *font, unsigned int height)
{
	const struct font_desc *desc = find_font(height == 8 ? "VGA8x8" : "VGA8x16");

	memset(font, 0, sizeof(*font));
	font->height = height;
	for (unsigned int n = ' '; desc && n <= SERVGA_CHARSET_BOX_LAST; n++) {
		union servga_pattern pattern = {};

		memcpy(pattern.line, (const u8 *)desc->data + n * height, height);
		if (servga_font_is_shared(n))
			servga_font_add(font, &pattern,
					(struct servga_character){ n, SERVGA_CHAR_EXACT });
	}
}

/* Loads the font of a console that has glyphs. */
void servga_font_of_console(struct servga_font *font, const struct servga_console *console)
{
	memset(font, 0, sizeof(*font));
	font->height = console->height;
	for (unsigned int i = 0; i < console->glyphs; i++) {
		struct servga_character character = servga_charset_find(console->unicode[i]);

		/* A glyph without a Unicode value is assumed to be that of code page 437. */
		if (!console->unicode[i] && servga_font_is_shared(i))
			character = (struct servga_character){ i, SERVGA_CHAR_SIMILAR };
		servga_font_add(font, &console->glyph[i], character);
	}
}

/*
 * Looks up a pattern. If @lines is not 0, it must be a glyph with a cursor of that many lines on
 * it. The display cannot show both, so the result is then '_'.
 */
static struct servga_character servga_font_match(const struct servga_font *font,
						 const union servga_pattern *pattern,
						 unsigned int lines)
{
	union servga_pattern under = *pattern;

	if (!lines)
		return servga_font_find(font, pattern);

	for (unsigned int y = font->height - lines; y < font->height; y++)
		under.line[y] ^= 0xff;
	if (servga_pattern_blank(&under))
		return (struct servga_character){ '_', SERVGA_CHAR_EXACT };
	return (struct servga_character){ '_', servga_font_find(font, &under).match };
}

/**
 * servga_font_recognise() - Find the character that a cell of two colours shows
 * @font: the font
 * @cell: the cell, as high as the font
 * @code: receives the character and its attribute, unless nothing matches
 *
 * Return: how well the character matches; under a cursor, how well the hidden glyph would have.
 */
enum servga_char_match servga_font_recognise(const struct servga_font *font,
					     const struct servga_cell *cell, u16 *code)
{
	enum servga_char_match best = SERVGA_CHAR_NONE;
	union servga_pattern pattern = cell->pattern;
	u8 attr = cell->attr;

	for (unsigned int n = 0; n < 2 * (CURSOR_LINES_MAX + 1) && best != SERVGA_CHAR_EXACT; n++) {
		struct servga_character character = servga_font_match(font, &pattern, n / 2);

		if (character.match < best) {
			best = character.match;
			*code = servga_code(character.number, attr);
		}
		servga_pattern_invert(&pattern, font->height);
		attr = servga_attr_inverse(attr);
	}
	return best;
}

/*
 * Returns line @y of one of the display's characters, in a cell @height lines high. The driver does
 * not have the display's font, so this is the console's glyph for it, or else the kernel's.
 */
u8 servga_font_line(const struct servga_characters *chars, u8 number, unsigned int y,
		    unsigned int height)
{
	const struct servga_font *fonts[] = { &chars->console, &chars->kernel };

	for (unsigned int n = 0; n < ARRAY_SIZE(fonts); n++)
		for (unsigned int i = 0; i < fonts[n]->count; i++)
			if (fonts[n]->character[i].number == number &&
			    fonts[n]->character[i].match == SERVGA_CHAR_EXACT)
				return fonts[n]->pattern[i].line[y * fonts[n]->height / height];
	return 0;
}
