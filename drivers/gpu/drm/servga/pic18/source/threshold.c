// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reducing a cell of anti-aliased text, or text in several colours, to a bitmap and one colour
 *
 * The bitmap comes from adaptive thresholding. A pixel's strength is its difference from the
 * background, and it is set if it has at least half the strength of the strongest pixel next to it.
 * So a line of strengths 0 70 0 200 90 200 becomes 0 1 0 1 0 1. No single threshold could keep both
 * the thin stroke (70) and the gap between the thick ones (90).
 *
 * A thin stroke seldom covers a whole pixel, and so looks paler than its text. The colour is
 * therefore taken from the strongest matching pixel in the neighbouring cells too.
 */

#include <linux/kernel.h>

#include "frame/colour.h"
#include "pic18/source/text.h"

#define WIDTH		SERVGA_CELL_WIDTH
/* A blend is off by at most this in any channel. More would give a word its neighbour's colour. */
#define BLEND_ERROR	4
/* The least strength of a set pixel. Less keeps fainter lines, but also a background's shading. */
#define CONTRAST_MIN	0x1c
/*
 * A set pixel needs LOCAL_LEVEL 32nds of the greatest strength next to it, and CELL_LEVEL 32nds of
 * the greatest in the cell. Lower levels make letters run together; higher ones break them up.
 */
#define LOCAL_LEVEL	16
#define CELL_LEVEL	10
/* The cells on each side in which the colour is sought. More is steadier, but crosses words. */
#define COLOUR_REACH	2

/*
 * Returns the mean colour of the strokes from @block up to column @end, scaled up to the strongest
 * pixel. The red and blue fringes of subpixel text cancel out in that mean.
 */
static u32 servga_text_mean(struct servga_block block, unsigned int end, u32 bg)
{
	int sum[3] = {}, strongest = 0, longest = 1;
	u32 rgb = 0;

	for (; block.col < end; block.col++) {
		for (unsigned int i = 0; i < block.height * WIDTH; i++) {
			u32 pixel = servga_block_line(&block, i / WIDTH)[i % WIDTH];
			int strength = servga_colour_max_diff(pixel, bg);

			strongest = max(strongest, strength);
			for (unsigned int c = 0; strength >= SERVGA_TEXT_CONTRAST && c < 3; c++)
				sum[c] += servga_channel(pixel, c) - servga_channel(bg, c);
		}
	}
	for (unsigned int c = 0; c < 3; c++)
		longest = max(longest, abs(sum[c]));
	for (unsigned int c = 0; c < 3; c++)
		rgb = rgb << 8 |
		      clamp(servga_channel(bg, c) + sum[c] * strongest / longest, 0, 255);
	return rgb;
}

/* Returns whether a block has strokes in colours that are not blends of @bg and @fg. */
static bool servga_text_has_fringes(const struct servga_block *block, u32 bg, u32 fg)
{
	for (unsigned int i = 0; i < block->height * WIDTH; i++) {
		u32 rgb = servga_block_line(block, i / WIDTH)[i % WIDTH];

		if (servga_colour_max_diff(rgb, bg) >= SERVGA_TEXT_CONTRAST &&
		    !servga_colour_is_blend(rgb, bg, fg, SERVGA_GRADIENT_STEP))
			return true;
	}
	return false;
}

/* Returns the colour of the word that a block is part of. */
static u32 servga_text_colour(const struct servga_block *block, u32 bg)
{
	unsigned int end = min(block->col + COLOUR_REACH + 1, block->strips->grid.columns);
	u32 own = servga_text_farthest(block, bg), fg = own;
	struct servga_block other = *block;

	other.col -= min_t(u32, other.col, COLOUR_REACH);
	if (servga_text_has_fringes(block, bg, own) && servga_text_is_one_sided(block, bg) &&
	    !servga_text_is_bitmap(block))
		return servga_text_mean(other, end, bg);

	for (; other.col < end; other.col++) {
		u32 rgb = other.col == block->col ? own : servga_text_farthest(&other, bg);

		if (servga_colour_distance(rgb, bg) > servga_colour_distance(fg, bg) &&
		    32 * servga_colour_max_diff(own, bg) >=
		    CELL_LEVEL * servga_colour_max_diff(rgb, bg) &&
		    servga_colour_is_blend(own, bg, rgb, BLEND_ERROR))
			fg = rgb;
	}
	return fg;
}

/*
 * Fills @strength with each pixel's difference from @bg, for a block and one pixel around it.
 * Returns the largest.
 */
static u8 servga_text_strengths(const struct servga_block *block, u32 bg, u8 strength[][WIDTH + 2])
{
	const struct servga_grid *grid = &block->strips->grid;
	int first = block->col ? -1 : 0, end = WIDTH + (block->col + 1 < grid->columns);
	u8 strongest = 0;

	for (int y = -1; y <= (int)block->height; y++) {
		const u32 *pixel;

		if (block->top + y >= grid->rows * SERVGA_STRIP_LINES)
			continue;
		pixel = servga_block_line(block, y);
		for (int x = first; x < end; x++) {
			if (servga_pixel_equal(pixel[x], bg))
				continue;
			strength[y + 1][x + 1] = servga_colour_max_diff(pixel[x], bg);
			strongest = max(strongest, strength[y + 1][x + 1]);
		}
	}
	return strongest;
}

/* Thresholds a block against its background, as described at the top of this file. */
void servga_text_pattern(const struct servga_block *block, u32 bg, union servga_pattern *pattern)
{
	u8 strength[SERVGA_HEIGHT_MAX + 2][WIDTH + 2] = {};
	int level = max(servga_text_strengths(block, bg, strength) * CELL_LEVEL / 32, CONTRAST_MIN);

	*pattern = (union servga_pattern){};
	for (unsigned int i = 0; i < block->height * WIDTH; i++) {
		unsigned int x = i % WIDTH, y = i / WIDTH;
		u8 own = strength[y + 1][x + 1], local = 0;

		if (own < level)
			continue;
		for (unsigned int n = 0; n < 9; n++)
			local = max(local, strength[y + n / 3][x + n % 3]);
		if (32 * own >= LOCAL_LEVEL * local)
			pattern->line[y] |= 0x80 >> x;
	}
}

/* Clears the pixels of a pattern that are more like its background than its foreground. */
static void servga_text_drop_unlike(const struct servga_block *block, struct servga_shape *shape)
{
	for (unsigned int i = 0; i < block->height * WIDTH; i++) {
		u32 rgb = servga_block_line(block, i / WIDTH)[i % WIDTH];
		unsigned int to_bg = servga_colour_distance(rgb, shape->bg);

		if (to_bg < servga_colour_distance(rgb, shape->fg) &&
		    !servga_colour_is_blend(rgb, shape->bg, shape->fg, SERVGA_GRADIENT_STEP))
			shape->pattern.line[i / WIDTH] &= ~(0x80 >> i % WIDTH);
	}
}

/*
 * If most of a shape's set pixels belong to flat areas, such as a progress bar, returns the main
 * one's colour; else NULL. The bar then keeps its colour where it shares a cell with a word's tips.
 */
static const struct servga_flat *servga_text_bar(const struct servga_block *block,
						 const struct servga_shape *shape,
						 const struct servga_flat flat[SERVGA_FLATS])
{
	const struct servga_flat *bar = NULL;
	unsigned int pairs = 0;

	for (unsigned int n = 0; n < SERVGA_FLATS && flat[n].pairs; n++) {
		if (servga_colour_max_diff(flat[n].rgb, shape->bg) < SERVGA_TEXT_CONTRAST ||
		    !servga_block_touches_area(block, flat[n].rgb))
			continue;
		bar = bar ?: &flat[n];
		pairs += flat[n].pairs;
	}
	return 2 * pairs > servga_pattern_count(&shape->pattern) ? bar : NULL;
}

/* Returns whether a colour and a shape's text are on opposite sides of its background, in luma. */
static bool servga_text_is_opposite(const struct servga_shape *shape, u32 rgb)
{
	int bg = servga_luma(shape->bg);

	return (servga_luma(rgb) - bg) * (servga_luma(shape->fg) - bg) < 0;
}

/**
 * servga_text_threshold() - Reduce a block of text to two colours
 * @block: the block
 * @bg: the colour that the text stands on
 * @shape: the result, with @bg as its background
 */
void servga_text_threshold(const struct servga_block *block, u32 bg, struct servga_shape *shape)
{
	struct servga_flat flat[SERVGA_FLATS];
	const struct servga_flat *bar;
	bool has_gap = false;

	shape->bg = bg;
	shape->fg = bg;
	servga_text_pattern(block, bg, &shape->pattern);
	if (servga_pattern_blank(&shape->pattern))
		return;

	servga_text_flats(block, flat);
	bar = servga_text_bar(block, shape, flat);
	shape->fg = bar ? bar->rgb : servga_text_colour(block, bg);

	/* With light text on a grey box, the black beside the box must not become light too. */
	for (unsigned int n = 0; n < SERVGA_FLATS; n++)
		has_gap |= flat[n].pairs >= WIDTH - 1 &&
			   servga_text_is_opposite(shape, flat[n].rgb) &&
			   servga_colour_max_diff(flat[n].rgb, bg) >= CONTRAST_MIN;
	if (bar || has_gap)
		servga_text_drop_unlike(block, shape);
}
