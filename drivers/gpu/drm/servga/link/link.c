// SPDX-License-Identifier: GPL-2.0-only
/*
 * The link: detecting a display, negotiating a baud rate, and reconnecting
 *
 * The link starts as a plain byte stream (stream.c), which repeats a probe command, the greeting,
 * until a display replies. Displays with third-party firmware stay on that stream. servga's own
 * firmware, on the Pico or the PIC18 board, replies with an IDENT message that lists its limits.
 * The link then switches to numbered packets with CRCs (session.c):
 *
 *   STREAM --IDENT--> OPENING --"ACK\n"--> TRYING --reply to a poll--> UP
 *
 * A display that stops replying goes back to STREAM. Rates are tried from the highest down, because
 * neither serdev nor a long cable reports that a rate does not work.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>

#include "link/link.h"
#include "servga_trace.h"

/* The wait for "ACK\n": covers USB and host latency, but delays the retry if it is lost. */
#define OPEN_MS		250
/*
 * Failed greetings before the display is reported absent. They must outlast the 2 s that a display
 * left in an old session takes to return to the base rate; more would only delay the report.
 */
#define ABSENT_GREETINGS	12
/*
 * The rate is lowered once &servga_wire.error_score exceeds this. A lower limit would let one burst
 * of noise halve the speed; a higher one would keep a bad rate for longer.
 */
#define ERROR_SCORE_MAX	16
/* Resyncs per connection before noise is logged. Plugging a cable in may cause a few. */
#define NOISY_RESYNCS	10

/* Finds the highest rate up to @baud that the port supports. */
static void servga_link_limit_rate(struct servga_link *link, unsigned int baud)
{
	unsigned int rate;

	for (rate = min(fls(baud / SERVGA_BASE_BAUD) - 1, SERVGA_RATE_MAX); rate; rate--) {
		servga_wire_set_baud(&link->wire, SERVGA_BASE_BAUD << rate);
		if (servga_wire_has_baud(&link->wire, SERVGA_BASE_BAUD << rate))
			break;
		link->events |= BIT(SERVGA_EVENT_SLOWER);
	}
	link->max_rate = rate;
	link->rate_ceiling = rate;
}

/**
 * servga_link_init() - Initialise the link and start detecting a display
 * @link: zeroed memory
 * @port: the port
 * @info: the kind of display
 * @baud: for a display with packets, the highest baud rate to try, which is at least
 *        %SERVGA_BASE_BAUD; for any other, its baud rate
 * @memory: servga_link_size() bytes
 */
void servga_link_init(struct servga_link *link, struct servga_port *port,
		      const struct servga_link_info *info, unsigned int baud, u8 *memory)
{
	link->info = info;
	link->limits = (struct servga_limits){
		.memory = memory,
		.window_size = info->window,
		.payload_min = info->step ?: SERVGA_ROOM_MIN,
		.payload_max = SERVGA_PAYLOAD_MAX,
	};
	link->wire.port = port;
	if (info->packets)
		servga_link_limit_rate(link, baud);
	servga_stream_open(&link->stream, &link->wire, info->stream,
			   info->packets ? SERVGA_BASE_BAUD : baud);
	servga_wire_set_baud(&link->wire, link->stream.baud);
	if (!servga_wire_has_baud(&link->wire, link->stream.baud))
		link->events |= BIT(SERVGA_EVENT_WRONG_BAUD);
}

static void servga_link_end(struct servga_link *link, u8 how)
{
	struct servga_stream *stream = &link->stream;

	if (link->state >= SERVGA_LINK_TRYING)
		servga_session_close(&link->session, how);
	servga_wire_set_baud(&link->wire, stream->baud);
	link->state = SERVGA_LINK_STREAM;
	servga_stream_open(stream, &link->wire, stream->ops, stream->baud);
}

/* Closes any session and empties the port's queue. The next tick restarts detection. */
void servga_link_close(struct servga_link *link)
{
	servga_link_end(link, SERVGA_CLOSE_KEEP);
}

/*
 * Closes the link for good, and leaves the picture. The kernel's console may be on the same UART,
 * so that is left at the rate at which the display shows text.
 */
void servga_link_release(struct servga_link *link)
{
	servga_link_close(link);
	if (link->features & SERVGA_FEATURE_TERMINAL)
		servga_wire_set_baud(&link->wire, SERVGA_BASE_BAUD << SERVGA_TERMINAL_RATE);
}

/*
 * Closes the link, and stops the display's syncs if it can. The port stays at the base rate, which
 * the display cannot read as text, so the kernel's last messages do not wake the monitor.
 */
void servga_link_sleep(struct servga_link *link)
{
	servga_link_end(link, link->features & SERVGA_FEATURE_SLEEP ? SERVGA_CLOSE_SLEEP :
								      SERVGA_CLOSE_KEEP);
}

/* Has the display restart, to be given new firmware. Returns false if it cannot be asked to. */
bool servga_link_enter_boot_rom(struct servga_link *link)
{
	if (link->state != SERVGA_LINK_UP || !(link->features & SERVGA_FEATURE_ABOUT))
		return false;
	servga_link_end(link, SERVGA_CLOSE_BOOT_ROM);
	return true;
}

/* Reconnects a link that may use packets, trying every rate again from @baud down. */
void servga_link_renegotiate(struct servga_link *link, unsigned int baud)
{
	servga_link_close(link);
	servga_link_limit_rate(link, baud);
	servga_wire_set_baud(&link->wire, link->stream.baud);
	link->wire.error_score = 0;
}

static unsigned int servga_id_word(const u8 *id, unsigned int offset)
{
	return id[offset] | id[offset + 1] << 8;
}

/* Returns whether an IDENT offers all that the driver needs for pixel mode and long packets. */
static bool servga_id_has_pixels(const u8 *id, const struct servga_link_info *info)
{
	for (unsigned int i = 0; i < SERVGA_DEPTHS; i++)
		if (info->sizes[i] & ~id[SERVGA_ID_SIZES + i] || !id[SERVGA_ID_BITS + i])
			return false;
	return !((SERVGA_FEATURE_PIXELS | SERVGA_FEATURE_LONG) & ~id[SERVGA_ID_FEATURES]) &&
	       servga_id_word(id, SERVGA_ID_TILE_MEMORY) >= info->tile_memory &&
	       servga_id_word(id, SERVGA_ID_LONG_MAX) > SERVGA_PAYLOAD_MAX;
}

/* Returns whether the last IDENT has all that a kind of display must have. */
bool servga_link_suits(const struct servga_link *link, const struct servga_link_info *info)
{
	const u8 *id = link->ident;

	return id[SERVGA_ID_VERSION] && id[SERVGA_ID_FEATURES] & SERVGA_FEATURE_CELLS &&
	       id[SERVGA_ID_COLUMNS] == info->columns &&
	       servga_id_word(id, SERVGA_ID_LINES) == info->lines &&
	       servga_id_word(id, SERVGA_ID_RING) >= SERVGA_RING_MIN &&
	       (!servga_link_needs_pixels(info) || servga_id_has_pixels(id, info));
}

static void servga_link_read_pixels(struct servga_link *link, const u8 *id)
{
	u8 bits = min3(id[SERVGA_ID_BITS], id[SERVGA_ID_BITS + 1], id[SERVGA_ID_BITS + 2]);

	link->features |= id[SERVGA_ID_MORE] << 8 | (bits >= 2 ? SERVGA_FEATURE_RGB222 : 0) |
			  (bits >= 5 ? SERVGA_FEATURE_RGB555 : 0);
	link->limits.history_bits = link->features & SERVGA_FEATURE_DEFLATE ? id[SERVGA_ID_WINDOW] :
									      0;
	link->limits.payload_max = servga_id_word(id, SERVGA_ID_LONG_MAX);
	link->limits.speed = servga_id_word(id, SERVGA_ID_SPEED) * 1000;
}

/* Validates an IDENT, and requests a session at the highest rate that may work. */
static void servga_link_identified(struct servga_link *link, const u8 *id, u64 now)
{
	u8 request[] = { SERVGA_ESC, SERVGA_ESC_OPEN, '0', ';' };

	memcpy(link->ident, id, sizeof(link->ident));
	link->idents++;
	if (!servga_link_suits(link, link->info)) {
		link->events |= BIT(SERVGA_EVENT_UNUSABLE);
		return;
	}

	link->version = id[SERVGA_ID_VERSION];
	link->features = id[SERVGA_ID_FEATURES];
	link->limits.ring = servga_id_word(id, SERVGA_ID_RING);
	if (servga_link_needs_pixels(link->info))
		servga_link_read_pixels(link, id);
	link->rate = min_t(unsigned int, id[SERVGA_ID_RATE], link->rate_ceiling);
	link->state = SERVGA_LINK_OPENING;
	link->deadline = now + OPEN_MS;
	memset(link->about, 0, sizeof(link->about));
	if (link->features & SERVGA_FEATURE_ABOUT)
		servga_wire_write(&link->wire, (const u8[]){ SERVGA_ESC, SERVGA_ESC_ABOUT }, 2);
	request[2] += link->rate;
	servga_wire_write(&link->wire, request, sizeof(request));
}

static void servga_link_reply(struct servga_link *link, const struct servga_reply *reply, u64 now)
{
	if (link->state >= SERVGA_LINK_TRYING) {
		trace_servga_reply_received(link->card, reply->type, reply->field[0]);
		if (reply->type == SERVGA_SLOTS)
			link->slots = reply->field[0] % BIT(SERVGA_STORE_SLOTS);
		servga_session_reply(&link->session, reply, now);
		if (link->state == SERVGA_LINK_TRYING && link->session.replied) {
			link->state = SERVGA_LINK_UP;
			link->wire.counters.connects++;
		}
	} else if (link->state == SERVGA_LINK_OPENING) {
		if (reply->type == SERVGA_ABOUT)
			memcpy(link->about, reply->field, sizeof(link->about));
		if (reply->type != SERVGA_REPLY_OK)
			return;
		link->state = SERVGA_LINK_TRYING;
		servga_wire_set_baud(&link->wire, servga_link_baud(link));
		servga_session_open(&link->session, &link->wire, servga_link_baud(link),
				    &link->limits, now);
	} else if (reply->type == SERVGA_IDENT) {
		servga_link_identified(link, reply->field, now);
	}
}

/* Processes bytes received from the display. */
void servga_link_receive(struct servga_link *link, const u8 *data, unsigned int size, u64 now)
{
	link->wire.counters.bytes_received += size;
	link->unexpected_bytes = min_t(unsigned int, link->unexpected_bytes + size,
				       ABSENT_GREETINGS);
	for (; size; size--, data++) {
		struct servga_reply reply = {};

		if (link->state == SERVGA_LINK_STREAM)
			servga_stream_receive(&link->stream, *data, now);
		if (link->info->packets)
			reply = servga_reply_parse(&link->parser, *data);
		if (reply.type != SERVGA_REPLY_NONE)
			servga_link_reply(link, &reply, now);
	}
}

static u64 servga_link_tick_stream(struct servga_link *link, u64 now)
{
	struct servga_stream *stream = &link->stream;
	u64 next = servga_stream_tick(stream, now);

	if (stream->blind)
		link->events |= BIT(SERVGA_EVENT_BLIND);
	if (stream->failed_greetings <= 1)
		link->unexpected_bytes = 0;
	if (stream->failed_greetings > ABSENT_GREETINGS && !link->absent) {
		link->absent = true;
		if (!(link->events & BIT(SERVGA_EVENT_UNUSABLE)))
			link->events |= BIT(link->unexpected_bytes < ABSENT_GREETINGS ?
					    SERVGA_EVENT_SILENT : SERVGA_EVENT_UNRECOGNISED);
		/* Higher rates may have failed only because the display was unplugged. */
		link->rate_ceiling = link->max_rate;
		link->wire.error_score = 0;
	}
	return next;
}

/**
 * servga_link_tick() - Handle timeouts
 * @link: the link, which has been given every byte received so far
 * @now: the time in ms
 *
 * Return: when to call again, unless bytes arrive first.
 */
u64 servga_link_tick(struct servga_link *link, u64 now)
{
	servga_wire_flush(&link->wire);
	link->absent &= !servga_link_is_up(link);
	if (link->wire.counters.resyncs >= NOISY_RESYNCS * link->wire.counters.connects &&
	    servga_link_is_up(link))
		link->events |= BIT(SERVGA_EVENT_NOISY);

	if (link->state >= SERVGA_LINK_TRYING) {
		bool rate_failed = link->rate && link->wire.error_score > ERROR_SCORE_MAX;
		u64 next = rate_failed ? 0 : servga_session_tick(&link->session, now);

		if (next)
			return next;
		if (rate_failed || (link->state == SERVGA_LINK_TRYING && link->rate)) {
			link->rate_ceiling = link->rate - 1;
			link->wire.error_score = 0;
			link->events |= BIT(SERVGA_EVENT_SLOWER);
		}
		servga_link_close(link);
	} else if (link->state == SERVGA_LINK_OPENING) {
		if (now < link->deadline)
			return link->deadline;
		servga_link_close(link);
	}
	return servga_link_tick_stream(link, now);
}

/**
 * servga_link_keep_alive() - Keep the session from timing out while the worker is busy encoding
 * @link: the link
 * @now: the time in ms
 *
 * This reads no replies and does not call &servga_wire.audit, so it is safe while the encoder is
 * changing its model of the display.
 *
 * Return: when to call again, or U64_MAX if there is no session.
 */
u64 servga_link_keep_alive(struct servga_link *link, u64 now)
{
	if (link->state != SERVGA_LINK_UP)
		return U64_MAX;
	return servga_session_keep_alive(&link->session, now);
}

/* Starts a batch, limited to what the link can accept now, which may be nothing. */
void servga_link_start_batch(const struct servga_link *link, struct servga_batch *batch)
{
	if (link->wire.backlog_size)
		servga_batch_start(batch, 0, 0);
	else if (servga_link_is_streaming(link))
		servga_batch_start(batch, servga_stream_room(&link->stream),
				   link->stream.pending_replies);
	else
		servga_batch_start(batch, link->state == SERVGA_LINK_UP ?
					  servga_session_room(&link->session) : 0, 0);
	batch->features = link->features & ~(link->session.compresses ? 0 : SERVGA_FEATURE_DEFLATE);
}

/* Sends a batch from servga_link_start_batch(), which must not be empty. */
void servga_link_send(struct servga_link *link, struct servga_batch *batch, u64 now)
{
	trace_servga_packet_sent(link->card, servga_link_position(link), batch->size);
	if (servga_link_is_streaming(link)) {
		link->wire.counters.packets_sent++;
		servga_stream_send(&link->stream, batch, now);
	} else {
		servga_session_send(&link->session, batch->data, batch->size, now);
	}
}

/*
 * Returns a marker for all that has been sent so far: a byte count or a sequence number. Pass it to
 * servga_link_has_reached(). It is valid until the link goes down.
 */
u32 servga_link_position(const struct servga_link *link)
{
	return servga_link_is_streaming(link) ? link->stream.sent : link->session.next;
}

/* Returns whether the display has executed everything up to a recent position. */
bool servga_link_has_reached(const struct servga_link *link, u32 position)
{
	if (servga_link_is_streaming(link))
		return link->stream.synced && (s32)(link->stream.done - position) >= 0;
	return (s8)(link->session.oldest - position) >= 0;
}
