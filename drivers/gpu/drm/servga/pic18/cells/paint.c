// SPDX-License-Identifier: GPL-2.0-only
/*
 * Painting the rows of the PIC18 board's screen
 *
 * The differences between a wanted row and the shown one are sent in this order: copies from the
 * rows above, definitions of the tiles that the display lacks, rectangle fills, and runs of cells.
 * The original firmware has only the last.
 */

#include <linux/kernel.h>

#include "pic18/cells/cells.h"

/* The bytes of a fill command, with the move of the cursor to its corner */
#define FILL_COST	6

static bool servga_paint_differs_from(const struct servga_shown *shown, unsigned int cell, u16 code)
{
	return shown->code[cell] != code &&
	       servga_shown_code(shown, cell) != code;
}

static bool servga_paint_differs(const struct servga_screen *screen, unsigned int cell)
{
	return servga_paint_differs_from(&screen->shown, cell, screen->wanted.code[cell]);
}

/* Returns whether a cell's code or its tile is out of date. */
bool servga_paint_is_needed(const struct servga_screen *screen, unsigned int cell)
{
	return servga_paint_differs(screen, cell) ||
	       servga_tile_is_stale(screen, screen->wanted.code[cell]);
}

static bool servga_paint_is_whole(const struct servga_paint *paint)
{
	return !paint->only && !paint->except;
}

static bool servga_paint_includes(const struct servga_paint *paint, unsigned int cell)
{
	return (!paint->only || test_bit(cell, paint->only)) &&
	       !(paint->except && test_bit(cell, paint->except));
}

/*
 * Defines the tiles that a row needs from column @from on, reserving room for the cells that use
 * them. Otherwise a frame that changes faster than the wire could get only tiles, and never cells.
 * Returns the column reached.
 */
static unsigned int servga_paint_tiles(struct servga_screen *screen, struct servga_paint *paint,
				       unsigned int row, unsigned int from)
{
	const struct servga_costs *costs = &screen->ops->costs;
	const struct servga_wanted *wanted = &screen->wanted;
	unsigned int reserve = costs->run + servga_pic18_tile_cost(screen);

	for (unsigned int col = from; col < SERVGA_COLUMNS; col++) {
		unsigned int cell = row * SERVGA_COLUMNS + col;
		u16 code = wanted->code[cell];

		if (!servga_paint_includes(paint, cell))
			continue;
		if (!servga_code_is_solid(code) && servga_paint_differs(screen, cell))
			reserve += costs->cell;
		if (!servga_tile_is_stale(screen, code) ||
		    servga_tile_is_blocked(screen, &paint->tiles, code))
			continue;
		if (servga_room(screen) < reserve)
			return col;
		servga_tile_send(screen, servga_code_tile(code));
	}
	return SERVGA_COLUMNS;
}

/*
 * Returns the bytes of runs saved by filling a span of one code. An isolated span would need a run
 * of its own. Next to other changes it would only lengthen their run, and once filled it has to be
 * skipped instead.
 */
static int servga_paint_span_saving(const struct servga_screen *screen, unsigned int row,
				    const struct servga_rect *span, bool solid)
{
	const struct servga_costs *costs = &screen->ops->costs;
	unsigned int cell = row * SERVGA_COLUMNS + span->col;
	int left = span->col && servga_paint_differs(screen, cell - 1);
	int right = span->col + span->cols < SERVGA_COLUMNS &&
		    servga_paint_differs(screen, cell + span->cols);

	if (!left && !right)
		return costs->run - solid * costs->cell;
	return min(solid ? 1 : span->cols, (int)costs->run) - left * right * costs->cell;
}

/* Extends a one-row rectangle of one code downwards, and fills it if that is cheaper than runs. */
static void servga_paint_fill(struct servga_screen *screen, struct servga_rect rect)
{
	const struct servga_wanted *wanted = &screen->wanted;
	u16 code = wanted->code[rect.row * SERVGA_COLUMNS + rect.col];
	int saving = 0;

	for (unsigned int row = rect.row; row < wanted->grid.rows; row++) {
		unsigned int cell = row * SERVGA_COLUMNS + rect.col, end = cell + rect.cols;
		bool differs = false;

		for (; cell < end && wanted->code[cell] == code; cell++)
			differs |= servga_paint_differs(screen, cell);
		if (cell < end)
			break;
		if (differs) {
			saving += servga_paint_span_saving(screen, row, &rect,
							   servga_code_is_solid(code));
			rect.rows = row - rect.row + 1;
		}
	}
	if (saving > FILL_COST + screen->ops->costs.run)
		servga_pic18_fill(screen, &rect, code);
}

/* Sends the worthwhile fills that start in a row, between columns @from and @to. */
static void servga_paint_fills(struct servga_screen *screen, unsigned int row, unsigned int from,
			       unsigned int to)
{
	unsigned int start = row * SERVGA_COLUMNS;
	const u16 *codes = &screen->wanted.code[start];

	while (from < to && servga_encoder_has_step(&screen->base)) {
		unsigned int end = from;
		bool differs = false;

		for (; end < to && codes[end] == codes[from]; end++)
			differs = differs || servga_paint_differs(screen, start + end);
		if (differs && !servga_tile_is_stale(screen, codes[from]))
			servga_paint_fill(screen, (struct servga_rect){ from, row, end - from, 1 });
		from = end;
	}
}

/* Returns the code to write to a cell. For one that is to stay as it is, that is its own. */
static u16 servga_paint_code(const struct servga_screen *screen, struct servga_paint *paint,
			     unsigned int cell)
{
	u16 code = screen->wanted.code[cell];

	if (servga_paint_includes(paint, cell)) {
		if (!servga_tile_is_stale(screen, code))
			return code;
		__set_bit(servga_code_tile(code), paint->tiles.blocked);
		paint->blocked = true;
		/* A cell that keeps another tile from being redefined must change now. */
		if (paint->substitute || servga_tile_is_stale(screen, screen->shown.code[cell]))
			return servga_tile_substitute(screen, cell);
	}
	return servga_shown_code(&screen->shown, cell);
}

/*
 * Paints a row's differences from column @from on, as far as the batch has room; room for one step
 * guarantees progress. Returns the column at which to resume, or SERVGA_COLUMNS at the end.
 */
static unsigned int servga_paint_row(struct servga_screen *screen, struct servga_paint *paint,
				     unsigned int row, unsigned int from)
{
	const struct servga_shown *shown = &screen->shown;
	unsigned int to = SERVGA_COLUMNS;
	bool needed[SERVGA_COLUMNS];
	u16 codes[SERVGA_COLUMNS];

	if (screen->tiles)
		to = servga_paint_tiles(screen, paint, row, from);
	if (screen->tiles && servga_paint_is_whole(paint))
		servga_paint_fills(screen, row, from, to);

	for (unsigned int col = from; col < to; col++) {
		unsigned int cell = row * SERVGA_COLUMNS + col;

		codes[col] = servga_paint_code(screen, paint, cell);
		needed[col] = servga_paint_differs_from(shown, cell, codes[col]);
	}
	return screen->ops->cells(screen, row, from, to, codes, needed);
}

/* Paints the sweep's next row, or part of it. Returns false on passing the bottom of the screen. */
bool servga_sweep_step(struct servga_sweep *sweep, struct servga_screen *screen,
		       struct servga_paint *paint)
{
	/* Once a row is under way, new changes to it wait for the sweep's next cycle. */
	if (!sweep->col) {
		sweep->row = find_next_bit(sweep->rows, SERVGA_ROWS_MAX, sweep->row);
		if (sweep->row == SERVGA_ROWS_MAX) {
			sweep->row = 0;
			return false;
		}
		__clear_bit(sweep->row, sweep->rows);
		if (servga_paint_is_whole(paint))
			servga_motion_copy_row(screen, sweep->row);
	}

	sweep->col = servga_paint_row(screen, paint, sweep->row, sweep->col);
	if (!sweep->col || (paint->blocked && !paint->substitute))
		__set_bit(sweep->row, sweep->rows);
	if (sweep->col == SERVGA_COLUMNS) {
		sweep->col = 0;
		sweep->row++;
	}
	return true;
}
