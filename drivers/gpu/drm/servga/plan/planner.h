/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner, which turns the difference between wanted and shown into batches for the link */
#ifndef SERVGA_PLAN_PLANNER_H
#define SERVGA_PLAN_PLANNER_H

#include "plan/ops.h"

/* A frame that has had no damage for this many ms is no longer part of a video. */
#define SERVGA_STILL_MS	250

/**
 * struct servga_planner - The planner's state; initially all zero except @fit
 * @fit: the fit stage, which holds the wanted cells
 * @mode: the wanted mode
 * @dark: whether the screen should be blanked
 * @palette: the wanted palette
 * @shown_mode: the display's current mode, or NULL if its state is unknown
 * @shown: the model of what the display holds
 * @state: the private memory of the mode's strategy, which follows the fitter's
 * @needs_setup: whether &servga_paint_ops.setup must be called
 * @repairs: 1 while everything is being resent after a desync; 2 if another repair must follow
 * @idle: whether there was nothing more to send
 * @awaits_frame: whether all that remains is to improve the frame, should no other come
 * @now: the time in ms; the caller sets this before servga_planner_batch()
 * @baud: the link's rate; likewise
 * @resume_at: if a batch was left unfilled on purpose, when to plan the next; else 0
 * @newest_serial: the serial number of the newest frame
 * @sweep_serial: @newest_serial when the strategy last began a pass over the screen
 * @sent_serial: the serial number of the newest frame that has been completely sent or superseded
 */
struct servga_planner {
	struct servga_fit *fit;
	const struct servga_mode *mode;
	bool dark;
	u32 palette[SERVGA_COLOURS];
	const struct servga_mode *shown_mode;
	struct servga_shown shown;
	void *state;
	bool needs_setup;
	unsigned int repairs;
	bool idle;
	bool awaits_frame;
	u64 now;
	unsigned int baud;
	u64 resume_at;
	u64 newest_serial;
	u64 sweep_serial;
	u64 sent_serial;
};

/* Returns whether the screen can be resent without being cleared first. */
static inline bool servga_planner_can_repaint(const struct servga_planner *planner)
{
	return planner->mode->ops->strategy->invalidate;
}

/* Returns whether the planner would rather finish its frame than be given a very different one. */
static inline bool servga_planner_is_mid_frame(const struct servga_planner *planner)
{
	return planner->shown_mode && planner->mode->ops->strategy->whole_frames &&
	       planner->sent_serial != planner->newest_serial && !planner->awaits_frame;
}

void servga_planner_set_frame(struct servga_planner *planner, const struct servga_mode *mode,
			      const struct servga_frame *frame);
unsigned int servga_planner_update(struct servga_planner *planner);
void servga_planner_batch(struct servga_planner *planner, struct servga_batch *batch);
int servga_planner_audit(struct servga_planner *planner, unsigned int part);
void servga_planner_reset(struct servga_planner *planner);
void servga_planner_repair(struct servga_planner *planner);
unsigned int servga_planner_refresh(struct servga_planner *planner, unsigned int row);
void servga_planner_frame_sent(struct servga_planner *planner, u64 serial);

#endif
