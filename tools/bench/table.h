/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include <stddef.h>

#define TABLE_PRINTF	__attribute__((format(printf, 2, 3)))

/**
 * struct table - A table that is being filled in; it starts as all zeros
 * @caption: what it measures, and on which display
 * @columns: how many headings it has
 * @cells: the headings, and then each row from the left
 * @count: how many of @cells there are
 */
struct table {
	char *caption;
	size_t columns;
	char **cells;
	size_t count;
};

void table_caption(struct table *table, const char *format, ...) TABLE_PRINTF;
void table_headings(struct table *table, const char *format, ...) TABLE_PRINTF;
void table_text(struct table *table, const char *format, ...) TABLE_PRINTF;
void table_number(struct table *table, double value, int decimals);
char *table_finish(struct table *table);

#endif
