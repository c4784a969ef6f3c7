/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_PICTURE_H
#define SERVGACTL_PICTURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef PICTURE_PIXELS_MAX
#define PICTURE_PIXELS_MAX	(128 * 1000 * 1000)
#endif
#define PICTURE_SIDE_MAX	65500
#define PICTURE_FILE_MAX	(512 * 1000 * 1000)
#define PICTURE_CUT_SHORT	"the file is cut short"
/* In the place of a colour as 0xRRGGBB: let picture_ground() choose. */
#define PICTURE_GROUND_AUTO	UINT32_MAX
#define OPAQUE			255

struct rgba {
	uint8_t rgb[3];
	uint8_t alpha;
};

/**
 * struct picture - A picture as its file has it
 * @width: in pixels
 * @height: in pixels
 * @orientation: how it is to be turned, from 1 to 8 as in EXIF
 * @pixel: its pixels, not premultiplied; release them with free()
 * @fault: why it could not be read
 */
struct picture {
	unsigned int width;
	unsigned int height;
	unsigned int orientation;
	struct rgba *pixel;
	char fault[256];
};

static inline struct rgba *picture_line(const struct picture *picture, size_t y)
{
	return picture->pixel + y * picture->width;
}

/* picture.c */
bool picture_decode(struct picture *picture, const uint8_t *file, size_t size);
bool picture_fault(struct picture *picture, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
bool picture_measure(struct picture *picture, unsigned int width, unsigned int height);
bool picture_allocate(struct picture *picture, unsigned int width, unsigned int height);
void picture_orient(struct picture *picture, const uint8_t *tiff, size_t size);
uint32_t *picture_fitted(const char *path, uint32_t ground, unsigned int width,
			 unsigned int height, double aspect);

/* A file for each */
bool picture_from_png(struct picture *picture, const uint8_t *file, size_t size);
bool picture_from_jpeg(struct picture *picture, const uint8_t *file, size_t size);
bool picture_from_gif(struct picture *picture, const uint8_t *file, size_t size);
bool picture_from_bmp(struct picture *picture, const uint8_t *file, size_t size);
bool picture_from_webp(struct picture *picture, const uint8_t *file, size_t size);
bool picture_from_pnm(struct picture *picture, const uint8_t *file, size_t size);

/* ground.c */
uint32_t picture_ground(const struct picture *picture);

/* fit.c */
void picture_fit(const struct picture *picture, uint32_t ground, uint32_t *pixel,
		 unsigned int width, unsigned int height, double aspect);

#endif
