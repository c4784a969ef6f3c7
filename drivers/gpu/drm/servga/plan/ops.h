/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface between the planner and a display: modes, their paint ops and their costs
 *
 * The planner decides what to send. A display's paint ops encode that into a batch for the link,
 * and update the shown model to match.
 */
#ifndef SERVGA_PLAN_OPS_H
#define SERVGA_PLAN_OPS_H

#include "link/batch.h"
#include "plan/shown.h"
#include "raster/raster.h"

struct servga_mode;
struct servga_planner;

/**
 * struct servga_paint_ctx - The context of the paint ops while one batch is filled
 * @mode: the display's mode
 * @fit: the fit stage, which holds the wanted cells
 * @shown: the model of the display, which each operation updates
 * @batch: the batch being filled
 * @open_at: the offset in @batch of an operation that the paint ops may still extend
 * @open_until: the end of that operation; it cannot be extended once @batch has grown past this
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
 * struct servga_strategy - How the planner sends the pixels of one kind of mode
 * @whole_frames: whether a frame with large damage waits until the previous one has been sent
 * @state_size: returns the size in bytes of &servga_planner.state
 * @start: initialises the state for a screen that was just cleared, and schedules a repaint
 * @set_frame: takes note of a frame's state other than its pixels, even before @start; optional
 * @update: schedules the changes of a newly fitted frame; optional
 * @invalidate: marks rows of &servga_shown.grid as unknown, so that they are resent; without this
 *              op, the screen is cleared instead
 * @begin_batch: is called before the steps of each batch; optional
 * @step: plans one step, for which the batch has room, or sets &servga_planner.idle; returns false
 *        to end the batch
 */
struct servga_strategy {
	bool whole_frames;
	size_t (*state_size)(const struct servga_format *format);
	void (*start)(struct servga_planner *planner, struct servga_paint_ctx *ctx);
	void (*set_frame)(struct servga_planner *planner, const struct servga_frame *frame);
	void (*update)(struct servga_planner *planner);
	void (*invalidate)(struct servga_planner *planner, int row, int rows);
	void (*begin_batch)(struct servga_planner *planner);
	bool (*step)(struct servga_planner *planner, struct servga_paint_ctx *ctx);
};

/* A grid of codes */
extern const struct servga_strategy servga_cell_strategy;
/* A bitmap in two colours, drawn with &struct servga_plot_ops */
extern const struct servga_strategy servga_plot_strategy;
/* A &struct servga_raster, drawn with &struct servga_pixel_ops */
extern const struct servga_strategy servga_pixel_strategy;

/**
 * struct servga_costs - A mode's costs in bytes, on which the planner bases its choices
 * @step: the batch space that is enough for any one operation, called a step
 * @cell: the maximum cost of a cell within a run, which is consecutive cells of a row
 * @run: the maximum cost of starting a run
 * @fill: the cost of filling a rectangle
 * @tile: the maximum cost of defining a tile, excluding its lines
 * @repeats: whether a run of one code costs the same at any length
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
 * struct servga_segment - A straight line in plot mode, with both ends included
 * @x1: the x coordinate of the start
 * @y1: the y coordinate of the start
 * @x2: the x coordinate of the end
 * @y2: the y coordinate of the end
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
 * struct servga_plot_ops - The operations of plot mode
 * @segment_cost: the typical cost of a segment
 * @shift_max: the maximum distance of one @shift, in pixels
 * @colours: sets the two colours
 * @segment: draws a segment; it need only be able to clear pixels if @span is provided
 * @span: writes consecutive bytes of one line, at least one and at most the batch's room less
 *        %SERVGA_SPAN_COST; optional
 * @shift: moves the pixels of a rectangle, given in bytes and lines, left (right if negative) by up
 *         to @shift_max; required with @span
 * @clear: clears every pixel; required without @span
 * @erase: clears the pixels of the smallest circle around a point; required without @span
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

/* The cost of a span, excluding its data */
#define SERVGA_SPAN_COST	4

#define SERVGA_GLYPH_WIDTH_MAX	16
#define SERVGA_GLYPH_HEIGHT_MAX	32

/**
 * struct servga_glyph - A cell of a &struct servga_text_grid, in at most two colours
 * @line: the pixels that are @fg, with the leftmost in bit 15; zero beyond the cell
 * @fg: the display's colour for set pixels, which is @bg if there are none
 * @bg: its colour for clear pixels
 */
struct servga_glyph {
	u16 line[SERVGA_GLYPH_HEIGHT_MAX];
	u16 fg;
	u16 bg;
};

static inline u64 servga_glyph_hash(const struct servga_glyph *glyph)
{
	u64 hash = 0;

	for (unsigned int y = 0; y < SERVGA_GLYPH_HEIGHT_MAX; y += 2)
		hash = servga_hash(hash, (u32)glyph->line[y] << 16 | glyph->line[y + 1]);
	return hash;
}

/**
 * struct servga_pixel_ops - The operations of a display that stores every pixel
 * @copy_cost: the cost of @copy; @fill costs no more
 * @scroll_cost: the cost of @scroll
 * @scrolls_rows: whether @scroll moves the text grid by whole rows, and not the screen by lines
 * @last_cell: whether a character can be printed in the bottom right corner
 * @cheap_bitmaps: whether a small bitmap costs less than the definition of a glyph
 * @prepare: sends a step of what must precede drawing, or returns false if all has been; optional
 * @font: changes the display's font to the size and origin of &servga_shown.text; without this op,
 *        characters are 8 pixels square
 * @copy: copies a rectangle, as if through a buffer
 * @scroll: moves the screen up by @lines (down if negative), and fills in with @colour; optional.
 *          Without @scrolls_rows, it is used only while the text grid starts in the corner.
 * @fill: fills a box
 * @has_glyph: returns whether @print need not define a glyph, whose colours it may swap; needed
 *             only with @cheap_bitmaps
 * @print: draws a whole cell of the text grid, and may swap the colours of @glyph; returns false if
 *         the batch has too little room, as it never has with a step
 * @bitmap_cost: returns the cost of @bitmap; a step is enough for one line of a cell
 * @bitmap: draws the wanted pixels of a box, for which the batch has room
 */
struct servga_pixel_ops {
	u8 copy_cost;
	u8 scroll_cost;
	bool scrolls_rows;
	bool last_cell;
	bool cheap_bitmaps;
	bool (*prepare)(struct servga_paint_ctx *ctx);
	void (*font)(struct servga_paint_ctx *ctx);
	void (*copy)(struct servga_paint_ctx *ctx, const struct servga_copy *copy);
	void (*scroll)(struct servga_paint_ctx *ctx, int lines, u16 colour);
	void (*fill)(struct servga_paint_ctx *ctx, struct servga_box box, u16 colour);
	bool (*has_glyph)(const struct servga_shown *shown, struct servga_glyph *glyph);
	bool (*print)(struct servga_paint_ctx *ctx, struct servga_box cell,
		      struct servga_glyph *glyph);
	unsigned int (*bitmap_cost)(const struct servga_paint_ctx *ctx, struct servga_box box);
	void (*bitmap)(struct servga_paint_ctx *ctx, struct servga_box box);
};

/**
 * struct servga_paint_ops - The operations that encode one kind of mode
 * @strategy: how the planner uses them
 * @costs: their costs
 * @clear: clears the screen to black, with the cell layout of &servga_shown.grid; @set_mode if the
 *         display may have been in another mode
 * @setup: resends all state other than the pixels to a display without checksums
 * @dark: blanks or unblanks the screen; without this op, the screen is cleared and later repainted
 * @palette: sets the palette
 * @tile: defines a tile; only for &servga_tile_fitter
 * @blocks: fills a row of squares as high as @rect, each with @tile in its own attribute, given
 *          room for a step and a byte for each square; only for &servga_tile_fitter
 * @move_cost: returns the cost of @scroll or of @copy at an offset, or 0 if that is unsupported
 * @scroll: scrolls the screen up by @rows (down if negative), filling with a solid code; it may
 *          scroll by fewer
 * @copy: gives each cell of a rectangle the code that is @dx columns and @dy rows away
 * @fill: fills a rectangle with one code, if it can
 * @cells: writes the cells of @row that are @needed, from column @from up to @to, and any others
 *         that make it cheaper; returns the column at which the batch became full, or @to
 * @plot: in plot mode, replaces @move_cost, @scroll, @copy, @fill and @cells
 * @pixels: replaces those on a display that stores every pixel
 * @audit: returns the checksum that the display should report for one part of its memory, or -1
 *         if that is unknown; it is given no batch
 *
 * Each operation but @cells may assume room for a step.
 */
struct servga_paint_ops {
	const struct servga_strategy *strategy;
	struct servga_costs costs;
	void (*clear)(struct servga_paint_ctx *ctx, bool set_mode);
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
	const struct servga_pixel_ops *pixels;
	int (*audit)(const struct servga_paint_ctx *ctx, unsigned int part);
};

/**
 * struct servga_mode - One size of framebuffer on one display
 * @format: its size, colours and fitter
 * @ops: its paint ops
 * @number: the display's own number for the video mode that holds the framebuffer
 * @border: the black lines above the framebuffer in that video mode
 * @screen_lines: the total lines of that video mode, if there is a border
 * @features: the feature bits that a display with packets must report to support this mode
 * @substitute: the mode to use instead on a display without @features; NULL for the default
 */
struct servga_mode {
	struct servga_format format;
	const struct servga_paint_ops *ops;
	u8 number;
	u8 border;
	u16 screen_lines;
	u16 features;
	const struct servga_mode *substitute;
};

/* Returns the size of the fitter's state, rounded up so that the strategy's state can follow it. */
static inline size_t servga_mode_fitter_size(const struct servga_mode *mode)
{
	return DIV_ROUND_UP(mode->format.fitter->state_size(&mode->format), sizeof(u64)) *
	       sizeof(u64);
}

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
