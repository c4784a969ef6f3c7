// SPDX-License-Identifier: GPL-2.0-only
/* Where convert's or screenshot's output goes, and in which format. Every failure ends the program. */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "choices.h"
#include "preview.h"
#include "servgactl.h"

static const struct preview_format *format_of(const char *path)
{
	const char *name = basename(path), *dot = strrchr(name, '.');
	struct choices extensions = {};

	if (!dot)
		return preview_formats;
	for (const struct preview_format *format = preview_formats; format->extension; format++) {
		if (!strcasecmp(dot + 1, format->extension))
			return format;
		choices_add(&extensions, ".%s", format->extension);
	}
	errx(EXIT_USAGE, "cannot write a '%s' file; end the name in %s", dot,
	     choices_text(&extensions, "or"));
}

static bool look_up(const char *path, int standard, struct stat *file)
{
	return !(strcmp(path, "-") ? stat(path, file) : fstat(standard, file));
}

/* Returns the format that @path asks for, if a preview of @source may be written there. */
const struct preview_format *preview_check(const char *path, const char *source)
{
	struct stat from, to;

	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		errx(EXIT_USAGE, "standard output is a terminal; redirect it, or name a file");
	if (!look_up(path, STDOUT_FILENO, &to))
		return format_of(path);
	if (S_ISDIR(to.st_mode))
		errx(EXIT_FAILURE, "cannot write %s: it is a directory", path);
	if (S_ISREG(to.st_mode) && look_up(source, STDIN_FILENO, &from) &&
	    from.st_dev == to.st_dev && from.st_ino == to.st_ino)
		errx(EXIT_USAGE, "%s is the picture itself; give another name", path);
	return format_of(path);
}

static bool put_and_close(FILE *file, const char *bytes, size_t size)
{
	bool written = fwrite(bytes, size, 1, file) == 1;

	return !fclose(file) && written;
}

/* A file is written beside its place first, so that a failure leaves an old one whole. */
static void replace(const char *path, const struct stat *old, const char *bytes, size_t size)
{
	char *real = realpath(path, NULL), *temporary;
	FILE *file;

	if (asprintf(&temporary, "%s.%d~", real ?: path, getpid()) < 0)
		fail("cannot write %s", path);
	file = fopen(temporary, "wbx");
	if (!file)
		fail("cannot write %s", path);
	if (old)
		fchmod(fileno(file), old->st_mode & ACCESSPERMS);
	if (!put_and_close(file, bytes, size) || rename(temporary, real ?: path)) {
		warn("cannot write %s", path);
		unlink(temporary);
		exit(EXIT_FAILURE);
	}
	free(temporary);
	free(real);
}

/* Writes a preview to @path, or for "-" to standard output. */
void preview_write(const char *path, const struct preview_format *format,
		   const struct preview *preview)
{
	struct stat old;
	char *bytes;
	size_t size;
	FILE *file = open_memstream(&bytes, &size);

	if (!file || !format->write(file, preview) || ferror(file) || fclose(file))
		errx(EXIT_FAILURE, "there is no memory to make %s", path);

	if (!strcmp(path, "-")) {
		if (fwrite(bytes, size, 1, stdout) != 1)
			fail("cannot write to standard output");
	} else if (stat(path, &old)) {
		replace(path, NULL, bytes, size);
	} else if (S_ISREG(old.st_mode) && old.st_nlink) {
		replace(path, &old, bytes, size);
	} else {
		file = fopen(path, "wb");
		if (!file || !put_and_close(file, bytes, size))
			fail("cannot write %s", path);
	}
	free(bytes);
}
