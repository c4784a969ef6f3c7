// SPDX-License-Identifier: GPL-2.0-only
/* GIF files. Of an animation, the first frame is read. */

#include <gif_lib.h>
#include <linux/kernel.h>
#include <string.h>

#include "picture.h"

/**
 * struct source - A file that is being read
 * @next: the bytes that are still to come
 * @left: how many those are
 * @cut_short: whether more were asked for
 */
struct source {
	const uint8_t *next;
	size_t left;
	bool cut_short;
};

static int read_bytes(GifFileType *gif, GifByteType *to, int size)
{
	struct source *source = gif->UserData;

	if ((size_t)size > source->left) {
		source->cut_short = true;
		return 0;
	}
	memcpy(to, source->next, size);
	source->next += size;
	source->left -= size;
	return size;
}

static bool read_extension(GifFileType *gif, GraphicsControlBlock *control)
{
	GifByteType *block;
	int code;

	if (!DGifGetExtension(gif, &code, &block))
		return false;
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		DGifExtensionToGCB(block[0], block + 1, control);
	while (block)
		if (!DGifGetExtensionNext(gif, &block))
			return false;
	return true;
}

/* A line is read as indices into the start of its place, and widened from the right. */
static bool read_line(GifFileType *gif, const ColorMapObject *map, int transparent,
		      struct rgba *line)
{
	GifPixelType *indices = (GifPixelType *)line;

	if (!DGifGetLine(gif, indices, gif->Image.Width))
		return false;
	for (int x = gif->Image.Width - 1; x >= 0; x--) {
		int index = indices[x];
		GifColorType colour = index < map->ColorCount ? map->Colors[index] :
								(GifColorType){};

		line[x] = (struct rgba){ { colour.Red, colour.Green, colour.Blue },
					 index == transparent ? 0 : OPAQUE };
	}
	return true;
}

static bool read_frame(GifFileType *gif, int transparent, struct picture *picture)
{
	static const struct pass {
		int first;
		int step;
	} plain[] = { { 0, 1 }, { } }, interlaced[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, { } };
	const GifImageDesc *frame = &gif->Image;
	const ColorMapObject *map = frame->ColorMap ?: gif->SColorMap;

	if (!map || !frame->Width || !frame->Height)
		return picture_fault(picture, "the GIF is damaged: it has no %s",
				     map ? "pixels" : "colours");
	/* Some writers give a screen that is smaller than the frame. */
	if (!picture_allocate(picture, max(gif->SWidth, frame->Left + frame->Width),
			      max(gif->SHeight, frame->Top + frame->Height)))
		return false;

	for (const struct pass *pass = frame->Interlace ? interlaced : plain; pass->step; pass++)
		for (int y = pass->first; y < frame->Height; y += pass->step)
			if (!read_line(gif, map, transparent,
				       picture_line(picture, frame->Top + y) + frame->Left))
				return false;
	return true;
}

static bool read_records(GifFileType *gif, struct picture *picture)
{
	GraphicsControlBlock control = { .TransparentColor = NO_TRANSPARENT_COLOR };
	GifRecordType type;

	while (DGifGetRecordType(gif, &type)) {
		if (type == IMAGE_DESC_RECORD_TYPE)
			return DGifGetImageDesc(gif) &&
			       read_frame(gif, control.TransparentColor, picture);
		if (type != EXTENSION_RECORD_TYPE)
			return picture_fault(picture, "the GIF is damaged: it has no frame");
		if (!read_extension(gif, &control))
			break;
	}
	return false;
}

bool picture_from_gif(struct picture *picture, const uint8_t *file, size_t size)
{
	struct source source = { file, size, false };
	int error = 0;
	GifFileType *gif = DGifOpen(&source, read_bytes, &error);
	bool good = gif && read_records(gif, picture);

	if (gif) {
		error = gif->Error;
		DGifCloseFile(gif, NULL);
	}
	if (good || picture->fault[0])
		return good;
	return picture_fault(picture, "the GIF is damaged: %s",
			     source.cut_short ? PICTURE_CUT_SHORT :
						GifErrorString(error) ?: "it cannot be decoded");
}
