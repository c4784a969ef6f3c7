/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PIPELINE_H
#define SERVGA_PIPELINE_H

#include "display/display.h"
#include "link/flash.h"
#include "plan/refresh.h"
#include "plan/planner.h"

/**
 * struct servga_pipeline - Every stage from pixels to a serial line
 * @fit: pixels to cells
 * @planner: cells to batches
 * @link: batches to the line
 * @flash: work on the board's pictures, which takes the link first
 * @batch: scratch space
 * @expected: the display that the pipe was made for
 * @display: that or its original, whichever the picture is made for; NULL at first
 * @refresh: when to repaint in the background
 * @refreshing: whether the plan is busy with that
 * @changed: how many cells have changed since @refresh was last told
 * @connects: the link's count of connections when the plan last started afresh
 * @desyncs: the stream's count of doubts when the plan was last told
 * @in_flight: a frame that is shown once the link has reached @in_flight_until
 * @in_flight_until: see @in_flight
 * @shown_serial: the newest frame of which the display shows everything, or something newer
 *
 * This knows nothing of DRM, ttys, locks or clocks. Its owner serialises all calls.
 */
struct servga_pipeline {
	struct servga_fit fit;
	struct servga_planner planner;
	struct servga_link link;
	struct servga_flash flash;
	struct servga_batch batch;
	const struct servga_display *expected;
	const struct servga_display *display;
	struct servga_refresh refresh;
	bool refreshing;
	unsigned int changed;
	u64 connects;
	unsigned int desyncs;
	u64 in_flight;
	u32 in_flight_until;
	u64 shown_serial;
};

/* Returns the display that is on the line, if the link is up. */
static inline const struct servga_display *
servga_pipeline_connected(const struct servga_pipeline *pipeline)
{
	if (!servga_link_is_up(&pipeline->link))
		return NULL;
	if (servga_link_is_streaming(&pipeline->link) && pipeline->expected->fallback)
		return pipeline->expected->fallback;
	return pipeline->expected;
}

/* Returns whether the frame must be read although it has not changed. */
static inline bool servga_pipeline_is_stale(const struct servga_pipeline *pipeline)
{
	return pipeline->display != servga_pipeline_connected(pipeline);
}

void servga_pipeline_init(struct servga_pipeline *pipeline, const struct servga_display *display,
			  struct servga_port *port, unsigned int baud, void *fitter_state);
void servga_pipeline_read(struct servga_pipeline *pipeline, struct servga_frame *frame);
void servga_pipeline_fit(struct servga_pipeline *pipeline);
u64 servga_pipeline_run(struct servga_pipeline *pipeline, u64 now);

#endif
