// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the two colours of a dithered cell
 *
 * Dithering mixes linear intensities, so a pair of colours can show any point on the segment
 * between them in linear RGB. The eye judges errors on the gamma curve instead. Scaling each axis
 * by the curve's slope at the cell's mean colour gives a space in which both hold. All 120 pairs
 * are tried in that space, and the one with the nearest segment is chosen. For example, orange lies
 * near the segment from red to yellow.
 *
 * In a photo, each cell also makes up for its neighbours' errors, as in error diffusion. In a flat
 * colour or a gradient (a "plain" cell) that would show as a chequerboard, so it is not done there.
 */

#include <linux/kernel.h>
#include <linux/math64.h>

#include "pic18/thumbnail.h"
#include "pic18/plain.h"
#include "pic18/tile/pair.h"

#define QUARTERS	SERVGA_QUARTERS
/*
 * The gamma curve is vertical at black, so its slope is taken at no lower a value than this. Less
 * keeps dark channels truer, at the cost of the bright ones.
 */
#define VALUE_FLOOR	32
#define SLOPE_SHIFT	12
/*
 * A pair with more contrast may mix a truer colour, but is grainier, and suffers more when its
 * coverage is rounded to whole pixels. Its squared contrast over each of these counts as error.
 */
#define GRAIN_DIVISOR	512
#define ROUNDING_DIVISOR	16384
/*
 * The 16ths of a cell's inner contrast that count. More keeps detail, but spoils its mean colour.
 */
#define DETAIL		14
/* Grain counts this many times more in a plain cell. More is smoother, but less true in colour. */
#define PLAIN_GRAIN	6

/**
 * struct servga_space - A linear colour space that is perceptually uniform near one colour
 * @slope: the scale factor from linear intensity, for each channel
 * @colour: the display's colours in this space
 * @grain: the weight of grain
 */
struct servga_space {
	int slope[3];
	int colour[SERVGA_COLOURS][3];
	int grain;
};

static int servga_space_scale(const struct servga_space *space, int linear, unsigned int c)
{
	return linear * space->slope[c] / (1 << SLOPE_SHIFT);
}

/*
 * In a @plain colour, the brightest channel masks errors in any far darker one. A ramp that leaves
 * the display's gamut then loses saturation, but goes on getting brighter.
 */
static void servga_space_init(struct servga_space *space, const unsigned int linear[3], bool plain,
			      const struct servga_palette *palette)
{
	unsigned int least = plain ? max3(linear[0], linear[1], linear[2]) / 4 : 0;

	space->grain = plain ? PLAIN_GRAIN : 1;
	for (unsigned int c = 0; c < 3; c++) {
		int value = clamp((int)servga_palette_from_linear(palette, max(linear[c], least)),
				  VALUE_FLOOR, 251);

		/* A unit of the space is a quarter of a channel value. */
		space->slope[c] = (4 * 8 << SLOPE_SHIFT) /
				  (palette->linear[value + 4] - palette->linear[value - 4]);
		for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
			space->colour[i][c] =
				servga_space_scale(space, servga_palette_linear(palette, i, c), c);
	}
}

static int servga_space_distance(const int a[3], const int b[3])
{
	return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
	       (a[2] - b[2]) * (a[2] - b[2]);
}

/*
 * Returns @length times the squared distance from a point to a pair's segment, plus the grain and
 * rounding errors. The arguments are the squared distances to the two ends and the squared length,
 * so distances are computed once for each colour, not for each pair.
 */
static s64 servga_pair_error(int to_fg, int to_bg, int length, int grain)
{
	int projection = (to_bg - to_fg + length) / 2;
	s64 along = clamp(projection, 0, length);

	return (s64)to_bg * length - along * (2 * (s64)projection - along) +
	       along * (length - along) / GRAIN_DIVISOR * grain +
	       (s64)length * length / ROUNDING_DIVISOR;
}

/**
 * struct servga_pair_search - The search for a cell's pair
 * @distance: the squared distance from each colour to each quarter of the cell, then to its mean
 * @best_error: the least error so far
 * @attr: the pair that has it
 */
struct servga_pair_search {
	int distance[SERVGA_COLOURS][QUARTERS + 1];
	s64 best_error;
	u8 attr;
};

static void servga_pair_try(struct servga_pair_search *search, const struct servga_space *space,
			    unsigned int fg, unsigned int bg)
{
	int length = servga_space_distance(space->colour[fg], space->colour[bg]) + 1;
	const int *to_fg = search->distance[fg], *to_bg = search->distance[bg];
	s64 bound = search->best_error * length, error;

	/* The quarters' error is at least that of their mean, which rejects most pairs early. */
	error = servga_pair_error(to_fg[QUARTERS], to_bg[QUARTERS], length, space->grain);
	if (QUARTERS * error >= bound)
		return;

	error = 0;
	for (unsigned int q = 0; q < QUARTERS; q++)
		error += servga_pair_error(to_fg[q], to_bg[q], length, space->grain);
	if (error < bound) {
		search->best_error = div_u64(max_t(s64, error, 0), length);
		search->attr = bg << 4 | fg;
	}
}

/* Returns the best pair among a set of @colours. A good @guess shortens the search. */
static u8 servga_pair_find(const struct servga_space *space, int point[QUARTERS + 1][3],
			   unsigned int colours, u8 guess)
{
	unsigned int guessed = BIT(servga_attr_fg(guess)) | BIT(servga_attr_bg(guess));
	struct servga_pair_search search = { .best_error = INT_MAX };

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		for (unsigned int q = 0; q <= QUARTERS; q++)
			search.distance[i][q] = servga_space_distance(space->colour[i], point[q]);

	if (servga_attr_fg(guess) != servga_attr_bg(guess) && !(guessed & ~colours))
		servga_pair_try(&search, space, servga_attr_fg(guess), servga_attr_bg(guess));
	for (unsigned int fg = 1; fg < SERVGA_COLOURS; fg++)
		for (unsigned int bg = 0; bg < fg; bg++)
			if ((colours >> fg) & (colours >> bg) & 1)
				servga_pair_try(&search, space, fg, bg);
	return search.attr;
}

/* Projects each sample on the pair's segment, and makes the foreground the minority colour. */
static void servga_pair_coverage(struct servga_mix *mix, const struct servga_space *space,
				 const struct servga_samples *samples, const int bias[3])
{
	const int *fg = space->colour[servga_attr_fg(mix->attr)];
	const int *bg = space->colour[servga_attr_bg(mix->attr)];
	unsigned int length = servga_space_distance(fg, bg) + 1;
	u64 scale = div_u64((u64)SERVGA_COVERAGE_FULL << 32, length);
	unsigned int total = 0;

	for (unsigned int s = 0; s < SERVGA_SAMPLES; s++) {
		int along = 0;

		for (unsigned int c = 0; c < 3; c++) {
			int linear = min(samples->linear[s][c] + bias[c], SERVGA_LINEAR_MAX);

			along += (servga_space_scale(space, linear, c) - bg[c]) * (fg[c] - bg[c]);
		}
		mix->coverage[s] = (clamp(along, 0, (int)length) * scale + (1U << 31)) >> 32;
		total += mix->coverage[s];
	}

	if (total > SERVGA_SAMPLES * SERVGA_COVERAGE_FULL / 2) {
		mix->attr = servga_attr_inverse(mix->attr);
		for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
			mix->coverage[s] = SERVGA_COVERAGE_FULL - mix->coverage[s];
	}
	mix->weight = min(length / 4096 + 1, 4096U);
}

static void servga_pair_residue(struct servga_mix *mix, const unsigned int mean[3],
				const struct servga_palette *palette)
{
	int coverage = 0;

	for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
		coverage += mix->coverage[s];
	for (unsigned int c = 0; c < 3; c++) {
		int fg = servga_palette_linear(palette, servga_attr_fg(mix->attr), c);
		int bg = servga_palette_linear(palette, servga_attr_bg(mix->attr), c);
		int mixed = bg + (fg - bg) * coverage / (SERVGA_SAMPLES * SERVGA_COVERAGE_FULL);

		mix->residue[c] = mix->plain ? 0 : mixed - (int)mean[c];
	}
}

/**
 * servga_pair_mix() - Express a dithered cell as a mixture of the best two colours
 * @mix: the result; the caller sets &servga_mix.plain
 * @samples: the cell at low resolution
 * @bias: linear intensity to add to the cell unless it is plain, to offset its neighbours' errors
 * @palette: the display's colours
 */
void servga_pair_mix(struct servga_mix *mix, const struct servga_samples *samples,
		     const int bias[3], const struct servga_palette *palette)
{
	static const int no_bias[3];
	unsigned int mean[QUARTERS + 1][3], colours = 0;
	const unsigned int *whole = mean[QUARTERS];
	int point[QUARTERS + 1][3];
	struct servga_space space;

	if (mix->plain)
		bias = no_bias;
	servga_samples_means(samples, mean);
	for (unsigned int q = 0; q < QUARTERS; q++)
		colours |= !mix->plain ? SERVGA_ALL_COLOURS :
			   servga_plain_colours(servga_rgb_of_linear(mean[q], palette), palette);

	servga_space_init(&space, whole, mix->plain, palette);
	for (unsigned int c = 0; c < 3; c++) {
		int middle = servga_space_scale(&space, whole[c] + bias[c], c);

		for (unsigned int q = 0; q <= QUARTERS; q++)
			point[q][c] = middle + servga_space_scale(&space, mean[q][c] - whole[c],
								  c) * DETAIL / 16;
	}

	mix->attr = servga_pair_find(&space, point, colours, mix->attr);
	servga_pair_coverage(mix, &space, samples, bias);
	servga_pair_residue(mix, whole, palette);
}

/* Returns a cell's mean colour, with five bits to a channel. */
u16 servga_pair_mean(const struct servga_samples *samples, const struct servga_palette *palette)
{
	unsigned int mean[QUARTERS + 1][3];
	u32 rgb;

	servga_samples_means(samples, mean);
	rgb = servga_rgb_of_linear(mean[QUARTERS], palette);
	return (rgb >> 9 & 0x7c00) | (rgb >> 6 & 0x3e0) | (rgb >> 3 & 0x1f);
}

/* Returns the attribute whose two colours, mixed half and half, look most like @linear. */
u8 servga_pair_even(const unsigned int linear[3], const struct servga_palette *palette)
{
	struct servga_space space;
	int best_error = INT_MAX;
	int point[3];
	u8 attr = 0;

	servga_space_init(&space, linear, false, palette);
	for (unsigned int c = 0; c < 3; c++)
		point[c] = servga_space_scale(&space, linear[c], c);

	for (unsigned int a = 0; a < SERVGA_COLOURS; a++) {
		for (unsigned int b = 0; b <= a; b++) {
			int half[3], distance;

			for (unsigned int c = 0; c < 3; c++)
				half[c] = (space.colour[a][c] + space.colour[b][c]) / 2;
			distance = servga_space_distance(half, point);
			if (distance < best_error) {
				best_error = distance;
				attr = b << 4 | a;
			}
		}
	}
	return attr;
}
