// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner's strategy for modes with cells
 *
 * The full sweep cycles over the screen, so no region starves. A small change that arrives behind a
 * backlog goes to the urgent sweep, which gets most of the batches but never all of them. A large
 * change to a photo goes to video.c, unless it is a cut: that gets a preview and the full sweep.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/cells/video.h"
#include "pic18/planner.h"

/* One batch in this many goes to the full sweep, even if urgent cells are waiting. */
#define BACKLOG_PERIOD	4
/* The maximum number of scrolls and copies after one change */
#define MOVES_MAX	4
/* How often a video that waits checks whether its motion has stopped */
#define WAIT_MS		50
/* More than any frame takes */
#define LONG_BYTES	0x10000U
#define NO_PREVIEW	SERVGA_ROWS_MAX

/**
 * struct servga_cells - The strategy's state
 * @full: the sweep that paints every difference
 * @urgent: the sweep that lets small changes overtake a backlog
 * @urgent_cells: the cells of those small changes
 * @video: the cells of a photo that keeps changing
 * @preview_row: the next row of a photo's coarse preview, or %SERVGA_ROWS_MAX if there is none
 * @preview_holdoff: how many more bytes must be sent before another preview
 * @urgent_batches: the number of consecutive batches in which @urgent had work
 * @video_turn: whether @video has this batch, if @full has work too
 * @moves: how many more scrolls or copies to look for
 * @blocked: whether @full has left a cell to wait for its tile, since it started from the top
 * @blocked_serial: &servga_planner.sweep_serial in the pass before
 * @previous_serial: the serial number of the frame before the newest
 * @waiting_since: when the wire was left idle, or 0
 * @scratch: a &struct servga_motion, or a &struct servga_looks for each cell
 */
struct servga_cells {
	struct servga_sweep full;
	struct servga_sweep urgent;
	DECLARE_BITMAP(urgent_cells, SERVGA_GRID_MAX);
	struct servga_video video;
	unsigned int preview_row;
	unsigned int preview_holdoff;
	unsigned int urgent_batches;
	bool video_turn;
	unsigned int moves;
	bool blocked;
	u64 blocked_serial;
	u64 previous_serial;
	u64 waiting_since;
	u64 scratch[];
};

/* Advances the strategy's clocks, which count in the time that a byte takes. */
static void servga_cells_count(struct servga_cells *cells, unsigned int bytes)
{
	cells->preview_holdoff -= min(cells->preview_holdoff, bytes);
	cells->video.frame_bytes = min(cells->video.frame_bytes + bytes, LONG_BYTES);
	cells->video.period_bytes = min(cells->video.period_bytes + bytes, LONG_BYTES);
}

/* Counts the time for which the wire has been left idle, up to a second. */
static void servga_cells_count_wait(struct servga_planner *planner)
{
	struct servga_cells *cells = planner->state;
	unsigned int ms = min_t(u64, planner->base.now - cells->waiting_since, 1000);

	if (cells->waiting_since)
		servga_cells_count(cells, planner->base.baud / 100 * ms / 100);
	cells->waiting_since = 0;
}

static void servga_cells_mark_urgent(struct servga_planner *planner, unsigned int cell)
{
	struct servga_cells *cells = planner->state;

	__set_bit(cell, cells->urgent_cells);
	__set_bit(cell / planner->fit.wanted.grid.columns, cells->urgent.rows);
}

static void servga_cells_mark_all(struct servga_planner *planner)
{
	struct servga_cells *cells = planner->state;

	bitmap_set(cells->full.rows, 0, planner->fit.wanted.grid.rows);
}

/* Takes a frame in which much of a photo has changed. Any little text with it is urgent. */
static void servga_cells_photo_changed(struct servga_planner *planner)
{
	struct servga_cells *cells = planner->state;
	const struct servga_wanted *wanted = &planner->fit.wanted;
	const unsigned long *text = wanted->text;
	unsigned int i, count = 0;

	if (planner->ops->fitter->look) {
		servga_video_update(&cells->video, planner->ops, wanted, &planner->shown,
				    cells->previous_serial);
		servga_cells_mark_all(planner);
		text = cells->video.fixed;
	}

	for_each_set_bit(i, wanted->changed, wanted->grid.cells)
		count += test_bit(i, text);
	if (count > wanted->grid.cells / SERVGA_SMALL_DIVISOR)
		return;
	for_each_set_bit(i, wanted->changed, wanted->grid.cells)
		if (test_bit(i, text) && !test_bit(i, cells->video.moving))
			servga_cells_mark_urgent(planner, i);
}

/* Schedules the dirty rows of a newly fitted frame. A small change behind a backlog is urgent. */
static void servga_cells_update(struct servga_planner *planner)
{
	struct servga_cells *cells = planner->state;
	const struct servga_wanted *wanted = &planner->fit.wanted;
	const struct servga_grid *grid = &wanted->grid;
	bool backlog = servga_sweep_busy(&cells->full) || cells->video.active;
	unsigned int i, changed = 0, costly = 0, small = grid->cells / SERVGA_SMALL_DIVISOR;

	for (i = find_next_bit(wanted->dirty, grid->cells, 0); i < grid->cells;
	     i = find_next_bit(wanted->dirty, grid->cells, (i / grid->columns + 1) * grid->columns))
		__set_bit(i / grid->columns, cells->full.rows);
	for_each_set_bit(i, wanted->changed, grid->cells) {
		costly += test_bit(i, wanted->costly);
		changed++;
	}

	if (costly > small) {
		servga_cells_photo_changed(planner);
	} else if (backlog) {
		for_each_set_bit(i, wanted->changed, grid->cells) {
			__clear_bit(i, cells->video.moving);
			if (changed <= small)
				servga_cells_mark_urgent(planner, i);
		}
	}
	if (changed > planner->ops->costs.run)
		cells->moves = MOVES_MAX;
	cells->previous_serial = planner->base.newest_serial;
}

/* Schedules the cells that show a tile for which others wait. */
static void servga_cells_unblock(struct servga_planner *planner, const struct servga_paint *paint,
				 bool urgent)
{
	struct servga_cells *cells = planner->state;
	const struct servga_shown *shown = &planner->shown;

	for (unsigned int i = 0; paint->blocked && i < shown->grid.cells; i++) {
		if (servga_code_is_solid(shown->code[i]) ||
		    !test_bit(servga_code_tile(shown->code[i]), paint->tiles.blocked))
			continue;
		__clear_bit(i, cells->video.moving);
		__set_bit(i / shown->grid.columns, cells->full.rows);
		if (urgent)
			servga_cells_mark_urgent(planner, i);
	}
}

static void servga_cells_urgent_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;
	struct servga_paint paint = { .only = cells->urgent_cells };

	servga_sweep_step(&cells->urgent, ctx, &paint);
	servga_cells_unblock(planner, &paint, true);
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
	const struct servga_grid *grid = &planner->shown.grid;

	if (!servga_preview_band(ctx, cells->preview_row, cells->urgent_cells))
		return false;

	bitmap_set(cells->full.rows, cells->preview_row, SERVGA_PREVIEW_SIDE);
	cells->preview_row += SERVGA_PREVIEW_SIDE;
	if (cells->preview_row + SERVGA_PREVIEW_SIDE > grid->rows) {
		cells->preview_row = NO_PREVIEW;
		cells->preview_holdoff = grid->cells / 2 * ctx->ops->costs.cell;
	}
	return true;
}

/* Records a frame as sent by the full sweep, as far as the cells of a video allow. */
static void servga_cells_frame_sent(struct servga_planner *planner, u64 serial)
{
	struct servga_cells *cells = planner->state;

	if (cells->video.active)
		serial = min(serial, cells->video.superseded);
	servga_encoder_frame_sent(&planner->base, max(serial, planner->base.sent_serial));
}

static void servga_cells_full_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;
	struct servga_paint paint = { .except = cells->video.active ? cells->video.moving : NULL };

	if (!cells->full.row && !cells->full.col)
		planner->base.sweep_serial = planner->base.newest_serial;
	if (servga_sweep_step(&cells->full, ctx, &paint)) {
		servga_cells_unblock(planner, &paint, false);
		cells->blocked |= paint.blocked;
		return;
	}

	/* A cell that waited for its tile in one pass gets it in the next. */
	servga_cells_frame_sent(planner, cells->blocked ? cells->blocked_serial :
							  planner->base.sweep_serial);
	cells->blocked_serial = planner->base.sweep_serial;
	cells->blocked = false;
}

/* Hands the cells of a video to the full sweep, which has a whole pass to make over them. */
static void servga_cells_stop_video(struct servga_planner *planner)
{
	struct servga_cells *cells = planner->state;

	planner->base.sweep_serial = min(planner->base.sweep_serial, cells->video.superseded);
	cells->blocked_serial = min(cells->blocked_serial, cells->video.superseded);
	servga_video_stop(&cells->video);
	servga_cells_mark_all(planner);
}

static void servga_cells_compare_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;

	if (cells->video.pan.rect.rows) {
		servga_pan_step(&cells->video, ctx);
		servga_cells_mark_all(planner);
	} else if (servga_video_compare(&cells->video, ctx, (void *)cells->scratch) &&
		   !cells->preview_holdoff) {
		servga_cells_stop_video(planner);
		cells->preview_row = ctx->ops->blocks ? 0 : NO_PREVIEW;
	}
}

/* Returns false if the wire is better left idle, so that the next copy does not have to queue. */
static bool servga_cells_video_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;
	enum servga_video_progress progress = servga_video_paint(&cells->video, ctx);

	if (progress == SERVGA_VIDEO_DONE)
		servga_cells_stop_video(planner);
	if (servga_sweep_busy(&cells->full)) {
		cells->video_turn &= progress == SERVGA_VIDEO_BUSY;
		return true;
	}

	servga_cells_frame_sent(planner, planner->base.newest_serial);
	if (progress == SERVGA_VIDEO_BUSY)
		return true;
	cells->waiting_since = planner->base.now;
	planner->base.resume_at = planner->base.now + WAIT_MS;
	return false;
}

static void servga_cells_move_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;

	cells->moves--;
	if (servga_motion_move((void *)cells->scratch, ctx,
			       cells->video.active ? cells->video.moving : NULL)) {
		servga_cells_mark_all(planner);
		cells->video.compared = false;
	} else {
		cells->moves = 0;
	}
}

/* With nothing left to send, lets the fitter improve its result, or else goes idle. */
static void servga_cells_settle(struct servga_planner *planner)
{
	const struct servga_fitter *fitter = planner->ops->fitter;
	struct servga_cells *cells = planner->state;

	cells->full.row = 0;
	cells->urgent = (struct servga_sweep){};
	bitmap_zero(cells->urgent_cells, SERVGA_GRID_MAX);
	cells->preview_holdoff = 0;
	cells->blocked = false;
	if (fitter->settle && fitter->settle(&planner->fit)) {
		servga_cells_mark_all(planner);
		cells->blocked_serial = planner->base.sent_serial;
		return;
	}
	planner->base.idle = true;
	cells->waiting_since = planner->base.now;
	servga_encoder_frame_sent(&planner->base, planner->base.newest_serial);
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

	servga_cells_count_wait(planner);
	cells->urgent_batches = servga_sweep_busy(&cells->urgent) ? cells->urgent_batches + 1 : 0;
	cells->video_turn = !cells->video_turn;
}

/* Plans the highest-priority step. Returns false to end the batch. */
static bool servga_cells_choose_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;
	bool full = servga_sweep_busy(&cells->full);

	if (planner->ops->tile && !planner->shown.has_blank &&
	    servga_pattern_blank(&planner->fit.wanted.tiles->tile[SERVGA_BLANK].pattern)) {
		servga_tiles_define(ctx, SERVGA_BLANK);
	} else if (cells->moves) {
		servga_cells_move_step(planner, ctx);
	} else if (cells->preview_row == NO_PREVIEW && servga_video_is_pressing(&cells->video)) {
		servga_cells_compare_step(planner, ctx);
	} else if (servga_cells_is_urgent(cells)) {
		servga_cells_urgent_step(planner, ctx);
	} else if (cells->preview_row != NO_PREVIEW) {
		return servga_cells_preview_step(planner, ctx);
	} else if (cells->video.active && (cells->video_turn || !full)) {
		return servga_cells_video_step(planner, ctx);
	} else if (full) {
		servga_cells_full_step(planner, ctx);
	} else {
		servga_cells_settle(planner);
	}
	return true;
}

static bool servga_cells_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_cells *cells = planner->state;
	unsigned int before = ctx->batch->size;
	bool more = servga_cells_choose_step(planner, ctx);

	servga_cells_count(cells, ctx->batch->size - before);
	return more;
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
	const struct servga_wanted *wanted = &planner->fit.wanted;
	unsigned int i, costly = 0;

	memset(cells, 0, sizeof(*cells));
	cells->previous_serial = planner->base.newest_serial;
	servga_cells_mark_all(planner);
	for_each_set_bit(i, wanted->costly, wanted->grid.cells)
		costly++;
	if (!ctx->ops->blocks || costly <= wanted->grid.cells / SERVGA_SMALL_DIVISOR)
		cells->preview_row = NO_PREVIEW;
}

static size_t servga_cells_state_size(const struct servga_mode *mode,
				      const struct servga_fitter *fitter)
{
	struct servga_grid grid = servga_grid_of(mode->width, mode->lines, SERVGA_HEIGHT_MIN);
	size_t looks = fitter->look ? grid.cells * sizeof(struct servga_looks) : 0;

	return sizeof(struct servga_cells) + max(sizeof(struct servga_motion), looks);
}

const struct servga_strategy servga_cell_strategy = {
	.state_size = servga_cells_state_size,
	.start = servga_cells_start,
	.update = servga_cells_update,
	.invalidate = servga_cells_invalidate,
	.begin_batch = servga_cells_begin_batch,
	.step = servga_cells_step,
};
