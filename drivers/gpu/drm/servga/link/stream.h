/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_STREAM_H
#define SERVGA_LINK_STREAM_H

#include "link/batch.h"
#include "link/wire.h"

/* What a dialect can hear besides an answer, which is any value from 0 up */
#define SERVGA_PARSED_NOTHING	-1
#define SERVGA_PARSED_RESET	-2
#define SERVGA_PARSED_WAIT	-3
#define SERVGA_PARSED_LOSS	-4

/*
 * An answer with this flag tells the display's state. Where it is expected, it may come any number
 * of times before the next answer. Anywhere else it means that the display has been reset.
 */
#define SERVGA_REPLY_STATE	0x100
#define SERVGA_STREAM_POLL_MAX		4

/**
 * struct servga_stream_parser - A dialect's own state
 * @recent: the last bytes heard, newest lowest
 * @type: the kind of packet that is arriving, or 0
 * @left: how much of it is still to come, or 0 while its length is
 * @tag: the last mark
 */
struct servga_stream_parser {
	u64 recent;
	u8 type;
	u8 left;
	u8 tag;
};

/**
 * struct servga_stream_ops - How a display without packets is kept in step
 * @window: the bytes that its buffer is sure to hold; at most %SERVGA_BATCH_MAX
 * @zeros: how many zeros finish any command, if only that does
 * @greetings: how many must be answered in a row before it is believed to be there
 * @one_way: whether it may have no return line
 * @greet: adds bytes that make it listen, and answer once
 * @poll: adds up to %SERVGA_STREAM_POLL_MAX bytes that it answers and that change nothing
 * @parse_reply: takes a byte from it, and returns an answer or one of the SERVGA_HEARD values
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
 * @wire: the line
 * @ops: the display's
 * @parser: the dialect's state
 * @baud: the line's rate
 * @batch: scratch space for greetings and marks
 * @pending: the answers to come, oldest first
 * @pending_replies: how many those are
 * @sent: counts the bytes of batches
 * @done: how many of them the display has obeyed
 * @synced: whether bytes may flow; if not, the display is being greeted
 * @present: whether the display is believed to be there, and to hold what it was sent
 * @blind: whether time stands in for its answers
 * @has_replied: whether it has ever answered
 * @paused: whether it has asked for a wait
 * @greeting_replies: the answers to the last greeting, counting a wrong one as two
 * @good_greetings: greetings answered in a row
 * @misses: greetings in a row that were not
 * @desyncs: counts the times that it fell out of step
 * @greeted: when it was last greeted, in ms
 * @free_at: by when it must have obeyed all that was sent
 * @deadline: when to act next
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
	unsigned int misses;
	unsigned int desyncs;
	u64 greeted;
	u64 free_at;
	u64 deadline;
};

void servga_stream_open(struct servga_stream *stream, struct servga_wire *wire,
			const struct servga_stream_ops *ops, unsigned int baud);
void servga_stream_receive(struct servga_stream *stream, u8 byte, u64 now);
u64 servga_stream_tick(struct servga_stream *stream, u64 now);
unsigned int servga_stream_room(const struct servga_stream *stream);
void servga_stream_send(struct servga_stream *stream, struct servga_batch *batch, u64 now);
void servga_stream_realign(struct servga_stream *stream, u64 now);

#endif
