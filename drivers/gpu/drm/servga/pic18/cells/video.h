/* SPDX-License-Identifier: GPL-2.0-only */
/* Video on the PIC18 board: the cells of a photo that changes faster than it can be sent */
#ifndef SERVGA_PIC18_CELLS_VIDEO_H
#define SERVGA_PIC18_CELLS_VIDEO_H

#include "pic18/cells/cells.h"

/**
 * struct servga_thumbnails - A cell's thumbnails, for comparing a frame of video with the display
 * @frame: in the frame
 * @shown: on the display
 */
struct servga_thumbnails {
	struct servga_thumbnail frame;
	struct servga_thumbnail shown;
};

/**
 * struct servga_pan - A copy that follows a pan
 * @rect: the destination cells that have yet to be copied to
 * @dx: the columns from a destination cell to its source
 * @dy: the rows from a destination cell to its source
 */
struct servga_pan {
	struct servga_rect rect;
	int dx;
	int dy;
};

/**
 * struct servga_lag - How far the frame has moved on from what is shown, in quarters of a cell
 * @dx: across, from a cell to where its picture now is
 * @dy: down
 */
struct servga_lag {
	int dx;
	int dy;
};

/**
 * struct servga_video - The state of video; all zero if there is none
 * @active: whether any cells are moving
 * @compared: whether the newest frame has been compared with the display
 * @panned: whether a pan has been found for it
 * @fresh: whether a frame has come since the last comparison
 * @moving: the cells that are part of the video, which the full sweep leaves alone
 * @recent: the cells that have changed in this period; a period lasts as long as a screenful takes
 *          to send, and cells that are still for a whole one leave @moving
 * @fixed: the cells of text, which a pan must leave in place
 * @chosen: the cells that the current pass paints
 * @gain: for each moving cell, the error that painting it would remove
 * @tile: each cell's wanted tile in the frame before
 * @pan: the copy in progress, if its rectangle has any rows
 * @lag: the part of a cell by which the display is behind the frame
 * @pass: the sweep over @chosen
 * @too_fast: whether frames come too fast for painting to keep up with a pan
 * @noise: with @too_fast, the gain below which a cell is not worth painting
 * @budget: the bytes for the next pass
 * @expected_bytes: the bytes that could be sent between the last two frames
 * @frame_bytes: the bytes sent since the newest frame
 * @period_bytes: the bytes sent in this period
 * @period_serial: the serial number of the last frame before this period
 * @superseded: the newest frame that every moving cell has changed since, which therefore need not
 *              be waited for
 */
struct servga_video {
	bool active;
	bool compared;
	bool panned;
	bool fresh;
	DECLARE_BITMAP(moving, SERVGA_CELLS_MAX);
	DECLARE_BITMAP(recent, SERVGA_CELLS_MAX);
	DECLARE_BITMAP(fixed, SERVGA_CELLS_MAX);
	DECLARE_BITMAP(chosen, SERVGA_CELLS_MAX);
	u16 gain[SERVGA_CELLS_MAX];
	u8 tile[SERVGA_CELLS_MAX];
	struct servga_pan pan;
	struct servga_lag lag;
	struct servga_sweep pass;
	bool too_fast;
	unsigned int noise;
	unsigned int budget;
	unsigned int expected_bytes;
	unsigned int frame_bytes;
	unsigned int period_bytes;
	u64 period_serial;
	u64 superseded;
};

/**
 * enum servga_video_progress - The result of a step of painting
 * @SERVGA_VIDEO_BUSY: there is more to paint
 * @SERVGA_VIDEO_WAITING: nothing more is worth sending, unless the frame turns out to last
 * @SERVGA_VIDEO_DONE: the rest is cheaper for the full sweep to paint
 */
enum servga_video_progress {
	SERVGA_VIDEO_BUSY,
	SERVGA_VIDEO_WAITING,
	SERVGA_VIDEO_DONE,
};

/* Returns whether the next step is to compare or to pan, which go before any painting. */
static inline bool servga_video_needs_compare(const struct servga_video *video)
{
	return video->active && (!video->compared || video->pan.rect.rows);
}

void servga_video_update(struct servga_video *video, const struct servga_screen *screen,
			 u64 previous_serial);
void servga_video_stop(struct servga_video *video);
bool servga_video_compare(struct servga_video *video, const struct servga_screen *screen,
			  struct servga_thumbnails *thumbs);
enum servga_video_progress servga_video_paint(struct servga_video *video,
					      struct servga_screen *screen);

bool servga_pan_find(struct servga_video *video, const struct servga_screen *screen,
		     const struct servga_thumbnails *thumbs);
struct servga_lag servga_pan_lag(const struct servga_video *video,
				 const struct servga_screen *screen,
				 const struct servga_thumbnails *thumbs);
void servga_pan_step(struct servga_video *video, struct servga_screen *screen);

#endif
