/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting a frame to the display's colours: the state, and the interfaces between its files */
#ifndef SERVGA_RASTER_CONVERT_H
#define SERVGA_RASTER_CONVERT_H

#include "frame/colour.h"
#include "raster/adapt.h"
#include "raster/adapt256.h"

/*
 * An anchor is a cell high and this wide. Narrower ones match by chance; wider ones miss sprites.
 */
#define SERVGA_ANCHOR_WIDTH	32
/* More anchors notice smaller moving things, but take longer to compare. */
#define SERVGA_ANCHORS		32
#define SERVGA_ANCHOR_HASH_BITS	12
/* Above this linear intensity, a step of the second size is under half a channel value. */
#define SERVGA_LINEAR_FINE	512
#define SERVGA_LINEAR_STEP	8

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
 */
struct servga_search {
	struct servga_anchor anchor[SERVGA_ANCHORS];
	unsigned int anchors;
	u8 bucket[1 << SERVGA_ANCHOR_HASH_BITS];
	s8 gain[SERVGA_GRID_MAX];
};

/**
 * struct servga_rows - A hash of each line of pixels, by which a console's scrolling is noticed
 * @valid: whether @hash is up to date, which it is only while a console draws the frame
 * @hash: the hashes of this frame
 */
struct servga_rows {
	bool valid;
	u64 hash[SERVGA_LINES_MAX];
};

/**
 * struct servga_raster_cell - A cell while it is being converted
 * @index: its place in the grid
 * @x: its left edge
 * @y: its top edge
 * @rgb: its source pixels
 * @colour: the display's colour for each
 */
struct servga_raster_cell {
	unsigned int index;
	int x;
	int y;
	u32 rgb[SERVGA_CELL_PIXELS];
	u16 colour[SERVGA_CELL_PIXELS];
};

/**
 * struct servga_dither - Tables that make dithering fast
 * @from_linear: the channel value for each linear intensity below %SERVGA_LINEAR_FINE, and then for
 *               every %SERVGA_LINEAR_STEP-th
 * @nearest: the picture's nearest colour to each RGB555 value, or %SERVGA_NO_COLOUR until needed
 * @colours: the &servga_converter.picture_colours for which @nearest holds
 * @rgb: the palette for which it holds
 */
struct servga_dither {
	u8 from_linear[SERVGA_LINEAR_FINE + SERVGA_LINEAR_MAX / SERVGA_LINEAR_STEP + 1];
	u8 nearest[1 << 15];
	u64 colours;
	u32 rgb[SERVGA_COLOURS];
};

/**
 * struct servga_converter - The state of converting frames
 * @raster: the result
 * @frame: the frame
 * @grid: its cells
 * @strips: the summary of its pixels by which changes are detected
 * @console_serial: the serial number of its console's font and colours when they were last read
 * @key_mask: the bits of a pixel that hold its key
 * @direct: whether the display takes RGB555, so that nothing is dithered and a pixel is its key
 * @indexed: whether the pixels were last converted from indices, which are stored as they are
 * @adaptive: whether @palette follows the frame
 * @exact: whether @palette has every colour of the frame, so that its marks do not matter
 * @gamut: the colours that the display can make, if they are at most 64
 * @palette: the colours that its pixels can have now
 * @drawing_colours: the mask of those that marks and their soft edges have
 * @edge_colours: those of @drawing_colours that any soft edge may use
 * @picture_colours: those that the picture is dithered in; they may include the drawing's
 * @changed: the cells that have to be converted for this frame
 * @moved: those that this frame's copies have touched
 * @inexact: the cells that only approximate the frame
 * @recipe: for each cell, a hash of the entries that its marks had when it was converted
 * @marks: the frame's marks; out of date while it is shown exactly
 * @adapter: the state of choosing @palette
 * @adapter256: that which is used instead if @palette has 256 entries, or NULL
 * @dither: the state of dithering
 * @rows: the state of following a console that scrolls
 * @last_copy: the last copy that a search has found, since motion tends to continue
 * @old_rows: scratch space for the previous frame's &servga_rows.hash
 * @search: scratch space for finding any other motion
 * @sample: scratch space for choosing the picture's colours
 * @cell: scratch space for converting
 *
 * Beside its display colour, each pixel of the raster has a key: a hash, of 7 to 11 bits, of the
 * source colour from which it was converted. Finding motion needs the previous frame's source
 * colours, since the same colours dither differently in another place. Keys save storing it.
 */
struct servga_converter {
	struct servga_raster *raster;
	const struct servga_frame *frame;
	struct servga_grid grid;
	struct servga_strips strips;
	u32 console_serial;
	u16 key_mask;
	bool direct;
	bool indexed;
	bool adaptive;
	bool exact;
	struct servga_palette gamut;
	struct servga_palette palette;
	u64 drawing_colours;
	u64 edge_colours;
	u64 picture_colours;
	DECLARE_BITMAP(changed, SERVGA_GRID_MAX);
	DECLARE_BITMAP(moved, SERVGA_GRID_MAX);
	DECLARE_BITMAP(inexact, SERVGA_GRID_MAX);
	u16 *recipe;
	struct servga_marks marks;
	struct servga_adapter adapter;
	struct servga_adapter256 *adapter256;
	struct servga_dither dither;
	struct servga_rows rows;
	struct servga_copy last_copy;
	union {
		u64 old_rows[SERVGA_LINES_MAX];
		struct servga_search search;
		struct servga_sample sample;
	};
	struct servga_raster_cell cell;
};

/* Gamma-encodes a linear intensity, which may be out of range. */
static inline u8 servga_from_linear(const struct servga_converter *conv, int linear)
{
	unsigned int fine = clamp(linear, 0, SERVGA_LINEAR_MAX);
	unsigned int coarse = SERVGA_LINEAR_FINE + fine / SERVGA_LINEAR_STEP;

	return conv->dither.from_linear[fine < SERVGA_LINEAR_FINE ? fine : coarse];
}

/* Returns a colour's key. Black's is 0, and all ones is kept for servga_raster_forget(). */
static inline u16 servga_raster_key(const struct servga_converter *conv, u32 rgb)
{
	u16 key;

	if (conv->direct)
		return (rgb >> 9 & 0x7c00) | (rgb >> 6 & 0x03e0) | (rgb >> 3 & 0x001f);
	key = servga_colour_hash(rgb & SERVGA_RGB_MASK) >> 17 & conv->key_mask;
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

/* convert.c */
size_t servga_converter_size(const struct servga_mode *mode);
void servga_converter_init(struct servga_converter *conv, struct servga_raster *raster,
			   const struct servga_frame *frame, void *memory);
void servga_convert(struct servga_converter *conv, struct servga_frame *frame);

/* colours.c */
void servga_colours_choose(struct servga_converter *conv);
bool servga_colours_set_palette(struct servga_converter *conv);
void servga_convert_again(struct servga_converter *conv, const unsigned long *cells, bool value);
void servga_convert_vacate(struct servga_converter *conv, const unsigned long *entries);
unsigned int servga_colours_new_pixels(const struct servga_converter *conv);

/* antialias.c */
void servga_drawing_cell(const struct servga_converter *conv, struct servga_raster_cell *cell,
			 u64 kept);

/* legible.c */
u8 servga_legible_entry(const struct servga_converter *conv, const struct servga_mark *ink,
			const struct servga_mark *ground);
u8 servga_legible_colour(const struct servga_converter *conv, const struct servga_mark *mark,
			 const struct servga_mark *ground, int x, int y);

/* dither.c */
void servga_dither_init(struct servga_converter *conv);
void servga_dither_reset(struct servga_converter *conv);
void servga_dither_forget(struct servga_converter *conv);
bool servga_dither_has_outliers(const struct servga_converter *conv,
				const struct servga_raster_cell *cell);
void servga_dither_cell(struct servga_converter *conv, struct servga_raster_cell *cell, u64 kept,
			u64 marked);

/* motion.c */
void servga_motion_copy(struct servga_converter *conv, const struct servga_copy *copy);
void servga_motion_follow(struct servga_converter *conv);

/* rows.c */
bool servga_rows_follow(struct servga_converter *conv);

/* search.c */
bool servga_raster_search(struct servga_converter *conv, struct servga_box changed,
			  struct servga_copy *copy);

#endif
