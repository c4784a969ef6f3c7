/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_STREAM_H
#define SERVGA_STREAM_H

#include "link/batch.h"
#include "link/wire.h"

/* What a dialect can hear besides an answer, which is any value from 0 up */
#define SERVGA_HEARD_NOTHING	-1
#define SERVGA_HEARD_RESET	-2
#define SERVGA_HEARD_WAIT	-3
#define SERVGA_HEARD_LOSS	-4

/*
 * An answer with this flag tells the display's state. Where it is expected, it may come any number
 * of times before the next answer. Anywhere else it means that the display has been reset.
 */
#define SERVGA_ANSWER_STATE	0x100
#define SERVGA_MARK_MAX		4

/**
 * struct servga_ear - A dialect's own state
 * @recent: the last bytes heard, newest lowest
 * @type: the kind of packet that is arriving, or 0
 * @left: how much of it is still to come, or 0 while its length is
 * @tag: the last mark
 */
struct servga_ear {
	u64 recent;
	u8 type;
	u8 left;
	u8 tag;
};

/**
 * struct servga_dialect - How a display without packets is kept in step
 * @window: the bytes that its buffer is sure to hold; at most %SERVGA_BATCH_MAX
 * @zeros: how many zeros finish any command, if only that does
 * @greetings: how many must be answered in a row before it is believed to be there
 * @one_way: whether it may have no return line
 * @greet: adds bytes that make it listen, and answer once
 * @mark: adds up to %SERVGA_MARK_MAX bytes that it answers and that change nothing
 * @hear: takes a byte from it, and returns an answer or one of the SERVGA_HEARD values
 */
struct servga_dialect {
	unsigned int window;
	unsigned int zeros;
	unsigned int greetings;
	bool one_way;
	void (*greet)(struct servga_ear *ear, struct servga_batch *batch);
	void (*mark)(struct servga_ear *ear, struct servga_batch *batch);
	int (*hear)(struct servga_ear *ear, u8 byte);
};

/**
 * struct servga_stream - Bytes to a display that has neither packets nor checksums
 * @line: the line
 * @dialect: the display's
 * @ear: the dialect's state
 * @baud: the line's rate
 * @batch: scratch space for greetings and marks
 * @owed: the answers to come, oldest first
 * @owes: how many those are
 * @sent: counts the bytes of batches
 * @done: how many of them the display has obeyed
 * @in_step: whether bytes may flow; if not, the display is being greeted
 * @present: whether the display is believed to be there, and to hold what it was sent
 * @blind: whether time stands in for its answers
 * @answers: whether it has ever answered
 * @paused: whether it has asked for a wait
 * @heard: the answers to the last greeting, counting a wrong one as two
 * @good: greetings answered in a row
 * @misses: greetings in a row that were not
 * @doubts: counts the times that it fell out of step
 * @greeted: when it was last greeted, in ms
 * @free_at: by when it must have obeyed all that was sent
 * @deadline: when to act next
 */
struct servga_stream {
	struct servga_line *line;
	const struct servga_dialect *dialect;
	struct servga_ear ear;
	unsigned int baud;
	struct servga_batch batch;
	struct servga_answer owed[SERVGA_ANSWERS_MAX];
	unsigned int owes;
	u32 sent;
	u32 done;
	bool in_step;
	bool present;
	bool blind;
	bool answers;
	bool paused;
	unsigned int heard;
	unsigned int good;
	unsigned int misses;
	unsigned int doubts;
	u64 greeted;
	u64 free_at;
	u64 deadline;
};

void servga_stream_open(struct servga_stream *stream, struct servga_line *line,
			const struct servga_dialect *dialect, unsigned int baud);
void servga_stream_receive(struct servga_stream *stream, u8 byte, u64 now);
u64 servga_stream_tick(struct servga_stream *stream, u64 now);
unsigned int servga_stream_room(const struct servga_stream *stream);
void servga_stream_send(struct servga_stream *stream, struct servga_batch *batch, u64 now);
void servga_stream_realign(struct servga_stream *stream, u64 now);

#endif
