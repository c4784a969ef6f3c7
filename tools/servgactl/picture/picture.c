// SPDX-License-Identifier: GPL-2.0-only
/* Reading a picture file. What it is comes from its first bytes, and never from its name. */

#include <err.h>
#include <errno.h>
#include <libexif/exif-data.h>
#include <linux/kernel.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "picture.h"
#include "servgactl/servgactl.h"

#define EXIF_HEADER	"Exif\0"

/* The kinds of file, by the bytes at some offset. Those without a decoder can at least be named. */
static const struct kind {
	size_t at;
	const char *magic;
	bool (*decode)(struct picture *picture, const uint8_t *file, size_t size);
	const char *name;
} kinds[] = {
	{ 0, "\x89PNG", .decode = picture_from_png },
	{ 0, "\xff\xd8", .decode = picture_from_jpeg },
	{ 0, "GIF8", .decode = picture_from_gif },
	{ 0, "BM", .decode = picture_from_bmp },
	{ 8, "WEBP", .decode = picture_from_webp },
	{ 0, "P1", .decode = picture_from_pnm },
	{ 0, "P2", .decode = picture_from_pnm },
	{ 0, "P3", .decode = picture_from_pnm },
	{ 0, "P4", .decode = picture_from_pnm },
	{ 0, "P5", .decode = picture_from_pnm },
	{ 0, "P6", .decode = picture_from_pnm },
	{ 0, "P7", .decode = picture_from_pnm },
	{ 0, "II*", .name = "a TIFF" },
	{ 0, "MM", .name = "a TIFF" },
	{ 4, "ftyp", .name = "a HEIF or AVIF" },
	{ 0, "%PDF", .name = "a PDF" },
	{ 0, "<", .name = "an SVG or HTML" },
	{ 0, "\xff\x0a", .name = "a JPEG XL" },
	{ 0, "", .name = "some other" },
};

static const struct kind *kind_of(const uint8_t *file, size_t size)
{
	const struct kind *kind = kinds;

	while (size < kind->at + strlen(kind->magic) ||
	       memcmp(file + kind->at, kind->magic, strlen(kind->magic)))
		kind++;
	return kind;
}

/* Notes why the picture cannot be read, and returns false. */
bool picture_fault(struct picture *picture, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(picture->fault, sizeof(picture->fault), format, args);
	va_end(args);
	return false;
}

/* Takes the picture's size, or says why not. */
bool picture_measure(struct picture *picture, unsigned int width, unsigned int height)
{
	picture->width = width;
	picture->height = height;
	if (!width || !height)
		return picture_fault(picture, "%ux%u has no pixels", width, height);
	if (width > PICTURE_SIDE_MAX || height > PICTURE_SIDE_MAX ||
	    (uint64_t)width * height > PICTURE_PIXELS_MAX)
		return picture_fault(picture,
				     "%ux%u is too large; the limits are %d million pixels and %d to a side",
				     width, height, PICTURE_PIXELS_MAX / 1000000, PICTURE_SIDE_MAX);
	return true;
}

/* Makes room for the pixels, all transparent, or says why not. */
bool picture_allocate(struct picture *picture, unsigned int width, unsigned int height)
{
	if (!picture_measure(picture, width, height))
		return false;
	picture->pixel = calloc((size_t)width * height, sizeof(*picture->pixel));
	return picture->pixel ||
	       picture_fault(picture, "there is no memory for %ux%u", width, height);
}

/* Takes the orientation from EXIF data that starts at its TIFF header. Damage leaves it alone. */
void picture_orient(struct picture *picture, const uint8_t *tiff, size_t size)
{
	uint8_t *block = malloc(sizeof(EXIF_HEADER) + size);
	ExifData *exif = NULL;
	ExifEntry *entry;

	if (block) {
		memcpy(mempcpy(block, EXIF_HEADER, sizeof(EXIF_HEADER)), tiff, size);
		exif = exif_data_new_from_data(block, sizeof(EXIF_HEADER) + size);
		free(block);
	}
	if (!exif)
		return;

	entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2) {
		unsigned int value = exif_get_short(entry->data, exif_data_get_byte_order(exif));

		picture->orientation = value >= 1 && value <= 8 ? value : 1;
	}
	exif_data_unref(exif);
}

/* Returns false if the bytes are not a usable picture; &picture.fault then says why. */
bool picture_decode(struct picture *picture, const uint8_t *file, size_t size)
{
	const struct kind *kind = kind_of(file, size);

	*picture = (struct picture){ .orientation = 1 };
	if (!kind->decode)
		return picture_fault(picture,
				     "this is %s file, and only PNG, JPEG, GIF, BMP, WebP and PNM can be read",
				     size ? kind->name : "an empty");
	if (kind->decode(picture, file, size))
		return true;
	free(picture->pixel);
	picture->pixel = NULL;
	return false;
}

/* Reads a whole file, or a pipe. Stops early if the input is not a picture, as it may never end. */
static uint8_t *read_file(FILE *in, const char *name, size_t *size)
{
	uint8_t *file = NULL;

	*size = 0;
	for (size_t room = 1 << 16; !feof(in) && (!*size || kind_of(file, *size)->decode);
	     room = min(2 * room, PICTURE_FILE_MAX + 1UL)) {
		file = realloc(file, room);
		if (!file)
			err(EXIT_FAILURE, "cannot read %s", name);
		*size += fread(file + *size, 1, room - *size, in);
		if (ferror(in))
			err(EXIT_PICTURE, "cannot read %s", name);
		if (*size > PICTURE_FILE_MAX)
			errx(EXIT_PICTURE, "%s: the file is larger than %d MB", name,
			     PICTURE_FILE_MAX / 1000000);
	}
	return file;
}

/*
 * Returns the picture in a file, or for "-" on standard input, as picture_fit() makes it; or ends
 * the program. Release it with free().
 */
uint32_t *picture_fitted(const char *path, uint32_t ground, unsigned int width,
			 unsigned int height, double aspect)
{
	FILE *in = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	const char *name = in == stdin ? "standard input" : path;
	struct picture picture;
	uint32_t *pixel;
	uint8_t *file;
	size_t size;

	if (!in)
		err(errno == EACCES ? EXIT_DENIED : EXIT_PICTURE, "cannot read %s", name);
	file = read_file(in, name, &size);
	fclose(in);
	if (!picture_decode(&picture, file, size))
		errx(EXIT_PICTURE, "%s: %s", name, picture.fault);

	pixel = calloc(width * height, sizeof(*pixel));
	if (!pixel)
		err(EXIT_FAILURE, "cannot scale %s", name);
	picture_fit(&picture, ground == PICTURE_GROUND_AUTO ? picture_ground(&picture) : ground,
		    pixel, width, height, aspect);
	free(picture.pixel);
	free(file);
	return pixel;
}
