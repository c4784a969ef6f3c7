// SPDX-License-Identifier: GPL-2.0-only
/*
 * Summarising a cell of 8x8 pixels: its main colours, and whether it is drawn or photographed
 *
 * A program draws on a flat colour, in which adjacent pixels are exactly equal. A camera's noise
 * hardly ever leaves them so: they differ by a little. Anti-aliased text has many colours too, but
 * where its adjacent pixels differ at all, they mostly differ by a lot. So a cell is drawn if its
 * commonest colour has many equal pairs of pixels, and it has few pairs that are nearly equal.
 * A picture that its program has already dithered passes that test, and is known by its dots.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/survey.h"

#define SIDE		SERVGA_SIDE
#define PIXELS		SERVGA_CELL_PIXELS
#define SLOT_BITS	7
/*
 * A background needs FLAT_PAIRS equal pairs, and FLAT_PURITY of them for each nearly equal pair.
 * Lower values find denser text, but also take an enlarged photograph for a drawing.
 */
#define FLAT_PAIRS	8
#define FLAT_PURITY	3
/* Text on a photograph needs this many pixels in a cell. Fewer are often equal by chance. */
#define PURE_PIXELS	6
/*
 * Dithering mixes colours less than DITHER_CONTRAST apart, and mostly no more than DITHER_STEP, as
 * the levels of a colour cube are. It leaves DITHER_DOTS lone pixels, or DITHER_EDGES changes of
 * colour along the lines; no glyph has so many.
 */
#define DITHER_CONTRAST	0x60
#define DITHER_STEP	0x38
#define DITHER_DOTS	3
#define DITHER_EDGES	32
/* Such a cell has fewer colours than this, and one of a photograph has more. */
#define PHOTO_COLOURS	16
/* No soft edge makes this many nearly equal pairs, so such a cell need not be tested for one. */
#define PHOTO_NOISE	16
/* One line of a photograph makes this many, and a letter seldom does. */
#define SLIVER_NOISE	4
/* Two colours on two backgrounds may be bitmap text. A soft edge has more. */
#define BITMAP_COLOURS	4

#define LEFT_COLUMN	0x0101010101010101ULL
#define RIGHT_COLUMN	(LEFT_COLUMN << (SIDE - 1))

/* Copies the source pixels of the cell that has index @i. */
void servga_cell_read(u32 rgb[PIXELS], const struct servga_strips *strips, unsigned int i)
{
	unsigned int columns = strips->grid.columns;

	for (int y = 0; y < SIDE; y++) {
		const u32 *pixel = servga_strips_pixel(strips, i % columns, i / columns * SIDE + y);

		for (int x = 0; x < SIDE; x++)
			rgb[y * SIDE + x] = pixel[x] & SERVGA_RGB_MASK;
	}
}

/* Returns whether all of a cell's lines are equal, or all of its columns. */
bool servga_cell_is_plain(const u32 rgb[PIXELS])
{
	bool across = true, down = true;

	for (int n = 0; n < PIXELS && (across || down); n++) {
		across &= rgb[n] == rgb[n - n % SIDE];
		down &= rgb[n] == rgb[n % SIDE];
	}
	return across || down;
}

/* Returns the commonest colour, and counts the distinct @colours, in a small hash table. */
static u32 servga_survey_commonest(const u32 rgb[PIXELS], unsigned int *colours)
{
	u8 first[1 << SLOT_BITS], count[1 << SLOT_BITS] = {}, most = 0;
	u32 commonest = 0;

	*colours = 0;
	for (int n = 0; n < PIXELS; n++) {
		unsigned int slot = servga_colour_hash(rgb[n]) >> (32 - SLOT_BITS);

		while (count[slot] && rgb[first[slot]] != rgb[n])
			slot = (slot + 1) % ARRAY_SIZE(count);
		*colours += !count[slot];
		first[slot] = n;
		if (++count[slot] > most) {
			most = count[slot];
			commonest = rgb[n];
		}
	}
	return commonest;
}

static u64 servga_survey_mask(const u32 rgb[PIXELS], u32 colour)
{
	u64 mask = 0;

	for (int n = 0; n < PIXELS; n++)
		mask |= (u64)(rgb[n] == colour) << n;
	return mask;
}

/* Returns the pixels of a mask whose right neighbour is in it too. */
static u64 servga_mask_pairs(u64 mask)
{
	return mask & (mask >> 1) & ~RIGHT_COLUMN;
}

/* Returns whether the pixels that are not the background lie as dithering leaves them. */
static bool servga_mask_is_dither(u64 mask)
{
	u64 beside = (mask << 1 & ~LEFT_COLUMN) | (mask >> 1 & ~RIGHT_COLUMN);
	u64 around = beside | (beside | mask) << SIDE | (beside | mask) >> SIDE;

	return hweight64(mask & ~around) >= DITHER_DOTS ||
	       hweight64((mask ^ mask >> 1) & ~RIGHT_COLUMN) >= DITHER_EDGES;
}

/* Returns whether a mask has a stroke, as letters do and the edge of an area does not. */
static bool servga_mask_has_stroke(u64 mask)
{
	union servga_pattern pattern = { .word = { mask } };

	return servga_pattern_has_stroke(&pattern, SIDE);
}

/**
 * struct servga_survey_masks - A cell's pixels, by how far they are from its ground
 * @ground: those in that colour
 * @close: those within a step of a gradient
 * @similar: those within a step of dithering
 * @equal: those that equal their left neighbour
 * @noise: how many differ from it by no more than a step of a gradient
 * @contrast: the largest difference from the ground in one channel
 */
struct servga_survey_masks {
	u64 ground;
	u64 close;
	u64 similar;
	u64 equal;
	unsigned int noise;
	unsigned int contrast;
};

/* Compares each pixel with the cell's ground and with its left neighbour, and finds the ink. */
static struct servga_survey_masks servga_survey_compare(struct servga_survey *survey,
							const u32 rgb[PIXELS])
{
	struct servga_survey_masks masks = {};
	unsigned int farthest = 0;

	for (int n = 0; n < PIXELS; n++) {
		unsigned int diff = servga_colour_max_diff(rgb[n], survey->ground);
		unsigned int step = n % SIDE ? servga_colour_max_diff(rgb[n], rgb[n - 1]) : U8_MAX;

		masks.ground |= (u64)!diff << n;
		masks.close |= (u64)(diff <= SERVGA_GRADIENT_STEP) << n;
		masks.similar |= (u64)(diff <= DITHER_STEP) << n;
		masks.equal |= (u64)!step << n;
		masks.noise += step - 1 < SERVGA_GRADIENT_STEP;
		masks.contrast = max(masks.contrast, diff);
		farthest = max(farthest,
			       servga_colour_distance(rgb[n], survey->ground) * PIXELS + n);
	}
	survey->ink = rgb[farthest % PIXELS];
	return masks;
}

static enum servga_texture servga_survey_texture(const struct servga_survey_masks *masks,
						 const u32 rgb[PIXELS], unsigned int colours)
{
	unsigned int flat = hweight64(masks->equal & masks->close);

	if (masks->contrast < SERVGA_DRAWN_CONTRAST) {
		if (!servga_cell_is_plain(rgb))
			return SERVGA_TEXTURE_NOISY;
		return colours == 2 && masks->contrast > SERVGA_GRADIENT_STEP ?
		       SERVGA_TEXTURE_DRAWN : SERVGA_TEXTURE_GRADIENT;
	}
	if (flat < FLAT_PAIRS || FLAT_PURITY * masks->noise > flat ||
	    (masks->contrast < DITHER_CONTRAST && servga_mask_is_dither(~masks->close)))
		return SERVGA_TEXTURE_NOISY;
	return SERVGA_TEXTURE_DRAWN;
}

/* Returns whether a cell's ground has enough pixels, and hardly any others of the mask @near. */
static bool servga_survey_is_pure(const struct servga_survey_masks *masks, u64 near)
{
	return hweight64(masks->ground) >= PURE_PIXELS &&
	       FLAT_PURITY * hweight64(near & ~masks->ground) <= hweight64(masks->ground);
}

/* Looks at the other colours of a cell that is drawn, or may be dense text. */
static void servga_survey_drawing(struct servga_survey *survey, const u32 rgb[PIXELS])
{
	u64 pairs = servga_mask_pairs(servga_survey_mask(rgb, survey->ink));

	survey->ink_is_solid = survey->is_bitmap || (pairs & (pairs >> SIDE));
	/* Subpixel anti-aliasing leaves no fringe in the middle of a horizontal stroke. */
	survey->ink_is_true = survey->ink_is_solid || servga_mask_pairs(pairs) ||
			      (survey->soft && survey->has_stroke);

	for (int n = 0; n < PIXELS - SIDE && survey->texture == SERVGA_TEXTURE_DRAWN; n++)
		if (n % SIDE && rgb[n] == rgb[n - 1] && rgb[n] == rgb[n + SIDE] &&
		    rgb[n] == rgb[n + SIDE - 1] && rgb[n] != survey->ink &&
		    servga_colour_max_diff(rgb[n], survey->ground) > SERVGA_GRADIENT_STEP)
			survey->fill = rgb[n];
}

/* Returns the summary of the cell that has index @i. */
struct servga_survey servga_survey_cell(const struct servga_strips *strips, unsigned int i)
{
	struct servga_survey survey = { .blended = true };
	struct servga_survey_masks masks;
	struct servga_shape shape;
	unsigned int colours;
	u32 rgb[PIXELS];
	u64 near;

	if (servga_strips_shape(strips, SIDE, i, &shape) && shape.fg == shape.bg) {
		survey.ground = shape.bg;
		survey.ink = shape.bg;
		survey.fill = shape.bg;
		return survey;
	}

	servga_cell_read(rgb, strips, i);
	survey.ground = servga_survey_commonest(rgb, &colours);
	survey.fill = survey.ground;
	masks = servga_survey_compare(&survey, rgb);
	survey.texture = servga_survey_texture(&masks, rgb, colours);
	survey.ground_slopes = hweight64(masks.equal & masks.close & ~masks.ground) >= FLAT_PAIRS;
	survey.ground_is_pure = (masks.contrast >= DITHER_CONTRAST || colours >= PHOTO_COLOURS) &&
				servga_survey_is_pure(&masks, masks.close);
	near = colours > 2 && colours < PHOTO_COLOURS ? masks.similar : masks.close;
	survey.has_stroke = servga_mask_has_stroke(masks.close);
	survey.has_letter = survey.has_stroke && survey.ground_is_pure &&
			    servga_survey_is_pure(&masks, near);

	survey.grainy = masks.noise >= SLIVER_NOISE;
	survey.blended = masks.noise < PHOTO_NOISE;
	for (int n = 0; n < PIXELS && survey.blended && colours > 2; n++)
		survey.blended = rgb[n] == survey.ground ||
				 servga_colour_is_blend(rgb[n], survey.ground, survey.ink,
							survey.ground_slopes ?
								SERVGA_GRADIENT_STEP :
								SERVGA_MATCH_RANGE);
	survey.is_bitmap = colours == 2;
	survey.soft = survey.blended && colours > BITMAP_COLOURS;
	if (survey.texture == SERVGA_TEXTURE_DRAWN || (survey.blended && survey.ground_is_pure))
		servga_survey_drawing(&survey, rgb);
	return survey;
}

/* Lists the colours of cell @i, perhaps with repeats. Returns the length of the list. */
unsigned int servga_cell_colours(u32 rgb[SERVGA_CELL_PIXELS], const struct servga_strips *strips,
				 unsigned int i)
{
	struct servga_shape shape;

	if (!servga_strips_shape(strips, SERVGA_SIDE, i, &shape)) {
		servga_cell_read(rgb, strips, i);
		return SERVGA_CELL_PIXELS;
	}
	rgb[0] = shape.fg;
	rgb[1] = shape.bg;
	return 2;
}
