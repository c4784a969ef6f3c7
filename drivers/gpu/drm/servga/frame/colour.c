// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rounding the colours of text and of its backgrounds, which cannot be dithered
 *
 * Among a few saturated colours, the nearest to a muted red is a grey, so plain rounding would make
 * a console theme colourless. Instead the colour wheel is divided into six hues, and the display's
 * colour with the least error is chosen, with a penalty for another hue. A muted red thus becomes a
 * pure red. Text pays a still larger penalty if it would not stand out from its background.
 *
 * Chroma is the difference between a colour's brightest channel and its darkest; luma is
 * brightness.
 */

#include <linux/kernel.h>

#include "frame/colour.h"

/* Numbered as the first seven ANSI colours are */
enum servga_hue {
	HUE_GREY,
	HUE_RED,
	HUE_GREEN,
	HUE_YELLOW,
	HUE_BLUE,
	HUE_MAGENTA,
	HUE_CYAN,
};

/* Text below this chroma is grey. Less keeps pastel hues, but turns tinted greys into colours. */
#define FG_CHROMA_MIN		0x22
/* The same for a background. It is higher, because a large area in a vivid colour is glaring. */
#define BG_CHROMA_MIN		0x40
/* A grey background below this luma becomes black: a worse match, but every hue shows on it. */
#define DARK_LUMA		72
/* A theme's "green" counts as green if within this many degrees of it. More overrules the theme. */
#define THEME_HUE_RANGE		70
/* Text must keep half of its contrast in luma, up to this much. More would cost it its hue. */
#define CONTRAST_ENOUGH		64
/* The weight of lost contrast against colour error: more gives bolder but less faithful text. */
#define CONTRAST_WEIGHT		4
/* A colour of this chroma counts as about half as far from grey as a pure one does. */
#define CHROMA_KNEE		48

/* A wrong hue outweighs any squared distance, and too little contrast outweighs a wrong hue. */
#define PENALTY_HUE		((3 + CONTRAST_WEIGHT) * 256 * 256)
#define PENALTY_CONTRAST	(2 * PENALTY_HUE)

/* Each hue's angle on the colour wheel, and where it ends. Orange is yellow, and azure blue. */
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

	/* In a bright colour, the same chroma is a paler tint. */
	if (hsv.chroma < min_chroma || 6 * hsv.chroma <= hsv.value)
		return HUE_GREY;
	while (hsv.angle >= servga_hues[i].end)
		i++;
	return servga_hues[i].hue;
}

/* Returns a colour's index in the console's palette, compared as RGB565; or -1. */
int servga_console_index(const struct servga_console *console, u32 rgb)
{
	for (int i = 0; console->width && i < SERVGA_COLOURS; i++)
		if (!((console->palette[i] ^ rgb) & 0xf8fcf8))
			return i;
	return -1;
}

/*
 * Returns the hue that a colour is meant to have. Some themes' green is nearer to yellow, so a
 * colour in the console's palette gets the hue of its ANSI number, unless it is far from that.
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
	/* ANSI black (0) and white (7) are often tinted, and are still meant as greys. */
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

/* Converts a colour to luma and two opponent axes, on which chroma counts less as it grows. */
static void servga_colour_opponent(u32 rgb, int axis[3])
{
	int r = servga_channel(rgb, 0), g = servga_channel(rgb, 1), b = servga_channel(rgb, 2);
	int knee = max3(r, g, b) - min3(r, g, b) + CHROMA_KNEE;

	axis[0] = 3 * servga_luma(rgb) / 2;
	axis[1] = (2 * r - g - b) * 128 / knee;
	axis[2] = (g - b) * 222 / knee;
}

/* Returns a squared distance by which a dark blue is nearer to a bright blue than to black. */
unsigned int servga_colour_hue_distance(u32 a, u32 b)
{
	unsigned int sum = 0;
	int from[3], to[3];

	servga_colour_opponent(a, from);
	servga_colour_opponent(b, to);
	for (unsigned int c = 0; c < 3; c++)
		sum += (from[c] - to[c]) * (from[c] - to[c]);
	return sum;
}

/* Returns the nearest by that distance of the colours in the mask @allowed, which has some. */
u8 servga_palette_nearest_hue(const struct servga_palette *palette, u64 allowed, u32 rgb)
{
	unsigned int least = UINT_MAX;
	u8 best = 0;

	for (; allowed; allowed &= allowed - 1) {
		u32 other = palette->rgb[__ffs64(allowed)];
		unsigned int distance = other == rgb ? 0 :
						       1 + servga_colour_hue_distance(rgb, other);

		if (distance < least) {
			least = distance;
			best = __ffs64(allowed);
		}
	}
	return best;
}
