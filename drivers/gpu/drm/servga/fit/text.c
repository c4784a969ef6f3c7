// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognising text in the pixels of one cell, and reducing it to two colours
 *
 * Anti-aliased text is two colours with a soft edge. What tells it from a photo is the flat colour
 * around it: neighbouring pixels that are exactly equal, which a camera's noise hardly ever leaves.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "fit/text.h"

#define WIDTH		SERVGA_CELL_WIDTH
/* Bitmap text that is not aligned with the cells has up to two words and two backgrounds in one. */
#define BITMAP_COLOURS	4
/* A colour is beyond doubt flat with this many equal pairs of pixels, */
#define FLAT_PAIRS	12
/* and this many for each pair that is nearly but not quite equal. */
#define FLAT_PURITY	6
/* A block is beyond doubt text only with this much contrast. */
#define TEXT_CONTRAST	0x48
/* A blend of two colours is off by no more than this in any channel. */
#define BLEND_ERROR	4
/* Pixels that differ from the background by less than this are never foreground. */
#define CONTRAST_MIN	0x1c
/* A pixel is foreground from this many 32nds of the strongest pixel next to it, */
#define LOCAL_LEVEL	16
/* and this many of the strongest in the cell. */
#define CELL_LEVEL	10
/* Thin strokes seldom cover a whole pixel, so a word's colour is sought this many cells around. */
#define COLOUR_REACH	2

static bool servga_pixel_equal(u32 a, u32 b)
{
	return !((a ^ b) & SERVGA_RGB_MASK);
}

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

/* Returns whether a block has only a few colours, which are not steps of a ramp. */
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
		if (servga_colour_max_diff(colour[n], colour[0]) >= TEXT_CONTRAST)
			return true;
	return false;
}

/* Returns whether a colour fills a strip in or next to a block, as no stroke of text does. */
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

/*
 * Returns whether a shape, with its background the larger part, looks like part of a bitmap glyph.
 * A straight bar may be just a gap between two areas.
 */
bool servga_text_is_glyph(const struct servga_block *block, const struct servga_shape *shape)
{
	bool vertical = true, horizontal = true;

	for (unsigned int y = 0; y < block->height; y++) {
		u8 line = shape->pattern.line[y];

		vertical &= line == shape->pattern.line[0];
		horizontal &= line == 0 || line == 0xff;
	}
	return !vertical && !horizontal && !servga_pixel_near(shape->fg, shape->bg) &&
	       servga_pattern_has_stroke(&shape->pattern, block->height) &&
	       !servga_block_touches_area(block, shape->fg);
}

/* Returns whether a colour is some blend of @bg and @fg. */
static bool servga_is_blend(u32 rgb, u32 bg, u32 fg, int tolerance)
{
	int along = 0, length = servga_colour_distance(fg, bg), to[3], axis[3];

	for (unsigned int c = 0; c < 3; c++) {
		to[c] = servga_channel(rgb, c) - servga_channel(bg, c);
		axis[c] = servga_channel(fg, c) - servga_channel(bg, c);
		along += to[c] * axis[c];
	}
	along = clamp(along, 0, length);
	for (unsigned int c = 0; c < 3; c++)
		if (abs(to[c] * length - axis[c] * along) > tolerance * length)
			return false;
	return true;
}

/* Returns the pixel of a block that differs most from @bg. */
static u32 servga_text_farthest(const struct servga_block *block, u32 bg)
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
		if (!servga_is_blend(servga_block_line(block, i / WIDTH)[i % WIDTH], bg, fg,
				     SERVGA_GRADIENT_STEP))
			return false;
	return servga_colour_max_diff(fg, bg) >= TEXT_CONTRAST;
}

/* Returns the colour of the word that a block is part of. */
static u32 servga_text_colour(const struct servga_block *block, u32 bg)
{
	unsigned int end = min(block->col + COLOUR_REACH + 1, block->strips->grid.columns);
	u32 own = servga_text_farthest(block, bg), fg = own;
	struct servga_block other = *block;

	for (other.col -= min_t(u32, other.col, COLOUR_REACH); other.col < end; other.col++) {
		u32 rgb = other.col == block->col ? own : servga_text_farthest(&other, bg);

		if (servga_colour_distance(rgb, bg) > servga_colour_distance(fg, bg) &&
		    32 * servga_colour_max_diff(own, bg) >=
		    CELL_LEVEL * servga_colour_max_diff(rgb, bg) &&
		    servga_is_blend(own, bg, rgb, BLEND_ERROR))
			fg = rgb;
	}
	return fg;
}

/*
 * Fills @strength with each pixel's difference from @bg, for a block and one pixel around it.
 * Returns the largest.
 */
static u8 servga_text_strengths(const struct servga_block *block, u32 bg, u8 strength[][WIDTH + 2])
{
	const struct servga_grid *grid = &block->strips->grid;
	int first = block->col ? -1 : 0, end = WIDTH + (block->col + 1 < grid->columns);
	u8 strongest = 0;

	for (int y = -1; y <= (int)block->height; y++) {
		const u32 *pixel;

		if (block->top + y >= grid->rows * SERVGA_STRIP_LINES)
			continue;
		pixel = servga_block_line(block, y);
		for (int x = first; x < end; x++) {
			if (servga_pixel_equal(pixel[x], bg))
				continue;
			strength[y + 1][x + 1] = servga_colour_max_diff(pixel[x], bg);
			strongest = max(strongest, strength[y + 1][x + 1]);
		}
	}
	return strongest;
}

/*
 * Cuts each pixel at about half the contrast around it. One level for the whole cell would lose the
 * thin strokes, or fill in the gaps between the thick ones.
 */
void servga_text_pattern(const struct servga_block *block, u32 bg, union servga_pattern *pattern)
{
	u8 strength[SERVGA_HEIGHT_MAX + 2][WIDTH + 2] = {};
	int level = max(servga_text_strengths(block, bg, strength) * CELL_LEVEL / 32, CONTRAST_MIN);

	*pattern = (union servga_pattern){};
	for (unsigned int i = 0; i < block->height * WIDTH; i++) {
		unsigned int x = i % WIDTH, y = i / WIDTH;
		u8 own = strength[y + 1][x + 1], local = 0;

		if (own < level)
			continue;
		for (unsigned int n = 0; n < 9; n++)
			local = max(local, strength[y + n / 3][x + n % 3]);
		if (32 * own >= LOCAL_LEVEL * local)
			pattern->line[y] |= 0x80 >> x;
	}
}

/**
 * servga_text_threshold() - Reduce a block of text to two colours
 * @block: the block
 * @bg: the colour that the text stands on
 * @shape: the result, with @bg as its background
 */
void servga_text_threshold(const struct servga_block *block, u32 bg, struct servga_shape *shape)
{
	struct servga_flat flat[SERVGA_FLATS];

	shape->bg = bg;
	shape->fg = bg;
	servga_text_pattern(block, bg, &shape->pattern);
	if (servga_pattern_blank(&shape->pattern))
		return;

	/* The edge of a bar keeps its colour where the tips of a word share its cell. */
	servga_text_flats(block, flat);
	for (unsigned int n = 0; n < SERVGA_FLATS; n++) {
		shape->fg = flat[n].rgb;
		if (2 * flat[n].pairs > servga_pattern_count(&shape->pattern) &&
		    servga_colour_max_diff(shape->fg, bg) >= TEXT_CONTRAST &&
		    servga_block_touches_area(block, shape->fg))
			return;
	}
	shape->fg = servga_text_colour(block, bg);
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
 * Return: true for a stroke on a flat colour, or a soft edge between two flat colours.
 */
bool servga_text_is_smooth(const struct servga_block *block, u32 *bg)
{
	struct servga_flat flat[SERVGA_FLATS];
	union servga_pattern pattern = {};

	/* An enlarged photo has equal pairs too, but hardly a whole line. */
	if (!servga_text_has_flat_line(block))
		return false;

	servga_text_flats(block, flat);
	*bg = flat[0].rgb;
	if (!servga_text_is_flat(block, &flat[0]) || !servga_text_is_blend(block, *bg) ||
	    servga_text_is_bitmap(block))
		return false;
	if (flat[1].rgb == servga_text_farthest(block, *bg) && servga_text_is_flat(block, &flat[1]))
		return true;

	/* The edge of a photo has strokes too, but not with the flat colour on both sides. */
	for (unsigned int i = 0; i < block->height * WIDTH; i++)
		if (!servga_pixel_near(servga_block_line(block, i / WIDTH)[i % WIDTH], *bg))
			pattern.line[i / WIDTH] |= 0x80 >> i % WIDTH;
	return servga_pattern_has_stroke(&pattern, block->height);
}
