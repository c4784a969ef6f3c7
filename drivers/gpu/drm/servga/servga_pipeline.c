// SPDX-License-Identifier: GPL-2.0-only
/* Joining the stages, and knowing which frame the display has reached */

#include <linux/kernel.h>

#include "servga_pipeline.h"

static int servga_pipe_audit(struct servga_line *line, unsigned int part)
{
	struct servga_pipe *pipe = container_of(line, struct servga_pipe, link.line);
	const struct servga_mode *mode = pipe->plan.shown_in;

	if (!mode || !mode->painter->audit || pipe->link.state != SERVGA_LINK_UP ||
	    servga_flash_has_screen(&pipe->flash))
		return -1;
	return mode->painter->audit(&pipe->plan.screen, part);
}

/**
 * servga_pipe_init() - Start looking for a display
 * @pipe: zeroed memory; nothing more is ever allocated
 * @display: the kind of display
 * @port: its port
 * @baud: as &servga_display.baud; with packets, at least %SERVGA_BASE_BAUD
 */
void servga_pipe_init(struct servga_pipe *pipe, const struct servga_display *display,
		      struct servga_port *port, unsigned int baud)
{
	pipe->kind = display;
	pipe->plan.picture = &pipe->picture;
	servga_link_init(&pipe->link, port, display->dialect, display->original, baud);
	pipe->link.line.audit = servga_pipe_audit;
}

/**
 * servga_pipe_read() - Take in a frame, while the link is up
 * @pipe: the pipe
 * @frame: the frame, whose damage is cleared
 *
 * A frame of a size that only the board's other firmware has is cut to the usual mode.
 * servga_pipe_fit() must follow, and no longer needs the frame.
 */
void servga_pipe_read(struct servga_pipe *pipe, struct servga_frame *frame)
{
	const struct servga_display *display = servga_pipe_found(pipe);
	const struct servga_mode *mode;

	mode = servga_display_mode(display, frame->width, frame->lines, frame->indexed);
	if (!mode || mode->features & ~pipe->link.features)
		mode = display->modes;
	if (mode != pipe->plan.mode) {
		servga_picture_start(&pipe->picture, &mode->format, !frame->undithered);
		servga_frame_damage(frame, 0, 0, mode->format.width, mode->format.lines);
	}

	pipe->display = display;
	servga_picture_read(&pipe->picture, frame);
	servga_plan_aim(&pipe->plan, mode, frame);
}

/* Makes the frame that was just read the one to send. */
void servga_pipe_fit(struct servga_pipe *pipe)
{
	servga_picture_fit(&pipe->picture);
	pipe->changed += servga_plan_update(&pipe->plan);
}

/* Tells the plan what the link has found out about the display's memory. */
static void servga_pipe_heed(struct servga_pipe *pipe)
{
	struct servga_link *link = &pipe->link;
	bool lost = !servga_link_is_up(link) || link->line.counters.connects != pipe->connects ||
		    link->session.corrupt;

	if (!lost && link->stream.doubts == pipe->doubts)
		return;

	if (lost)
		servga_plan_forget(&pipe->plan);
	else
		servga_plan_doubt(&pipe->plan);
	pipe->connects = link->line.counters.connects;
	pipe->doubts = link->stream.doubts;
	pipe->in_flight_until = servga_link_position(link);
	pipe->in_flight = 0;
	pipe->shown = 0;
	pipe->mend = (struct servga_mend){ .twice = !lost, .round = U64_MAX };
	pipe->changed = SERVGA_GRID_MAX;
	link->session.corrupt = false;
}

static void servga_pipe_track(struct servga_pipe *pipe)
{
	/* The second turn is for a frame of which nothing is on its way. */
	for (int turn = 0; turn < 2; turn++) {
		if (!servga_link_has_reached(&pipe->link, pipe->in_flight_until))
			return;
		pipe->shown = pipe->in_flight;
		pipe->in_flight = pipe->plan.sent;
		pipe->in_flight_until = servga_link_position(&pipe->link);
	}
}

/* Gives an idle plan a row to mend, if one is due. Returns when to look again. */
static u64 servga_pipe_mend(struct servga_pipe *pipe, u64 now)
{
	struct servga_stream *stream = &pipe->link.stream;
	struct servga_mend *mend = &pipe->mend;
	u64 due, before = stream->line->counters.bytes_sent;

	if (pipe->changed)
		servga_mend_note(mend, pipe->changed, now);
	pipe->changed = 0;

	/* A plot can be mended only by clearing it, which a clean line should be spared. */
	if (!pipe->plan.idle || stream->owes || !stream->in_step ||
	    (pipe->plan.mode->painter->plotter && !stream->doubts))
		return U64_MAX;
	pipe->mending = false;
	due = servga_mend_due(mend, stream->blind);
	if (due > now)
		return due;

	if (!mend->row) {
		mend->round = mend->twice ? now : U64_MAX;
		mend->twice = false;
		if (stream->blind)
			servga_stream_realign(stream, now);
	}
	servga_mend_spend(mend, stream->line->counters.bytes_sent - before, stream->baud, now);
	mend->row = servga_plan_mend(&pipe->plan, mend->row);
	pipe->mending = true;
	return now;
}

static void servga_pipe_send(struct servga_pipe *pipe, u64 now)
{
	struct servga_batch *batch = &pipe->batch;
	struct servga_link *link = &pipe->link;

	for (;;) {
		servga_link_start_batch(link, batch);
		servga_plan_batch(&pipe->plan, batch);
		if (!batch->size)
			return;
		servga_link_send(link, batch, now);
		if (pipe->mending)
			servga_mend_spend(&pipe->mend, batch->size, link->stream.baud, now);
	}
}

/**
 * servga_pipe_run() - Send what the link can take now
 * @pipe: the pipe, whose link has been given every byte received so far
 * @now: the time in ms
 *
 * Return: when to call again, unless bytes or frames arrive first.
 */
u64 servga_pipe_run(struct servga_pipe *pipe, u64 now)
{
	struct servga_flash *flash = &pipe->flash;
	struct servga_link *link = &pipe->link;
	u64 next = servga_link_tick(link, now);

	servga_pipe_heed(pipe);
	next = min(next, servga_flash_run(flash, link, &pipe->batch, now));
	if (!servga_link_is_up(link))
		return next;
	if (servga_pipe_is_stale(pipe))
		return now;

	if (servga_flash_has_screen(flash)) {
		/* A picture from flash stands for every frame, once the board has been told. */
		servga_plan_forget(&pipe->plan);
		if (flash->state != SERVGA_FLASH_BUSY && flash->showing == pipe->connects)
			pipe->plan.sent = pipe->plan.newest;
	} else {
		servga_pipe_send(pipe, now);
	}

	servga_pipe_track(pipe);
	if (servga_link_is_streaming(link))
		next = min(next, servga_pipe_mend(pipe, now));
	return min(next, servga_link_tick(link, now));
}
