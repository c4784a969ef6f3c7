/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PAGE_H
#define BENCH_PAGE_H

#include <stdbool.h>
#include <stddef.h>

/**
 * struct page_region - A part of a page that the benchmark writes
 * @name: the name in its marker
 * @text: its new lines, or NULL to keep those that it has
 */
struct page_region {
	const char *name;
	char *text;
};

bool page_check(const char *path, const struct page_region *regions, size_t count);
bool page_write(const char *path, const struct page_region *regions, size_t count);

#endif
