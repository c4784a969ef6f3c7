// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's palette, and the colours of its pen */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/pico/pico.h"

#define PALETTE_HEAD	3

static_assert(SERVGA_COLOURS + SERVGA_CUBE_RED * SERVGA_CUBE_GREEN * SERVGA_CUBE_BLUE ==
	      SERVGA_PALETTE_COLOURS);

/* The monitor gets the top bits of each channel. */
static u16 servga_pico_cut(u32 rgb)
{
	return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
}

/* Returns the nearest colour that the board can make. Four pins make no grey. */
static u16 servga_pico_nearest(const struct servga_mode *mode, u32 rgb)
{
	if (mode->palette_bits > 1)
		return servga_pico_cut(servga_colour_round(rgb, mode->palette_bits));
	if (rgb == servga_channel(rgb, 0) * 0x010101U)
		return rgb < 0x404040 ? 0 : 0xffff;
	return servga_pico_cut((servga_colour_round(rgb, 1) & 0xff00ff) |
			       (servga_colour_round(rgb, 2) & 0x00ff00));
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

/* Returns a value of five bits, of which the highest is level @top, as the monitor shows it. */
static u8 servga_cube_value(unsigned int level, unsigned int top)
{
	return servga_colour_round(level * 255 / top, 5);
}

/* Works out the mixtures of the cube's levels, in linear light. */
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

/* Gives the model the colours that SCREEN leaves. */
void servga_pico_reset_colours(struct servga_raster *raster)
{
	struct servga_pico *pico = to_pico(raster);

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++) {
		raster->shown.palette[i] = servga_gamut_colour(SERVGA_RGBI, i);
		pico->palette[i] = servga_pico_cut(raster->shown.palette[i]);
	}
	/* The board may round these otherwise than it cuts them, so each must be looked at. */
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

/* One operation changes them all, so that the monitor gets them between the same video frames. */
void servga_pico_palette(struct servga_raster *raster)
{
	struct servga_pico *pico = to_pico(raster);
	unsigned int first = SERVGA_COLOURS, end = 0;

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++) {
		u16 colour = servga_pico_nearest(raster->base.mode, raster->palette[i]);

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
