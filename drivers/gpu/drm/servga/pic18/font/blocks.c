// SPDX-License-Identifier: GPL-2.0-only
/*
 * Approximating a cell by a block or shade character, for the PIC18 board's original firmware
 *
 * Its font cannot be changed, so a photo is drawn as in ANSI art. The cell is reduced to the mean
 * colours of its four quarters, and each half block and shade is tried in each pair of colours. For
 * example, a cell that is blue above and green below becomes a green lower half block on blue.
 */

#include <linux/kernel.h>
#include <linux/sched.h>

#include "pic18/font/font.h"
#include "pic18/plain.h"
#include "pic18/thumbnail.h"

#define QUARTERS	4
/*
 * A shade is grainy, which counts as an error of 1/32 of the squared distance between its colours.
 * A larger divisor gives truer mean colours, and a coarser texture.
 */
#define GRAIN_DIVISOR	32

/* The blocks and shades, with each quadrant's coverage. Inverse attributes give the rest. */
static const struct {
	u8 character;
	u8 coverage[QUARTERS];
} servga_blocks[] = {
	{ 0xdc, { 0, 0, 4, 4 } },
	{ 0xdd, { 4, 0, 4, 0 } },
	{ 0xb0, { 1, 1, 1, 1 } },
	{ 0xb1, { 2, 2, 2, 2 } },
};

void servga_mixes_init(struct servga_mixes *mixes, const struct servga_palette *palette)
{
	for (unsigned int n = 0; n < ARRAY_SIZE(mixes->rgb) * SERVGA_COVERAGES; n++) {
		int attr = n / SERVGA_COVERAGES, coverage = n % SERVGA_COVERAGES;
		u32 rgb = 0;

		for (unsigned int c = 0; c < 3; c++) {
			int fg = servga_palette_linear(palette, servga_attr_fg(attr), c);
			int bg = servga_palette_linear(palette, servga_attr_bg(attr), c);
			int linear = bg + (fg - bg) * coverage / QUARTERS;

			rgb = rgb << 8 | servga_palette_from_linear(palette, linear);
		}
		mixes->rgb[attr][coverage] = rgb;
	}
}

/* Returns the best block or shade. A sharp cell keeps its own two colours, to stay visible. */
u16 servga_blocks_nearest(const struct servga_mixes *mixes, const struct servga_palette *palette,
			  const struct servga_cell *cell, const struct servga_samples *samples)
{
	bool plain = cell->kind != SERVGA_CELL_SHARP && servga_samples_are_plain(samples);
	unsigned int best_error = UINT_MAX, colours = 0, mean[QUARTERS + 1][3];
	u32 rgb[QUARTERS];
	u16 best = 0;

	servga_samples_means(samples, mean);
	for (unsigned int q = 0; q < QUARTERS; q++) {
		rgb[q] = servga_rgb_of_linear(mean[q], palette);
		colours |= plain ? servga_plain_colours(rgb[q], palette) : SERVGA_ALL_COLOURS;
	}
	for (unsigned int attr = 0; attr < ARRAY_SIZE(mixes->rgb); attr++) {
		const u32 *mix = mixes->rgb[attr];

		if (!((colours >> servga_attr_fg(attr)) & (colours >> servga_attr_bg(attr)) & 1))
			continue;
		if (cell->kind == SERVGA_CELL_SHARP && attr != cell->attr &&
		    attr != servga_attr_inverse(cell->attr))
			continue;
		for (unsigned int b = 0; b < ARRAY_SIZE(servga_blocks); b++) {
			const u8 *coverage = servga_blocks[b].coverage;
			unsigned int error = 0;

			if (coverage[0] % QUARTERS)
				error = servga_colour_distance(mix[0], mix[QUARTERS]) /
					GRAIN_DIVISOR;
			for (unsigned int q = 0; q < QUARTERS && error < best_error; q++)
				error += servga_colour_distance(rgb[q], mix[coverage[q]]) +
					 (plain ? servga_plain_error(rgb[q], mix[coverage[q]]) : 0);
			if (error < best_error) {
				best_error = error;
				best = servga_code(servga_blocks[b].character, attr);
			}
		}
	}
	cond_resched();
	return servga_code_is_solid(best) ? servga_code(SERVGA_BLANK, servga_code_attr(best)) :
					    best;
}
