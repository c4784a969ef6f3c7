// SPDX-License-Identifier: GPL-2.0-only
/* The PIC18F47K42 board with servga's firmware: the operations of plot mode */

#include <linux/crc-ccitt.h>

#include "display/pic18/pic18.h"
#include "plan/plot/plot.h"

static void servga_pic_plot_clear(struct servga_slice *slice, bool fresh)
{
	servga_slice_put(slice, SERVGA_OP_PLOT);
}

static void servga_pic_plot_colours(struct servga_slice *slice, u8 attr)
{
	servga_batch_add(slice->batch, SERVGA_OP_PLOT_COLOURS, attr);
}

static void servga_pic_plot_line(struct servga_slice *slice, const struct servga_stroke *stroke)
{
	u8 flags = (stroke->ink ? SERVGA_LINE_INK : 0) | (stroke->x1 >> 8 ? SERVGA_LINE_X1 : 0) |
		   (stroke->x2 >> 8 ? SERVGA_LINE_X2 : 0);

	servga_batch_add(slice->batch, SERVGA_OP_PLOT_LINE, flags, stroke->x1, stroke->y1,
			 stroke->x2, stroke->y2);
}

static void servga_pic_plot_span(struct servga_slice *slice, int col, int y, const u8 *bytes,
				 int count)
{
	servga_batch_add(slice->batch, SERVGA_OP_PLOT_SPAN, col, y, count);
	servga_batch_write(slice->batch, bytes, count);
}

static void servga_pic_plot_shift(struct servga_slice *slice, const struct servga_area *area,
				  int pixels)
{
	servga_batch_add(slice->batch, SERVGA_OP_PLOT_SHIFT, area->col, area->row, area->cols,
			 area->rows, pixels);
}

static u16 servga_pic_plot_audit(const struct servga_screen *screen, unsigned int part)
{
	const u8 head[] = { SERVGA_LINES / SERVGA_PLOT_LINES, screen->dark, screen->mono.attr };
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, head, sizeof(head));

	for (unsigned int y = part; y < SERVGA_PLOT_LINES; y += SERVGA_AUDIT_PARTS)
		crc = crc_ccitt(crc, screen->mono.byte[y], SERVGA_COLUMNS);
	return crc;
}

static const struct servga_plotter servga_pic_plotter = {
	.line_cost = 6,
	.colours = servga_pic_plot_colours,
	.line = servga_pic_plot_line,
	.span = servga_pic_plot_span,
	.shift = servga_pic_plot_shift,
};

const struct servga_painter servga_pic_plot = {
	.costs.step = SERVGA_PIC_STEP,
	.clear = servga_pic_plot_clear,
	.dark = servga_pic_dark,
	.plotter = &servga_pic_plotter,
	.audit = servga_pic_plot_audit,
};
