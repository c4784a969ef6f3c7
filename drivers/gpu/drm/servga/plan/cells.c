// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner's strategy for modes with cells
 *
 * The full sweep cycles over the screen, so no region starves. A small change that arrives behind a
 * backlog goes to the urgent sweep, which gets most of the batches but never all of them.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "plan/motion.h"
#include "plan/paint.h"
#include "plan/planner.h"

/* A change is small if it covers no more than the screen divided by this. */
#define SMALL_DIVISOR	16
/* One batch in this many goes to the full sweep, even if urgent cells are waiting. */
#define BACKLOG_PERIOD	4
/* The maximum number of scrolls and copies after one change */
#define MOVES_MAX	4
#define NO_PREVIEW	SERVGA_ROWS_MAX

/**
 * struct servga_sweep - A resumable top-to-bottom pass over the screen
 * @rows: the rows still to paint
 * @row: the row at which to resume
 * @col: the column at which to resume
 */
struct servga_sweep {
	DECLARE_BITMAP(rows, SERVGA_ROWS_MAX);
	unsigned int row;
	unsigned int col;
};

/**
 * struct servga_cells - The strategy's state
 * @motion: scratch space for motion search
 * @full: the sweep that paints every difference
 * @urgent: the sweep that lets small changes overtake a backlog
 * @urgent_cells: the cells of those small changes
 * @preview_row: the next row of a photo's coarse preview, or %SERVGA_ROWS_MAX if there is none
 * @preview_holdoff: how many more rows @full must visit before another preview
 * @urgent_batches: the number of consecutive batches in which @urgent had work
 * @moves: how many more scrolls or copies to look for
 */
struct servga_cells {
	struct servga_motion motion;
	struct servga_sweep full;
	struct servga_sweep urgent;
	DECLARE_BITMAP(urgent_cells, SERVGA_GRID_MAX);
	unsigned int preview_row;
	unsigned int preview_holdoff;
	unsigned int urgent_batches;
	unsigned int moves;
};

static bool servga_sweep_busy(const struct servga_sweep *sweep)
{
	return sweep->col || !bitmap_empty(sweep->rows, SERVGA_ROWS_MAX);
}

static void servga_cells_mark_urgent(struct servga_planner *planner, unsigned int cell)
{
	struct servga_cells *cells = planner->state;

	__set_bit(cell, cells->urgent_cells);
	__set_bit(cell / planner->fit->wanted.grid.columns, cells->urgent.rows);
}

/*
 * Prioritises the changed cells. A small change behind a backlog is urgent; so is a little text
 * that comes with a photo, and the photo gets a preview.
 */
static void servga_cells_prioritise(struct servga_planner *planner, bool backlog)
{
	struct servga_cells *cells = planner->state;
	const struct servga_wanted *wanted = &planner->fit->wanted;
	unsigned int count = wanted->grid.cells, small = count / SMALL_DIVISOR;
	unsigned int i, changed = 0, costly = 0, text = 0;

	for_each_set_bit(i, wanted->changed, count) {
		costly += test_bit(i, wanted->costly);
		text += test_bit(i, wanted->text);
		changed++;
	}

	if (changed <= small) {
		if (backlog)
			for_each_set_bit(i, wanted->changed, count)
				servga_cells_mark_urgent(planner, i);
	} else if (costly > small) {
		for_each_set_bit(i, wanted->changed, count)
			if (test_bit(i, wanted->text) && text <= small)
				servga_cells_mark_urgent(planner, i);
		if (!cells->preview_holdoff && cells->preview_row == NO_PREVIEW &&
		    planner->mode->ops->blocks)
			cells->preview_row = 0;
	}

	if (changed > planner->mode->ops->costs.run)
		cells->moves = MOVES_MAX;
}

/*
 * Paints the sweep's next row, limited to the cells in @only unless that is NULL. Returns false on
 * passing the bottom of the screen.
 */
static bool servga_sweep_step(struct servga_sweep *sweep, struct servga_paint_ctx *ctx,
			      const unsigned long *only)
{
	if (!sweep->col) {
		sweep->row = find_next_bit(sweep->rows, SERVGA_ROWS_MAX, sweep->row);
		if (sweep->row == SERVGA_ROWS_MAX) {
			sweep->row = 0;
			return false;
		}
	}

	/* Once a row is under way, new changes to it wait for the sweep's next cycle. */
	if (!sweep->col) {
		__clear_bit(sweep->row, sweep->rows);
		if (!only)
			servga_motion_copy_row(ctx, sweep->row);
	}
	sweep->col = servga_paint_row(ctx, sweep->row, sweep->col, only);
	if (!sweep->col) {
		__set_bit(sweep->row, sweep->rows);
	} else if (sweep->col == ctx->shown->grid.columns) {
		sweep->col = 0;
		sweep->row++;
	}
	return true;
}

static void servga_cells_urgent_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;

	servga_sweep_step(&cells->urgent, ctx, cells->urgent_cells);
	if (!servga_sweep_busy(&cells->urgent)) {
		cells->urgent.row = 0;
		if (cells->preview_row == NO_PREVIEW)
			bitmap_zero(cells->urgent_cells, SERVGA_GRID_MAX);
	}
}

/* Sends the next band of the preview. Returns false if the batch has too little room. */
static bool servga_cells_preview_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;
	unsigned int rows = planner->shown.grid.rows;

	if (cells->preview_row + SERVGA_PREVIEW_SIDE > rows) {
		cells->preview_row = NO_PREVIEW;
		cells->preview_holdoff = rows / 2;
		return true;
	}
	if (!servga_preview_band(ctx, cells->preview_row, cells->urgent_cells))
		return false;

	bitmap_set(cells->full.rows, cells->preview_row, SERVGA_PREVIEW_SIDE);
	cells->preview_row += SERVGA_PREVIEW_SIDE;
	if (cells->preview_row == NO_PREVIEW)
		cells->preview_holdoff = rows / 2;
	return true;
}

static void servga_cells_full_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;

	if (!cells->full.row && !cells->full.col)
		planner->sweep_serial = planner->newest_serial;
	if (!servga_sweep_step(&cells->full, ctx, NULL))
		servga_planner_frame_sent(planner, planner->sweep_serial);
	else if (!cells->full.col && cells->preview_holdoff)
		cells->preview_holdoff--;
}

/* Returns whether the next step goes to the urgent sweep. */
static bool servga_cells_is_urgent(const struct servga_cells *cells)
{
	return servga_sweep_busy(&cells->urgent) &&
	       (!cells->urgent_batches || cells->urgent_batches % BACKLOG_PERIOD);
}

static void servga_cells_begin_batch(struct servga_planner *planner)
{
	struct servga_cells *cells = planner->state;

	cells->urgent_batches = servga_sweep_busy(&cells->urgent) ? cells->urgent_batches + 1 : 0;
}

/* Plans the highest-priority step of a mode with cells. Returns false to end the batch. */
static bool servga_cells_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;

	if (planner->mode->ops->tile && !planner->shown.has_blank &&
	    servga_pattern_blank(&planner->fit->wanted.tiles->tile[SERVGA_BLANK].pattern)) {
		servga_paint_tile(ctx, SERVGA_BLANK);
	} else if (cells->moves) {
		cells->moves--;
		if (servga_motion_move(&cells->motion, ctx))
			bitmap_set(cells->full.rows, 0, planner->shown.grid.rows);
		else
			cells->moves = 0;
	} else if (servga_cells_is_urgent(cells)) {
		servga_cells_urgent_step(planner, ctx);
	} else if (cells->preview_row != NO_PREVIEW) {
		if (!servga_cells_preview_step(planner, ctx)) {
			/* A link that only takes short packets gets no preview. */
			if (ctx->batch->size)
				return false;
			cells->preview_row = NO_PREVIEW;
		}
	} else if (servga_sweep_busy(&cells->full)) {
		servga_cells_full_step(planner, ctx);
	} else {
		cells->full.row = 0;
		cells->urgent = (struct servga_sweep){};
		bitmap_zero(cells->urgent_cells, SERVGA_GRID_MAX);
		cells->preview_holdoff = 0;
		planner->idle = true;
		servga_planner_frame_sent(planner, planner->newest_serial);
	}
	return true;
}

/* Schedules the dirty rows of a newly fitted frame. */
static void servga_cells_update(struct servga_planner *planner)
{
	struct servga_cells *cells = planner->state;
	const struct servga_grid *grid = &planner->fit->wanted.grid;
	const unsigned long *dirty = planner->fit->wanted.dirty;
	bool backlog = servga_sweep_busy(&cells->full);

	for (unsigned int i = find_next_bit(dirty, grid->cells, 0); i < grid->cells;
	     i = find_next_bit(dirty, grid->cells, (i / grid->columns + 1) * grid->columns))
		__set_bit(i / grid->columns, cells->full.rows);
	servga_cells_prioritise(planner, backlog);
}

static void servga_cells_invalidate(struct servga_planner *planner, int row, int rows)
{
	struct servga_cells *cells = planner->state;
	struct servga_shown *shown = &planner->shown;

	servga_shown_fill(shown, &(struct servga_rect){ 0, row, shown->grid.columns, rows },
			  SERVGA_CODE_UNKNOWN);
	bitmap_set(cells->full.rows, row, rows);
}

static void servga_cells_start(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;
	const struct servga_wanted *wanted = &planner->fit->wanted;
	unsigned int i, costly = 0;

	memset(cells, 0, sizeof(*cells));
	bitmap_set(cells->full.rows, 0, wanted->grid.rows);
	for_each_set_bit(i, wanted->costly, wanted->grid.cells)
		costly++;
	if (!ctx->mode->ops->blocks || costly <= wanted->grid.cells / SMALL_DIVISOR)
		cells->preview_row = NO_PREVIEW;
}

static size_t servga_cells_state_size(const struct servga_format *format)
{
	return sizeof(struct servga_cells);
}

const struct servga_strategy servga_cell_strategy = {
	.state_size = servga_cells_state_size,
	.start = servga_cells_start,
	.update = servga_cells_update,
	.invalidate = servga_cells_invalidate,
	.begin_batch = servga_cells_begin_batch,
	.step = servga_cells_step,
};
