// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dithering the 4x4 samples of a cell into a tile, and comparing cells with tiles
 *
 * Pixels are set one at a time, each where the blurred pattern is furthest below the blurred
 * samples. This is like the void-and-cluster method, and spreads dots evenly: a flat coverage of
 * 1/4 sets 16 of 64 pixels, well apart.
 *
 * Cells and tiles are compared by their "spectra", the lowest terms of a discrete cosine transform
 * (DCT) of their samples, because those are what the eye sees from a distance.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/tile/dither.h"

/*
 * The first three DCT basis functions over four samples, in 64ths. Each is scaled by its gain under
 * a Gaussian blur of two pixels, raised a little for a viewer who sits closer.
 */
static const s8 servga_cosine[3][SERVGA_SAMPLE_SIDE] = {
	{ 64, 64, 64, 64 },
	{ 67, 28, -28, -67 },
	{ 26, -26, -26, 26 },
};

/* The blur kernel: a set pixel's contribution to its neighbours, by distance along one axis */
static const u8 servga_spread[] = { 16, 12, 6, 2 };

void servga_spectrum_of_coverage(struct servga_spectrum *spectrum,
				 const u8 coverage[SERVGA_SAMPLES])
{
	for (unsigned int i = 0; i < SERVGA_SPECTRUM_TERMS; i++) {
		const s8 *across = servga_cosine[i % 3], *down = servga_cosine[i / 3];
		int sum = 0;

		for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
			sum += coverage[s] * across[s % SERVGA_SAMPLE_SIDE] *
			       down[s / SERVGA_SAMPLE_SIDE];
		spectrum->term[i] = sum / (64 * 64 * 8);
	}
}

/*
 * Returns the sample that holds a slice of a pixel. A cell's height need not be a multiple of its
 * rows of samples, so each line is cut into as many slices, and a row takes @height of those.
 */
static unsigned int servga_sample_of(unsigned int x, unsigned int slice, unsigned int height)
{
	return slice / height * SERVGA_SAMPLE_SIDE + x / 2;
}

/* Computes the share of each sample that a pattern's set pixels cover. */
void servga_coverage_of_pattern(u8 coverage[SERVGA_SAMPLES], const union servga_pattern *pattern,
				unsigned int height)
{
	memset(coverage, 0, SERVGA_SAMPLES);
	for (unsigned int slice = 0; slice < height * SERVGA_SAMPLE_SIDE; slice++) {
		u8 *sample = &coverage[servga_sample_of(0, slice, height)];
		u8 line = pattern->line[slice / SERVGA_SAMPLE_SIDE];

		for (unsigned int x = 0; x < SERVGA_CELL_WIDTH; x++)
			sample[x / 2] += line >> (7 - x) & 1;
	}
	for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
		coverage[s] = coverage[s] * SERVGA_COVERAGE_FULL / (2 * height);
}

void servga_spectrum_of_pattern(struct servga_spectrum *spectrum,
				const union servga_pattern *pattern, unsigned int height)
{
	u8 coverage[SERVGA_SAMPLES];

	servga_coverage_of_pattern(coverage, pattern, height);
	servga_spectrum_of_coverage(spectrum, coverage);
}

static unsigned int servga_pixel_coverage(const u8 coverage[SERVGA_SAMPLES], unsigned int x,
					  unsigned int y, unsigned int height)
{
	unsigned int sum = 0;

	for (unsigned int n = 0; n < SERVGA_SAMPLE_SIDE; n++)
		sum += coverage[servga_sample_of(x, y * SERVGA_SAMPLE_SIDE + n, height)];
	return DIV_ROUND_CLOSEST(sum, SERVGA_SAMPLE_SIDE);
}

/* Adds @amount around a pixel. It wraps at the edges, so that a tile repeats without seams. */
static void servga_dither_spread(int deficit[][SERVGA_CELL_WIDTH], int x, int y, int height,
				 int amount)
{
	const int radius = ARRAY_SIZE(servga_spread) - 1;

	for (int dy = -radius; dy <= radius; dy++) {
		int *line = deficit[(y + dy + height) % height];
		int share = amount * servga_spread[abs(dy)];

		for (int dx = -radius; dx <= radius; dx++)
			line[(x + dx) & (SERVGA_CELL_WIDTH - 1)] += share * servga_spread[abs(dx)];
	}
}

/**
 * servga_dither() - Make the pattern for a coverage
 * @pattern: the result
 * @coverage: the foreground's share of each sample
 * @height: the cell height
 *
 * The mean coverage determines how many pixels are set. Each is placed where the blurred pattern
 * falls furthest short of the blurred coverage.
 */
void servga_dither(union servga_pattern *pattern, const u8 coverage[SERVGA_SAMPLES],
		   unsigned int height)
{
	int deficit[SERVGA_HEIGHT_MAX][SERVGA_CELL_WIDTH] = {};
	unsigned int pixels = height * SERVGA_CELL_WIDTH;
	unsigned int total = SERVGA_COVERAGE_FULL / 2;

	for (unsigned int p = 0; p < pixels; p++) {
		unsigned int x = p % SERVGA_CELL_WIDTH, y = p / SERVGA_CELL_WIDTH;
		u8 amount = servga_pixel_coverage(coverage, x, y, height);

		servga_dither_spread(deficit, x, y, height, amount);
		total += amount;
	}

	memset(pattern, 0, sizeof(*pattern));
	for (; total >= SERVGA_COVERAGE_FULL; total -= SERVGA_COVERAGE_FULL) {
		unsigned int best_x = 0, best_y = 0;
		int max_deficit = INT_MIN;

		for (unsigned int p = 0; p < pixels; p++) {
			unsigned int x = p % SERVGA_CELL_WIDTH, y = p / SERVGA_CELL_WIDTH;

			if (deficit[y][x] > max_deficit && !(pattern->line[y] & 0x80 >> x)) {
				max_deficit = deficit[y][x];
				best_x = x;
				best_y = y;
			}
		}
		pattern->line[best_y] |= 0x80 >> best_x;
		servga_dither_spread(deficit, best_x, best_y, height, -SERVGA_COVERAGE_FULL);
	}
}
