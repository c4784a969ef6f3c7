// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner's strategy for plot mode, where wanted and shown are bitmaps instead of cells
 *
 * Differing pixels are corrected from the top down, with the longest segments that corrupt no other
 * pixel. servga's firmware also has spans (raw bytes of a line), and a shift for content that has
 * moved sideways. The stock firmware's segments can only set pixels. There, stale pixels are either
 * erased with tiny circles, after which any wanted pixels that those cleared are redrawn, or the
 * screen is cleared: whichever a dry run finds cheaper.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "pic18/plot/plot.h"
#include "pic18/planner.h"

/* The maximum number of shift commands in one pass */
#define SHIFTS_MAX	2
/* If erasing and redrawing takes more commands than this, the screen is cleared instead. */
#define ERASES_MAX	400

/* The pixels of a circle of radius 1, which is twice as wide as it is high */
static const s8 servga_eraser[][2] = {
	{ -1, -1 }, { 0, -1 }, { 1, -1 }, { -2, 0 }, { 2, 0 }, { -1, 1 }, { 0, 1 }, { 1, 1 },
};

/* Finds the next differing pixel from byte @at on; if @stale, only one that must be cleared. */
static bool servga_plot_next(const struct servga_mono *shown, const struct servga_mono *wanted,
			     bool stale, unsigned int *at, int *x, int *y)
{
	for (; (int)*at < shown->lines * shown->columns; ++*at) {
		int col = *at % shown->columns, line = *at / shown->columns;
		u8 diff = shown->byte[line][col] ^ wanted->byte[line][col];

		if (stale)
			diff &= shown->byte[line][col];
		if (diff) {
			*x = col * 8 + 8 - fls(diff);
			*y = line;
			return true;
		}
	}
	return false;
}

/* Returns the stale pixels that a circle clears, less the wanted ones. Clears them if @apply. */
static int servga_plot_erase_at(struct servga_mono *shown, const struct servga_mono *wanted, int x,
				int y, bool apply)
{
	int gain = 0;

	for (unsigned int n = 0; n < ARRAY_SIZE(servga_eraser); n++) {
		int px = x + servga_eraser[n][0], py = y + servga_eraser[n][1];

		if (!servga_mono_inside(shown, px, py) || !servga_mono_get(shown, px, py))
			continue;
		gain += servga_mono_get(wanted, px, py) ? -1 : 1;
		if (apply)
			servga_mono_put(shown, px, py, false);
	}
	return gain;
}

/*
 * Erases the pixel at (@x, @y) with the best circle, and returns that circle's centre in their
 * place. Returns false if no circle is usable: one that crosses the right or bottom edge makes the
 * firmware write out of bounds.
 */
static bool servga_plot_erase(struct servga_mono *shown, const struct servga_mono *wanted, int *x,
			      int *y)
{
	int best_gain = INT_MIN, best_x = 0, best_y = 0;

	for (unsigned int n = 0; n < ARRAY_SIZE(servga_eraser); n++) {
		int cx = *x - servga_eraser[n][0], cy = *y - servga_eraser[n][1], gain;

		if (!servga_mono_inside(shown, cx, cy) ||
		    !servga_mono_inside(shown, cx + 2, cy + 1))
			continue;
		gain = servga_plot_erase_at(shown, wanted, cx, cy, false);
		if (gain > best_gain) {
			best_gain = gain;
			best_x = cx;
			best_y = cy;
		}
	}
	if (best_gain == INT_MIN)
		return false;

	*x = best_x;
	*y = best_y;
	servga_plot_erase_at(shown, wanted, *x, *y, true);
	return true;
}

/* Counts the commands that turn the trial bitmap into wanted, stopping once over @limit. */
static unsigned int servga_plot_dry_run(struct servga_plot *plot, unsigned int limit)
{
	unsigned int at = 0, count = 0;
	int x, y;

	for (; count <= limit && servga_plot_next(&plot->trial, &plot->wanted, true, &at, &x, &y);
	     count++)
		if (!servga_plot_erase(&plot->trial, &plot->wanted, &x, &y))
			return UINT_MAX;

	for (at = 0;
	     count <= limit && servga_plot_next(&plot->trial, &plot->wanted, false, &at, &x, &y);
	     count++) {
		struct servga_segment segment;

		servga_segment_find(&segment, &plot->tracer, &plot->trial, &plot->wanted, x, y);
		servga_segment_draw(&segment, &plot->trial);
		cond_resched();
	}
	return count;
}

static bool servga_plot_should_clear(struct servga_plot *plot, const struct servga_mono *shown)
{
	unsigned int at = 0, erases;
	int x, y;

	if (!servga_plot_next(shown, &plot->wanted, true, &at, &x, &y))
		return false;

	plot->trial = *shown;
	erases = servga_plot_dry_run(plot, ERASES_MAX);
	if (erases > ERASES_MAX)
		return true;
	memset(plot->trial.byte, 0, sizeof(plot->trial.byte));
	return servga_plot_dry_run(plot, erases) < erases;
}

/* Starts a pass with a shift or, on a display without one, chooses to erase or to clear. */
static void servga_plot_prepare(struct servga_plot *plot, struct servga_paint_ctx *ctx)
{
	const struct servga_plot_ops *plot_ops = ctx->ops->plot;
	struct servga_mono *shown = &ctx->shown->mono;
	struct servga_rect rect;
	int pixels;

	if (!plot_ops->shift) {
		plot->erasing = true;
		if (servga_plot_should_clear(plot, shown)) {
			plot_ops->clear(ctx);
			memset(shown->byte, 0, sizeof(shown->byte));
		}
		return;
	}

	pixels = servga_shift_find(shown, &plot->wanted, SHIFTS_MAX * plot_ops->shift_max, &rect);
	while (pixels) {
		int part = clamp(pixels, -plot_ops->shift_max, plot_ops->shift_max);

		plot_ops->shift(ctx, &rect, part);
		servga_shift_apply(shown, &rect, part);
		pixels -= part;
	}
}

/* Sends a span from byte @col of line @y, bridging gaps that cost no more than another span. */
static void servga_plot_span(struct servga_plot *plot, struct servga_paint_ctx *ctx, int col, int y)
{
	int end = min_t(int, plot->wanted.columns, col + servga_ctx_room(ctx) - SERVGA_SPAN_COST);
	u8 *shown = ctx->shown->mono.byte[y];
	const u8 *wanted = plot->wanted.byte[y];
	int last = col;

	for (int next = col; next < end && next <= last + SERVGA_SPAN_COST + 1; next++)
		if (shown[next] != wanted[next])
			last = next;
	ctx->ops->plot->span(ctx, col, y, wanted + col, last + 1 - col);
	memcpy(shown + col, wanted + col, last + 1 - col);
}

/* Starts a pass towards the newest wanted bitmap. */
static void servga_plot_begin(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_plot *plot = planner->state;

	plot->wanted = *ctx->fit->wanted.mono;
	ctx->shown->mono.columns = plot->wanted.columns;
	ctx->shown->mono.lines = plot->wanted.lines;
	plot->prepared = false;
	plot->erasing = false;
	plot->at = 0;
}

/* Plans one step, for which the batch must have room. Returns false once the pass is over. */
static bool servga_plot_pass_step(struct servga_plot *plot, struct servga_paint_ctx *ctx)
{
	const struct servga_plot_ops *plot_ops = ctx->ops->plot;
	struct servga_mono *shown = &ctx->shown->mono;
	struct servga_segment segment;
	int x, y;

	if (shown->attr != plot->wanted.attr) {
		plot_ops->colours(ctx, plot->wanted.attr);
		shown->attr = plot->wanted.attr;
	} else if (!plot->prepared) {
		plot->prepared = true;
		servga_plot_prepare(plot, ctx);
	} else if (!servga_plot_next(shown, &plot->wanted, plot->erasing, &plot->at, &x, &y)) {
		if (!plot->erasing)
			return false;
		plot->erasing = false;
		plot->at = 0;
	} else if (plot->erasing) {
		/* The dry run has shown that this succeeds. */
		servga_plot_erase(shown, &plot->wanted, &x, &y);
		plot_ops->erase(ctx, x, y);
	} else {
		servga_segment_find(&segment, &plot->tracer, shown, &plot->wanted, x, y);
		if (plot_ops->span &&
		    servga_segment_saving(&segment, shown, &plot->wanted, SERVGA_SPAN_COST) <=
			    plot_ops->segment_cost) {
			servga_plot_span(plot, ctx, x / 8, y);
		} else {
			plot_ops->segment(ctx, &segment);
			servga_segment_draw(&segment, shown);
		}
	}
	return true;
}

/* A pass finishes before the next begins, since each may start by clearing the screen. */
static bool servga_plot_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	if (servga_plot_pass_step(planner->state, ctx))
		return true;

	servga_encoder_frame_sent(&planner->base, planner->base.sweep_serial);
	planner->base.idle = planner->base.sweep_serial == planner->base.newest_serial;
	planner->base.sweep_serial = planner->base.newest_serial;
	if (!planner->base.idle)
		servga_plot_begin(planner, ctx);
	return true;
}

static size_t servga_plot_state_size(const struct servga_mode *mode,
				     const struct servga_fitter *fitter)
{
	return sizeof(struct servga_plot);
}

const struct servga_strategy servga_plot_strategy = {
	.state_size = servga_plot_state_size,
	.start = servga_plot_begin,
	.step = servga_plot_step,
};
