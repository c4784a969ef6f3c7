/* SPDX-License-Identifier: GPL-2.0-only */
/* The link's reliable transport, for a display that supports packets */
#ifndef SERVGA_LINK_SESSION_H
#define SERVGA_LINK_SESSION_H

#include "link/batch.h"
#include "link/deflate.h"
#include "link/reply.h"
#include "link/wire.h"

/*
 * The default for &servga_limits.payload_min. Less suits a noisy wire, but must hold an operation.
 */
#define SERVGA_ROOM_MIN		32

/**
 * struct servga_limits - The limits on a display's packets
 * @memory: servga_session_size() bytes, for the unacknowledged packets and for compressing
 * @window_size: the most bytes of packets to have unacknowledged; at least %SERVGA_RING_MIN
 * @history_bits: log2 of the display's history for DEFLATE, or 0 if it has none
 * @ring: the size of the display's receive ring; at least %SERVGA_RING_MIN
 * @payload_min: the payload that the largest drawing operation needs; at most %SERVGA_PAYLOAD_MAX
 * @payload_max: the longest payload accepted; above %SERVGA_PAYLOAD_MAX it needs a long packet
 * @speed: the throughput over USB in bytes per second, or 0 if the baud rate determines it
 */
struct servga_limits {
	u8 *memory;
	unsigned int window_size;
	unsigned int history_bits;
	unsigned int ring;
	unsigned int payload_min;
	unsigned int payload_max;
	unsigned int speed;
};

/**
 * struct servga_session - Packets in flight, from the opening of a link to its loss
 * @wire: the port and its counters
 * @sent: copies of the unacknowledged packets, for retransmission
 * @deflate: the compressor
 * @compresses: whether that is in use
 * @size: the bytes in @sent; also the credit in use
 * @written: the bytes of @sent that have been written to the wire; a resync rewinds it to 0
 * @window: the maximum credit
 * @payload: the longest payload to send; reduced after errors
 * @payload_min: the lower limit of @payload
 * @payload_max: the upper limit of @payload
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
 * @unanswered_polls: the polls sent since @last_reply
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
	struct servga_deflate deflate;
	bool compresses;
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
	unsigned int unanswered_polls;
	u64 polled;
	u64 kept_alive;
	u64 last_reply;
	u64 progress;
};

unsigned int servga_session_size(unsigned int window_size, bool compresses);
void servga_session_open(struct servga_session *session, struct servga_wire *wire,
			 unsigned int baud, const struct servga_limits *limits, u64 now);
void servga_session_close(struct servga_session *session, u8 how);
void servga_session_reply(struct servga_session *session, const struct servga_reply *reply,
			  u64 now);
u64 servga_session_tick(struct servga_session *session, u64 now);
u64 servga_session_keep_alive(struct servga_session *session, u64 now);
unsigned int servga_session_room(const struct servga_session *session);
void servga_session_send(struct servga_session *session, const u8 *payload, unsigned int size,
			 u64 now);

#endif
