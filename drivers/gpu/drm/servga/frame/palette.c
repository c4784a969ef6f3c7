// SPDX-License-Identifier: GPL-2.0-only
/* Arithmetic on colours: matching them to a palette, distances, and gamma conversion */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "frame/palette.h"

#define BROWN		3
#define LEVEL_STEP	0x55

/* Gamma 2.2 in integers: x^2.2 is x^2 times the fifth root of x. */
static u16 servga_gamma_decode(unsigned int value)
{
	u64 fifth_power = div_u64((u64)value << 55, 255);
	u64 root = 0;

	for (u64 bit = 1 << 11; bit; bit >>= 1) {
		u64 next = root | bit;

		if (next * next * next * next * next <= fifth_power)
			root = next;
	}
	return (div_u64(root * value * value * SERVGA_LINEAR_MAX, 255 * 255) + (1 << 10)) >> 11;
}

static u32 servga_rgbi_colour(unsigned int number)
{
	return LEVEL_STEP * ((number & 1) << 17 | (number & 2) << 8 | (number & 4) >> 1 |
			     (number & 8 ? 0x010101 : 0));
}

/* Returns one of the Linux console's sixteen colours. */
u32 servga_console_colour(unsigned int number)
{
	return number == BROWN ? 0xaa5500 : servga_rgbi_colour(number);
}

/* Returns the colour that has a number in a gamut. */
u32 servga_gamut_colour(enum servga_gamut gamut, unsigned int number)
{
	switch (gamut) {
	case SERVGA_RGBI:
		return servga_rgbi_colour(number);
	case SERVGA_CONSOLE:
		return servga_console_colour(number);
	case SERVGA_RGB121:
		return 0xff * ((number & 8) << 13 | (number & 1)) +
		       LEVEL_STEP * ((number & 6) << 7);
	case SERVGA_RGB555:
		return DIV_ROUND_CLOSEST((number >> 10 & 31) * 255, 31) << 16 |
		       DIV_ROUND_CLOSEST((number >> 5 & 31) * 255, 31) << 8 |
		       DIV_ROUND_CLOSEST((number & 31) * 255, 31);
	default:
		return LEVEL_STEP * ((number & 48) << 12 | (number & 12) << 6 | (number & 3));
	}
}

/* Returns the nearest colour that has only so many bits in each channel. */
u32 servga_colour_round(u32 rgb, unsigned int bits)
{
	unsigned int top = BIT(bits) - 1;
	u32 rounded = 0;

	for (unsigned int c = 0; c < 3; c++) {
		unsigned int level = DIV_ROUND_CLOSEST(servga_channel(rgb, c) * top, 255);

		rounded = rounded << 8 | DIV_ROUND_CLOSEST(level * 255, top);
	}
	return rounded;
}

/* Rounds a colour for a palette of @bits a channel. 1 means RGB121, which has no greys. */
u32 servga_colour_in_palette(u32 rgb, unsigned int bits)
{
	if (bits > 1)
		return servga_colour_round(rgb, bits);
	if (rgb == servga_channel(rgb, 0) * 0x010101U)
		return rgb < 0x404040 ? 0 : SERVGA_RGB_MASK;
	return (servga_colour_round(rgb, 1) & 0xff00ff) | (servga_colour_round(rgb, 2) & 0x00ff00);
}

static void servga_palette_add(struct servga_palette *palette, u32 rgb, u8 colour)
{
	for (unsigned int c = 0; c < 3; c++) {
		int last = min(servga_channel(rgb, c) + SERVGA_MATCH_RANGE, 255);

		for (int value = max(servga_channel(rgb, c) - SERVGA_MATCH_RANGE, 0); value <= last;
		     value++)
			palette->near[c][value] |= BIT_ULL(colour);
	}
}

/* Builds a palette's tables. */
void servga_palette_init(struct servga_palette *palette, enum servga_gamut gamut)
{
	for (int value = 0; value < 256; value++)
		palette->linear[value] = servga_gamma_decode(value);
	/*
	 * A one-bit channel is switched on at a fifth of full intensity, so its errors are large.
	 */
	palette->error_max = gamut == SERVGA_RGB121 ? SERVGA_LINEAR_MAX : SERVGA_LINEAR_MAX / 2;

	memset(palette->near, 0, sizeof(palette->near));
	palette->count = gamut < SERVGA_RGB222 ? SERVGA_COLOURS : BITS_PER_TYPE(u64);
	for (unsigned int i = 0; i < palette->count; i++) {
		palette->rgb[i] = servga_gamut_colour(gamut, i);
		servga_palette_add(palette, palette->rgb[i], i);
	}
	/* The console's brown is equally far from several RGBI colours. Make it dark yellow. */
	if (gamut == SERVGA_RGBI)
		servga_palette_add(palette, servga_console_colour(BROWN), BROWN);
}

/* Replaces the colours of a palette with %SERVGA_COLOURS others. */
void servga_palette_set(struct servga_palette *palette, const u32 *colours)
{
	memset(palette->near, 0, sizeof(palette->near));
	palette->count = SERVGA_COLOURS;
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++) {
		palette->rgb[i] = colours[i];
		servga_palette_add(palette, colours[i], i);
	}
}

/* Returns the index of the entry of @colours nearest to @rgb, other than @except. */
u8 servga_colour_nearest(const u32 *colours, unsigned int count, u32 rgb, u8 except)
{
	unsigned int best = UINT_MAX << 8;

	/* With the index in the low byte of the distance, no branch depends on the colours. */
	for (unsigned int i = 0; i < count; i++)
		if (i != except)
			best = min(best, servga_colour_distance(rgb, colours[i]) << 8 | i);
	return best;
}

/* Returns the best colour for @rgb other than @except, which may be SERVGA_NO_COLOUR. */
u8 servga_palette_nearest(const struct servga_palette *palette, u32 rgb, u8 except)
{
	u8 match = servga_palette_match(palette, rgb);

	if (match != SERVGA_NO_COLOUR && match != except)
		return match;
	return servga_colour_nearest(palette->rgb, palette->count, rgb, except);
}

/* Gamma-encodes @linear: returns the highest channel value that is no brighter. */
u8 servga_palette_from_linear(const struct servga_palette *palette, unsigned int linear)
{
	unsigned int value = 0;

	for (unsigned int bit = 0x80; bit; bit >>= 1)
		if (palette->linear[value | bit] <= linear)
			value |= bit;
	return value;
}

/* Returns the nearest to @rgb of the colours in the mask @allowed, which must not be empty. */
u8 servga_palette_nearest_of(const struct servga_palette *palette, u64 allowed, u32 rgb)
{
	unsigned int least = UINT_MAX;
	u8 best = 0;

	for (; allowed; allowed &= allowed - 1) {
		unsigned int distance = servga_colour_distance(rgb, palette->rgb[__ffs64(allowed)]);

		if (distance < least) {
			least = distance;
			best = __ffs64(allowed);
		}
	}
	return best;
}

/* Returns how much of @fg over @bg comes nearest to @rgb, up to %SERVGA_COVER_FULL. */
unsigned int servga_colour_cover(u32 rgb, u32 bg, u32 fg)
{
	int along = 0, length = max(servga_colour_distance(fg, bg), 1U);

	for (unsigned int c = 0; c < 3; c++)
		along += (servga_channel(rgb, c) - servga_channel(bg, c)) *
			 (servga_channel(fg, c) - servga_channel(bg, c));
	return DIV_ROUND_CLOSEST(clamp(along, 0, length) * SERVGA_COVER_FULL, length);
}

/* Returns @fg over @bg, mixed by their encoded values as font renderers do. */
u32 servga_colour_blend(u32 bg, u32 fg, unsigned int cover)
{
	u32 rgb = 0;

	for (unsigned int c = 0; c < 3; c++)
		rgb = rgb << 8 |
		      DIV_ROUND_CLOSEST(servga_channel(bg, c) * (SERVGA_COVER_FULL - cover) +
						servga_channel(fg, c) * cover,
					SERVGA_COVER_FULL);
	return rgb;
}

/* Returns whether a colour is some blend of @bg and @fg, to within @tolerance in each channel. */
bool servga_colour_is_blend(u32 rgb, u32 bg, u32 fg, int tolerance)
{
	int along = 0, length = servga_colour_distance(fg, bg), to[3], axis[3];

	for (unsigned int c = 0; c < 3; c++) {
		to[c] = servga_channel(rgb, c) - servga_channel(bg, c);
		axis[c] = servga_channel(fg, c) - servga_channel(bg, c);
		along += to[c] * axis[c];
	}
	if (!length)
		return servga_colour_max_diff(rgb, bg) <= (unsigned int)tolerance;
	along = clamp(along, 0, length);
	for (unsigned int c = 0; c < 3; c++)
		if (abs(to[c] * length - axis[c] * along) > tolerance * length)
			return false;
	return true;
}
