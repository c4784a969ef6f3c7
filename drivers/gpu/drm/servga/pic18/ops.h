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
#include "pic18/shown.h"
#include "pic18/fit.h"

struct servga_paint_ops;
struct servga_planner;

/**
 * struct servga_paint_ctx - The context of the paint ops while one batch is filled
 * @mode: the display's mode
 * @ops: its paint ops
 * @blanked: whether the screen is blanked
 * @fit: the fit stage, which holds the wanted cells
 * @shown: the model of the display, which each operation updates
 * @batch: the batch being filled
 * @enc: the encoder
 */
struct servga_paint_ctx {
	const struct servga_mode *mode;
	const struct servga_paint_ops *ops;
	bool blanked;
	struct servga_fit *fit;
	struct servga_shown *shown;
	struct servga_batch *batch;
	struct servga_encoder *enc;
};

/**
 * struct servga_strategy - How the planner sends the pixels of one kind of mode
 * @state_size: returns the size in bytes of &servga_planner.state
 * @start: initialises the state for a screen that was just cleared, and schedules a repaint
 * @update: schedules the changes of a newly fitted frame; optional
 * @invalidate: marks rows of &servga_shown.grid as unknown, so that they are resent; without this
 *              op, the screen is cleared instead
 * @begin_batch: is called before the steps of each batch; optional
 * @step: plans one step, for which the batch has room, or sets &servga_planner.idle; returns false
 *        to end the batch
 */
struct servga_strategy {
	size_t (*state_size)(const struct servga_mode *mode, const struct servga_fitter *fitter);
	void (*start)(struct servga_planner *planner, struct servga_paint_ctx *ctx);
	void (*update)(struct servga_planner *planner);
	void (*invalidate)(struct servga_planner *planner, int row, int rows);
	void (*begin_batch)(struct servga_planner *planner);
	bool (*step)(struct servga_planner *planner, struct servga_paint_ctx *ctx);
};

/* A grid of codes */
extern const struct servga_strategy servga_cell_strategy;
/* A bitmap in two colours, drawn with &struct servga_plot_ops */
extern const struct servga_strategy servga_plot_strategy;

/**
 * struct servga_costs - A mode's costs in bytes, on which the planner bases its choices
 * @cell: the maximum cost of a cell within a run, which is consecutive cells of a row
 * @run: the maximum cost of starting a run
 * @fill: the cost of filling a rectangle
 * @tile: the maximum cost of defining a tile, excluding its lines
 * @repeats: whether a run of one code costs the same at any length
 */
struct servga_costs {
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

/**
 * struct servga_paint_ops - The operations that encode one kind of mode
 * @encoder: %SERVGA_PLANNER_ENCODER, and what the mode adds to it
 * @fitter: what converts frames for them
 * @strategy: how the planner uses them
 * @costs: their costs
 * @clear: clears the screen to black, with the cell layout of &servga_shown.grid; @set_mode if the
 *         display may have been in another mode
 * @setup: resends all state other than the pixels to a display without checksums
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
 * @audit: returns the checksum that the display should report for one part of its memory, or -1
 *         if that is unknown; it is given no batch
 *
 * Each operation but @cells may assume room for a step.
 */
struct servga_paint_ops {
	struct servga_encoder_ops encoder;
	const struct servga_fitter *fitter;
	const struct servga_strategy *strategy;
	struct servga_costs costs;
	void (*clear)(struct servga_paint_ctx *ctx, bool set_mode);
	void (*setup)(struct servga_paint_ctx *ctx);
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
	int (*audit)(const struct servga_paint_ctx *ctx, unsigned int part);
};

size_t servga_planner_size(const struct servga_mode *mode);
void servga_planner_init(struct servga_encoder *enc, const struct servga_frame *frame);
unsigned int servga_planner_analyse(struct servga_encoder *enc, struct servga_frame *frame);
void servga_planner_clear(struct servga_encoder *enc, bool set_mode);
void servga_planner_setup(struct servga_encoder *enc);
void servga_planner_invalidate(struct servga_encoder *enc, unsigned int row);
void servga_planner_begin_batch(struct servga_encoder *enc);
bool servga_planner_step(struct servga_encoder *enc);
int servga_planner_audit(struct servga_encoder *enc, unsigned int part);

#define SERVGA_PLANNER_ENCODER				\
	.size = servga_planner_size,			\
	.init = servga_planner_init,			\
	.analyse = servga_planner_analyse,		\
	.clear = servga_planner_clear,			\
	.setup = servga_planner_setup,			\
	.begin_batch = servga_planner_begin_batch,	\
	.step = servga_planner_step,			\
	.audit = servga_planner_audit

static inline unsigned int servga_ctx_room(const struct servga_paint_ctx *ctx)
{
	return servga_batch_room(ctx->batch);
}

static inline bool servga_ctx_has_step(const struct servga_paint_ctx *ctx)
{
	return servga_ctx_room(ctx) >= ctx->ops->encoder.step_size;
}

static inline void servga_ctx_put(struct servga_paint_ctx *ctx, u8 byte)
{
	servga_batch_put(ctx->batch, byte);
}

#endif
