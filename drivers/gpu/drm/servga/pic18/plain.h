/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Dithering "plain" cells: those that are part of a flat colour or a gradient, not of a photo
 *
 * A photo's texture hides dots of another hue, but in a plain area they show. So a plain cell is
 * mixed only from greys and the hues next to its own: orange from red and yellow, but never with
 * green.
 */
#ifndef SERVGA_PIC18_PLAIN_H
#define SERVGA_PIC18_PLAIN_H

#include "pic18/cell.h"

#define SERVGA_ALL_COLOURS	(BIT(SERVGA_COLOURS) - 1)
/*
 * A colour whose channels differ by less than this, or by no more than a sixth, is mixed from
 * greys. A higher limit loses pale tints, and a lower one speckles near-greys with colour.
 */
#define SERVGA_PLAIN_CHROMA	24
/*
 * A colour with a channel this bright is never shown as black, even if black is nearest. A lower
 * limit keeps darker shapes visible, but shows them much too bright.
 */
#define SERVGA_PLAIN_VISIBLE	32

/* Returns whether a channel is exactly constant in one direction; @dy is not negative. */
static inline bool servga_samples_are_constant(const struct servga_samples *samples,
					       unsigned int c, int dx, int dy)
{
	int left = max(-dx, 0), right = SERVGA_SAMPLE_SIDE - max(dx, 0);

	for (int y = 0; y + dy < SERVGA_SAMPLE_SIDE; y++) {
		for (int x = left; x < right; x++) {
			int s = y * SERVGA_SAMPLE_SIDE + x;
			int other = s + dy * SERVGA_SAMPLE_SIDE + dx;

			if (samples->linear[s][c] != samples->linear[other][c])
				return false;
		}
	}
	return true;
}

/* Returns whether a cell is plain: each channel is constant across, down or along a diagonal. */
static inline bool servga_samples_are_plain(const struct servga_samples *samples)
{
	for (unsigned int c = 0; c < 3; c++)
		if (!servga_samples_are_constant(samples, c, 1, 0) &&
		    !servga_samples_are_constant(samples, c, 0, 1) &&
		    !servga_samples_are_constant(samples, c, 1, 1) &&
		    !servga_samples_are_constant(samples, c, -1, 1))
			return false;
	return true;
}

/* Returns a bit for each pair of channels in which the first is the brighter. */
static inline unsigned int servga_channel_order(u32 rgb)
{
	unsigned int order = 0;

	for (unsigned int n = 0; n < 3 * 3; n++)
		order |= (servga_channel(rgb, n / 3) > servga_channel(rgb, n % 3)) << n;
	return order;
}

static inline int servga_plain_value(u32 rgb)
{
	return max3(servga_channel(rgb, 0), servga_channel(rgb, 1), servga_channel(rgb, 2));
}

/* Returns a bit for each colour that may be mixed for @rgb: those that keep its channels' order. */
static inline unsigned int servga_plain_colours(u32 rgb, const struct servga_palette *palette)
{
	int value = servga_plain_value(rgb), chroma = value + servga_plain_value(~rgb) - 255;
	unsigned int order = 0, colours = 0;

	if (chroma >= SERVGA_PLAIN_CHROMA && 6 * chroma > value)
		order = servga_channel_order(rgb);
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		if (!(servga_channel_order(palette->rgb[i]) & ~order))
			colours |= BIT(i);
	return colours;
}

/*
 * Returns a penalty for showing a plain colour as @mixture, to add to their squared distance. It
 * makes an error in brightness count twice, so that a gradient keeps rising even where there are
 * few mixtures to choose from.
 */
static inline unsigned int servga_plain_error(u32 rgb, u32 mixture)
{
	int brighter = 0;

	if (servga_plain_value(rgb) >= SERVGA_PLAIN_VISIBLE &&
	    servga_plain_value(mixture) < SERVGA_PLAIN_VISIBLE / 2)
		return servga_colour_distance(0, SERVGA_RGB_MASK);
	for (unsigned int c = 0; c < 3; c++)
		brighter += servga_channel(mixture, c) - servga_channel(rgb, c);
	return brighter * brighter / 3;
}

#endif
