// SPDX-License-Identifier: GPL-2.0-only
/*
 * Colour quantisation: choosing sixteen colours for a frame that has more, from a sample of it
 *
 * Large flat areas get their own colours, so that they need no dithering. The other colours are
 * seeded with the pixels farthest from those before them, and then moved to the means of their
 * clusters (k-means). But dithering can mix only what lies between the colours: if the lightest is
 * the mean of the highlights, no mixture is as light as the highlights themselves. So further
 * rounds simulate dithering, and push each colour outwards by what its mixtures miss.
 */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "raster/convert.h"

/*
 * Up to FLATS_PINNED colours get an entry for filling the screen divided by FLAT_DIVISOR. Being
 * more generous keeps more areas free of dithering, but leaves photographs fewer colours.
 */
#define FLAT_DIVISOR	200
#define FLATS_PINNED	8
/* More rounds of either kind give a slightly better palette, for CPU time in proportion. */
#define CLUSTER_ROUNDS	6
#define PUSH_ROUNDS	12
/* The dithered pixels that are simulated for each sample. More is more exact, and slower. */
#define MIXED		8
/*
 * Dither noise counts this many times less than a wrong mean. Less gives smoother, duller colours.
 */
#define GRAIN_DIVISOR	64
/* A round's push, in quarters of the error. More converges sooner, until the colours overshoot. */
#define PUSH_GAIN	6

/* Counts a strip of one colour. If the table is full, a new colour replaces the rarest. */
static void servga_flats_count(struct servga_sample *sample, u32 rgb)
{
	struct servga_flat *rarest = sample->flat;

	for (struct servga_flat *flat = rarest; flat < sample->flat + SERVGA_SAMPLE_FLATS; flat++) {
		if (flat->pairs && flat->rgb == rgb) {
			flat->pairs++;
			return;
		}
		rarest = flat->pairs < rarest->pairs ? flat : rarest;
	}
	*rarest = (struct servga_flat){ rgb, 1 };
}

/* Finds the colours that fill the most strips, and keeps those of large areas, largest first. */
static void servga_flats_find(struct servga_sample *sample, const struct servga_strips *strips)
{
	struct servga_flat *flat = sample->flat;

	memset(flat, 0, sizeof(sample->flat));
	for (unsigned int i = 0; i < strips->grid.cells; i++)
		if (strips->strip[i].bg == strips->strip[i].fg)
			servga_flats_count(sample, strips->strip[i].bg);

	for (sample->flats = 0; sample->flats < FLATS_PINNED; sample->flats++, flat++) {
		for (struct servga_flat *other = flat; other < sample->flat + SERVGA_SAMPLE_FLATS;
		     other++)
			if (other->pairs > flat->pairs)
				swap(*other, *flat);
		if (flat->pairs < strips->grid.cells / FLAT_DIVISOR)
			break;
	}
}

static bool servga_sample_is_flat(const struct servga_sample *sample, u32 rgb)
{
	for (unsigned int n = 0; n < sample->flats; n++)
		if (sample->flat[n].rgb == rgb)
			return true;
	return false;
}

/* Finds a frame's flat colours, and takes pixels of the others from all over it. */
void servga_sample_take(struct servga_sample *sample, const struct servga_strips *strips)
{
	unsigned int columns = strips->grid.columns, seen = 0;

	servga_flats_find(sample, strips);
	sample->count = 0;
	for (unsigned int i = 0; i < strips->grid.cells; i++) {
		u32 random = servga_hash(servga_hash(0, i), 0) >> 32, slot;
		unsigned int y = i / columns * SERVGA_STRIP_LINES + random % SERVGA_STRIP_LINES;
		u32 rgb = servga_strips_pixel(strips, i % columns, y)[random >> 2 & 7] &
			  SERVGA_RGB_MASK;

		if (servga_sample_is_flat(sample, rgb))
			continue;
		/* Reservoir sampling */
		slot = seen < SERVGA_SAMPLE_PIXELS ? sample->count++ : (random >> 5) % (seen + 1);
		if (slot < SERVGA_SAMPLE_PIXELS)
			sample->rgb[slot] = rgb;
		seen++;
	}
	sample->strips = seen;
}

/*
 * Dithers a flat area of @rgb. Sets the colours that it @picked and what their mean has @missed,
 * and returns the squared error.
 */
static unsigned int servga_quantise_mix(const struct servga_palette *light, const u32 *colours,
					u32 rgb, u8 picked[MIXED], int missed[3])
{
	unsigned int grain = 0, error = 0;
	int owed[3] = {};

	for (unsigned int n = 0; n < MIXED; n++) {
		u32 biased = 0;

		for (unsigned int c = 0; c < 3; c++) {
			owed[c] += light->linear[servga_channel(rgb, c)];
			biased = biased << 8 | servga_palette_from_linear(light, max(owed[c], 0));
		}
		picked[n] = servga_colour_nearest(colours, SERVGA_COLOURS, biased,
						  SERVGA_NO_COLOUR);
		grain += servga_colour_distance(colours[picked[n]], rgb);
		for (unsigned int c = 0; c < 3; c++)
			owed[c] -= light->linear[servga_channel(colours[picked[n]], c)];
	}
	for (unsigned int c = 0; c < 3; c++) {
		int mean = max(light->linear[servga_channel(rgb, c)] - owed[c] / MIXED, 0);

		missed[c] = servga_channel(rgb, c) - servga_palette_from_linear(light, mean);
		error += missed[c] * missed[c];
	}
	return error + grain / MIXED / GRAIN_DIVISOR;
}

/* Returns the squared error with which @colours would show the frame, summed over its strips. */
u64 servga_sample_error(const struct servga_sample *sample, const struct servga_palette *light,
			const u32 *colours)
{
	u8 picked[MIXED];
	int missed[3];
	u64 error = 0;

	for (unsigned int n = 0; n < sample->count; n++)
		error += servga_quantise_mix(light, colours, sample->rgb[n], picked, missed);
	error = div_u64(error * sample->strips, max(sample->count, 1U));

	/* A flat area should not be dithered, so its error is that of the nearest colour. */
	for (const struct servga_flat *flat = sample->flat; flat < sample->flat + sample->flats;
	     flat++)
		error += (u64)flat->pairs * servga_colour_gap(colours, SERVGA_COLOURS, flat->rgb);
	return error;
}

/* Makes colour @count the pixel of the sample that is farthest from all before it. */
static void servga_quantise_seed(const struct servga_sample *sample, u32 *colours,
				 unsigned int count)
{
	unsigned int farthest = 0;

	colours[count] = sample->count ? sample->rgb[0] : 0;
	for (unsigned int n = 0; count && n < sample->count; n++) {
		unsigned int distance = servga_colour_gap(colours, count, sample->rgb[n]);

		if (distance > farthest) {
			farthest = distance;
			colours[count] = sample->rgb[n];
		}
	}
}

/* Takes one round of k-means or, if @mixing, of pushing. The flat areas' colours do not move. */
static void servga_quantise_round(const struct servga_sample *sample,
				  const struct servga_palette *light, u32 *colours, bool mixing)
{
	int pull[SERVGA_COLOURS][3] = {}, users[SERVGA_COLOURS] = {};

	for (unsigned int n = 0; n < sample->count; n++) {
		u32 rgb = sample->rgb[n];
		int missed[3] = {};
		u8 picked[MIXED];

		if (mixing)
			servga_quantise_mix(light, colours, rgb, picked, missed);
		else
			picked[0] = servga_colour_nearest(colours, SERVGA_COLOURS, rgb,
							  SERVGA_NO_COLOUR);
		for (const u8 *i = picked; i < picked + (mixing ? MIXED : 1); i++) {
			users[*i] += mixing ? 4 * GRAIN_DIVISOR : 1;
			for (unsigned int c = 0; c < 3; c++)
				pull[*i][c] += (mixing ? PUSH_GAIN : 1) *
					       (GRAIN_DIVISOR * missed[c] + servga_channel(rgb, c) -
						servga_channel(colours[*i], c));
		}
	}

	for (unsigned int i = sample->flats; i < SERVGA_COLOURS; i++) {
		u32 rgb = 0;

		for (unsigned int c = 0; c < 3; c++)
			rgb = rgb << 8 | clamp(servga_channel(colours[i], c) +
					       pull[i][c] / max(users[i], 1), 0, 255);
		colours[i] = rgb;
	}
	cond_resched();
}

/**
 * servga_quantise() - Choose the colours for a sample
 * @sample: the sample
 * @light: any palette, for its conversions to and from linear light
 * @colours: receives %SERVGA_COLOURS colours, the sample's flat ones first
 */
void servga_quantise(const struct servga_sample *sample, const struct servga_palette *light,
		     u32 *colours)
{
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++) {
		if (i < sample->flats)
			colours[i] = sample->flat[i].rgb;
		else
			servga_quantise_seed(sample, colours, i);
	}
	for (unsigned int round = 0; round < CLUSTER_ROUNDS + PUSH_ROUNDS; round++)
		servga_quantise_round(sample, light, colours, round >= CLUSTER_ROUNDS);
}
