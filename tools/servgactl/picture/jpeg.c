// SPDX-License-Identifier: GPL-2.0-only
/* JPEG files: grey, colour or CMYK, and baseline or progressive */

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>
#include <jerror.h>

#include "picture.h"

/* A real progressive file has about ten, and each takes a pass over the whole picture. */
#define SCANS_MAX	200

/**
 * struct reader - A file that is being read
 * @jpeg: libjpeg's state
 * @errors: its error manager
 * @progress: its progress monitor, which counts scans
 * @escape: where a failure goes
 * @picture: the result
 */
struct reader {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	jmp_buf escape;
	struct picture *picture;
};

static void on_error(j_common_ptr jpeg)
{
	struct reader *reader = (struct reader *)jpeg;
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	picture_fault(reader->picture, "the JPEG cannot be read: %s",
		      jpeg->err->msg_code == JWRN_JPEG_EOF ? PICTURE_CUT_SHORT : message);
	longjmp(reader->escape, 1);
}

/* libjpeg would make up the pixels that it lacks. Its other warnings are of harmless oddities. */
static void on_warning(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER ||
			  code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
		on_error(jpeg);
}

static void count_scans(j_common_ptr jpeg)
{
	if (((j_decompress_ptr)jpeg)->input_scan_number > SCANS_MAX)
		ERREXIT1(jpeg, JERR_BAD_SCAN_SCRIPT, SCANS_MAX);
}

/* Adobe's programs store how much of each ink is missing, and others how much there is. */
static struct rgba from_cmyk(const uint8_t *cmyk, bool adobe)
{
	struct rgba pixel = { .alpha = OPAQUE };
	uint8_t flip = adobe ? 0 : 0xff;

	for (int c = 0; c < 3; c++)
		pixel.rgb[c] = (cmyk[c] ^ flip) * (cmyk[3] ^ flip) / 255;
	return pixel;
}

static struct rgba from_rgb(const uint8_t *rgb)
{
	return (struct rgba){ { rgb[0], rgb[1], rgb[2] }, OPAQUE };
}

static bool read_pixels(struct jpeg_decompress_struct *jpeg, struct picture *picture)
{
	JSAMPARRAY line;
	bool cmyk;

	jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xffff);
	jpeg_read_header(jpeg, TRUE);
	for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
		if (marker->data_length > 6 && !memcmp(marker->data, "Exif\0", 6))
			picture_orient(picture, marker->data + 6, marker->data_length - 6);
	if (!picture_allocate(picture, jpeg->image_width, jpeg->image_height))
		return false;

	cmyk = jpeg->num_components == 4;
	jpeg->out_color_space = cmyk ? JCS_CMYK : JCS_RGB;
	jpeg_start_decompress(jpeg);
	line = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, 4 * picture->width, 1);
	for (size_t y = 0; y < picture->height; y++) {
		struct rgba *to = picture_line(picture, y);

		jpeg_read_scanlines(jpeg, line, 1);
		for (size_t x = 0; x < picture->width; x++)
			to[x] = cmyk ? from_cmyk(*line + 4 * x, jpeg->saw_Adobe_marker) :
				       from_rgb(*line + 3 * x);
	}
	return true;
}

static bool read_guarded(struct reader *reader, const uint8_t *file, size_t size)
{
	if (setjmp(reader->escape))
		return false;
	jpeg_create_decompress(&reader->jpeg);
	reader->jpeg.progress = &reader->progress;
	jpeg_mem_src(&reader->jpeg, file, size);
	return read_pixels(&reader->jpeg, reader->picture);
}

bool picture_from_jpeg(struct picture *picture, const uint8_t *file, size_t size)
{
	struct reader reader = { .progress.progress_monitor = count_scans, .picture = picture };
	bool good;

	reader.jpeg.err = jpeg_std_error(&reader.errors);
	reader.errors.error_exit = on_error;
	reader.errors.emit_message = on_warning;
	good = read_guarded(&reader, file, size);
	jpeg_destroy_decompress(&reader.jpeg);
	return good;
}
