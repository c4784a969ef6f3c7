// SPDX-License-Identifier: GPL-2.0-only
/* Converts a screenshot to packed RGB, and writes it as a PNG file */

#include <err.h>
#include <png.h>
#include <stdlib.h>

#include "screenshot.h"

/* Returns three bytes for each pixel, in a buffer that the next call reuses. */
const uint8_t *screenshot_rgb(const struct emu_screenshot *shot)
{
	static uint8_t rgb[EMU_WIDTH_MAX * EMU_HEIGHT_MAX * 3];

	for (size_t i = 0; i < shot->width * shot->height * 3; i++)
		rgb[i] = shot->pixel[i / 3] >> (16 - i % 3 * 8);
	return rgb;
}

/* Writes a PNG with one pixel for each of the mode's. On failure, warns and returns false. */
bool screenshot_save(const struct emu_screenshot *shot, const char *path)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = shot->width,
		.height = shot->height,
		.format = PNG_FORMAT_RGB,
	};
	FILE *file = fopen(path, "wb");
	bool good;

	if (!file) {
		warn("cannot write %s", path);
		return false;
	}
	good = png_image_write_to_stdio(&image, file, 0, screenshot_rgb(shot), 0, NULL);
	if (fclose(file) || !good) {
		warn("cannot write %s", path);
		return false;
	}
	return true;
}
