// SPDX-License-Identifier: GPL-2.0-only
/*
 * Console themes, for the raster fitter
 *
 * Each of the console's sixteen colours is rounded once, to the nearest of RGB222 in its hue, and
 * is never dithered. In a mode of sixteen colours, those become the display's palette.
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

		/* With itself as the background, a colour gives up nothing for contrast. */
		if (colour == SERVGA_NO_COLOUR)
			colour = servga_colour_foreground(rgb222, console, rgb, rgb, bg);
		theme->colour[i] = colour;
		theme->rgb[i] = rgb222->rgb[colour];
	}
}

/* Takes account of the console's colours. Returns whether that changes the meaning of any pixel. */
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
