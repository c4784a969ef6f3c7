/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_PREVIEW_H
#define SERVGACTL_PREVIEW_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/**
 * struct preview - A picture to be written
 * @width: in pixels
 * @height: in pixels
 * @rgb: three bytes a pixel, for a GIF in at most 256 colours
 */
struct preview {
	unsigned int width;
	unsigned int height;
	uint8_t (*rgb)[3];
};

/**
 * struct preview_format - A kind of file that can be written
 * @extension: how its name ends, without the dot
 * @write: writes one to a stream in memory; returns false if memory runs out
 */
struct preview_format {
	const char *extension;
	bool (*write)(FILE *out, const struct preview *preview);
};

/* preview_formats.c: the first is the default, and the last has no extension. */
extern const struct preview_format preview_formats[];

/* preview.c */
const struct preview_format *preview_check(const char *path, const char *source);
void preview_write(const char *path, const struct preview_format *format,
		   const struct preview *preview);

#endif
