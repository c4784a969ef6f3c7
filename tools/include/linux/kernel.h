/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_KERNEL_H
#define _TOOLS_LINUX_KERNEL_H

#include_next <linux/kernel.h>
#include <assert.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include <linux/types.h>

#define U8_MAX			0xffU
#define S8_MAX			0x7f
#define U16_MAX			0xffff
#define U32_MAX			0xffffffffU
#define U64_MAX			(~0ULL)

#define IS_ENABLED(CONFIG_X)	(CONFIG_X)
#define BITS_PER_TYPE(type)	(8 * sizeof(type))
#define ARRAY_SIZE(a)		(sizeof(a) / sizeof((a)[0]))
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define DIV_ROUND_CLOSEST(n, d)	(((n) + (d) / 2) / (d))
#define container_of(p, type, member)	((type *)((char *)(p) - offsetof(type, member)))

#define min(a, b)	({ typeof(a) _la = (a); typeof(b) _lb = (b); _la < _lb ? _la : _lb; })
#define max(a, b)	({ typeof(a) _ha = (a); typeof(b) _hb = (b); _ha > _hb ? _ha : _hb; })
#define min3(a, b, c)	({ typeof(a) _lab = min(a, b); min(_lab, c); })
#define max3(a, b, c)	({ typeof(a) _hab = max(a, b); max(_hab, c); })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(v, low, high)	min(max(v, low), high)
#define swap(a, b)		do { typeof(a) _t = (a); (a) = (b); (b) = _t; } while (0)

#endif
