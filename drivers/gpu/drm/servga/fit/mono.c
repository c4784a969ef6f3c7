// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fitting a frame to plot mode, which has two colours for the whole screen
 *
 * They are the picture's two commonest. Text in any other is shown in the ink, and whatever has
 * no colour of the display's is dithered.
 */

#include <linux/kernel.h>

#include "fit/fit.h"

#define WHITE	15
/* Changing a colour's part redraws the picture, so the one that has it counts this many times. */
#define INCUMBENCY	2

static u8 servga_mono_commonest(const unsigned int count[SERVGA_COLOURS], u8 incumbent, u8 except)
{
	u8 best = incumbent != except ? incumbent : except ^ WHITE;
	unsigned int most = count[best] * INCUMBENCY;

	for (u8 colour = 0; colour < SERVGA_COLOURS; colour++) {
		if (colour != except && count[colour] > most) {
			most = count[colour];
			best = colour;
		}
	}
	return best;
}

static u8 servga_mono_attr(const struct servga_picture *picture)
{
	const struct servga_strips *strips = &picture->strips;
	unsigned int count[SERVGA_COLOURS] = {};
	u8 attr = picture->mono.attr, paper;

	if (strips->inexact > strips->grid.cells / 2)
		return WHITE;

	for (unsigned int i = 0; i < strips->grid.cells; i++) {
		struct servga_shape shape;
		unsigned int inked;

		if (!servga_strips_shape(strips, SERVGA_STRIP_LINES, i, &shape))
			continue;
		inked = servga_pattern_distance(&shape.pattern, &(union servga_pattern){});
		count[servga_palette_nearest(&picture->palette, shape.ink, SERVGA_NO_COLOUR)] +=
			inked;
		count[servga_palette_nearest(&picture->palette, shape.paper, SERVGA_NO_COLOUR)] +=
			SERVGA_STRIP_LINES * SERVGA_CELL_WIDTH - inked;
	}
	paper = servga_mono_commonest(count, servga_attr_paper(attr), SERVGA_NO_COLOUR);
	return paper << 4 | servga_mono_commonest(count, servga_attr_ink(attr), paper);
}

/* Returns whether a pixel is further from the paper towards the ink than its threshold. */
static bool servga_mono_dither(const struct servga_picture *picture, u32 rgb, int x, int y)
{
	static const u8 order[4][4] = {
		{ 1, 17, 5, 21 }, { 25, 9, 29, 13 }, { 7, 23, 3, 19 }, { 31, 15, 27, 11 },
	};
	const struct servga_palette *palette = &picture->palette;
	s64 along = 0, length = 0;

	for (unsigned int c = 0; c < 3; c++) {
		int paper = servga_palette_glow(palette, servga_attr_paper(picture->mono.attr), c);
		int axis = servga_palette_glow(palette, servga_attr_ink(picture->mono.attr), c) -
			   paper;

		along += (palette->light[servga_channel(rgb, c)] - paper) * axis;
		length += axis * axis;
	}
	return 32 * along > (picture->dither ? order[y % 4][x % 4] : 8) * length;
}

static void servga_mono_read_cell(struct servga_picture *picture, const u32 *frame, unsigned int i)
{
	unsigned int height = picture->goal.grid.height;
	int left = i % SERVGA_COLUMNS * SERVGA_CELL_WIDTH, top = i / SERVGA_COLUMNS * height;
	u8 paper = servga_attr_paper(picture->mono.attr), pair[2];
	struct servga_shape shape;
	bool sharp =
		servga_strips_shape(&picture->strips, height, i, &shape) &&
		servga_shape_colours(&shape, height, &picture->papers, &picture->palette, pair);

	/* Text that has neither of its colours on the screen still needs one to be the paper. */
	if (sharp && pair[0] != pair[1] && pair[0] != paper && pair[1] != paper)
		paper = pair[pair[0] == servga_attr_ink(picture->mono.attr)];

	for (unsigned int n = 0; n < height * SERVGA_CELL_WIDTH; n++) {
		int x = left + n % SERVGA_CELL_WIDTH, y = top + n / SERVGA_CELL_WIDTH;
		u32 rgb = frame[y * SERVGA_WIDTH + x];
		u8 colour = sharp ? pair[shape.pattern.line[y - top] >> (7 - x % 8) & 1] :
				    servga_palette_match(&picture->palette, rgb);

		servga_mono_put(&picture->mono, x, y,
				colour == SERVGA_NO_COLOUR ?
					servga_mono_dither(picture, rgb, x, y) :
					colour != paper);
	}
}

static bool servga_mono_read(struct servga_picture *picture, const u32 *frame)
{
	struct servga_goal *goal = &picture->goal;
	u8 attr = servga_mono_attr(picture);
	unsigned int i;

	if (attr != picture->mono.attr)
		bitmap_set(goal->drawn, 0, goal->grid.cells);
	picture->mono.attr = attr;
	for_each_set_bit(i, goal->drawn, goal->grid.cells)
		servga_mono_read_cell(picture, frame, i);
	return false;
}

const struct servga_fitter servga_fit_mono = {
	.read = servga_mono_read,
};
