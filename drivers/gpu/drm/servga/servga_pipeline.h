/* SPDX-License-Identifier: GPL-2.0-only */
/* The pipeline: the stages from a frame's pixels to bytes on the wire, joined together */
#ifndef SERVGA_PIPELINE_H
#define SERVGA_PIPELINE_H

#include "pic18/flash.h"
#include "servga_display.h"
#include "servga_refresh.h"

/**
 * enum servga_hold - Whether a frame waits for the previous one to be sent
 * @SERVGA_HOLD_NONE: no frame waits
 * @SERVGA_HOLD_NEW: one waits, and has just been damaged again
 * @SERVGA_HOLD_TIMED: one waits, but no longer than &servga_pipeline.hold_until
 * @SERVGA_HOLD_OVER: one has waited, and must be read now
 */
enum servga_hold {
	SERVGA_HOLD_NONE,
	SERVGA_HOLD_NEW,
	SERVGA_HOLD_TIMED,
	SERVGA_HOLD_OVER,
};

/**
 * struct servga_pipeline - Every stage from pixels to a serial line
 * @frame: a copy of the frame that was last read, which is fitted while commits go on
 * @mode: the mode for that frame
 * @encoder: pixels to batches
 * @link: batches to the wire
 * @flash: the job on the board's flash, which has priority on the link
 * @batch: scratch space
 * @expected: the display that the pipeline was initialised for
 * @display: @expected or its fallback, whichever the last frame was fitted for; NULL at first
 * @features: the features that @display had reported then
 * @hold: whether a frame waits to be read
 * @hold_until: when that frame counts as still, and supersedes the one being sent
 * @refresh: when to repaint in the background
 * @refreshing: whether the encoder is sending a refresh
 * @changed: the cells that have changed since @refresh was last scheduled
 * @connects: the link's connection count when the encoder was last reset
 * @desyncs: the stream's desync count when the encoder was last reset or told to repair
 * @in_flight: the serial number of a frame that has been sent but perhaps not executed
 * @in_flight_until: the link position at which @in_flight is shown
 * @shown_serial: the serial number of the newest frame that is fully shown or superseded
 * @set_busy: optional; brackets fitting and planning, which on a slow or loaded host can outlast a
 *            display's session. In between, another thread may call servga_link_keep_alive().
 * @owner: the first argument of @set_busy
 *
 * The pipeline is independent of DRM, ttys, locks and clocks. The caller serialises all calls.
 */
struct servga_pipeline {
	struct servga_frame *frame;
	const struct servga_mode *mode;
	struct servga_encoder *encoder;
	struct servga_link link;
	struct servga_flash flash;
	struct servga_batch batch;
	const struct servga_display *expected;
	const struct servga_display *display;
	unsigned int features;
	enum servga_hold hold;
	u64 hold_until;
	struct servga_refresh refresh;
	bool refreshing;
	unsigned int changed;
	u64 connects;
	unsigned int desyncs;
	u64 in_flight;
	u32 in_flight_until;
	u64 shown_serial;
	void (*set_busy)(void *owner, bool busy);
	void *owner;
};

/* Returns the connected display, or NULL if the link is down. */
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
	return pipeline->display != servga_pipeline_connected(pipeline) ||
	       pipeline->features != pipeline->link.features || pipeline->hold == SERVGA_HOLD_OVER;
}

void servga_pipeline_init(struct servga_pipeline *pipeline, const struct servga_display *display,
			  struct servga_port *port, unsigned int baud, void *state,
			  struct servga_frame *copy);
void servga_pipeline_read(struct servga_pipeline *pipeline, struct servga_frame *frame);
void servga_pipeline_analyse(struct servga_pipeline *pipeline);
u64 servga_pipeline_run(struct servga_pipeline *pipeline, u64 now);

#endif
