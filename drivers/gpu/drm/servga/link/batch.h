/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_BATCH_H
#define SERVGA_LINK_BATCH_H

#include <linux/string.h>
#include <linux/types.h>

#define SERVGA_BATCH_MAX	256
/* The original firmware's transmit ring holds 63 answers. */
#define SERVGA_PENDING_MAX	60
/* No step of the plan, with the mark after it, asks for more. */
#define SERVGA_REPLIES_PER_STEP	14
#define SERVGA_ANY_REPLY	0x200

/**
 * struct servga_pending_reply - An answer that a display without packets owes
 * @after: how many bytes it will have obeyed by then
 * @value: the answer, as its dialect hears it, or %SERVGA_ANY_REPLY
 */
struct servga_pending_reply {
	u32 after;
	u16 value;
};

/**
 * struct servga_batch - Bytes that the link takes in one go
 * @data: the bytes
 * @size: how many there are
 * @limit: how many there may be
 * @reply: the answers that they ask for
 * @replies: how many those are
 * @outstanding: how many the display owes already
 * @busy_us: the most time that the display takes to obey them
 */
struct servga_batch {
	u8 data[SERVGA_BATCH_MAX];
	unsigned int size;
	unsigned int limit;
	struct servga_pending_reply reply[SERVGA_PENDING_MAX];
	unsigned int replies;
	unsigned int outstanding;
	unsigned int busy_us;
};

static inline void servga_batch_start(struct servga_batch *batch, unsigned int limit,
				      unsigned int outstanding)
{
	batch->size = 0;
	batch->limit = limit;
	batch->replies = 0;
	batch->outstanding = outstanding;
	batch->busy_us = 0;
}

static inline unsigned int servga_batch_room(const struct servga_batch *batch)
{
	if (batch->outstanding + batch->replies + SERVGA_REPLIES_PER_STEP > SERVGA_PENDING_MAX)
		return 0;
	return batch->limit - batch->size;
}

static inline void servga_batch_put(struct servga_batch *batch, u8 byte)
{
	batch->data[batch->size++] = byte;
}

static inline void servga_batch_write(struct servga_batch *batch, const u8 *data,
				      unsigned int size)
{
	memcpy(batch->data + batch->size, data, size);
	batch->size += size;
}

/* Adds the bytes that are listed. */
#define servga_batch_add(batch, ...) \
	servga_batch_write(batch, (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }))

/* Notes that the command just added will be answered. */
static inline void servga_batch_expect(struct servga_batch *batch, u16 value)
{
	batch->reply[batch->replies++] = (struct servga_pending_reply){ batch->size, value };
}

#endif
