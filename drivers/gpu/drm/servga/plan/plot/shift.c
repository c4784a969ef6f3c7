// SPDX-License-Identifier: GPL-2.0-only
/* Finding the part of a plot that has moved sideways. Areas are in bytes and lines. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "plan/plot/shift.h"

#define REACH		(2 * SERVGA_SHIFT_MAX)
/* A shift is worth making if it puts this many more bytes right. */
#define GAIN_MIN	6

/* Returns the eight pixels that start @pixels to the right of a byte; clear ones beyond @count. */
static u8 servga_shift_byte(const u8 *line, int count, int col, int pixels)
{
	int from = col + (pixels + 8 * REACH) / 8 - REACH;
	u8 left = from >= 0 && from < count ? line[from] : 0;
	u8 right = from + 1 >= 0 && from + 1 < count ? line[from + 1] : 0;

	return (left << 8 | right) >> (8 - (pixels + 8 * REACH) % 8);
}

/* Moves the pixels within an area left, or right if @pixels is negative. */
void servga_shift_apply(struct servga_mono *mono, const struct servga_area *area, int pixels)
{
	for (int y = area->row; y < area->row + area->rows; y++) {
		u8 *line = &mono->byte[y][area->col];
		u8 before[SERVGA_COLUMNS];

		memcpy(before, line, area->cols);
		for (int col = 0; col < area->cols; col++)
			line[col] = servga_shift_byte(before, area->cols, col, pixels);
	}
}

/* Narrows a range to the part whose gains add up highest, and returns that sum. */
static int servga_shift_best_range(const s16 *gain, int *first, int *count)
{
	int sum = 0, best = 0, start = *first;

	for (int i = *first, end = *first + *count; i < end; i++) {
		if (sum < 0) {
			sum = 0;
			start = i;
		}
		sum += gain[i];
		if (sum >= best) {
			best = sum;
			*first = start;
			*count = i + 1 - start;
		}
	}
	return best;
}

/* A wrong pixel under another costs next to nothing, since one line puts both right. */
static int servga_shift_cost(u8 wrong, u8 *above)
{
	bool costs = wrong & ~*above;

	*above = wrong;
	return costs;
}

/* Narrows an area down or across to where a shift does the most good, and returns that. */
static int servga_shift_narrow(const struct servga_mono *have, const struct servga_mono *aim,
			       struct servga_area *area, int pixels, bool across)
{
	s16 gain[SERVGA_PLOT_LINES] = {};
	u8 above[SERVGA_COLUMNS][2] = {};

	for (int y = area->row; y < area->row + area->rows; y++) {
		for (int col = area->col; col < area->col + area->cols; col++) {
			u8 moved = servga_shift_byte(have->byte[y], SERVGA_COLUMNS, col, pixels);

			gain[across ? col : y] +=
				servga_shift_cost(have->byte[y][col] ^ aim->byte[y][col],
						  &above[col][0]) -
				servga_shift_cost(moved ^ aim->byte[y][col], &above[col][1]);
		}
	}
	return across ? servga_shift_best_range(gain, &area->col, &area->cols) :
			servga_shift_best_range(gain, &area->row, &area->rows);
}

/* Returns the bounds of what differs, and how many bytes do. */
static int servga_shift_bounds(const struct servga_mono *have, const struct servga_mono *aim,
			       struct servga_area *bounds)
{
	int left = SERVGA_COLUMNS, right = 0, top = SERVGA_PLOT_LINES, bottom = 0, count = 0;

	for (int y = 0; y < SERVGA_PLOT_LINES; y++) {
		for (int col = 0; col < SERVGA_COLUMNS; col++) {
			if (have->byte[y][col] == aim->byte[y][col])
				continue;
			left = min(left, col);
			right = max(right, col + 1);
			top = min(top, y);
			bottom = y + 1;
			count++;
		}
	}
	*bounds = (struct servga_area){ left, top, right - left, bottom - top };
	return count;
}

/* Returns the shift that brings @have nearest to @aim, and its area; or 0 if none is worth it. */
int servga_shift_find(const struct servga_mono *have, const struct servga_mono *aim,
		      struct servga_area *area)
{
	int most = GAIN_MIN, best = 0, left;
	struct servga_area bounds;

	if (servga_shift_bounds(have, aim, &bounds) <= most)
		return 0;

	for (int pixels = -REACH; pixels <= REACH; pixels++) {
		struct servga_area trial = bounds;
		int gain;

		if (servga_shift_narrow(have, aim, &trial, pixels, false) <= 0)
			continue;
		gain = servga_shift_narrow(have, aim, &trial, pixels, true);
		if (gain > most) {
			most = gain;
			best = pixels;
			*area = trial;
		}
	}
	if (!best)
		return 0;

	/* Nothing comes in from outside the area, so it must take in where the pixels come from. */
	left = max(area->col - (best < 0) * DIV_ROUND_UP(abs(best), 8), bounds.col);
	area->cols = min(area->col + area->cols + (best > 0) * DIV_ROUND_UP(abs(best), 8),
			 bounds.col + bounds.cols) - left;
	area->col = left;
	return best;
}
