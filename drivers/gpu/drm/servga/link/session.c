// SPDX-License-Identifier: GPL-2.0-only
/*
 * The link's packet transport: credit, acknowledgment and retransmission
 *
 * After a NAK or a timeout the session resyncs: it stops sending, polls, and retransmits from the
 * packet that the reply names. That reply also proves that the display's receive ring is empty, so
 * credit is never guessed.
 *
 * All times are in milliseconds.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/session.h"

#define OVERHEAD	(SERVGA_PACKET_HEAD + SERVGA_CRC_SIZE)
/* Two packets keep a slow wire busy. More in flight would only delay a newer frame. */
#define WINDOW_MIN	(2 * (SERVGA_PAYLOAD_MAX + OVERHEAD))
/* A fast wire needs enough credit to last from one acknowledgment to the next. */
#define WINDOW_MS	50
/* Polls do not use credit, and the ring cannot be filled completely. */
#define RING_RESERVE	(4 * SERVGA_CONTROL_SIZE)

/* Added to the wire time: the display's wait for a video frame to end, USB and host latency */
#define REPLY_MS	120
#define IDLE_POLL_MS	750
#define BUSY_POLL_MS	3000
#define LOST_MS		1500
#define LOST_MISSES	3

/* Appends the CRC to @size bytes and sends the message. */
static void servga_session_write(struct servga_session *session, u8 *msg, unsigned int size)
{
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, msg, size);

	msg[size] = crc & 0xff;
	msg[size + 1] = crc >> 8;
	servga_wire_write(session->wire, msg, size + SERVGA_CRC_SIZE);
}

static void servga_session_poll(struct servga_session *session, u64 now)
{
	u8 msg[SERVGA_CONTROL_SIZE] = { SERVGA_POLL, ++session->tag };

	session->poll_audit = session->wire->audit(session->wire,
						   session->tag % SERVGA_AUDIT_PARTS);
	session->poll_seq = session->next;
	session->polling = true;
	session->polled = now;
	session->misses++;
	session->wire->counters.polls_sent++;
	servga_session_write(session, msg, SERVGA_CONTROL_SIZE - SERVGA_CRC_SIZE);
}

/* Suspends sending until a poll has shown which packet the display expects. */
static void servga_session_resync(struct servga_session *session, u64 now)
{
	if (!session->resyncing) {
		session->wire->counters.resyncs++;
		session->payload = max_t(unsigned int, session->payload / 2, SERVGA_ROOM_MIN);
	}
	session->resyncing = true;
	session->wire->error_score++;
	servga_session_poll(session, now);
}

/**
 * servga_session_open() - Start a session with a display that has just accepted one
 * @session: the session
 * @wire: the wire, already at the agreed rate
 * @baud: that rate
 * @ring: the size of the display's receive ring; at least %SERVGA_RING_MIN
 * @now: the time
 */
void servga_session_open(struct servga_session *session, struct servga_wire *wire,
			 unsigned int baud, unsigned int ring, u64 now)
{
	unsigned int window = max_t(unsigned int, baud / 10 * WINDOW_MS / 1000, WINDOW_MIN);

	window = min(window, min_t(unsigned int, ring, SERVGA_WINDOW_MAX) - RING_RESERVE);
	*session = (struct servga_session){
		.wire = wire,
		.window = window,
		.payload = SERVGA_PAYLOAD_MAX,
		.timeout = window * 10 * 1000 / baud + REPLY_MS,
		.resyncing = true,
		.last_reply = now,
	};
	servga_session_poll(session, now);
}

/* Returns the display to its terminal state at once, if it can still receive. */
void servga_session_close(struct servga_session *session)
{
	u8 msg[SERVGA_CONTROL_SIZE] = { SERVGA_CLOSE };

	servga_session_write(session, msg, SERVGA_CONTROL_SIZE - SERVGA_CRC_SIZE);
}

/* Frees the packets before @seq. Returns false if @seq is outside the window. */
static bool servga_session_retire(struct servga_session *session, u8 seq, u64 now)
{
	unsigned int freed = 0;

	if ((u8)(seq - session->oldest) > (u8)(session->next - session->oldest))
		return false;

	for (; session->oldest != seq; session->oldest++) {
		freed += session->sent[freed] + OVERHEAD;
		session->payload = min_t(unsigned int, session->payload + 4, SERVGA_PAYLOAD_MAX);
		session->progress = now;
		session->wire->error_score -= session->wire->error_score != 0;
	}
	session->size -= freed;
	memmove(session->sent, session->sent + freed, session->size);
	return true;
}

/* Handles the reply to a poll: the next sequence number, the poll's tag and an audit checksum. */
static void servga_session_report(struct servga_session *session, const u8 *field, u64 now)
{
	bool complete = field[0] == session->poll_seq;

	if (!session->polling || field[1] != session->tag)
		return;
	session->polling = false;
	session->replied = true;

	if (complete && session->poll_audit >= 0 &&
	    session->poll_audit != (field[2] | field[3] << 8)) {
		session->wire->counters.audits_failed++;
		session->corrupt = true;
	}

	if (session->resyncing) {
		session->resyncing = false;
		session->progress = now;
		session->wire->counters.packets_resent += (u8)(session->next - session->oldest);
		if (session->size)
			servga_wire_write(session->wire, session->sent, session->size);
	} else if (!complete) {
		servga_session_resync(session, now);
	} else {
		session->wire->error_score /= 2;
	}
}

/* Handles a reply from the display. */
void servga_session_reply(struct servga_session *session, const struct servga_reply *reply,
			  u64 now)
{
	if (reply->type != SERVGA_ACK && reply->type != SERVGA_NAK && reply->type != SERVGA_REPORT)
		return;
	if (!servga_session_retire(session, reply->field[0], now))
		return;

	/* NAKs alone do not show that the display can receive, so they do not keep it alive. */
	if (reply->type != SERVGA_NAK) {
		session->last_reply = now;
		session->misses = 0;
	}

	if (reply->type == SERVGA_REPORT)
		servga_session_report(session, reply->field, now);
	else if (reply->type == SERVGA_NAK && !session->resyncing)
		servga_session_resync(session, now);
}

static u64 servga_session_deadline(const struct servga_session *session)
{
	u64 poll = min(max(session->last_reply, session->polled) + IDLE_POLL_MS,
		       session->polled + BUSY_POLL_MS);

	if (session->polling)
		poll = session->polled + session->timeout;
	if (session->size && !session->resyncing)
		return min(poll, session->progress + session->timeout);
	return poll;
}

/**
 * servga_session_tick() - Handle timeouts, and poll when due
 * @session: the session, which has been given every reply received so far
 * @now: the time
 *
 * Return: when to call again, or 0 if the display is lost.
 */
u64 servga_session_tick(struct servga_session *session, u64 now)
{
	bool overdue = session->polling ||
		       (session->size && now >= session->progress + session->timeout);

	if (now < servga_session_deadline(session))
		return servga_session_deadline(session);

	/* Require missed polls as well as elapsed time, because the host may have stalled. */
	if (session->misses >= LOST_MISSES && now >= session->last_reply + LOST_MS)
		return 0;

	if (overdue)
		servga_session_resync(session, now);
	else
		servga_session_poll(session, now);
	return servga_session_deadline(session);
}

/* Returns the longest payload that may be sent now: 0, or at least SERVGA_ROOM_MIN. */
unsigned int servga_session_room(const struct servga_session *session)
{
	unsigned int credit = session->window - session->size;

	/* Short packets waste the wire on overhead. Wait for room for half a full payload. */
	if (session->resyncing ||
	    credit < OVERHEAD + max_t(unsigned int, session->payload / 2, SERVGA_ROOM_MIN))
		return 0;
	return min(credit - OVERHEAD, session->payload);
}

/* Sends a payload of 1 to servga_session_room() bytes. */
void servga_session_send(struct servga_session *session, const u8 *payload, unsigned int size,
			 u64 now)
{
	u8 *msg = session->sent + session->size;

	if (!session->size)
		session->progress = now;
	session->size += size + OVERHEAD;
	session->wire->counters.packets_sent++;

	msg[0] = size;
	msg[1] = session->next++;
	memcpy(msg + SERVGA_PACKET_HEAD, payload, size);
	servga_session_write(session, msg, SERVGA_PACKET_HEAD + size);
}
