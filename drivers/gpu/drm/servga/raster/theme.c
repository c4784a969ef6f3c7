// SPDX-License-Identifier: GPL-2.0-only
/*
 * Console colour themes, on displays with two bits in each channel (RGB222)
 *
 * A theme's colours are seldom among those 64, and dithered text cannot be read. So each of the
 * console's sixteen colours is rounded once, keeping its hue. In a mode with a palette of sixteen,
 * the results become that palette.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

static bool servga_console_has_theme(const struct servga_console *console)
{
	for (unsigned int i = 0; console->width && i < SERVGA_COLOURS; i++)
		if (servga_console_index(console, servga_console_colour(i)) != (int)i)
			return true;
	return false;
}

/* Rounds a theme's colours to those of @rgb222. None becomes the same as the background. */
static void servga_theme_round(struct servga_theme *theme, const struct servga_palette *rgb222,
			       const struct servga_console *console)
{
	u32 ground = console->palette[0];
	u8 bg = servga_palette_nearest(rgb222, ground, SERVGA_NO_COLOUR);

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++) {
		u32 rgb = console->palette[i];
		u8 colour = rgb == ground ? bg : servga_palette_match(rgb222, rgb);

		/* Passing the colour as its own background asks for its hue, and no contrast. */
		if (colour == SERVGA_NO_COLOUR)
			colour = servga_colour_foreground(rgb222, console, rgb, rgb, bg);
		theme->colour[i] = colour;
		theme->rgb[i] = rgb222->rgb[colour];
	}
}

/* Follows the console's colours. Returns true if the whole frame must then be converted again. */
bool servga_raster_read_theme(struct servga_converter *conv)
{
	const struct servga_console *console = conv->source.console;
	bool indexed = conv->source.frame->indexed;
	/* A finer palette needs no rounding, and RGB121 has no colours to spare. */
	bool themed = !conv->direct && conv->raster->base.mode->gamut != SERVGA_RGB121 &&
		      conv->raster->base.mode->palette_bits <= 2 &&
		      servga_console_has_theme(console);
	struct servga_theme *theme = &conv->theme;

	if (themed == theme->present && theme->active == (themed && !indexed) &&
	    (!themed || !memcmp(theme->source, console->palette, sizeof(theme->source))))
		return false;

	memcpy(theme->source, console->palette, sizeof(theme->source));
	theme->active = themed && !indexed;
	theme->present = themed;
	if (themed) {
		servga_palette_init(&conv->palette, SERVGA_RGB222);
		servga_theme_round(theme, &conv->palette, console);
	}

	conv->palette = conv->source.palette;
	if (theme->active && conv->palette.count == SERVGA_COLOURS) {
		servga_palette_set(&conv->palette, theme->rgb);
		for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
			theme->colour[i] = servga_palette_match(&conv->palette, theme->rgb[i]);
	}
	return true;
}
