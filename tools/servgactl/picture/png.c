// SPDX-License-Identifier: GPL-2.0-only
/* PNG files, of any colour type and depth */

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "picture.h"

/**
 * struct source - A file that is being read
 * @picture: the result
 * @next: the bytes that are still to come
 * @left: how many those are
 */
struct source {
	struct picture *picture;
	const uint8_t *next;
	size_t left;
};

static void on_error(png_structp png, const char *message)
{
	struct picture *picture = ((struct source *)png_get_error_ptr(png))->picture;

	picture_fault(picture, "the PNG is damaged: %s", message);
	png_longjmp(png, 1);
}

/* A flawed colour profile or comment is no reason to refuse a picture, or to print a warning. */
static void ignore_warning(png_structp png, const char *message)
{
	(void)png;
	(void)message;
}

static void read_bytes(png_structp png, png_bytep to, size_t size)
{
	struct source *source = png_get_io_ptr(png);

	if (size > source->left)
		png_error(png, PICTURE_CUT_SHORT);
	memcpy(to, source->next, size);
	source->next += size;
	source->left -= size;
}

static bool read_pixels(png_structp png, png_infop info, struct picture *picture)
{
	png_uint_32 exif_size;
	png_bytep exif;
	int passes;

	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	if (!picture_allocate(picture, png_get_image_width(png, info),
			      png_get_image_height(png, info)))
		return false;

	png_set_alpha_mode(png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB);
	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, OPAQUE, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);
	if (png_get_rowbytes(png, info) != picture->width * sizeof(struct rgba))
		png_error(png, "its pixels cannot be made RGB");

	for (size_t n = 0; n < passes * picture->height; n++)
		png_read_row(png, (png_bytep)picture_line(picture, n % picture->height), NULL);
	png_read_end(png, info);
	if (png_get_eXIf_1(png, info, &exif_size, &exif))
		picture_orient(picture, exif, exif_size);
	return true;
}

static bool read_guarded(png_structp png, png_infop info, struct picture *picture)
{
	if (setjmp(png_jmpbuf(png)))
		return false;
	return read_pixels(png, info, picture);
}

bool picture_from_png(struct picture *picture, const uint8_t *file, size_t size)
{
	struct source source = { picture, file, size };
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, on_error,
						 ignore_warning);
	png_infop info = png_create_info_struct(png);
	bool good;

	if (!info) {
		picture_fault(picture, "there is no memory to read it");
		png_destroy_read_struct(&png, NULL, NULL);
		return false;
	}
	png_set_read_fn(png, &source, read_bytes);
	good = read_guarded(png, info, picture);
	png_destroy_read_struct(&png, &info, NULL);
	return good;
}
