// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converting a frame to the bitmap of the PIC18 board's plot mode, which has two colours
 *
 * The two are the frame's most common colours. Text in any other colour is shown in the foreground,
 * and pixels that match none of the display's colours get an ordered dither with a 4x4 Bayer
 * matrix.
 */

#include <linux/kernel.h>

#include "pic18/plot/plot.h"

#define WHITE	15
/*
 * A colour replaces one in use only if it is this many times as common. Less follows the frame more
 * closely, but redraws the whole screen more often.
 */
#define HYSTERESIS	2

static u8 servga_mono_most_common(const unsigned int count[SERVGA_COLOURS], u8 in_use, u8 except)
{
	u8 best = in_use != except ? in_use : except ^ WHITE;
	unsigned int max_count = count[best] * HYSTERESIS;

	for (u8 colour = 0; colour < SERVGA_COLOURS; colour++) {
		if (colour != except && count[colour] > max_count) {
			max_count = count[colour];
			best = colour;
		}
	}
	return best;
}

/* Chooses the screen's two colours. A frame that is mostly inexact is white on black. */
static u8 servga_mono_attr(const struct servga_plot *plot)
{
	const struct servga_strips *strips = &plot->source.strips;
	unsigned int count[SERVGA_COLOURS] = {};
	u8 attr = plot->newest.attr, bg;

	if (strips->inexact > strips->grid.cells / 2)
		return WHITE;

	for (unsigned int i = 0; i < strips->grid.cells; i++) {
		struct servga_shape shape;
		unsigned int set_pixels;

		if (!servga_strips_shape(strips, SERVGA_STRIP_LINES, i, &shape))
			continue;
		set_pixels = servga_pattern_count(&shape.pattern);
		count[servga_palette_nearest(&plot->source.palette, shape.fg, SERVGA_NO_COLOUR)] +=
			set_pixels;
		count[servga_palette_nearest(&plot->source.palette, shape.bg, SERVGA_NO_COLOUR)] +=
			SERVGA_STRIP_LINES * SERVGA_CELL_WIDTH - set_pixels;
	}
	bg = servga_mono_most_common(count, servga_attr_bg(attr), SERVGA_NO_COLOUR);
	return bg << 4 | servga_mono_most_common(count, servga_attr_fg(attr), bg);
}

/*
 * Ordered dither: returns whether a pixel, projected on the axis from background to foreground,
 * exceeds its position's threshold.
 */
static bool servga_mono_dither(const struct servga_plot *plot, u32 rgb, int x, int y)
{
	static const u8 threshold[4][4] = {
		{ 1, 17, 5, 21 }, { 25, 9, 29, 13 }, { 7, 23, 3, 19 }, { 31, 15, 27, 11 },
	};
	const struct servga_palette *palette = &plot->source.palette;
	s64 along = 0, length = 0;

	for (unsigned int c = 0; c < 3; c++) {
		u8 attr = plot->newest.attr;
		int bg = servga_palette_linear(palette, servga_attr_bg(attr), c);
		int axis = servga_palette_linear(palette, servga_attr_fg(attr), c) - bg;

		along += (palette->linear[servga_channel(rgb, c)] - bg) * axis;
		length += axis * axis;
	}
	return 32 * along >
	       (!plot->source.frame->undithered ? threshold[y % 4][x % 4] : 8) * length;
}

static void servga_mono_read_cell(struct servga_plot *plot, unsigned int i)
{
	unsigned int height = plot->source.grid.height;
	int left = i % SERVGA_COLUMNS * SERVGA_CELL_WIDTH, top = i / SERVGA_COLUMNS * height;
	u8 bg = servga_attr_bg(plot->newest.attr), pair[2];
	struct servga_shape shape;
	bool sharp = servga_classify_cell(&plot->source, i, &shape, pair) != SERVGA_SHAPE_NONE;

	/* A bar in another colour is all foreground, so any text on it must be background. */
	if (sharp && pair[0] != pair[1] && pair[0] != bg && pair[1] != bg)
		bg = pair[!servga_pattern_is_dense(&shape.pattern, height)];

	for (unsigned int n = 0; n < height * SERVGA_CELL_WIDTH; n++) {
		int x = left + n % SERVGA_CELL_WIDTH, y = top + n / SERVGA_CELL_WIDTH;
		u32 rgb = plot->source.frame->pixel[y * SERVGA_PIC18_WIDTH + x];
		u8 colour = sharp ? pair[shape.pattern.line[y - top] >> (7 - x % 8) & 1] :
				    servga_palette_match(&plot->source.palette, rgb);

		servga_mono_put(&plot->newest, x, y, colour == SERVGA_NO_COLOUR ?
				servga_mono_dither(plot, rgb, x, y) : colour != bg);
	}
}

/* Returns whether the frame has no colours but the screen's two. */
static bool servga_mono_is_exact(const struct servga_plot *plot)
{
	u8 attr = plot->newest.attr;

	for (unsigned int i = 0; i < plot->source.strips.grid.cells; i++) {
		struct servga_shape shape;
		u8 fg, bg;

		if (!servga_strips_shape(&plot->source.strips, SERVGA_STRIP_LINES, i, &shape))
			return false;
		fg = servga_palette_match(&plot->source.palette, shape.fg);
		bg = servga_palette_match(&plot->source.palette, shape.bg);
		if ((fg != servga_attr_fg(attr) && fg != servga_attr_bg(attr)) ||
		    (bg != servga_attr_fg(attr) && bg != servga_attr_bg(attr)))
			return false;
	}
	return !servga_source_has_brown(&plot->source);
}

unsigned int servga_plot_analyse(struct servga_encoder *enc, struct servga_frame *frame)
{
	struct servga_plot *plot = to_plot(enc);
	struct servga_source *source = &plot->source;
	unsigned int i;
	u8 attr;

	if (!servga_source_update(source, frame))
		return 0;

	attr = servga_mono_attr(plot);
	if (attr != plot->newest.attr)
		bitmap_set(source->changed, 0, source->grid.cells);
	plot->newest.attr = attr;
	for_each_set_bit(i, source->changed, source->grid.cells)
		servga_mono_read_cell(plot, i);
	enc->losses = servga_mono_is_exact(plot) ? 0 : BIT(SERVGA_LOSS_COLOURS);
	return servga_source_count_changed(source);
}
