/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_BITMAP_H
#define _TOOLS_LINUX_BITMAP_H

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#define BITS_PER_LONG			(8 * __SIZEOF_LONG__)
#define DECLARE_BITMAP(name, bits)	unsigned long name[DIV_ROUND_UP(bits, BITS_PER_LONG)]

static inline bool test_bit(unsigned int n, const unsigned long *map)
{
	return map[n / BITS_PER_LONG] & BIT(n % BITS_PER_LONG);
}

static inline void __set_bit(unsigned int n, unsigned long *map)
{
	map[n / BITS_PER_LONG] |= BIT(n % BITS_PER_LONG);
}

static inline void __clear_bit(unsigned int n, unsigned long *map)
{
	map[n / BITS_PER_LONG] &= ~BIT(n % BITS_PER_LONG);
}

static inline void __assign_bit(unsigned int n, unsigned long *map, bool value)
{
	if (value)
		__set_bit(n, map);
	else
		__clear_bit(n, map);
}

static inline void bitmap_set(unsigned long *map, unsigned int start, unsigned int count)
{
	while (count--)
		__set_bit(start++, map);
}

static inline void bitmap_zero(unsigned long *map, unsigned int bits)
{
	memset(map, 0, DIV_ROUND_UP(bits, BITS_PER_LONG) * sizeof(*map));
}

static inline void bitmap_copy(unsigned long *to, const unsigned long *from, unsigned int bits)
{
	memcpy(to, from, DIV_ROUND_UP(bits, BITS_PER_LONG) * sizeof(*to));
}

static inline void bitmap_or(unsigned long *to, const unsigned long *a, const unsigned long *b,
			     unsigned int bits)
{
	for (unsigned int n = 0; n < DIV_ROUND_UP(bits, BITS_PER_LONG); n++)
		to[n] = a[n] | b[n];
}

static inline unsigned int bitmap_weight(const unsigned long *map, unsigned int bits)
{
	unsigned int whole = bits / BITS_PER_LONG, rest = bits % BITS_PER_LONG;
	unsigned int weight = rest ? hweight64(map[whole] & (BIT(rest) - 1)) : 0;

	while (whole--)
		weight += hweight64(map[whole]);
	return weight;
}

/* Finds the next bit that is set once each word has been XORed with @invert. */
static inline unsigned int find_next(const unsigned long *map, unsigned int bits, unsigned int n,
				     unsigned long invert)
{
	while (n < bits) {
		unsigned long rest = (map[n / BITS_PER_LONG] ^ invert) >> (n % BITS_PER_LONG);

		if (rest)
			return min_t(unsigned int, n + __builtin_ctzl(rest), bits);
		n = (n / BITS_PER_LONG + 1) * BITS_PER_LONG;
	}
	return bits;
}

#define find_next_bit(map, bits, n)		find_next(map, bits, n, 0)
#define find_next_zero_bit(map, bits, n)	find_next(map, bits, n, ~0UL)

static inline bool bitmap_empty(const unsigned long *map, unsigned int bits)
{
	return find_next_bit(map, bits, 0) == bits;
}

#define for_each_set_bit(n, map, bits) \
	for ((n) = 0; (n) = find_next_bit(map, bits, n), (n) < (bits); (n)++)

#endif
