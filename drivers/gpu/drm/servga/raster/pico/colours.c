// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Pico's palette, and the colours in which it prints
 *
 * With 4 or 8 bits a pixel, the palette holds the raster's colours. With 16, its first 16 entries
 * cache the colours that commands have named, replaced in turn, and the other 240 are a fixed cube
 * of 6 x 8 x 5 levels of red, green and blue, into which video is dithered.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/pico/pico.h"

#define PALETTE_HEAD	3

static_assert(SERVGA_COLOURS + SERVGA_CUBE_RED * SERVGA_CUBE_GREEN * SERVGA_CUBE_BLUE ==
	      SERVGA_PALETTE_COLOURS);

/* Truncates to RGB565. The VGA board's resistors use only the top bits of each channel. */
static u16 servga_pico_cut(u32 rgb)
{
	return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
}

/* Sends the colours that the model has for so many indices, from @first on. */
static void servga_pico_send_colours(struct servga_raster *raster, unsigned int first,
				     unsigned int count)
{
	const u16 *colour = to_pico(raster)->palette + first;

	servga_emit(raster, SERVGA_OP_PALETTE, first, count);
	for (; count--; colour++)
		servga_emit(raster, *colour & 0xff, *colour >> 8);
}

static const u8 servga_cube_levels[] = { SERVGA_CUBE_RED, SERVGA_CUBE_GREEN, SERVGA_CUBE_BLUE };

/* Returns the 8-bit intensity of a level from 0 to @top, after rounding it to 5 bits. */
static u8 servga_cube_value(unsigned int level, unsigned int top)
{
	return servga_colour_round(level * 255 / top, 5);
}

/* For each 5-bit value of each channel, finds the mixture of two levels that is as bright. */
static void servga_cube_places(struct servga_cube_place cube[32], const u16 *linear)
{
	for (unsigned int n = 0; n < 3 * 32; n++) {
		unsigned int value = linear[servga_cube_value(n / 3, 31)];
		unsigned int top = servga_cube_levels[n % 3] - 1, level = 0, below, above;

		while (level + 1 < top && linear[servga_cube_value(level + 1, top)] <= value)
			level++;
		below = linear[servga_cube_value(level, top)];
		above = linear[servga_cube_value(level + 1, top)];
		cube[n / 3].channel[n % 3] = level * SERVGA_CUBE_PARTS +
			DIV_ROUND_CLOSEST((value - below) * SERVGA_CUBE_PARTS, above - below);
	}
}

/* Resets the model of the palette, as the command SCREEN resets the Pico's. */
void servga_pico_reset_colours(struct servga_raster *raster)
{
	struct servga_pico *pico = to_pico(raster);

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++) {
		raster->shown.palette[i] = servga_gamut_colour(SERVGA_RGBI, i);
		pico->palette[i] = servga_pico_cut(raster->shown.palette[i]);
	}
	/* Force servga_pico_palette() to run: a wiring with few bits needs these rounded. */
	raster->shown.palette[0] = U32_MAX;
	pico->fixed = servga_pico_depth(raster->base.mode) == 16 ? SERVGA_COLOURS : 0;
	servga_cube_places(pico->cube, raster->gamut->linear);
}

static u32 servga_cube_colour(unsigned int n)
{
	u32 rgb = 0;

	for (int c = 2; c >= 0; n /= servga_cube_levels[c--])
		rgb |= servga_cube_value(n % servga_cube_levels[c], servga_cube_levels[c] - 1)
		       << (16 - 8 * c);
	return rgb;
}

/* Sends more of the colours that a mode never changes. Returns false if none were left. */
bool servga_pico_send_fixed(struct servga_raster *raster)
{
	bool cube = servga_pico_depth(raster->base.mode) == 16;
	unsigned int end = cube ? SERVGA_PALETTE_COLOURS : raster->gamut->count, count;
	struct servga_pico *pico = to_pico(raster);

	if (pico->fixed == end)
		return false;

	count = min(end - pico->fixed, (servga_room(raster) - PALETTE_HEAD) / 2);
	for (unsigned int i = pico->fixed; i < pico->fixed + count; i++)
		pico->palette[i] = servga_pico_cut(cube ? servga_cube_colour(i - SERVGA_COLOURS) :
							  raster->gamut->rgb[i]);
	servga_pico_send_colours(raster, pico->fixed, count);
	pico->fixed += count;
	return true;
}

/*
 * Sends the changed colours in one operation, so that the monitor gets them between the same video
 * frames. Only of 256 colours may some have to wait for the next batch.
 */
void servga_pico_palette(struct servga_raster *raster)
{
	unsigned int size = raster->base.mode->palette_size, first = size, end = 0;
	unsigned int bits = raster->base.mode->palette_bits;
	unsigned int most = min_t(unsigned int, (servga_room(raster) - PALETTE_HEAD) / 2, U8_MAX);
	struct servga_pico *pico = to_pico(raster);

	for (unsigned int i = 0; i < size && i < first + most; i++) {
		u16 colour = servga_pico_cut(servga_colour_in_palette(raster->palette[i], bits));

		raster->shown.palette[i] = raster->palette[i];
		if (colour == pico->palette[i])
			continue;
		pico->palette[i] = colour;
		first = min(first, i);
		end = i + 1;
	}
	if (end)
		servga_pico_send_colours(raster, first, end - first);
}

/**
 * servga_pico_indices() - Find the indices that draw some of the raster's colours
 * @raster: the raster, with %SERVGA_PICO_COLOUR_COST for each colour at depth 16
 * @colour: the colours
 * @index: receives their indices, which are valid until the next call
 * @count: how many there are; at most %SERVGA_COLOURS
 */
void servga_pico_indices(struct servga_raster *raster, const u16 *colour, u8 *index,
			 unsigned int count)
{
	struct servga_pico *pico = to_pico(raster);
	unsigned int taken = 0;

	for (unsigned int n = 0; n < count; n++) {
		unsigned int i = 0;

		if (servga_pico_depth(raster->base.mode) < 16) {
			index[n] = colour[n];
			continue;
		}
		while (i < SERVGA_COLOURS && pico->palette[i] != servga_pico_rgb565(colour[n]))
			i++;
		if (i == SERVGA_COLOURS) {
			do
				i = pico->victim++ % SERVGA_COLOURS;
			while (taken & BIT(i));
			pico->palette[i] = servga_pico_rgb565(colour[n]);
			servga_pico_send_colours(raster, i, 1);
		}
		taken |= BIT(i);
		index[n] = i;
	}
}

/* Gives the pen two of the raster's colours. If they are equal, only the background matters. */
void servga_pico_pen(struct servga_raster *raster, u16 fg, u16 bg)
{
	struct servga_pico_pen *pen = &to_pico(raster)->pen;
	u8 index[2];

	servga_pico_indices(raster, (const u16[]){ fg, bg }, index, 2);
	fg = fg == bg ? pen->fg : index[0];
	bg = index[1];

	if (fg == pen->fg && bg == pen->bg)
		return;
	if (fg < SERVGA_COLOURS && bg == pen->bg)
		servga_emit(raster, SERVGA_OP_INK + fg);
	else if ((fg | bg) < SERVGA_COLOURS)
		servga_emit(raster, SERVGA_OP_ATTR, bg << 4 | fg);
	else
		servga_emit(raster, SERVGA_OP_INDICES, fg, bg);
	pen->fg = fg;
	pen->bg = bg;
}
