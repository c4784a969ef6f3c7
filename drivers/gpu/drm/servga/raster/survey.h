/* SPDX-License-Identifier: GPL-2.0-only */
/* A summary of each cell's source pixels, by which drawings are told from pictures */
#ifndef SERVGA_RASTER_SURVEY_H
#define SERVGA_RASTER_SURVEY_H

#include "frame/strips.h"
#include "raster/raster.h"

/* Cells are 8x8. In a 64-bit mask of their pixels, bit 0 is the top left one. */
#define SERVGA_CELL_PIXELS	(SERVGA_SIDE * SERVGA_SIDE)
/* The contrast in one channel that no gradient has. Less would take a sky's bands for drawings. */
#define SERVGA_DRAWN_CONTRAST	0x20

/**
 * enum servga_texture - What a cell looks like, judged by its own pixels alone
 * @SERVGA_TEXTURE_FLAT: one colour
 * @SERVGA_TEXTURE_GRADIENT: a gentle gradient, across or down
 * @SERVGA_TEXTURE_DRAWN: text, a line or an edge, on a flat colour or a vertical gradient
 * @SERVGA_TEXTURE_NOISY: anything else, such as part of a photograph
 */
enum servga_texture {
	SERVGA_TEXTURE_FLAT,
	SERVGA_TEXTURE_GRADIENT,
	SERVGA_TEXTURE_DRAWN,
	SERVGA_TEXTURE_NOISY,
};

/**
 * struct servga_survey - The summary of a cell; all zero for a black one
 * @ground: its commonest colour, which is usually the background
 * @ink: the colour farthest from that
 * @fill: a third colour that fills 2x2 pixels, as inside an outline; otherwise @ground
 * @texture: an &enum servga_texture
 * @is_bitmap: whether it has just two colours
 * @grainy: whether several adjacent pixels are nearly equal, as in a sliver of a photograph
 * @blended: whether every pixel is some blend of @ground and @ink
 * @soft: whether there are so many such blends that the edge is anti-aliased
 * @ink_is_solid: whether @ink fills 2x2 pixels or is the only other colour, so is not a soft edge
 * @ink_is_true: whether @ink is not just the coloured fringe of subpixel anti-aliasing
 * @ground_is_pure: whether @ground has many pixels, and hardly any others are close to it
 * @ground_slopes: whether the background is a vertical gradient
 * @has_stroke: whether something has the background on both sides, as no edge of an area does
 * @has_letter: whether that also contrasts with a pure background, as is rare in a picture
 */
struct servga_survey {
	u32 ground : 24;
	u32 texture : 2;
	u32 is_bitmap : 1;
	u32 grainy : 1;
	u32 blended : 1;
	u32 soft : 1;
	u32 ink : 24;
	u32 ink_is_solid : 1;
	u32 ink_is_true : 1;
	u32 ground_is_pure : 1;
	u32 ground_slopes : 1;
	u32 has_stroke : 1;
	u32 has_letter : 1;
	u32 fill;
};

unsigned int servga_cell_colours(u32 rgb[SERVGA_CELL_PIXELS], const struct servga_strips *strips,
				 unsigned int i);
void servga_cell_read(u32 rgb[SERVGA_CELL_PIXELS], const struct servga_strips *strips,
		      unsigned int i);
bool servga_cell_is_plain(const u32 rgb[SERVGA_CELL_PIXELS]);
struct servga_survey servga_survey_cell(const struct servga_strips *strips, unsigned int i);

#endif
