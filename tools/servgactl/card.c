// SPDX-License-Identifier: GPL-2.0-only
/*
 * The test card, which Documentation/bring-up.rst explains
 *
 * Everything stands on black, in whole cells across and a cell's height apart. So no cell has more
 * than two colours, and the board shows the card exactly at any cell height.
 */

#include <linux/kernel.h>
#include <stdbool.h>

#include "card.h"

#define WHITE		0xffffff
#define RED		0xff5555
#define GREEN		0x55ff55
#define CELL		8
/* Each edge has a staircase of so many steps, each one pixel further in. */
#define STEPS		8
#define STEP_LENGTH	8
#define BANDS		4

/**
 * struct card - The layout of a card
 * @width: in pixels
 * @height: in pixels
 * @top: the first line of the first band
 * @band: the lines in a band
 * @gap: the lines between two bands
 * @patch: the width of a colour's patch
 * @colours: the display's colours, or the 64 with two bits a channel if it has more
 * @sixteen: the console's colours as the display has them
 */
struct card {
	unsigned int width;
	unsigned int height;
	unsigned int top;
	unsigned int band;
	unsigned int gap;
	unsigned int patch;
	struct servga_palette colours;
	struct servga_palette sixteen;
};

/* Returns whether an edge lights a pixel that is @along it and so many pixels @inside it. */
static bool on_edge(unsigned int along, unsigned int length, unsigned int inside)
{
	unsigned int first = (length - STEPS * STEP_LENGTH) / 2;

	return !inside || (inside < STEPS && along >= first &&
			   (along - first) / STEP_LENGTH == inside);
}

/* Every colour, in rows of sixteen; or with @striped the console's, in every second column. */
static uint32_t patches(const struct card *card, unsigned int x, unsigned int y, bool striped)
{
	const struct servga_palette *palette = striped ? &card->sixteen : &card->colours;
	unsigned int left = (card->width - SERVGA_COLOURS * card->patch) / 2 / CELL * CELL;
	unsigned int column = (x - left) / card->patch;
	unsigned int row = y * (palette->count / SERVGA_COLOURS) / card->band;

	if (x < left || column >= SERVGA_COLOURS || (striped && x % 2))
		return 0;
	return palette->rgb[row * SERVGA_COLOURS + column];
}

/* Single pixels: in columns, in lines, and as a chequerboard */
static uint32_t stripes(const struct card *card, unsigned int x, unsigned int y)
{
	unsigned int phase[] = { x, y, x + y };

	return phase[x / CELL * ARRAY_SIZE(phase) / (card->width / CELL)] % 2 ? WHITE : 0;
}

/*
 * Red bars touch the borders of their cells, and green ones keep away from theirs. If the pattern
 * is late against the colours, a cell's right bar loses a pixel; if it is early, the left one does.
 */
static uint32_t borders(unsigned int x)
{
	if (x / CELL % 2)
		return 0xc3 << x % CELL & 0x80 ? RED : 0;
	return 0x18 << x % CELL & 0x80 ? GREEN : 0;
}

static uint32_t colour_at(const struct card *card, unsigned int x, unsigned int y)
{
	unsigned int side = min(x, card->width - 1 - x), end = min(y, card->height - 1 - y);
	unsigned int band = (y - card->top) / (card->band + card->gap);
	unsigned int line = (y - card->top) % (card->band + card->gap);

	if (on_edge(y, card->height, side) || on_edge(x, card->width, end))
		return WHITE;
	if (side < 2 * CELL || y < card->top || band >= BANDS || line >= card->band)
		return 0;
	if (band < 2)
		return patches(card, x, line, band);
	return band == 2 ? stripes(card, x, line) : borders(x);
}

/* Draws the card as pixels of the form 0xRRGGBB. */
void card_draw(uint32_t *pixel, unsigned int width, unsigned int height, enum servga_gamut gamut)
{
	struct card card = {
		.width = width,
		.height = height,
		.gap = height >= 200 ? 16 : 4,
		.patch = max_t(unsigned int, (width - 4 * CELL) / SERVGA_COLOURS / CELL * CELL, 4),
	};

	card.top = STEPS + card.gap;
	card.band = (height - 2 * card.top + card.gap) / BANDS - card.gap;
	servga_palette_init(&card.colours, min_t(int, gamut, SERVGA_RGB222));
	servga_palette_init(&card.sixteen, min_t(int, gamut, SERVGA_CONSOLE));
	for (unsigned int i = 0; i < width * height; i++)
		pixel[i] = colour_at(&card, i % width, i / width);
}
