// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rounding the colours of text and of its backgrounds, which cannot be dithered
 *
 * Among a few saturated colours, the nearest to a muted one is a grey, so a theme would lose its
 * hues. Here a colour keeps its hue and gives up its shade. Text gives up its hue too if it would
 * otherwise not stand out from its background.
 */

#include <linux/kernel.h>

#include "frame/colour.h"

/* The hues have the numbers of the console's colours. */
enum servga_hue {
	HUE_GREY,
	HUE_RED,
	HUE_GREEN,
	HUE_YELLOW,
	HUE_BLUE,
	HUE_MAGENTA,
	HUE_CYAN,
};

/* Below this chroma, text is a tinted grey. So is any below a sixth of its brightest channel. */
#define FG_CHROMA_MIN		0x22
/* A background is a large area, and must be plainly coloured to be shown in a saturated colour. */
#define BG_CHROMA_MIN		0x40
/* A grey background below this luma becomes black, on which every hue can be read. */
#define DARK_LUMA		72
/* A theme's colour takes the hue of its number if its own is within this many degrees. */
#define THEME_HUE_RANGE		70
/* Text keeps half of its contrast in luma, and needs no more than this. */
#define CONTRAST_ENOUGH		64
/* Between two shades, text takes the one that loses less contrast: that counts this much more. */
#define CONTRAST_WEIGHT		4

/* Penalties, beside squared distances: a wrong hue outweighs any, and illegibility that too. */
#define PENALTY_HUE		((3 + CONTRAST_WEIGHT) * 256 * 256)
#define PENALTY_CONTRAST	(2 * PENALTY_HUE)

/* Each hue's angle and end. People take most of orange for yellow, and azure for blue. */
static const struct {
	u8 hue;
	u16 angle;
	u16 end;
} servga_hues[] = {
	{ HUE_RED, 0, 22 },
	{ HUE_YELLOW, 60, 63 },
	{ HUE_GREEN, 120, 160 },
	{ HUE_CYAN, 180, 200 },
	{ HUE_BLUE, 240, 268 },
	{ HUE_MAGENTA, 300, 338 },
	{ HUE_RED, 360, 360 },
};

/**
 * struct servga_hsv - A colour as hue, chroma and value
 * @angle: the hue in degrees from red, below 360
 * @chroma: the difference between the brightest channel and the darkest
 * @value: the brightest channel
 */
struct servga_hsv {
	int angle;
	int chroma;
	int value;
};

static struct servga_hsv servga_hsv_of(u32 rgb)
{
	int r = servga_channel(rgb, 0), g = servga_channel(rgb, 1), b = servga_channel(rgb, 2);
	struct servga_hsv hsv = { .value = max3(r, g, b) };

	hsv.chroma = hsv.value - min3(r, g, b);
	if (!hsv.chroma)
		return hsv;

	if (hsv.value == r)
		hsv.angle = (360 + 60 * (g - b) / hsv.chroma) % 360;
	else if (hsv.value == g)
		hsv.angle = 120 + 60 * (b - r) / hsv.chroma;
	else
		hsv.angle = 240 + 60 * (r - g) / hsv.chroma;
	return hsv;
}

static enum servga_hue servga_hue_of(u32 rgb, int min_chroma)
{
	struct servga_hsv hsv = servga_hsv_of(rgb);
	unsigned int i = 0;

	if (hsv.chroma < min_chroma || 6 * hsv.chroma <= hsv.value)
		return HUE_GREY;
	while (hsv.angle >= servga_hues[i].end)
		i++;
	return servga_hues[i].hue;
}

/* Returns the number of one of the console's colours, or -1. RGB565 is close enough. */
int servga_console_index(const struct servga_console *console, u32 rgb)
{
	for (int i = 0; console->width && i < SERVGA_COLOURS; i++)
		if (!((console->palette[i] ^ rgb) & 0xf8fcf8))
			return i;
	return -1;
}

/*
 * Returns the hue that a colour is meant to have. One theme's green is another's yellow, so the
 * number of a console's colour decides where it plausibly can.
 */
static enum servga_hue servga_hue_meant(const struct servga_console *console, u32 rgb,
					int min_chroma)
{
	struct servga_hsv hsv = servga_hsv_of(rgb);
	int index = servga_console_index(console, rgb);

	if (index < 0 || hsv.chroma < FG_CHROMA_MIN / 2)
		return servga_hue_of(rgb, min_chroma);

	for (unsigned int i = 0; i < ARRAY_SIZE(servga_hues); i++)
		if (servga_hues[i].hue == index % 8 &&
		    abs(hsv.angle - servga_hues[i].angle) <= THEME_HUE_RANGE)
			return servga_hues[i].hue;
	return servga_hue_of(rgb, index % 8 % 7 ? min_chroma : BG_CHROMA_MIN);
}

static unsigned int servga_colour_error(u32 shown, u32 rgb, enum servga_hue hue)
{
	return servga_colour_distance(shown, rgb) +
	       (servga_hue_of(shown, 1) == hue ? 0 : PENALTY_HUE);
}

/* Returns the display's colour for a background, or for any other area that is shown flat. */
u8 servga_colour_background(const struct servga_palette *palette,
			    const struct servga_console *console, u32 rgb)
{
	unsigned int best_error = UINT_MAX;
	u8 best = servga_palette_match(palette, rgb);
	enum servga_hue hue;

	if (best != SERVGA_NO_COLOUR)
		return best;

	hue = servga_hue_meant(console, rgb, BG_CHROMA_MIN);
	if (hue == HUE_GREY && servga_luma(rgb) < DARK_LUMA)
		rgb = 0;
	for (u8 i = 0; i < palette->count; i++) {
		unsigned int error = servga_colour_error(palette->rgb[i], rgb, hue);

		if (error < best_error) {
			best_error = error;
			best = i;
		}
	}
	return best;
}

/* Returns whether text in @rgb on @bg_rgb keeps enough contrast in the display's @fg on @bg. */
bool servga_colour_stands_out(const struct servga_palette *palette, u32 rgb, u32 bg_rgb, u8 fg,
			      u8 bg)
{
	int needed = min(abs(servga_luma(rgb) - servga_luma(bg_rgb)) / 2, CONTRAST_ENOUGH);

	return fg != bg &&
	       abs(servga_luma(palette->rgb[fg]) - servga_luma(palette->rgb[bg])) >= needed;
}

/**
 * servga_colour_foreground() - Choose the display's colour for text
 * @palette: the display's colours
 * @console: the console that draws the frame, if any
 * @rgb: the colour of the text
 * @bg_rgb: the colour of its background
 * @bg: the display's colour for that background
 *
 * Return: a colour other than @bg.
 */
u8 servga_colour_foreground(const struct servga_palette *palette,
			    const struct servga_console *console, u32 rgb, u32 bg_rgb, u8 bg)
{
	enum servga_hue hue = servga_hue_meant(console, rgb, FG_CHROMA_MIN);
	int contrast = abs(servga_luma(rgb) - servga_luma(bg_rgb));
	unsigned int best_error = UINT_MAX;
	u8 best = 0;

	for (u8 i = 0; i < palette->count; i++) {
		unsigned int error = servga_colour_error(palette->rgb[i], rgb, hue);
		int lost = contrast - abs(servga_luma(palette->rgb[i]) - servga_luma(bg_rgb));

		if (lost > 0)
			error += CONTRAST_WEIGHT * lost * lost;
		if (!servga_colour_stands_out(palette, rgb, bg_rgb, i, bg))
			error += PENALTY_CONTRAST;
		if (i != bg && error < best_error) {
			best_error = error;
			best = i;
		}
	}
	return best;
}
