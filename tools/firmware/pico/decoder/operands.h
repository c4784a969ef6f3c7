/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a packet's operations, never beyond its end */
#ifndef PICO_OPERANDS_H
#define PICO_OPERANDS_H

#include <stddef.h>
#include <stdint.h>

struct operands {
	const uint8_t *next;
	unsigned int left;
};

/* Returns the next @count bytes, or NULL if the packet has fewer. */
static inline const uint8_t *take(struct operands *in, unsigned int count)
{
	if (count > in->left)
		return NULL;
	in->left -= count;
	in->next += count;
	return in->next - count;
}

static inline unsigned int word_at(const uint8_t *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline void put_word(uint8_t *to, unsigned int value)
{
	to[0] = value;
	to[1] = value >> 8;
}

#endif
