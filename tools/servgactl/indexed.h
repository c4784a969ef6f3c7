/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_INDEXED_H
#define SERVGACTL_INDEXED_H

#include <stdbool.h>
#include <stdint.h>

#define INDEXED_ENTRIES	256

/**
 * struct indexed - A picture for a framebuffer of depth 8
 * @first: the first entry of the colour map that it uses
 * @count: how many it uses
 * @colour: their colours, as 0xRRGGBB
 */
struct indexed {
	unsigned int first;
	unsigned int count;
	uint32_t colour[INDEXED_ENTRIES];
};

bool indexed_make(struct indexed *map, uint32_t *pixel, unsigned int width, unsigned int height,
		  unsigned int bits);

#endif
