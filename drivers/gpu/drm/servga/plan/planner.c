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
#include "plan/preview.h"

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
void servga_plan_forget(struct servga_plan *plan)
{
	plan->shown_in = NULL;
	plan->sent = 0;
	plan->idle = false;
}

/* Has some rows sent again, without clearing them first. */
static void servga_plan_distrust(struct servga_plan *plan, int row, int rows)
{
	struct servga_screen *screen = &plan->screen;

	servga_screen_fill(screen, &(struct servga_area){ 0, row, screen->grid.columns, rows },
			   SERVGA_CODE_UNKNOWN);
	bitmap_set(plan->all.rows, row, rows);
	plan->idle = false;
}

/*
 * Takes note that a display without checksums has lost some bytes. Everything is sent again, from
 * wherever the sweep is. On a bad line that must still come to an end, so a further loss does not
 * start it afresh, but has it followed by another.
 */
void servga_plan_doubt(struct servga_plan *plan)
{
	if (!plan->shown_in || plan->shown_in->painter->plotter) {
		servga_plan_forget(plan);
		return;
	}

	plan->unprimed = true;
	plan->idle = false;
	if (plan->repairs) {
		plan->repairs = 2;
		return;
	}
	plan->repairs = 1;
	plan->sent = 0;
	plan->sweeping = 0;
	servga_plan_distrust(plan, 0, plan->screen.grid.rows);
}

/* Has a row of an idle display sent again, just in case. Returns the next, or 0 after the last. */
unsigned int servga_plan_mend(struct servga_plan *plan, unsigned int row)
{
	if (plan->mode->painter->plotter || plan->dark) {
		plan->shown_in = NULL;
		plan->idle = false;
		return 0;
	}

	row = row < plan->screen.grid.rows ? row : 0;
	plan->unprimed = !row;
	servga_plan_distrust(plan, row, 1);
	return (row + 1) % plan->screen.grid.rows;
}

/* Takes what a frame says besides its pixels. servga_plan_update() must follow. */
void servga_plan_aim(struct servga_plan *plan, const struct servga_mode *mode,
		     const struct servga_frame *frame)
{
	plan->mode = mode;
	plan->dark = frame->dark;
	plan->newest = frame->serial;
	plan->idle = false;
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		plan->palette[i] = frame->indexed ? frame->palette[i] : servga_console_colour(i);
}

static void servga_plan_hurry(struct servga_plan *plan, unsigned int cell)
{
	__set_bit(cell, plan->urgent);
	__set_bit(cell / plan->picture->goal.grid.columns, plan->quick.rows);
}

/* Sets the order in which the cells that were drawn go out. Returns how many they are. */
static unsigned int servga_plan_triage(struct servga_plan *plan, bool backlog)
{
	const struct servga_goal *goal = &plan->picture->goal;
	unsigned int cells = goal->grid.cells, small = cells / SMALL_PART;
	unsigned int i, drawn = 0, dear = 0, text = 0;

	for_each_set_bit(i, goal->drawn, cells) {
		dear += test_bit(i, goal->dear);
		text += test_bit(i, goal->text);
		drawn++;
	}

	if (drawn <= small) {
		if (backlog)
			for_each_set_bit(i, goal->drawn, cells)
				servga_plan_hurry(plan, i);
	} else if (dear > small) {
		for_each_set_bit(i, goal->drawn, cells)
			if (test_bit(i, goal->text) && text <= small)
				servga_plan_hurry(plan, i);
		if (!plan->preview_due && plan->preview_row == NO_PREVIEW &&
		    plan->mode->painter->blocks)
			plan->preview_row = 0;
	}

	if (drawn > plan->mode->painter->costs.run)
		plan->moves = MOVES_MAX;
	return drawn;
}

/* Takes note of a frame that the picture has read and fitted. Returns how many cells changed. */
unsigned int servga_plan_update(struct servga_plan *plan)
{
	const struct servga_grid *grid = &plan->picture->goal.grid;
	const unsigned long *touched = plan->picture->goal.touched;
	bool backlog = servga_sweep_busy(&plan->all);

	for (unsigned int i = find_next_bit(touched, grid->cells, 0); i < grid->cells;
	     i = find_next_bit(touched, grid->cells, (i / grid->columns + 1) * grid->columns))
		__set_bit(i / grid->columns, plan->all.rows);
	return servga_plan_triage(plan, backlog);
}

static void servga_plan_restart(struct servga_plan *plan, struct servga_slice *slice)
{
	const struct servga_painter *painter = plan->mode->painter;
	const struct servga_goal *goal = &plan->picture->goal;
	unsigned int i, dear = 0;

	plan->screen.dark = plan->dark;
	servga_screen_reset(&plan->screen, &goal->grid);
	if (painter->dark)
		painter->dark(slice, plan->dark);
	painter->clear(slice, plan->shown_in != plan->mode);
	plan->shown_in = plan->mode;

	plan->all = (struct servga_sweep){};
	plan->quick = (struct servga_sweep){};
	bitmap_zero(plan->urgent, SERVGA_GRID_MAX);
	bitmap_set(plan->all.rows, 0, goal->grid.rows);
	for_each_set_bit(i, goal->dear, goal->grid.cells)
		dear++;
	plan->preview_row = painter->blocks && dear > goal->grid.cells / SMALL_PART ? 0 :
										      NO_PREVIEW;
	plan->preview_due = 0;
	plan->moves = 0;
	plan->unprimed = false;
	plan->repairs = 0;
	plan->sweeping = plan->newest;
	if (painter->plotter)
		servga_plot_begin(&plan->plot, slice);
}

/* Works on the sweep's next row. Returns false on passing the bottom of the screen. */
static bool servga_sweep_step(struct servga_sweep *sweep, struct servga_slice *slice,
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
			servga_motion_borrow(slice, sweep->row);
	}
	sweep->col = servga_paint_row(slice, sweep->row, sweep->col, only);
	if (!sweep->col) {
		__set_bit(sweep->row, sweep->rows);
	} else if (sweep->col == slice->screen->grid.columns) {
		sweep->col = 0;
		sweep->row++;
	}
	return true;
}

static void servga_plan_quick_step(struct servga_plan *plan, struct servga_slice *slice)
{
	servga_sweep_step(&plan->quick, slice, plan->urgent);
	if (!servga_sweep_busy(&plan->quick)) {
		plan->quick.row = 0;
		if (plan->preview_row == NO_PREVIEW)
			bitmap_zero(plan->urgent, SERVGA_GRID_MAX);
	}
}

/* Returns false if the slice has too little room. */
static bool servga_plan_preview_step(struct servga_plan *plan, struct servga_slice *slice)
{
	unsigned int rows = plan->screen.grid.rows;

	if (plan->preview_row + SERVGA_PREVIEW_SIDE > rows) {
		plan->preview_row = NO_PREVIEW;
		plan->preview_due = rows / 2;
		return true;
	}
	if (!servga_preview_band(slice, plan->preview_row, plan->urgent))
		return false;

	bitmap_set(plan->all.rows, plan->preview_row, SERVGA_PREVIEW_SIDE);
	plan->preview_row += SERVGA_PREVIEW_SIDE;
	if (plan->preview_row == NO_PREVIEW)
		plan->preview_due = rows / 2;
	return true;
}

/* Notes that a frame has gone out. A repair ends with that, unless it is still to be done. */
static void servga_plan_reach(struct servga_plan *plan, u64 frame)
{
	plan->sent = frame;
	if (frame && plan->repairs && --plan->repairs)
		servga_plan_distrust(plan, 0, plan->screen.grid.rows);
}

static void servga_plan_all_step(struct servga_plan *plan, struct servga_slice *slice)
{
	if (!plan->all.row && !plan->all.col)
		plan->sweeping = plan->newest;
	if (!servga_sweep_step(&plan->all, slice, NULL))
		servga_plan_reach(plan, plan->sweeping);
	else if (!plan->all.col && plan->preview_due)
		plan->preview_due--;
}

/* Sends whichever cells matter most. Returns false if there is nothing more for this slice. */
static bool servga_plan_cells_step(struct servga_plan *plan, struct servga_slice *slice, bool quick)
{
	if (plan->mode->painter->tile && !plan->screen.has_blank &&
	    servga_pattern_blank(&plan->picture->tiled.target.tiles.tile[SERVGA_BLANK].pattern)) {
		servga_paint_tile(slice, SERVGA_BLANK);
	} else if (plan->moves) {
		plan->moves--;
		if (servga_motion_move(&plan->motion, slice))
			bitmap_set(plan->all.rows, 0, plan->screen.grid.rows);
		else
			plan->moves = 0;
	} else if (quick && servga_sweep_busy(&plan->quick)) {
		servga_plan_quick_step(plan, slice);
	} else if (plan->preview_row != NO_PREVIEW) {
		if (!servga_plan_preview_step(plan, slice)) {
			/* A link that only takes short packets gets no preview. */
			if (slice->batch->size)
				return false;
			plan->preview_row = NO_PREVIEW;
		}
	} else if (servga_sweep_busy(&plan->all)) {
		servga_plan_all_step(plan, slice);
	} else {
		plan->all.row = 0;
		plan->quick = (struct servga_sweep){};
		bitmap_zero(plan->urgent, SERVGA_GRID_MAX);
		plan->preview_due = 0;
		plan->idle = true;
		servga_plan_reach(plan, plan->newest);
	}
	return true;
}

/* A plot is drawn to its end before a newer one is begun, since each may start by clearing. */
static void servga_plan_plot_step(struct servga_plan *plan, struct servga_slice *slice)
{
	if (servga_plot_step(&plan->plot, slice))
		return;

	plan->sent = plan->sweeping;
	plan->idle = plan->sweeping == plan->newest;
	plan->sweeping = plan->newest;
	if (!plan->idle)
		servga_plot_begin(&plan->plot, slice);
}

static void servga_plan_palette(struct servga_plan *plan, struct servga_slice *slice)
{
	plan->mode->painter->palette(slice, plan->palette);
	memcpy(plan->screen.palette, plan->palette, sizeof(plan->palette));
	if (plan->screen.muddled)
		servga_plan_distrust(plan, 0, plan->screen.grid.rows);
	plan->screen.muddled = false;
}

/* Sends whatever matters most. Returns false if there is nothing more for this slice. */
static bool servga_plan_step(struct servga_plan *plan, struct servga_slice *slice, bool quick)
{
	const struct servga_painter *painter = plan->mode->painter;
	struct servga_screen *screen = &plan->screen;

	if (plan->shown_in != plan->mode ||
	    screen->grid.height != plan->picture->goal.grid.height ||
	    (!painter->dark && (screen->dark != plan->dark || (plan->dark && plan->unprimed)))) {
		servga_plan_restart(plan, slice);
	} else if (screen->dark != plan->dark) {
		painter->dark(slice, plan->dark);
	} else if (screen->dark && !painter->dark) {
		plan->idle = true;
		plan->sent = plan->newest;
	} else if (plan->unprimed) {
		painter->prime(slice);
		plan->unprimed = false;
	} else if (painter->palette &&
		   memcmp(screen->palette, plan->palette, sizeof(plan->palette))) {
		servga_plan_palette(plan, slice);
	} else if (painter->plotter) {
		servga_plan_plot_step(plan, slice);
	} else {
		return servga_plan_cells_step(plan, slice, quick);
	}
	return true;
}

/* Fills a batch with the next bytes. It stays empty if it is too small, or all has been sent. */
void servga_plan_batch(struct servga_plan *plan, struct servga_batch *batch)
{
	struct servga_slice slice = {
		.mode = plan->mode,
		.picture = plan->picture,
		.screen = &plan->screen,
		.batch = batch,
	};
	bool quick;

	if (!servga_slice_has_step(&slice))
		return;

	plan->turn = servga_sweep_busy(&plan->quick) ? plan->turn + 1 : 0;
	quick = !plan->turn || plan->turn % TURNS;
	while (!plan->idle && servga_slice_has_step(&slice) &&
	       servga_plan_step(plan, &slice, quick))
		;
}
