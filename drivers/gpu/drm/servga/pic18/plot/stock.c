// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plot mode with the PIC18 board's original firmware
 *
 * Its line command can only set pixels, and the smallest thing that clears any is a circle of
 * radius 1. So a pass first removes the pixels that are no longer wanted, either with such circles
 * or by clearing the screen, whichever takes fewer commands in a dry run. It then draws the missing
 * pixels as lines, including any that the circles cleared.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "pic18/plot/plot.h"

/* The bytes that are enough for any one step */
#define STEP		40
/*
 * After this many commands, a dry run gives up and clears the screen. More may save bytes, slowly.
 */
#define ERASES_MAX	400

/* The pixels of a circle of radius 1, which is twice as wide as it is high */
static const s8 servga_eraser[][2] = {
	{ -1, -1 }, { 0, -1 }, { 1, -1 }, { -2, 0 }, { 2, 0 }, { -1, 1 }, { 0, 1 }, { 1, 1 },
};

/* Returns the stale pixels that a circle clears, less the wanted ones. Clears them if @apply. */
static int servga_plot_erase_at(struct servga_mono *shown, const struct servga_mono *wanted, int x,
				int y, bool apply)
{
	int gain = 0;

	for (unsigned int n = 0; n < ARRAY_SIZE(servga_eraser); n++) {
		int px = x + servga_eraser[n][0], py = y + servga_eraser[n][1];

		if (!servga_mono_inside(px, py) || !servga_mono_get(shown, px, py))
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

		if (!servga_mono_inside(cx, cy) ||
		    !servga_mono_inside(cx + 2, cy + 1))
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

static void servga_stock_plot_clear(struct servga_encoder *enc, bool set_mode)
{
	servga_stock_enter(enc);
	servga_stock_send(enc->batch, SERVGA_STOCK_ACK, 'E', NULL, 0);
	servga_stock_colour(enc->batch, 'f', 0);
	servga_plot_restart(to_plot(enc));
}

static bool servga_stock_plot_step(struct servga_encoder *enc)
{
	struct servga_plot *plot = to_plot(enc);
	struct servga_mono *shown = &plot->shown, *wanted = &plot->wanted;
	struct servga_segment line;
	int x, y;

	if (shown->attr != wanted->attr) {
		if (servga_attr_bg(shown->attr) != servga_attr_bg(wanted->attr))
			servga_stock_colour(enc->batch, 'b', servga_attr_bg(wanted->attr));
		if (servga_attr_fg(shown->attr) != servga_attr_fg(wanted->attr))
			servga_stock_colour(enc->batch, 'f', servga_attr_fg(wanted->attr));
		shown->attr = wanted->attr;
	} else if (!plot->prepared) {
		plot->prepared = true;
		plot->erasing = true;
		if (servga_plot_should_clear(plot, shown)) {
			servga_stock_send(enc->batch, SERVGA_STOCK_ACK, 'E', NULL, 0);
			memset(shown->byte, 0, sizeof(shown->byte));
		}
	} else if (!servga_plot_next(shown, wanted, plot->erasing, &plot->at, &x, &y)) {
		if (!plot->erasing)
			servga_plot_end_pass(plot);
		else
			plot->at = 0;
		plot->erasing = false;
	} else if (plot->erasing) {
		/* The dry run has shown that this succeeds. */
		servga_plot_erase(shown, wanted, &x, &y);
		servga_stock_command(plot, 'c', x, y, 1, 0);
	} else {
		servga_segment_find(&line, &plot->tracer, shown, wanted, x, y);
		servga_stock_command(plot, 'l', line.x1, line.y1, line.x2, line.y2);
		servga_segment_draw(&line, shown);
	}
	return true;
}

const struct servga_encoder_ops servga_stock_plot_ops = {
	.step_size = STEP,
	.size = servga_plot_size,
	.init = servga_plot_init,
	.analyse = servga_plot_analyse,
	.clear = servga_stock_plot_clear,
	.step = servga_stock_plot_step,
	.read_line = servga_plot_read_line,
};
