// SPDX-License-Identifier: GPL-2.0-only
/*
 * Classifying cells as solid, sharp or dithered
 *
 * Text and line art must stay sharp, while photos and colours that the display lacks are dithered.
 * The fitters call this for each changed cell, before they choose its code.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "fit/cell.h"

/* Colours this close are adjacent steps of an RGB565 gradient, not text on a background. */
#define GRADIENT_STEP	9
/* A foreground drawn over a photo differs by at least this from every other pixel of its cell. */
#define FG_GAP		24
/* A foreground that is not in the palette also needs this many pixels, to rule out chance. */
#define FG_PIXELS_MIN	4

/*
 * Normalises a pattern's polarity, so that a pattern and its inverse share a tile and the letters
 * of a word share an attribute. Fonts leave the top right pixel clear, so that pixel is the
 * background, unless its colour covers under a third of the cell, as where a rule crosses the
 * corner.
 */
static void servga_cell_orient(struct servga_cell *cell, unsigned int height)
{
	unsigned int fg = servga_pattern_distance(&cell->pattern, &(union servga_pattern){});
	unsigned int pixels = height * SERVGA_CELL_WIDTH;
	bool corner = cell->pattern.line[0] & 1;

	if (corner == (3 * (corner ? pixels - fg : fg) > 2 * pixels))
		return;
	servga_pattern_invert(&cell->pattern, height);
	cell->attr = servga_attr_inverse(cell->attr);
}

/* Sets the attribute and kind of a cell whose pattern is already set. */
static void servga_cell_set_colours(struct servga_cell *cell, const u8 colour[2],
				    unsigned int height)
{
	cell->attr = colour[0] << 4 | colour[1];
	cell->kind = colour[0] == colour[1] ? SERVGA_CELL_SOLID : SERVGA_CELL_SHARP;
	if (cell->kind == SERVGA_CELL_SHARP)
		servga_cell_orient(cell, height);
}

/*
 * Returns whether a pattern has a stroke, as glyphs do: pixels with the other colour on both sides,
 * horizontally or vertically. An edge between two regions has none.
 */
static bool servga_cell_has_stroke(const union servga_pattern *pattern, unsigned int height)
{
	u8 crossed = 0;

	for (unsigned int y = 0; y < height; y++) {
		u8 line = pattern->line[y];
		u8 crossing = y ? line ^ pattern->line[y - 1] : 0;

		if (hweight8((line ^ line >> 1) & 0x7f) > 1 || (crossed & crossing))
			return true;
		crossed |= crossing;
	}
	return false;
}

/* Returns whether text has been seen on a colour that the display lacks. */
static bool servga_backgrounds_has(const struct servga_backgrounds *backgrounds, u32 rgb)
{
	for (unsigned int i = 0; i < min_t(u32, backgrounds->count, SERVGA_BACKGROUNDS); i++)
		if (backgrounds->rgb[i] == rgb)
			return true;
	return false;
}

/* Returns whether a colour is to be shown flat rather than dithered. */
static bool servga_cell_is_flat(u32 rgb, const struct servga_backgrounds *backgrounds,
				const struct servga_palette *palette)
{
	return servga_palette_match(palette, rgb) != SERVGA_NO_COLOUR ||
	       servga_backgrounds_has(backgrounds, rgb);
}

/* Returns whether a cell has at most two colours, and text has been seen on either. */
bool servga_backgrounds_in_cell(const struct servga_backgrounds *backgrounds,
				const struct servga_strips *strips, unsigned int height,
				unsigned int cell)
{
	struct servga_shape shape;

	return servga_strips_shape(strips, height, cell, &shape) &&
	       (servga_backgrounds_has(backgrounds, shape.bg) ||
		servga_backgrounds_has(backgrounds, shape.fg));
}

/* Returns whether the display has a shape's colours, and if so stores them in @colour. */
static bool servga_shape_is_exact(const struct servga_shape *shape,
				  const struct servga_palette *palette, u8 colour[2])
{
	colour[0] = servga_palette_match(palette, shape->bg);
	colour[1] = servga_palette_match(palette, shape->fg);
	return colour[0] != SERVGA_NO_COLOUR && colour[1] != SERVGA_NO_COLOUR &&
	       (colour[0] != colour[1] ||
		servga_colour_max_diff(shape->fg, shape->bg) <= GRADIENT_STEP);
}

/**
 * servga_shape_colours() - Choose display colours for a cell of at most two colours
 * @shape: the cell
 * @height: its height
 * @backgrounds: recent text backgrounds; the cell's may be added
 * @palette: the display's colours
 * @colour: the result, for clear pixels and then for set ones
 *
 * Return: false if the cell is better dithered.
 */
bool servga_shape_colours(const struct servga_shape *shape, unsigned int height,
			  struct servga_backgrounds *backgrounds,
			  const struct servga_palette *palette, u8 colour[2])
{
	bool reversed, flat;
	u32 bg, fg;

	if (servga_shape_is_exact(shape, palette, colour))
		return true;

	reversed = servga_pattern_distance(&shape->pattern, &(union servga_pattern){}) >
		   height * SERVGA_CELL_WIDTH / 2;
	bg = reversed ? shape->fg : shape->bg;
	fg = reversed ? shape->bg : shape->fg;
	flat = servga_cell_is_flat(bg, backgrounds, palette);

	/* If both map to one colour, change the foreground, to keep the background uniform. */
	colour[reversed] = servga_palette_nearest(palette, bg, SERVGA_NO_COLOUR);
	colour[!reversed] = colour[reversed];
	if (servga_colour_max_diff(fg, bg) <= GRADIENT_STEP)
		return flat;
	colour[!reversed] = servga_palette_nearest(palette, fg, colour[reversed]);

	if (!servga_cell_has_stroke(&shape->pattern, height))
		return flat && servga_cell_is_flat(fg, backgrounds, palette);
	if (!flat)
		backgrounds->rgb[backgrounds->count++ % SERVGA_BACKGROUNDS] = bg;
	return true;
}

/**
 * servga_cell_from_shape() - Classify a cell of at most two colours
 * @cell: the result
 * @shape: the cell's pattern and source colours
 * @height: the cell height
 * @backgrounds: recent text backgrounds; the cell's may be added
 * @palette: the display's colours
 *
 * Return: false if the cell needs servga_cell_from_pixels() instead.
 */
bool servga_cell_from_shape(struct servga_cell *cell, const struct servga_shape *shape,
			    unsigned int height, struct servga_backgrounds *backgrounds,
			    const struct servga_palette *palette)
{
	u8 colour[2];

	cell->pattern = shape->pattern;
	cell->inexact = !servga_shape_is_exact(shape, palette, colour);
	if (cell->inexact && !servga_shape_colours(shape, height, backgrounds, palette, colour))
		return false;

	servga_cell_set_colours(cell, colour, height);
	return true;
}

/*
 * Tries the pixels equal to @fg as the cell's pattern, and the mean of the rest as its background.
 * Returns the number of foreground pixels, or 0 if they do not stand out from the rest.
 */
static unsigned int servga_cell_try_fg(struct servga_shape *shape, const u32 *pixel,
				       unsigned int pitch, unsigned int height, u32 fg)
{
	unsigned int count = 0, sum[3] = {};

	*shape = (struct servga_shape){ .fg = fg };
	for (unsigned int y = 0; y < height; y++) {
		for (unsigned int x = 0; x < SERVGA_CELL_WIDTH; x++) {
			u32 rgb = pixel[y * pitch + x] & SERVGA_RGB_MASK;

			if (rgb == fg) {
				shape->pattern.line[y] |= 0x80 >> x;
				count++;
				continue;
			}
			if (servga_colour_max_diff(rgb, fg) < FG_GAP)
				return 0;
			for (unsigned int c = 0; c < 3; c++)
				sum[c] += servga_channel(rgb, c);
		}
	}
	if (count == height * SERVGA_CELL_WIDTH)
		return 0;

	for (unsigned int c = 0; c < 3; c++)
		shape->bg = shape->bg << 8 | sum[c] / (height * SERVGA_CELL_WIDTH - count);
	return count;
}

/* Detects text over a photo, or line art of several colours on one background. */
static bool servga_cell_find_fg(struct servga_cell *cell, const u32 *pixel, unsigned int pitch,
				unsigned int height, const struct servga_palette *palette,
				const u32 guesses[3])
{
	struct servga_shape best = {}, shape;
	unsigned int max_count = 0;

	for (unsigned int i = 0; i < 3; i++) {
		unsigned int count = servga_cell_try_fg(&shape, pixel, pitch, height, guesses[i]);

		if (count > max_count) {
			max_count = count;
			best = shape;
		}
	}
	if (!max_count)
		return false;
	if (servga_palette_match(palette, best.fg) == SERVGA_NO_COLOUR &&
	    (max_count < FG_PIXELS_MIN || !servga_cell_has_stroke(&best.pattern, height)))
		return false;

	/* The colour found takes its nearest match; on a clash, the mean of the rest changes. */
	cell->attr = servga_attr_inverse(servga_palette_attr(palette, best.bg, best.fg));
	cell->pattern = best.pattern;
	servga_cell_orient(cell, height);
	return true;
}

/**
 * servga_cell_from_pixels() - Classify a cell that can only be approximated
 * @cell: the result
 * @samples: receives the cell at low resolution
 * @pixel: the cell's top left pixel in the frame
 * @pitch: the frame's width
 * @height: the cell height
 * @palette: the display's colours
 */
void servga_cell_from_pixels(struct servga_cell *cell, struct servga_samples *samples,
			     const u32 *pixel, unsigned int pitch, unsigned int height,
			     const struct servga_palette *palette)
{
	/* Foreground candidates: the darkest pixel, the brightest, and one in the palette */
	u32 guesses[3] = { 0, 0, pixel[0] & SERVGA_RGB_MASK };
	u64 darkest = U64_MAX, brightest = 0;

	for (unsigned int s = 0; s < SERVGA_SAMPLES; s++) {
		unsigned int top = servga_sample_top(s / SERVGA_SAMPLE_SIDE, height);
		unsigned int sample_lines = servga_sample_top(s / SERVGA_SAMPLE_SIDE + 1, height) -
					    top;
		const u32 *sample = pixel + top * pitch + s % SERVGA_SAMPLE_SIDE * 2;
		unsigned int red = 0, green = 0, blue = 0;

		for (unsigned int i = 0; i < 2 * sample_lines; i++) {
			u32 rgb = sample[i / 2 * pitch + i % 2] & SERVGA_RGB_MASK;
			unsigned int r = palette->linear[servga_channel(rgb, 0)];
			unsigned int g = palette->linear[servga_channel(rgb, 1)];
			unsigned int b = palette->linear[servga_channel(rgb, 2)];
			u64 rank = (u64)(r + g + b) << 32 | rgb;

			red += r;
			green += g;
			blue += b;
			darkest = min(darkest, rank);
			brightest = max(brightest, rank);
			if (servga_palette_match(palette, rgb) != SERVGA_NO_COLOUR)
				guesses[2] = rgb;
		}
		samples->linear[s][0] = red / (2 * sample_lines);
		samples->linear[s][1] = green / (2 * sample_lines);
		samples->linear[s][2] = blue / (2 * sample_lines);
	}

	guesses[0] = darkest & SERVGA_RGB_MASK;
	guesses[1] = brightest & SERVGA_RGB_MASK;
	cell->inexact = true;
	cell->kind = servga_cell_find_fg(cell, pixel, pitch, height, palette, guesses) ?
		     SERVGA_CELL_SHARP : SERVGA_CELL_DITHERED;
}

static unsigned int servga_brightness(u32 rgb)
{
	return 2 * servga_channel(rgb, 0) + 5 * servga_channel(rgb, 1) + servga_channel(rgb, 2);
}

/*
 * Replaces dithering, where it is disabled, by a threshold at the cell's mean brightness: the
 * brighter pixels take one colour and the rest another.
 */
void servga_cell_split(struct servga_cell *cell, const u32 *pixel, unsigned int pitch,
		       unsigned int height, const struct servga_palette *palette)
{
	unsigned int pixels = height * SERVGA_CELL_WIDTH, total = 0;
	unsigned int count[2] = {}, sum[2][3] = {};
	u8 colour[2];

	for (unsigned int n = 0; n < pixels; n++)
		total += servga_brightness(pixel[n / 8 * pitch + n % 8]);

	cell->pattern = (union servga_pattern){};
	for (unsigned int n = 0; n < pixels; n++) {
		u32 rgb = pixel[n / 8 * pitch + n % 8];
		bool bright = servga_brightness(rgb) * pixels > total;

		cell->pattern.line[n / 8] |= bright << (7 - n % 8);
		count[bright]++;
		for (unsigned int c = 0; c < 3; c++)
			sum[bright][c] += servga_channel(rgb, c);
	}

	for (unsigned int side = 0; side < 2; side++) {
		unsigned int from = count[side] ? side : 0;
		u32 mean = 0;

		for (unsigned int c = 0; c < 3; c++)
			mean = mean << 8 | sum[from][c] / count[from];
		colour[side] = servga_palette_nearest(palette, mean, SERVGA_NO_COLOUR);
	}
	servga_cell_set_colours(cell, colour, height);
}
