// SPDX-License-Identifier: GPL-2.0-only
/*
 * BMP files, of Windows or OS/2
 *
 * stb_image decodes the pixels. It lacks run lengths, misreads the older headers' palettes and
 * masks, and makes up what a short file is missing. So it is handed a copy in one checked form:
 * a version 4 header, a whole palette, and plain lines.
 */

#include <endian.h>
#include <linux/kernel.h>
#include <stb/stb_image.h>
#include <string.h>

#include "picture.h"

#define FILE_HEADER	14
#define INFO_OS2	12
#define INFO_V1		40
#define INFO_V3		56
#define INFO_OS2_V2	64
#define INFO_V4		108
#define COLOURS_MAX	256

enum compression { PLAIN, RUNS_8, RUNS_4, MASKS };
/* What may follow a count of 0. Any higher number is of pixels that follow singly. */
enum escape { END_OF_LINE, END_OF_PICTURE, SKIP };

/* Both headers as version 4 has them, little-endian. Earlier versions end sooner. */
struct __attribute__((packed)) header {
	char magic[2];
	uint32_t file_size;
	uint32_t reserved;
	uint32_t lines_at;
	uint32_t info_size;
	uint32_t width;
	uint32_t height;
	uint16_t planes;
	uint16_t bits;
	uint32_t compression;
	uint32_t unused[5];
	uint32_t mask[4];
	uint8_t colour_space[52];
};

static_assert(sizeof(struct header) == FILE_HEADER + INFO_V4, "the header's size");

static bool bmp_fault(struct picture *picture, const char *how)
{
	return picture_fault(picture, "the BMP is damaged: %s", how);
}

static bool read_header(struct picture *picture, struct header *header, const uint8_t *file,
			size_t size)
{
	uint32_t info_size, bits, compression;

	memcpy(header, file, min(size, sizeof(*header)));
	info_size = le32toh(header->info_size);
	if (size < FILE_HEADER + INFO_OS2 || le32toh(header->lines_at) > size)
		return bmp_fault(picture, PICTURE_CUT_SHORT);
	if ((info_size != INFO_OS2 && info_size < INFO_V1) ||
	    FILE_HEADER + (uint64_t)info_size > le32toh(header->lines_at))
		return bmp_fault(picture, "its header has no known size");

	/* OS/2 has the width, height, planes and bits in sixteen bits each. */
	if (info_size == INFO_OS2) {
		uint32_t sides = le32toh(header->width);

		header->bits = htole16(le32toh(header->height) >> 16);
		header->width = htole32(sides & 0xffff);
		header->height = htole32(sides >> 16);
		header->compression = htole32(PLAIN);
	}
	if (info_size < INFO_V3 || info_size == INFO_OS2_V2)
		header->mask[3] = 0;

	bits = le16toh(header->bits);
	compression = le32toh(header->compression);
	if ((compression == PLAIN && (bits == 1 || bits == 4 || (bits % 8 == 0 && bits - 8 <= 24))) ||
	    (compression == RUNS_8 && bits == 8) || (compression == RUNS_4 && bits == 4) ||
	    (compression == MASKS && (bits == 16 || bits == 32)))
		return true;
	return picture_fault(picture, "a BMP of %u bits with compression %u cannot be read", bits,
			     compression);
}

static void copy_palette(uint8_t (*palette)[4], const struct header *header, const uint8_t *file)
{
	size_t info_size = le32toh(header->info_size), entry = info_size == INFO_OS2 ? 3 : 4;
	size_t at = FILE_HEADER + info_size;

	for (int i = 0; i < COLOURS_MAX && at + entry <= le32toh(header->lines_at); i++, at += entry)
		memcpy(palette[i], file + at, 3);
}

/* Unpacks run lengths to a byte a pixel. Returns false if they end before the picture does. */
static bool unpack_runs(uint8_t *lines, size_t pitch, size_t height, const uint8_t *next,
			const uint8_t *end, unsigned int bits)
{
	size_t x = 0, y = 0;

	while (y < height && end - next >= 2) {
		unsigned int count = next[0] ?: next[1];
		bool single = !next[0];
		const uint8_t *from = next + 1 + single;
		size_t extra = !single || count < SKIP ? 0 :
			       count == SKIP ? 2 : DIV_ROUND_UP(count * bits, 16) * 2;

		if ((size_t)(end - next) < 2 + extra)
			return false;
		next += 2 + extra;

		if (single && count == END_OF_PICTURE)
			return true;
		if (single && count <= SKIP) {
			x = count == SKIP ? x + from[0] : 0;
			y += count == SKIP ? from[1] : 1;
			continue;
		}
		for (unsigned int n = 0; n < count && x < pitch; n++) {
			uint8_t byte = from[single ? n * bits / 8 : 0];

			lines[y * pitch + x++] = bits == 8 ? byte : n % 2 ? byte & 15 : byte >> 4;
		}
	}
	return y >= height;
}

/* Returns the file in its one form and sets @size, or returns NULL. Release it with free(). */
static uint8_t *normalise(struct picture *picture, struct header header, const uint8_t *file,
			  size_t *size)
{
	uint32_t compression = le32toh(header.compression);
	bool runs = compression == RUNS_8 || compression == RUNS_4;
	unsigned int bits = runs ? 8 : le16toh(header.bits);
	size_t pitch = DIV_ROUND_UP(picture->width * bits, 32) * 4, bytes = pitch * picture->height;
	size_t lines_at = sizeof(header) + (bits <= 8 ? 4 * COLOURS_MAX : 0);
	const uint8_t *lines = file + le32toh(header.lines_at), *end = file + *size;
	uint8_t *copy = calloc(1, lines_at + bytes);

	if (!copy) {
		picture_fault(picture, "there is no memory to read it");
		return NULL;
	}
	if (runs ? !unpack_runs(copy + lines_at, pitch, picture->height, lines, end,
				le16toh(header.bits)) : (size_t)(end - lines) < bytes) {
		bmp_fault(picture, PICTURE_CUT_SHORT);
		free(copy);
		return NULL;
	}
	if (!runs)
		memcpy(copy + lines_at, lines, bytes);
	if (bits <= 8)
		copy_palette((void *)(copy + sizeof(header)), &header, file);

	header.lines_at = htole32(lines_at);
	header.info_size = htole32(INFO_V4);
	header.planes = htole16(1);
	header.bits = htole16(bits);
	header.compression = htole32(runs ? PLAIN : compression);
	memcpy(copy, &header, sizeof(header));
	*size = lines_at + bytes;
	return copy;
}

bool picture_from_bmp(struct picture *picture, const uint8_t *file, size_t size)
{
	struct header header = {};
	int width, height, planes;
	uint8_t *copy;

	/* A negative height says that the first line is the top one. */
	if (!read_header(picture, &header, file, size) ||
	    !picture_measure(picture, le32toh(header.width),
			     llabs((int32_t)le32toh(header.height))))
		return false;
	copy = normalise(picture, header, file, &size);
	if (!copy)
		return false;

	picture->pixel = (struct rgba *)stbi_load_from_memory(copy, size, &width, &height, &planes,
							      STBI_rgb_alpha);
	free(copy);
	return picture->pixel ||
	       picture_fault(picture, "the BMP cannot be read: %s", stbi_failure_reason());
}
