// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner: the stage between fit and the link, which decides what to send next
 *
 * There is no queue. Each batch is planned when the link can take it, from the difference between
 * wanted and shown, so a superseded frame is never sent.
 *
 * The full sweep cycles over the screen, so no region starves. A small change that arrives behind a
 * backlog goes to the urgent sweep, which gets most of the batches but never all of them.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "plan/paint.h"
#include "plan/planner.h"

/* A change is small if it covers no more than the screen divided by this. */
#define SMALL_DIVISOR	16
/* One batch in this many goes to the full sweep, even if urgent cells are waiting. */
#define BACKLOG_PERIOD	4
/* The maximum number of scrolls and copies after one change */
#define MOVES_MAX	4
#define NO_PREVIEW	SERVGA_ROWS_MAX

static bool servga_sweep_busy(const struct servga_sweep *sweep)
{
	return sweep->col || !bitmap_empty(sweep->rows, SERVGA_ROWS_MAX);
}

/* Invalidates the whole shown model, so that the next batch clears the screen and repaints it. */
void servga_planner_reset(struct servga_planner *planner)
{
	planner->shown_mode = NULL;
	planner->sent_serial = 0;
	planner->idle = false;
}

/* Marks rows as unknown, so that they are resent without being cleared first. */
static void servga_planner_invalidate(struct servga_planner *planner, int row, int rows)
{
	struct servga_shown *shown = &planner->shown;

	servga_shown_fill(shown, &(struct servga_rect){ 0, row, shown->grid.columns, rows },
			  SERVGA_CODE_UNKNOWN);
	bitmap_set(planner->full.rows, row, rows);
	planner->idle = false;
}

/*
 * Handles lost bytes on a display without checksums, by resending everything from the sweep's
 * current position. A repair must terminate even on a noisy wire, so a further loss does not
 * restart it, but schedules one more to follow.
 */
void servga_planner_repair(struct servga_planner *planner)
{
	if (!planner->shown_mode || planner->shown_mode->ops->plot) {
		servga_planner_reset(planner);
		return;
	}

	planner->needs_setup = true;
	planner->idle = false;
	if (planner->repairs) {
		planner->repairs = 2;
		return;
	}
	planner->repairs = 1;
	planner->sent_serial = 0;
	planner->sweep_serial = 0;
	servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
}

/* Schedules a row of an idle display for refresh. Returns the next row, or 0 after the last. */
unsigned int servga_planner_refresh(struct servga_planner *planner, unsigned int row)
{
	if (planner->mode->ops->plot || planner->dark) {
		planner->shown_mode = NULL;
		planner->idle = false;
		return 0;
	}

	row = row < planner->shown.grid.rows ? row : 0;
	planner->needs_setup = !row;
	servga_planner_invalidate(planner, row, 1);
	return (row + 1) % planner->shown.grid.rows;
}

/* Records a frame's state other than its pixels. servga_planner_update() must follow. */
void servga_planner_set_frame(struct servga_planner *planner, const struct servga_mode *mode,
			      const struct servga_frame *frame)
{
	planner->mode = mode;
	planner->dark = frame->dark;
	planner->newest_serial = frame->serial;
	planner->idle = false;
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		planner->palette[i] = frame->indexed ? frame->palette[i] : servga_console_colour(i);
}

static void servga_planner_mark_urgent(struct servga_planner *planner, unsigned int cell)
{
	__set_bit(cell, planner->urgent_cells);
	__set_bit(cell / planner->fit->wanted.grid.columns, planner->urgent.rows);
}

/*
 * Prioritises the changed cells. A small change behind a backlog is urgent; so is a little text
 * that comes with a photo, and the photo gets a preview. Returns the number of changed cells.
 */
static unsigned int servga_planner_prioritise(struct servga_planner *planner, bool backlog)
{
	const struct servga_wanted *wanted = &planner->fit->wanted;
	unsigned int cells = wanted->grid.cells, small = cells / SMALL_DIVISOR;
	unsigned int i, changed = 0, costly = 0, text = 0;

	for_each_set_bit(i, wanted->changed, cells) {
		costly += test_bit(i, wanted->costly);
		text += test_bit(i, wanted->text);
		changed++;
	}

	if (changed <= small) {
		if (backlog)
			for_each_set_bit(i, wanted->changed, cells)
				servga_planner_mark_urgent(planner, i);
	} else if (costly > small) {
		for_each_set_bit(i, wanted->changed, cells)
			if (test_bit(i, wanted->text) && text <= small)
				servga_planner_mark_urgent(planner, i);
		if (!planner->preview_holdoff && planner->preview_row == NO_PREVIEW &&
		    planner->mode->ops->blocks)
			planner->preview_row = 0;
	}

	if (changed > planner->mode->ops->costs.run)
		planner->moves = MOVES_MAX;
	return changed;
}

/* Schedules the dirty rows of a newly fitted frame. Returns the number of changed cells. */
unsigned int servga_planner_update(struct servga_planner *planner)
{
	const struct servga_grid *grid = &planner->fit->wanted.grid;
	const unsigned long *dirty = planner->fit->wanted.dirty;
	bool backlog = servga_sweep_busy(&planner->full);

	for (unsigned int i = find_next_bit(dirty, grid->cells, 0); i < grid->cells;
	     i = find_next_bit(dirty, grid->cells, (i / grid->columns + 1) * grid->columns))
		__set_bit(i / grid->columns, planner->full.rows);
	return servga_planner_prioritise(planner, backlog);
}

/* Clears the display and the shown model, and schedules a repaint of every row. */
static void servga_planner_restart(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	const struct servga_paint_ops *ops = planner->mode->ops;
	const struct servga_wanted *wanted = &planner->fit->wanted;
	unsigned int i, costly = 0;

	planner->shown.dark = planner->dark;
	servga_shown_reset(&planner->shown, &wanted->grid);
	if (ops->dark)
		ops->dark(ctx, planner->dark);
	ops->clear(ctx, planner->shown_mode != planner->mode);
	planner->shown_mode = planner->mode;

	planner->full = (struct servga_sweep){};
	planner->urgent = (struct servga_sweep){};
	bitmap_zero(planner->urgent_cells, SERVGA_GRID_MAX);
	bitmap_set(planner->full.rows, 0, wanted->grid.rows);
	for_each_set_bit(i, wanted->costly, wanted->grid.cells)
		costly++;
	planner->preview_row = ops->blocks && costly > wanted->grid.cells / SMALL_DIVISOR ?
			       0 : NO_PREVIEW;
	planner->preview_holdoff = 0;
	planner->moves = 0;
	planner->needs_setup = false;
	planner->repairs = 0;
	planner->sweep_serial = planner->newest_serial;
	if (ops->plot)
		servga_plot_begin(&planner->plot, ctx);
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

static void servga_planner_urgent_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	servga_sweep_step(&planner->urgent, ctx, planner->urgent_cells);
	if (!servga_sweep_busy(&planner->urgent)) {
		planner->urgent.row = 0;
		if (planner->preview_row == NO_PREVIEW)
			bitmap_zero(planner->urgent_cells, SERVGA_GRID_MAX);
	}
}

/* Sends the next band of the preview. Returns false if the batch has too little room. */
static bool servga_planner_preview_step(struct servga_planner *planner,
					struct servga_paint_ctx *ctx)
{
	unsigned int rows = planner->shown.grid.rows;

	if (planner->preview_row + SERVGA_PREVIEW_SIDE > rows) {
		planner->preview_row = NO_PREVIEW;
		planner->preview_holdoff = rows / 2;
		return true;
	}
	if (!servga_preview_band(ctx, planner->preview_row, planner->urgent_cells))
		return false;

	bitmap_set(planner->full.rows, planner->preview_row, SERVGA_PREVIEW_SIDE);
	planner->preview_row += SERVGA_PREVIEW_SIDE;
	if (planner->preview_row == NO_PREVIEW)
		planner->preview_holdoff = rows / 2;
	return true;
}

/* Records that a frame has been sent. That ends a repair, and starts the next if one is due. */
static void servga_planner_frame_sent(struct servga_planner *planner, u64 serial)
{
	planner->sent_serial = serial;
	if (serial && planner->repairs && --planner->repairs)
		servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
}

static void servga_planner_full_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	if (!planner->full.row && !planner->full.col)
		planner->sweep_serial = planner->newest_serial;
	if (!servga_sweep_step(&planner->full, ctx, NULL))
		servga_planner_frame_sent(planner, planner->sweep_serial);
	else if (!planner->full.col && planner->preview_holdoff)
		planner->preview_holdoff--;
}

/* Plans the highest-priority step of a mode with cells. Returns false to end the batch. */
static bool servga_planner_cells_step(struct servga_planner *planner, struct servga_paint_ctx *ctx,
				      bool urgent)
{
	if (planner->mode->ops->tile && !planner->shown.has_blank &&
	    servga_pattern_blank(&planner->fit->wanted.tiles->tile[SERVGA_BLANK].pattern)) {
		servga_paint_tile(ctx, SERVGA_BLANK);
	} else if (planner->moves) {
		planner->moves--;
		if (servga_motion_move(&planner->motion, ctx))
			bitmap_set(planner->full.rows, 0, planner->shown.grid.rows);
		else
			planner->moves = 0;
	} else if (urgent && servga_sweep_busy(&planner->urgent)) {
		servga_planner_urgent_step(planner, ctx);
	} else if (planner->preview_row != NO_PREVIEW) {
		if (!servga_planner_preview_step(planner, ctx)) {
			/* A link that only takes short packets gets no preview. */
			if (ctx->batch->size)
				return false;
			planner->preview_row = NO_PREVIEW;
		}
	} else if (servga_sweep_busy(&planner->full)) {
		servga_planner_full_step(planner, ctx);
	} else {
		planner->full.row = 0;
		planner->urgent = (struct servga_sweep){};
		bitmap_zero(planner->urgent_cells, SERVGA_GRID_MAX);
		planner->preview_holdoff = 0;
		planner->idle = true;
		servga_planner_frame_sent(planner, planner->newest_serial);
	}
	return true;
}

/* A plot pass finishes before the next begins, since each may start by clearing the screen. */
static void servga_planner_plot_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	if (servga_plot_step(&planner->plot, ctx))
		return;

	planner->sent_serial = planner->sweep_serial;
	planner->idle = planner->sweep_serial == planner->newest_serial;
	planner->sweep_serial = planner->newest_serial;
	if (!planner->idle)
		servga_plot_begin(&planner->plot, ctx);
}

static void servga_planner_palette(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	planner->mode->ops->palette(ctx, planner->palette);
	memcpy(planner->shown.palette, planner->palette, sizeof(planner->palette));
	if (planner->shown.palette_ambiguous)
		servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
	planner->shown.palette_ambiguous = false;
}

/* Plans one step: display state first, then pixels. Returns false to end the batch. */
static bool servga_planner_step(struct servga_planner *planner, struct servga_paint_ctx *ctx,
				bool urgent)
{
	const struct servga_paint_ops *ops = planner->mode->ops;
	struct servga_shown *shown = &planner->shown;

	if (planner->shown_mode != planner->mode ||
	    shown->grid.height != planner->fit->wanted.grid.height ||
	    (!ops->dark &&
	     (shown->dark != planner->dark || (planner->dark && planner->needs_setup)))) {
		servga_planner_restart(planner, ctx);
	} else if (shown->dark != planner->dark) {
		ops->dark(ctx, planner->dark);
	} else if (shown->dark && !ops->dark) {
		planner->idle = true;
		planner->sent_serial = planner->newest_serial;
	} else if (planner->needs_setup) {
		ops->setup(ctx);
		planner->needs_setup = false;
	} else if (ops->palette &&
		   memcmp(shown->palette, planner->palette, sizeof(planner->palette))) {
		servga_planner_palette(planner, ctx);
	} else if (ops->plot) {
		servga_planner_plot_step(planner, ctx);
	} else {
		return servga_planner_cells_step(planner, ctx, urgent);
	}
	return true;
}

/* Fills a batch with the next bytes. It stays empty if it is too small, or all has been sent. */
void servga_planner_batch(struct servga_planner *planner, struct servga_batch *batch)
{
	struct servga_paint_ctx ctx = {
		.mode = planner->mode,
		.fit = planner->fit,
		.shown = &planner->shown,
		.batch = batch,
	};
	bool urgent;

	if (!servga_ctx_has_step(&ctx))
		return;

	planner->urgent_batches = servga_sweep_busy(&planner->urgent) ?
					  planner->urgent_batches + 1 :
					  0;
	urgent = !planner->urgent_batches || planner->urgent_batches % BACKLOG_PERIOD;
	while (!planner->idle && servga_ctx_has_step(&ctx) &&
	       servga_planner_step(planner, &ctx, urgent))
		;
}
