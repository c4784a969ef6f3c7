/* SPDX-License-Identifier: GPL-2.0-only */
/* The link's reliable transport, for a display that supports packets */
#ifndef SERVGA_LINK_SESSION_H
#define SERVGA_LINK_SESSION_H

#include "link/batch.h"
#include "link/reply.h"
#include "link/wire.h"

/* The shortest payload that any session offers room for */
#define SERVGA_ROOM_MIN		32

/**
 * struct servga_limits - What a display's packets must keep to
 * @window: memory for copies of the unacknowledged packets
 * @window_size: its size; at least %SERVGA_RING_MIN
 * @ring: the size of the display's receive ring; at least %SERVGA_RING_MIN
 * @payload_min: the room that its paint ops need; at most %SERVGA_PAYLOAD_MAX
 * @payload_max: the longest payload that it takes; beyond %SERVGA_PAYLOAD_MAX, in a long packet
 * @speed: the bytes a second that reach it over USB, or 0 if that goes by the rate
 */
struct servga_limits {
	u8 *window;
	unsigned int window_size;
	unsigned int ring;
	unsigned int payload_min;
	unsigned int payload_max;
	unsigned int speed;
};

/**
 * struct servga_session - Packets in flight, from the opening of a link to its loss
 * @wire: the port and its counters
 * @sent: copies of the unacknowledged packets, for retransmission
 * @size: the bytes in @sent; also the credit in use
 * @written: how many of those have been given to the wire since it last lost any
 * @window: the maximum credit
 * @payload: the longest payload to send; reduced after errors
 * @payload_min: the least that it is reduced to
 * @payload_max: the most that it grows to
 * @timeout: how long a reply may take
 * @oldest: the sequence number of the first packet in @sent
 * @next: the sequence number of the next new packet
 * @tag: the tag of the last poll
 * @poll_seq: the value of @next when the last poll was sent
 * @poll_audit: the checksum expected in the reply to that poll, or negative if unknown
 * @polling: whether the reply to the last poll is pending
 * @resyncing: whether sending is suspended until that reply arrives
 * @replied: whether the display has replied to any poll
 * @corrupt: whether an audit has failed; the pipeline clears this
 * @misses: the polls sent since @last_reply
 * @polled: when the last poll was sent
 * @kept_alive: when the last keep-alive was sent
 * @last_reply: when the last ACK or REPORT arrived
 * @progress: when the timeout of the oldest packet started
 *
 * A packet is a batch with a header and a CRC. Credit is the space in the display's receive ring
 * that unacknowledged packets may occupy. An audit compares the display's checksum of part of its
 * memory with the driver's. All times are in milliseconds.
 */
struct servga_session {
	struct servga_wire *wire;
	u8 *sent;
	unsigned int size;
	unsigned int written;
	unsigned int window;
	unsigned int payload;
	unsigned int payload_min;
	unsigned int payload_max;
	unsigned int timeout;
	u8 oldest;
	u8 next;
	u8 tag;
	u8 poll_seq;
	int poll_audit;
	bool polling;
	bool resyncing;
	bool replied;
	bool corrupt;
	unsigned int misses;
	u64 polled;
	u64 kept_alive;
	u64 last_reply;
	u64 progress;
};

void servga_session_open(struct servga_session *session, struct servga_wire *wire,
			 unsigned int baud, const struct servga_limits *limits, u64 now);
void servga_session_close(struct servga_session *session);
void servga_session_reply(struct servga_session *session, const struct servga_reply *reply,
			  u64 now);
u64 servga_session_tick(struct servga_session *session, u64 now);
u64 servga_session_keep_alive(struct servga_session *session, u64 now);
unsigned int servga_session_room(const struct servga_session *session);
void servga_session_send(struct servga_session *session, const u8 *payload, unsigned int size,
			 u64 now);

#endif
