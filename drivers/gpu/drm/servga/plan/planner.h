/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLAN_H
#define SERVGA_PLAN_H

#include "plan/motion.h"
#include "plan/plot/plot.h"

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
 * struct servga_plan - The stage that decides what to send next; all zero but @picture at first
 * @picture: what the display should show
 * @mode: in which mode
 * @dark: whether the picture should be switched off
 * @palette: what its palette should be
 * @shown_in: the mode that it is in, or NULL if nothing is known
 * @screen: what it holds
 * @motion: scratch space for cells
 * @plot: the state of a mode without cells
 * @all: the sweep that puts everything right
 * @quick: the sweep that lets small changes overtake
 * @urgent: the cells of those small changes
 * @preview_row: the next row of a photograph's coarse preview, or beyond the last
 * @preview_due: how many more rows @all must visit before another preview
 * @turn: counts the batches in which @quick had work
 * @moves: how many more scrolls or copies to look for
 * @unprimed: whether the display must be primed
 * @repairs: 1 while everything is being sent again after a doubt; 2 if there has been another
 * @idle: whether there was nothing more to send
 * @newest: the serial number of the newest frame
 * @sweeping: the newest frame when @all last started from the top
 * @sent: the newest frame of which everything, or something newer, has been sent
 */
struct servga_plan {
	struct servga_picture *picture;
	const struct servga_mode *mode;
	bool dark;
	u32 palette[SERVGA_COLOURS];
	const struct servga_mode *shown_in;
	struct servga_screen screen;
	union {
		struct servga_motion motion;
		struct servga_plot plot;
	};
	struct servga_sweep all;
	struct servga_sweep quick;
	DECLARE_BITMAP(urgent, SERVGA_GRID_MAX);
	unsigned int preview_row;
	unsigned int preview_due;
	unsigned int turn;
	unsigned int moves;
	bool unprimed;
	unsigned int repairs;
	bool idle;
	u64 newest;
	u64 sweeping;
	u64 sent;
};

void servga_plan_aim(struct servga_plan *plan, const struct servga_mode *mode,
		     const struct servga_frame *frame);
unsigned int servga_plan_update(struct servga_plan *plan);
void servga_plan_batch(struct servga_plan *plan, struct servga_batch *batch);
void servga_plan_forget(struct servga_plan *plan);
void servga_plan_doubt(struct servga_plan *plan);
unsigned int servga_plan_mend(struct servga_plan *plan, unsigned int row);

#endif
