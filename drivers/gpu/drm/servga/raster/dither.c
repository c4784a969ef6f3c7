// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dithering a cell of 8x8 pixels by error diffusion, in linear light
 *
 * Each pixel gets the nearest colour, and its error is added to the pixels that follow, as in
 * Floyd-Steinberg. But no error leaves the cell. So equal cells come out equal, a flat colour is
 * one repeated character, and a change affects only its own cell.
 *
 * Sometimes only a few of a cell's pixels are new, as at the edge of a photograph that has moved by
 * one pixel. They are too few to diffuse error among themselves. Each is chosen instead to cancel
 * the weighted error of the finished pixels around it.
 */

#include <linux/kernel.h>

#include "raster/convert.h"

#define SIDE		SERVGA_SIDE
/* How far a new pixel looks for finished ones. Farther is smoother, and quadratically slower. */
#define REACH		4
#define WEIGHT_ONE	64
/* The step between the levels of RGB222: dithering in those colours is never off by as much. */
#define LEVEL_STEP	0x55

/* The weight of a neighbour's error by its distance on one axis; it models the eye's blur. */
static const u8 servga_dither_weight[REACH + 1] = { WEIGHT_ONE, 52, 36, 22, 12 };

/* Quantises a pixel. @error is the linear error diffused into it, and receives the remainder. */
static u8 servga_dither_quantise(const struct servga_palette *palette, u32 rgb, int error[3])
{
	u8 colour = servga_palette_match(palette, rgb);
	u32 biased = 0;

	/* Palette colours pass through unchanged, which keeps text over a photo sharp. */
	if (colour != SERVGA_NO_COLOUR)
		return colour;

	for (unsigned int c = 0; c < 3; c++) {
		error[c] = clamp(error[c], -palette->error_max, palette->error_max) +
			   palette->linear[servga_channel(rgb, c)];
		biased = biased << 8 | servga_palette_from_linear(palette, max(error[c], 0));
	}
	colour = servga_palette_nearest(palette, biased, SERVGA_NO_COLOUR);
	for (unsigned int c = 0; c < 3; c++)
		error[c] -= servga_palette_linear(palette, colour, c);
	return colour;
}

/* Returns whether a cell is a flat colour, or a horizontal or vertical gradient. */
bool servga_raster_is_plain(const struct servga_raster_cell *cell)
{
	bool across = true, down = true;

	for (int n = 0; n < SERVGA_CELL_PIXELS && (across || down); n++) {
		across &= cell->rgb[n] == cell->rgb[n - n % SIDE];
		down &= cell->rgb[n] == cell->rgb[n % SIDE];
	}
	return across || down;
}

/*
 * Returns whether a flat or gradient cell has pixels too far from their source to be the result of
 * dithering. A copy can bring those from a place where the same colour was rounded as text.
 */
bool servga_dither_has_outliers(const struct servga_converter *conv,
				const struct servga_raster_cell *cell)
{
	if (!servga_raster_is_plain(cell))
		return false;
	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		u16 colour = servga_raster_colour(conv->raster, cell->x + n % SIDE,
						  cell->y + n / SIDE);

		if (servga_colour_max_diff(conv->palette.rgb[colour], cell->rgb[n]) >=
		    (conv->palette.count > SERVGA_COLOURS ? LEVEL_STEP : 2 * LEVEL_STEP))
			return true;
	}
	return false;
}

/*
 * Serpentine error diffusion. Half of a pixel's error goes to the next pixel, a quarter to the one
 * below, and a quarter to the one below and behind. On the last line, all of it goes to the next.
 */
static void servga_dither_diffuse(const struct servga_palette *palette,
				  struct servga_raster_cell *cell)
{
	int below[SIDE][3] = {}, error[3] = {};

	for (unsigned int y = 0; y < SIDE; y++) {
		for (unsigned int n = 0, behind = 0; n < SIDE; n++) {
			unsigned int x = y % 2 ? SIDE - 1 - n : n;
			u32 rgb = cell->rgb[y * SIDE + x];

			for (unsigned int c = 0; c < 3; c++)
				error[c] += below[x][c];
			cell->colour[y * SIDE + x] = servga_dither_quantise(palette, rgb, error);
			for (unsigned int c = 0; c < 3; c++) {
				int share = y + 1 < SIDE ? error[c] / 4 : 0;

				below[x][c] = share;
				below[n ? behind : x][c] += share;
				error[c] -= 2 * share;
			}
			behind = x;
		}
	}
}

/* Returns the colour of a pixel in or near a cell, or -1 if it has yet to be chosen. */
static int servga_dither_neighbour(const struct servga_converter *conv,
				   const struct servga_raster_cell *cell, u64 done, int x, int y)
{
	const struct servga_raster *raster = conv->raster;
	unsigned int in_x = x - cell->x, in_y = y - cell->y;
	int at = y * raster->width + x;

	if (in_x < SIDE && in_y < SIDE)
		return done >> (in_y * SIDE + in_x) & 1 ? cell->colour[in_y * SIDE + in_x] : -1;
	if (x < 0 || x >= raster->width || y < 0 || y >= raster->lines ||
	    !servga_raster_holds(conv, at, conv->source.frame->pixel[at]))
		return -1;
	return servga_raster_colour(raster, x, y);
}

/* Returns the colour for pixel @n of a cell that best cancels the error around it. */
static u8 servga_dither_among(const struct servga_converter *conv,
			      const struct servga_raster_cell *cell, u64 done, int n)
{
	const struct servga_palette *palette = &conv->palette;
	int error[3] = {};

	for (int dy = -REACH; dy <= REACH; dy++) {
		for (int dx = -REACH; dx <= REACH; dx++) {
			int x = cell->x + n % SIDE + dx, y = cell->y + n / SIDE + dy;
			int colour = servga_dither_neighbour(conv, cell, done, x, y);
			int weight = servga_dither_weight[abs(dx)] * servga_dither_weight[abs(dy)];
			u32 rgb;

			if (colour < 0)
				continue;
			rgb = conv->source.frame->pixel[y * conv->raster->width + x];
			for (unsigned int c = 0; c < 3; c++)
				error[c] += weight / WEIGHT_ONE *
					    (palette->linear[servga_channel(rgb, c)] -
					     servga_palette_linear(palette, colour, c));
		}
	}
	for (unsigned int c = 0; c < 3; c++)
		error[c] /= WEIGHT_ONE;
	return servga_dither_quantise(palette, cell->rgb[n], error);
}

/**
 * servga_dither_cell() - Fill in the colours of a cell by dithering
 * @conv: the converter
 * @cell: the cell
 * @kept: the mask of the pixels that have their colours already
 */
void servga_dither_cell(const struct servga_converter *conv, struct servga_raster_cell *cell,
			u64 kept)
{
	if (!kept) {
		servga_dither_diffuse(&conv->palette, cell);
		return;
	}
	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		if (!(kept >> n & 1))
			cell->colour[n] = servga_dither_among(conv, cell, kept, n);
		kept |= BIT_ULL(n);
	}
}
