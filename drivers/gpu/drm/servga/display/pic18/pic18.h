/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the files that speak to servga's firmware */
#ifndef SERVGA_PIC_H
#define SERVGA_PIC_H

#include "display/display.h"

#define SERVGA_PIC_STEP	28

extern const struct servga_painter servga_pic_plot;

/* Returns the bytes that it takes to give the pen an attribute. */
static inline unsigned int servga_pic_attr_cost(u8 from, u8 to)
{
	return (from != to) + (servga_attr_paper(from) != servga_attr_paper(to));
}

/* Returns whether a code shows only its paper, so that any ink will do. */
static inline bool servga_pic_is_blank(const struct servga_screen *screen, u64 code)
{
	return servga_code_tile(code) == SERVGA_BLANK && servga_code_is_solid(code) &&
	       screen->has_blank;
}

u8 servga_pic_attr_for(const struct servga_screen *screen, u8 pen, u64 code);
void servga_pic_dark(struct servga_slice *slice, bool dark);
void servga_pic_attr(struct servga_slice *slice, u8 attr);
void servga_pic_goto(struct servga_slice *slice, unsigned int col, unsigned int row);
void servga_pic_advance(struct servga_screen *screen, unsigned int cols);
unsigned int servga_pic_cells(struct servga_slice *slice, unsigned int row, unsigned int from,
			      unsigned int to, const u64 *codes, const bool *needed);

#endif
