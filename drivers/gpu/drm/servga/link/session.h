/* SPDX-License-Identifier: GPL-2.0-only */
/* The link's reliable transport, for a display that supports packets */
#ifndef SERVGA_LINK_SESSION_H
#define SERVGA_LINK_SESSION_H

#include "link/reply.h"
#include "link/wire.h"

#define SERVGA_WINDOW_MAX	512
/* The shortest payload that a session offers room for */
#define SERVGA_ROOM_MIN		32

/**
 * struct servga_session - Packets in flight, from the opening of a link to its loss
 * @wire: the port and its counters
 * @sent: copies of the unacknowledged packets, for retransmission
 * @size: the bytes in @sent; also the credit in use
 * @window: the maximum credit
 * @payload: the longest payload to send; reduced after errors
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
 * @last_reply: when the last ACK or REPORT arrived
 * @progress: when the timeout of the oldest packet started
 *
 * A packet is a batch with a header and a CRC. Credit is the space in the display's receive ring
 * that unacknowledged packets may occupy. An audit compares the display's checksum of part of its
 * memory with the driver's. All times are in milliseconds.
 */
struct servga_session {
	struct servga_wire *wire;
	u8 sent[SERVGA_WINDOW_MAX];
	unsigned int size;
	unsigned int window;
	unsigned int payload;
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
	u64 last_reply;
	u64 progress;
};

void servga_session_open(struct servga_session *session, struct servga_wire *wire,
			 unsigned int baud, unsigned int ring, u64 now);
void servga_session_close(struct servga_session *session);
void servga_session_reply(struct servga_session *session, const struct servga_reply *reply,
			  u64 now);
u64 servga_session_tick(struct servga_session *session, u64 now);
unsigned int servga_session_room(const struct servga_session *session);
void servga_session_send(struct servga_session *session, const u8 *payload, unsigned int size,
			 u64 now);

#endif
