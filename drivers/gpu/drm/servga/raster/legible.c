// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping text legible when its colour and its background's have been rounded to nearly the same
 *
 * That happens with more marks than entries, or with two bits in each channel. Such text takes the
 * nearest colour that stands out. Two areas may merge in the same way, and must get no outline.
 */

#include <linux/kernel.h>

#include "raster/convert.h"

/* Text with this contrast must not vanish. Fainter colours may be merged with their background. */
#define TEXT_CONTRAST	0x30
/* No letter of ordinary text is this wide, but the space between two rows of it is. */
#define AREA_RUN	16

static u32 servga_legible_pixel(const struct servga_converter *conv, int x, int y)
{
	const struct servga_raster *raster = conv->raster;

	if (x < 0 || x >= raster->width || y < 0 || y >= raster->lines)
		return U32_MAX;
	return conv->frame->pixel[y * raster->width + x] & SERVGA_RGB_MASK;
}

/* Returns the length of the run of a pixel's colour along its line, as far as that matters. */
static int servga_legible_run(const struct servga_converter *conv, int x, int y, u32 rgb)
{
	int run = 1;

	for (int step = -1; step <= 1; step += 2)
		for (int at = x + step; run < AREA_RUN && servga_legible_pixel(conv, at, y) == rgb;
		     at += step)
			run++;
	return run;
}

/* Returns whether a pixel is part of an area: whether its colour leads up or down to a long run. */
static bool servga_legible_is_area(const struct servga_converter *conv, int x, int y, u32 rgb)
{
	for (int step = -1; step <= 1; step += 2)
		for (int at = y; abs(at - y) < AREA_RUN && servga_legible_pixel(conv, x, at) == rgb;
		     at += step)
			if (servga_legible_run(conv, x, at, rgb) == AREA_RUN)
				return true;
	return false;
}

/* Returns the mark on both sides of the stroke that a pixel is in, or NULL. */
static const struct servga_mark *servga_legible_beside(const struct servga_converter *conv, int x,
						       int y, u32 rgb)
{
	int left = x, right = x;

	while (x - left < AREA_RUN && servga_legible_pixel(conv, left, y) == rgb)
		left--;
	while (right - x < AREA_RUN && servga_legible_pixel(conv, right, y) == rgb)
		right++;
	if (servga_legible_pixel(conv, left, y) != servga_legible_pixel(conv, right, y))
		return NULL;
	return servga_marks_find(&conv->marks, servga_legible_pixel(conv, left, y));
}

/* Returns the display's colour for a mark on a background, in which it can be read. */
u8 servga_legible_entry(const struct servga_converter *conv, const struct servga_mark *ink,
			const struct servga_mark *ground)
{
	const struct servga_palette *palette = &conv->palette;
	u64 legible = 0;

	if (servga_colour_max_diff(ink->rgb, ground->rgb) < TEXT_CONTRAST ||
	    servga_colour_stands_out(palette, ink->rgb, ground->rgb, ink->entry, ground->entry))
		return ink->entry;

	for (u64 left = conv->drawing_colours; left; left &= left - 1)
		if (servga_colour_stands_out(palette, ink->rgb, ground->rgb, __ffs64(left),
					     ground->entry))
			legible |= BIT_ULL(__ffs64(left));
	return legible ? servga_palette_nearest_hue(palette, legible, ink->rgb) : ink->entry;
}

/* Returns the colour for a pixel of a mark. @ground is its cell's, or NULL if that has several. */
u8 servga_legible_colour(const struct servga_converter *conv, const struct servga_mark *mark,
			 const struct servga_mark *ground, int x, int y)
{
	u8 entry;

	if (!ground) {
		ground = servga_legible_beside(conv, x, y, mark->rgb);
		/* The hole in a letter has the same colour on both sides too. */
		if (!ground || (ground->inks > mark->inks && mark->grounds))
			return mark->entry;
	}
	entry = servga_legible_entry(conv, mark, ground);
	if (entry != mark->entry && servga_legible_is_area(conv, x, y, mark->rgb))
		return mark->entry;
	return entry;
}
