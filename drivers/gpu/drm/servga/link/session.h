/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_SESSION_H
#define SERVGA_LINK_SESSION_H

#include "link/wire.h"
#include "link/reply.h"

#define SERVGA_WINDOW_MAX	512
/* The shortest payload that a session offers room for */
#define SERVGA_ROOM_MIN		32

/**
 * struct servga_session - Packets in flight, from the opening of a link to its loss
 * @wire: the line
 * @sent: the packets that await acknowledgment, as they were sent
 * @size: their length; also the credit in use
 * @window: the most credit to use
 * @payload: the longest payload to send; shorter while the line is bad
 * @timeout: how long an answer may take, in ms
 * @oldest: the sequence number of the first packet in @sent
 * @next: the sequence number of the next new packet
 * @tag: the tag of the last poll
 * @poll_seq: @next when that was sent
 * @poll_audit: the checksum that should come back, or a negative value
 * @polling: whether the last poll is unanswered
 * @resyncing: whether sending waits for that answer
 * @replied: whether the display has answered at all
 * @corrupt: whether an audit has failed; the owner clears this
 * @misses: polls sent since the display was last heard
 * @polled: when the last poll was sent
 * @last_reply: when the display was last heard
 * @progress: when the oldest packet became the oldest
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
