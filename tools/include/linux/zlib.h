/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's deflate functions, on top of the system's zlib. They use only the workspace. */
#ifndef _TOOLS_LINUX_ZLIB_H
#define _TOOLS_LINUX_ZLIB_H

#include <linux/kernel.h>

#define ZLIB_CONST
#include <zlib.h>

#define CONFIG_ZLIB_DEFLATE	1
#define workspace		opaque
/* zlib's state, and the count of the workspace's bytes that are in use */
#define ZLIB_STATE_SIZE		6016

#define zlib_deflateReset	deflateReset

static inline int zlib_deflate_workspacesize(int window_bits, int mem_level)
{
	return ZLIB_STATE_SIZE + (4 << window_bits) + (512 << mem_level);
}

static inline void *zlib_allocate(void *memory, unsigned int count, unsigned int size)
{
	size_t *used = memory;

	*used += count * size;
	return (char *)memory + *used - count * size;
}

static inline void zlib_release(void *memory, void *block)
{
	(void)memory;
	(void)block;
}

static inline int zlib_deflateInit2(z_stream *stream, int level, int method, int window_bits,
				    int mem_level, int strategy)
{
	stream->zalloc = zlib_allocate;
	stream->zfree = zlib_release;
	*(size_t *)stream->opaque = sizeof(size_t);
	return deflateInit2(stream, level, method, window_bits, mem_level, strategy);
}

static inline int zlib_deflate(z_stream *stream, int flush)
{
	return deflate(stream, flush);
}

#endif
