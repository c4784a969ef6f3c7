// SPDX-License-Identifier: GPL-2.0-only
/*
 * Motion search: finding scrolls and copies that reuse the cells which the display already holds
 *
 * Nothing tells the driver that pixels have moved, so offsets are found by voting, as in a Hough
 * transform. Each wanted cell that is not yet shown looks up itself and its two right neighbours in
 * a hash table of the shown cells, and votes for the offset of the match. For example, when a list
 * scrolls by two rows, nearly every letter votes for (0, 2). The offsets with the most votes are
 * then costed, as a scroll of the whole screen and as a copy of the best rectangle.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "frame/span.h"
#include "pic18/cells/cells.h"

/* How many offsets are costed. More can save bytes where several things move, for more CPU time. */
#define CANDIDATES	2
/* How many rows up to search for a repeat of a row. More may save bytes, but takes CPU time. */
#define SEARCH_ROWS	8
/* Gains are in quarters of a byte. Solid cells come in runs, and cost next to nothing. */
#define GAIN_PER_BYTE	4

/**
 * struct servga_move - A scroll or a copy
 * @rect: the destination of a copy; empty for a scroll
 * @dx: the columns from a destination cell to its source
 * @dy: the rows from a destination cell to its source
 * @code: the code with which a scroll fills the vacated rows
 * @gain: the saving, in quarters of a byte
 */
struct servga_move {
	struct servga_rect rect;
	int dx;
	int dy;
	u16 code;
	int gain;
};

/* Hashes three codes, or as many as there are before the right edge. */
static unsigned int servga_motion_hash(const u16 *code, int to_edge)
{
	u64 key = code[0];

	for (int n = 1; n < 3 && n < to_edge; n++)
		key = key << 16 ^ code[n];
	return servga_hash(0, key) >> (64 - SERVGA_MOTION_HASH_BITS);
}

/* Returns the gain from replacing a cell's code @shown with @moved. */
static int servga_motion_gain(u16 wanted, u16 shown, u16 moved)
{
	return ((moved == wanted) - (shown == wanted)) *
	       (servga_code_is_solid(wanted) ? 1 : GAIN_PER_BYTE);
}

/* Counts a vote, and keeps the @found entries of @top sorted by votes. Returns the new @found. */
static unsigned int servga_motion_rank(u8 *votes, unsigned int offset, unsigned int top[CANDIDATES],
				       unsigned int found)
{
	unsigned int rank;

	votes[offset] += votes[offset] < 255;
	for (rank = 0; rank < found && top[rank] != offset; rank++)
		;
	if (rank == CANDIDATES && votes[offset] <= votes[top[--rank]])
		return found;

	found = max(found, rank + 1);
	top[rank] = offset;
	for (; rank && votes[offset] > votes[top[rank - 1]]; rank--)
		swap(top[rank], top[rank - 1]);
	return found;
}

/* Finds the offsets with the most votes, best first. Returns how many. */
static unsigned int servga_motion_vote(struct servga_motion *motion,
				       const struct servga_wanted *wanted,
				       unsigned int top[CANDIDATES])
{
	int rows = wanted->grid.rows, across = 2 * SERVGA_COLUMNS - 1;
	unsigned int found = 0;

	memset(motion->where, 0, sizeof(motion->where));
	memset(motion->votes, 0, across * (2 * rows - 1));
	for (int row = 0, i = 0; row < rows; row++)
		for (int col = 0; col < SERVGA_COLUMNS; col++, i++)
			if (!servga_code_is_solid(motion->normalised[i]))
				motion->where[servga_motion_hash(&motion->normalised[i],
								 SERVGA_COLUMNS - col)] =
					row << 8 | (col + 1);

	for (int row = 0, i = 0; row < rows; row++) {
		for (int col = 0; col < SERVGA_COLUMNS; col++, i++) {
			u16 want = wanted->code[i];
			int where, dx, dy;

			if (want == motion->normalised[i] || servga_code_is_solid(want))
				continue;
			where = motion->where[servga_motion_hash(&wanted->code[i],
								 SERVGA_COLUMNS - col)];
			dx = (where & 0xff) - 1 - col;
			dy = (where >> 8) - row;
			if (where && motion->normalised[i + dy * SERVGA_COLUMNS + dx] == want)
				found = servga_motion_rank(motion->votes, (dy + rows - 1) * across +
							   dx + SERVGA_COLUMNS - 1, top, found);
		}
	}
	return found;
}

/* Returns a scroll up by @dy rows, which fills with the colour wanted in the last vacated cell. */
static struct servga_move servga_motion_scroll(const struct servga_motion *motion,
					       const struct servga_wanted *wanted, int dy)
{
	int cells = wanted->grid.cells, shift = dy * SERVGA_COLUMNS;
	u16 last = wanted->code[(dy > 0 ? cells : -shift) - 1];
	struct servga_move move = { .dy = dy };

	move.code = servga_code_is_solid(last) ? last : servga_code_solid(0);
	for (int i = 0; i < cells; i++)
		move.gain += servga_motion_gain(wanted->code[i], motion->normalised[i],
						i + shift >= 0 && i + shift < cells ?
						motion->normalised[i + shift] : move.code);
	return move;
}

/* Stores in @move the columns of @band with the highest sum of @gains, if that beats it. */
static void servga_motion_best_span(const int *gains, struct servga_rect band,
				    struct servga_move *move)
{
	int gain = servga_best_span(gains, &band.col, &band.cols);

	if (gain > move->gain) {
		move->gain = gain;
		move->rect = band;
	}
}

/* Finds the rectangle within @bounds with the highest sum of gains (maximum subarray in 2D). */
static void servga_motion_best_rect(const struct servga_motion *motion,
				    const struct servga_rect *bounds, struct servga_move *move)
{
	struct servga_rect band = *bounds;

	for (; band.row < bounds->row + bounds->rows; band.row++) {
		int gains[SERVGA_COLUMNS] = {};

		for (band.rows = 1; band.row + band.rows <= bounds->row + bounds->rows;
		     band.rows++) {
			const s8 *last = &motion->gain[(band.row + band.rows - 1) * SERVGA_COLUMNS];

			for (int col = band.col; col < band.col + band.cols; col++)
				gains[col] += last[col];
			servga_motion_best_span(gains, band, move);
		}
	}
}

/* Returns the best copy at an offset, or a zero gain if it cannot exceed @to_beat. */
static struct servga_move servga_motion_copy(struct servga_motion *motion,
					     const struct servga_wanted *wanted, int dx, int dy,
					     int to_beat)
{
	int rows = wanted->grid.rows;
	int left = SERVGA_COLUMNS, right = 0, top = rows, bottom = 0, max_gain = 0;
	struct servga_move move = { .dx = dx, .dy = dy };

	for (int row = max(-dy, 0); row < min(rows - dy, rows); row++) {
		for (int col = max(-dx, 0); col < SERVGA_COLUMNS - max(dx, 0); col++) {
			int i = row * SERVGA_COLUMNS + col;
			u16 moved = motion->normalised[i + dy * SERVGA_COLUMNS + dx];
			int gain = servga_motion_gain(wanted->code[i], motion->normalised[i],
						      moved);

			motion->gain[i] = gain;
			if (gain <= 0)
				continue;
			max_gain += gain;
			left = min(left, col);
			right = max(right, col + 1);
			top = min(top, row);
			bottom = row + 1;
		}
	}
	if (max_gain > to_beat)
		servga_motion_best_rect(motion, &(struct servga_rect){
			left, top, right - left, bottom - top
		}, &move);
	return move;
}

static void servga_motion_consider(struct servga_move *best, struct servga_move move, int cost)
{
	move.gain -= cost * GAIN_PER_BYTE;
	if (move.gain > best->gain)
		*best = move;
}

/**
 * servga_motion_move() - Send the scroll or copy that saves the most, if any does
 * @motion: scratch space
 * @screen: the screen, with room for one step
 * @keep: cells to count as up to date, or NULL
 *
 * Return: whether one was sent.
 */
bool servga_motion_move(struct servga_motion *motion, struct servga_screen *screen,
			const unsigned long *keep)
{
	const struct servga_screen_ops *ops = screen->ops;
	const struct servga_wanted *wanted = &screen->wanted;
	const struct servga_shown *shown = &screen->shown;
	int rows = wanted->grid.rows;
	unsigned int top[CANDIDATES], found, differing = 0;
	struct servga_move best = {};

	for (unsigned int i = 0; i < wanted->grid.cells; i++) {
		motion->normalised[i] = servga_shown_code(shown, i);
		if (keep && test_bit(i, keep))
			motion->normalised[i] = wanted->code[i];
		differing += motion->normalised[i] != wanted->code[i];
	}
	if (differing <= ops->costs.run)
		return false;

	found = servga_motion_vote(motion, wanted, top);
	servga_motion_consider(&best, servga_motion_scroll(motion, wanted, 1),
			       ops->move_cost(screen, 0, 1, true));
	for (unsigned int n = 0; n < found; n++) {
		int dx = (int)top[n] % (2 * SERVGA_COLUMNS - 1) - (SERVGA_COLUMNS - 1);
		int dy = (int)top[n] / (2 * SERVGA_COLUMNS - 1) - (rows - 1);
		int cost = !dx && dy != 1 ? ops->move_cost(screen, 0, dy, true) : 0;

		if (cost)
			servga_motion_consider(&best, servga_motion_scroll(motion, wanted, dy),
					       cost);

		/* A copy out of the middle of a run also costs the start of another. */
		cost = ops->move_cost(screen, dx, dy, false);
		if (!cost)
			continue;
		cost += ops->costs.run;
		servga_motion_consider(&best,
				       servga_motion_copy(motion, wanted, dx, dy,
							  best.gain + cost * GAIN_PER_BYTE),
				       cost);
	}

	if (!best.gain)
		return false;
	if (best.rect.rows)
		ops->copy(screen, &best.rect, best.dx, best.dy);
	else
		ops->scroll(screen, best.dy, best.code);
	return true;
}

/**
 * servga_motion_copy_row() - Copy part of another row into a row, if that saves anything
 * @screen: the screen, with room for one step
 * @row: the row that is about to be painted
 *
 * Grids, tables and logs repeat themselves down the screen. This finds sources that were painted
 * after servga_motion_move() ran. The original firmware's copies cannot do this.
 */
void servga_motion_copy_row(struct servga_screen *screen, int row)
{
	const struct servga_screen_ops *ops = screen->ops;
	struct servga_shown *shown = &screen->shown;
	int cost = ops->move_cost(screen, 0, -SEARCH_ROWS, false), max_gain = 0;
	struct servga_move best = { .gain = (cost + ops->costs.cell) * GAIN_PER_BYTE };
	const u16 *want = &screen->wanted.code[row * SERVGA_COLUMNS];
	int gains[SERVGA_COLUMNS];
	u16 normalised[SERVGA_COLUMNS];

	for (int col = 0; cost && col < SERVGA_COLUMNS; col++) {
		normalised[col] = servga_shown_code(shown, row * SERVGA_COLUMNS + col);
		max_gain += servga_motion_gain(want[col], normalised[col], want[col]);
	}

	for (int from = row - 1; from >= max(row - SEARCH_ROWS, 0) && best.gain < max_gain;
	     from--) {
		int before = best.gain;

		for (int col = 0; col < SERVGA_COLUMNS; col++) {
			u16 moved = servga_shown_code(shown, from * SERVGA_COLUMNS + col);

			gains[col] = servga_motion_gain(want[col], normalised[col], moved);
		}
		servga_motion_best_span(gains, (struct servga_rect){ 0, row, SERVGA_COLUMNS, 1 },
					&best);
		if (best.gain > before)
			best.dy = from - row;
	}
	if (best.rect.rows)
		ops->copy(screen, &best.rect, 0, best.dy);
}
