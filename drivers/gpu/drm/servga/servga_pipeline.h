/* SPDX-License-Identifier: GPL-2.0-only */
/* The pipeline, which takes frames through a display's encoder and the link to the serial port */
#ifndef SERVGA_PIPELINE_H
#define SERVGA_PIPELINE_H

#include "pic18/flash.h"
#include "servga_display.h"
#include "servga_refresh.h"

/**
 * enum servga_hold - Whether a frame of a video waits until the previous one has been sent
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
 * @frame: a copy of the frame that was last read, which is encoded while commits go on
 * @mode: the mode for that frame
 * @encoder: turns pixels into batches of the display's commands
 * @link: delivers those batches
 * @flash: the job on the PIC18 board's flash memory, which has priority on the link
 * @batch: scratch space
 * @expected: the display that the pipeline was initialised for
 * @room_for: @expected or its successor, whichever @encoder and the frames have the memory for
 * @display: the display that the last frame was read for; NULL at first
 * @features: the features that @display had reported then
 * @hold: whether a frame waits to be read
 * @hold_until: when the video counts as stopped, so that its last frame is read in any case
 * @refresh: when to repaint a display without checksums in the background
 * @refreshing: whether the encoder is sending such a repaint
 * @changed: the cells that have changed since @refresh was last scheduled
 * @connects: the link's connection count when the encoder was last reset
 * @desyncs: the link's count of wrong or missing replies, when one was last dealt with
 * @in_flight: the serial number of a frame that has been sent but perhaps not executed
 * @in_flight_until: the value of servga_link_position() after that frame's last byte
 * @shown_serial: the serial number of the newest frame that is fully shown or superseded
 * @set_busy: optional; is called before and after the encoder fills a batch. On a slow host that
 *            can take so long that the display ends the session, so in between, another thread
 *            may call servga_link_keep_alive().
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
	const struct servga_display *room_for;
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
	if (pipeline->room_for != pipeline->expected &&
	    servga_link_suits(&pipeline->link, &pipeline->room_for->link))
		return pipeline->room_for;
	return pipeline->expected;
}

/* Returns whether the expected display's successor is connected, and needs more memory. */
static inline bool servga_pipeline_lacks_room(const struct servga_pipeline *pipeline)
{
	const struct servga_display *successor = pipeline->expected->successor;

	return successor && pipeline->room_for != successor && servga_link_is_up(&pipeline->link) &&
	       servga_link_suits(&pipeline->link, &successor->link);
}

/* Returns whether the frame must be read even without new damage, as for another display. */
static inline bool servga_pipeline_is_stale(const struct servga_pipeline *pipeline)
{
	return pipeline->display != servga_pipeline_connected(pipeline) ||
	       pipeline->features != pipeline->link.features || pipeline->hold == SERVGA_HOLD_OVER;
}

void *servga_pipeline_set_state(struct servga_pipeline *pipeline,
				const struct servga_display *display, void *state);
void servga_pipeline_init(struct servga_pipeline *pipeline, const struct servga_display *display,
			  struct servga_port *port, unsigned int baud, void *link_memory,
			  struct servga_frame *copy);
void servga_pipeline_read(struct servga_pipeline *pipeline, struct servga_frame *frame);
void servga_pipeline_analyse(struct servga_pipeline *pipeline);
u64 servga_pipeline_run(struct servga_pipeline *pipeline, u64 now);

#endif
