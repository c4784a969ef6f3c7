/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner, which turns the difference between wanted and shown into batches for the link */
#ifndef SERVGA_PLAN_PLANNER_H
#define SERVGA_PLAN_PLANNER_H

#include "plan/motion.h"
#include "plan/plot.h"

/**
 * struct servga_sweep - A resumable top-to-bottom pass over the screen
 * @rows: the rows still to paint
 * @row: the row at which to resume
 * @col: the column at which to resume
 */
struct servga_sweep {
	DECLARE_BITMAP(rows, SERVGA_ROWS_MAX);
	unsigned int row;
	unsigned int col;
};

/**
 * struct servga_planner - The planner's state; initially all zero except @fit
 * @fit: the fit stage, which holds the wanted cells
 * @mode: the wanted mode
 * @dark: whether the screen should be blanked
 * @palette: the wanted palette
 * @shown_mode: the display's current mode, or NULL if its state is unknown
 * @shown: the model of what the display holds
 * @motion: scratch space for motion search, in a mode with cells
 * @plot: the state of a mode without cells
 * @full: the sweep that paints every difference
 * @urgent: the sweep that lets small changes overtake a backlog
 * @urgent_cells: the cells of those small changes
 * @preview_row: the next row of a photo's coarse preview, or %SERVGA_ROWS_MAX if there is none
 * @preview_holdoff: how many more rows @full must visit before another preview
 * @urgent_batches: the number of consecutive batches in which @urgent had work
 * @moves: how many more scrolls or copies to look for
 * @needs_setup: whether &servga_paint_ops.setup must be called
 * @repairs: 1 while everything is being resent after a desync; 2 if another repair must follow
 * @idle: whether there was nothing more to send
 * @newest_serial: the serial number of the newest frame
 * @sweep_serial: @newest_serial when @full last started from the top, or the plot pass began
 * @sent_serial: the serial number of the newest frame that has been completely sent or superseded
 */
struct servga_planner {
	struct servga_fit *fit;
	const struct servga_mode *mode;
	bool dark;
	u32 palette[SERVGA_COLOURS];
	const struct servga_mode *shown_mode;
	struct servga_shown shown;
	union {
		struct servga_motion motion;
		struct servga_plot plot;
	};
	struct servga_sweep full;
	struct servga_sweep urgent;
	DECLARE_BITMAP(urgent_cells, SERVGA_GRID_MAX);
	unsigned int preview_row;
	unsigned int preview_holdoff;
	unsigned int urgent_batches;
	unsigned int moves;
	bool needs_setup;
	unsigned int repairs;
	bool idle;
	u64 newest_serial;
	u64 sweep_serial;
	u64 sent_serial;
};

void servga_planner_set_frame(struct servga_planner *planner, const struct servga_mode *mode,
			      const struct servga_frame *frame);
unsigned int servga_planner_update(struct servga_planner *planner);
void servga_planner_batch(struct servga_planner *planner, struct servga_batch *batch);
void servga_planner_reset(struct servga_planner *planner);
void servga_planner_repair(struct servga_planner *planner);
unsigned int servga_planner_refresh(struct servga_planner *planner, unsigned int row);

#endif
