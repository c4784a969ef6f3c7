// SPDX-License-Identifier: GPL-2.0-only
/*
 * Making a picture for the board's flash, where every cell has a pattern of its own
 *
 * The driver's own code chooses each cell's two colours. Error diffusion then runs across the
 * whole picture, so that what one cell's colours cannot show is made up in the next.
 */

#include <linux/kernel.h>
#include <string.h>

#include "fit/tile/pair.h"
#include "slot.h"

#define CELLS		(SLOT_ROWS * SERVGA_COLUMNS)
#define PASSES		3
/* How much of its neighbours' errors a cell is aimed away from, in 256ths */
#define BLEED		56
/* Of the error that a cell's two colours cannot mend, this much is passed on, in 256ths. */
#define CARRY		248

static_assert(sizeof(struct slot) == SERVGA_STORE_PIECES * SERVGA_STORE_PIECE, "a slot's size");

static struct servga_palette palette;
static struct servga_cell cells[CELLS];

static const uint32_t *corner(const uint32_t *pixel, int cell)
{
	return pixel + cell / SERVGA_COLUMNS * 8 * SLOT_WIDTH + cell % SERVGA_COLUMNS * 8;
}

/* Returns whether a cell is two of the board's own colours, and if so makes it just that. */
static bool take_exact(struct servga_cell *cell, const uint32_t *pixel)
{
	u8 paper = servga_palette_match(&palette, pixel[0]), ink = paper;

	*cell = (struct servga_cell){ .kind = SERVGA_SHARP };
	for (int n = 0; n < 64; n++) {
		u8 colour = servga_palette_match(&palette, pixel[n / 8 * SLOT_WIDTH + n % 8]);

		ink = ink == paper ? colour : ink;
		if (colour == SERVGA_NO_COLOUR || (colour != paper && colour != ink))
			return false;
		cell->pattern.line[n / 8] |= (colour != paper) << (7 - n % 8);
	}
	cell->attr = paper << 4 | ink;
	return true;
}

static void choose_colours(const uint32_t *pixel, bool dither)
{
	static struct servga_spots spots[CELLS];
	static struct servga_mix mix[CELLS];

	memset(mix, 0, sizeof(mix));
	for (int i = 0; i < CELLS; i++) {
		if (take_exact(&cells[i], corner(pixel, i)))
			continue;
		servga_cell_from_pixels(&cells[i], &spots[i], corner(pixel, i), 8, &palette);
		cells[i].kind = SERVGA_TONE;
		if (!dither)
			servga_cell_split(&cells[i], corner(pixel, i), 8, &palette);
	}

	for (int n = 0; n < PASSES * CELLS; n++) {
		int i = n % CELLS, col = i % SERVGA_COLUMNS, bias[3] = {};
		const int neighbours[] = {
			col ? i - 1 : -1, col + 1 < SERVGA_COLUMNS ? i + 1 : -1,
			i - SERVGA_COLUMNS, i + SERVGA_COLUMNS,
		};

		if (cells[i].kind != SERVGA_TONE)
			continue;
		for (int k = 0; k < 4 * 3; k++)
			if (neighbours[k / 3] >= 0 && neighbours[k / 3] < CELLS)
				bias[k % 3] -= mix[neighbours[k / 3]].residue[k % 3] * BLEED / 256;
		for (int c = 0; c < 3; c++)
			bias[c] = clamp(bias[c], -SERVGA_LIGHT_MAX / 8, SERVGA_LIGHT_MAX / 8);
		servga_pair_mix(&mix[i], &spots[i], bias, &palette);
		cells[i].attr = mix[i].attr;
	}
}

/* Returns whether a pixel is ink. @error comes in as light owed to it, and leaves as the rest. */
static bool round_pixel(uint32_t rgb, u8 attr, int error[3])
{
	double step[3], along = 0, length = 1;
	bool ink;

	for (int c = 0; c < 3; c++) {
		int light = palette.light[servga_channel(rgb, c)];
		int paper = servga_palette_glow(&palette, attr >> 4, c);
		/* The eye minds an error less in a bright channel. */
		double weight = 1.0 / (light + SERVGA_LIGHT_MAX / 32);

		error[c] = clamp(error[c], -SERVGA_LIGHT_MAX, SERVGA_LIGHT_MAX) + light - paper;
		step[c] = (int)servga_palette_glow(&palette, attr & 15, c) - paper;
		along += error[c] * step[c] * weight;
		length += step[c] * step[c] * weight;
	}
	along /= length;

	ink = along > 0.5;
	for (int c = 0; c < 3; c++)
		error[c] = (along - ink) * step[c] + (error[c] - along * step[c]) * CARRY / 256;
	return ink;
}

/* Takes 360x480 pixels of 0xRRGGBB. */
void slot_encode(struct slot *slot, const uint32_t *pixel, bool dither)
{
	static int owed[SERVGA_LINES + 1][SLOT_WIDTH + 2][3];

	servga_palette_init(&palette, SERVGA_RGBI);
	choose_colours(pixel, dither);
	memset(slot, 0, sizeof(*slot));
	memset(owed, 0, sizeof(owed));

	for (int n = 0; n < SLOT_WIDTH * SERVGA_LINES; n++) {
		int y = n / SLOT_WIDTH, ahead = y % 2 ? -1 : 1;
		int x = y % 2 ? SLOT_WIDTH - 1 - n % SLOT_WIDTH : n % SLOT_WIDTH;
		const struct servga_cell *cell = &cells[y / 8 * SERVGA_COLUMNS + x / 8];
		int *error = owed[y][x + 1];

		slot->attr[y / 8][x / 8] = cell->attr;
		if (cell->kind != SERVGA_TONE) {
			slot->pixel[y][x / 8] = cell->pattern.line[y % 8];
			continue;
		}

		slot->pixel[y][x / 8] |= round_pixel(pixel[y * SLOT_WIDTH + x], cell->attr, error)
					 << (7 - x % 8);
		for (int c = 0; c < 3; c++) {
			owed[y][x + 1 + ahead][c] += error[c] * 7 / 16;
			owed[y + 1][x + 1 - ahead][c] += error[c] * 3 / 16;
			owed[y + 1][x + 1][c] += error[c] * 5 / 16;
			owed[y + 1][x + 1 + ahead][c] += error[c] / 16;
		}
	}
}

/* Gives what the board shows for a slot. */
void slot_decode(const struct slot *slot, uint8_t rgb[][3])
{
	servga_palette_init(&palette, SERVGA_RGBI);
	for (int i = 0; i < SLOT_WIDTH * SERVGA_LINES; i++) {
		int x = i % SLOT_WIDTH, y = i / SLOT_WIDTH;
		bool ink = slot->pixel[y][x / 8] << x % 8 & 0x80;

		for (int c = 0; c < 3; c++)
			rgb[i][c] = servga_channel(
				palette.rgb[slot->attr[y / 8][x / 8] >> 4 * !ink & 15], c);
	}
}
