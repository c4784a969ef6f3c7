/* SPDX-License-Identifier: GPL-2.0-only */
/* Copying and filling memory a word at a time, whatever its alignment */
#ifndef PICO_BYTES_H
#define PICO_BYTES_H

#include <stdbool.h>
#include <stdint.h>

void bytes_move(uint8_t *to, const uint8_t *from, unsigned int count, bool half);
void bytes_fill(uint8_t *to, uint32_t pattern, unsigned int count);

static inline void bytes_copy(uint8_t *to, const uint8_t *from, unsigned int count)
{
	bytes_move(to, from, count, false);
}

#endif
