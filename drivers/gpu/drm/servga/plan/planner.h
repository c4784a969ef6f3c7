/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLAN_PLANNER_H
#define SERVGA_PLAN_PLANNER_H

#include "plan/motion.h"
#include "plan/plot.h"

/**
 * struct servga_sweep - A walk down the screen that can stop anywhere
 * @rows: the rows that need a visit
 * @row: where it goes on
 * @col: where it goes on
 */
struct servga_sweep {
	DECLARE_BITMAP(rows, SERVGA_ROWS_MAX);
	unsigned int row;
	unsigned int col;
};

/**
 * struct servga_planner - The stage that decides what to send next; all zero but @fit at first
 * @fit: what the display should show
 * @mode: in which mode
 * @dark: whether the picture should be switched off
 * @palette: what its palette should be
 * @shown_mode: the mode that it is in, or NULL if nothing is known
 * @shown: what it holds
 * @motion: scratch space for cells
 * @plot: the state of a mode without cells
 * @full: the sweep that puts everything right
 * @urgent: the sweep that lets small changes overtake
 * @urgent_cells: the cells of those small changes
 * @preview_row: the next row of a photograph's coarse preview, or beyond the last
 * @preview_due: how many more rows @full must visit before another preview
 * @turn: counts the batches in which @urgent had work
 * @moves: how many more scrolls or copies to look for
 * @needs_setup: whether the display must be primed
 * @repairs: 1 while everything is being sent again after a doubt; 2 if there has been another
 * @idle: whether there was nothing more to send
 * @newest: the serial number of the newest frame
 * @sweeping: the newest frame when @full last started from the top
 * @sent: the newest frame of which everything, or something newer, has been sent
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
	unsigned int preview_due;
	unsigned int turn;
	unsigned int moves;
	bool needs_setup;
	unsigned int repairs;
	bool idle;
	u64 newest;
	u64 sweeping;
	u64 sent;
};

void servga_planner_set_frame(struct servga_planner *planner, const struct servga_mode *mode,
			      const struct servga_frame *frame);
unsigned int servga_planner_update(struct servga_planner *planner);
void servga_planner_batch(struct servga_planner *planner, struct servga_batch *batch);
void servga_planner_reset(struct servga_planner *planner);
void servga_planner_repair(struct servga_planner *planner);
unsigned int servga_planner_refresh(struct servga_planner *planner, unsigned int row);

#endif
