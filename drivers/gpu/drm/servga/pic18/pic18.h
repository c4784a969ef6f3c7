/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Shared by the PIC18F47K42 board's paint ops, which encode the planner's decisions for the link
 *
 * The pen is the board's drawing state: the current cell, the attribute, and the next tile to
 * define.
 */
#ifndef SERVGA_PIC18_PIC18_H
#define SERVGA_PIC18_PIC18_H

#include "pic18/ops.h"
#include "servga_display.h"

#define SERVGA_PIC18_WIDTH	(SERVGA_COLUMNS * SERVGA_CELL_WIDTH)
#define SERVGA_PIC18_STEP	28

/* Plot mode has the same format with either firmware. */
#define SERVGA_PIC18_PLOT_FORMAT \
	.width = SERVGA_PIC18_WIDTH, .lines = SERVGA_PLOT_LINES, .gamut = SERVGA_RGBI

extern const struct servga_paint_ops servga_pic18_cell_ops;
extern const struct servga_paint_ops servga_pic18_stretched_ops;
extern const struct servga_paint_ops servga_pic18_plot;
extern const struct servga_stream_ops servga_stock_stream_ops;
extern const struct servga_display servga_stock;

/* Returns the cost of changing the pen's attribute. */
static inline unsigned int servga_pic18_attr_cost(u8 from, u8 to)
{
	return (from != to) + (servga_attr_bg(from) != servga_attr_bg(to));
}

/* Returns whether a code shows only its background, so that any foreground will do. */
static inline bool servga_pic18_is_blank(const struct servga_shown *shown, u64 code)
{
	return servga_code_tile(code) == SERVGA_BLANK && servga_code_is_solid(code) &&
	       shown->has_blank;
}

u8 servga_pic18_attr_for(const struct servga_shown *shown, u8 pen, u64 code);
void servga_pic18_attr(struct servga_paint_ctx *ctx, u8 attr);
void servga_pic18_goto(struct servga_paint_ctx *ctx, unsigned int col, unsigned int row);
void servga_pic18_advance(struct servga_shown *shown, unsigned int cols);
unsigned int servga_pic18_cells(struct servga_paint_ctx *ctx, unsigned int row, unsigned int from,
				unsigned int to, const u64 *codes, const bool *needed);

#endif
