// SPDX-License-Identifier: GPL-2.0-only
/* Putting one row of the display right: any tiles that it lacks, then fills, then runs */

#include <linux/kernel.h>

#include "plan/paint.h"

static const union servga_pattern *servga_paint_pattern(const struct servga_slice *slice, u8 tile)
{
	return &slice->picture->tiled.target.tiles.tile[tile].pattern;
}

static bool servga_paint_lacks(const struct servga_slice *slice, u8 tile)
{
	return !servga_pattern_equal(&slice->screen->tile[tile], servga_paint_pattern(slice, tile));
}

static bool servga_paint_differs(const struct servga_slice *slice, unsigned int cell)
{
	const struct servga_screen *screen = slice->screen;
	u64 code = slice->picture->goal.code[cell];

	return screen->code[cell] != code &&
	       servga_code_seen(screen->code[cell], screen->has_blank) != code;
}

static bool servga_paint_lacks_for(const struct servga_slice *slice, u64 code)
{
	return !servga_code_is_solid(code) && servga_paint_lacks(slice, servga_code_tile(code));
}

/* Returns whether a cell of tiles does not yet look as it should. */
bool servga_paint_is_wrong(const struct servga_slice *slice, unsigned int cell)
{
	return servga_paint_differs(slice, cell) ||
	       servga_paint_lacks_for(slice, slice->picture->goal.code[cell]);
}

/* Defines a tile unless the display has it. The slice must have room for one step. */
void servga_paint_tile(struct servga_slice *slice, u8 tile)
{
	if (servga_paint_lacks(slice, tile))
		slice->mode->painter->tile(slice, tile, servga_paint_pattern(slice, tile));
}

/*
 * Defines the tiles that a row needs from column @from on, keeping room for the cells that use
 * them: a picture that changes faster than the link must not get tiles for ever and no cells.
 * Returns the column that it reached.
 */
static unsigned int servga_paint_tiles(struct servga_slice *slice, unsigned int row,
				       unsigned int from, const unsigned long *only)
{
	const struct servga_costs *costs = &slice->mode->painter->costs;
	const struct servga_goal *goal = &slice->picture->goal;
	unsigned int reserve = costs->run + costs->tile + goal->grid.height;

	for (unsigned int col = from; col < goal->grid.columns; col++) {
		unsigned int cell = row * goal->grid.columns + col;
		u64 code = goal->code[cell];

		if (only && !test_bit(cell, only))
			continue;
		if (!servga_code_is_solid(code) && servga_paint_differs(slice, cell))
			reserve += costs->cell;
		if (!servga_paint_lacks_for(slice, code))
			continue;
		if (servga_slice_room(slice) < reserve)
			return col;
		servga_paint_tile(slice, servga_code_tile(code));
	}
	return goal->grid.columns;
}

/*
 * Returns what it saves to have a span of one code out of the way. On its own it would need a
 * run. Beside other changes it would only lengthen theirs, and has to be stepped over instead.
 */
static int servga_paint_span_saving(const struct servga_slice *slice, unsigned int row,
				    const struct servga_area *span, bool solid, int wrong)
{
	const struct servga_costs *costs = &slice->mode->painter->costs;
	int columns = slice->screen->grid.columns;
	unsigned int cell = row * columns + span->col;
	int left = span->col && servga_paint_differs(slice, cell - 1);
	int right = span->col + span->cols < columns &&
		    servga_paint_differs(slice, cell + span->cols);

	if (!costs->repeats)
		return wrong + (1 - left - right) * costs->run;
	if (!left && !right)
		return costs->run - solid * costs->cell;
	return min(solid ? 1 : span->cols, (int)costs->run) - left * right * costs->cell;
}

/* Extends a one-row area of one code downwards, and fills it if that beats the runs. */
static void servga_paint_fill(struct servga_slice *slice, struct servga_area area)
{
	const struct servga_costs *costs = &slice->mode->painter->costs;
	const struct servga_goal *goal = &slice->picture->goal;
	u64 code = goal->code[area.row * goal->grid.columns + area.col];
	int saving = 0;

	for (unsigned int row = area.row; row < goal->grid.rows; row++) {
		unsigned int cell = row * goal->grid.columns + area.col, end = cell + area.cols;
		int wrong = 0;

		for (; cell < end && goal->code[cell] == code; cell++)
			wrong += servga_paint_differs(slice, cell);
		if (cell < end)
			break;
		if (wrong) {
			saving += servga_paint_span_saving(slice, row, &area,
							   servga_code_is_solid(code), wrong);
			area.rows = row - area.row + 1;
		}
	}
	if (saving > costs->fill + costs->run)
		slice->mode->painter->fill(slice, &area, code);
}

/* Returns the column up to which runs may go without taking what a later fill would have. */
static unsigned int servga_paint_fills(struct servga_slice *slice, unsigned int row,
				       unsigned int from, unsigned int to)
{
	unsigned int start = row * slice->screen->grid.columns;
	const u64 *codes = &slice->picture->goal.code[start];

	while (from < to && servga_slice_has_step(slice)) {
		unsigned int end = from;
		bool wrong = false;

		for (; end < to && codes[end] == codes[from]; end++)
			wrong = wrong || servga_paint_differs(slice, start + end);
		if (wrong)
			servga_paint_fill(slice, (struct servga_area){ from, row, end - from, 1 });
		from = end;
	}
	return slice->mode->painter->costs.repeats ? to : from;
}

/**
 * servga_paint_row() - Put a row right, as far as the slice allows
 * @slice: the slice; with room for one step it always gets somewhere
 * @row: the row
 * @from: the column to start at
 * @only: the cells to attend to, or NULL for all
 *
 * Return: the column to go on from, which is past the last when the row is done.
 */
unsigned int servga_paint_row(struct servga_slice *slice, unsigned int row, unsigned int from,
			      const unsigned long *only)
{
	const struct servga_painter *painter = slice->mode->painter;
	const struct servga_screen *screen = slice->screen;
	unsigned int to = screen->grid.columns;
	bool needed[SERVGA_COLUMNS_MAX];
	u64 *codes = slice->screen->row;

	if (painter->tile)
		to = servga_paint_tiles(slice, row, from, only);
	if (!only)
		to = servga_paint_fills(slice, row, from, to);

	for (unsigned int col = from; col < to; col++) {
		unsigned int cell = row * screen->grid.columns + col;
		bool wanted = !only || test_bit(cell, only);

		/* A run may pass over the other cells, and must then leave them as they are. */
		codes[col] = wanted ? slice->picture->goal.code[cell] :
				      servga_code_seen(screen->code[cell], screen->has_blank);
		needed[col] = wanted && servga_paint_differs(slice, cell);
	}
	return painter->cells(slice, row, from, to, codes, needed);
}
