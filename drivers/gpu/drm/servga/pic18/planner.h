/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder for the PIC18 board, which joins a mode's fitter to its strategy */
#ifndef SERVGA_PIC18_PLANNER_H
#define SERVGA_PIC18_PLANNER_H

#include "pic18/ops.h"

/**
 * struct servga_planner - The encoder's state
 * @base: the state that every encoder has
 * @ops: the mode's paint ops
 * @fit: the fit stage, which holds the wanted cells
 * @shown: the model of what the display holds
 * @state: the private memory of the mode's strategy, which follows the fitter's
 */
struct servga_planner {
	struct servga_encoder base;
	const struct servga_paint_ops *ops;
	struct servga_fit fit;
	struct servga_shown shown;
	void *state;
};

#endif
