/* SPDX-License-Identifier: GPL-2.0-only */
/* The interface between the planner and a display: modes, their operations and their costs */
#ifndef SERVGA_PLAN_OPS_H
#define SERVGA_PLAN_OPS_H

#include "fit/fit.h"
#include "link/batch.h"
#include "plan/shown.h"

struct servga_mode;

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
 * struct servga_segment - A line of plot mode, with both ends included
 * @x1: where it starts
 * @y1: where it starts
 * @x2: where it ends
 * @y2: where it ends
 * @fg: whether it sets pixels or clears them
 */
struct servga_segment {
	int x1;
	int y1;
	int x2;
	int y2;
	bool fg;
};

/**
 * struct servga_plot_ops - The bytes of plot mode
 * @segment_cost: the usual price of a line
 * @shift_max: the most pixels that one @shift moves
 * @colours: sets the two colours
 * @segment: draws a line; one that clears pixels only if there is @span
 * @span: writes bytes within one line, from 1 to a step's worth less %SERVGA_SPAN_COST
 * @shift: moves the pixels within an area of bytes and lines left, or right, by up to
 *         @shift_max; there is this if there is @span
 * @clear: clears every pixel, for a display without @span
 * @erase: clears the pixels of the smallest circle around a centre; likewise
 */
struct servga_plot_ops {
	unsigned int segment_cost;
	int shift_max;
	void (*colours)(struct servga_paint_ctx *ctx, u8 attr);
	void (*segment)(struct servga_paint_ctx *ctx, const struct servga_segment *segment);
	void (*span)(struct servga_paint_ctx *ctx, int col, int y, const u8 *bytes, int count);
	void (*shift)(struct servga_paint_ctx *ctx, const struct servga_rect *rect, int pixels);
	void (*clear)(struct servga_paint_ctx *ctx);
	void (*erase)(struct servga_paint_ctx *ctx, int x, int y);
};

#define SERVGA_SPAN_COST	4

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

#endif
