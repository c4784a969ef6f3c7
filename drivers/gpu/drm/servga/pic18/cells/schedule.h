/* SPDX-License-Identifier: GPL-2.0-only */
/* The state from which the cell encoder decides what to send next */
#ifndef SERVGA_PIC18_CELLS_SCHEDULE_H
#define SERVGA_PIC18_CELLS_SCHEDULE_H

#include "pic18/cells/video.h"

/**
 * struct servga_cells - The state of sending cells
 * @screen: the wanted and the shown cells
 * @full: the sweep that paints every difference
 * @urgent: the sweep that lets small changes overtake a backlog
 * @urgent_cells: the cells of those small changes
 * @video: the cells of a photo that keeps changing
 * @preview_row: the next row of a photo's coarse preview, or %SERVGA_ROWS_MAX if there is none
 * @preview_holdoff: how many more bytes must be sent before another preview, so that a run of very
 *                   different frames cannot starve the rest of the screen
 * @urgent_batches: the number of consecutive batches in which @urgent had work
 * @video_turn: whether @video has this batch, if @full has work too
 * @moves: how many more scrolls or copies to look for
 * @blocked: whether @full has left a cell to wait for its tile, since it started from the top
 * @blocked_serial: the frame that counts as sent if @full ends its pass with @blocked: the one with
 *                  which the pass before began
 * @previous_serial: the serial number of the frame before the newest
 * @waiting_since: when the wire was left idle, or 0
 * @motion: scratch space for finding scrolls and copies
 * @thumbnails: scratch space for comparing a frame of video with the display
 */
struct servga_cells {
	struct servga_screen screen;
	struct servga_sweep full;
	struct servga_sweep urgent;
	DECLARE_BITMAP(urgent_cells, SERVGA_CELLS_MAX);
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
	union {
		struct servga_motion motion;
		struct servga_thumbnails thumbnails[SERVGA_CELLS_MAX];
	};
};

#define to_cells(enc)	container_of(enc, struct servga_cells, screen.base)

void servga_cells_update(struct servga_cells *cells);

#endif
