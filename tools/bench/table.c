// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays out the benchmark's tables as reStructuredText, which reads as well on a terminal
 *
 * Give a table its caption and headings, then its cells row by row. Each column is as wide as its
 * widest cell, and its heading is wrapped to fit. All text is ASCII, so that a byte is a column.
 */

#include <assert.h>
#include <err.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "table.h"

#define COLUMNS_MAX	16
#define HEADING_LINES	4
#define INDENT		"   "

static char *format_text(const char *format, va_list arguments)
{
	char *text;

	if (vasprintf(&text, format, arguments) < 0)
		err(EXIT_FAILURE, "a table");
	return text;
}

void table_caption(struct table *table, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	table->caption = format_text(format, arguments);
	va_end(arguments);
}

/* Adds the next cell. A row's first must not be blank, or it would continue the row above. */
void table_text(struct table *table, const char *format, ...)
{
	va_list arguments;

	table->cells = reallocarray(table->cells, table->count + 1, sizeof(*table->cells));
	if (!table->cells)
		err(EXIT_FAILURE, "a table");
	va_start(arguments, format);
	table->cells[table->count++] = format_text(format, arguments);
	va_end(arguments);
}

/* Adds the next cell, which is blank if @value is NAN. */
void table_number(struct table *table, double value, int decimals)
{
	if (isnan(value))
		table_text(table, "%s", "");
	else
		table_text(table, "%.*f", decimals, value);
}

/* Adds columns, whose headings are separated by '|'. */
void table_headings(struct table *table, const char *format, ...)
{
	va_list arguments;
	char *all, *rest;

	assert(table->count == table->columns);
	va_start(arguments, format);
	all = format_text(format, arguments);
	va_end(arguments);
	for (rest = all; rest; table->columns++)
		table_text(table, "%s", strsep(&rest, "|"));
	free(all);
}

/* Returns the length of the whole words at the start of @text that fit in @width. */
static int first_line(const char *text, int width)
{
	int length = strnlen(text, width);

	while (length && text[length] && text[length] != ' ')
		length--;
	return length;
}

static const char *next_line(const char *text, int width)
{
	text += first_line(text, width);
	return text + (*text == ' ');
}

static bool fits(const char *text, int width, int lines)
{
	while (lines--)
		text = next_line(text, width);
	return !*text;
}

static int column_width(const struct table *table, size_t column)
{
	int width = 1;

	for (size_t i = column; i < table->count; i += table->columns) {
		/* A second line in the first column would start another row. */
		int lines = column && i == column ? HEADING_LINES : 1;

		while (!fits(table->cells[i], width, lines))
			width++;
	}
	return width;
}

static void print_rule(FILE *out, const int *width, size_t columns)
{
	fputs(INDENT, out);
	for (size_t column = 0; column < columns; column++) {
		for (int i = 0; i < width[column]; i++)
			fputc('=', out);
		fputs(column + 1 < columns ? "  " : "\n", out);
	}
}

/* Prints as many lines as the cells need. With @align_right, only the first column is not. */
static void print_row(FILE *out, char **cells, const int *width, size_t columns, bool align_right)
{
	const char *rest[COLUMNS_MAX];
	bool more = true;

	memcpy(rest, cells, columns * sizeof(*rest));
	while (more) {
		/* Spaces are held back until a word follows, so that no line ends in one. */
		int spaces = strlen(INDENT);

		more = false;
		for (size_t column = 0; column < columns; column++) {
			int length = first_line(rest[column], width[column]);
			int before = align_right && column ? width[column] - length : 0;

			spaces += before;
			if (length) {
				fprintf(out, "%*s%.*s", spaces, "", length, rest[column]);
				spaces = 0;
			}
			spaces += width[column] - length - before + 2;
			rest[column] = next_line(rest[column], width[column]);
			more |= *rest[column];
		}
		fputc('\n', out);
	}
}

/* Empties @table, and returns it as a "table" directive, which the caller frees. */
char *table_finish(struct table *table)
{
	size_t columns = table->columns, size;
	int width[COLUMNS_MAX];
	char *text;
	FILE *out = open_memstream(&text, &size);

	assert(columns && columns <= COLUMNS_MAX && table->count % columns == 0);
	if (!out)
		err(EXIT_FAILURE, "a table");
	for (size_t column = 0; column < columns; column++)
		width[column] = column_width(table, column);

	fprintf(out, ".. table:: %s\n\n", table->caption);
	print_rule(out, width, columns);
	print_row(out, table->cells, width, columns, false);
	print_rule(out, width, columns);
	for (size_t i = columns; i < table->count; i += columns)
		print_row(out, table->cells + i, width, columns, true);
	print_rule(out, width, columns);
	if (fclose(out))
		err(EXIT_FAILURE, "a table");

	while (table->count)
		free(table->cells[--table->count]);
	free(table->cells);
	free(table->caption);
	*table = (struct table){};
	return text;
}
