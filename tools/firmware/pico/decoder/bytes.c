// SPDX-License-Identifier: GPL-2.0-only
/*
 * Copying and filling memory a word at a time
 *
 * The Cortex-M0+ cannot load a word from an unaligned address, so the C library copies such data a
 * byte at a time, and from flash. Here each aligned word of the destination is put together from
 * two aligned words of the source. With their bytes reversed, so that the first is the highest,
 * that is a pair of shifts, which may also be by half a byte: one pixel at depth 4.
 *
 * The processor must be little-endian.
 */

#include "bytes.h"

/* A shorter copy is quicker without the preparations. */
#define WORDS_FROM	12

typedef uint32_t __attribute__((may_alias)) word_t;

/* The compiler copies this with two instructions. */
struct __attribute__((may_alias)) four_words {
	uint32_t word[4];
};

static inline uint8_t byte_at(const uint8_t *from, bool half)
{
	return half ? from[0] << 4 | from[1] >> 4 : from[0];
}

/* Writes @count words, from those at @from moved up by @shift bits. Not inlined, to have registers. */
static __attribute__((noinline)) void words_forwards(word_t *to, const word_t *from,
						     unsigned int count, unsigned int shift)
{
	const word_t *end = to + count;

	if (!shift) {
		for (; count >= 4; count -= 4, to += 4, from += 4) {
			struct four_words four = *(const struct four_words *)from;

			*(struct four_words *)to = four;
		}
		while (to != end)
			*to++ = *from++;
		return;
	}
	for (uint32_t high = __builtin_bswap32(*from++), low; to != end; high = low) {
		low = __builtin_bswap32(*from++);
		*to++ = __builtin_bswap32(high << shift | low >> (32 - shift));
	}
}

/* Does the same, starting with the last word. */
static __attribute__((noinline)) void words_backwards(word_t *to, const word_t *from,
						      unsigned int count, unsigned int shift)
{
	if (!shift) {
#pragma GCC unroll 4
		while (count--)
			to[count] = from[count];
		return;
	}
	for (uint32_t low = __builtin_bswap32(from[count]), high; count--; low = high) {
		high = __builtin_bswap32(from[count]);
		to[count] = __builtin_bswap32(high << shift | low >> (32 - shift));
	}
}

/* Is like memmove(). If @half, the source starts at the low four bits of @from[0]. */
void bytes_move(uint8_t *to, const uint8_t *from, unsigned int count, bool half)
{
	unsigned int head = count < WORDS_FROM ? count : -(uintptr_t)to % 4;
	unsigned int skew = (uintptr_t)(from + head) % 4, shift = 8 * skew + 4 * half;
	/* Shifting reads one word ahead, which must not be beyond the source. */
	unsigned int words = head == count ? 0 : (count - head) / 4 - !!shift;
	unsigned int tail = head + 4 * words;

	if ((uintptr_t)to - (uintptr_t)from - 1 >= count) {
		for (unsigned int i = 0; i < head; i++)
			to[i] = byte_at(from + i, half);
		if (words)
			words_forwards((word_t *)(to + head), (const word_t *)(from + head - skew), words,
				       shift);
		for (unsigned int i = tail; i < count; i++)
			to[i] = byte_at(from + i, half);
		return;
	}
	for (unsigned int i = count; i-- > tail;)
		to[i] = byte_at(from + i, half);
	if (words)
		words_backwards((word_t *)(to + head), (const word_t *)(from + head - skew), words,
				shift);
	while (head--)
		to[head] = byte_at(from + head, half);
}

/* Fills memory with the bytes of a word, each of which goes where an aligned store would put it. */
void bytes_fill(uint8_t *to, uint32_t pattern, unsigned int count)
{
	const uint8_t *end = to + count;

	for (; to != end && (uintptr_t)to % 4; to++)
		*to = pattern >> (uintptr_t)to % 4 * 8;
	for (; end - to >= 16; to += 16)
		*(struct four_words *)to = (struct four_words){ { pattern, pattern, pattern, pattern } };
	for (; end - to >= 4; to += 4)
		*(word_t *)to = pattern;
	for (; to != end; pattern >>= 8)
		*to++ = pattern;
}
