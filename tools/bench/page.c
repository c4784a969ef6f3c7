// SPDX-License-Identifier: GPL-2.0-only
/*
 * Replaces the marked regions of a page of the manual, and keeps the rest
 *
 * The markers are comments of reStructuredText, each a whole line:
 *
 *	.. servga-bench begin NAME
 *	.. servga-bench end
 *
 * A page must have each region exactly once. The new page is written beside the old one and then
 * renamed, so any error leaves the old one as it was.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "page.h"

#define MARKER	".. servga-bench "
#define BEGIN	MARKER "begin "
#define END	MARKER "end"

/**
 * struct reader - The state of a pass over a page
 * @regions: the regions that it must have
 * @count: how many there are
 * @seen: whether each has begun
 * @open: the one that has begun and not ended, or NULL
 */
struct reader {
	const struct page_region *regions;
	size_t count;
	bool *seen;
	const struct page_region *open;
};

/* Opens or closes a region. Returns what is wrong with the marker, or NULL. */
static const char *follow_marker(struct reader *reader, const char *line)
{
	if (!strcmp(line, END)) {
		if (!reader->open)
			return "no table has begun";
		reader->open = NULL;
		return NULL;
	}
	if (strncmp(line, BEGIN, strlen(BEGIN)))
		return "a marker is 'begin NAME' or 'end'";
	if (reader->open)
		return "the table above has no end";

	for (size_t i = 0; i < reader->count; i++) {
		if (strcmp(line + strlen(BEGIN), reader->regions[i].name))
			continue;
		if (reader->seen[i])
			return "the page has that table already";
		reader->seen[i] = true;
		reader->open = &reader->regions[i];
		return NULL;
	}
	return "the benchmark has no such table";
}

static bool copy_lines(struct reader *reader, const char *path, FILE *in, FILE *out)
{
	const char *error = NULL;
	char *line = NULL;
	size_t size = 0;

	for (int number = 1; !error && getline(&line, &size, in) >= 0; number++) {
		if (strncmp(line, MARKER, strlen(MARKER))) {
			if (!reader->open || !reader->open->text)
				fputs(line, out);
			continue;
		}
		fputs(line, out);
		line[strcspn(line, "\n")] = '\0';
		error = follow_marker(reader, line);
		if (error)
			warnx("%s:%d: '%s': %s", path, number, line, error);
		else if (reader->open && reader->open->text)
			fprintf(out, "\n%s\n", reader->open->text);
	}
	free(line);
	if (ferror(in))
		warn("cannot read %s", path);
	return !error && !ferror(in);
}

static bool is_complete(const struct reader *reader, const char *path)
{
	bool complete = !reader->open;

	if (reader->open)
		warnx("%s: the table '%s' has no '" END "'", path, reader->open->name);
	for (size_t i = 0; i < reader->count; i++) {
		if (!reader->seen[i])
			warnx("%s: there is no '" BEGIN "%s'", path, reader->regions[i].name);
		complete &= reader->seen[i];
	}
	return complete;
}

/* Returns the new page, which the caller frees; or says what is wrong and returns NULL. */
static char *new_page(const char *path, const struct page_region *regions, size_t count)
{
	struct reader reader = { .regions = regions, .count = count };
	FILE *in = fopen(path, "r"), *out;
	size_t size;
	char *text;
	bool good;

	if (!in) {
		warn("cannot read %s", path);
		return NULL;
	}
	reader.seen = calloc(count, sizeof(*reader.seen));
	out = open_memstream(&text, &size);
	if (!reader.seen || !out)
		err(EXIT_FAILURE, "%s", path);

	good = copy_lines(&reader, path, in, out) && is_complete(&reader, path);
	if (fclose(out))
		err(EXIT_FAILURE, "%s", path);
	fclose(in);
	free(reader.seen);
	if (good)
		return text;
	free(text);
	return NULL;
}

/* Returns whether the page's markers are right, and says why not. */
bool page_check(const char *path, const struct page_region *regions, size_t count)
{
	char *text = new_page(path, regions, count);
	bool good = text;

	free(text);
	return good;
}

static bool replace_file(const char *path, const char *text)
{
	bool written = false;
	char *temporary;
	struct stat old;
	FILE *out;

	if (asprintf(&temporary, "%s.new", path) < 0)
		err(EXIT_FAILURE, "%s", path);
	out = fopen(temporary, "w");
	if (out) {
		written = fputs(text, out) >= 0;
		written = !fclose(out) && written && !stat(path, &old) &&
			  !chmod(temporary, old.st_mode) && !rename(temporary, path);
	}
	if (!written) {
		warn("cannot write %s", temporary);
		unlink(temporary);
	}
	free(temporary);
	return written;
}

/* Gives each region its new text. Returns false, having said why, if the page stays as it was. */
bool page_write(const char *path, const struct page_region *regions, size_t count)
{
	char *text = new_page(path, regions, count);
	bool written = text && replace_file(path, text);

	free(text);
	return written;
}
