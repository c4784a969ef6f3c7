// SPDX-License-Identifier: GPL-2.0-only
/*
 * Colour quantisation for a picture that has a hundred entries or more, by k-means
 *
 * Each new colour is that of the bin with the most error so far (greedy seeding). Then each moves
 * to the mean of the bins that are nearest to it. With so many colours, dithering can mix nearly
 * every pixel, so it is not simulated as it is in quantise.c.
 */

#include <linux/kernel.h>
#include <linux/sched.h>

#include "raster/convert.h"

/* More rounds lower the error by a few percent each, but draw the extremes inwards. */
#define ROUNDS	1
#define BITS	5

/* Chooses up to @most of the bins' colours. Returns how many. */
static unsigned int servga_cluster_seed(struct servga_sample *sample, u32 *colours,
					unsigned int most)
{
	struct servga_bin *end = sample->bin + sample->bins, *worst = sample->bin;
	unsigned int count = 0;

	for (struct servga_bin *bin = sample->bin; bin < end; bin++) {
		bin->gap = UINT_MAX;
		bin->rounded = servga_colour_round(bin->rgb, BITS);
	}
	while (worst && count < most) {
		u32 rgb = worst->rounded;
		u64 error = 0;

		colours[count++] = rgb;
		worst->gap = 0;
		worst = NULL;
		for (struct servga_bin *bin = sample->bin; bin < end; bin++) {
			bin->gap = min(bin->gap, servga_colour_distance(bin->rounded, rgb));
			if ((u64)bin->pixels * bin->gap > error) {
				error = (u64)bin->pixels * bin->gap;
				worst = bin;
			}
		}
	}
	return count;
}

/* Moves each colour to the mean of the bins that are nearest to it. */
static void servga_cluster_move(struct servga_sample *sample, u32 *colours, unsigned int count)
{
	struct servga_bin *end = sample->bin + sample->bins;

	for (struct servga_bin *bin = sample->bin; bin < end; bin++)
		bin->nearest = servga_colour_nearest(colours, count, bin->rgb, SERVGA_NO_COLOUR);
	for (unsigned int i = 0; i < count; i++) {
		unsigned int sum[3] = {}, pixels = 0;
		u32 mean = 0;

		for (struct servga_bin *bin = sample->bin; bin < end; bin++) {
			if (bin->nearest != i)
				continue;
			pixels += bin->pixels;
			for (unsigned int c = 0; c < 3; c++)
				sum[c] += bin->pixels * servga_channel(bin->rgb, c);
		}
		for (unsigned int c = 0; pixels && c < 3; c++)
			mean = mean << 8 | DIV_ROUND_CLOSEST(sum[c], pixels);
		if (pixels)
			colours[i] = servga_colour_round(mean, BITS);
	}
	cond_resched();
}

/* Chooses up to @most colours of five bits a channel for a sample. Returns how many. */
unsigned int servga_cluster(struct servga_sample *sample, u32 *colours, unsigned int most)
{
	unsigned int count = servga_cluster_seed(sample, colours, most);

	for (int round = 0; round < ROUNDS; round++)
		servga_cluster_move(sample, colours, count);
	return count;
}

/* Returns the squared distance of a sample's pixels from the nearest of some colours. */
u64 servga_cluster_error(const struct servga_sample *sample, const u32 *colours, unsigned int count)
{
	u64 error = 0;

	for (const struct servga_bin *bin = sample->bin; bin < sample->bin + sample->bins; bin++) {
		u8 nearest = servga_colour_nearest(colours, count, bin->rgb, SERVGA_NO_COLOUR);

		error += (u64)bin->pixels * servga_colour_distance(colours[nearest], bin->rgb);
	}
	return error;
}
