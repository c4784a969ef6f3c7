// SPDX-License-Identifier: GPL-2.0-only
/*
 * Credit and step for displays that have no packets
 *
 * Some commands are answered, and every batch ends in one. Each answer frees the bytes before it,
 * so the display's buffer never overflows and no flow control line is needed. A wrong or missing
 * answer means that bytes were lost. The stream then falls silent, and greets the display until it
 * answers in step again.
 *
 * All times are in milliseconds.
 */

#include <linux/kernel.h>

#include "link/stream.h"

/* Longer than the Agon waits for the rest of a command */
#define GREET_MS	250
/* An answer counts once nothing has followed it for this long. */
#define QUIET_MS	60
#define BABBLE_MS	500
/* Beside the time to send and obey: a slow command, a USB adapter, a busy host */
#define ANSWER_MS	500
#define IDLE_MARK_MS	750
#define LOST_MISSES	4

static unsigned int servga_stream_wire_ms(const struct servga_stream *stream, unsigned int bytes)
{
	return DIV_ROUND_UP(bytes * 10 * 1000, stream->baud);
}

/* Starts looking for the display. */
void servga_stream_open(struct servga_stream *stream, struct servga_line *line,
			const struct servga_dialect *dialect, unsigned int baud)
{
	memset(stream, 0, sizeof(*stream));
	stream->line = line;
	stream->dialect = dialect;
	stream->baud = baud;
}

static void servga_stream_doubt(struct servga_stream *stream, u64 now)
{
	stream->line->counters.resyncs++;
	stream->doubts++;
	stream->in_step = false;
	stream->heard = 2;
	stream->misses = 0;
	stream->greeted = now;
	stream->deadline = now + servga_stream_wire_ms(stream, stream->dialect->window) + GREET_MS;
}

static void servga_stream_reset(struct servga_stream *stream, u64 now)
{
	if (stream->in_step)
		servga_stream_doubt(stream, now);
	stream->present = false;
}

/* Sends enough zeros to finish any command. Only a display that is idle can keep up with them. */
void servga_stream_realign(struct servga_stream *stream, u64 now)
{
	static const u8 zeros[64];

	for (unsigned int n = 0; n < stream->dialect->zeros; n += sizeof(zeros))
		servga_line_write(stream->line, zeros, sizeof(zeros));
	stream->free_at = now + servga_stream_wire_ms(stream, stream->dialect->zeros);
}

static void servga_stream_greet(struct servga_stream *stream, u64 now)
{
	struct servga_batch *batch = &stream->batch;

	/* A port that has stalled must not save up greetings for later. */
	stream->line->port->discard(stream->line->port);
	servga_stream_realign(stream, now);
	servga_batch_start(batch, SERVGA_BATCH_MAX, 0);
	stream->ear.type = 0;
	stream->dialect->greet(&stream->ear, batch);
	servga_line_write(stream->line, batch->data, batch->size);

	stream->owed[0] = batch->answer[0];
	stream->heard = 0;
	stream->greeted = now;
	stream->deadline = stream->free_at + GREET_MS;
}

static void servga_stream_begin(struct servga_stream *stream, bool blind, u64 now)
{
	stream->line->counters.connects += !stream->present;
	stream->present = true;
	stream->in_step = true;
	stream->blind = blind;
	stream->answers |= !blind;
	stream->paused = false;
	stream->owes = 0;
	stream->done = stream->sent;
	stream->misses = 0;
	stream->good = 0;
	stream->deadline = now + IDLE_MARK_MS;
}

static void servga_stream_seek(struct servga_stream *stream, u64 now)
{
	const struct servga_dialect *dialect = stream->dialect;

	if (stream->heard == 1) {
		if (++stream->good >= dialect->greetings || stream->present) {
			servga_stream_begin(stream, false, now);
			return;
		}
	} else {
		stream->good = 0;
		stream->misses += stream->misses < UINT_MAX;
	}

	if (stream->misses > LOST_MISSES) {
		stream->present = false;
		if (dialect->one_way && !stream->answers) {
			servga_stream_begin(stream, true, now);
			return;
		}
	}
	servga_stream_greet(stream, now);
}

static bool servga_stream_is_owed(const struct servga_stream *stream, unsigned int n, int answer)
{
	return stream->owed[n].value == answer || stream->owed[n].value == SERVGA_ANY_ANSWER;
}

static void servga_stream_hear_greeting(struct servga_stream *stream, int answer, u64 now)
{
	if (answer >= 0 && answer & SERVGA_ANSWER_STATE) {
		/* Before the greeting is answered, these are what is left of the old stream. */
		stream->present &= stream->heard != 1;
	} else if (answer >= 0) {
		stream->heard =
			min(stream->heard + (servga_stream_is_owed(stream, 0, answer) ? 1 : 2), 2U);
	}
	if (stream->heard == 1)
		stream->deadline = min(now + QUIET_MS, stream->greeted + BABBLE_MS);
}

static void servga_stream_retire(struct servga_stream *stream, unsigned int count, u64 now)
{
	stream->done = stream->owed[count - 1].after;
	stream->owes -= count;
	memmove(stream->owed, stream->owed + count, stream->owes * sizeof(*stream->owed));
	stream->paused &= stream->owes != 0;
	stream->deadline = stream->owes ? max(now, stream->free_at) + ANSWER_MS :
					  now + IDLE_MARK_MS;
}

static void servga_stream_hear_answer(struct servga_stream *stream, int answer, u64 now)
{
	unsigned int n = 0;

	if (answer & SERVGA_ANSWER_STATE) {
		if (!stream->owes || stream->owed[0].value != answer)
			servga_stream_reset(stream, now);
		return;
	}

	while (n < stream->owes && stream->owed[n].value & SERVGA_ANSWER_STATE)
		n++;
	if (n < stream->owes && servga_stream_is_owed(stream, n, answer))
		servga_stream_retire(stream, n + 1, now);
	else
		servga_stream_doubt(stream, now);
}

/* Takes a byte from the display. */
void servga_stream_receive(struct servga_stream *stream, u8 byte, u64 now)
{
	int answer = stream->dialect->hear(&stream->ear, byte);

	if (answer == SERVGA_HEARD_RESET) {
		servga_stream_reset(stream, now);
	} else if (!stream->in_step) {
		servga_stream_hear_greeting(stream, answer, now);
	} else if (stream->blind) {
		/* A return line has appeared, or the display was off until now. */
		if (answer == stream->ear.tag)
			servga_stream_reset(stream, now);
	} else if (answer == SERVGA_HEARD_WAIT) {
		stream->paused = stream->owes;
	} else if (answer == SERVGA_HEARD_LOSS) {
		servga_stream_doubt(stream, now);
	} else if (answer >= 0) {
		servga_stream_hear_answer(stream, answer, now);
	}
}

/* Returns how many bytes may be sent now. */
unsigned int servga_stream_room(const struct servga_stream *stream)
{
	unsigned int used = stream->sent - stream->done + SERVGA_MARK_MAX;

	if (!stream->in_step || stream->paused || (stream->blind && stream->owes))
		return 0;
	return stream->dialect->window - min(used, stream->dialect->window);
}

/* Sends a batch that was started with servga_stream_room() and &servga_stream.owes. */
void servga_stream_send(struct servga_stream *stream, struct servga_batch *batch, u64 now)
{
	if (!batch->answers || batch->answer[batch->answers - 1].after != batch->size)
		stream->dialect->mark(&stream->ear, batch);
	servga_line_write(stream->line, batch->data, batch->size);

	stream->free_at = max(now, stream->free_at) + servga_stream_wire_ms(stream, batch->size) +
			  DIV_ROUND_UP(batch->busy_us, 1000);
	if (stream->blind || !stream->owes)
		stream->deadline = stream->free_at + (stream->blind ? 0 : ANSWER_MS);
	for (unsigned int n = 0; n < batch->answers; n++) {
		stream->owed[stream->owes] = batch->answer[n];
		stream->owed[stream->owes++].after += stream->sent;
	}
	stream->sent += batch->size;
}

/**
 * servga_stream_tick() - Act on the passing of time
 * @stream: the stream, which has been given every byte received so far
 * @now: the time
 *
 * Return: when to call again, unless bytes arrive first.
 */
u64 servga_stream_tick(struct servga_stream *stream, u64 now)
{
	/* Once everything is answered, the display is idle whatever was estimated. */
	if (stream->in_step && !stream->blind && !stream->owes)
		stream->free_at = now;
	if (now < stream->deadline)
		return stream->deadline;

	if (!stream->in_step) {
		servga_stream_seek(stream, now);
	} else if (!stream->owes) {
		stream->line->counters.polls_sent++;
		servga_batch_start(&stream->batch, SERVGA_BATCH_MAX, 0);
		servga_stream_send(stream, &stream->batch, now);
	} else if (stream->blind) {
		servga_stream_retire(stream, stream->owes, now);
	} else {
		servga_stream_doubt(stream, now);
	}
	return stream->deadline;
}
