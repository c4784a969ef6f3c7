// SPDX-License-Identifier: GPL-2.0-only
/* Fitting a picture to a screen whose pixels are not square */

#include <math.h>
#include <sys/param.h>

#include "picture.h"

#define GAMMA	2.2

/* Returns a pixel of the picture as it is meant to be seen. */
static const struct rgba *upright(const struct picture *picture, unsigned int x, unsigned int y)
{
	unsigned int orientation = picture->orientation;
	size_t across = orientation > 4 ? y : x, down = orientation > 4 ? x : y;

	if (orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8)
		across = picture->width - 1 - across;
	if (orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7)
		down = picture->height - 1 - down;
	return picture_line(picture, down) + across;
}

/* Returns how much of source pixel @at lies between two edges. */
static double overlap(unsigned int at, double from, double to)
{
	return MIN(at + 1.0, to) - MAX(at, from);
}

/* Returns the mean, in linear light, of a rectangle of the picture laid over @ground. */
static uint32_t mean(const struct picture *picture, uint32_t ground, const float linear[256],
		     double left, double top, double right, double bottom)
{
	double sum[3] = {}, area = (right - left) * (bottom - top), bare = 0;
	uint32_t rgb = 0;

	for (unsigned int y = top; y < bottom; y++) {
		for (unsigned int x = left; x < right; x++) {
			double weight = overlap(x, left, right) * overlap(y, top, bottom);
			const struct rgba *pixel = upright(picture, x, y);
			double covered = weight * (pixel->alpha / (double)OPAQUE);

			for (int c = 0; c < 3; c++)
				sum[c] += covered * linear[pixel->rgb[c]];
			bare += weight - covered;
		}
	}
	for (int c = 0; c < 3; c++) {
		sum[c] += bare * linear[ground >> (16 - 8 * c) & 0xff];
		rgb = rgb << 8 | MIN(lround(255 * pow(sum[c] / area, 1 / GAMMA)), 255);
	}
	return rgb;
}

/**
 * picture_fit() - Scale a picture to be as large as a screen allows, in its middle and in shape
 * @picture: the picture
 * @ground: the colour behind it and around it, as 0xRRGGBB
 * @pixel: the screen, likewise
 * @width: its pixels across
 * @height: its pixels down
 * @aspect: its width over its height, as it is seen
 *
 * A picture of just the screen's size is taken to have been made for it, and is left as it is.
 */
void picture_fit(const struct picture *picture, uint32_t ground, uint32_t *pixel,
		 unsigned int width, unsigned int height, double aspect)
{
	unsigned int across = picture->orientation > 4 ? picture->height : picture->width;
	unsigned int down = picture->orientation > 4 ? picture->width : picture->height;
	double wider = across == width && down == height ? 1 : (double)across / down / aspect;
	unsigned int used_width = MAX(lround(width * MIN(wider, 1)), 1);
	unsigned int used_height = MAX(lround(height / MAX(wider, 1)), 1);
	float linear[256];

	for (int value = 0; value < 256; value++)
		linear[value] = pow(value / 255.0, GAMMA);
	for (unsigned int i = 0; i < width * height; i++)
		pixel[i] = ground;

	pixel += (height - used_height) / 2 * width + (width - used_width) / 2;
	for (unsigned int y = 0; y < used_height; y++)
		for (unsigned int x = 0; x < used_width; x++)
			pixel[y * width + x] = mean(picture, ground, linear,
						    (double)x * across / used_width,
						    (double)y * down / used_height,
						    (x + 1.0) * across / used_width,
						    (y + 1.0) * down / used_height);
}
