// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the cell height that suits the frame, after the fitter has read the changed cells
 *
 * Fidelity has priority over cost. Changing the height repaints the screen and discards every tile,
 * so another height must be clearly better, or exact where the current one is not.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "fit/height.h"

/* Compare heights again after wasting about the cost of repainting a screen of text. */
#define WASTE_MAX	600
/* The reduction in loss for which an inexact frame changes height: a 16th of the screen */
#define LOSS_MARGIN(strips)	((strips)->grid.cells * SERVGA_STRIP_LINES * SERVGA_HEIGHT_MIN / 16)

/**
 * struct servga_height_score - The quality and cost of a frame at one cell height
 * @loss: the area that is only approximated, weighted by the coarseness of the cells
 * @bytes: an estimate of the cost of painting the frame
 */
struct servga_height_score {
	unsigned int loss;
	unsigned int bytes;
};

static_assert(SERVGA_GRID_MAX < 1 << SERVGA_HEIGHT_HASH_BITS);

/* Adds a pattern to the set of those seen. Returns false if it was already there. */
static bool servga_height_is_new(struct servga_height *chooser, const union servga_pattern *pattern)
{
	u64 hash = servga_pattern_hash(pattern);
	unsigned int slot = hash >> (64 - SERVGA_HEIGHT_HASH_BITS);
	u32 key = (u32)(hash >> 20) | 1;

	for (; chooser->seen[slot]; slot = (slot + 1) % ARRAY_SIZE(chooser->seen))
		if (chooser->seen[slot] == key)
			return false;
	chooser->seen[slot] = key;
	return true;
}

static struct servga_height_score servga_height_evaluate(struct servga_height *chooser,
							 unsigned int height, unsigned int tiles,
							 const struct servga_strips *strips,
							 const struct servga_palette *palette)
{
	unsigned int cells = strips->grid.cells * SERVGA_STRIP_LINES / height;
	unsigned int approximated = 0, shapes = 0, nonsolid = 0;

	memset(chooser->seen, 0, sizeof(chooser->seen));
	for (unsigned int i = 0; i < cells; i++) {
		struct servga_shape shape;

		if (!servga_strips_shape(strips, height, i, &shape)) {
			approximated++;
			continue;
		}
		/* Dithering a flat colour is no worse in a tall cell. */
		if (servga_palette_match(palette, shape.bg) == SERVGA_NO_COLOUR &&
		    shape.fg == shape.bg)
			continue;
		shapes += servga_height_is_new(chooser, &shape.pattern);
		nonsolid += shape.fg != shape.bg;
	}
	if (shapes > tiles)
		approximated += shapes - tiles;

	return (struct servga_height_score){
		.loss = approximated * height * height,
		.bytes = nonsolid + 2 * approximated + shapes * (height / 2 + 2),
	};
}

/* Returns whether @other is enough of an improvement on @best to justify a repaint. */
static bool servga_height_beats(const struct servga_height_score *other,
				const struct servga_height_score *best, unsigned int margin)
{
	if (!other->loss && best->loss)
		return true;
	if (other->loss + margin < best->loss)
		return true;
	return other->loss <= best->loss && other->bytes * 4 < best->bytes * 3;
}

/**
 * servga_height_choose() - Decide the cell height for the frame that was just read
 * @chooser: the state
 * @current_height: the height in use
 * @inexact: whether any cell is not exact at that height
 * @tiles: how many patterns the display stores
 * @strips: the summary of the frame
 * @palette: the display's colours
 *
 * A comparison scans the whole screen, so it runs only when another height could be exact, or when
 * &servga_height.waste has grown enough to justify it.
 *
 * Return: the height to use.
 */
unsigned int servga_height_choose(struct servga_height *chooser, unsigned int current_height,
				  bool inexact, unsigned int tiles,
				  const struct servga_strips *strips,
				  const struct servga_palette *palette)
{
	unsigned int choice = current_height;
	struct servga_height_score best;

	if (chooser->waste < WASTE_MAX && (!inexact || strips->inexact))
		return choice;

	chooser->waste = 0;
	best = servga_height_evaluate(chooser, current_height, tiles, strips, palette);
	for (unsigned int height = SERVGA_HEIGHT_MAX; height >= SERVGA_HEIGHT_MIN;
	     height -= SERVGA_STRIP_LINES) {
		struct servga_height_score other;
		bool better;

		if (height == current_height || strips->grid.rows * SERVGA_STRIP_LINES % height)
			continue;
		other = servga_height_evaluate(chooser, height, tiles, strips, palette);
		/* Once the screen is to be repainted anyway, any gain is worth having. */
		better = other.loss == best.loss ? other.bytes < best.bytes :
						   other.loss < best.loss;
		if (choice == current_height)
			better = servga_height_beats(&other, &best, LOSS_MARGIN(strips));
		if (better) {
			best = other;
			choice = height;
		}
	}
	return choice;
}
