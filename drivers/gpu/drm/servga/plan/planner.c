// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding what to send next
 *
 * There is no queue. Each batch is planned when the link can take it, from the newest picture
 * and the model of the display, so a frame that was overtaken is never sent.
 *
 * One sweep goes round the screen and leaves no region out. A small change that arrives behind
 * a backlog goes to a second sweep, which has most of the link but never all of it.
 */

#include <linux/kernel.h>

#include "plan/paint.h"
#include "plan/planner.h"

/* A change is small up to this fraction of the screen. */
#define SMALL_PART	16
/* Of this many batches, one goes to the backlog whatever else is waiting. */
#define TURNS		4
#define MOVES_MAX	4
#define NO_PREVIEW	SERVGA_ROWS_MAX

static bool servga_sweep_busy(const struct servga_sweep *sweep)
{
	return sweep->col || !bitmap_empty(sweep->rows, SERVGA_ROWS_MAX);
}

/* Assumes nothing more about what the display holds. */
void servga_planner_reset(struct servga_planner *planner)
{
	planner->shown_mode = NULL;
	planner->sent = 0;
	planner->idle = false;
}

/* Has some rows sent again, without clearing them first. */
static void servga_planner_invalidate(struct servga_planner *planner, int row, int rows)
{
	struct servga_shown *shown = &planner->shown;

	servga_shown_fill(shown, &(struct servga_rect){ 0, row, shown->grid.columns, rows },
			  SERVGA_CODE_UNKNOWN);
	bitmap_set(planner->full.rows, row, rows);
	planner->idle = false;
}

/*
 * Takes note that a display without checksums has lost some bytes. Everything is sent again, from
 * wherever the sweep is. On a bad line that must still come to an end, so a further loss does not
 * start it afresh, but has it followed by another.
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
	planner->sent = 0;
	planner->sweeping = 0;
	servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
}

/* Has a row of an idle display sent again, just in case. Returns the next, or 0 after the last. */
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

/* Takes what a frame says besides its pixels. servga_planner_update() must follow. */
void servga_planner_set_frame(struct servga_planner *planner, const struct servga_mode *mode,
			      const struct servga_frame *frame)
{
	planner->mode = mode;
	planner->dark = frame->dark;
	planner->newest = frame->serial;
	planner->idle = false;
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		planner->palette[i] = frame->indexed ? frame->palette[i] : servga_console_colour(i);
}

static void servga_planner_mark_urgent(struct servga_planner *planner, unsigned int cell)
{
	__set_bit(cell, planner->urgent_cells);
	__set_bit(cell / planner->fit->wanted.grid.columns, planner->urgent.rows);
}

/* Sets the order in which the cells that were drawn go out. Returns how many they are. */
static unsigned int servga_planner_prioritise(struct servga_planner *planner, bool backlog)
{
	const struct servga_wanted *wanted = &planner->fit->wanted;
	unsigned int cells = wanted->grid.cells, small = cells / SMALL_PART;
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
		if (!planner->preview_due && planner->preview_row == NO_PREVIEW &&
		    planner->mode->ops->blocks)
			planner->preview_row = 0;
	}

	if (changed > planner->mode->ops->costs.run)
		planner->moves = MOVES_MAX;
	return changed;
}

/* Takes note of a frame that the picture has read and fitted. Returns how many cells changed. */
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
	planner->preview_row = ops->blocks && costly > wanted->grid.cells / SMALL_PART ? 0 :
										      NO_PREVIEW;
	planner->preview_due = 0;
	planner->moves = 0;
	planner->needs_setup = false;
	planner->repairs = 0;
	planner->sweeping = planner->newest;
	if (ops->plot)
		servga_plot_begin(&planner->plot, ctx);
}

/* Works on the sweep's next row. Returns false on passing the bottom of the screen. */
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

	/* Once it is past the first column, new changes to the row wait for the next round. */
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

/* Returns false if the slice has too little room. */
static bool servga_planner_preview_step(struct servga_planner *planner,
					struct servga_paint_ctx *ctx)
{
	unsigned int rows = planner->shown.grid.rows;

	if (planner->preview_row + SERVGA_PREVIEW_SIDE > rows) {
		planner->preview_row = NO_PREVIEW;
		planner->preview_due = rows / 2;
		return true;
	}
	if (!servga_preview_band(ctx, planner->preview_row, planner->urgent_cells))
		return false;

	bitmap_set(planner->full.rows, planner->preview_row, SERVGA_PREVIEW_SIDE);
	planner->preview_row += SERVGA_PREVIEW_SIDE;
	if (planner->preview_row == NO_PREVIEW)
		planner->preview_due = rows / 2;
	return true;
}

/* Notes that a frame has gone out. A repair ends with that, unless it is still to be done. */
static void servga_planner_frame_sent(struct servga_planner *planner, u64 frame)
{
	planner->sent = frame;
	if (frame && planner->repairs && --planner->repairs)
		servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
}

static void servga_planner_full_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	if (!planner->full.row && !planner->full.col)
		planner->sweeping = planner->newest;
	if (!servga_sweep_step(&planner->full, ctx, NULL))
		servga_planner_frame_sent(planner, planner->sweeping);
	else if (!planner->full.col && planner->preview_due)
		planner->preview_due--;
}

/* Sends whichever cells matter most. Returns false if there is nothing more for this slice. */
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
		planner->preview_due = 0;
		planner->idle = true;
		servga_planner_frame_sent(planner, planner->newest);
	}
	return true;
}

/* A plot is drawn to its end before a newer one is begun, since each may start by clearing. */
static void servga_planner_plot_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	if (servga_plot_step(&planner->plot, ctx))
		return;

	planner->sent = planner->sweeping;
	planner->idle = planner->sweeping == planner->newest;
	planner->sweeping = planner->newest;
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

/* Sends whatever matters most. Returns false if there is nothing more for this slice. */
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
		planner->sent = planner->newest;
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

	planner->turn = servga_sweep_busy(&planner->urgent) ? planner->turn + 1 : 0;
	urgent = !planner->turn || planner->turn % TURNS;
	while (!planner->idle && servga_ctx_has_step(&ctx) &&
	       servga_planner_step(planner, &ctx, urgent))
		;
}
