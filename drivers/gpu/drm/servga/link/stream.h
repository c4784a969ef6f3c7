/* SPDX-License-Identifier: GPL-2.0-only */
/* The link's transport for a display without packets or checksums */
#ifndef SERVGA_LINK_STREAM_H
#define SERVGA_LINK_STREAM_H

#include "link/batch.h"
#include "link/wire.h"

/*
 * Negative results of &servga_stream_ops.parse_reply. In order: no complete reply yet, the display
 * has reset, it requests a pause, and it has dropped bytes.
 */
#define SERVGA_PARSED_NOTHING	-1
#define SERVGA_PARSED_RESET	-2
#define SERVGA_PARSED_WAIT	-3
#define SERVGA_PARSED_LOSS	-4

/*
 * Marks a reply that reports the display's state, such as the Agon's video mode. Where expected, it
 * may arrive any number of times before the next reply. Elsewhere it means a reset.
 */
#define SERVGA_REPLY_STATE	0x100
#define SERVGA_STREAM_POLL_MAX	4

/**
 * struct servga_stream_parser - State private to a display's stream ops
 * @recent: the last bytes received, newest in the low byte
 * @type: the type of the reply that is arriving, or 0
 * @left: the bytes of that reply still to come, or 0 until its length has arrived
 * @tag: the tag of the last poll or greeting
 */
struct servga_stream_parser {
	u64 recent;
	u8 type;
	u8 left;
	u8 tag;
};

/**
 * struct servga_stream_ops - How a display without packets is greeted and polled
 * @window: the bytes that the display is guaranteed to buffer; at most %SERVGA_STREAM_BATCH
 * @zeros: the zero bytes that complete any partial command, or 0 if none are needed
 * @greetings: the consecutive greetings that must succeed before the display counts as present
 * @one_way: whether the display may be wired without a return line
 * @greet: adds bytes that make the display accept commands and reply once
 * @poll: adds up to %SERVGA_STREAM_POLL_MAX bytes that have no effect but a reply
 * @parse_reply: parses a received byte, and returns a reply or one of the SERVGA_PARSED values
 *
 * A greeting detects the display and synchronises with it. A poll asks how far it has got.
 */
struct servga_stream_ops {
	unsigned int window;
	unsigned int zeros;
	unsigned int greetings;
	bool one_way;
	void (*greet)(struct servga_stream_parser *parser, struct servga_batch *batch);
	void (*poll)(struct servga_stream_parser *parser, struct servga_batch *batch);
	int (*parse_reply)(struct servga_stream_parser *parser, u8 byte);
};

/**
 * struct servga_stream - Bytes to a display that has neither packets nor checksums
 * @wire: the port and its counters
 * @ops: the display's stream ops
 * @parser: the state of @ops
 * @baud: the baud rate
 * @batch: scratch space for greetings and polls
 * @pending: the expected replies, oldest first
 * @pending_replies: the number of entries in @pending
 * @sent: a running count of batch bytes sent
 * @done: how many of those bytes the display has executed
 * @synced: whether batches may be sent; if not, the display is being greeted
 * @present: whether the display is believed to be connected, and to hold what it was sent
 * @blind: whether there is no return line, so that estimated execution times replace replies
 * @has_replied: whether the display has ever replied to a greeting
 * @paused: whether the display has requested a pause
 * @greeting_replies: the replies to the last greeting, counting a wrong one as two; 1 is success
 * @good_greetings: consecutive successful greetings
 * @failed_greetings: consecutive failed greetings
 * @desyncs: how many times the stream has lost sync
 * @greeted: when the last greeting was sent, in ms
 * @idle_at: when the display should have executed everything sent, in ms
 * @deadline: when the next timeout expires, in ms
 */
struct servga_stream {
	struct servga_wire *wire;
	const struct servga_stream_ops *ops;
	struct servga_stream_parser parser;
	unsigned int baud;
	struct servga_batch batch;
	struct servga_pending_reply pending[SERVGA_PENDING_MAX];
	unsigned int pending_replies;
	u32 sent;
	u32 done;
	bool synced;
	bool present;
	bool blind;
	bool has_replied;
	bool paused;
	unsigned int greeting_replies;
	unsigned int good_greetings;
	unsigned int failed_greetings;
	unsigned int desyncs;
	u64 greeted;
	u64 idle_at;
	u64 deadline;
};

void servga_stream_open(struct servga_stream *stream, struct servga_wire *wire,
			const struct servga_stream_ops *ops, unsigned int baud);
void servga_stream_receive(struct servga_stream *stream, u8 byte, u64 now);
u64 servga_stream_tick(struct servga_stream *stream, u64 now);
unsigned int servga_stream_room(const struct servga_stream *stream);
void servga_stream_send(struct servga_stream *stream, struct servga_batch *batch, u64 now);
unsigned int servga_stream_realign(struct servga_stream *stream, u64 now);

#endif
