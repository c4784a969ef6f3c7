/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_GOAL_H
#define SERVGA_GOAL_H

#include <linux/bitmap.h>

#include "fit/grid.h"

/**
 * struct servga_goal - The cells that would show the newest frame, on any display
 * @grid: their layout
 * @code: what each should hold
 * @drawn: those whose pixels changed in the newest frame
 * @touched: those, and any others whose code changed with them
 * @dear: those that are part of a picture, and so slow to send
 * @text: those that are exactly some shape in two colours
 */
struct servga_goal {
	struct servga_grid grid;
	u64 code[SERVGA_GRID_MAX];
	DECLARE_BITMAP(drawn, SERVGA_GRID_MAX);
	DECLARE_BITMAP(touched, SERVGA_GRID_MAX);
	DECLARE_BITMAP(dear, SERVGA_GRID_MAX);
	DECLARE_BITMAP(text, SERVGA_GRID_MAX);
};

static inline void servga_goal_set(struct servga_goal *goal, unsigned int cell, u64 code,
				   bool dear, bool text)
{
	goal->code[cell] = code;
	__set_bit(cell, goal->touched);
	__assign_bit(cell, goal->dear, dear);
	__assign_bit(cell, goal->text, text);
}

#endif
