/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Thumbnails of 2x2 pixels, by which a dithered cell is compared with the frame
 *
 * Two dither patterns can look the same from a distance and have hardly a pixel in common. So to
 * judge how far the display is from a frame of video, each cell of both is reduced to the mean
 * colours of its four quarters, and those are compared.
 */
#ifndef SERVGA_PIC18_LOOK_H
#define SERVGA_PIC18_LOOK_H

#include "pic18/cell.h"

#define SERVGA_QUARTERS		4

/**
 * struct servga_thumbnail - A cell as it appears from a distance
 * @value: the mean of each quarter, row by row, in each channel; averaged in linear light
 */
struct servga_thumbnail {
	u8 value[SERVGA_QUARTERS][3];
};

/* Returns the squared difference between two thumbnails. */
static inline int servga_thumbnail_error(const struct servga_thumbnail *a,
					 const struct servga_thumbnail *b)
{
	int error = 0;

	for (unsigned int q = 0; q < SERVGA_QUARTERS; q++) {
		for (unsigned int c = 0; c < 3; c++) {
			int difference = a->value[q][c] - b->value[q][c];

			error += difference * difference;
		}
	}
	return error;
}

/* Computes the linear mean of each quarter of a cell, and then of the whole. */
static inline void servga_samples_means(const struct servga_samples *samples,
					unsigned int mean[SERVGA_QUARTERS + 1][3])
{
	for (unsigned int c = 0; c < 3; c++) {
		unsigned int total = 0;

		for (unsigned int q = 0; q < SERVGA_QUARTERS; q++) {
			unsigned int s = q / 2 * 2 * SERVGA_SAMPLE_SIDE + q % 2 * 2;
			unsigned int sum = samples->linear[s][c] + samples->linear[s + 1][c] +
					   samples->linear[s + SERVGA_SAMPLE_SIDE][c] +
					   samples->linear[s + SERVGA_SAMPLE_SIDE + 1][c];

			mean[q][c] = sum / (SERVGA_SAMPLES / SERVGA_QUARTERS);
			total += sum;
		}
		mean[SERVGA_QUARTERS][c] = total / SERVGA_SAMPLES;
	}
}

static inline u32 servga_rgb_of_linear(const unsigned int linear[3],
				       const struct servga_palette *palette)
{
	u32 rgb = 0;

	for (unsigned int c = 0; c < 3; c++)
		rgb = rgb << 8 | servga_palette_from_linear(palette, linear[c]);
	return rgb;
}

static inline void servga_thumbnail_of_samples(struct servga_thumbnail *thumb,
					       const struct servga_samples *samples,
					       const struct servga_palette *palette)
{
	unsigned int mean[SERVGA_QUARTERS + 1][3];

	servga_samples_means(samples, mean);
	for (unsigned int q = 0; q < SERVGA_QUARTERS; q++)
		for (unsigned int c = 0; c < 3; c++)
			thumb->value[q][c] = servga_palette_from_linear(palette, mean[q][c]);
}

/* Computes the share of each quarter that a pattern's set pixels cover, out of 256. */
static inline void servga_pattern_quarters(int share[SERVGA_QUARTERS],
					   const union servga_pattern *pattern, unsigned int height)
{
	unsigned int middle = servga_sample_top(SERVGA_SAMPLE_SIDE / 2, height);

	for (unsigned int q = 0; q < SERVGA_QUARTERS; q++) {
		unsigned int top = q / 2 ? middle : 0, lines = q / 2 ? height - middle : middle;
		u64 half = 0;

		for (unsigned int y = top; y < top + lines; y++)
			half = half << 8 | (pattern->line[y] & (q % 2 ? 0x0f : 0xf0));
		share[q] = hweight64(half) * 256 / (lines * SERVGA_CELL_WIDTH / 2);
	}
}

static inline void servga_thumbnail_of_pattern(struct servga_thumbnail *thumb, u8 attr,
					       const union servga_pattern *pattern,
					       unsigned int height,
					       const struct servga_palette *palette)
{
	int share[SERVGA_QUARTERS];

	servga_pattern_quarters(share, pattern, height);
	for (unsigned int c = 0; c < 3; c++) {
		int fg = servga_palette_linear(palette, servga_attr_fg(attr), c);
		int bg = servga_palette_linear(palette, servga_attr_bg(attr), c);

		for (unsigned int q = 0; q < SERVGA_QUARTERS; q++) {
			int linear = bg + (fg - bg) * share[q] / 256;

			thumb->value[q][c] = servga_palette_from_linear(palette, linear);
		}
	}
}

#endif
