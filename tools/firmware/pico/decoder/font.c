// SPDX-License-Identifier: GPL-2.0-only
/*
 * The firmware's own font
 *
 * It is the PIC18 board's: code page 737, 12 lines high. Here each glyph is centred in 16 lines, and
 * lines and blocks are extended so that they join.
 */

#include "font.h"

#define STORED_HEIGHT	12
#define MARGIN		((FONT_HEIGHT - STORED_HEIGHT) / 2)
#define FIRST_GRAPHIC	0xb0

/* Indexed by [line][glyph] */
static const uint8_t font[STORED_HEIGHT * 256] = {
#include "font.bytes"
};

/* The characters of the glyphs from FIRST_GRAPHIC on */
static const uint_least16_t graphics[] =
	u"░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀";

/* Pairs of a character that boot loaders or systemd print, and the nearest that the font has */
static const uint_least16_t substitutes[] =
	u"↑^↓v←<→>▲^▼v◄<►>━─┃│┏┌┓┐┗└┛┘╭┌╮┐╰└╯┘●*•*….‘'’'“\"”\"–-—-";

/* Returns the glyph for a character, or a question mark. */
uint8_t font_find(uint32_t unicode)
{
	for (const uint_least16_t *pair = substitutes; unicode > '~' && *pair; pair += 2)
		if (*pair == unicode)
			unicode = pair[1];
	if (unicode <= '~')
		return unicode;
	for (unsigned int i = 0; graphics[i]; i++)
		if (graphics[i] == unicode)
			return FIRST_GRAPHIC + i;
	return '?';
}

void font_draw(struct screen *screen, unsigned int x, unsigned int y, uint8_t glyph, unsigned int fg,
	       unsigned int bg)
{
	bool joins = glyph - FIRST_GRAPHIC + 0U < sizeof(graphics) / sizeof(*graphics) - 1;
	uint8_t tile[FONT_HEIGHT];

	for (unsigned int line = 0; line < STORED_HEIGHT; line++)
		tile[MARGIN + line] = font[line * 256 + glyph];
	for (unsigned int line = 0; line < MARGIN; line++) {
		tile[line] = joins ? tile[MARGIN + line] : 0;
		tile[MARGIN + STORED_HEIGHT + line] = joins ? tile[STORED_HEIGHT + line] : 0;
	}
	screen_stamp(screen, &(struct rect){ x, y, FONT_WIDTH, FONT_HEIGHT }, tile, fg, bg);
}

/* Draws ASCII text, which must fit on the screen. Returns the x after it. */
unsigned int font_print(struct screen *screen, unsigned int x, unsigned int y, const char *text,
			unsigned int fg, unsigned int bg)
{
	for (; *text; text++, x += FONT_WIDTH)
		font_draw(screen, x, y, *text, fg, bg);
	return x;
}
