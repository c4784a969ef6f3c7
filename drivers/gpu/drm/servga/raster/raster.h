/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The encoder for displays that store every pixel, and its interface to their commands
 *
 * The raster is the newest frame in the display's colours. It doubles as the model of the display,
 * since a second copy of the screen would double the driver's memory: each pixel has a "stale" bit,
 * which says that the display does not have it yet. Converting a frame (convert.c) sets those bits,
 * and sending pixels (send.c) clears them. pico/ and vdu/ turn what is sent into bytes.
 */
#ifndef SERVGA_RASTER_RASTER_H
#define SERVGA_RASTER_RASTER_H

#include "raster/box.h"
#include "raster/glyphs.h"
#include "servga_encoder.h"

/* Frames are converted in square cells of this many pixels to a side. */
#define SERVGA_SIDE		SERVGA_CELL_WIDTH
/* Set in a pixel that must be sent: even after the pending copies, the display will not have it. */
#define SERVGA_PIXEL_STALE	0x8000
/* More copies follow more moving windows at once, but each costs a search of the frame. */
#define SERVGA_COPIES_MAX	4

struct servga_raster_ops;
struct servga_raster_private;

/**
 * struct servga_copy - A rectangle of pixels that has moved
 * @to: where it is now
 * @dx: how far right of that it was
 * @dy: how far below
 */
struct servga_copy {
	struct servga_box to;
	int dx;
	int dy;
};

/**
 * struct servga_raster_shown - What the display holds besides its pixels; zeroed by a clear
 * @palette: its palette, if it has one
 * @text: where it prints characters
 * @turned: whether it prints down the screen, as it may if &servga_text_grid.turned
 * @is_console: whether @text is the font of the console that draws the frame, and not a guess
 * @glyphs: the characters that it has been given
 * @in_video: whether a video is playing, so that pixels may be sent in fewer colours
 * @low_quality: the bounds of the pixels that were sent so, and have to be sent again
 */
struct servga_raster_shown {
	u32 palette[SERVGA_LUT_SIZE];
	struct servga_text_grid text;
	bool turned;
	bool is_console;
	struct servga_glyphs glyphs;
	bool in_video;
	struct servga_box low_quality;
};

/**
 * struct servga_raster - The encoder's state, at the start of each display's own
 * @base: the state that every encoder has
 * @ops: the display's commands
 * @gamut: the colours of the mode
 * @width: the width of the frame
 * @lines: its height
 * @colour_mask: the bits of a pixel that hold the display's colour
 * @pixel: the pixels; the bits between @colour_mask and %SERVGA_PIXEL_STALE belong to convert.c
 * @stale_lines: the lines that may have stale pixels
 * @dithered: the cells that are part of a photograph, or are otherwise dithered
 * @palette: the palette that the pixels need, if the mode has one
 * @copy: the copies that have been made in @pixel, and must be sent before any stale pixel
 * @copies: the number of entries in @copy
 * @copy_cost: how many pixels a copy must make right to be worth sending
 * @scroll_cost: the same for a copy that moves all of @scroll_area up or down
 * @scroll_area: the area that the display's scroll command moves
 * @scroll_step: the lines of which a scroll must be a multiple; 0 if it cannot scroll
 * @shown: the rest of the model of the display
 * @private: the state of converting and of sending
 */
struct servga_raster {
	struct servga_encoder base;
	const struct servga_raster_ops *ops;
	const struct servga_palette *gamut;
	int width;
	int lines;
	u16 colour_mask;
	u16 *pixel;
	DECLARE_BITMAP(stale_lines, SERVGA_LINES_MAX);
	DECLARE_BITMAP(dithered, SERVGA_GRID_MAX);
	u32 palette[SERVGA_LUT_SIZE];
	struct servga_copy copy[SERVGA_COPIES_MAX];
	unsigned int copies;
	int copy_cost;
	int scroll_cost;
	struct servga_box scroll_area;
	int scroll_step;
	struct servga_raster_shown shown;
	struct servga_raster_private *private;
};

/**
 * struct servga_raster_costs - What a display's commands cost, by which the encoder chooses
 * @move: the bytes to move the text cursor; a character then costs one
 * @glyph: the bytes to define a character, excluding its pixels
 * @fill: the bytes to fill a box
 * @copy: the bytes to copy one, which are no fewer than @fill
 * @scroll: the bytes to scroll
 * @shape_pixels: how many pixels of a small shape one byte of a bitmap changes; 0 if bitmaps have
 *                so long a header that shapes are better sent as characters
 * @skip_cells: how many cells of up-to-date pixels a bitmap can pass over for about a byte
 */
struct servga_raster_costs {
	u8 move;
	u8 glyph;
	u8 fill;
	u8 copy;
	u8 scroll;
	u8 shape_pixels;
	u8 skip_cells;
};

/**
 * struct servga_raster_ops - The commands of one display
 * @encoder: %SERVGA_RASTER_ENCODER, and what the display adds to it
 * @size: the size of the display's state, which starts with a &struct servga_raster
 * @costs: the costs of the commands
 * @scrolls_rows: whether @scroll moves the text grid by up to %S8_MAX rows, not the screen by lines
 * @last_cell: whether a character can be printed in the bottom right corner
 * @clear: clears the screen to black; @set_mode if the display may have been in another mode
 * @palette: in modes with one, copies all or part of &servga_raster.palette to the display and to
 *           &servga_raster_shown.palette
 * @prepare: sends part of any set-up that must precede drawing; returns false if none is left;
 *           optional
 * @font: changes the display's font to the size and origin of &servga_raster_shown.text; without
 *        this function, characters are 8 pixels square
 * @copy: copies a box, as if through a buffer
 * @scroll: moves the screen up by @lines (down if negative), and fills in with @colour; optional.
 *          Without @scrolls_rows, it is used only while the text grid starts in the corner.
 * @fill: fills a box
 * @print: draws a whole cell of the text grid, and may swap the colours of @glyph; returns false if
 *         the batch has too little room. &servga_encoder_ops.step_size must be enough.
 * @bitmap_cost: returns the bytes of @bitmap; that size must be enough for one line of a cell too
 * @bitmap: draws the raster's pixels in a box, for which the batch has room
 */
struct servga_raster_ops {
	struct servga_encoder_ops encoder;
	size_t size;
	struct servga_raster_costs costs;
	bool scrolls_rows;
	bool last_cell;
	void (*clear)(struct servga_raster *raster, bool set_mode);
	void (*palette)(struct servga_raster *raster);
	bool (*prepare)(struct servga_raster *raster);
	void (*font)(struct servga_raster *raster);
	void (*copy)(struct servga_raster *raster, const struct servga_copy *copy);
	void (*scroll)(struct servga_raster *raster, int lines, u16 colour);
	void (*fill)(struct servga_raster *raster, struct servga_box box, u16 colour);
	bool (*print)(struct servga_raster *raster, struct servga_box cell,
		      struct servga_glyph *glyph);
	unsigned int (*bitmap_cost)(const struct servga_raster *raster, struct servga_box box);
	void (*bitmap)(struct servga_raster *raster, struct servga_box box);
};

/* encoder.c */
size_t servga_raster_size(const struct servga_mode *mode);
void servga_raster_init(struct servga_encoder *enc, const struct servga_frame *frame);
unsigned int servga_raster_analyse(struct servga_encoder *enc, struct servga_frame *frame);
void servga_raster_clear(struct servga_encoder *enc, bool set_mode);
void servga_raster_invalidate(struct servga_encoder *enc, unsigned int row);
void servga_raster_begin_batch(struct servga_encoder *enc);
bool servga_raster_step(struct servga_encoder *enc);
void servga_raster_read_line(struct servga_encoder *enc, unsigned int y, u32 *rgb);

#define SERVGA_RASTER_ENCODER				\
	.whole_frames = true,				\
	.size = servga_raster_size,			\
	.init = servga_raster_init,			\
	.analyse = servga_raster_analyse,		\
	.clear = servga_raster_clear,			\
	.invalidate = servga_raster_invalidate,		\
	.begin_batch = servga_raster_begin_batch,	\
	.step = servga_raster_step,			\
	.read_line = servga_raster_read_line

static inline struct servga_raster *to_raster(struct servga_encoder *enc)
{
	return container_of(enc, struct servga_raster, base);
}

static inline u16 *servga_raster_at(const struct servga_raster *raster, int x, int y)
{
	return &raster->pixel[y * raster->width + x];
}

static inline u16 servga_raster_colour(const struct servga_raster *raster, int x, int y)
{
	return *servga_raster_at(raster, x, y) & raster->colour_mask;
}

static inline bool servga_raster_is_dithered(const struct servga_raster *raster, int x, int y)
{
	return test_bit(y / SERVGA_SIDE * (raster->width / SERVGA_SIDE) + x / SERVGA_SIDE,
			raster->dithered);
}

static inline struct servga_box servga_raster_box(const struct servga_raster *raster)
{
	return (struct servga_box){ 0, 0, raster->width, raster->lines };
}

static inline bool servga_raster_can_scroll(const struct servga_raster *raster, int dy)
{
	return raster->scroll_step && !(dy % raster->scroll_step) &&
	       abs(dy) < raster->scroll_area.height &&
	       (!raster->ops->scrolls_rows || abs(dy) <= S8_MAX * raster->scroll_step);
}

/* Returns the copy that scrolls up by @dy lines, or down if that is negative. */
static inline struct servga_copy servga_raster_scroll(const struct servga_raster *raster, int dy)
{
	struct servga_box area = raster->scroll_area;

	return (struct servga_copy){
		{ area.x, area.y + max(-dy, 0), area.width, area.height - abs(dy) }, 0, dy
	};
}

#endif
