// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the PIC18 board's cell height, from 8 to 16 lines, to suit the frame
 *
 * Text is exact and cheap only if the cells line up with its font, and photos are best in the
 * shortest cells. So the frame is scored at every height, first by the area that could only be
 * approximated and then by its bytes. For example, a console in an 8x14 font needs one tile for
 * each distinct character at 14 lines, but one for each pair of half characters at 16, which soon
 * exceeds the 256 that there are.
 *
 * Changing the height repaints the screen and discards every tile, so another height must be
 * clearly better, or exact where the current one is not. A height need not divide the frame: the
 * lines left over at the bottom are shown black.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "pic18/tile/tiles.h"

/*
 * Heights are compared again once the current one may have wasted this many bytes, which is about a
 * screen of text. Less finds a better height sooner, for more CPU time.
 */
#define WASTE_MAX	600
/* Each comparison that changes nothing doubles that, up to this many times. */
#define BACKOFF_MAX	4
/* The loss for a pattern without a tile: twice a dithered cell's, to favour text over photos */
#define EXCESS_LOSS	(2 * SERVGA_HEIGHT_MAX * SERVGA_HEIGHT_MAX)
/*
 * Anti-aliased text needs new tiles whenever it changes, so a height should leave 1/8 of them free.
 * Leaving more makes changes cheaper, but rules out heights that fit.
 */
#define SMOOTH_HEADROOM	8
/* A new height must improve 1/16 of an inexact screen. Less is more faithful, but repaints more. */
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

static_assert(SERVGA_CELLS_MAX < 1 << SERVGA_HEIGHT_HASH_BITS);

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

/* Returns the tallest allowed cell height that divides the console's font, or 0. */
static unsigned int servga_height_of_console(const struct servga_source *source, u32 heights)
{
	const struct servga_console *console = source->console;

	for (unsigned int height = SERVGA_HEIGHT_MAX; console->width && height; height--)
		if (heights & BIT(height) && console->height % height == 0)
			return height;
	return 0;
}

/* Returns whether the lines below the last whole cell hold anything but the console's margin. */
static bool servga_height_cuts_frame(const struct servga_source *source, unsigned int height)
{
	u32 margin = source->console->width ? source->console->palette[0] : 0;
	unsigned int lines = source->frame->lines % height;
	struct servga_shape shape;

	for (unsigned int col = 0; lines && col < source->strips.grid.columns; col++)
		if (!servga_strips_lines(&source->strips, col, source->frame->lines - lines, lines,
					 &shape) ||
		    shape.fg != shape.bg || (shape.bg && shape.bg != margin))
			return true;
	return false;
}

/* Reduces a cell to two colours. Returns false if it has more and is not anti-aliased text. */
static bool servga_height_shape(const struct servga_source *source, unsigned int height,
				unsigned int i, struct servga_shape *shape)
{
	struct servga_block block = servga_block_of(&source->strips, height, i);

	if (servga_block_shape(&block, shape)) {
		if (!source->backgrounds.smooth || shape->fg == shape->bg)
			return true;
		servga_shape_orient(shape, height);
	} else if (!source->backgrounds.smooth ||
		   !servga_classify_background(source, &block, &shape->bg)) {
		return false;
	}

	servga_text_pattern(&block, shape->bg, &shape->pattern);
	shape->fg = servga_pattern_blank(&shape->pattern) ? shape->bg : ~shape->bg;
	return true;
}

static struct servga_height_score servga_height_evaluate(struct servga_height *chooser,
							 const struct servga_source *source,
							 unsigned int height)
{
	const struct servga_strips *strips = &source->strips;
	unsigned int cells = source->frame->lines / height * strips->grid.columns;
	unsigned int approximated = 0, shapes = 0, nonsolid = 0, tiles = SERVGA_TILES;
	unsigned int excess;

	/* Leaving lines out is worse than approximating them, and must outweigh LOSS_MARGIN. */
	if (servga_height_cuts_frame(source, height))
		approximated = cells / 4;

	memset(chooser->seen, 0, sizeof(chooser->seen));
	for (unsigned int i = 0; i < cells; i++) {
		struct servga_shape shape;

		if (!servga_height_shape(source, height, i, &shape)) {
			approximated++;
			continue;
		}
		shapes += servga_height_is_new(chooser, &shape.pattern);
		nonsolid += shape.fg != shape.bg;
	}
	if (source->backgrounds.smooth)
		tiles -= tiles / SMOOTH_HEADROOM;
	excess = shapes - min(shapes, tiles);

	return (struct servga_height_score){
		.loss = approximated * height * height + excess * EXCESS_LOSS,
		.bytes = nonsolid + 2 * (approximated + excess) + shapes * (height / 2 + 2),
	};
}

/* Returns whether @other is enough of an improvement on @best to justify a repaint. */
static bool servga_height_beats(const struct servga_height_score *other,
				const struct servga_height_score *best,
				const struct servga_source *source)
{
	if (!other->loss && best->loss && !source->backgrounds.smooth)
		return true;
	if (other->loss + LOSS_MARGIN(&source->strips) < best->loss)
		return true;
	/* On a nearly empty screen, one of so many heights is cheaper by chance. */
	if (best->bytes < WASTE_MAX / 2)
		return false;
	return other->loss <= best->loss && other->bytes * 4 < best->bytes * 3;
}

/**
 * servga_height_choose() - Decide the cell height for the frame that was just read
 * @chooser: the state
 * @source: the frame
 * @heights: a bit for each height that the mode allows
 * @inexact: whether any cell is not exact at the height in use
 *
 * A comparison scans the whole screen, so it runs only when another height could be exact, or when
 * &servga_height.waste has grown enough to justify it.
 *
 * Return: the height to use.
 */
unsigned int servga_height_choose(struct servga_height *chooser, const struct servga_source *source,
				  u32 heights, bool inexact)
{
	unsigned int current_height = source->grid.height, choice = current_height;
	unsigned int console_height = servga_height_of_console(source, heights);
	struct servga_height_score best;

	if (source->new_console)
		chooser->waste = WASTE_MAX;
	if (source->new_console || (inexact && !source->backgrounds.smooth))
		chooser->backoff = 0;
	if (!servga_height_cuts_frame(source, choice) && (!inexact || source->strips.inexact) &&
	    chooser->waste < (unsigned int)WASTE_MAX << chooser->backoff)
		return choice;

	chooser->waste = 0;
	chooser->backoff = min_t(unsigned int, chooser->backoff + 1, BACKOFF_MAX);
	/* Only the font's own height makes a scroll cheap, however few shapes another has now. */
	if (console_height && !source->backgrounds.smooth &&
	    !servga_height_evaluate(chooser, source, console_height).loss)
		return console_height;

	best = servga_height_evaluate(chooser, source, current_height);
	for (unsigned int height = SERVGA_HEIGHT_MAX; height >= SERVGA_HEIGHT_MIN; height--) {
		struct servga_height_score other;
		bool better;

		if (height == current_height || !(heights & BIT(height)))
			continue;
		other = servga_height_evaluate(chooser, source, height);
		/* Once the screen is to be repainted anyway, any gain is worth having. */
		better = other.loss == best.loss ? other.bytes < best.bytes :
						   other.loss < best.loss;
		if (choice == current_height)
			better = servga_height_beats(&other, &best, source);
		if (better) {
			best = other;
			choice = height;
		}
		cond_resched();
	}
	return choice;
}
