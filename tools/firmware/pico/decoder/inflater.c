// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DEFLATE operation: expanding a compressed packet, with zlib
 *
 * One deflate stream runs through the packets, so a line of text can refer to earlier ones. Each
 * packet is executed exactly once and in order, whatever was retransmitted, so the history is
 * always the host's. The host ends each piece with a sync flush, and leaves out the four constant
 * bytes that end that, and some zeros before them.
 */

#include "decoder.h"

static void *allocate(void *opaque, unsigned int count, unsigned int size)
{
	struct inflater *inflater = opaque;
	unsigned int start = inflater->used;

	size = (count * size + 7) & ~7U;
	if (size > INFLATER_MEMORY - start)
		return NULL;
	inflater->used += size;
	return (uint8_t *)inflater->memory + start;
}

/* Everything is freed at once, by restart(). */
static void release(void *opaque, void *memory)
{
	(void)opaque;
	(void)memory;
}

static bool restart(struct inflater *inflater)
{
	inflater->stream = (struct z_stream_s){
		.zalloc = allocate, .zfree = release, .opaque = inflater,
	};
	inflater->used = 0;
	/* A negative size means a raw stream, without zlib's header and checksum. */
	return inflateInit2(&inflater->stream, -DECODER_WINDOW_BITS) == Z_OK;
}

static bool feed(z_stream *stream, const uint8_t *bytes, unsigned int size)
{
	stream->next_in = bytes;
	stream->avail_in = size;
	return inflate(stream, Z_SYNC_FLUSH) == Z_OK && stream->avail_out;
}

/* Replaces a packet's @payload, which starts with DEFLATE, by the operations that it stands for. */
bool inflater_expand(struct inflater *inflater, struct operands *payload)
{
	static const uint8_t end[] = { [SERVGA_DEFLATE_ZEROS] = 0x00, 0x00, 0xff, 0xff };
	unsigned int flags = *take(payload, 1) & SERVGA_DEFLATE_FLAGS;
	unsigned int skipped = SERVGA_DEFLATE_ZEROS - flags / SERVGA_DEFLATE_ZERO;
	z_stream *stream = &inflater->stream;

	if (flags & SERVGA_DEFLATE_RESTART)
		inflater->running = restart(inflater);
	stream->next_out = inflater->operations;
	stream->avail_out = sizeof(inflater->operations);
	inflater->running = inflater->running && feed(stream, payload->next, payload->left) &&
			    feed(stream, end + skipped, sizeof(end) - skipped);

	payload->next = inflater->operations;
	payload->left = inflater->running ? stream->next_out - inflater->operations : 0;
	return payload->left;
}
