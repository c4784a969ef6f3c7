// SPDX-License-Identifier: GPL-2.0-only
/*
 * Making a picture for the board's flash, where every cell has a pattern of its own
 *
 * The driver's own code chooses each cell's two colours. Error diffusion then runs across the
 * whole picture, so that what one cell's colours cannot show is made up in the next.
 */

#include <linux/kernel.h>
#include <string.h>
#include <video/servga.h>

#include "pic18/plain.h"
#include "pic18/tile/pair.h"
#include "slot.h"

#define CELLS		(SLOT_ROWS * SERVGA_COLUMNS)
#define PASSES		3
/* How much of its neighbours' errors a cell compensates for, in 256ths */
#define BLEED		56
/* How much of the error that a cell's two colours cannot correct is diffused, in 256ths */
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
	u8 bg = servga_palette_match(&palette, pixel[0]), fg = bg;

	*cell = (struct servga_cell){ .kind = SERVGA_CELL_SHARP };
	for (int n = 0; n < 64; n++) {
		u8 colour = servga_palette_match(&palette, pixel[n / 8 * SLOT_WIDTH + n % 8]);

		fg = fg == bg ? colour : fg;
		if (colour == SERVGA_NO_COLOUR || (colour != bg && colour != fg))
			return false;
		cell->pattern.line[n / 8] |= (colour != bg) << (7 - n % 8);
	}
	cell->attr = bg << 4 | fg;
	return true;
}

static void choose_colours(const uint32_t *pixel, bool dither)
{
	static struct servga_samples samples[CELLS];
	static struct servga_mix mix[CELLS];

	memset(mix, 0, sizeof(mix));
	for (int i = 0; i < CELLS; i++) {
		if (take_exact(&cells[i], corner(pixel, i)))
			continue;
		servga_cell_from_pixels(&cells[i], &samples[i], corner(pixel, i), SLOT_WIDTH, 8,
					&palette);
		cells[i].kind = SERVGA_CELL_DITHERED;
		if (!dither)
			servga_cell_split(&cells[i], corner(pixel, i), SLOT_WIDTH, 8, &palette);
	}

	for (int n = 0; n < PASSES * CELLS; n++) {
		int i = n % CELLS, col = i % SERVGA_COLUMNS, bias[3] = {};
		const int neighbours[] = {
			col ? i - 1 : -1, col + 1 < SERVGA_COLUMNS ? i + 1 : -1,
			i - SERVGA_COLUMNS, i + SERVGA_COLUMNS,
		};

		if (cells[i].kind != SERVGA_CELL_DITHERED)
			continue;
		for (int k = 0; k < 4 * 3; k++)
			if (neighbours[k / 3] >= 0 && neighbours[k / 3] < CELLS)
				bias[k % 3] -= mix[neighbours[k / 3]].residue[k % 3] * BLEED / 256;
		for (int c = 0; c < 3; c++)
			bias[c] = clamp(bias[c], -SERVGA_LINEAR_MAX / 8, SERVGA_LINEAR_MAX / 8);
		mix[i].plain = servga_samples_are_plain(&samples[i]);
		servga_pair_mix(&mix[i], &samples[i], bias, &palette);
		cells[i].attr = mix[i].attr;
	}
}

/*
 * Returns whether a pixel is foreground. @error holds the linear error diffused to the pixel on
 * entry, and the residual error on return.
 */
static bool round_pixel(uint32_t rgb, u8 attr, int error[3])
{
	double step[3], along = 0, length = 1;
	bool fg;

	for (int c = 0; c < 3; c++) {
		int linear = palette.linear[servga_channel(rgb, c)];
		int bg = servga_palette_linear(&palette, attr >> 4, c);
		/* An error is less visible in a bright channel. */
		double weight = 1.0 / (linear + SERVGA_LINEAR_MAX / 32);

		error[c] = clamp(error[c], -SERVGA_LINEAR_MAX, SERVGA_LINEAR_MAX) + linear - bg;
		step[c] = (int)servga_palette_linear(&palette, attr & 15, c) - bg;
		along += error[c] * step[c] * weight;
		length += step[c] * step[c] * weight;
	}
	along /= length;

	fg = along > 0.5;
	for (int c = 0; c < 3; c++)
		error[c] = (along - fg) * step[c] + (error[c] - along * step[c]) * CARRY / 256;
	return fg;
}

/* Takes 360x480 pixels of 0xRRGGBB. */
void slot_encode(struct slot *slot, const uint32_t *pixel, bool dither)
{
	static int diffused[SERVGA_LINES + 1][SLOT_WIDTH + 2][3];

	servga_palette_init(&palette, SERVGA_RGBI);
	choose_colours(pixel, dither);
	memset(slot, 0, sizeof(*slot));
	memset(diffused, 0, sizeof(diffused));

	for (int n = 0; n < SLOT_WIDTH * SERVGA_LINES; n++) {
		int y = n / SLOT_WIDTH, ahead = y % 2 ? -1 : 1;
		int x = y % 2 ? SLOT_WIDTH - 1 - n % SLOT_WIDTH : n % SLOT_WIDTH;
		const struct servga_cell *cell = &cells[y / 8 * SERVGA_COLUMNS + x / 8];
		int *error = diffused[y][x + 1];

		slot->attr[y / 8][x / 8] = cell->attr;
		if (cell->kind != SERVGA_CELL_DITHERED) {
			slot->pixel[y][x / 8] = cell->pattern.line[y % 8];
			continue;
		}

		slot->pixel[y][x / 8] |= round_pixel(pixel[y * SLOT_WIDTH + x], cell->attr, error)
					 << (7 - x % 8);
		for (int c = 0; c < 3; c++) {
			diffused[y][x + 1 + ahead][c] += error[c] * 7 / 16;
			diffused[y + 1][x + 1 - ahead][c] += error[c] * 3 / 16;
			diffused[y + 1][x + 1][c] += error[c] * 5 / 16;
			diffused[y + 1][x + 1 + ahead][c] += error[c] / 16;
		}
	}
}

/* Gives what the board shows for a slot. */
void slot_decode(const struct slot *slot, uint8_t rgb[][3])
{
	servga_palette_init(&palette, SERVGA_RGBI);
	for (int i = 0; i < SLOT_WIDTH * SERVGA_LINES; i++) {
		int x = i % SLOT_WIDTH, y = i / SLOT_WIDTH;
		bool fg = slot->pixel[y][x / 8] << x % 8 & 0x80;

		for (int c = 0; c < 3; c++)
			rgb[i][c] = servga_channel(
				palette.rgb[slot->attr[y / 8][x / 8] >> 4 * !fg & 15], c);
	}
}
