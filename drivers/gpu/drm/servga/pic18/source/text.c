// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests on the pixels of one block, 8 wide, by which classify.c tells text from a photograph
 *
 * Text is drawn on a flat colour: one in which adjacent pixels are exactly equal, as a camera's
 * noise hardly ever leaves them. Bitmap text has only a few colours in a block. Anti-aliased
 * ("smooth") text has many, but all are blends of its colour and the background: on black, the
 * edges of an orange letter are all darker oranges.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/source/text.h"

#define WIDTH		SERVGA_CELL_WIDTH
/* Unaligned bitmap text may have two colours on two backgrounds. More would admit photographs. */
#define BITMAP_COLOURS	4
/*
 * A colour is certainly flat with FLAT_PAIRS equal pairs of adjacent pixels, and FLAT_PURITY of
 * them for each pair that differs slightly, as noise does. Lower values find denser text, but also
 * take a photograph's sky for a background.
 */
#define FLAT_PAIRS	12
#define FLAT_PURITY	6
/*
 * In a frame that is much photograph, a glyph needs this contrast. With less, the neighbouring
 * shades of a picture in 256 colours would be taken for text; more would dither dim captions.
 */
#define PHOTO_CONTRAST	0x20

static bool servga_pixel_near(u32 a, u32 b)
{
	return servga_pixel_equal(a, b) || servga_colour_max_diff(a, b) <= SERVGA_GRADIENT_STEP;
}

/* Finds a block's most common flat colours, and sorts them with the most common first. */
void servga_text_flats(const struct servga_block *block, struct servga_flat flat[SERVGA_FLATS])
{
	memset(flat, 0, SERVGA_FLATS * sizeof(*flat));
	for (unsigned int y = 0; y < block->height; y++) {
		const u32 *pixel = servga_block_line(block, y);

		for (unsigned int x = 1; x < WIDTH; x++) {
			unsigned int n = 0;

			if (!servga_pixel_equal(pixel[x], pixel[x - 1]))
				continue;
			while (n < SERVGA_FLATS && flat[n].pairs &&
			       !servga_pixel_near(flat[n].rgb, pixel[x]))
				n++;
			if (n == SERVGA_FLATS)
				flat[--n].pairs = 0;
			if (!flat[n].pairs++)
				flat[n].rgb = pixel[x] & SERVGA_RGB_MASK;
			for (; n && flat[n].pairs > flat[n - 1].pairs; n--)
				swap(flat[n], flat[n - 1]);
		}
	}
}

/* Returns whether a block has only a few colours, distinct enough not to be a gradient. */
bool servga_text_is_bitmap(const struct servga_block *block)
{
	u32 colour[BITMAP_COLOURS];
	unsigned int count = 0;

	for (unsigned int i = 0; i < block->height * WIDTH; i++) {
		u32 rgb = servga_block_line(block, i / WIDTH)[i % WIDTH];
		unsigned int n = 0;

		while (n < count && !servga_pixel_near(colour[n], rgb))
			n++;
		if (n == BITMAP_COLOURS || (n < count && !servga_pixel_equal(colour[n], rgb)))
			return false;
		if (n == count)
			colour[count++] = rgb;
	}
	for (unsigned int n = 1; n < count; n++)
		if (servga_colour_max_diff(colour[n], colour[0]) >= SERVGA_TEXT_CONTRAST)
			return true;
	return false;
}

/* Returns whether a colour fills 8x4 pixels in or next to a block, as no stroke of text does. */
bool servga_block_touches_area(const struct servga_block *block, u32 rgb)
{
	const struct servga_grid *grid = &block->strips->grid;
	int last = (block->top + block->height - 1) / SERVGA_STRIP_LINES + 1;

	for (int row = (int)block->top / SERVGA_STRIP_LINES - 1; row <= last; row++) {
		for (int col = (int)block->col - 1; col <= (int)block->col + 1; col++) {
			const struct servga_strip *strip;

			if ((unsigned int)row >= grid->rows || (unsigned int)col >= grid->columns)
				continue;
			strip = &block->strips->strip[row * grid->columns + col];
			if (strip->fg == strip->bg &&
			    servga_colour_max_diff(strip->bg, rgb) <= SERVGA_GRADIENT_STEP)
				return true;
		}
	}
	return false;
}

/* Returns whether a shape, with its background the larger part, looks like a bitmap glyph. */
bool servga_text_is_glyph(const struct servga_block *block, const struct servga_shape *shape)
{
	bool photo = block->strips->many_coloured > block->strips->grid.cells / 4;
	unsigned int contrast = photo ? PHOTO_CONTRAST : SERVGA_GRADIENT_STEP + 1;

	return servga_colour_max_diff(shape->fg, shape->bg) >= contrast &&
	       servga_pattern_has_stroke(&shape->pattern, block->height) &&
	       !servga_block_touches_area(block, shape->fg);
}

/* Returns the pixel of a block that differs most from @bg. */
u32 servga_text_farthest(const struct servga_block *block, u32 bg)
{
	unsigned int max_distance = 0;
	u32 farthest = bg;

	for (unsigned int y = 0; y < block->height; y++) {
		const u32 *pixel = servga_block_line(block, y);

		for (unsigned int x = 0; x < WIDTH; x++) {
			unsigned int distance;

			if (servga_pixel_equal(pixel[x], bg))
				continue;
			distance = servga_colour_distance(pixel[x], bg);
			if (distance > max_distance) {
				max_distance = distance;
				farthest = pixel[x] & SERVGA_RGB_MASK;
			}
		}
	}
	return farthest;
}

/* Returns whether a block is all blends of @bg, which may be a gradient, and one other colour. */
bool servga_text_is_blend(const struct servga_block *block, u32 bg)
{
	u32 fg = servga_text_farthest(block, bg);

	for (unsigned int i = 0; i < block->height * WIDTH; i++)
		if (!servga_colour_is_blend(servga_block_line(block, i / WIDTH)[i % WIDTH], bg, fg,
					    SERVGA_GRADIENT_STEP))
			return false;
	return servga_colour_max_diff(fg, bg) >= SERVGA_TEXT_CONTRAST;
}

/*
 * Returns whether each channel of a block departs from @bg in only one direction. Unlike a blend,
 * that holds for subpixel anti-aliasing too.
 */
bool servga_text_is_one_sided(const struct servga_block *block, u32 bg)
{
	unsigned int above = 0, below = 0;

	for (unsigned int i = 0; i < block->height * WIDTH; i++) {
		u32 rgb = servga_block_line(block, i / WIDTH)[i % WIDTH];

		for (unsigned int c = 0; c < 3; c++) {
			int diff = servga_channel(rgb, c) - servga_channel(bg, c);

			above |= (diff > SERVGA_GRADIENT_STEP) << c;
			below |= (diff < -SERVGA_GRADIENT_STEP) << c;
		}
	}
	return !(above & below);
}

/* Returns whether a block has enough of a flat colour, and so little noise, that it is no photo. */
bool servga_text_is_flat(const struct servga_block *block, const struct servga_flat *flat)
{
	unsigned int noisy = 0;

	if (flat->pairs < FLAT_PAIRS)
		return false;

	for (unsigned int y = 0; y < block->height; y++) {
		const u32 *pixel = servga_block_line(block, y);

		for (unsigned int x = 1; x < WIDTH; x++)
			noisy += !servga_pixel_equal(pixel[x], pixel[x - 1]) &&
				 servga_pixel_near(pixel[x], flat->rgb) &&
				 servga_pixel_near(pixel[x - 1], flat->rgb);
	}
	return noisy * FLAT_PURITY <= flat->pairs;
}

/* Returns whether a block's left or right half is all one colour, as beside a box's soft edge. */
bool servga_text_has_margin(const struct servga_block *block, u32 rgb)
{
	bool flat[2] = { true, true };

	for (unsigned int i = 0; i < block->height * WIDTH && (flat[0] || flat[1]); i++)
		flat[i % WIDTH >= WIDTH / 2] &=
			servga_pixel_equal(servga_block_line(block, i / WIDTH)[i % WIDTH], rgb);
	return flat[0] || flat[1];
}

static bool servga_text_has_flat_line(const struct servga_block *block)
{
	for (unsigned int y = 0; y < block->height; y++) {
		const u32 *pixel = servga_block_line(block, y);
		unsigned int x = 1;

		while (x < WIDTH && servga_pixel_equal(pixel[x], pixel[0]))
			x++;
		if (x == WIDTH)
			return true;
	}
	return false;
}

/**
 * servga_text_is_smooth() - Test whether a block is beyond doubt an anti-aliased shape
 * @block: the block, which has more than two colours
 * @bg: receives the colour that the shape stands on
 *
 * Return: true for a stroke with soft edges on a flat colour.
 */
bool servga_text_is_smooth(const struct servga_block *block, u32 *bg)
{
	struct servga_flat flat[SERVGA_FLATS];
	union servga_pattern pattern = {};
	u32 fg;

	/* An enlarged photograph has equal pairs of pixels too, but seldom eight in a row. */
	if (!servga_text_has_flat_line(block))
		return false;

	servga_text_flats(block, flat);
	*bg = flat[0].rgb;
	if (!servga_text_is_flat(block, &flat[0]) || !servga_text_is_one_sided(block, *bg) ||
	    servga_text_is_bitmap(block))
		return false;

	fg = servga_text_farthest(block, *bg);
	if (servga_colour_max_diff(fg, *bg) < SERVGA_TEXT_CONTRAST)
		return false;

	/* A stroke has the flat colour on both sides, which the edge of a photograph does not. */
	for (unsigned int i = 0; i < block->height * WIDTH; i++)
		if (!servga_pixel_near(servga_block_line(block, i / WIDTH)[i % WIDTH], *bg))
			pattern.line[i / WIDTH] |= 0x80 >> i % WIDTH;
	return servga_pattern_has_stroke(&pattern, block->height);
}
