// SPDX-License-Identifier: GPL-2.0-only
/*
 * Colour quantisation: choosing a few colours for the picture, from a sample of its pixels
 *
 * Dithering can mix only what lies between the colours. The means of clusters, which k-means would
 * choose, are too dull for that: no mixture is as light as the highlights. So each round here
 * simulates dithering, and pushes each colour outwards by what its mixtures miss. Between the first
 * rounds a colour is added, where it would remove most error.
 *
 * With two bits in each channel a colour cannot move by a little. There the choice starts from all
 * 64 colours instead, and drops those that are missed least (backward elimination).
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

/*
 * Once all the colours are there, ROUNDS rounds are taken, and then the least useful colour is
 * tried elsewhere. More of either, or of SEED_TRIALS, give a slightly better palette for CPU time.
 */
#define ATTEMPTS	3
#define ROUNDS		3
#define SEED_TRIALS	24
/* A pass drops the excess divided by this. Dropping more at once can lose both of two alike. */
#define DROP_DIVISOR	8
/* A round's push, as a multiple of the error. With more, the colours overshoot. */
#define PUSH_GAIN	2

static_assert(1LL * SERVGA_SAMPLE_PIXELS * SERVGA_MIXED * (SERVGA_GRAIN_DIVISOR + 1) * U8_MAX <=
	      INT_MAX);

/* Moves each colour but the first @fixed by what its mixtures miss, and sets the bins' errors. */
static void servga_quantise_push(struct servga_converter *conv, struct servga_colours *colours,
				 unsigned int fixed)
{
	struct servga_sample *sample = &conv->sample;
	int pull[SERVGA_COLOURS][3] = {}, users[SERVGA_COLOURS] = {};

	servga_sample_try(sample, colours->rgb, colours->count);
	for (struct servga_bin *bin = sample->bin; bin < sample->bin + sample->bins; bin++) {
		struct servga_mix mix = servga_sample_mix(conv, bin->rgb);
		int pixels = bin->pixels;

		bin->error = pixels * mix.error;
		for (const u8 *i = mix.picked; i < mix.picked + SERVGA_MIXED; i++) {
			users[*i] += pixels;
			for (unsigned int c = 0; c < 3; c++)
				pull[*i][c] += pixels * (SERVGA_GRAIN_DIVISOR * mix.missed[c] +
							 servga_channel(bin->rgb, c) -
							 servga_channel(colours->rgb[*i], c));
		}
	}

	for (unsigned int i = fixed; i < colours->count; i++) {
		u32 rgb = 0;

		for (unsigned int c = 0; c < 3; c++) {
			int step = pull[i][c] / max(users[i], 1) * PUSH_GAIN / SERVGA_GRAIN_DIVISOR;

			rgb = rgb << 8 | clamp(servga_channel(colours->rgb[i], c) + step, 0, 255);
		}
		colours->rgb[i] = rgb;
	}
}

/* Returns the colour of the bin that would remove most of the errors if it were one of @colours. */
static u32 servga_quantise_seed(struct servga_sample *sample, const struct servga_colours *colours)
{
	u64 total = 0, due = 0, most = 0;
	u32 seed = sample->bin[0].rgb;

	for (struct servga_bin *bin = sample->bin; bin < sample->bin + sample->bins; bin++) {
		u8 nearest = servga_colour_nearest(colours->rgb, colours->count, bin->rgb,
						   SERVGA_NO_COLOUR);

		bin->gap = servga_colour_distance(colours->rgb[nearest], bin->rgb);
		total += bin->error;
	}
	/* Only a few bins are tried, drawn in proportion to their errors. */
	for (struct servga_bin *tried = sample->bin; tried < sample->bin + sample->bins; tried++) {
		u64 gain = 0;

		due += (u64)tried->error * SEED_TRIALS;
		if (!total || due < total)
			continue;
		while (due >= total)
			due -= total;
		for (struct servga_bin *bin = sample->bin; bin < sample->bin + sample->bins;
		     bin++) {
			unsigned int distance = servga_colour_distance(tried->rgb, bin->rgb);

			if (distance < bin->gap)
				gain += (u64)bin->error * (256 - 256 * distance / bin->gap);
		}
		if (gain > most) {
			most = gain;
			seed = tried->rgb;
		}
	}
	return seed;
}

/* Returns the error of dithering @rgb without the colour of index @i. */
static unsigned int servga_quantise_without(struct servga_converter *conv, u32 rgb, unsigned int i)
{
	struct servga_trial trial = conv->sample.trial[i];
	unsigned int error;

	conv->sample.trial[i] = SERVGA_NO_TRIAL;
	error = servga_sample_mix(conv, rgb).error;
	conv->sample.trial[i] = trial;
	return error;
}

/**
 * servga_quantise_drop() - Remove some of the colours that the sample would miss least
 * @conv: the converter
 * @colours: the colours, at most %SERVGA_TRIALS_MAX
 * @count: how many there are
 * @fixed: how many of them, from the first, must stay
 * @total: how many may stay
 *
 * Return: how many are left.
 */
unsigned int servga_quantise_drop(struct servga_converter *conv, u32 *colours,
				  unsigned int count, unsigned int fixed, unsigned int total)
{
	struct servga_sample *sample = &conv->sample;
	int loss[SERVGA_TRIALS_MAX] = {};
	u64 used = 0;

	servga_sample_try(sample, colours, count);
	for (struct servga_bin *bin = sample->bin; bin < sample->bin + sample->bins; bin++) {
		struct servga_mix mix = servga_sample_mix(conv, bin->rgb);
		u64 picked = 0;

		for (unsigned int pixel = 0; pixel < SERVGA_MIXED; pixel++)
			picked |= BIT_ULL(mix.picked[pixel]);
		for (used |= picked; picked; picked &= picked - 1)
			loss[__ffs64(picked)] +=
				bin->pixels *
				(servga_quantise_without(conv, bin->rgb, __ffs64(picked)) -
				 mix.error);
	}

	for (unsigned int n = fixed; n < count; n++)
		loss[n] = used >> n & 1 ? loss[n] : INT_MIN;
	for (unsigned int due = 1 + (count - total) / DROP_DIVISOR; due && count > total; count--) {
		unsigned int least = fixed;

		for (unsigned int n = fixed; n < count; n++)
			least = loss[n] < loss[least] ? n : least;
		due -= loss[least] != INT_MIN;
		colours[least] = colours[count - 1];
		loss[least] = loss[count - 1];
	}
	return count;
}

static void servga_quantise_finely(struct servga_converter *conv, struct servga_colours *colours,
				   unsigned int total)
{
	unsigned int bits = conv->raster->base.mode->palette_bits, fixed = colours->count;
	struct servga_sample *sample = &conv->sample;
	struct servga_colours all = *colours, trial;
	u64 least = U64_MAX, error;

	if (!fixed)
		all.rgb[all.count++] = sample->bin[0].rgb;
	for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
		if (attempt && total > 1)
			all.count = servga_quantise_drop(conv, all.rgb, total, fixed, total - 1);
		for (int round = 0; round < ROUNDS;) {
			trial = all;
			servga_quantise_push(conv, &all, fixed);
			if (all.count < total)
				all.rgb[all.count++] = servga_quantise_seed(sample, &trial);
			else
				round++;
		}

		trial.count = fixed;
		for (unsigned int n = fixed; n < total; n++)
			servga_colours_add(&trial, servga_colour_round(all.rgb[n], bits));
		error = servga_sample_error(conv, &trial);
		if (error < least) {
			least = error;
			*colours = trial;
		}
	}
}

static void servga_quantise_coarsely(struct servga_converter *conv, struct servga_colours *colours,
				     unsigned int total)
{
	unsigned int fixed = colours->count, count = fixed;
	u32 rgb[SERVGA_TRIALS_MAX];

	memcpy(rgb, colours->rgb, sizeof(colours->rgb));
	for (unsigned int n = 0; n < conv->gamut.count; n++)
		if (servga_colours_find(colours, conv->gamut.rgb[n]) == fixed)
			rgb[count++] = conv->gamut.rgb[n];
	while (count > total)
		count = servga_quantise_drop(conv, rgb, count, fixed, total);
	while (count > fixed)
		servga_colours_add(colours, rgb[--count]);
}

/**
 * servga_quantise() - Choose colours for the sample, which must not be empty
 * @conv: the converter
 * @colours: those that the picture has anyway; the new ones are added, as the display rounds them
 * @more: the most to add
 */
void servga_quantise(struct servga_converter *conv, struct servga_colours *colours,
		     unsigned int more)
{
	if (!more)
		return;
	if (conv->raster->base.mode->palette_bits > 2)
		servga_quantise_finely(conv, colours, colours->count + more);
	else
		servga_quantise_coarsely(conv, colours, colours->count + more);
}
