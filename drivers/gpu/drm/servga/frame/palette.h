/* SPDX-License-Identifier: GPL-2.0-only */
/* A display's set of colours, and arithmetic on XRGB8888 colours */
#ifndef SERVGA_FRAME_PALETTE_H
#define SERVGA_FRAME_PALETTE_H

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/types.h>

#define SERVGA_RGB_MASK		0x00ffffffU
#define SERVGA_COLOURS		16
#define SERVGA_NO_COLOUR	0xff
#define SERVGA_LINEAR_MAX	16383
/* How much of a pixel a shape covers when it covers all of it */
#define SERVGA_COVER_FULL	256
/*
 * A colour counts as one of the display's if no channel is off by more than this. RGB565 is off by
 * up to 3, and programs often write 0xa8 for 0xaa. A wider range would put bands in gradients.
 */
#define SERVGA_MATCH_RANGE	4

/**
 * enum servga_gamut - The colours of a mode, in the order of their numbers
 * @SERVGA_RGBI: the PIC18 board's sixteen; bits 0 to 3 are red, green, blue and intensity
 * @SERVGA_CONSOLE: the same, but with the console's brown in the place of dark yellow
 * @SERVGA_RGB121: one bit each of red and blue, and two of green
 * @SERVGA_RGB222: two bits each of red, green and blue
 * @SERVGA_RGB555: five bits each, which is too many for a &struct servga_palette
 */
enum servga_gamut {
	SERVGA_RGBI,
	SERVGA_CONSOLE,
	SERVGA_RGB121,
	SERVGA_RGB222,
	SERVGA_RGB555,
};

/**
 * struct servga_palette - A display's colours, with tables for matching against them
 * @count: the number of colours, at most 64
 * @rgb: the XRGB8888 value of each colour, and of any further entries that its owner matches itself
 * @near: for each channel and value, a bit for each colour whose channel is within
 *        %SERVGA_MATCH_RANGE of it; the AND of three of these finds a match without a search
 * @linear: the linear (gamma-decoded) intensity of each channel value
 * @error_max: the most linear error to diffuse into a pixel, since a colour that the display cannot
 *             mix would accumulate it without bound
 */
struct servga_palette {
	unsigned int count;
	u32 rgb[256];
	u64 near[3][256];
	u16 linear[256];
	int error_max;
};

static inline u8 servga_channel(u32 rgb, unsigned int channel)
{
	return (rgb >> (16 - 8 * channel)) & 0xff;
}

/* Returns a multiplicative hash of a colour. Use its high bits. */
static inline u32 servga_colour_hash(u32 rgb)
{
	return rgb * 0x9e3779b1U;
}

/* Returns the squared distance between two colours. */
static inline unsigned int servga_colour_distance(u32 a, u32 b)
{
	int red = servga_channel(a, 0) - servga_channel(b, 0);
	int green = servga_channel(a, 1) - servga_channel(b, 1);
	int blue = servga_channel(a, 2) - servga_channel(b, 2);

	return red * red + green * green + blue * blue;
}

/* Returns the largest difference between two colours in any one channel. */
static inline unsigned int servga_colour_max_diff(u32 a, u32 b)
{
	int red = abs(servga_channel(a, 0) - servga_channel(b, 0));
	int green = abs(servga_channel(a, 1) - servga_channel(b, 1));
	int blue = abs(servga_channel(a, 2) - servga_channel(b, 2));

	return max3(red, green, blue);
}

/* Returns the mask of the colours that match @rgb to within rounding. */
static inline u64 servga_palette_matches(const struct servga_palette *palette, u32 rgb)
{
	return palette->near[0][servga_channel(rgb, 0)] & palette->near[1][servga_channel(rgb, 1)] &
	       palette->near[2][servga_channel(rgb, 2)];
}

/* Returns the first of those, or SERVGA_NO_COLOUR. */
static inline u8 servga_palette_match(const struct servga_palette *palette, u32 rgb)
{
	u64 near = servga_palette_matches(palette, rgb);

	return near ? __ffs64(near) : SERVGA_NO_COLOUR;
}

/* Returns the linear intensity of one channel of one of the display's colours. */
static inline int servga_palette_linear(const struct servga_palette *palette, u8 colour,
					unsigned int channel)
{
	return palette->linear[servga_channel(palette->rgb[colour], channel)];
}

void servga_palette_init(struct servga_palette *palette, enum servga_gamut gamut);
void servga_palette_set(struct servga_palette *palette, const u32 *colours);
u8 servga_palette_nearest(const struct servga_palette *palette, u32 rgb, u8 except);
u8 servga_palette_from_linear(const struct servga_palette *palette, unsigned int linear);
u32 servga_console_colour(unsigned int number);
u32 servga_gamut_colour(enum servga_gamut gamut, unsigned int number);
u32 servga_colour_round(u32 rgb, unsigned int bits);
u32 servga_colour_in_palette(u32 rgb, unsigned int bits);
u8 servga_colour_nearest(const u32 *colours, unsigned int count, u32 rgb, u8 except);
u8 servga_palette_nearest_of(const struct servga_palette *palette, u64 allowed, u32 rgb);
unsigned int servga_colour_cover(u32 rgb, u32 bg, u32 fg);
u32 servga_colour_blend(u32 bg, u32 fg, unsigned int cover);
bool servga_colour_is_blend(u32 rgb, u32 bg, u32 fg, int tolerance);

#endif
