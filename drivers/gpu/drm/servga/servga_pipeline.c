// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pipeline, which takes frames through a display's encoder and the link to the serial port
 *
 * The worker calls servga_pipeline_read() to copy a frame's damage, servga_pipeline_analyse() to
 * give that copy to the encoder, and servga_pipeline_run() to send as much as the link has room
 * for. The last also resets the encoder when the display may have lost its picture, schedules
 * background repaints, and works out which frame the display has reached.
 *
 * Nothing here uses DRM, a tty, a lock or a clock, so it also runs in the host's tests.
 */

#include <linux/kernel.h>

#include "servga_pipeline.h"
#include "servga_trace.h"

/* Returns the checksum that the display should report for a part of its memory, or -1. */
static int servga_pipeline_audit(struct servga_wire *wire, unsigned int part)
{
	struct servga_pipeline *pipeline = container_of(wire, struct servga_pipeline, link.wire);

	if (pipeline->link.state != SERVGA_LINK_UP || servga_flash_has_screen(&pipeline->flash))
		return -1;
	return servga_encoder_audit(pipeline->encoder, part);
}

/**
 * servga_pipeline_set_state() - Give the encoder its memory; the pipeline allocates nothing itself
 * @pipeline: the pipeline
 * @display: the expected display, or its successor; both frames must have room for its modes
 * @state: servga_display_state_size() bytes for that display
 *
 * The next frame is read and sent whole.
 *
 * Return: the memory that the encoder had before, or NULL.
 */
void *servga_pipeline_set_state(struct servga_pipeline *pipeline,
				const struct servga_display *display, void *state)
{
	void *old = pipeline->encoder;

	pipeline->room_for = display;
	pipeline->display = NULL;
	pipeline->encoder = state;
	*pipeline->encoder = (struct servga_encoder){};
	return old;
}

/**
 * servga_pipeline_init() - Initialise the stages and start detecting a display
 * @pipeline: zeroed memory, but for servga_pipeline_set_state() and &servga_pipeline.set_busy
 * @display: the kind of display
 * @port: the display's port
 * @baud: the baud rate, or the highest to try; at least servga_display_min_baud()
 * @link_memory: servga_link_size() bytes
 * @copy: a frame for the pipeline's own use, all zero but for &servga_frame.pixel
 */
void servga_pipeline_init(struct servga_pipeline *pipeline, const struct servga_display *display,
			  struct servga_port *port, unsigned int baud, void *link_memory,
			  struct servga_frame *copy)
{
	pipeline->expected = display;
	pipeline->frame = copy;
	servga_link_init(&pipeline->link, port, &display->link, baud, link_memory);
	pipeline->link.wire.audit = servga_pipeline_audit;
}

static void servga_pipeline_set_busy(struct servga_pipeline *pipeline, bool busy)
{
	if (pipeline->set_busy)
		pipeline->set_busy(pipeline->owner, busy);
}

/*
 * Returns whether a frame with large damage should wait until the previous one has been sent. If
 * each frame of a video replaced the last halfway down the screen, the screen would show bands of
 * several frames, and the strip that a pan uncovers would never be painted.
 */
static bool servga_pipeline_should_hold(const struct servga_pipeline *pipeline,
					const struct servga_frame *frame)
{
	const struct servga_mode *mode = pipeline->mode;

	if (servga_pipeline_is_stale(pipeline) || frame->blanked != pipeline->encoder->blanked ||
	    !servga_encoder_is_mid_frame(pipeline->encoder))
		return false;
	return bitmap_weight(frame->damaged, SERVGA_DAMAGE_BITS) >
	       servga_grid_of(mode->width, mode->lines, SERVGA_STRIP_LINES).cells /
	       SERVGA_SMALL_DIVISOR;
}

/* Ends that wait once the encoder is free or the video has stopped. Returns when to call again. */
static u64 servga_pipeline_release(struct servga_pipeline *pipeline, u64 now)
{
	if (pipeline->hold == SERVGA_HOLD_NONE)
		return U64_MAX;
	if (pipeline->hold == SERVGA_HOLD_NEW) {
		pipeline->hold = SERVGA_HOLD_TIMED;
		pipeline->hold_until = now + SERVGA_STILL_MS;
	}
	if (now < pipeline->hold_until && servga_encoder_is_mid_frame(pipeline->encoder))
		return pipeline->hold_until;
	pipeline->hold = SERVGA_HOLD_OVER;
	return now;
}

/* Returns the connected display's mode for a frame; if @indexed, one with a palette if it can. */
static const struct servga_mode *servga_pipeline_mode(const struct servga_pipeline *pipeline,
						      const struct servga_frame *frame,
						      bool indexed)
{
	const struct servga_display *display = servga_pipeline_connected(pipeline);
	const struct servga_mode *mode;

	mode = servga_display_mode(display, frame->width, frame->lines, indexed) ?: display->modes;
	while (mode->features & ~pipeline->link.features)
		mode = mode->substitute ?: display->modes;
	return mode;
}

/**
 * servga_pipeline_read() - Copy a frame's damaged pixels and its state
 * @pipeline: the pipeline
 * @frame: the frame, whose damage is cleared
 *
 * The link must be up, and servga_pipeline_analyse() must follow. This is the only step that
 * accesses @frame, so it is all that commits have to wait for. If the connected display lacks the
 * frame's size (the PIC18 board's firmwares differ, as do the two Picos), the frame is cropped to
 * its default mode. Indices are sent as they are if the display's palette has an entry for each one
 * that is used. Otherwise their colours are fitted like those of any other frame.
 *
 * A frame of a video may be left unread, with its damage; servga_pipeline_is_stale() then says when
 * to call again.
 */
void servga_pipeline_read(struct servga_pipeline *pipeline, struct servga_frame *frame)
{
	const struct servga_display *display = servga_pipeline_connected(pipeline);
	const struct servga_mode *mode = servga_pipeline_mode(pipeline, frame, frame->indexed);
	bool indexed = frame->indexed && frame->index_bits < mode->palette_size;

	if (!indexed)
		mode = servga_pipeline_mode(pipeline, frame, false);
	if (mode == pipeline->encoder->mode && servga_pipeline_should_hold(pipeline, frame)) {
		pipeline->hold = SERVGA_HOLD_NEW;
		return;
	}

	pipeline->hold = SERVGA_HOLD_NONE;
	pipeline->display = display;
	pipeline->features = pipeline->link.features;
	pipeline->mode = mode;

	if (mode != pipeline->encoder->mode)
		servga_frame_damage(frame, 0, 0, mode->width, mode->lines);
	servga_frame_take(pipeline->frame, frame, mode->width, mode->lines, indexed);
}

/* Gives the encoder the frame that was just read. This is slow, and needs no lock. */
void servga_pipeline_analyse(struct servga_pipeline *pipeline)
{
	unsigned int cells;

	if (pipeline->hold != SERVGA_HOLD_NONE)
		return;

	cells = servga_encoder_analyse(pipeline->encoder, pipeline->mode, pipeline->frame);
	pipeline->changed += cells;
	trace_servga_frame_analysed(pipeline->link.card, pipeline->frame->serial, cells);
}

/*
 * Has the screen cleared and sent again after a disconnection or a wrong checksum. On a display
 * without checksums, a wrong or missing reply (a desync) has it repainted without being cleared.
 */
static void servga_pipeline_check_link(struct servga_pipeline *pipeline)
{
	struct servga_link *link = &pipeline->link;
	bool lost = !servga_link_is_up(link) ||
		    link->wire.counters.connects != pipeline->connects || link->session.corrupt;

	if (!lost && link->stream.desyncs == pipeline->desyncs)
		return;

	if (lost)
		servga_encoder_reset(pipeline->encoder);
	else
		servga_encoder_repair(pipeline->encoder);
	pipeline->connects = link->wire.counters.connects;
	pipeline->desyncs = link->stream.desyncs;
	pipeline->in_flight_until = servga_link_position(link);
	pipeline->in_flight = 0;
	pipeline->shown_serial = 0;
	pipeline->refresh = (struct servga_refresh){ .repeat = !lost, .next_round = U64_MAX };
	pipeline->changed = SERVGA_GRID_MAX;
	link->session.corrupt = false;
}

/* Advances shown_serial as the display executes what was sent. */
static void servga_pipeline_track(struct servga_pipeline *pipeline)
{
	/* The second pass completes a frame that has no bytes in flight. */
	for (int pass = 0; pass < 2; pass++) {
		if (!servga_link_has_reached(&pipeline->link, pipeline->in_flight_until))
			return;
		if (pipeline->in_flight > pipeline->shown_serial)
			trace_servga_frame_shown(pipeline->link.card, pipeline->in_flight);
		pipeline->shown_serial = pipeline->in_flight;
		pipeline->in_flight = pipeline->encoder->sent_serial;
		pipeline->in_flight_until = servga_link_position(&pipeline->link);
	}
}

static void servga_pipeline_charge_refresh(struct servga_pipeline *pipeline, unsigned int bytes,
					   u64 now)
{
	servga_refresh_charge(&pipeline->refresh, bytes, pipeline->link.stream.baud, now);
	pipeline->link.wire.counters.bytes_refreshed += bytes;
}

/* Has an idle encoder repaint one row (see servga_refresh.h). Returns when to call again. */
static u64 servga_pipeline_refresh(struct servga_pipeline *pipeline, u64 now)
{
	struct servga_stream *stream = &pipeline->link.stream;
	struct servga_refresh *refresh = &pipeline->refresh;
	unsigned int zeros = 0;
	u64 due;

	if (pipeline->encoder->idle)
		pipeline->refreshing = false;

	/* Count the pause from when a change has been sent, since a photograph takes seconds. */
	if (pipeline->changed && pipeline->encoder->idle) {
		servga_refresh_schedule(refresh, pipeline->changed, now);
		pipeline->changed = 0;
	}

	/* Some modes can be repainted only by clearing them. That flickers, so needs an error. */
	if (!pipeline->encoder->idle || stream->pending_replies || !stream->synced ||
	    (!servga_encoder_can_repaint(pipeline->encoder) && !stream->desyncs))
		return U64_MAX;
	due = servga_refresh_due(refresh, stream->blind);
	if (due > now)
		return due;

	if (!refresh->row) {
		refresh->next_round = refresh->repeat ? now : U64_MAX;
		refresh->repeat = false;
		if (stream->blind)
			zeros = servga_stream_realign(stream, now);
	}
	servga_pipeline_charge_refresh(pipeline, zeros, now);
	refresh->row = servga_encoder_refresh(pipeline->encoder, refresh->row);
	pipeline->refreshing = true;
	return now;
}

/* Sends batches until one is empty. No reply is read meanwhile, so the link's room runs out. */
static void servga_pipeline_send(struct servga_pipeline *pipeline, u64 now)
{
	struct servga_batch *batch = &pipeline->batch;
	struct servga_link *link = &pipeline->link;

	pipeline->encoder->resume_at = 0;
	for (;;) {
		servga_link_start_batch(link, batch);
		servga_pipeline_set_busy(pipeline, true);
		servga_encoder_fill(pipeline->encoder, batch, now, servga_link_baud(link));
		servga_pipeline_set_busy(pipeline, false);
		if (!batch->size)
			return;
		servga_link_send(link, batch, now);
		/* If drawing has interrupted a repaint, these bytes are not the repaint's. */
		if (pipeline->refreshing && pipeline->changed <= SERVGA_REFRESH_SMALL)
			servga_pipeline_charge_refresh(pipeline, batch->size, now);
	}
}

/**
 * servga_pipeline_run() - Send what the link can take now
 * @pipeline: the pipeline, whose link has been given every byte received so far
 * @now: the time in ms
 *
 * Return: when to call again, unless bytes or frames arrive first.
 */
u64 servga_pipeline_run(struct servga_pipeline *pipeline, u64 now)
{
	struct servga_flash *flash = &pipeline->flash;
	struct servga_link *link = &pipeline->link;
	u64 next = servga_link_tick(link, now);

	servga_pipeline_check_link(pipeline);
	next = min(next, servga_flash_run(flash, link, &pipeline->batch, now));
	if (!servga_link_is_up(link))
		return next;
	if (servga_pipeline_is_stale(pipeline))
		return now;

	if (servga_flash_has_screen(flash)) {
		/* While a picture from flash hides the frames, nobody should wait for them. */
		servga_encoder_reset(pipeline->encoder);
		if (flash->state != SERVGA_FLASH_BUSY &&
		    flash->shown_on_connect == pipeline->connects)
			pipeline->encoder->sent_serial = pipeline->encoder->newest_serial;
	} else {
		servga_pipeline_send(pipeline, now);
		next = min(next, pipeline->encoder->resume_at ?: U64_MAX);
	}

	servga_pipeline_track(pipeline);
	next = min(next, servga_pipeline_release(pipeline, now));
	if (servga_link_is_streaming(link))
		next = min(next, servga_pipeline_refresh(pipeline, now));
	return min(next, servga_link_tick(link, now));
}
