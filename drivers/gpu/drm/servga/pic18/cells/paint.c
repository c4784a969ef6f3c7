// SPDX-License-Identifier: GPL-2.0-only
/*
 * Painting one row for the planner's sweeps
 *
 * The differences between wanted and shown go to the paint ops in three steps: definitions of the
 * tiles that the display lacks, then rectangle fills, then runs of cells.
 */

#include <linux/kernel.h>

#include "pic18/cells/paint.h"

static bool servga_paint_differs_from(const struct servga_shown *shown, unsigned int cell, u64 code)
{
	return shown->code[cell] != code &&
	       servga_code_normalise(shown->code[cell], shown->has_blank) != code;
}

static bool servga_paint_differs(const struct servga_paint_ctx *ctx, unsigned int cell)
{
	return servga_paint_differs_from(ctx->shown, cell, ctx->fit->wanted.code[cell]);
}

/* Returns whether a cell's code or its tile is out of date. */
bool servga_paint_is_needed(const struct servga_paint_ctx *ctx, unsigned int cell)
{
	return servga_paint_differs(ctx, cell) ||
	       servga_tiles_is_stale(ctx, ctx->fit->wanted.code[cell]);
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
static unsigned int servga_paint_tiles(struct servga_paint_ctx *ctx, struct servga_paint *paint,
				       unsigned int row, unsigned int from)
{
	const struct servga_costs *costs = &ctx->ops->costs;
	const struct servga_wanted *wanted = &ctx->fit->wanted;
	unsigned int reserve = costs->run + costs->tile + wanted->grid.height;

	for (unsigned int col = from; col < wanted->grid.columns; col++) {
		unsigned int cell = row * wanted->grid.columns + col;
		u64 code = wanted->code[cell];

		if (!servga_paint_includes(paint, cell))
			continue;
		if (!servga_code_is_solid(code) && servga_paint_differs(ctx, cell))
			reserve += costs->cell;
		if (!servga_tiles_is_stale(ctx, code) ||
		    servga_tiles_is_blocked(ctx, &paint->tiles, code))
			continue;
		if (servga_ctx_room(ctx) < reserve)
			return col;
		servga_tiles_define(ctx, servga_code_tile(code));
	}
	return wanted->grid.columns;
}

/*
 * Returns the bytes of runs saved by filling a span of one code, in which @differing cells are out
 * of date. An isolated span would need a run of its own. Next to other changes it would only
 * lengthen their run, and once filled it has to be skipped instead.
 */
static int servga_paint_span_saving(const struct servga_paint_ctx *ctx, unsigned int row,
				    const struct servga_rect *span, bool solid, int differing)
{
	const struct servga_costs *costs = &ctx->ops->costs;
	int columns = ctx->shown->grid.columns;
	unsigned int cell = row * columns + span->col;
	int left = span->col && servga_paint_differs(ctx, cell - 1);
	int right = span->col + span->cols < columns &&
		    servga_paint_differs(ctx, cell + span->cols);

	if (!costs->repeats)
		return differing + (1 - left - right) * costs->run;
	if (!left && !right)
		return costs->run - solid * costs->cell;
	return min(solid ? 1 : span->cols, (int)costs->run) - left * right * costs->cell;
}

/* Extends a one-row rectangle of one code downwards, and fills it if that is cheaper than runs. */
static void servga_paint_fill(struct servga_paint_ctx *ctx, struct servga_rect rect)
{
	const struct servga_costs *costs = &ctx->ops->costs;
	const struct servga_wanted *wanted = &ctx->fit->wanted;
	u64 code = wanted->code[rect.row * wanted->grid.columns + rect.col];
	int saving = 0;

	for (unsigned int row = rect.row; row < wanted->grid.rows; row++) {
		unsigned int cell = row * wanted->grid.columns + rect.col, end = cell + rect.cols;
		int differing = 0;

		for (; cell < end && wanted->code[cell] == code; cell++)
			differing += servga_paint_differs(ctx, cell);
		if (cell < end)
			break;
		if (differing) {
			saving += servga_paint_span_saving(ctx, row, &rect,
							   servga_code_is_solid(code), differing);
			rect.rows = row - rect.row + 1;
		}
	}
	if (saving > costs->fill + costs->run)
		ctx->ops->fill(ctx, &rect, code);
}

/*
 * Sends the worthwhile fills that start in a row. Returns the column up to which runs may be sent
 * without covering cells that a later fill would paint.
 */
static unsigned int servga_paint_fills(struct servga_paint_ctx *ctx, unsigned int row,
				       unsigned int from, unsigned int to)
{
	unsigned int start = row * ctx->shown->grid.columns;
	const u64 *codes = &ctx->fit->wanted.code[start];

	while (from < to && servga_ctx_has_step(ctx)) {
		unsigned int end = from;
		bool differs = false;

		for (; end < to && codes[end] == codes[from]; end++)
			differs = differs || servga_paint_differs(ctx, start + end);
		if (differs && !servga_tiles_is_stale(ctx, codes[from]))
			servga_paint_fill(ctx, (struct servga_rect){ from, row, end - from, 1 });
		from = end;
	}
	return ctx->ops->costs.repeats ? to : from;
}

/* Returns the code to write to a cell. For one that is to stay as it is, that is its own. */
static u64 servga_paint_code(const struct servga_paint_ctx *ctx, struct servga_paint *paint,
			     unsigned int cell)
{
	u64 code = ctx->fit->wanted.code[cell];

	if (servga_paint_includes(paint, cell)) {
		if (!servga_tiles_is_stale(ctx, code))
			return code;
		__set_bit(servga_code_tile(code), paint->tiles.blocked);
		paint->blocked = true;
		if (paint->substitute || servga_tiles_is_in_the_way(ctx, cell))
			return servga_tiles_substitute(ctx, cell);
	}
	return servga_code_normalise(ctx->shown->code[cell], ctx->shown->has_blank);
}

/**
 * servga_paint_row() - Paint a row's differences, as far as the batch has room
 * @ctx: the paint context; room for one step guarantees progress
 * @paint: what to paint; this records the tiles that cells have to wait for
 * @row: the row
 * @from: the column to start at
 *
 * Return: the column at which to resume, which is the number of columns when the row is done.
 */
unsigned int servga_paint_row(struct servga_paint_ctx *ctx, struct servga_paint *paint,
			      unsigned int row, unsigned int from)
{
	const struct servga_paint_ops *ops = ctx->ops;
	const struct servga_shown *shown = ctx->shown;
	unsigned int to = shown->grid.columns;
	bool needed[SERVGA_COLUMNS_MAX];
	u64 *codes = ctx->shown->row;

	if (ops->tile)
		to = servga_paint_tiles(ctx, paint, row, from);
	if (servga_paint_is_whole(paint))
		to = servga_paint_fills(ctx, row, from, to);

	for (unsigned int col = from; col < to; col++) {
		unsigned int cell = row * shown->grid.columns + col;

		codes[col] = servga_paint_code(ctx, paint, cell);
		needed[col] = servga_paint_differs_from(shown, cell, codes[col]);
	}
	return ops->cells(ctx, row, from, to, codes, needed);
}
