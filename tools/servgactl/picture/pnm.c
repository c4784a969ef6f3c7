// SPDX-License-Identifier: GPL-2.0-only
/* Netpbm's files: PBM, PGM and PPM, plain or raw, and PAM */

#include <netpbm/pam.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "picture.h"

#define PLANES_MAX	4

/**
 * struct reader - A file that is being read
 * @file: the file
 * @pam: its header
 * @line: one line of its pixels, or NULL
 */
struct reader {
	FILE *file;
	struct pam pam;
	tuple *line;
};

/* libnetpbm gives its error function no context. */
static struct picture *failing;

static void on_error(const char *message)
{
	picture_fault(failing, "the PNM is damaged: %s", message);
}

static struct rgba to_rgba(const struct pam *pam, const sample *plane)
{
	struct rgba pixel = { .alpha = OPAQUE };

	for (int c = 0; c < 3; c++)
		pixel.rgb[c] = pnm_scalesample(plane[pam->depth < 3 ? 0 : c], pam->maxval, 255);
	if (pam->depth % 2 == 0)
		pixel.alpha = pnm_scalesample(plane[pam->depth - 1], pam->maxval, OPAQUE);
	return pixel;
}

static bool read_pixels(struct reader *reader, struct picture *picture)
{
	struct pam *pam = &reader->pam;

	pnm_readpaminit(reader->file, pam, offsetof(struct pam, allocation_depth));
	if (pam->depth > PLANES_MAX)
		return picture_fault(picture, "the PAM has %u planes, and a picture has 1 to %d",
				     pam->depth, PLANES_MAX);
	if (!picture_allocate(picture, pam->width, pam->height))
		return false;

	reader->line = pnm_allocpamrow(pam);
	for (int y = 0; y < pam->height; y++) {
		pnm_readpamrow(pam, reader->line);
		for (int x = 0; x < pam->width; x++)
			picture_line(picture, y)[x] = to_rgba(pam, reader->line[x]);
	}
	return true;
}

static bool read_guarded(struct reader *reader, struct picture *picture, jmp_buf *escape)
{
	if (!setjmp(*escape))
		return read_pixels(reader, picture);
	if (feof(reader->file))
		picture_fault(picture, "the PNM is damaged: " PICTURE_CUT_SHORT);
	return false;
}

bool picture_from_pnm(struct picture *picture, const uint8_t *file, size_t size)
{
	struct reader reader = { .file = fmemopen((void *)file, size, "rb") };
	jmp_buf escape;
	bool good;

	if (!reader.file)
		return picture_fault(picture, "there is no memory to read it");
	failing = picture;
	pm_setusererrormsgfn(on_error);
	pm_setjmpbuf(&escape);
	good = read_guarded(&reader, picture, &escape);
	pm_setjmpbuf(NULL);
	pm_setusererrormsgfn(NULL);

	if (reader.line)
		pnm_freepamrow(reader.line);
	fclose(reader.file);
	return good;
}
