// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turning motion in the frame into copy commands
 *
 * search.c proposes an offset by which pixels may have moved. A copy's gain is the number of pixels
 * that it makes right, less the number that it makes wrong. This file finds the rectangle with the
 * highest gain: first in whole 8x8 cells (the maximum subarray problem in two dimensions), and then
 * by moving each edge a pixel at a time. For a dragged window that is the window itself. If the
 * gain is worth the command's bytes, the copy is made in the raster and queued for the display, and
 * the search is repeated for anything else that has moved.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "frame/span.h"
#include "raster/convert.h"

#define SIDE		SERVGA_SIDE
/* Gains are multiplied by this and each cell then costs 1, so that the smaller of equals wins. */
#define GAIN_SCALE	4096

static_assert(1LL * SERVGA_GRID_MAX * (SERVGA_CELL_PIXELS + 1) * GAIN_SCALE <= INT_MAX);

/* Returns how many more pixels of @box a copy would make right than wrong. */
static int servga_copy_gain(const struct servga_converter *conv, const struct servga_copy *copy,
			    struct servga_box box)
{
	int width = conv->raster->width, offset = copy->dy * width + copy->dx, gain = 0;
	/* Pixels that an earlier copy vacated have no key, so count neither for nor against. */
	int forgotten = conv->direct ? -1 : conv->key_mask;

	for (int y = box.y; y < servga_box_bottom(box); y++) {
		const u16 *pixel = &conv->raster->pixel[y * width + box.x];
		const u32 *source = &conv->frame->pixel[y * width + box.x];

		/* Most of a screen of text is the same in both places. */
		if (!memcmp(pixel, pixel + offset, box.width * sizeof(*pixel)))
			continue;
		for (int x = 0; x < box.width; x++) {
			u16 key = servga_raster_key(conv, source[x]);
			u16 here = pixel[x] & conv->key_mask;
			u16 there = pixel[x + offset] & conv->key_mask;

			if (here != forgotten)
				gain += (there == key) - (here == key);
		}
	}
	return gain;
}

/* Returns the cells that a box overlaps. */
static struct servga_rect servga_copy_cells(struct servga_box box)
{
	int col = box.x / SIDE, row = box.y / SIDE;

	return (struct servga_rect){
		col, row, DIV_ROUND_UP(servga_box_right(box), SIDE) - col,
		DIV_ROUND_UP(servga_box_bottom(box), SIDE) - row
	};
}

static struct servga_box servga_copy_pixels(int col, int row, int cols, int rows)
{
	return (struct servga_box){ col * SIDE, row * SIDE, cols * SIDE, rows * SIDE };
}

/*
 * Sets a copy's rectangle to the cells within @bounds that have the highest sum of gains, and
 * returns that sum. For each range of rows, the best range of columns is a maximum subarray.
 */
static int servga_copy_best_cells(struct servga_converter *conv, struct servga_copy *copy,
				  struct servga_box bounds)
{
	struct servga_rect all = servga_copy_cells(bounds);
	s8 *gain = conv->search.gain;
	int best = 0;

	for (int n = 0; n < all.rows * all.cols; n++) {
		struct servga_box cell = servga_copy_pixels(all.col + n % all.cols,
							    all.row + n / all.cols, 1, 1);

		gain[n] = servga_copy_gain(conv, copy, servga_box_intersect(cell, bounds));
	}

	for (int top = 0; top < all.rows; top++) {
		int column[SERVGA_COLUMNS_MAX] = {};

		for (int bottom = top; bottom < all.rows; bottom++) {
			int left = 0, cols = all.cols, sum;

			for (int col = 0; col < all.cols; col++)
				column[col] += gain[bottom * all.cols + col] * GAIN_SCALE - 1;
			sum = servga_best_span(column, &left, &cols);
			if (sum > best)
				copy->to = servga_copy_pixels(all.col + left, all.row + top, cols,
							      bottom + 1 - top);
			best = max(best, sum);
		}
	}
	copy->to = servga_box_intersect(copy->to, bounds);
	return DIV_ROUND_UP(best, GAIN_SCALE);
}

/* Moves a box's edge outwards by @by pixels. Edges 0 to 3 are right, bottom, left and top. */
static struct servga_box servga_copy_stretch(struct servga_box box, int edge, int by)
{
	if (edge % 2) {
		box.height += by;
		box.y -= edge / 2 * by;
	} else {
		box.width += by;
		box.x -= edge / 2 * by;
	}
	return box;
}

/* Returns the outermost line or column of a box at one of its edges. */
static struct servga_box servga_copy_edge(struct servga_box box, int edge)
{
	return servga_copy_stretch(box, edge ^ 2, 1 - (edge % 2 ? box.height : box.width));
}

/* Moves an edge of a copy by less than a cell, to where it gains most. Returns how much more. */
static int servga_copy_refine(const struct servga_converter *conv, struct servga_copy *copy,
			      struct servga_box valid, int edge)
{
	int size = edge % 2 ? copy->to.height : copy->to.width, best = 0, best_by = 0;

	for (int by = 0, gain = 0; by > -min(SIDE, size) + 1; by--) {
		gain -= servga_copy_gain(conv, copy,
					 servga_copy_edge(servga_copy_stretch(copy->to, edge, by),
							  edge));
		if (gain >= best) {
			best = gain;
			best_by = by - 1;
		}
	}
	for (int by = 1, gain = 0; by < SIDE; by++) {
		struct servga_box line = servga_copy_edge(servga_copy_stretch(copy->to, edge, by),
							  edge);

		gain += servga_copy_gain(conv, copy, servga_box_intersect(line, valid));
		if (gain > best) {
			best = gain;
			best_by = by;
		}
	}
	copy->to = servga_copy_stretch(copy->to, edge, best_by);
	return best;
}

/* Chooses the rectangle of a copy whose offset is set. Returns false if none is worth its cost. */
static bool servga_copy_choose(struct servga_converter *conv, struct servga_copy *copy,
			       struct servga_box changed)
{
	const struct servga_raster *raster = conv->raster;
	struct servga_box screen = servga_raster_box(raster);
	struct servga_box valid = servga_box_intersect(screen, servga_box_shift(screen, -copy->dx,
										-copy->dy));
	int gain = servga_copy_best_cells(conv, copy, servga_box_intersect(changed, valid));

	if (!gain)
		return false;
	for (int edge = 0; edge < 4; edge++)
		gain += servga_copy_refine(conv, copy, valid, edge);
	gain -= raster->copy_cost;

	if (!copy->dx && servga_raster_can_scroll(raster, copy->dy)) {
		struct servga_box scrolled = servga_raster_scroll(raster, copy->dy).to;
		int scroll_gain = servga_copy_gain(conv, copy, scrolled) - raster->scroll_cost;

		if (scroll_gain > gain) {
			copy->to = scrolled;
			gain = scroll_gain;
		}
	}
	return gain > 0;
}

/*
 * Makes a copy in the raster. The pixels that it vacates lose their keys, and so are dithered
 * again. Otherwise, panning over a flat colour would repeat one line of dither and draw streaks.
 */
static void servga_copy_apply(struct servga_converter *conv, const struct servga_copy *copy)
{
	struct servga_box to = copy->to, from = servga_box_shift(to, copy->dx, copy->dy);
	struct servga_raster *raster = conv->raster;

	for (int n = 0; n < to.height; n++) {
		int y = to.y + (copy->dy > 0 ? n : to.height - 1 - n);

		memmove(servga_raster_at(raster, to.x, y),
			servga_raster_at(raster, from.x, y + copy->dy), to.width * sizeof(u16));
		if (test_bit(y + copy->dy, raster->stale_lines))
			__set_bit(y, raster->stale_lines);
	}

	for (int y = from.y; y < servga_box_bottom(from); y++) {
		int right = servga_box_right(from);

		if (y < to.y || y >= servga_box_bottom(to)) {
			servga_raster_forget(conv, y, from.x, right);
		} else {
			servga_raster_forget(conv, y, from.x, min(right, to.x));
			servga_raster_forget(conv, y, max(from.x, servga_box_right(to)), right);
		}
	}
	raster->copy[raster->copies++] = *copy;
}

static void servga_copy_mark(struct servga_converter *conv,
			     struct servga_box box)
{
	struct servga_rect rect = servga_copy_cells(box);

	for (int row = rect.row; row < rect.row + rect.rows; row++)
		bitmap_set(conv->moved, row * conv->grid.columns + rect.col, rect.cols);
}

/* Makes a copy in the raster and queues it. The cells that it touches count as moved. */
void servga_motion_copy(struct servga_converter *conv, const struct servga_copy *copy)
{
	servga_copy_apply(conv, copy);
	servga_copy_mark(conv, copy->to);
	servga_copy_mark(conv, servga_box_shift(copy->to, copy->dx, copy->dy));
}

/* Copies the parts of the raster that have moved in the frame. */
void servga_motion_follow(struct servga_converter *conv)
{
	unsigned int columns = conv->grid.columns, i;
	struct servga_box changed = {};
	struct servga_copy copy;

	for_each_set_bit(i, conv->changed, conv->grid.cells)
		changed = servga_box_union(changed,
					   servga_copy_pixels(i % columns, i / columns, 1, 1));
	/* Widen a small sprite to the width that the search needs. A console has no sprites. */
	if (changed.width && changed.width < SERVGA_ANCHOR_WIDTH && !conv->frame->console.width) {
		changed.x = clamp(changed.x - SIDE, 0, conv->raster->width - SERVGA_ANCHOR_WIDTH);
		changed.width = SERVGA_ANCHOR_WIDTH;
	}

	for (bool first = true; conv->raster->copies < SERVGA_COPIES_MAX; first = false) {
		if (!servga_raster_search(conv, changed, &copy) ||
		    !servga_copy_choose(conv, &copy, changed))
			break;
		servga_motion_copy(conv, &copy);
		if (first)
			conv->last_copy = copy;
		cond_resched();
	}
}
