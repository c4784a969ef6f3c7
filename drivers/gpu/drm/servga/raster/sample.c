// SPDX-License-Identifier: GPL-2.0-only
/*
 * A sample of the picture's pixels, and how well a set of colours would dither them
 *
 * The sample is reduced to a histogram, so that rare colours such as highlights are all seen, and
 * common ones cost no more. Each bin is dithered as if it were a flat area. Its error is how far
 * the mean of the result is from its colour, plus a little for the noise.
 *
 * Choosing a palette does that some fifty times over, so the search for the nearest colour is made
 * fast: the squared distance is |a|^2 - 2ab + |b|^2, whose first term is known beforehand and whose
 * last is the same for all. One multiplication gives the dot product ab, with the channels spread
 * over a u64, one colour's in the reverse order.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "raster/convert.h"

/* A product of two channels, summed three times, fits in this many bits. */
#define LANE_BITS	22
/*
 * A bin's pixels are not all alike, so each simulated one is off by up to this much. Otherwise a
 * palette could seem good only because a large bin's mean lies just on one side of a tie.
 */
#define JITTER		(SERVGA_MIXED / 2)
/* Keeps a distance without its last term from being negative */
#define BIAS		(3 * (U8_MAX + 2 * JITTER) * (U8_MAX + 2 * JITTER))

/*
 * Counts a pixel @weight times, in the bin of that @key. Returns false if there are too many bins.
 */
static bool servga_sample_add(struct servga_sample *sample, u32 key, u32 rgb,
			      unsigned int weight)
{
	unsigned int slot = (servga_colour_hash(key) >> 16) % ARRAY_SIZE(sample->slot);
	struct servga_bin *bin;

	while (sample->slot[slot] && sample->bin[sample->slot[slot] - 1].rgb != key)
		slot = (slot + 1) % ARRAY_SIZE(sample->slot);
	if (!sample->slot[slot]) {
		if (sample->bins == SERVGA_BINS_MAX)
			return false;
		sample->bin[sample->bins] = (struct servga_bin){ .rgb = key };
		sample->slot[slot] = ++sample->bins;
	}
	bin = &sample->bin[sample->slot[slot] - 1];
	bin->pixels += weight;
	for (unsigned int c = 0; c < 3; c++)
		bin->sum[c] += weight * servga_channel(rgb, c);
	return true;
}

/* Takes pixels evenly from the picture, but not of text on it. Returns false as above. */
static bool servga_sample_count(struct servga_converter *conv, u32 key_mask, unsigned int weight)
{
	const struct servga_marks *marks = &conv->marks;
	struct servga_sample *sample = &conv->sample;
	unsigned int cells = marks->grid.cells - bitmap_weight(marks->drawing, marks->grid.cells);
	unsigned int columns = marks->grid.columns, due = 0;

	sample->bins = 0;
	memset(sample->slot, 0, sizeof(sample->slot));
	for (unsigned int i = 0; cells && i < marks->grid.cells; i++) {
		if (test_bit(i, marks->drawing))
			continue;
		for (due += SERVGA_SAMPLE_PIXELS / weight; due >= cells; due -= cells) {
			u32 random = servga_hash(servga_hash(i, due), 0) >> 32;
			unsigned int y = i / columns * SERVGA_SIDE + random % SERVGA_SIDE;
			u32 rgb = servga_strips_pixel(&conv->strips, i % columns, y)[random >> 29] &
				  SERVGA_RGB_MASK;
			const struct servga_mark *mark = servga_marks_find(marks, rgb);

			if (mark && !servga_mark_is_ground(mark) && sample->bins)
				continue;
			if (!servga_sample_add(sample, rgb & key_mask, rgb, weight))
				return false;
		}
	}
	return true;
}

/*
 * Takes the sample, in the finest bins of which there are enough. Bins of three bits a channel
 * would be too coarse to judge a palette by, so at four bits fewer pixels are taken instead.
 */
void servga_sample_take(struct servga_converter *conv)
{
	struct servga_sample *sample = &conv->sample;
	unsigned int weight = 1;
	u8 bits = 0xfc;

	while (!servga_sample_count(conv, bits * 0x010101, weight)) {
		if (bits == 0xf0)
			weight *= 2;
		else
			bits <<= 1;
	}
	for (struct servga_bin *bin = sample->bin; bin < sample->bin + sample->bins; bin++)
		for (unsigned int c = 0; c < 3; c++)
			bin->rgb = (bin->rgb << 8 & SERVGA_RGB_MASK) |
				   DIV_ROUND_CLOSEST(bin->sum[c], bin->pixels);
}

static u64 servga_spread(u64 low, u64 middle, u64 high)
{
	return low | middle << LANE_BITS | high << 2 * LANE_BITS;
}

/* Sets the colours with which servga_sample_mix() dithers; at most %SERVGA_TRIALS_MAX. */
void servga_sample_try(struct servga_sample *sample, const u32 *colours, unsigned int count)
{
	sample->colours = count;
	for (unsigned int i = 0; i < count; i++) {
		unsigned int red = servga_channel(colours[i], 0) + JITTER;
		unsigned int green = servga_channel(colours[i], 1) + JITTER;
		unsigned int blue = servga_channel(colours[i], 2) + JITTER;

		sample->trial[i] = (struct servga_trial){
			.spread = servga_spread(red, green, blue),
			.norm = (BIAS + red * red + green * green + blue * blue) << 8 | i,
			.rgb = colours[i],
		};
	}
	if (count % 2)
		sample->trial[count] = SERVGA_NO_TRIAL;
	cond_resched();
}

/* Returns a colour's distance from one that is spread in reverse, above a byte with its index. */
static u32 servga_trial_distance(const struct servga_trial *trial, u64 reversed)
{
	u32 dot = trial->spread * reversed >> 2 * LANE_BITS;

	return trial->norm - (2 * dot << 8);
}

/* Returns the index of the nearest of the colours. No branch depends on them. */
static u8 servga_sample_nearest(const struct servga_sample *sample, u64 reversed)
{
	u32 even = U32_MAX, odd = U32_MAX;

	/* With two running minima, each comparison need not wait for the one before. */
	for (unsigned int i = 0; i < sample->colours; i += 2) {
		even = min(even, servga_trial_distance(&sample->trial[i], reversed));
		odd = min(odd, servga_trial_distance(&sample->trial[i + 1], reversed));
	}
	return min(even, odd);
}

/* Dithers a flat area of @rgb. */
struct servga_mix servga_sample_mix(const struct servga_converter *conv, u32 rgb)
{
	const struct servga_sample *sample = &conv->sample;
	const u16 *linear = conv->palette.linear;
	int red = linear[servga_channel(rgb, 0)], green = linear[servga_channel(rgb, 1)];
	int blue = linear[servga_channel(rgb, 2)], owed[3] = {};
	struct servga_mix mix = {};

	for (unsigned int n = 0; n < SERVGA_MIXED; n++) {
		u64 biased = servga_spread(servga_from_linear(conv, owed[2] + blue),
					   servga_from_linear(conv, owed[1] + green),
					   servga_from_linear(conv, owed[0] + red));
		u32 picked;

		biased += servga_spread(n * 7 % SERVGA_MIXED, (n * 5 + 9) % SERVGA_MIXED,
					(n * 11 + 4) % SERVGA_MIXED);
		mix.picked[n] = servga_sample_nearest(sample, biased);
		picked = sample->trial[mix.picked[n]].rgb;
		mix.error += servga_colour_distance(picked, rgb);
		owed[0] += red - linear[servga_channel(picked, 0)];
		owed[1] += green - linear[servga_channel(picked, 1)];
		owed[2] += blue - linear[servga_channel(picked, 2)];
	}
	mix.error /= SERVGA_MIXED * SERVGA_GRAIN_DIVISOR;
	for (unsigned int c = 0; c < 3; c++) {
		int mean = linear[servga_channel(rgb, c)] - owed[c] / SERVGA_MIXED;

		mix.missed[c] = servga_channel(rgb, c) - servga_from_linear(conv, mean);
		mix.error += mix.missed[c] * mix.missed[c];
	}
	return mix;
}

/* Returns the squared error with which some colours would show the sample. */
u64 servga_sample_error(struct servga_converter *conv, const struct servga_colours *colours)
{
	struct servga_sample *sample = &conv->sample;
	u64 error = 0;

	servga_sample_try(sample, colours->rgb, colours->count);
	for (struct servga_bin *bin = sample->bin; bin < sample->bin + sample->bins; bin++)
		error += bin->pixels * servga_sample_mix(conv, bin->rgb).error;
	return error;
}
