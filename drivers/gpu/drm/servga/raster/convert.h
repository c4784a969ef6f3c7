/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting a frame to the display's colours: the state, and the interfaces between its files */
#ifndef SERVGA_RASTER_CONVERT_H
#define SERVGA_RASTER_CONVERT_H

#include "frame/colour.h"
#include "frame/source.h"
#include "raster/raster.h"

/* Cells are 8x8. In a 64-bit mask of their pixels, bit 0 is the top left one. */
#define SERVGA_CELL_PIXELS	(SERVGA_SIDE * SERVGA_SIDE)

/*
 * An anchor is a cell high and this wide. Narrower ones match by chance; wider ones miss sprites.
 */
#define SERVGA_ANCHOR_WIDTH	32
/* More anchors notice smaller moving things, but take longer to compare. */
#define SERVGA_ANCHORS		32
#define SERVGA_ANCHOR_HASH_BITS	12

/**
 * struct servga_anchor - A changed piece of the frame, which is looked for in the previous frame
 * @x: its left edge
 * @y: its top edge
 * @line: its most detailed line, from @y
 * @hash: the rolling hash of that line
 * @next: the next anchor in the hash chain plus one, or 0
 * @tries: how many more places to compare it with
 * @dx: how far right the nearest match is; with @dy, 0 if there is none
 * @dy: how far below
 */
struct servga_anchor {
	int x;
	int y;
	int line;
	u32 hash;
	u8 next;
	unsigned int tries;
	int dx;
	int dy;
};

/**
 * struct servga_search - The state of the search for motion
 * @anchor: the anchors
 * @anchors: how many there are
 * @bucket: the first anchor of each hash chain plus one, or 0
 * @gain: for each cell, how many more of its pixels a copy would make right than wrong
 * @last: the last copy, since motion tends to continue
 */
struct servga_search {
	struct servga_anchor anchor[SERVGA_ANCHORS];
	unsigned int anchors;
	u8 bucket[1 << SERVGA_ANCHOR_HASH_BITS];
	s8 gain[SERVGA_GRID_MAX];
	struct servga_copy last;
};

/**
 * struct servga_theme - A console's own colours
 * @source: those colours
 * @rgb: the nearest that the display can make
 * @colour: the display's colour number for each
 * @present: whether the console's colours differ from the standard ones
 * @active: whether the frame's pixels are in those colours, which indexed pixels are not
 */
struct servga_theme {
	u32 source[SERVGA_COLOURS];
	u32 rgb[SERVGA_COLOURS];
	u8 colour[SERVGA_COLOURS];
	bool present;
	bool active;
};

/* A larger sample gives a palette that suits small details better, but takes longer. */
#define SERVGA_SAMPLE_PIXELS	1024
#define SERVGA_SAMPLE_FLATS	24

/**
 * struct servga_sample - The colours of a frame, from which a palette is chosen
 * @flat: the colours that fill whole strips of 8x4 pixels, and how many each fills
 * @flats: how many of those, from the first, are of large areas
 * @rgb: pixels in other colours
 * @count: how many there are
 * @strips: the number of strips from which they were drawn
 */
struct servga_sample {
	struct servga_flat flat[SERVGA_SAMPLE_FLATS];
	unsigned int flats;
	u32 rgb[SERVGA_SAMPLE_PIXELS];
	unsigned int count;
	unsigned int strips;
};

/**
 * struct servga_adapter - The state of a palette that follows the frame
 * @frames: counts the frames
 * @last_used: for each entry, @frames when it was last on the screen
 * @pinned: the entries that hold flat areas or text, which new text must not take
 * @error: the palette's lowest error since a rival was last computed; 0 after an exact frame
 * @changed: how many strips have changed since that was measured
 * @nearest: whether the palette is so close to the frame that text just takes the nearest colours
 * @sample: scratch space
 */
struct servga_adapter {
	u64 frames;
	u64 last_used[SERVGA_COLOURS];
	unsigned int pinned;
	u64 error;
	unsigned int changed;
	bool nearest;
	struct servga_sample sample;
};

/**
 * struct servga_raster_cell - A cell while it is being converted
 * @x: its left edge
 * @y: its top edge
 * @rgb: its source pixels
 * @colour: the display's colour for each
 */
struct servga_raster_cell {
	int x;
	int y;
	u32 rgb[SERVGA_CELL_PIXELS];
	u16 colour[SERVGA_CELL_PIXELS];
};

/**
 * struct servga_converter - The state of converting frames
 * @raster: the result
 * @source: the frame
 * @key_mask: the bits of a pixel that hold its key
 * @direct: whether the display takes RGB555, so that nothing is dithered and a pixel is its key
 * @palette: the display's colours, which a theme or @adapter may have replaced
 * @theme: the console's theme
 * @adapter: the state of choosing a palette to suit the frame, in modes that do so
 * @moved: the cells that this frame's copies have touched
 * @inexact: the cells that only approximate the frame
 * @search: the state of the search for motion
 * @cell: scratch space
 *
 * Beside its display colour, each pixel of the raster has a key: a hash, of 9 or 11 bits, of the
 * source colour from which it was converted. Finding motion needs the previous frame's source
 * colours, since the same colours dither differently in another place. Keys save storing it.
 */
struct servga_converter {
	struct servga_raster *raster;
	struct servga_source source;
	u16 key_mask;
	bool direct;
	struct servga_palette palette;
	struct servga_theme theme;
	struct servga_adapter adapter;
	DECLARE_BITMAP(moved, SERVGA_GRID_MAX);
	DECLARE_BITMAP(inexact, SERVGA_GRID_MAX);
	struct servga_search search;
	struct servga_raster_cell cell;
};

/* Returns a colour's key. Black's is 0, and all ones is kept for servga_raster_forget(). */
static inline u16 servga_raster_key(const struct servga_converter *conv, u32 rgb)
{
	u16 key;

	if (conv->direct)
		return (rgb >> 9 & 0x7c00) | (rgb >> 6 & 0x03e0) | (rgb >> 3 & 0x001f);
	key = (rgb & SERVGA_RGB_MASK) * 0x9e3779b1U >> 17 & conv->key_mask;
	return key == conv->key_mask ? conv->raster->colour_mask + 1 : key;
}

/* Returns whether pixel @at of the raster was converted from @rgb, barring a hash collision. */
static inline bool servga_raster_holds(const struct servga_converter *conv, int at, u32 rgb)
{
	return (conv->raster->pixel[at] & conv->key_mask) == servga_raster_key(conv, rgb);
}

/* Makes pixels match no source colour: from @left up to @right on line @y, and on past its end. */
static inline void servga_raster_forget(struct servga_converter *conv, int y, int left,
					int right)
{
	for (int x = left; !conv->direct && x < right; x++)
		*servga_raster_at(conv->raster, x, y) |= conv->key_mask;
}

/* Has every pixel converted again, because the palette has changed. */
static inline void servga_raster_reconvert(struct servga_converter *conv)
{
	servga_raster_forget(conv, 0, 0, conv->raster->width * conv->raster->lines);
	bitmap_set(conv->source.changed, 0, conv->source.grid.cells);
}

/* convert.c */
void servga_converter_init(struct servga_converter *conv, struct servga_raster *raster,
			   const struct servga_frame *frame);
void servga_convert(struct servga_converter *conv, struct servga_frame *frame);

/* adapt.c */
void servga_adapt_start(struct servga_converter *conv);
void servga_adapt(struct servga_converter *conv);

/* motion.c */
void servga_motion_follow(struct servga_converter *conv);

/* dither.c */
bool servga_raster_is_plain(const struct servga_raster_cell *cell);
bool servga_dither_has_outliers(const struct servga_converter *conv,
				const struct servga_raster_cell *cell);
void servga_dither_cell(const struct servga_converter *conv, struct servga_raster_cell *cell,
			u64 kept);

/* quantise.c */
void servga_sample_take(struct servga_sample *sample, const struct servga_strips *strips);
u64 servga_sample_error(const struct servga_sample *sample, const struct servga_palette *light,
			const u32 *colours);
void servga_quantise(const struct servga_sample *sample, const struct servga_palette *light,
		     u32 *colours);

/* search.c */
bool servga_raster_search(struct servga_converter *conv,
			  struct servga_box changed, struct servga_copy *copy);

/* antialias.c */
void servga_raster_soften(const struct servga_converter *conv, struct servga_raster_cell *cell,
			  const struct servga_shape *shape, const u8 colour[2]);
void servga_raster_nearest(const struct servga_converter *conv, struct servga_raster_cell *cell,
			   const struct servga_shape *shape);

/* theme.c */
bool servga_raster_read_theme(struct servga_converter *conv);

#endif
