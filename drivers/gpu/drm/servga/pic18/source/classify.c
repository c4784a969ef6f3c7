// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding whether a cell is text or line art, which must stay sharp, or is better dithered
 *
 * A cell is sharp if it is one colour drawn on another: exactly, or with soft edges on a colour
 * that is known to be a text background (backgrounds.c). The result is a bitmap and two of the
 * display's colours. A background is always rounded to the same colour, so that it looks even
 * across cells. Photographs, and flat colours that the display lacks and that have no text on them,
 * are dithered.
 *
 * Below, "smooth" text is anti-aliased text, and a "flat" is a colour with equal adjacent pixels.
 */

#include <linux/kernel.h>

#include "frame/colour.h"
#include "pic18/source/source.h"

/* Returns the display's colour for @rgb, chosen so that it stands out from the background @bg. */
static u8 servga_classify_colour_on(const struct servga_source *source, u32 rgb, u32 bg)
{
	return servga_colour_foreground(&source->palette, source->console, rgb, bg,
					servga_colour_background(&source->palette, source->console,
								 bg));
}

/* Returns the display's colour for a colour that text may stand on, or %SERVGA_NO_COLOUR. */
static u8 servga_classify_background_colour(const struct servga_source *source, u32 rgb)
{
	const struct servga_console *console = source->console;
	u8 colour = servga_palette_match(&source->palette, rgb);
	const struct servga_background *background;
	int index;

	if (colour != SERVGA_NO_COLOUR)
		return colour;

	/* With reverse video, each console colour must round alike as text and as background. */
	index = servga_console_index(console, rgb);
	if (index > 0)
		return servga_classify_colour_on(source, rgb, console->palette[0]);
	if (!index)
		return servga_colour_background(&source->palette, console, rgb);

	background = servga_backgrounds_find(&source->backgrounds, rgb);
	return background ? servga_colour_background(&source->palette, console, background->rgb) :
			    SERVGA_NO_COLOUR;
}

/*
 * Returns the display's colour for an area, or %SERVGA_NO_COLOUR to dither it. Beside anti-aliased
 * text no flat area is dithered: the edges of bars and icons are rounded, and the rest must match.
 */
static u8 servga_classify_area_colour(const struct servga_source *source, u32 rgb)
{
	u8 colour = servga_classify_background_colour(source, rgb);

	if (colour == SERVGA_NO_COLOUR && source->backgrounds.smooth)
		return servga_classify_colour_on(source, rgb, source->backgrounds.smooth->rgb);
	return colour;
}

/* Chooses the colours of a shape's clear and set pixels. Returns false if it is better dithered. */
static bool servga_classify_colours(const struct servga_source *source,
				    const struct servga_block *block,
				    const struct servga_shape *shape, u8 colour[2])
{
	unsigned int contrast = servga_colour_max_diff(shape->fg, shape->bg);
	bool faint = contrast <= SERVGA_GRADIENT_STEP;
	const struct servga_palette *palette = &source->palette;

	/* Two nearly equal colours are steps of a gradient, unless text stands on them. */
	colour[0] = contrast && faint ? servga_classify_background_colour(source, shape->bg) :
					servga_classify_area_colour(source, shape->bg);
	colour[1] = colour[0];
	if (colour[0] == SERVGA_NO_COLOUR || faint)
		return colour[0] != SERVGA_NO_COLOUR;

	/* The edge between two areas that get the same colour must vanish, and not be outlined. */
	colour[1] = servga_classify_area_colour(source, shape->fg);
	if (source->backgrounds.smooth && colour[1] == colour[0] &&
	    (contrast <= SERVGA_SIMILAR_RANGE ||
	     !servga_pattern_has_stroke(&shape->pattern, block->height) ||
	     servga_backgrounds_find(&source->backgrounds, shape->fg)))
		return true;

	if (colour[1] == SERVGA_NO_COLOUR ||
	    !servga_colour_stands_out(palette, shape->fg, shape->bg, colour[1], colour[0]))
		colour[1] = servga_colour_foreground(palette, source->console, shape->fg, shape->bg,
						     colour[0]);
	return true;
}

/* Returns the flat colour of a block on which there is anti-aliased text, or NULL. */
static const struct servga_flat *servga_classify_smooth_flat(const struct servga_source *source,
							     const struct servga_block *block,
							     const struct servga_flat *flat)
{
	for (unsigned int n = 0; n < SERVGA_FLATS && flat[n].pairs; n++) {
		const struct servga_background *background =
			servga_backgrounds_find(&source->backgrounds, flat[n].rgb);

		/* A photo has pixels of a similar colour too, but few of them are flat. */
		if (!background || background->text != SERVGA_TEXT_SMOOTH)
			continue;
		if (flat[n].rgb == background->rgb || servga_text_is_flat(block, &flat[n]) ||
		    servga_text_has_margin(block, flat[n].rgb))
			return &flat[n];
	}
	return NULL;
}

/*
 * Finds the background of a block so full of text that it has no flat pixels, from the four blocks
 * around it. To tell it from the edge of a photograph, its pixels must be blends of that background
 * and one colour. Subpixel text has coloured fringes, and instead needs three such neighbours.
 */
static bool servga_classify_borrow_background(const struct servga_source *source,
					      const struct servga_block *block, u32 *bg)
{
	unsigned int sides = 0;

	for (int side = 0; side < 4; side++) {
		struct servga_block other = *block;
		struct servga_flat flat[SERVGA_FLATS];
		const struct servga_flat *found;

		if (side < 2)
			other.col += side ? 1 : -1;
		else
			other.top += side % 2 ? block->height : -block->height;
		if (other.col >= source->strips.grid.columns ||
		    other.top > source->frame->lines - block->height)
			continue;
		servga_text_flats(&other, flat);
		found = servga_classify_smooth_flat(source, &other, flat);
		if (!found)
			continue;
		*bg = found->rgb;
		if (servga_text_is_blend(block, *bg) ||
		    (++sides > 2 && servga_text_is_one_sided(block, *bg)))
			return true;
	}
	return false;
}

/* Finds the background of a block of many colours. Returns false if the block is not text. */
bool servga_classify_background(const struct servga_source *source,
				const struct servga_block *block, u32 *bg)
{
	bool bitmap = servga_text_is_bitmap(block);
	struct servga_flat flat[SERVGA_FLATS];
	const struct servga_flat *found;

	if (!bitmap && !source->backgrounds.smooth)
		return false;

	servga_text_flats(block, flat);
	found = servga_classify_smooth_flat(source, block, flat);
	*bg = found ? found->rgb : flat[0].rgb;
	if (found || (bitmap && flat[0].pairs &&
		      servga_classify_area_colour(source, *bg) != SERVGA_NO_COLOUR))
		return true;
	return source->backgrounds.smooth && servga_classify_borrow_background(source, block, bg);
}

/* Returns whether the display has a shape's colours, and if so stores them in @colour. */
static bool servga_shape_is_exact(const struct servga_shape *shape,
				  const struct servga_palette *palette, u8 colour[2])
{
	colour[0] = servga_palette_match(palette, shape->bg);
	colour[1] = servga_palette_match(palette, shape->fg);
	return colour[0] != SERVGA_NO_COLOUR && colour[1] != SERVGA_NO_COLOUR &&
	       (colour[0] != colour[1] ||
		servga_colour_max_diff(shape->fg, shape->bg) <= SERVGA_GRADIENT_STEP);
}

/*
 * Makes the commoner of a shape's two colours its background. Among anti-aliased text the other may
 * be only the faint edge of a glyph in the next cell, which thresholding removes.
 */
static void servga_classify_trim(const struct servga_source *source,
				 const struct servga_block *block, struct servga_shape *shape)
{
	servga_shape_orient(shape, block->height);
	if (source->backgrounds.smooth &&
	    servga_colour_max_diff(shape->fg, shape->bg) > SERVGA_GRADIENT_STEP)
		servga_text_threshold(block, shape->bg, shape);
}

/**
 * servga_classify_block() - Reduce a block to a pattern in two of the display's colours
 * @source: the frame
 * @block: the block
 * @shape: receives the pattern and its source colours
 * @colour: receives the display's colours, for clear pixels and then for set ones
 *
 * Return: how faithful that is; the results are invalid with %SERVGA_SHAPE_NONE.
 */
enum servga_shape_fit servga_classify_block(const struct servga_source *source,
					    const struct servga_block *block,
					    struct servga_shape *shape, u8 colour[2])
{
	enum servga_shape_fit result = SERVGA_SHAPE_THRESHOLDED;
	u32 bg;

	if (servga_block_shape(block, shape)) {
		if (servga_shape_is_exact(shape, &source->palette, colour))
			return SERVGA_SHAPE_EXACT;
		result = SERVGA_SHAPE_ROUNDED;
		servga_classify_trim(source, block, shape);
	} else if (servga_classify_background(source, block, &bg)) {
		servga_text_threshold(block, bg, shape);
	} else {
		return SERVGA_SHAPE_NONE;
	}
	return servga_classify_colours(source, block, shape, colour) ? result : SERVGA_SHAPE_NONE;
}
