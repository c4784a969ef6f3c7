// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fitter for displays that store every pixel
 *
 * It converts each changed cell to the display's colours in &servga_wanted.pixel, and hashes the
 * result into the cell's code. A cell's pixels depend on nothing outside the cell, so nothing
 * shimmers when something else moves, and the planner can recognise a moved cell by its code.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "fit/fit.h"
#include "fit/raster.h"

#define WIDTH		SERVGA_CELL_WIDTH
/* An attribute with unequal colours, so that a hash is never taken for a solid code */
#define NOT_SOLID	0x100
/* A colour that the display cannot mix would otherwise accumulate unbounded error. */
#define ERROR_MAX	(SERVGA_LINEAR_MAX / 2)

/**
 * servga_raster_shape() - Describe a cell as a pattern
 * @pixel: the cell's pixels
 * @height: its height
 * @shape: the result, in the display's colours
 *
 * Return: false if the cell has more than two colours.
 */
bool servga_raster_shape(const u16 *pixel, unsigned int height, struct servga_shape *shape)
{
	*shape = (struct servga_shape){ .bg = pixel[WIDTH - 1], .fg = pixel[WIDTH - 1] };
	for (unsigned int n = 0; n < height * WIDTH; n++) {
		if (pixel[n] == shape->bg)
			continue;
		if (!servga_shape_add_colour(shape, pixel[n]))
			return false;
		shape->pattern.line[n / WIDTH] |= 0x80 >> n % WIDTH;
	}
	return true;
}

static u16 servga_raster_rgb555(u32 rgb)
{
	return (rgb >> 9 & 0x7c00) | (rgb >> 6 & 0x03e0) | (rgb >> 3 & 0x001f);
}

/* Quantises a pixel. @error is the linear error diffused into it, and receives the remainder. */
static u8 servga_raster_quantise(const struct servga_palette *palette, u32 rgb, int error[3])
{
	u8 colour = servga_palette_match(palette, rgb);
	u32 biased = 0;

	/* Palette colours pass through unchanged, which keeps text over a photo sharp. */
	if (colour != SERVGA_NO_COLOUR)
		return colour;

	for (unsigned int c = 0; c < 3; c++) {
		error[c] = clamp(error[c], -ERROR_MAX, ERROR_MAX) +
			   palette->linear[servga_channel(rgb, c)];
		biased = biased << 8 | servga_palette_from_linear(palette, max(error[c], 0));
	}
	colour = servga_palette_nearest(palette, biased, SERVGA_NO_COLOUR);
	for (unsigned int c = 0; c < 3; c++)
		error[c] -= servga_palette_linear(palette, colour, c);
	return colour;
}

/*
 * Serpentine error diffusion. Half of a pixel's error goes to the next pixel, a quarter to the one
 * below, and a quarter to the one below and behind. No error leaves the cell: on the last line, all
 * of it goes to the next pixel.
 */
static void servga_raster_dither(u16 *out, const u32 *pixel, unsigned int pitch,
				 unsigned int height, const struct servga_palette *palette)
{
	int below[WIDTH][3] = {}, error[3] = {};

	for (unsigned int y = 0; y < height; y++) {
		for (unsigned int n = 0, behind = 0; n < WIDTH; n++) {
			unsigned int x = y % 2 ? WIDTH - 1 - n : n;

			for (unsigned int c = 0; c < 3; c++)
				error[c] += below[x][c];
			out[y * WIDTH + x] =
				servga_raster_quantise(palette, pixel[y * pitch + x], error);
			for (unsigned int c = 0; c < 3; c++) {
				int share = y + 1 < height ? error[c] / 4 : 0;

				below[x][c] = share;
				below[n ? behind : x][c] += share;
				error[c] -= 2 * share;
			}
			behind = x;
		}
	}
}

/* Fills in a cell of text or of one colour. Returns false if it is neither. */
static bool servga_raster_from_shape(struct servga_fit *fit, unsigned int i, u16 *out)
{
	unsigned int height = fit->wanted.grid.height;
	struct servga_shape shape;
	u8 colour[2];

	if (servga_fit_shape(fit, i, &shape, colour) < SERVGA_SHAPE_ROUNDED)
		return false;
	for (unsigned int n = 0; n < height * WIDTH; n++)
		out[n] = colour[shape.pattern.line[n / WIDTH] >> (WIDTH - 1 - n % WIDTH) & 1];
	return true;
}

static u64 servga_raster_hash(const u16 *pixel, unsigned int height)
{
	u64 hash = 0, four;

	for (unsigned int n = 0; n < height * WIDTH; n += 4) {
		memcpy(&four, pixel + n, sizeof(four));
		hash = servga_hash(hash, four);
	}
	return servga_hash(hash, 0) >> 16 << 16 | NOT_SOLID;
}

static void servga_raster_read_cell(struct servga_fit *fit, const u32 *frame, unsigned int i)
{
	struct servga_wanted *wanted = &fit->wanted;
	unsigned int height = wanted->grid.height, pitch = fit->format->width;
	u16 *out = (u16 *)fit->state + servga_raster_offset(&wanted->grid, i);
	struct servga_shape shape;
	bool two_colour;

	frame += servga_fit_offset(fit, i);
	if (fit->format->gamut == SERVGA_RGB555) {
		for (unsigned int n = 0; n < height * WIDTH; n++)
			out[n] = servga_raster_rgb555(frame[n / WIDTH * pitch + n % WIDTH]);
	} else if (!servga_raster_from_shape(fit, i, out)) {
		if (fit->dither)
			servga_raster_dither(out, frame, pitch, height, &fit->palette);
		for (unsigned int n = 0; !fit->dither && n < height * WIDTH; n++)
			out[n] = servga_palette_nearest(&fit->palette,
							frame[n / WIDTH * pitch + n % WIDTH],
							SERVGA_NO_COLOUR);
		cond_resched();
	}

	two_colour = servga_raster_shape(out, height, &shape);
	if (two_colour && shape.fg == shape.bg)
		servga_wanted_set(wanted, i, (u64)shape.bg << 16, false, false);
	else
		servga_wanted_set(wanted, i, servga_raster_hash(out, height), !two_colour,
				  two_colour);
	fit->height.waste++;
}

static bool servga_raster_read(struct servga_fit *fit, const u32 *frame)
{
	struct servga_wanted *wanted = &fit->wanted;
	unsigned int i;

	for_each_set_bit(i, wanted->changed, wanted->grid.cells)
		servga_raster_read_cell(fit, frame, i);

	/* Every height is exact, so only cost can be a reason to change it. */
	return false;
}

static size_t servga_raster_state_size(const struct servga_format *format)
{
	return sizeof(u16) * format->width * format->lines;
}

static void servga_raster_start(struct servga_fit *fit)
{
	fit->wanted.pixel = fit->state;
}

const struct servga_fitter servga_raster_fitter = {
	.state_size = servga_raster_state_size,
	.start = servga_raster_start,
	.read = servga_raster_read,
};
