// SPDX-License-Identifier: GPL-2.0-only
/* The formats that convert writes. All but JPEG keep every pixel as it is. */

#include <stdio.h>
#include <string.h>

#include <gif_lib.h>
#include <jpeglib.h>
#include <png.h>
#include <stb/stb_image_write.h>
#include <webp/encode.h>

#include "preview.h"

#define JPEG_QUALITY	95
#define GIF_COLOURS	256

static bool write_png(FILE *out, const struct preview *preview)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = preview->width,
		.height = preview->height,
		.format = PNG_FORMAT_RGB,
	};

	return png_image_write_to_stdio(&image, out, 0, preview->rgb, 0, NULL);
}

/* If memory runs out, libjpeg says so and ends the program. */
static bool write_jpeg(FILE *out, const struct preview *preview)
{
	struct jpeg_error_mgr errors;
	struct jpeg_compress_struct jpeg = { .err = jpeg_std_error(&errors) };

	jpeg_create_compress(&jpeg);
	jpeg_stdio_dest(&jpeg, out);
	jpeg.image_width = preview->width;
	jpeg.image_height = preview->height;
	jpeg.input_components = 3;
	jpeg.in_color_space = JCS_RGB;
	jpeg_set_defaults(&jpeg);
	jpeg_set_quality(&jpeg, JPEG_QUALITY, TRUE);
	/* Subsampled colour would smear the dither. */
	jpeg.comp_info[0].h_samp_factor = 1;
	jpeg.comp_info[0].v_samp_factor = 1;

	jpeg_start_compress(&jpeg, TRUE);
	for (unsigned int y = 0; y < preview->height; y++) {
		JSAMPROW line = (JSAMPROW)(preview->rgb + y * preview->width);

		jpeg_write_scanlines(&jpeg, &line, 1);
	}
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);
	return true;
}

static int put_gif_bytes(GifFileType *gif, const GifByteType *bytes, int size)
{
	return fwrite(bytes, 1, size, gif->UserData);
}

/* Returns a colour's index, after adding it to the first @count if it is new. */
static GifPixelType gif_index(GifColorType *colours, int *count, const uint8_t *rgb)
{
	GifColorType colour = { rgb[0], rgb[1], rgb[2] };
	int index = 0;

	while (index < *count && memcmp(&colours[index], &colour, sizeof(colour)))
		index++;
	if (index == *count && index < GIF_COLOURS)
		colours[(*count)++] = colour;
	return index;
}

static bool write_gif(FILE *out, const struct preview *preview)
{
	unsigned int pixels = preview->width * preview->height;
	GifColorType colours[GIF_COLOURS] = {};
	ColorMapObject map = { .ColorCount = GIF_COLOURS, .BitsPerPixel = 8, .Colors = colours };
	GifFileType *gif = EGifOpen(out, put_gif_bytes, NULL);
	int count = 0;
	bool good;

	if (!gif)
		return false;
	for (unsigned int i = 0; i < pixels; i++)
		gif_index(colours, &count, preview->rgb[i]);
	good = EGifPutScreenDesc(gif, preview->width, preview->height, 8, 0, &map) &&
	       EGifPutImageDesc(gif, 0, 0, preview->width, preview->height, false, NULL);
	for (unsigned int i = 0; good && i < pixels; i++)
		good = EGifPutPixel(gif, gif_index(colours, &count, preview->rgb[i]));
	return EGifCloseFile(gif, NULL) && good;
}

static void put_bmp_bytes(void *out, void *bytes, int size)
{
	fwrite(bytes, 1, size, out);
}

static bool write_bmp(FILE *out, const struct preview *preview)
{
	return stbi_write_bmp_to_func(put_bmp_bytes, out, preview->width, preview->height, 3,
				      preview->rgb);
}

static bool write_webp(FILE *out, const struct preview *preview)
{
	uint8_t *bytes;
	size_t size = WebPEncodeLosslessRGB(*preview->rgb, preview->width, preview->height,
					    3 * preview->width, &bytes);
	bool good = size && fwrite(bytes, size, 1, out) == 1;

	WebPFree(bytes);
	return good;
}

static bool write_ppm(FILE *out, const struct preview *preview)
{
	return fprintf(out, "P6\n%u %u\n255\n", preview->width, preview->height) > 0 &&
	       fwrite(preview->rgb, 3 * preview->width * preview->height, 1, out) == 1;
}

const struct preview_format preview_formats[] = {
	{ "png", write_png },
	{ "jpg", write_jpeg },
	{ "jpeg", write_jpeg },
	{ "gif", write_gif },
	{ "bmp", write_bmp },
	{ "webp", write_webp },
	{ "ppm", write_ppm },
	{ "pnm", write_ppm },
	{ }
};
