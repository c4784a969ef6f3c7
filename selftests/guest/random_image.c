// SPDX-License-Identifier: GPL-2.0-only
/* The random test's pictures: rectangles in the console's colours, which are shown exactly */

#include <string.h>
#include <sys/param.h>

#include "random.h"

#define RECTANGLES	10

static uint32_t encode(uint32_t format, uint8_t index)
{
	uint32_t rgb = console_colours[index % 16];

	return format == DRM_FORMAT_C8 ? index : format == DRM_FORMAT_RGB565 ? to_rgb565(rgb) : rgb;
}

static void image_fill(struct image *image, struct box box, uint8_t index)
{
	int size = format_bits(image->format) / 8;
	char *first = image->bytes + box.y * image->pitch + box.x * size;
	/* The top byte of XRGB8888 must be ignored. */
	uint32_t pixel = encode(image->format, index) | (uint32_t)index << 24;

	for (int x = 0; x < box.w; x++)
		memcpy(first + x * size, &pixel, size);
	for (int y = 0; y < box.h; y++) {
		memset(image->index + (box.y + y) * image->width + box.x, index, box.w);
		if (y)
			memcpy(first + y * image->pitch, first, box.w * size);
	}
}

/* Fills a random rectangle, which may be as thin as a pixel, and returns it. */
struct box image_draw(struct image *image)
{
	struct box box;

	box.x = one_in(6) ? 0 : below(image->width);
	box.y = one_in(6) ? 0 : below(image->height);
	box.w = 1 + below(one_in(4) ? 3 : image->width);
	box.h = 1 + below(one_in(4) ? 3 : image->height / 2);
	box.w = MIN(box.w, image->width - box.x);
	box.h = MIN(box.h, image->height - box.y);
	image_fill(image, box, below(CLIENT_COLOURS));
	return box;
}

/* Draws a whole new picture. */
void image_paint(struct image *image)
{
	image_fill(image, BOX(0, 0, image->width, image->height), below(CLIENT_COLOURS));
	for (int i = 0; i < RECTANGLES; i++)
		image_draw(image);
}

/* Works out an image's indices from its bytes. Returns false if one is not among the first 16. */
bool image_decode(struct image *image)
{
	int size = format_bits(image->format) / 8, index = 0;

	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			uint32_t pixel = 0;

			memcpy(&pixel, image->bytes + y * image->pitch + x * size, size);
			for (int tries = 0; encode(image->format, index) != pixel; tries++) {
				if (tries == 16)
					return false;
				index = (index + 1) % 16;
			}
			image->index[y * image->width + x] = index;
		}
	}
	return true;
}

/* Shuffles the console's colours, and repeats them: no frame then has more than 16. */
void random_palette(uint32_t palette[CLIENT_COLOURS])
{
	int step = 1 + 2 * below(8), first = below(16);

	for (int i = 0; i < CLIENT_COLOURS; i++)
		palette[i] = console_colours[(first + step * i + i / 16) % 16];
}
