// SPDX-License-Identifier: GPL-2.0-only
/*
 * Motion search for plot mode: finding the part of the bitmap that has moved sideways
 *
 * Every distance is tried in turn. For each, the bounding box of the differences is narrowed to the
 * lines, and then to the columns, in which the shift corrects the most. For example, a graph that
 * scrolls by two pixels is shifted, and its axes and labels stay. Rectangles here are in bytes
 * across and lines down.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "frame/span.h"
#include "pic18/plot/plot.h"

/* A shift must correct more bytes of the bitmap than its command has. */
#define GAIN_MIN	6

/* Returns the eight pixels @pixels to the right of byte @col; those outside the line are clear. */
static u8 servga_shift_byte(const u8 *line, int count, int col, int pixels)
{
	int from = col + (pixels >> 3);
	u8 left = from >= 0 && from < count ? line[from] : 0;
	u8 right = from + 1 >= 0 && from + 1 < count ? line[from + 1] : 0;

	return (left << 8 | right) >> (8 - (pixels & 7));
}

/* Moves the pixels within a rectangle left, or right if @pixels is negative. */
void servga_shift_apply(struct servga_mono *mono, const struct servga_rect *rect, int pixels)
{
	for (int y = rect->row; y < rect->row + rect->rows; y++) {
		u8 *line = &mono->byte[y][rect->col];
		u8 before[SERVGA_COLUMNS];

		memcpy(before, line, rect->cols);
		for (int col = 0; col < rect->cols; col++)
			line[col] = servga_shift_byte(before, rect->cols, col, pixels);
	}
}

/*
 * Returns 1 if a byte's differing pixels add a cost. One directly below another is nearly free,
 * since one segment corrects both.
 */
static int servga_shift_cost(u8 diff, u8 *above)
{
	bool costs = diff & ~*above;

	*above = diff;
	return costs;
}

/* Narrows @rect vertically, or @across, to where a shift gains the most. Returns that gain. */
static int servga_shift_narrow(const struct servga_mono *shown, const struct servga_mono *wanted,
			       struct servga_rect *rect, int pixels, bool across)
{
	int gain[SERVGA_PLOT_LINES] = {};
	u8 above[SERVGA_COLUMNS][2] = {};

	for (int y = rect->row; y < rect->row + rect->rows; y++) {
		for (int col = rect->col; col < rect->col + rect->cols; col++) {
			u8 moved = servga_shift_byte(shown->byte[y], SERVGA_COLUMNS, col, pixels);

			gain[across ? col : y] +=
				servga_shift_cost(shown->byte[y][col] ^ wanted->byte[y][col],
						  &above[col][0]) -
				servga_shift_cost(moved ^ wanted->byte[y][col], &above[col][1]);
		}
	}
	return across ? servga_best_span(gain, &rect->col, &rect->cols) :
			servga_best_span(gain, &rect->row, &rect->rows);
}

/* Computes the bounding box of the differences. Returns how many bytes differ. */
static int servga_shift_bounds(const struct servga_mono *shown, const struct servga_mono *wanted,
			       struct servga_rect *bounds)
{
	int left = SERVGA_COLUMNS, right = 0, top = SERVGA_PLOT_LINES, bottom = 0, count = 0;

	for (int y = 0; y < SERVGA_PLOT_LINES; y++) {
		for (int col = 0; col < SERVGA_COLUMNS; col++) {
			if (shown->byte[y][col] == wanted->byte[y][col])
				continue;
			left = min(left, col);
			right = max(right, col + 1);
			top = min(top, y);
			bottom = y + 1;
			count++;
		}
	}
	*bounds = (struct servga_rect){ left, top, right - left, bottom - top };
	return count;
}

/*
 * Returns the shift, of up to @max_shift pixels, that brings @shown closest to @wanted, and sets
 * @rect to its extent. Returns 0 if no shift is worthwhile.
 */
int servga_shift_find(const struct servga_mono *shown, const struct servga_mono *wanted,
		      int max_shift, struct servga_rect *rect)
{
	int best_gain = GAIN_MIN, best = 0;
	struct servga_rect bounds;

	if (servga_shift_bounds(shown, wanted, &bounds) <= best_gain)
		return 0;

	for (int pixels = -max_shift; pixels <= max_shift; pixels++) {
		struct servga_rect trial = bounds;
		int gain;

		if (servga_shift_narrow(shown, wanted, &trial, pixels, false) <= 0)
			continue;
		gain = servga_shift_narrow(shown, wanted, &trial, pixels, true);
		if (gain > best_gain) {
			best_gain = gain;
			best = pixels;
			*rect = trial;
		}
	}
	return best;
}
