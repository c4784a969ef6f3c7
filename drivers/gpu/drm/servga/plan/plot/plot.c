// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding what to send in plot mode
 *
 * Wrong pixels are put right from the top down, by the longest lines that do no harm. servga's
 * firmware also has spans, and a shift for what has moved sideways. The original's lines can only
 * set pixels. There, stale ones are rubbed out with tiny circles, whose damage is then drawn again,
 * or the screen is wiped: whichever a dry run finds cheaper.
 */

#include <linux/kernel.h>
#include <linux/sched.h>

#include "plan/plot/plot.h"
#include "plan/plot/shift.h"

#define BYTES		(SERVGA_PLOT_LINES * SERVGA_COLUMNS)
/* Beyond this many commands, rubbing out is not considered. */
#define RUBS_MAX	400

/* The pixels of a circle of radius 1, which is twice as wide as it is high */
static const s8 servga_rubber[][2] = {
	{ -1, -1 }, { 0, -1 }, { 1, -1 }, { -2, 0 }, { 2, 0 }, { -1, 1 }, { 0, 1 }, { 1, 1 },
};

/* Finds the next pixel that is wrong, or only one that is set and should not be. */
static bool servga_plot_next(const struct servga_mono *have, const struct servga_mono *aim,
			     bool stale, unsigned int *at, int *x, int *y)
{
	for (; *at < BYTES; ++*at) {
		int col = *at % SERVGA_COLUMNS, line = *at / SERVGA_COLUMNS;
		u8 wrong = have->byte[line][col] ^ aim->byte[line][col];

		if (stale)
			wrong &= have->byte[line][col];
		if (wrong) {
			*x = col * 8 + 8 - fls(wrong);
			*y = line;
			return true;
		}
	}
	return false;
}

/* Returns the good that a circle would do, less its harm; and does it if @really. */
static int servga_plot_rub_at(struct servga_mono *have, const struct servga_mono *aim, int x, int y,
			      bool really)
{
	int good = 0;

	for (unsigned int n = 0; n < ARRAY_SIZE(servga_rubber); n++) {
		int px = x + servga_rubber[n][0], py = y + servga_rubber[n][1];

		if (!servga_mono_inside(px, py) || !servga_mono_get(have, px, py))
			continue;
		good += servga_mono_get(aim, px, py) ? -1 : 1;
		if (really)
			servga_mono_put(have, px, py, false);
	}
	return good;
}

/*
 * Rubs out a pixel, and replaces it by the circle's centre. Returns false if no circle can: one
 * that crosses the right or the bottom edge writes where it should not.
 */
static bool servga_plot_rub(struct servga_mono *have, const struct servga_mono *aim, int *x, int *y)
{
	int most = INT_MIN, best_x = 0, best_y = 0;

	for (unsigned int n = 0; n < ARRAY_SIZE(servga_rubber); n++) {
		int cx = *x - servga_rubber[n][0], cy = *y - servga_rubber[n][1], good;

		if (!servga_mono_inside(cx, cy) || !servga_mono_inside(cx + 2, cy + 1))
			continue;
		good = servga_plot_rub_at(have, aim, cx, cy, false);
		if (good > most) {
			most = good;
			best_x = cx;
			best_y = cy;
		}
	}
	if (most == INT_MIN)
		return false;

	*x = best_x;
	*y = best_y;
	servga_plot_rub_at(have, aim, *x, *y, true);
	return true;
}

/* Returns how many commands turn the trial into the aim without a wipe, or more than @limit. */
static unsigned int servga_plot_dry_run(struct servga_plot *plot, unsigned int limit)
{
	unsigned int at = 0, count = 0;
	int x, y;

	for (; count <= limit && servga_plot_next(&plot->trial, &plot->aim, true, &at, &x, &y);
	     count++)
		if (!servga_plot_rub(&plot->trial, &plot->aim, &x, &y))
			return UINT_MAX;

	for (at = 0;
	     count <= limit && servga_plot_next(&plot->trial, &plot->aim, false, &at, &x, &y);
	     count++) {
		struct servga_stroke stroke;

		servga_stroke_find(&stroke, &plot->tracer, &plot->trial, &plot->aim, x, y);
		servga_stroke_draw(&stroke, &plot->trial);
		cond_resched();
	}
	return count;
}

static bool servga_plot_wants_wipe(struct servga_plot *plot, const struct servga_mono *have)
{
	unsigned int at = 0, rubs;
	int x, y;

	if (!servga_plot_next(have, &plot->aim, true, &at, &x, &y))
		return false;

	plot->trial = *have;
	rubs = servga_plot_dry_run(plot, RUBS_MAX);
	if (rubs > RUBS_MAX)
		return true;
	memset(&plot->trial, 0, sizeof(plot->trial));
	return servga_plot_dry_run(plot, rubs) < rubs;
}

static void servga_plot_move(struct servga_plot *plot, struct servga_slice *slice)
{
	const struct servga_plotter *plotter = slice->mode->painter->plotter;
	struct servga_mono *have = &slice->screen->mono;
	struct servga_area area;
	int pixels;

	if (!plotter->shift) {
		plot->rubbing = true;
		if (servga_plot_wants_wipe(plot, have)) {
			plotter->wipe(slice);
			memset(have->byte, 0, sizeof(have->byte));
		}
		return;
	}

	for (pixels = servga_shift_find(have, &plot->aim, &area); pixels;) {
		int part = clamp(pixels, -SERVGA_SHIFT_MAX, SERVGA_SHIFT_MAX);

		plotter->shift(slice, &area, part);
		servga_shift_apply(have, &area, part);
		pixels -= part;
	}
}

/* Writes the wrong bytes of a line from one on, as far as they are close together. */
static void servga_plot_span(struct servga_plot *plot, struct servga_slice *slice, int col, int y)
{
	int end = min_t(int, SERVGA_COLUMNS, col + servga_slice_room(slice) - SERVGA_SPAN_COST);
	u8 *have = slice->screen->mono.byte[y];
	const u8 *aim = plot->aim.byte[y];
	int last = col;

	for (int next = col; next < end && next <= last + SERVGA_SPAN_COST + 1; next++)
		if (have[next] != aim[next])
			last = next;
	slice->mode->painter->plotter->span(slice, col, y, aim + col, last + 1 - col);
	memcpy(have + col, aim + col, last + 1 - col);
}

/* Starts a pass towards the newest picture. */
void servga_plot_begin(struct servga_plot *plot, const struct servga_slice *slice)
{
	plot->aim = slice->picture->mono;
	plot->moved = false;
	plot->rubbing = false;
	plot->at = 0;
}

/* Takes a step, for which the slice must have room. Returns false once the pass is over. */
bool servga_plot_step(struct servga_plot *plot, struct servga_slice *slice)
{
	const struct servga_plotter *plotter = slice->mode->painter->plotter;
	struct servga_mono *have = &slice->screen->mono;
	struct servga_stroke stroke;
	int x, y;

	if (have->attr != plot->aim.attr) {
		plotter->colours(slice, plot->aim.attr);
		have->attr = plot->aim.attr;
	} else if (!plot->moved) {
		plot->moved = true;
		servga_plot_move(plot, slice);
	} else if (!servga_plot_next(have, &plot->aim, plot->rubbing, &plot->at, &x, &y)) {
		if (!plot->rubbing)
			return false;
		plot->rubbing = false;
		plot->at = 0;
	} else if (plot->rubbing) {
		/* The dry run has shown that this succeeds. */
		servga_plot_rub(have, &plot->aim, &x, &y);
		plotter->rub(slice, x, y);
	} else {
		servga_stroke_find(&stroke, &plot->tracer, have, &plot->aim, x, y);
		if (plotter->span && servga_stroke_saving(&stroke, have, &plot->aim,
							  SERVGA_SPAN_COST) <= plotter->line_cost) {
			servga_plot_span(plot, slice, x / 8, y);
		} else {
			plotter->line(slice, &stroke);
			servga_stroke_draw(&stroke, have);
		}
	}
	return true;
}
