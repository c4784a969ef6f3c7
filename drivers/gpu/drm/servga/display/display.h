/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_DISPLAY_H
#define SERVGA_DISPLAY_H

#include "fit/fit.h"
#include "plan/shown.h"
#include "link/stream.h"

struct servga_mode;
struct servga_plotter;

/**
 * struct servga_slice - Bytes on their way to the link
 * @mode: the display's mode
 * @picture: what it should show
 * @screen: the model, which each operation brings up to date
 * @batch: the bytes
 * @open_at: where an operation starts that the display may yet extend
 * @open_until: where that operation ends; it is closed once the batch has grown
 */
struct servga_slice {
	const struct servga_mode *mode;
	struct servga_picture *picture;
	struct servga_screen *screen;
	struct servga_batch *batch;
	unsigned int open_at;
	unsigned int open_until;
};

/**
 * struct servga_costs - A display's prices in bytes, from which the plan makes its choices
 * @step: the room in which any one operation fits
 * @cell: the most that a cell within a run costs
 * @run: the most that starting a run costs
 * @fill: filling a rectangle
 * @tile: the most that defining a tile costs beside its lines
 * @repeats: whether a run of one code costs no more for being long
 */
struct servga_costs {
	u8 step;
	u8 cell;
	u8 run;
	u8 fill;
	u8 tile;
	bool repeats;
};

/**
 * struct servga_painter - The bytes of one kind of mode
 * @costs: its prices
 * @clear: makes the screen black, in the cells of the model's grid; @fresh if the display may
 *         have been in any other mode
 * @prime: tells a display without checksums all that it must know besides the picture
 * @dark: switches the picture off or on; without this, it is cleared and later drawn again
 * @palette: sets the palette
 * @tile: defines a tile; only for &servga_fit_tiles
 * @blocks: fills a row of squares as high as @area, each with @tile in its own attribute, given
 *          room for a step and a byte for each square; likewise
 * @move_cost: returns the price of @scroll or of @copy at an offset, or 0 if there is no such
 * @scroll: scrolls the screen up by so many rows, or down, bringing in a solid code; or by fewer
 * @copy: gives each cell of an area the code that is @dx columns and @dy rows away
 * @fill: fills an area with one code, if it can
 * @cells: writes the cells of @row that are @needed, from column @from up to @to, and any
 *         others that make it cheaper; returns the column at which the slice was full, or @to
 * @plotter: what a mode without cells has in the place of the last four
 * @audit: returns the checksum that the display should report for one part of its memory
 *
 * Each operation but @cells may assume room for a step.
 */
struct servga_painter {
	struct servga_costs costs;
	void (*clear)(struct servga_slice *slice, bool fresh);
	void (*prime)(struct servga_slice *slice);
	void (*dark)(struct servga_slice *slice, bool dark);
	void (*palette)(struct servga_slice *slice, const u32 *palette);
	void (*tile)(struct servga_slice *slice, u8 tile, const union servga_pattern *pattern);
	void (*blocks)(struct servga_slice *slice, const struct servga_area *area, u8 tile,
		       const u8 *attrs);
	unsigned int (*move_cost)(const struct servga_slice *slice, int dx, int dy, bool scroll);
	void (*scroll)(struct servga_slice *slice, int rows, u64 code);
	void (*copy)(struct servga_slice *slice, const struct servga_area *area, int dx, int dy);
	void (*fill)(struct servga_slice *slice, const struct servga_area *area, u64 code);
	unsigned int (*cells)(struct servga_slice *slice, unsigned int row, unsigned int from,
			      unsigned int to, const u64 *codes, const bool *needed);
	const struct servga_plotter *plotter;
	u16 (*audit)(const struct servga_screen *screen, unsigned int part);
};

/**
 * struct servga_mode - One size of framebuffer on one display
 * @format: its size, and what its pixels are made into
 * @painter: its bytes
 * @number: the display's own number for the mode that holds it
 * @border: the black lines above it in that mode
 * @screen_lines: all the lines of that mode, if there is a border
 * @features: the features that a display with packets must have for it
 */
struct servga_mode {
	struct servga_format format;
	const struct servga_painter *painter;
	u8 number;
	u8 border;
	u16 screen_lines;
	u8 features;
};

/**
 * struct servga_display - One kind of display
 * @name: its name for users
 * @modes: its modes, the usual one first; all are as wide as any of @original's
 * @mode_count: how many there are
 * @baud: its rate; with packets, the highest that is tried unless the user says otherwise
 * @fixed_baud: whether that is its only rate
 * @has_palette: whether it has a mode with a palette for each size
 * @dialect: how it is greeted, and how it answers bytes that are not in packets
 * @original: if it speaks packets, the display that it is when it answers only in @dialect
 */
struct servga_display {
	const char *name;
	const struct servga_mode *modes;
	unsigned int mode_count;
	unsigned int baud;
	bool fixed_baud;
	bool has_palette;
	const struct servga_dialect *dialect;
	const struct servga_display *original;
};

static inline unsigned int servga_slice_room(const struct servga_slice *slice)
{
	return servga_batch_room(slice->batch);
}

static inline bool servga_slice_has_step(const struct servga_slice *slice)
{
	return servga_slice_room(slice) >= slice->mode->painter->costs.step;
}

static inline void servga_slice_put(struct servga_slice *slice, u8 byte)
{
	servga_batch_put(slice->batch, byte);
}

/* The PIC18F47K42 board with servga's firmware */
extern const struct servga_display servga_pic;
/* The same board with its original firmware */
extern const struct servga_display servga_stock;
extern const struct servga_dialect servga_stock_dialect;
/* The Agon VDP */
extern const struct servga_display servga_agon;
/* The AVR display that speaks VDU codes */
extern const struct servga_display servga_avr;

const struct servga_mode *servga_display_mode(const struct servga_display *display,
					      unsigned int width, unsigned int lines, bool indexed);

#endif
