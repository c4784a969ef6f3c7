// SPDX-License-Identifier: GPL-2.0-only
/* The fonts, photographs and texts that tools/rig/data.mk prepares. A failure ends the program. */

#include <err.h>
#include <linux/font.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "data.h"

/* Returns a whole file with a zero after it. Release it with free(). */
char *data_read(const char *path, size_t *size)
{
	FILE *file = fopen(path, "rb");
	struct stat about;
	char *data;

	if (!file || fstat(fileno(file), &about))
		err(EXIT_FAILURE, "cannot read %s", path);
	*size = about.st_size;
	data = calloc(*size + 1, 1);
	if (!data || fread(data, 1, *size, file) != *size)
		errx(EXIT_FAILURE, "cannot read all of %s", path);
	fclose(file);
	return data;
}

/* Reads one entry of a PSF file's Unicode table: 16 bits in version 1, UTF-8 in version 2. */
static unsigned int next_character(const uint8_t **at, bool version1)
{
	unsigned int value = *(*at)++, more = (value >= 0xc0) + (value >= 0xe0) + (value >= 0xf0);

	if (version1)
		return value | *(*at)++ << 8;
	if (value >= 0xfe)
		return 0xff00 | value;
	for (value &= more ? 0x3f >> more : 0x7f; more; more--)
		value = value << 6 | (*(*at)++ & 0x3f);
	return value;
}

/* Like the kernel, this takes the lowest character of each glyph that is not a control code. */
static void read_unicode(struct font *font, const uint8_t *at, const uint8_t *end, bool version1)
{
	for (int glyph = 0; glyph < font->count && at < end;) {
		unsigned int value = next_character(&at, version1);

		if (value == 0xffff)
			glyph++;
		else if (value >= ' ' && value < 0xfffe &&
			 (!font->unicode[glyph] || value < font->unicode[glyph]))
			font->unicode[glyph] = value;
	}
}

/* Loads a font from either version of the PSF format. */
static void read_psf(struct font *font, const char *path)
{
	size_t size, header, bytes;
	uint8_t *data = (uint8_t *)data_read(path, &size);
	bool version1 = data[0] == 0x36;

	if (size < 32)
		errx(EXIT_FAILURE, "%s is not a font", path);
	memset(font, 0, sizeof(*font));
	header = version1 ? 4 : 32;
	font->width = version1 ? 8 : data[28];
	font->height = version1 ? data[3] : data[24];
	font->count = version1 ? 256 << (data[2] & 1) : data[16] | data[17] << 8;
	bytes = (font->width + 7) / 8 * font->height;
	if (font->count > 512 || bytes > sizeof(font->glyph[0]) ||
	    size < header + font->count * bytes)
		errx(EXIT_FAILURE, "%s is not a font of up to 512 glyphs of 16x32", path);

	for (int glyph = 0; glyph < font->count; glyph++)
		memcpy(font->glyph[glyph], data + header + glyph * bytes, bytes);
	read_unicode(font, data + header + font->count * bytes, data + size, version1);
	free(data);
}

/* Loads the tests' usual font of 8x8, 8x12 or 8x16. */
void data_font(struct font *font, int height)
{
	char path[64];

	snprintf(path, sizeof(path), "build/data/8x%d.psf", height);
	read_psf(font, path);
}

/* Loads one of the fonts of Debian's console-setup, such as "Lat15-Terminus14". */
void data_console_font(struct font *font, const char *name)
{
	char path[256];

	snprintf(path, sizeof(path), DATA_FONTS "/%s.psf", name);
	read_psf(font, path);
}

/* Stands in for the kernel's built-in fonts. */
const struct font_desc *find_font(const char *name)
{
	static uint8_t lines[256 * 16];
	static const struct font_desc desc = { lines };
	struct font font;

	data_font(&font, atoi(strchr(name, 'x') + 1));
	for (int glyph = 0; glyph < 256; glyph++)
		memcpy(lines + glyph * font.height, font.glyph[glyph], font.height);
	return &desc;
}

/* The photographs are 360x480, and are stretched to the box by repeating or skipping pixels. */
void data_photo_in(struct canvas *canvas, struct box box, const char *name)
{
	static const char header[] = "P6\n360 480\n255\n";
	const uint8_t *rgb;
	char path[256], *data;
	size_t size;

	snprintf(path, sizeof(path), "build/data/%s.ppm", name);
	data = data_read(path, &size);
	if (size != strlen(header) + 3 * 360 * 480 || memcmp(data, header, strlen(header)))
		errx(EXIT_FAILURE, "%s is not a 360x480 PPM picture", path);

	for (int y = 0; y < box.h; y++) {
		uint32_t *pixel = &canvas->pixel[(box.y + y) * CANVAS_WIDTH + box.x];

		for (int x = 0; x < box.w; x++) {
			rgb = (uint8_t *)data + strlen(header) +
			      3 * (y * 480 / box.h * 360 + x * 360 / box.w);
			pixel[x] = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
		}
	}
	canvas->damage = box_union(canvas->damage, box);
	free(data);
}

void data_photo(struct canvas *canvas, const char *name)
{
	data_photo_in(canvas, WHOLE_SCREEN, name);
}
