// SPDX-License-Identifier: GPL-2.0-only
/*
 * The packet transport: Go-Back-N retransmission with credit-based flow control
 *
 * Each packet has a sequence number and a CRC, and is kept until the display acknowledges it. The
 * unacknowledged bytes never exceed a window that fits in the display's receive ring.
 *
 * After a NAK or a timeout the session resyncs: it stops sending, and polls with a new tag. The
 * REPORT that echoes the tag names the packet that the display expects, and proves that its ring is
 * empty. If packets 5 to 8 are in flight and 6 is corrupted, the REPORT says 6, and 6 to 8 are sent
 * again. The payload size follows the error rate by additive increase and multiplicative decrease:
 * a resync halves it, and each acknowledged packet adds 4 bytes.
 *
 * Every REPORT also carries an audit: a checksum of one sixteenth of video memory, chosen by the
 * tag. Comparing it with the driver's own detects corruption that the CRCs have missed.
 *
 * On a UART the payloads are compressed (deflate.c), if the display allows. Over USB they are not:
 * a Pico inflates more slowly than that carries bytes.
 *
 * All times are in milliseconds.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/session.h"

#define OVERHEAD	(SERVGA_PACKET_HEAD + SERVGA_CRC_SIZE)
#define LONG_OVERHEAD	(SERVGA_LONG_HEAD + SERVGA_CRC_SIZE)
/* Two packets keep a slow wire busy. More in flight would only delay a newer frame. */
#define WINDOW_MIN	(2 * (SERVGA_PAYLOAD_MAX + OVERHEAD))
/*
 * On a fast wire the window is this much data: more rides out late ACKs, but delays a newer frame.
 */
#define WINDOW_MS	50
#define UART_WINDOW_MAX	((SERVGA_BASE_BAUD << SERVGA_RATE_MAX) / 10 / (1000 / WINDOW_MS))
/* Long packets per window: more keep the wire busy while one is executed, but add headers. */
#define LONG_PACKETS	4
/* Less than half of the 8-bit sequence space, so that numbers compare by signed difference */
#define IN_FLIGHT_MAX	127
/*
 * Ring space kept out of the window: polls use no credit, and a ring cannot be filled completely.
 */
#define RING_RESERVE	(4 * SERVGA_CONTROL_SIZE)

/*
 * Added to a window's transmission time for the reply timeout. It covers the display's wait for
 * vblank, and USB and host latency. Less causes needless resends; more slows recovery.
 */
#define REPLY_MS	120
/* Poll after this much silence, well within the 2 s after which the display ends the session. */
#define IDLE_POLL_MS	750
/* Poll at least this often under load: sooner finds corruption earlier, but costs checksums. */
#define BUSY_POLL_MS	3000
/* Reconnect after this long and this many polls without a reply. Reconnecting costs a repaint. */
#define LOST_MS		1500
#define LOST_POLLS	3

static void servga_session_add_crc(u8 *msg, unsigned int size)
{
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, msg, size);

	msg[size] = crc & 0xff;
	msg[size + 1] = crc >> 8;
}

/* Sends a POLL or a CLOSE. */
static void servga_session_control(struct servga_session *session, u8 type, u8 operand)
{
	u8 msg[SERVGA_CONTROL_SIZE] = { type, operand };

	servga_session_add_crc(msg, SERVGA_CONTROL_SIZE - SERVGA_CRC_SIZE);
	servga_wire_write(session->wire, msg, SERVGA_CONTROL_SIZE);
}

static unsigned int servga_packet_size(const u8 *msg)
{
	return msg[0] == SERVGA_LONG ? (msg[1] | msg[2] << 8) + LONG_OVERHEAD : msg[0] + OVERHEAD;
}

/* Writes the unsent packets one at a time, because the wire's backlog is smaller than a window. */
static void servga_session_transmit(struct servga_session *session)
{
	while (session->written < session->size && !session->resyncing &&
	       !session->wire->backlog_size) {
		const u8 *msg = session->sent + session->written;

		session->written += servga_packet_size(msg);
		servga_wire_write(session->wire, msg, servga_packet_size(msg));
	}
}

static void servga_session_poll(struct servga_session *session, u64 now)
{
	session->tag++;
	session->poll_audit = session->wire->audit(session->wire,
						   session->tag % SERVGA_AUDIT_PARTS);
	session->poll_seq = session->next;
	session->polling = true;
	session->polled = now;
	session->unanswered_polls++;
	session->wire->counters.polls_sent++;
	servga_session_control(session, SERVGA_POLL, session->tag);
}

/* Suspends sending until a poll has shown which packet the display expects. */
static void servga_session_resync(struct servga_session *session, u64 now)
{
	if (!session->resyncing) {
		session->wire->counters.resyncs++;
		session->payload = max(session->payload / 2, session->payload_min);
	}
	session->resyncing = true;
	session->wire->error_score++;
	servga_session_poll(session, now);
}

/*
 * Returns the memory that a session needs. Only a UART is compressed, and its window is small, so
 * zlib's workspace has the rest of the window's buffer.
 */
unsigned int servga_session_size(unsigned int window_size, bool compresses)
{
	return max(window_size, compresses ? UART_WINDOW_MAX + servga_deflate_size() : 0);
}

/**
 * servga_session_open() - Start a session with a display that has just accepted one
 * @session: the session
 * @wire: the wire, already at the agreed rate
 * @baud: that rate
 * @limits: the display's limits
 * @now: the time
 */
void servga_session_open(struct servga_session *session, struct servga_wire *wire,
			 unsigned int baud, const struct servga_limits *limits, u64 now)
{
	unsigned int speed = limits->speed ?: baud / 10;
	unsigned int window = max_t(unsigned int, speed / (1000 / WINDOW_MS), WINDOW_MIN);
	unsigned int payload;

	window = min(window, min(limits->ring, limits->window_size) - RING_RESERVE);
	payload = max_t(unsigned int, window / LONG_PACKETS, SERVGA_PAYLOAD_MAX);
	payload = min(payload, min_t(unsigned int, limits->payload_max, SERVGA_BATCH_MAX));
	*session = (struct servga_session){
		.wire = wire,
		.sent = limits->memory,
		.window = window,
		.payload = payload,
		.payload_min = limits->payload_min,
		.payload_max = payload,
		.timeout = window * 1000 / speed + REPLY_MS,
		.resyncing = true,
		.last_reply = now,
	};
	session->compresses = !limits->speed &&
			      payload + SERVGA_DEFLATE_GROWTH <= limits->payload_max &&
			      servga_deflate_open(&session->deflate,
						  limits->memory + UART_WINDOW_MAX,
						  limits->history_bits);
	servga_session_poll(session, now);
}

/* Ends the session at once, so that the display need not time out before it can be greeted. */
void servga_session_close(struct servga_session *session, u8 how)
{
	servga_session_control(session, SERVGA_CLOSE, how);
}

/* Frees the packets before @seq. Returns false if @seq is outside the window. */
static bool servga_session_retire(struct servga_session *session, u8 seq, u64 now)
{
	unsigned int freed = 0;

	if ((u8)(seq - session->oldest) > (u8)(session->next - session->oldest))
		return false;

	for (; session->oldest != seq; session->oldest++) {
		freed += servga_packet_size(session->sent + freed);
		session->payload = min(session->payload + 4, session->payload_max);
		session->progress = now;
		session->wire->error_score -= session->wire->error_score != 0;
	}
	session->size -= freed;
	session->written -= min(freed, session->written);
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
		/* The damage is in the display's deflate history too, so start a new stream. */
		session->deflate.restart = true;
	}

	if (session->resyncing) {
		session->resyncing = false;
		session->progress = now;
		session->wire->counters.packets_resent += (u8)(session->next - session->oldest);
		session->written = 0;
		servga_session_transmit(session);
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
	/* A display repeats its last ACK while it executes a slow packet: keep waiting. */
	if (reply->type == SERVGA_ACK && session->size && reply->field[0] == session->oldest) {
		session->progress = now;
		if (session->polling)
			session->polled = now;
	}
	if (!servga_session_retire(session, reply->field[0], now))
		return;

	/* NAKs alone do not show that the display can receive, so they do not keep it alive. */
	if (reply->type != SERVGA_NAK) {
		session->last_reply = now;
		session->unanswered_polls = 0;
	}

	if (reply->type == SERVGA_REPORT)
		servga_session_report(session, reply->field, now);
	else if (reply->type == SERVGA_NAK && !session->resyncing)
		servga_session_resync(session, now);
}

/* Returns when the next poll is due, or the pending poll or the oldest packet times out. */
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

	servga_session_transmit(session);
	if (now < servga_session_deadline(session))
		return servga_session_deadline(session);

	/* Require missed polls as well as elapsed time, because the host may have stalled. */
	if (session->unanswered_polls >= LOST_POLLS && now >= session->last_reply + LOST_MS)
		return 0;

	if (overdue)
		servga_session_resync(session, now);
	else
		servga_session_poll(session, now);
	return servga_session_deadline(session);
}

/*
 * Polls an idle display only to restart its session timeout. The tag is an old one, so the reply is
 * ignored and no checksum has to be computed for it. Returns when to call again.
 */
u64 servga_session_keep_alive(struct servga_session *session, u64 now)
{
	u64 due = max3(session->last_reply, session->polled, session->kept_alive) + IDLE_POLL_MS;

	if (now < due)
		return due;
	session->kept_alive = now;
	session->wire->counters.polls_sent++;
	servga_session_control(session, SERVGA_POLL, session->tag - 1);
	return now + IDLE_POLL_MS;
}

/* Returns how much longer a payload may be in its packet. */
static unsigned int servga_session_growth(const struct servga_session *session)
{
	return session->compresses ? SERVGA_DEFLATE_GROWTH : 0;
}

/* Returns the longest header that a payload may need. */
static unsigned int servga_session_head(const struct servga_session *session, unsigned int size)
{
	return size + servga_session_growth(session) > SERVGA_PAYLOAD_MAX ? SERVGA_LONG_HEAD :
									    SERVGA_PACKET_HEAD;
}

/* Returns the longest payload that may be sent now: 0, or at least &servga_limits.payload_min. */
unsigned int servga_session_room(const struct servga_session *session)
{
	unsigned int overhead = servga_session_head(session, session->payload) +
				servga_session_growth(session) + SERVGA_CRC_SIZE;
	unsigned int credit = session->window - session->size;

	if (session->resyncing || session->written < session->size ||
	    (u8)(session->next - session->oldest) == IN_FLIGHT_MAX)
		return 0;
	/* Short packets waste the wire on overhead. Wait for room for half a full payload. */
	if (credit < overhead + max(session->payload / 2, session->payload_min))
		return 0;
	return min(credit - overhead, session->payload);
}

/* Sends a payload of 1 to servga_session_room() bytes. */
void servga_session_send(struct servga_session *session, const u8 *payload, unsigned int size,
			 u64 now)
{
	unsigned int head = servga_session_head(session, size), packed = 0;
	u8 *msg = session->sent + session->size;

	if (WARN_ON_ONCE(session->size + head + size + servga_session_growth(session) +
			 SERVGA_CRC_SIZE > session->window))
		return;
	if (session->compresses)
		packed = servga_deflate(&session->deflate, msg + head, payload, size);
	if (packed) {
		payload = msg + head;
		size = packed;
	}
	head = size > SERVGA_PAYLOAD_MAX ? SERVGA_LONG_HEAD : SERVGA_PACKET_HEAD;
	memmove(msg + head, payload, size);

	if (!session->size)
		session->progress = now;
	session->size += head + size + SERVGA_CRC_SIZE;
	session->wire->counters.packets_sent++;

	if (head == SERVGA_LONG_HEAD) {
		msg[0] = SERVGA_LONG;
		msg[1] = size & 0xff;
		msg[2] = size >> 8;
	} else {
		msg[0] = size;
	}
	msg[head - 1] = session->next++;
	servga_session_add_crc(msg, head + size);
	servga_session_transmit(session);
}
