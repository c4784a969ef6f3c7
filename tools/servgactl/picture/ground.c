// SPDX-License-Identifier: GPL-2.0-only
/* Choosing what shows through a picture's transparent parts */

#include <linux/kernel.h>

#include "picture.h"

#define BLACK		0x000000
#define WHITE		0xffffff
/* How close in luma a colour may be to the ground before it is lost in it */
#define CONTRAST_MIN	64
/* The share of an outline that may be lost without harm, as at a photograph's shadows */
#define HARMLESS_SHARE	8

/* Returns how transparent a pixel is, or one beside it if that is more so. */
static unsigned int exposure(const struct picture *picture, unsigned int x, unsigned int y)
{
	const struct rgba *pixel = picture_line(picture, y) + x;
	uint8_t least = pixel->alpha;

	if (x)
		least = min(least, pixel[-1].alpha);
	if (x + 1 < picture->width)
		least = min(least, pixel[1].alpha);
	if (y)
		least = min(least, (pixel - picture->width)->alpha);
	if (y + 1 < picture->height)
		least = min(least, (pixel + picture->width)->alpha);
	return OPAQUE - least;
}

/*
 * Returns black, unless that would hide more of the picture's outline than white would.
 *
 * The outline is what counts, not the area: a logo's black lettering is small beside its emblem.
 */
uint32_t picture_ground(const struct picture *picture)
{
	uint64_t outline = 0, dark = 0, light = 0;

	for (unsigned int y = 0; y < picture->height; y++) {
		for (unsigned int x = 0; x < picture->width; x++) {
			const struct rgba *pixel = picture_line(picture, y) + x;
			unsigned int weight = pixel->alpha * exposure(picture, x, y), luma;

			if (!weight)
				continue;
			luma = (77 * pixel->rgb[0] + 150 * pixel->rgb[1] + 29 * pixel->rgb[2]) / 256;
			outline += weight;
			dark += luma < CONTRAST_MIN ? weight : 0;
			light += 255 - luma < CONTRAST_MIN ? weight : 0;
		}
	}
	return dark > light && dark > outline / HARMLESS_SHARE ? WHITE : BLACK;
}
