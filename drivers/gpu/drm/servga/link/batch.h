/* SPDX-License-Identifier: GPL-2.0-only */
/* A batch: the buffer that an encoder fills with display commands, for the link to send */
#ifndef SERVGA_LINK_BATCH_H
#define SERVGA_LINK_BATCH_H

#include <linux/bug.h>
#include <linux/string.h>
#include <linux/types.h>

/* The largest batch without and with packets. Larger ones save headers but resend more. */
#define SERVGA_STREAM_BATCH	256
#define SERVGA_BATCH_MAX	1024
/* The PIC18 board's original firmware can queue only 63 replies for transmission. */
#define SERVGA_PENDING_MAX	60
/* The most replies that one drawing operation and the poll after it can request */
#define SERVGA_REPLIES_PER_STEP	14
/* As an expected value, matches any reply */
#define SERVGA_ANY_REPLY	0x200

/**
 * struct servga_pending_reply - A reply that is expected from a display without packets
 * @after: the offset in the batch, and later in the stream, of the end of the command that replies
 * @value: the expected result of &servga_stream_ops.parse_reply, or %SERVGA_ANY_REPLY
 */
struct servga_pending_reply {
	u32 after;
	u16 value;
};

/**
 * struct servga_batch - Command bytes that are planned and sent in one go
 * @data: the bytes
 * @size: the number of bytes in @data
 * @limit: the maximum @size that the link can accept
 * @features: the SERVGA_FEATURE flags that apply: the display's, but DEFLATE only if it is in use
 * @reply: the replies that the commands request
 * @replies: the number of entries in @reply
 * @outstanding: the number of replies still pending from earlier batches
 * @busy_us: the worst-case time that the display takes to execute the batch
 */
struct servga_batch {
	u8 data[SERVGA_BATCH_MAX];
	unsigned int size;
	unsigned int limit;
	unsigned int features;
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

/* Returns the free bytes, or 0 if one more operation could overflow the display's replies. */
static inline unsigned int servga_batch_room(const struct servga_batch *batch)
{
	if (batch->outstanding + batch->replies + SERVGA_REPLIES_PER_STEP > SERVGA_PENDING_MAX)
		return 0;
	return batch->limit - batch->size;
}

/* Appends bytes. The encoder must have checked that there is room for the whole command. */
static inline void servga_batch_write(struct servga_batch *batch, const u8 *data,
				      unsigned int size)
{
	if (WARN_ON_ONCE(size > SERVGA_BATCH_MAX - batch->size))
		return;
	memcpy(batch->data + batch->size, data, size);
	batch->size += size;
}

static inline void servga_batch_put(struct servga_batch *batch, u8 byte)
{
	servga_batch_write(batch, &byte, 1);
}

#define servga_batch_add(batch, ...) \
	servga_batch_write(batch, (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }))

/* Records that the display will reply to the command just added. */
static inline void servga_batch_expect(struct servga_batch *batch, u16 value)
{
	if (WARN_ON_ONCE(batch->replies == SERVGA_PENDING_MAX))
		return;
	batch->reply[batch->replies++] = (struct servga_pending_reply){ batch->size, value };
}

#endif
