// SPDX-License-Identifier: GPL-2.0-only
/*
 * The transport for displays without packets: software flow control over a plain byte stream
 *
 * Some commands make the display reply, and every batch ends in one; a no-op command, the poll, is
 * added if necessary. A reply acknowledges all the bytes before it, so a sliding window keeps the
 * display's buffer from overflowing without RTS/CTS.
 *
 * A wrong or missing reply means that bytes were lost. The stream then stops, and repeats a probe
 * command, the greeting, until it gets exactly one correct reply followed by silence. The same
 * procedure, which some displays must pass twice, detects it at first. Nothing is retransmitted:
 * the caller repaints instead.
 *
 * Some displays can be wired without a return line. If such a display never replies, the stream
 * goes on "blind", and paces itself by the estimated execution time of each batch.
 *
 * All times are in milliseconds.
 */

#include <linux/kernel.h>

#include "link/stream.h"

/* The time between greetings. It outlasts the wait of an Agon display for a command's end. */
#define GREET_MS	250
/*
 * A greeting's reply counts only after this much silence, since it might be a late reply to an
 * older command. Waiting longer slows detection. On a line that is never silent, the reply is
 * accepted GREET_MAX_MS after the greeting.
 */
#define QUIET_MS	60
#define GREET_MAX_MS	500
/* Slack for slow commands and USB latency. Less causes needless repaints; more slows recovery. */
#define REPLY_MS	500
/* How often an idle display is polled: sooner notices a reset earlier, but wakes the host more. */
#define IDLE_POLL_MS	750
/* When this many greetings have gone unanswered, the display's contents count as lost. */
#define LOST_GREETINGS	4
/* As the count of replies to a greeting: there were several, or a wrong one */
#define BAD_REPLIES	2U

static unsigned int servga_stream_wire_ms(const struct servga_stream *stream, unsigned int bytes)
{
	return DIV_ROUND_UP(bytes * 10 * 1000, stream->baud);
}

/* Initialises the stream. Ticks then greet the display. */
void servga_stream_open(struct servga_stream *stream, struct servga_wire *wire,
			const struct servga_stream_ops *ops, unsigned int baud)
{
	memset(stream, 0, sizeof(*stream));
	stream->wire = wire;
	stream->ops = ops;
	stream->baud = baud;
}

/* Returns when a display will have emptied its buffer, if it is sent nothing more. */
static u64 servga_stream_drained_at(const struct servga_stream *stream, u64 now)
{
	return now + servga_stream_wire_ms(stream, stream->ops->window) + GREET_MS;
}

/* Stops sending after a loss. Greetings start once the display has had time to empty its buffer. */
static void servga_stream_desync(struct servga_stream *stream, u64 now)
{
	/* The first is a statistic; the second tells the caller to repaint. */
	stream->wire->counters.resyncs++;
	stream->desyncs++;
	stream->synced = false;
	stream->greeting_replies = BAD_REPLIES;
	stream->failed_greetings = 0;
	stream->greeted = now;
	stream->deadline = servga_stream_drained_at(stream, now);
}

/* Handles a reset of the display, which has lost its contents. */
static void servga_stream_reset(struct servga_stream *stream, u64 now)
{
	if (stream->synced)
		servga_stream_desync(stream, now);
	stream->present = false;
}

/*
 * Pads with enough zeros to complete any command whose bytes were lost, and returns how many. The
 * padding bypasses flow control, so the display must be idle.
 */
unsigned int servga_stream_realign(struct servga_stream *stream, u64 now)
{
	static const u8 zeros[64];
	unsigned int sent;

	for (sent = 0; sent < stream->ops->zeros; sent += sizeof(zeros))
		servga_wire_write(stream->wire, zeros, sizeof(zeros));
	stream->idle_at = now + servga_stream_wire_ms(stream, stream->ops->zeros);
	return sent;
}

static void servga_stream_greet(struct servga_stream *stream, u64 now)
{
	struct servga_batch *batch = &stream->batch;

	/* Do not let greetings accumulate in a stalled port. */
	servga_wire_discard(stream->wire);
	servga_stream_realign(stream, now);
	servga_batch_start(batch, SERVGA_STREAM_BATCH, 0);
	stream->parser.type = 0;
	stream->ops->greet(&stream->parser, batch);
	servga_wire_write(stream->wire, batch->data, batch->size);

	stream->pending[0] = batch->reply[0];
	stream->greeting_replies = 0;
	stream->greeted = now;
	stream->deadline = stream->idle_at + GREET_MS;
}

static void servga_stream_begin(struct servga_stream *stream, bool blind, u64 now)
{
	stream->wire->counters.connects += !stream->present;
	stream->present = true;
	stream->synced = true;
	stream->blind = blind;
	stream->has_replied |= !blind;
	stream->paused = false;
	stream->pending_replies = 0;
	stream->done = stream->sent;
	stream->failed_greetings = 0;
	stream->good_greetings = 0;
	stream->deadline = now + IDLE_POLL_MS;
}

static void servga_stream_greeting_expired(struct servga_stream *stream, u64 now)
{
	const struct servga_stream_ops *ops = stream->ops;

	if (stream->greeting_replies == 1) {
		if (++stream->good_greetings >= ops->greetings || stream->present) {
			servga_stream_begin(stream, false, now);
			return;
		}
	} else {
		stream->good_greetings = 0;
		stream->failed_greetings += stream->failed_greetings < UINT_MAX;
	}

	if (stream->failed_greetings > LOST_GREETINGS) {
		stream->present = false;
		/* At a wrong baud rate, silence does not suggest a missing return line. */
		if (ops->one_way && !stream->has_replied &&
		    servga_wire_has_baud(stream->wire, stream->baud)) {
			servga_stream_begin(stream, true, now);
			return;
		}
	}
	servga_stream_greet(stream, now);
}

static bool servga_stream_is_expected(const struct servga_stream *stream, unsigned int n, int reply)
{
	return stream->pending[n].value == reply || stream->pending[n].value == SERVGA_ANY_REPLY;
}

static void servga_stream_greeting_reply(struct servga_stream *stream, int reply, u64 now)
{
	if (reply >= 0 && reply & SERVGA_REPLY_STATE) {
		/*
		 * A state report before the greeting's reply is stale; after it, it means a reset.
		 */
		stream->present &= stream->greeting_replies != 1;
	} else if (reply >= 0) {
		unsigned int count = servga_stream_is_expected(stream, 0, reply) ? 1 : BAD_REPLIES;

		stream->greeting_replies = min(stream->greeting_replies + count, BAD_REPLIES);
	}
	if (stream->greeting_replies == 1)
		stream->deadline = min(now + QUIET_MS, stream->greeted + GREET_MAX_MS);
}

/* Removes the oldest @count pending replies, and frees the bytes before them. */
static void servga_stream_retire(struct servga_stream *stream, unsigned int count, u64 now)
{
	stream->done = stream->pending[count - 1].after;
	stream->pending_replies -= count;
	memmove(stream->pending, stream->pending + count,
		stream->pending_replies * sizeof(*stream->pending));
	stream->paused &= stream->pending_replies != 0;
	stream->deadline = stream->pending_replies ? max(now, stream->idle_at) + REPLY_MS :
						     now + IDLE_POLL_MS;
}

/*
 * Matches a reply with the oldest that is expected. Some commands also make a display report its
 * state, such as its video mode, any number of times or not at all. Such a report acknowledges
 * nothing, and one that was not expected means that the display has been reset.
 */
static void servga_stream_reply(struct servga_stream *stream, int reply, u64 now)
{
	unsigned int n = 0;

	if (reply & SERVGA_REPLY_STATE) {
		if (!stream->pending_replies || stream->pending[0].value != reply)
			servga_stream_reset(stream, now);
		return;
	}

	while (n < stream->pending_replies && stream->pending[n].value & SERVGA_REPLY_STATE)
		n++;
	if (n < stream->pending_replies && servga_stream_is_expected(stream, n, reply))
		servga_stream_retire(stream, n + 1, now);
	else
		servga_stream_desync(stream, now);
}

/* Processes a byte received from the display. */
void servga_stream_receive(struct servga_stream *stream, u8 byte, u64 now)
{
	int reply = stream->ops->parse_reply(&stream->parser, byte);

	if (reply == SERVGA_PARSED_RESET) {
		servga_stream_reset(stream, now);
	} else if (!stream->synced) {
		servga_stream_greeting_reply(stream, reply, now);
	} else if (stream->blind) {
		/* The last poll's tag has come back after all: a return line has appeared. */
		if (reply == stream->parser.tag)
			servga_stream_reset(stream, now);
	} else if (reply == SERVGA_PARSED_WAIT) {
		stream->paused = stream->pending_replies;
	} else if (reply == SERVGA_PARSED_LOSS) {
		servga_stream_desync(stream, now);
	} else if (reply >= 0) {
		servga_stream_reply(stream, reply, now);
	}
}

/* Returns how many bytes may be sent now. */
unsigned int servga_stream_room(const struct servga_stream *stream)
{
	unsigned int used = stream->sent - stream->done + SERVGA_STREAM_POLL_MAX;

	if (!stream->synced || stream->paused || (stream->blind && stream->pending_replies))
		return 0;
	return stream->ops->window - min(used, stream->ops->window);
}

/* Sends a batch no larger than servga_stream_room(), adding a poll unless it ends in a reply. */
void servga_stream_send(struct servga_stream *stream, struct servga_batch *batch, u64 now)
{
	if (!batch->replies || batch->reply[batch->replies - 1].after != batch->size)
		stream->ops->poll(&stream->parser, batch);
	servga_wire_write(stream->wire, batch->data, batch->size);

	stream->idle_at = max(now, stream->idle_at) + servga_stream_wire_ms(stream, batch->size) +
			  DIV_ROUND_UP(batch->busy_us, 1000);
	if (stream->blind || !stream->pending_replies)
		stream->deadline = stream->idle_at + (stream->blind ? 0 : REPLY_MS);
	for (unsigned int n = 0; n < batch->replies; n++) {
		stream->pending[stream->pending_replies] = batch->reply[n];
		stream->pending[stream->pending_replies++].after += stream->sent;
	}
	stream->sent += batch->size;
}

/**
 * servga_stream_tick() - Handle timeouts, and greet or poll when due
 * @stream: the stream, which has been given every byte received so far
 * @now: the time
 *
 * Return: when to call again, unless bytes arrive first.
 */
u64 servga_stream_tick(struct servga_stream *stream, u64 now)
{
	/* Padding could overflow a display that is still drawing for a driver just unloaded. */
	if (!stream->deadline && stream->ops->zeros)
		stream->deadline = servga_stream_drained_at(stream, now);
	/* With no replies pending, the display is idle whatever the estimate was. */
	if (stream->synced && !stream->blind && !stream->pending_replies)
		stream->idle_at = now;
	if (now < stream->deadline)
		return stream->deadline;

	if (!stream->synced) {
		servga_stream_greeting_expired(stream, now);
	} else if (!stream->pending_replies) {
		stream->wire->counters.polls_sent++;
		servga_batch_start(&stream->batch, SERVGA_STREAM_BATCH, 0);
		servga_stream_send(stream, &stream->batch, now);
	} else if (stream->blind && stream->wire->backlog_size) {
		stream->deadline = now + servga_stream_wire_ms(stream, stream->wire->backlog_size);
	} else if (stream->blind) {
		servga_stream_retire(stream, stream->pending_replies, now);
	} else {
		servga_stream_desync(stream, now);
	}
	return stream->deadline;
}
