// SPDX-License-Identifier: GPL-2.0-only
/* Reading a picture file. What it is comes from its first bytes, and never from its name. */

#include <err.h>
#include <errno.h>
#include <libexif/exif-data.h>
#include <linux/kernel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "picture.h"
#include "servgactl.h"

#define EXIF_HEADER	"Exif\0"

/* Makes room for the pixels, or says why not. */
bool picture_allocate(struct picture *picture, unsigned int width, unsigned int height)
{
	picture->width = width;
	picture->height = height;
	if (width > PICTURE_SIDE_MAX || height > PICTURE_SIDE_MAX ||
	    (uint64_t)width * height > PICTURE_PIXELS_MAX) {
		snprintf(picture->fault, sizeof(picture->fault),
			 "%ux%u is too large; the limits are %d million pixels and %d to a side",
			 width, height, PICTURE_PIXELS_MAX / 1000000, PICTURE_SIDE_MAX);
		return false;
	}
	picture->rgb = calloc((size_t)width * height, 3);
	if (!picture->rgb)
		snprintf(picture->fault, sizeof(picture->fault), "there is no memory for %ux%u",
			 width, height);
	return picture->rgb;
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

/* Returns what a file that is neither PNG nor JPEG seems to be. */
static const char *other_kind(const uint8_t *file, size_t size)
{
	static const struct {
		size_t at;
		const char *magic;
		const char *name;
	} kinds[] = {
		{ 0, "GIF8", "a GIF" }, { 8, "WEBP", "a WebP" }, { 0, "BM", "a BMP" },
		{ 0, "II*", "a TIFF" }, { 0, "MM", "a TIFF" }, { 4, "ftyp", "a HEIF or AVIF" },
		{ 0, "%PDF", "a PDF" }, { 0, "<", "an SVG or HTML" }, { 0, "P6", "a PPM" },
		{ 0, "P5", "a PGM" }, { 0, "\xff\x0a", "a JPEG XL" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (size >= kinds[i].at + strlen(kinds[i].magic) &&
		    !memcmp(file + kinds[i].at, kinds[i].magic, strlen(kinds[i].magic)))
			return kinds[i].name;
	return size ? "some other" : "an empty";
}

/* Returns false if the bytes are not a usable picture; &picture.fault then says why. */
bool picture_decode(struct picture *picture, const uint8_t *file, size_t size)
{
	bool good = false;

	*picture = (struct picture){ .orientation = 1 };
	if (size >= 4 && !memcmp(file, "\x89PNG", 4))
		good = picture_from_png(picture, file, size);
	else if (size >= 2 && !memcmp(file, "\xff\xd8", 2))
		good = picture_from_jpeg(picture, file, size);
	else
		snprintf(picture->fault, sizeof(picture->fault),
			 "this is %s file, and only PNG and JPEG can be read",
			 other_kind(file, size));

	if (!good) {
		free(picture->rgb);
		picture->rgb = NULL;
	}
	return good;
}

/* Reads a whole file, or a pipe. Stops early if the input is not a picture, as it may never end. */
static uint8_t *read_file(const char *path, size_t *size)
{
	FILE *in = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	uint8_t *file = NULL;

	if (!in)
		err(errno == EACCES ? EXIT_DENIED : EXIT_PICTURE, "cannot read %s", path);
	*size = 0;
	for (size_t room = 1 << 16; !feof(in) && (!*size || *file == 0x89 || *file == 0xff);
	     room = min(2 * room, PICTURE_FILE_MAX + 1UL)) {
		file = realloc(file, room);
		if (!file)
			err(EXIT_FAILURE, "cannot read %s", path);
		*size += fread(file + *size, 1, room - *size, in);
		if (ferror(in))
			err(EXIT_PICTURE, "cannot read %s", path);
		if (*size > PICTURE_FILE_MAX)
			errx(EXIT_PICTURE, "%s: the file is larger than %d MB", path,
			     PICTURE_FILE_MAX / 1000000);
	}
	fclose(in);
	return file;
}

/* Returns a file's picture as picture_fit() makes it, or ends the program. Release it with free(). */
uint32_t *picture_fitted(const char *path, unsigned int width, unsigned int height, double aspect)
{
	uint32_t *pixel = calloc(width * height, sizeof(*pixel));
	struct picture picture;
	size_t size;
	uint8_t *file = read_file(path, &size);

	if (!pixel)
		err(EXIT_FAILURE, "%s", path);
	if (!picture_decode(&picture, file, size))
		errx(EXIT_PICTURE, "%s: %s", path, picture.fault);
	picture_fit(&picture, pixel, width, height, aspect);
	free(picture.rgb);
	free(file);
	return pixel;
}
