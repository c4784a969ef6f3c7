// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the character of the PIC18 board's original firmware for a Unicode character
 *
 * Its font is code page 737, which is ASCII, Greek and box drawing. Any other letter loses its
 * accent, or becomes one that looks alike, or else a black square.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/font/font.h"

#define ASCII_END	0x80
#define HOUSE		0x2302

/* Code page 737 from 0x80 on */
static const u16 servga_charset_upper[] = {
	0x0391, 0x0392, 0x0393, 0x0394, 0x0395, 0x0396, 0x0397, 0x0398,
	0x0399, 0x039a, 0x039b, 0x039c, 0x039d, 0x039e, 0x039f, 0x03a0,
	0x03a1, 0x03a3, 0x03a4, 0x03a5, 0x03a6, 0x03a7, 0x03a8, 0x03a9,
	0x03b1, 0x03b2, 0x03b3, 0x03b4, 0x03b5, 0x03b6, 0x03b7, 0x03b8,
	0x03b9, 0x03ba, 0x03bb, 0x03bc, 0x03bd, 0x03be, 0x03bf, 0x03c0,
	0x03c1, 0x03c3, 0x03c2, 0x03c4, 0x03c5, 0x03c6, 0x03c7, 0x03c8,
	0x2591, 0x2592, 0x2593, 0x2502, 0x2524, 0x2561, 0x2562, 0x2556,
	0x2555, 0x2563, 0x2551, 0x2557, 0x255d, 0x255c, 0x255b, 0x2510,
	0x2514, 0x2534, 0x252c, 0x251c, 0x2500, 0x253c, 0x255e, 0x255f,
	0x255a, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550, 0x256c, 0x2567,
	0x2568, 0x2564, 0x2565, 0x2559, 0x2558, 0x2552, 0x2553, 0x256b,
	0x256a, 0x2518, 0x250c, 0x2588, 0x2584, 0x258c, 0x2590, 0x2580,
	0x03c9, 0x03ac, 0x03ad, 0x03ae, 0x03ca, 0x03af, 0x03cc, 0x03cd,
	0x03cb, 0x03ce, 0x0386, 0x0388, 0x0389, 0x038a, 0x038c, 0x038e,
	0x038f, 0x00b1, 0x2265, 0x2264, 0x03aa, 0x03ab, 0x00f7, 0x2248,
	0x00b0, 0x2219, 0x00b7, 0x221a, 0x207f, 0x00b2, 0x25a0, 0x00a0,
};

/* The base letter of each character in a range, or a space if it has none */
static const struct {
	u16 first;
	const char *letters;
} servga_charset_accented[] = {
	{ 0x00c0, "AAAAAA CEEEEIIIIDNOOOOO OUUUUY  aaaaaa ceeeeiiii nooooo ouuuuy y" },
	{ 0x0100, "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi  JjKk LlLlLl " },
	{ 0x0140, " LlNnNnNn   OoOoOo  RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz" },
	{ 0x1ea0, "AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEeEeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOo" },
	{ 0x1ee0, "OoOoUuUuUuUuUuUuUuYyYyYyYy" },
};

/* Characters, each with one that the display has and that a reader takes for it */
static const u16 servga_charset_alike[][2] = {
	/* Dashes, quotation marks and bullets */
	{ 0x00ad, '-' }, { 0x2010, '-' }, { 0x2011, '-' }, { 0x2012, '-' },
	{ 0x2013, '-' }, { 0x2014, '-' }, { 0x2015, '-' }, { 0x2212, '-' },
	{ 0x2018, '\'' }, { 0x2019, '\'' }, { 0x201b, '\'' }, { 0x2032, '\'' },
	{ 0x00b4, '\'' }, { 0x201a, ',' }, { 0x201c, '"' }, { 0x201d, '"' },
	{ 0x201e, '"' }, { 0x201f, '"' }, { 0x2033, '"' }, { 0x00ab, '<' },
	{ 0x00bb, '>' }, { 0x2039, '<' }, { 0x203a, '>' }, { 0x2022, 0x2219 },
	/* Signs, and letters that are not in the tables above */
	{ 0x00a6, '|' }, { 0x00d7, 'x' }, { 0x00b5, 0x03bc }, { 0x00df, 0x03b2 },
	{ 0x2126, 0x03a9 }, { 0x2206, 0x0394 }, { 0x0218, 'S' }, { 0x0219, 's' },
	{ 0x021a, 'T' }, { 0x021b, 't' }, { 0x01a0, 'O' }, { 0x01a1, 'o' },
	{ 0x01af, 'U' }, { 0x01b0, 'u' }, { 0x0192, 'f' },
	/* Cyrillic letters in the shape of Latin or Greek ones */
	{ 0x0401, 'E' }, { 0x0405, 'S' }, { 0x0406, 'I' }, { 0x0407, 'I' },
	{ 0x0408, 'J' }, { 0x0410, 'A' }, { 0x0412, 'B' }, { 0x0413, 0x0393 },
	{ 0x0415, 'E' }, { 0x041a, 'K' }, { 0x041c, 'M' }, { 0x041d, 'H' },
	{ 0x041e, 'O' }, { 0x041f, 0x03a0 }, { 0x0420, 'P' }, { 0x0421, 'C' },
	{ 0x0422, 'T' }, { 0x0424, 0x03a6 }, { 0x0425, 'X' }, { 0x0430, 'a' },
	{ 0x0435, 'e' }, { 0x043e, 'o' }, { 0x0440, 'p' }, { 0x0441, 'c' },
	{ 0x0443, 'y' }, { 0x0445, 'x' }, { 0x0451, 'e' }, { 0x0455, 's' },
	{ 0x0456, 'i' }, { 0x0457, 'i' }, { 0x0458, 'j' },
	/* Heavy lines, round corners and scan lines */
	{ 0x2501, 0x2500 }, { 0x2503, 0x2502 }, { 0x250f, 0x250c }, { 0x2513, 0x2510 },
	{ 0x2517, 0x2514 }, { 0x251b, 0x2518 }, { 0x2523, 0x251c }, { 0x252b, 0x2524 },
	{ 0x2533, 0x252c }, { 0x253b, 0x2534 }, { 0x254b, 0x253c }, { 0x256d, 0x250c },
	{ 0x256e, 0x2510 }, { 0x256f, 0x2518 }, { 0x2570, 0x2514 }, { 0x23ba, 0x2500 },
	{ 0x23bb, 0x2500 }, { 0x23bc, 0x2500 }, { 0x23bd, '_' },
};

/* Returns the display's number for exactly that character, or 0. */
static u8 servga_charset_number(u16 unicode)
{
	if (unicode >= ' ' && unicode <= '~')
		return unicode;
	if (unicode == HOUSE)
		return ASCII_END - 1;
	for (unsigned int i = 0; i < ARRAY_SIZE(servga_charset_upper); i++)
		if (servga_charset_upper[i] == unicode)
			return ASCII_END + i;
	return 0;
}

/* Returns the display's number for a similar character, or 0. */
static u8 servga_charset_similar(u16 unicode)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(servga_charset_accented); i++) {
		const char *letters = servga_charset_accented[i].letters;
		unsigned int offset = unicode - servga_charset_accented[i].first;

		if (offset < strlen(letters) && letters[offset] != ' ')
			return letters[offset];
	}
	for (unsigned int i = 0; i < ARRAY_SIZE(servga_charset_alike); i++)
		if (servga_charset_alike[i][0] == unicode)
			return servga_charset_number(servga_charset_alike[i][1]);
	return 0;
}

/* Returns the character to show for a Unicode character. */
struct servga_character servga_charset_find(u16 unicode)
{
	u8 number = servga_charset_number(unicode);

	if (number)
		return (struct servga_character){ number, SERVGA_CHAR_EXACT };
	number = servga_charset_similar(unicode);
	if (number)
		return (struct servga_character){ number, SERVGA_CHAR_SIMILAR };
	return (struct servga_character){ SERVGA_CHARSET_MISSING, SERVGA_CHAR_MISSING };
}
