/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_DISPLAY_H
#define SERVGA_DISPLAY_H

#include "fit/fit.h"
#include "plan/shown.h"
#include "link/stream.h"

struct servga_mode;
struct servga_plot_ops;

/**
 * struct servga_paint_ctx - Bytes on their way to the link
 * @mode: the display's mode
 * @fit: what it should show
 * @shown: the model, which each operation brings up to date
 * @batch: the bytes
 * @open_at: where an operation starts that the display may yet extend
 * @open_until: where that operation ends; it is closed once the batch has grown
 */
struct servga_paint_ctx {
	const struct servga_mode *mode;
	struct servga_fit *fit;
	struct servga_shown *shown;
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
 * struct servga_paint_ops - The bytes of one kind of mode
 * @costs: its prices
 * @clear: makes the screen black, in the cells of the model's grid; @fresh if the display may
 *         have been in any other mode
 * @setup: tells a display without checksums all that it must know besides the picture
 * @dark: switches the picture off or on; without this, it is cleared and later drawn again
 * @palette: sets the palette
 * @tile: defines a tile; only for &servga_tile_fitter
 * @blocks: fills a row of squares as high as @rect, each with @tile in its own attribute, given
 *          room for a step and a byte for each square; likewise
 * @move_cost: returns the price of @scroll or of @copy at an offset, or 0 if there is no such
 * @scroll: scrolls the screen up by so many rows, or down, bringing in a solid code; or by fewer
 * @copy: gives each cell of an area the code that is @dx columns and @dy rows away
 * @fill: fills an area with one code, if it can
 * @cells: writes the cells of @row that are @needed, from column @from up to @to, and any
 *         others that make it cheaper; returns the column at which the slice was full, or @to
 * @plot: what a mode without cells has in the place of the last four
 * @audit: returns the checksum that the display should report for one part of its memory
 *
 * Each operation but @cells may assume room for a step.
 */
struct servga_paint_ops {
	struct servga_costs costs;
	void (*clear)(struct servga_paint_ctx *ctx, bool fresh);
	void (*setup)(struct servga_paint_ctx *ctx);
	void (*dark)(struct servga_paint_ctx *ctx, bool dark);
	void (*palette)(struct servga_paint_ctx *ctx, const u32 *palette);
	void (*tile)(struct servga_paint_ctx *ctx, u8 tile, const union servga_pattern *pattern);
	void (*blocks)(struct servga_paint_ctx *ctx, const struct servga_rect *rect, u8 tile,
		       const u8 *attrs);
	unsigned int (*move_cost)(const struct servga_paint_ctx *ctx, int dx, int dy, bool scroll);
	void (*scroll)(struct servga_paint_ctx *ctx, int rows, u64 code);
	void (*copy)(struct servga_paint_ctx *ctx, const struct servga_rect *rect, int dx, int dy);
	void (*fill)(struct servga_paint_ctx *ctx, const struct servga_rect *rect, u64 code);
	unsigned int (*cells)(struct servga_paint_ctx *ctx, unsigned int row, unsigned int from,
			      unsigned int to, const u64 *codes, const bool *needed);
	const struct servga_plot_ops *plot;
	u16 (*audit)(const struct servga_shown *shown, unsigned int part);
};

/**
 * struct servga_mode - One size of framebuffer on one display
 * @format: its size, and what its pixels are made into
 * @ops: its bytes
 * @number: the display's own number for the mode that holds it
 * @border: the black lines above it in that mode
 * @screen_lines: all the lines of that mode, if there is a border
 * @features: the features that a display with packets must have for it
 */
struct servga_mode {
	struct servga_format format;
	const struct servga_paint_ops *ops;
	u8 number;
	u8 border;
	u16 screen_lines;
	u8 features;
};

/**
 * struct servga_display - One kind of display
 * @name: its name for users
 * @modes: its modes, the usual one first; all are as wide as any of @fallback's
 * @mode_count: how many there are
 * @baud: its rate; with packets, the highest that is tried unless the user says otherwise
 * @fixed_baud: whether that is its only rate
 * @has_palette: whether it has a mode with a palette for each size
 * @stream_ops: how it is greeted, and how it answers bytes that are not in packets
 * @fallback: if it speaks packets, the display that it is when it answers only in @stream_ops
 */
struct servga_display {
	const char *name;
	const struct servga_mode *modes;
	unsigned int mode_count;
	unsigned int baud;
	bool fixed_baud;
	bool has_palette;
	const struct servga_stream_ops *stream_ops;
	const struct servga_display *fallback;
};

static inline unsigned int servga_ctx_room(const struct servga_paint_ctx *ctx)
{
	return servga_batch_room(ctx->batch);
}

static inline bool servga_ctx_has_step(const struct servga_paint_ctx *ctx)
{
	return servga_ctx_room(ctx) >= ctx->mode->ops->costs.step;
}

static inline void servga_ctx_put(struct servga_paint_ctx *ctx, u8 byte)
{
	servga_batch_put(ctx->batch, byte);
}

/* The PIC18F47K42 board with servga's firmware */
extern const struct servga_display servga_pic18;
/* The same board with its original firmware */
extern const struct servga_display servga_stock;
extern const struct servga_stream_ops servga_stock_stream_ops;
/* The Agon VDP */
extern const struct servga_display servga_agon;
/* The AVR display that speaks VDU codes */
extern const struct servga_display servga_avr;

const struct servga_mode *servga_display_mode(const struct servga_display *display,
					      unsigned int width, unsigned int lines, bool indexed);

#endif
