// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding what the PIC18 board is sent next
 *
 * A photo takes seconds to send, and a keystroke must not wait for it. So this is a priority
 * scheduler, which for each step takes the first of these that has work:
 *
 *  1. restoring the blank tile, if a crowded frame had used its number for another pattern;
 *  2. scrolls and copies of what the display already holds (motion.c);
 *  3. unless a preview is being sent, comparing a new frame of video with the screen, and copying
 *     what has panned (video.c, pan.c);
 *  4. the urgent sweep, for small changes that arrive while a large one is being sent;
 *  5. a coarse preview of a new photo (preview.c);
 *  6. the cells of a video that have the largest error (video.c), or the full sweep, which paints
 *     every other difference (paint.c). If both have work, they take a batch each in turn.
 *
 * A sweep is a pass down the screen that can be resumed in a later batch. It does not restart for a
 * new frame, and the urgent one never gets every batch, so the full one always reaches the bottom.
 *
 * Frames have rising serial numbers, and one counts as sent once no cell is older than it. When
 * the full sweep ends, that is the frame which was newest as it began (sweep_serial). There are two
 * exceptions. If a cell had to wait for its tile, it is the frame of the pass before
 * (blocked_serial). And the sweep skips a video's cells, which may be as old as video.superseded.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/cells/schedule.h"

/* One batch in this many skips the urgent sweep. Skipping more slows typing; less, all the rest. */
#define BACKLOG_PERIOD	4
/* The most scrolls and copies after a frame. Each may save bytes, but takes a search to find. */
#define MOVES_MAX	4
/* How often to check whether a video has stopped. Sooner sharpens it earlier, for more wake-ups. */
#define WAIT_MS		50
/* Counts of bytes saturate here, which is more than any frame takes. */
#define LONG_BYTES	0x10000U
#define NO_PREVIEW	SERVGA_ROWS_MAX

/* Advances the timers for previews and video. Their unit is the time that a byte takes to send. */
static void servga_cells_count(struct servga_cells *cells, unsigned int bytes)
{
	cells->preview_holdoff -= min(cells->preview_holdoff, bytes);
	cells->video.frame_bytes = min(cells->video.frame_bytes + bytes, LONG_BYTES);
	cells->video.period_bytes = min(cells->video.period_bytes + bytes, LONG_BYTES);
}

/* Counts the time for which the wire has been left idle, up to a second. */
static void servga_cells_count_wait(struct servga_cells *cells)
{
	unsigned int ms = min_t(u64, cells->screen.base.now - cells->waiting_since, 1000);

	if (cells->waiting_since)
		servga_cells_count(cells, cells->screen.base.baud / 100 * ms / 100);
	cells->waiting_since = 0;
}

static void servga_cells_mark_urgent(struct servga_cells *cells, unsigned int cell)
{
	__set_bit(cell, cells->urgent_cells);
	__set_bit(cell / SERVGA_COLUMNS, cells->urgent.rows);
}

static void servga_cells_mark_all(struct servga_cells *cells)
{
	bitmap_set(cells->full.rows, 0, cells->screen.wanted.grid.rows);
}

/*
 * Handles a frame in which much of a photo has changed. With tiles, that is video, and video.c
 * tells which cells are fixed text on it. If only a little text has changed, it is urgent.
 */
static void servga_cells_photo_changed(struct servga_cells *cells)
{
	const struct servga_wanted *wanted = &cells->screen.wanted;
	const unsigned long *text = wanted->text;
	unsigned int i, count = 0;

	if (cells->screen.tiles) {
		servga_video_update(&cells->video, &cells->screen,
				    cells->previous_serial);
		servga_cells_mark_all(cells);
		text = cells->video.fixed;
	}

	for_each_set_bit(i, cells->screen.source.changed, wanted->grid.cells)
		count += test_bit(i, text);
	if (count > wanted->grid.cells / SERVGA_SMALL_DIVISOR)
		return;
	for_each_set_bit(i, cells->screen.source.changed, wanted->grid.cells)
		if (test_bit(i, text) && !test_bit(i, cells->video.moving))
			servga_cells_mark_urgent(cells, i);
}

/* Schedules the rows that a new frame changed. A small change behind a backlog is urgent. */
void servga_cells_update(struct servga_cells *cells)
{
	const struct servga_wanted *wanted = &cells->screen.wanted;
	const struct servga_grid *grid = &wanted->grid;
	bool backlog = servga_sweep_busy(&cells->full) || cells->video.active;
	unsigned int i, changed = 0, photo = 0, small = grid->cells / SERVGA_SMALL_DIVISOR;

	/* Dirty cells have new codes. They include unchanged cells whose tile was taken away. */
	for (i = find_next_bit(wanted->dirty, grid->cells, 0); i < grid->cells;
	     i = find_next_bit(wanted->dirty, grid->cells,
			       (i / SERVGA_COLUMNS + 1) * SERVGA_COLUMNS))
		__set_bit(i / SERVGA_COLUMNS, cells->full.rows);
	for_each_set_bit(i, cells->screen.source.changed, grid->cells) {
		photo += test_bit(i, wanted->photo);
		changed++;
	}

	if (photo > small) {
		servga_cells_photo_changed(cells);
	} else if (backlog) {
		for_each_set_bit(i, cells->screen.source.changed, grid->cells) {
			__clear_bit(i, cells->video.moving);
			if (changed <= small)
				servga_cells_mark_urgent(cells, i);
		}
	}
	/* A cell costs about a byte, so for fewer than the bytes of a command no move can pay. */
	if (changed > cells->screen.ops->costs.run)
		cells->moves = MOVES_MAX;
	cells->previous_serial = cells->screen.base.newest_serial;
}

/* Schedules the cells that still show a tile that must be redefined for other cells. */
static void servga_cells_unblock(struct servga_cells *cells, const struct servga_paint *paint,
				 bool urgent)
{
	const struct servga_shown *shown = &cells->screen.shown;

	for (unsigned int i = 0; paint->blocked && i < shown->grid.cells; i++) {
		if (servga_code_is_solid(shown->code[i]) ||
		    !test_bit(servga_code_tile(shown->code[i]), paint->tiles.blocked))
			continue;
		__clear_bit(i, cells->video.moving);
		__set_bit(i / SERVGA_COLUMNS, cells->full.rows);
		if (urgent)
			servga_cells_mark_urgent(cells, i);
	}
}

static void servga_cells_urgent_step(struct servga_cells *cells)
{
	struct servga_paint paint = { .only = cells->urgent_cells };

	servga_sweep_step(&cells->urgent, &cells->screen, &paint);
	servga_cells_unblock(cells, &paint, true);
	if (!servga_sweep_busy(&cells->urgent)) {
		cells->urgent.row = 0;
		if (cells->preview_row == NO_PREVIEW)
			bitmap_zero(cells->urgent_cells, SERVGA_CELLS_MAX);
	}
}

/* Sends the next band of the preview. Returns false if the batch has too little room. */
static bool servga_cells_preview_step(struct servga_cells *cells)
{
	const struct servga_grid *grid = &cells->screen.shown.grid;

	if (!servga_preview_band(&cells->screen, cells->preview_row, cells->urgent_cells))
		return false;

	bitmap_set(cells->full.rows, cells->preview_row, SERVGA_PREVIEW_SIDE);
	cells->preview_row += SERVGA_PREVIEW_SIDE;
	if (cells->preview_row + SERVGA_PREVIEW_SIDE > grid->rows) {
		cells->preview_row = NO_PREVIEW;
		/* Paint about half a screen properly before another preview may hide it. */
		cells->preview_holdoff = grid->cells / 2 * cells->screen.ops->costs.cell;
	}
	return true;
}

/* Records a frame as sent or, during a video, the older one that its cells have all reached. */
static void servga_cells_frame_sent(struct servga_cells *cells, u64 serial)
{
	if (cells->video.active)
		serial = min(serial, cells->video.superseded);
	servga_encoder_frame_sent(&cells->screen.base, max(serial, cells->screen.base.sent_serial));
}

static void servga_cells_full_step(struct servga_cells *cells)
{
	struct servga_paint paint = { .except = cells->video.active ? cells->video.moving : NULL };

	if (!cells->full.row && !cells->full.col)
		cells->screen.base.sweep_serial = cells->screen.base.newest_serial;
	if (servga_sweep_step(&cells->full, &cells->screen, &paint)) {
		servga_cells_unblock(cells, &paint, false);
		cells->blocked |= paint.blocked;
		return;
	}

	/* A cell that waited for its tile in one pass gets it in the next. */
	servga_cells_frame_sent(cells, cells->blocked ? cells->blocked_serial :
							  cells->screen.base.sweep_serial);
	cells->blocked_serial = cells->screen.base.sweep_serial;
	cells->blocked = false;
}

/* Ends a video. Its cells go to the full sweep, so newer frames count as sent only after that. */
static void servga_cells_stop_video(struct servga_cells *cells)
{
	cells->screen.base.sweep_serial = min(cells->screen.base.sweep_serial,
					      cells->video.superseded);
	cells->blocked_serial = min(cells->blocked_serial, cells->video.superseded);
	servga_video_stop(&cells->video);
	servga_cells_mark_all(cells);
}

/* Continues a pan, or compares a frame of video with the display. A scene cut starts a preview. */
static void servga_cells_compare_step(struct servga_cells *cells)
{
	if (cells->video.pan.rect.rows) {
		servga_pan_step(&cells->video, &cells->screen);
		servga_cells_mark_all(cells);
	} else if (servga_video_compare(&cells->video, &cells->screen, cells->thumbnails) &&
		   !cells->preview_holdoff) {
		servga_cells_stop_video(cells);
		cells->preview_row = 0;
	}
}

/*
 * Paints some of a video. Returns false to leave the wire idle when nothing is worth sending, so
 * that if the next frame is a pan, its copy command goes out at once.
 */
static bool servga_cells_video_step(struct servga_cells *cells)
{
	enum servga_video_progress progress = servga_video_paint(&cells->video, &cells->screen);

	if (progress == SERVGA_VIDEO_DONE)
		servga_cells_stop_video(cells);
	if (servga_sweep_busy(&cells->full)) {
		cells->video_turn &= progress == SERVGA_VIDEO_BUSY;
		return true;
	}

	servga_cells_frame_sent(cells, cells->screen.base.newest_serial);
	if (progress == SERVGA_VIDEO_BUSY)
		return true;
	cells->waiting_since = cells->screen.base.now;
	cells->screen.base.resume_at = cells->screen.base.now + WAIT_MS;
	return false;
}

static void servga_cells_move_step(struct servga_cells *cells)
{
	cells->moves--;
	if (servga_motion_move(&cells->motion, &cells->screen,
			       cells->video.active ? cells->video.moving : NULL)) {
		servga_cells_mark_all(cells);
		cells->video.compared = false;
	} else {
		cells->moves = 0;
	}
}

/* With nothing left to send, remakes the tiles of a photo if they fit badly, or else goes idle. */
static void servga_cells_settle(struct servga_cells *cells)
{
	struct servga_tiles *tiles = cells->screen.tiles;

	cells->full.row = 0;
	cells->urgent = (struct servga_sweep){};
	bitmap_zero(cells->urgent_cells, SERVGA_CELLS_MAX);
	cells->preview_holdoff = 0;
	cells->blocked = false;
	if (tiles && servga_codebook_settle(&tiles->codebook, &tiles->map)) {
		servga_cells_mark_all(cells);
		cells->blocked_serial = cells->screen.base.sent_serial;
		return;
	}
	cells->screen.base.idle = true;
	cells->waiting_since = cells->screen.base.now;
	servga_encoder_frame_sent(&cells->screen.base, cells->screen.base.newest_serial);
}

/* Returns whether the next step goes to the urgent sweep. */
static bool servga_cells_is_urgent(const struct servga_cells *cells)
{
	return servga_sweep_busy(&cells->urgent) &&
	       (!cells->urgent_batches || cells->urgent_batches % BACKLOG_PERIOD);
}

void servga_cells_begin_batch(struct servga_encoder *enc)
{
	struct servga_cells *cells = to_cells(enc);

	servga_cells_count_wait(cells);
	cells->urgent_batches = servga_sweep_busy(&cells->urgent) ? cells->urgent_batches + 1 : 0;
	cells->video_turn = !cells->video_turn;
}

/* Takes the step with the highest priority. Returns false to end the batch. */
static bool servga_cells_choose_step(struct servga_cells *cells)
{
	bool full = servga_sweep_busy(&cells->full);

	/* Scrolls and spaces use the blank tile, so restore it first if a frame borrowed it. */
	if (cells->screen.tiles && !cells->screen.shown.has_blank &&
	    servga_pattern_blank(&cells->screen.tiles->map.tile[SERVGA_BLANK].pattern)) {
		servga_tile_send(&cells->screen, SERVGA_BLANK);
	} else if (cells->moves) {
		servga_cells_move_step(cells);
	} else if (cells->preview_row == NO_PREVIEW && servga_video_needs_compare(&cells->video)) {
		servga_cells_compare_step(cells);
	} else if (servga_cells_is_urgent(cells)) {
		servga_cells_urgent_step(cells);
	} else if (cells->preview_row != NO_PREVIEW) {
		return servga_cells_preview_step(cells);
	} else if (cells->video.active && (cells->video_turn || !full)) {
		return servga_cells_video_step(cells);
	} else if (full) {
		servga_cells_full_step(cells);
	} else {
		servga_cells_settle(cells);
	}
	return true;
}

bool servga_cells_step(struct servga_encoder *enc)
{
	unsigned int before = enc->batch->size;
	bool more = servga_cells_choose_step(to_cells(enc));

	servga_cells_count(to_cells(enc), enc->batch->size - before);
	return more;
}

void servga_cells_invalidate(struct servga_encoder *enc, unsigned int row)
{
	servga_shown_fill(&to_screen(enc)->shown,
			  &(struct servga_rect){ 0, row, SERVGA_COLUMNS, 1 }, SERVGA_CODE_UNKNOWN);
	__set_bit(row, to_cells(enc)->full.rows);
}

/* Records that the screen is being cleared to black, and schedules all of it to be painted. */
void servga_cells_clear(struct servga_encoder *enc)
{
	struct servga_cells *cells = to_cells(enc);
	struct servga_screen *screen = &cells->screen;
	const struct servga_grid *grid = &screen->wanted.grid;
	unsigned int photo = bitmap_weight(screen->wanted.photo, grid->cells);

	memset(&screen->shown, 0, sizeof(screen->shown));
	screen->shown.grid = *grid;
	/* This also starts a preview, at row 0. */
	memset_after(cells, 0, screen);
	cells->previous_serial = enc->newest_serial;
	servga_cells_mark_all(cells);
	if (!screen->tiles || photo <= grid->cells / SERVGA_SMALL_DIVISOR)
		cells->preview_row = NO_PREVIEW;
}
