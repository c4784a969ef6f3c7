// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compressing a session's packets as one deflate stream
 *
 * A line of text is too short to compress alone, so the stream's history carries over from packet
 * to packet. That needs no care after a loss: the session keeps each packet as it was sent, and the
 * display executes each exactly once, in order. A sync flush ends each piece on a whole byte. Its
 * last four bytes are always the same, and the one or two before them are mostly zero, so none of
 * those is sent.
 */

#include <linux/kernel.h>

#include <video/servga.h>

#include "link/deflate.h"

/* The history is at most 4 KB, whatever the display allows. zlib needs four times that memory. */
#define WINDOW_BITS	12
/* Enough for a batch to be one block. Each further level doubles the 8 KB of zlib's tables. */
#define MEM_LEVEL	4
#define LEVEL		6
#define FLUSH_TAIL	4
/* A piece has two bytes of overhead, which a payload as short as a keystroke cannot win back. */
#define PLAIN_MAX	8

/* Returns the bytes of workspace that a stream needs. */
unsigned int servga_deflate_size(void)
{
	if (!IS_ENABLED(CONFIG_ZLIB_DEFLATE))
		return 0;
	return zlib_deflate_workspacesize(WINDOW_BITS, MEM_LEVEL);
}

/* Prepares a stream for a display with so much history. Returns false if there can be none. */
bool servga_deflate_open(struct servga_deflate *deflate, void *workspace, unsigned int window_bits)
{
	if (!IS_ENABLED(CONFIG_ZLIB_DEFLATE) || window_bits < SERVGA_WINDOW_BITS_MIN)
		return false;
	*deflate = (struct servga_deflate){ .stream.workspace = workspace, .restart = true };
	/* A negative size means a raw stream, without zlib's header and checksum. */
	return zlib_deflateInit2(&deflate->stream, LEVEL, Z_DEFLATED,
				 -min_t(int, window_bits, WINDOW_BITS), MEM_LEVEL,
				 Z_DEFAULT_STRATEGY) == Z_OK;
}

/**
 * servga_deflate() - Compress a payload, unless it is too short to gain
 * @deflate: an open stream
 * @to: receives what to send instead; room for @size plus %SERVGA_DEFLATE_GROWTH bytes
 * @payload: the operations
 * @size: their bytes
 *
 * Return: the bytes in @to, or 0 to send the payload as it is.
 */
unsigned int servga_deflate(struct servga_deflate *deflate, u8 *to, const u8 *payload,
			    unsigned int size)
{
	struct z_stream_s *stream = &deflate->stream;

	if (!IS_ENABLED(CONFIG_ZLIB_DEFLATE) || size <= PLAIN_MAX)
		return 0;
	if (deflate->restart)
		zlib_deflateReset(stream);
	*to = SERVGA_OP_DEFLATE + (deflate->restart ? SERVGA_DEFLATE_RESTART : 0);

	stream->next_in = payload;
	stream->avail_in = size;
	stream->next_out = to + 1;
	stream->avail_out = size + SERVGA_DEFLATE_GROWTH - 1;
	/* If a piece does not fit, the display never sees it, and so cannot follow the stream. */
	deflate->restart = zlib_deflate(stream, Z_SYNC_FLUSH) != Z_OK || !stream->avail_out;
	if (deflate->restart)
		return 0;

	size = stream->next_out - to - FLUSH_TAIL;
	for (int zeros = 0; zeros < SERVGA_DEFLATE_ZEROS && !to[size - 1]; zeros++, size--)
		*to += SERVGA_DEFLATE_ZERO;
	return size;
}
