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
#include <linux/string.h>

#include "raster/convert.h"

#define SIDE		SERVGA_SIDE
/* How far a new pixel looks for finished ones. Farther is smoother, and quadratically slower. */
#define REACH		4
#define WEIGHT_ONE	64
/* The step between the levels of RGB222: dithering in those colours is never off by as much. */
#define LEVEL_STEP	0x55
/* Nor is its mean over a cell off by more than this. Less would redo gradients that have moved. */
#define MEAN_RANGE	0x10
/* Added to an RGB555 colour, this gives the middle of the colours that it stands for. */
#define MIDDLE		0x040404

/* The weight of a neighbour's error by its distance on one axis; it models the eye's blur. */
static const u8 servga_dither_weight[REACH + 1] = { WEIGHT_ONE, 52, 36, 22, 12 };

/* Sets up the tables, once the converter has its palette. */
void servga_dither_init(struct servga_converter *conv)
{
	for (unsigned int n = 0; n < sizeof(conv->dither.from_linear); n++) {
		unsigned int coarse = (n - SERVGA_LINEAR_FINE + 1) * SERVGA_LINEAR_STEP - 1;

		conv->dither.from_linear[n] =
			servga_palette_from_linear(&conv->palette,
						   n < SERVGA_LINEAR_FINE ? n : coarse);
	}
	servga_dither_forget(conv);
}

/* Forgets the nearest colours. */
void servga_dither_forget(struct servga_converter *conv)
{
	memset(conv->dither.nearest, SERVGA_NO_COLOUR, sizeof(conv->dither.nearest));
}

/* Does so if the picture's colours, in a palette of 16, are no longer the same. */
void servga_dither_reset(struct servga_converter *conv)
{
	struct servga_dither *dither = &conv->dither;

	if (dither->colours == conv->picture_colours &&
	    !memcmp(dither->rgb, conv->palette.rgb, sizeof(dither->rgb)))
		return;
	dither->colours = conv->picture_colours;
	memcpy(dither->rgb, conv->palette.rgb, sizeof(dither->rgb));
	servga_dither_forget(conv);
}

static u8 servga_dither_nearest(const struct servga_converter *conv, u32 rgb)
{
	if (conv->adapter256)
		return servga_adapt256_nearest(conv, rgb);
	return servga_palette_nearest_of(&conv->palette, conv->picture_colours, rgb);
}

/* Adds a channel's intensity to the @error that is diffused into it. Returns the sum in 5 bits. */
static inline unsigned int servga_dither_add(const struct servga_converter *conv, u8 value,
					     int *error)
{
	const struct servga_palette *palette = &conv->palette;

	*error = clamp(*error, -palette->error_max, palette->error_max) + palette->linear[value];
	return servga_from_linear(conv, *error) >> 3;
}

/*
 * Quantises a pixel. @error is the linear error diffused into it, and receives the remainder. Each
 * pixel waits for the last one's error, so this is inlined and unrolled to keep that in registers.
 */
static __always_inline u8 servga_dither_quantise(struct servga_converter *conv, u32 rgb,
						 int error[3])
{
	const struct servga_palette *palette = &conv->palette;
	u64 matches = servga_palette_matches(palette, rgb) & conv->picture_colours;
	unsigned int red, green, blue;
	u8 *nearest, colour;

	/* Palette colours pass through unchanged, so that a flat area has no specks. */
	if (matches)
		return __ffs64(matches);
	if (conv->frame->undithered)
		return servga_dither_nearest(conv, rgb);

	red = servga_dither_add(conv, servga_channel(rgb, 0), &error[0]);
	green = servga_dither_add(conv, servga_channel(rgb, 1), &error[1]);
	blue = servga_dither_add(conv, servga_channel(rgb, 2), &error[2]);
	nearest = &conv->dither.nearest[red << 10 | green << 5 | blue];
	if (*nearest == SERVGA_NO_COLOUR)
		*nearest = servga_dither_nearest(conv,
						 (red << 16 | green << 8 | blue) << 3 | MIDDLE);
	colour = *nearest;
	error[0] -= servga_palette_linear(palette, colour, 0);
	error[1] -= servga_palette_linear(palette, colour, 1);
	error[2] -= servga_palette_linear(palette, colour, 2);
	return colour;
}

/*
 * Returns whether a flat or gradient cell is too far from its source to be the result of dithering,
 * in one pixel or on average. A copy can bring pixels from where the same colour was rounded.
 */
bool servga_dither_has_outliers(const struct servga_converter *conv,
				const struct servga_raster_cell *cell)
{
	const struct servga_palette *palette = &conv->palette;
	int shown[3] = {}, source[3] = {};

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		u16 colour = servga_raster_colour(conv->raster, cell->x + n % SIDE,
						  cell->y + n / SIDE);

		if (servga_colour_max_diff(palette->rgb[colour], cell->rgb[n]) >=
		    (palette->count > SERVGA_COLOURS ? LEVEL_STEP : 2 * LEVEL_STEP))
			return true;
		for (unsigned int c = 0; c < 3; c++) {
			shown[c] += servga_palette_linear(palette, colour, c);
			source[c] += palette->linear[servga_channel(cell->rgb[n], c)];
		}
	}
	for (unsigned int c = 0; c < 3; c++)
		if (abs(servga_from_linear(conv, shown[c] / SERVGA_CELL_PIXELS) -
			servga_from_linear(conv, source[c] / SERVGA_CELL_PIXELS)) > MEAN_RANGE)
			return true;
	return false;
}

/* Moves a quarter of one channel's @error to each of two pixels on the next line. */
static inline void servga_dither_pass_down(int *error, int *below, int *behind)
{
	int share = *error / 4;

	*below = share;
	*behind += share;
	*error -= 2 * share;
}

/*
 * Serpentine error diffusion. Half of a pixel's error goes to the next pixel, a quarter to the one
 * below, and a quarter to the one below and behind. On the last line, all of it goes to the next.
 */
static void servga_dither_diffuse(struct servga_converter *conv, struct servga_raster_cell *cell,
				  u64 marked)
{
	int below[SIDE][3] = {}, error[3] = {};

	for (unsigned int y = 0; y < SIDE; y++) {
		int *behind = below[y % 2 ? SIDE - 1 : 0];

		for (unsigned int n = 0; n < SIDE; n++) {
			unsigned int x = y % 2 ? SIDE - 1 - n : n, at = y * SIDE + x;

			error[0] += below[x][0];
			error[1] += below[x][1];
			error[2] += below[x][2];
			if (!(marked >> at & 1))
				cell->colour[at] = servga_dither_quantise(conv, cell->rgb[at],
									  error);
			if (y + 1 == SIDE)
				continue;
			servga_dither_pass_down(&error[0], &below[x][0], &behind[0]);
			servga_dither_pass_down(&error[1], &below[x][1], &behind[1]);
			servga_dither_pass_down(&error[2], &below[x][2], &behind[2]);
			behind = below[x];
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
	    !servga_raster_holds(conv, at, conv->frame->pixel[at]))
		return -1;
	return servga_raster_colour(raster, x, y);
}

/* Returns the colour for pixel @n of a cell that best cancels the error around it. */
static u8 servga_dither_among(struct servga_converter *conv, const struct servga_raster_cell *cell,
			      u64 done, int n)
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
			rgb = conv->frame->pixel[y * conv->raster->width + x];
			for (unsigned int c = 0; c < 3; c++)
				error[c] += weight / WEIGHT_ONE *
					    (palette->linear[servga_channel(rgb, c)] -
					     servga_palette_linear(palette, colour, c));
		}
	}
	for (unsigned int c = 0; c < 3; c++)
		error[c] /= WEIGHT_ONE;
	return servga_dither_quantise(conv, cell->rgb[n], error);
}

/**
 * servga_dither_cell() - Fill in the colours of a cell by dithering
 * @conv: the converter
 * @cell: the cell
 * @kept: the mask of the pixels that keep their colours from an earlier frame
 * @marked: that of the marks, which have their colours too
 */
void servga_dither_cell(struct servga_converter *conv, struct servga_raster_cell *cell, u64 kept,
			u64 marked)
{
	if (!kept) {
		servga_dither_diffuse(conv, cell, marked);
		return;
	}
	kept |= marked;
	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		if (!(kept >> n & 1))
			cell->colour[n] = servga_dither_among(conv, cell, kept, n);
		kept |= BIT_ULL(n);
	}
}
