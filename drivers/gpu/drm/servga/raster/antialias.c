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

/* How far off the way a colour may be. RGB222 rounds a third of the way by almost this much. */
#define SHADE_RANGE	0x20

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

/* Returns the ramp on which a pixel lies. */
static struct servga_ramp servga_ramp_find(const struct servga_converter *conv,
					   const struct servga_mark *ground, u32 rgb)
{
	const struct servga_mark *ink = servga_regions_ink(&conv->marks, ground->rgb, rgb);
	struct servga_ramp ramp = { ink->rgb, servga_legible_entry(conv, ink, ground), 0 };
	const u32 *shown = conv->palette.rgb;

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
	const struct servga_mark *only = survey->soft || survey->is_bitmap ? ground : NULL;
	u32 under = ground->slopes ? survey->ground : ground->rgb;
	struct servga_ramp own = servga_ramp_find(conv, ground, survey->ink);
	const u32 *shown = conv->palette.rgb;

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		const struct servga_mark *mark = servga_marks_find(&conv->marks, cell->rgb[n]);
		u32 rgb = cell->rgb[n], blend;
		struct servga_ramp ramp = own;

		/* The commonest colour of a cell with two backgrounds may be that of its text. */
		if (rgb == under && (only || mark != ground)) {
			cell->colour[n] = ground->entry;
			continue;
		}
		if (mark) {
			cell->colour[n] = servga_legible_colour(conv, mark, only,
								cell->x + n % SERVGA_SIDE,
								cell->y + n / SERVGA_SIDE);
			continue;
		}
		if (kept >> n & 1)
			continue;
		if (!servga_colour_is_blend(rgb, under, own.ink, SERVGA_BLEND_RANGE))
			ramp = servga_ramp_find(conv, ground, rgb);
		blend = servga_colour_blend(shown[ground->entry], shown[ramp.entry],
					    servga_colour_cover(rgb, under, ramp.ink));
		cell->colour[n] = servga_palette_nearest_of(&conv->palette, ramp.between, blend);
	}
}
