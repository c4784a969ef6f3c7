// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converting a cell of the drawing: marks, and the soft edges between them
 *
 * A mark's pixels take its entry. Any other pixel is a blend of the cell's background and some
 * mark, and the nearest of all colours would often give it a stray hue: half-white on dark blue is
 * nearer to a purple lamp than to either. So it chooses only among the colours that lie on the way
 * from its background to that mark, as the display shows the two.
 */

#include <linux/kernel.h>

#include "raster/convert.h"

/* A pixel this far from every blend belongs to another mark. Less would keep subpixel fringes. */
#define BLEND_RANGE	0x30
/* How far off the way a colour may be. RGB222 rounds a third of the way by almost this much. */
#define SHADE_RANGE	0x20
/* Text with this contrast must not vanish. Fainter colours may be merged with their background. */
#define TEXT_CONTRAST	0x30
/* No stroke of ordinary text is this thick. */
#define AREA_SIDE	4

/**
 * struct servga_ramp - The colours from a cell's background to one mark
 * @ink: the mark's source colour
 * @entry: the display's colour for it on this background
 * @between: the display's colours that its soft edges may have, as a mask
 */
struct servga_ramp {
	u32 ink;
	u8 entry;
	u64 between;
};

/* Returns whether a colour fills a square in or just outside a cell, as no stroke of text does. */
static bool servga_drawing_is_area(const struct servga_converter *conv,
				   const struct servga_raster_cell *cell, u32 rgb)
{
	struct servga_box box =
		servga_box_intersect(servga_raster_box(conv->raster),
				     (struct servga_box){ cell->x - AREA_SIDE, cell->y - AREA_SIDE,
							  SERVGA_SIDE + 2 * AREA_SIDE,
							  SERVGA_SIDE + 2 * AREA_SIDE });
	u8 height[SERVGA_SIDE + 2 * AREA_SIDE] = {};

	for (int y = box.y; y < servga_box_bottom(box); y++) {
		const u32 *pixel = conv->frame->pixel + y * conv->raster->width + box.x;

		for (int x = 0, width = 0; x < box.width; x++) {
			height[x] = (pixel[x] & SERVGA_RGB_MASK) == rgb ? height[x] + 1 : 0;
			width = height[x] >= AREA_SIDE ? width + 1 : 0;
			if (width == AREA_SIDE)
				return true;
		}
	}
	return false;
}

/* Returns the nearest colour to a mark in which it can be read on a background. */
static u8 servga_drawing_legible(const struct servga_converter *conv, const struct servga_mark *ink,
				 const struct servga_mark *ground)
{
	const struct servga_palette *palette = &conv->palette;
	u64 legible = 0;

	for (u64 left = conv->drawing_colours; left; left &= left - 1)
		if (servga_colour_stands_out(palette, ink->rgb, ground->rgb, __ffs64(left),
					     ground->entry))
			legible |= BIT_ULL(__ffs64(left));
	return legible ? servga_palette_nearest_hue(palette, legible, ink->rgb) : ink->entry;
}

/* Returns the ramp on which a pixel of a cell lies. */
static struct servga_ramp servga_ramp_find(const struct servga_converter *conv,
					   const struct servga_raster_cell *cell,
					   const struct servga_mark *ground, u32 rgb)
{
	const struct servga_mark *ink = servga_regions_ink(&conv->marks, ground->rgb, rgb);
	struct servga_ramp ramp = { ink->rgb, ink->entry, 0 };
	const u32 *shown = conv->palette.rgb;

	/* Text must not vanish into its background; but two areas may merge, and get no outline. */
	if (servga_colour_max_diff(ink->rgb, ground->rgb) >= TEXT_CONTRAST &&
	    !servga_colour_stands_out(&conv->palette, ink->rgb, ground->rgb, ink->entry,
				      ground->entry) &&
	    !servga_drawing_is_area(conv, cell, ink->rgb))
		ramp.entry = servga_drawing_legible(conv, ink, ground);

	for (u64 left = conv->edge_colours; left; left &= left - 1)
		if (servga_colour_is_blend(shown[__ffs64(left)], shown[ground->entry],
					   shown[ramp.entry], SHADE_RANGE))
			ramp.between |= BIT_ULL(__ffs64(left));
	ramp.between |= BIT_ULL(ground->entry) | BIT_ULL(ramp.entry);
	return ramp;
}

/**
 * servga_drawing_cell() - Fill in the colours of a cell of the drawing
 * @conv: the converter
 * @cell: the cell
 * @kept: the mask of the pixels that have colours already; they keep them, unless they are marks
 */
void servga_drawing_cell(const struct servga_converter *conv, struct servga_raster_cell *cell,
			 u64 kept)
{
	const struct servga_survey *survey = &conv->marks.survey[cell->index];
	const struct servga_mark *ground = servga_regions_ground(&conv->marks, cell->index);
	u32 under = ground->slopes ? survey->ground : ground->rgb;
	struct servga_ramp own = servga_ramp_find(conv, cell, ground, survey->ink);
	const u32 *shown = conv->palette.rgb;

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		u32 rgb = cell->rgb[n], blend;
		struct servga_ramp ramp = own;
		bool is_mark;

		if (rgb == under || rgb == own.ink) {
			cell->colour[n] = rgb == under ? ground->entry : own.entry;
			continue;
		}
		is_mark = servga_marks_find(&conv->marks, rgb);
		if (!is_mark && kept >> n & 1)
			continue;
		if (is_mark || !servga_colour_is_blend(rgb, under, own.ink, BLEND_RANGE))
			ramp = servga_ramp_find(conv, cell, ground, rgb);
		blend = servga_colour_blend(shown[ground->entry], shown[ramp.entry],
					    servga_colour_cover(rgb, under, ramp.ink));
		cell->colour[n] = servga_palette_nearest_of(&conv->palette, ramp.between, blend);
	}
}
