// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converting a cell of anti-aliased text, with its soft edges
 *
 * If the palette has been chosen for the frame, each pixel just takes the nearest colour. With a
 * fixed palette that would give the edges stray hues. So the text and its background are first
 * rounded to two of the display's colours (frame/classify.c). A pixel that is a third of the way
 * from the one to the other in the source then gets the colour nearest to that blend of the two.
 */

#include <linux/kernel.h>

#include "raster/convert.h"

/* The shades from the background to the foreground; RGB222 has no more between any two colours. */
#define SHADES		4
/* A pixel this far from every blend keeps its own colour. Less would keep subpixel fringes too. */
#define BLEND_RANGE	0x30
/* The weight of luma against colour error. More keeps edges legible, at some cost to their hue. */
#define LUMA_WEIGHT	6

/* Returns the colour that is @part of @whole of the way from @bg to @fg. */
static u32 servga_blend(u32 bg, u32 fg, int part, int whole)
{
	u32 rgb = 0;

	for (unsigned int c = 0; c < 3; c++)
		rgb = rgb << 8 | (servga_channel(bg, c) * (whole - part) +
				  servga_channel(fg, c) * part) / whole;
	return rgb;
}

/* Returns the display's colour for a blend of text and background. */
static u8 servga_soft_shade(const struct servga_palette *palette, u32 rgb)
{
	unsigned int best_error = UINT_MAX;
	u8 best = 0;

	for (u8 i = 0; i < palette->count; i++) {
		int luma = servga_luma(palette->rgb[i]) - servga_luma(rgb);
		unsigned int error = servga_colour_distance(palette->rgb[i], rgb) +
				     LUMA_WEIGHT * luma * luma;

		if (error < best_error) {
			best_error = error;
			best = i;
		}
	}
	return best;
}

/* Returns the shade of a pixel, or -1 if it is no blend of the shape's colours. */
static int servga_soft_level(const struct servga_shape *shape, u32 rgb)
{
	int along = 0, length = max(servga_colour_distance(shape->fg, shape->bg), 1U);

	for (unsigned int c = 0; c < 3; c++)
		along += (servga_channel(rgb, c) - servga_channel(shape->bg, c)) *
			 (servga_channel(shape->fg, c) - servga_channel(shape->bg, c));
	along = clamp(along, 0, length);
	if (servga_colour_max_diff(servga_blend(shape->bg, shape->fg, along, length), rgb) >
	    BLEND_RANGE)
		return -1;
	return DIV_ROUND_CLOSEST(along * (SHADES - 1), length);
}

/* Returns the display's colour for a pixel that is neither of a shape's two. */
static u8 servga_soft_colour(const struct servga_converter *conv, const struct servga_shape *shape,
			     u8 shade[SHADES], u32 rgb)
{
	const struct servga_palette *palette = &conv->source.palette;
	int level = servga_soft_level(shape, rgb);

	if (level < 0)
		return servga_colour_foreground(palette, conv->source.console, rgb, shape->bg,
						shade[0]);
	if (shade[level] == SERVGA_NO_COLOUR)
		shade[level] = servga_soft_shade(palette,
						 servga_blend(palette->rgb[shade[0]],
							      palette->rgb[shade[SHADES - 1]],
							      level, SHADES - 1));
	return shade[level];
}

/**
 * servga_raster_soften() - Fill in the colours of a cell of text, without dithering
 * @conv: the converter; the results are indices in the mode's standard palette
 * @cell: the cell
 * @shape: the source colours of its text and background
 * @colour: the display's colours for the background and the text
 */
void servga_raster_soften(const struct servga_converter *conv, struct servga_raster_cell *cell,
			  const struct servga_shape *shape, const u8 colour[2])
{
	u8 shade[SHADES] = { colour[0], SERVGA_NO_COLOUR, SERVGA_NO_COLOUR, colour[1] };

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		u32 rgb = cell->rgb[n];

		if (rgb == shape->bg || rgb == shape->fg)
			cell->colour[n] = colour[rgb != shape->bg];
		else
			cell->colour[n] = servga_soft_colour(conv, shape, shade, rgb);
	}
}

/**
 * servga_raster_nearest() - Fill in the colours of a cell of text from a palette made for the frame
 * @conv: the converter
 * @cell: the cell
 * @shape: the source colours of its text and background
 */
void servga_raster_nearest(const struct servga_converter *conv, struct servga_raster_cell *cell,
			   const struct servga_shape *shape)
{
	const struct servga_palette *palette = &conv->palette;
	unsigned int contrast = servga_colour_max_diff(shape->fg, shape->bg);
	u8 bg = servga_palette_nearest(palette, shape->bg, SERVGA_NO_COLOUR);

	/* The text itself must not take its background's colour, even if that is the nearest. */
	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		bool is_ink = cell->rgb[n] == shape->fg && contrast > SERVGA_SIMILAR_RANGE;

		cell->colour[n] = servga_palette_nearest(palette, cell->rgb[n],
							 is_ink ? bg : SERVGA_NO_COLOUR);
	}
}
