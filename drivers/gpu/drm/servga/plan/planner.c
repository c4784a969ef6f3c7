// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner: the stage between fit and the link, which decides what to send next
 *
 * There is no queue. Each batch is planned when the link can take it, from the difference between
 * wanted and shown, so a superseded frame is never sent. This file sends the display's state (mode,
 * blanking and palette) and runs repairs. The mode's &struct servga_strategy sends the pixels.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "plan/planner.h"

/*
 * Steps that send nothing are normal: most only find that a row is up to date. But the room in a
 * batch does not limit them, and a device cannot be removed until its batch has been planned.
 */
#define EMPTY_STEPS_MAX	1024

/* Invalidates the whole shown model, so that the next batch clears the screen and repaints it. */
void servga_planner_reset(struct servga_planner *planner)
{
	planner->shown_mode = NULL;
	planner->sent_serial = 0;
	planner->idle = false;
}

/* Marks rows as unknown, so that they are resent without being cleared first. */
static void servga_planner_invalidate(struct servga_planner *planner, int row, int rows)
{
	planner->mode->ops->strategy->invalidate(planner, row, rows);
	planner->idle = false;
}

/*
 * Handles lost bytes on a display without checksums, by resending everything from the sweep's
 * current position. A repair must terminate even on a noisy wire, so a further loss does not
 * restart it, but schedules one more to follow.
 */
void servga_planner_repair(struct servga_planner *planner)
{
	if (!planner->shown_mode || !servga_planner_can_repaint(planner)) {
		servga_planner_reset(planner);
		return;
	}

	planner->needs_setup = true;
	planner->idle = false;
	if (planner->repairs) {
		planner->repairs = 2;
		return;
	}
	planner->repairs = 1;
	planner->sent_serial = 0;
	planner->sweep_serial = 0;
	servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
}

/* Schedules a row of an idle display for refresh. Returns the next row, or 0 after the last. */
unsigned int servga_planner_refresh(struct servga_planner *planner, unsigned int row)
{
	if (!planner->shown_mode || !servga_planner_can_repaint(planner) || planner->dark) {
		planner->shown_mode = NULL;
		planner->idle = false;
		return 0;
	}

	row = row < planner->shown.grid.rows ? row : 0;
	planner->needs_setup = !row;
	servga_planner_invalidate(planner, row, 1);
	return (row + 1) % planner->shown.grid.rows;
}

/* Records a frame's state other than its pixels. servga_planner_update() must follow. */
void servga_planner_set_frame(struct servga_planner *planner, const struct servga_mode *mode,
			      const struct servga_frame *frame)
{
	if (mode != planner->mode) {
		planner->shown_mode = NULL;
		planner->state = (u8 *)planner->fit->state + servga_mode_fitter_size(mode);
	}
	planner->mode = mode;
	planner->dark = frame->dark;
	planner->newest_serial = frame->serial;
	planner->idle = false;
	planner->awaits_frame = false;
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		planner->palette[i] = frame->indexed ? frame->palette[i] : servga_console_colour(i);
	if (mode->ops->strategy->set_frame)
		mode->ops->strategy->set_frame(planner, frame);
}

/* Schedules the changes of a newly fitted frame. Returns the number of changed cells. */
unsigned int servga_planner_update(struct servga_planner *planner)
{
	const struct servga_strategy *strategy = planner->mode->ops->strategy;
	const struct servga_wanted *wanted = &planner->fit->wanted;
	unsigned int i, changed = 0;

	if (planner->shown_mode && strategy->update)
		strategy->update(planner);
	for_each_set_bit(i, wanted->changed, wanted->grid.cells)
		changed++;
	return changed;
}

/* Clears the display and the shown model, and schedules a repaint of every row. */
static void servga_planner_restart(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	const struct servga_paint_ops *ops = planner->mode->ops;
	const struct servga_wanted *wanted = &planner->fit->wanted;

	planner->shown.dark = planner->dark;
	servga_shown_reset(&planner->shown, &wanted->grid);
	if (ops->dark)
		ops->dark(ctx, planner->dark);
	ops->clear(ctx, planner->shown_mode != planner->mode);
	planner->shown_mode = planner->mode;
	planner->needs_setup = false;
	planner->repairs = 0;
	planner->sweep_serial = planner->newest_serial;
	ops->strategy->start(planner, ctx);
}

/* Records that a frame has been sent. That ends a repair, and starts the next if one is due. */
void servga_planner_frame_sent(struct servga_planner *planner, u64 serial)
{
	planner->sent_serial = serial;
	if (serial && planner->repairs && --planner->repairs)
		servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
}

static void servga_planner_palette(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	planner->mode->ops->palette(ctx, planner->palette);
	memcpy(planner->shown.palette, planner->palette, sizeof(planner->palette));
	if (planner->shown.palette_ambiguous)
		servga_planner_invalidate(planner, 0, planner->shown.grid.rows);
	planner->shown.palette_ambiguous = false;
}

/* Plans one step: display state first, then pixels. Returns false to end the batch. */
static bool servga_planner_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	const struct servga_paint_ops *ops = planner->mode->ops;
	struct servga_shown *shown = &planner->shown;

	if (planner->shown_mode != planner->mode ||
	    shown->grid.height != planner->fit->wanted.grid.height ||
	    (!ops->dark &&
	     (shown->dark != planner->dark || (planner->dark && planner->needs_setup)))) {
		servga_planner_restart(planner, ctx);
	} else if (shown->dark != planner->dark) {
		ops->dark(ctx, planner->dark);
	} else if (shown->dark && !ops->dark) {
		planner->idle = true;
		planner->sent_serial = planner->newest_serial;
	} else if (planner->needs_setup) {
		ops->setup(ctx);
		planner->needs_setup = false;
	} else if (ops->palette &&
		   memcmp(shown->palette, planner->palette, sizeof(planner->palette))) {
		servga_planner_palette(planner, ctx);
	} else {
		return ops->strategy->step(planner, ctx);
	}
	return true;
}

/*
 * Fills a batch with the next bytes. It stays empty if it is too small, if all has been sent, or if
 * the planner has paused until &servga_planner.resume_at.
 */
void servga_planner_batch(struct servga_planner *planner, struct servga_batch *batch)
{
	struct servga_paint_ctx ctx = {
		.mode = planner->mode,
		.fit = planner->fit,
		.shown = &planner->shown,
		.batch = batch,
	};
	unsigned int empty_steps = 0;

	if (!servga_ctx_has_step(&ctx))
		return;

	if (planner->shown_mode && ctx.mode->ops->strategy->begin_batch)
		ctx.mode->ops->strategy->begin_batch(planner);
	while (!planner->idle && servga_ctx_has_step(&ctx)) {
		unsigned int before = batch->size;

		if (!servga_planner_step(planner, &ctx))
			return;
		if (batch->size == before && ++empty_steps == EMPTY_STEPS_MAX) {
			planner->resume_at = planner->now + 1;
			return;
		}
		cond_resched();
	}
}

/* Returns the checksum that the display should report for a part of its memory, or -1. */
int servga_planner_audit(struct servga_planner *planner, unsigned int part)
{
	const struct servga_paint_ctx ctx = {
		.mode = planner->shown_mode,
		.fit = planner->fit,
		.shown = &planner->shown,
	};

	return ctx.mode && ctx.mode->ops->audit ? ctx.mode->ops->audit(&ctx, part) : -1;
}
