/* SPDX-License-Identifier: GPL-2.0-only */
/* Compressing a session's packets as one deflate stream */
#ifndef SERVGA_LINK_DEFLATE_H
#define SERVGA_LINK_DEFLATE_H

#include <linux/zlib.h>

/* The most that a payload can grow: the opcode, the headers of two stored blocks, and a flush */
#define SERVGA_DEFLATE_GROWTH	16

/**
 * struct servga_deflate - The host's end of the stream
 * @stream: zlib's state
 * @restart: whether the next piece must start a new stream
 */
struct servga_deflate {
	struct z_stream_s stream;
	bool restart;
};

unsigned int servga_deflate_size(void);
bool servga_deflate_open(struct servga_deflate *deflate, void *workspace, unsigned int window_bits);
unsigned int servga_deflate(struct servga_deflate *deflate, u8 *to, const u8 *payload,
			    unsigned int size);

#endif
