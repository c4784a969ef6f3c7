/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PIPE_H
#define SERVGA_PIPE_H

#include "link/flash.h"
#include "plan/refresh.h"
#include "plan/planner.h"

/**
 * struct servga_pipe - Every stage from pixels to a serial line
 * @picture: pixels to cells
 * @plan: cells to batches
 * @link: batches to the line
 * @flash: work on the board's pictures, which takes the link first
 * @batch: scratch space
 * @kind: the display that the pipe was made for
 * @display: that or its original, whichever the picture is made for; NULL at first
 * @mend: when to repaint in the background
 * @mending: whether the plan is busy with that
 * @changed: how many cells have changed since @mend was last told
 * @connects: the link's count of connections when the plan last started afresh
 * @doubts: the stream's count of doubts when the plan was last told
 * @in_flight: a frame that is shown once the link has reached @in_flight_until
 * @in_flight_until: see @in_flight
 * @shown: the newest frame of which the display shows everything, or something newer
 *
 * This knows nothing of DRM, ttys, locks or clocks. Its owner serialises all calls.
 */
struct servga_pipe {
	struct servga_picture picture;
	struct servga_plan plan;
	struct servga_link link;
	struct servga_flash flash;
	struct servga_batch batch;
	const struct servga_display *kind;
	const struct servga_display *display;
	struct servga_mend mend;
	bool mending;
	unsigned int changed;
	u64 connects;
	unsigned int doubts;
	u64 in_flight;
	u32 in_flight_until;
	u64 shown;
};

/* Returns the display that is on the line, if the link is up. */
static inline const struct servga_display *servga_pipe_found(const struct servga_pipe *pipe)
{
	if (!servga_link_is_up(&pipe->link))
		return NULL;
	return (servga_link_is_streaming(&pipe->link) ? pipe->kind->original : NULL) ?: pipe->kind;
}

/* Returns whether the frame must be read although it has not changed. */
static inline bool servga_pipe_is_stale(const struct servga_pipe *pipe)
{
	return pipe->display != servga_pipe_found(pipe);
}

void servga_pipe_init(struct servga_pipe *pipe, const struct servga_display *display,
		      struct servga_port *port, unsigned int baud);
void servga_pipe_read(struct servga_pipe *pipe, struct servga_frame *frame);
void servga_pipe_fit(struct servga_pipe *pipe);
u64 servga_pipe_run(struct servga_pipe *pipe, u64 now);

#endif
