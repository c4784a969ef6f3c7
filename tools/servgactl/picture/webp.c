// SPDX-License-Identifier: GPL-2.0-only
/* WebP files, lossy or lossless. Of an animation, the first frame is read. */

#include <string.h>
#include <webp/decode.h>
#include <webp/demux.h>

#include "picture.h"

static void read_orientation(const WebPDemuxer *demuxer, struct picture *picture)
{
	WebPChunkIterator exif;
	size_t skip;

	if (!WebPDemuxGetChunk(demuxer, "EXIF", 1, &exif))
		return;
	/* Some writers keep the heading that the data has in a JPEG. */
	skip = exif.chunk.size >= 6 && !memcmp(exif.chunk.bytes, "Exif\0", 6) ? 6 : 0;
	picture_orient(picture, exif.chunk.bytes + skip, exif.chunk.size - skip);
	WebPDemuxReleaseChunkIterator(&exif);
}

/* The demuxer has checked that each frame lies within the canvas. */
static bool read_frame(const WebPDemuxer *demuxer, struct picture *picture)
{
	struct rgba *corner, *end;
	WebPIterator frame;
	bool good;

	if (!picture_allocate(picture, WebPDemuxGetI(demuxer, WEBP_FF_CANVAS_WIDTH),
			      WebPDemuxGetI(demuxer, WEBP_FF_CANVAS_HEIGHT)))
		return false;
	if (!WebPDemuxGetFrame(demuxer, 1, &frame))
		return picture_fault(picture, "the WebP is damaged: it has no frame");

	corner = picture_line(picture, frame.y_offset) + frame.x_offset;
	end = picture_line(picture, picture->height);
	good = WebPDecodeRGBAInto(frame.fragment.bytes, frame.fragment.size, (uint8_t *)corner,
				  (end - corner) * sizeof(*corner),
				  picture->width * sizeof(*corner));
	WebPDemuxReleaseIterator(&frame);
	return good || picture_fault(picture, "the WebP is damaged: its pixels cannot be decoded");
}

bool picture_from_webp(struct picture *picture, const uint8_t *file, size_t size)
{
	WebPData data = { file, size };
	WebPDemuxState state = WEBP_DEMUX_PARSE_ERROR;
	WebPDemuxer *demuxer = WebPDemuxPartial(&data, &state);
	bool good = false;

	if (demuxer && state == WEBP_DEMUX_DONE) {
		read_orientation(demuxer, picture);
		good = read_frame(demuxer, picture);
	} else {
		picture_fault(picture, "the WebP is damaged: %s",
			      state == WEBP_DEMUX_PARSE_ERROR ? "its chunks are malformed" :
								PICTURE_CUT_SHORT);
	}
	WebPDemuxDelete(demuxer);
	return good;
}
