// SPDX-License-Identifier: GPL-2.0-only
/*
 * Classifying a cell of the frame for the PIC18 board, where a cell can have only two colours
 *
 * source/classify.c recognises flat colours and text on a flat background. The cells that it
 * rejects are examined here. If some of their pixels are all one colour that stands out from the
 * rest, as in a caption over a photo, the cell is shown sharp: that colour on the mean of the
 * others. Otherwise the cell is downsampled to 4x4 samples, from which it is dithered later.
 */

#include <linux/kernel.h>
#include <linux/sched.h>

#include "pic18/cell.h"

/*
 * What it takes for one colour to count as drawn over a photo. Lower limits keep fainter text
 * sharp, but turn more of a photo's own cells into blotches of two flat colours.
 *
 * It must differ in some channel by FG_GAP from every other pixel of the cell, and by FG_CONTRAST
 * from their mean. Unless the display has that colour, it must also cover FG_PIXELS_MIN pixels.
 */
#define FG_GAP		24
#define FG_CONTRAST	0x38
#define FG_PIXELS_MIN	4

/*
 * Normalises a pattern's polarity, so that a pattern and its inverse share a tile and the letters
 * of a word share an attribute. Fonts leave the top right pixel clear, so that pixel is the
 * background, unless its colour covers under a third of the cell, as where a rule crosses the
 * corner.
 */
static void servga_cell_orient(struct servga_cell *cell, unsigned int height)
{
	unsigned int fg = servga_pattern_count(&cell->pattern);
	unsigned int pixels = height * SERVGA_CELL_WIDTH;
	bool corner = cell->pattern.line[0] & 1;

	if (corner == (3 * (corner ? pixels - fg : fg) > 2 * pixels))
		return;
	servga_pattern_invert(&cell->pattern, height);
	cell->attr = servga_attr_inverse(cell->attr);
}

/* Sets the attribute and kind of a cell whose pattern is already set. */
void servga_cell_set_colours(struct servga_cell *cell, const u8 colour[2], unsigned int height)
{
	cell->attr = colour[0] << 4 | colour[1];
	cell->kind = colour[0] == colour[1] ? SERVGA_CELL_SOLID : SERVGA_CELL_SHARP;
	if (cell->kind == SERVGA_CELL_SHARP)
		servga_cell_orient(cell, height);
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
	if (!max_count || servga_colour_max_diff(best.fg, best.bg) < FG_CONTRAST)
		return false;
	if (servga_palette_match(palette, best.fg) == SERVGA_NO_COLOUR &&
	    (max_count < FG_PIXELS_MIN || !servga_pattern_has_stroke(&best.pattern, height)))
		return false;

	/* If both colours round to the same one, it is the background that gives way. */
	cell->attr = servga_palette_nearest(palette, best.fg, SERVGA_NO_COLOUR);
	cell->attr |= servga_palette_nearest(palette, best.bg, cell->attr) << 4;
	cell->pattern = best.pattern;
	servga_cell_orient(cell, height);
	return true;
}

/**
 * servga_cell_from_pixels() - Downsample a cell of many colours, and classify it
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

/**
 * servga_cell_classify() - Classify a cell of the frame as solid, sharp or dithered
 * @cell: the result
 * @samples: receives the cell at low resolution
 * @source: the frame
 * @i: the cell's index
 *
 * Return: true if the cell is not a shape on a flat colour, in which case @samples is valid.
 */
bool servga_cell_classify(struct servga_cell *cell, struct servga_samples *samples,
			  const struct servga_source *source, unsigned int i)
{
	unsigned int height = source->grid.height, pitch = source->frame->width;
	const u32 *pixel = servga_cell_pixels(source, i);
	struct servga_shape shape;
	u8 colour[2];
	enum servga_shape_fit fit = servga_classify_cell(source, i, &shape, colour);

	*cell = (struct servga_cell){ .inexact = fit != SERVGA_SHAPE_EXACT };
	if (fit != SERVGA_SHAPE_NONE) {
		cell->pattern = shape.pattern;
		servga_cell_set_colours(cell, colour, height);
		return false;
	}

	servga_cell_from_pixels(cell, samples, pixel, pitch, height, &source->palette);
	if (cell->kind == SERVGA_CELL_DITHERED && source->frame->undithered)
		servga_cell_split(cell, pixel, pitch, height, &source->palette);
	cond_resched();
	return true;
}
