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

/* Loads the console font of height 8, 12 or 16, from either version of the PSF format. */
void data_font(struct font *font, int height)
{
	size_t size, header;
	char path[64], *data;

	snprintf(path, sizeof(path), "build/data/8x%d.psf", height);
	data = data_read(path, &size);
	header = data[0] == 0x36 ? 4 : 32;
	if (size < header + 256 * height || data[header == 4 ? 3 : 20] != height)
		errx(EXIT_FAILURE, "%s is not a font of 256 glyphs of 8x%d", path, height);

	memset(font, 0, sizeof(*font));
	font->height = height;
	for (int glyph = 0; glyph < 256; glyph++)
		memcpy(font->glyph[glyph], data + header + glyph * height, height);
	free(data);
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

/* The photographs are 360x480, and are stretched to the canvas by repeating or skipping pixels. */
void data_photo(struct canvas *canvas, const char *name)
{
	static const char header[] = "P6\n360 480\n255\n";
	const uint8_t *rgb;
	char path[256], *data;
	size_t size;

	snprintf(path, sizeof(path), "build/data/%s.ppm", name);
	data = data_read(path, &size);
	if (size != strlen(header) + 3 * 360 * 480 || memcmp(data, header, strlen(header)))
		errx(EXIT_FAILURE, "%s is not a 360x480 PPM picture", path);

	for (int i = 0; i < CANVAS_PIXELS; i++) {
		int x = i % CANVAS_WIDTH * 360 / CANVAS_WIDTH;
		int y = i / CANVAS_WIDTH * 480 / CANVAS_HEIGHT;

		rgb = (uint8_t *)data + strlen(header) + 3 * (y * 360 + x);
		canvas->pixel[i] = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
	}
	canvas->damage = WHOLE_SCREEN;
	free(data);
}
