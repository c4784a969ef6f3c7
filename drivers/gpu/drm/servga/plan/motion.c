// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding scrolls and copies
 *
 * Nothing tells the driver that pixels have moved. So each wrong cell looks for itself and its
 * two right neighbours elsewhere on the screen, and votes for the offset at which it finds
 * them. The likeliest offsets are then priced, as a scroll and as a copy.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "plan/motion.h"

#define CANDIDATES	2
/* Repeats are nearly always close by, and each row looked at costs time. */
#define BORROW_ROWS	8
/* Gains are in quarters of a byte. Blank cells come in runs, and cost next to nothing. */
#define BYTE		4

/**
 * struct servga_move - A scroll or a copy
 * @area: the destination of a copy; empty for a scroll
 * @dx: the columns from a destination cell to its source
 * @dy: the rows from a destination cell to its source
 * @code: what a scroll brings in
 * @gain: what it saves
 */
struct servga_move {
	struct servga_area area;
	int dx;
	int dy;
	u64 code;
	int gain;
};

static unsigned int servga_motion_hash(const u64 *code, int to_edge)
{
	u64 key = code[0];

	for (int n = 1; n < 3 && n < to_edge; n++)
		key = key << 16 ^ code[n];
	return servga_hash(0, key) >> (64 - SERVGA_MOTION_HASH_BITS);
}

/* Returns what it saves to have @moved in a cell in the place of @seen. */
static int servga_motion_gain(u64 wanted, u64 seen, u64 moved)
{
	return ((moved == wanted) - (seen == wanted)) * (servga_code_is_solid(wanted) ? 1 : BYTE);
}

/* Counts a vote, and keeps the @found offsets with the most in order. Returns their new number. */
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
static unsigned int servga_motion_vote(struct servga_motion *motion, const struct servga_goal *goal,
				       unsigned int top[CANDIDATES])
{
	int columns = goal->grid.columns, rows = goal->grid.rows, across = 2 * columns - 1;
	unsigned int found = 0;

	memset(motion->where, 0, sizeof(motion->where));
	memset(motion->votes, 0, across * (2 * rows - 1));
	for (int row = 0, i = 0; row < rows; row++)
		for (int col = 0; col < columns; col++, i++)
			if (!servga_code_is_solid(motion->seen[i]))
				motion->where[servga_motion_hash(&motion->seen[i], columns - col)] =
					row << 8 | (col + 1);

	for (int row = 0, i = 0; row < rows; row++) {
		for (int col = 0; col < columns; col++, i++) {
			u64 wanted = goal->code[i];
			int where, dx, dy;

			if (wanted == motion->seen[i] || servga_code_is_solid(wanted))
				continue;
			where = motion->where[servga_motion_hash(&goal->code[i], columns - col)];
			dx = (where & 0xff) - 1 - col;
			dy = (where >> 8) - row;
			if (where && motion->seen[i + dy * columns + dx] == wanted)
				found = servga_motion_rank(motion->votes, (dy + rows - 1) * across +
							   dx + columns - 1, top, found);
		}
	}
	return found;
}

/* Returns the solid code that most of the solid cells among @count have, if one does. */
static u64 servga_motion_background(const u64 *wanted, unsigned int count)
{
	unsigned int lead = 0;
	u64 best = 0;

	for (unsigned int i = 0; i < count; i++) {
		if (!servga_code_is_solid(wanted[i]))
			continue;
		if (!lead)
			best = wanted[i];
		lead += wanted[i] == best ? 1 : -1;
	}
	return best;
}

static struct servga_move servga_motion_scroll(const struct servga_motion *motion,
					       const struct servga_goal *goal, int dy)
{
	int cells = goal->grid.cells, shift = dy * (int)goal->grid.columns;
	struct servga_move move = { .dy = dy };

	move.code = servga_motion_background(goal->code + (dy > 0 ? cells - shift : 0), abs(shift));
	for (int i = 0; i < cells; i++)
		move.gain += servga_motion_gain(goal->code[i], motion->seen[i],
						i + shift >= 0 && i + shift < cells ?
						motion->seen[i + shift] : move.code);
	return move;
}

/*
 * Finds the span of columns within @band whose @gains add up highest (Kadane's method), and makes
 * that part of the band the move if it is better. Most are not, and the first pass shows that
 * without a branch.
 */
static void servga_motion_best_span(const s16 *gains, struct servga_area band,
				    struct servga_move *move)
{
	int sum = 0, best = 0, left = band.col, right = band.col;

	for (int col = band.col; col < band.col + band.cols; col++) {
		sum = max(sum + gains[col], 0);
		best = max(best, sum);
	}
	if (best <= move->gain)
		return;

	for (sum = 0; sum < best; right++) {
		sum = max(sum + gains[right], 0);
		if (!sum)
			left = right + 1;
	}
	move->gain = best;
	move->area = (struct servga_area){ left, band.row, right - left, band.rows };
}

/* Finds the rectangle within @bounds whose gains add up highest. */
static void servga_motion_best_area(const struct servga_motion *motion, int columns,
				    const struct servga_area *bounds, struct servga_move *move)
{
	struct servga_area band = *bounds;

	for (; band.row < bounds->row + bounds->rows; band.row++) {
		s16 gains[SERVGA_COLUMNS_MAX] = {};

		for (band.rows = 1; band.row + band.rows <= bounds->row + bounds->rows;
		     band.rows++) {
			const s8 *last = &motion->gain[(band.row + band.rows - 1) * columns];

			for (int col = band.col; col < band.col + band.cols; col++)
				gains[col] += last[col];
			servga_motion_best_span(gains, band, move);
		}
	}
}

/* Returns the best copy at an offset, or no gain if it cannot be more than @to_beat. */
static struct servga_move servga_motion_copy(struct servga_motion *motion,
					     const struct servga_goal *goal, int dx, int dy,
					     int to_beat)
{
	int columns = goal->grid.columns, rows = goal->grid.rows;
	int left = columns, right = 0, top = rows, bottom = 0, at_most = 0;
	struct servga_move move = { .dx = dx, .dy = dy };

	for (int row = max(-dy, 0); row < min(rows - dy, rows); row++) {
		for (int col = max(-dx, 0); col < columns - max(dx, 0); col++) {
			int i = row * columns + col;
			int gain = servga_motion_gain(goal->code[i], motion->seen[i],
						      motion->seen[i + dy * columns + dx]);

			motion->gain[i] = gain;
			if (gain <= 0)
				continue;
			at_most += gain;
			left = min(left, col);
			right = max(right, col + 1);
			top = min(top, row);
			bottom = row + 1;
		}
	}
	if (at_most > to_beat)
		servga_motion_best_area(motion, columns, &(struct servga_area){
			left, top, right - left, bottom - top
		}, &move);
	return move;
}

static void servga_motion_consider(struct servga_move *best, struct servga_move move, int price)
{
	move.gain -= price * BYTE;
	if (move.gain > best->gain)
		*best = move;
}

/**
 * servga_motion_move() - Send the scroll or copy that saves the most, if any does
 * @motion: scratch space
 * @slice: has room for one step
 *
 * Return: whether one was sent.
 */
bool servga_motion_move(struct servga_motion *motion, struct servga_slice *slice)
{
	const struct servga_painter *painter = slice->mode->painter;
	const struct servga_goal *goal = &slice->picture->goal;
	const struct servga_screen *screen = slice->screen;
	int columns = goal->grid.columns, rows = goal->grid.rows;
	unsigned int top[CANDIDATES], found, wrong = 0;
	struct servga_move best = {};

	for (unsigned int i = 0; i < goal->grid.cells; i++) {
		motion->seen[i] = servga_code_seen(screen->code[i], screen->has_blank);
		wrong += motion->seen[i] != goal->code[i];
	}
	if (wrong <= painter->costs.run)
		return false;

	found = servga_motion_vote(motion, goal, top);
	servga_motion_consider(&best, servga_motion_scroll(motion, goal, 1),
			       painter->move_cost(slice, 0, 1, true));
	for (unsigned int n = 0; n < found; n++) {
		int dx = (int)top[n] % (2 * columns - 1) - (columns - 1);
		int dy = (int)top[n] / (2 * columns - 1) - (rows - 1);
		int price = !dx && dy != 1 ? painter->move_cost(slice, 0, dy, true) : 0;

		if (price)
			servga_motion_consider(&best, servga_motion_scroll(motion, goal, dy),
					       price);

		/* A copy out of the middle of a run also costs the start of another. */
		price = painter->move_cost(slice, dx, dy, false);
		if (!price)
			continue;
		price += painter->costs.run;
		servga_motion_consider(&best, servga_motion_copy(motion, goal, dx, dy,
								 best.gain + price * BYTE), price);
	}

	if (!best.gain)
		return false;
	if (best.area.rows)
		painter->copy(slice, &best.area, best.dx, best.dy);
	else
		painter->scroll(slice, best.dy, best.code);
	return true;
}

/**
 * servga_motion_borrow() - Copy part of another row into a row, if that saves anything
 * @slice: has room for one step
 * @row: the row that is about to be painted
 *
 * Grids, tables and logs repeat themselves down the screen. This finds what has been painted
 * since servga_motion_move() looked. It needs a display that can copy from anywhere.
 */
void servga_motion_borrow(struct servga_slice *slice, int row)
{
	const struct servga_painter *painter = slice->mode->painter;
	struct servga_screen *screen = slice->screen;
	int columns = screen->grid.columns, at_most = 0;
	int price = painter->move_cost(slice, 0, -BORROW_ROWS, false);
	struct servga_move best = { .gain = (price + painter->costs.cell) * BYTE };
	const u64 *wanted = &slice->picture->goal.code[row * columns];
	s16 gains[SERVGA_COLUMNS_MAX];
	u64 *seen = screen->row;

	for (int col = 0; price && col < columns; col++) {
		seen[col] = servga_code_seen(screen->code[row * columns + col], screen->has_blank);
		at_most += servga_motion_gain(wanted[col], seen[col], wanted[col]);
	}

	for (int from = row - 1; from >= max(row - BORROW_ROWS, 0) && best.gain < at_most; from--) {
		const u64 *other = &screen->code[from * columns];
		int before = best.gain;

		for (int col = 0; col < columns; col++)
			gains[col] = servga_motion_gain(wanted[col], seen[col],
							servga_code_seen(other[col],
									 screen->has_blank));
		servga_motion_best_span(gains, (struct servga_area){ 0, row, columns, 1 }, &best);
		if (best.gain > before)
			best.dy = from - row;
	}
	if (best.area.rows)
		painter->copy(slice, &best.area, 0, best.dy);
}
