// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plot mode with servga's firmware
 *
 * A pass first shifts any part of the bitmap that has moved sideways, such as a scrolling graph. It
 * then corrects each pixel that still differs, from the top down, either with a line or with a span
 * (raw bytes of one scan line), whichever is cheaper.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/plot/plot.h"

/* The bytes of a line command, and of a span without its data */
#define LINE_COST	6
#define SPAN_COST	4
/* The most shift commands in a pass. More would follow faster motion, but take longer to find. */
#define SHIFTS_MAX	2

static void servga_pic18_plot_clear(struct servga_encoder *enc, bool set_mode)
{
	servga_batch_put(enc->batch, SERVGA_OP_PLOT);
	servga_plot_restart(to_plot(enc));
}

static void servga_pic18_plot_shift(struct servga_plot *plot)
{
	struct servga_rect rect;
	int pixels = servga_shift_find(&plot->shown, &plot->wanted, SHIFTS_MAX * SERVGA_SHIFT_MAX,
				       &rect);

	while (pixels) {
		int part = clamp(pixels, -SERVGA_SHIFT_MAX, SERVGA_SHIFT_MAX);

		servga_emit(plot, SERVGA_OP_PLOT_SHIFT, rect.col, rect.row, rect.cols, rect.rows,
			    part);
		servga_shift_apply(&plot->shown, &rect, part);
		pixels -= part;
	}
}

/* Sends a span from byte @col of line @y, bridging gaps that cost no more than another span. */
static void servga_pic18_plot_span(struct servga_plot *plot, int col, int y)
{
	int end = min_t(int, SERVGA_COLUMNS, col + servga_room(plot) - SPAN_COST), last = col;
	const u8 *wanted = plot->wanted.byte[y];
	u8 *shown = plot->shown.byte[y];

	for (int next = col; next < end && next <= last + SPAN_COST + 1; next++)
		if (shown[next] != wanted[next])
			last = next;
	servga_emit(plot, SERVGA_OP_PLOT_SPAN, col, y, last + 1 - col);
	servga_batch_write(plot->base.batch, wanted + col, last + 1 - col);
	memcpy(shown + col, wanted + col, last + 1 - col);
}

/* Corrects the pixel at (@x, @y), and as many others as one command can. */
static void servga_pic18_plot_draw(struct servga_plot *plot, int x, int y)
{
	struct servga_segment line;
	u8 flags;

	servga_segment_find(&line, &plot->tracer, &plot->shown, &plot->wanted, x, y);
	if (servga_segment_saving(&line, &plot->shown, &plot->wanted, SPAN_COST) <= LINE_COST) {
		servga_pic18_plot_span(plot, x / 8, y);
		return;
	}
	flags = (line.fg ? SERVGA_LINE_INK : 0) | (line.x1 >> 8 ? SERVGA_LINE_X1 : 0) |
		(line.x2 >> 8 ? SERVGA_LINE_X2 : 0);
	servga_emit(plot, SERVGA_OP_PLOT_LINE, flags, line.x1, line.y1, line.x2, line.y2);
	servga_segment_draw(&line, &plot->shown);
}

static bool servga_pic18_plot_step(struct servga_encoder *enc)
{
	struct servga_plot *plot = to_plot(enc);
	int x, y;

	if (plot->shown.attr != plot->wanted.attr) {
		plot->shown.attr = plot->wanted.attr;
		servga_emit(plot, SERVGA_OP_PLOT_COLOURS, plot->wanted.attr);
	} else if (!plot->prepared) {
		plot->prepared = true;
		servga_pic18_plot_shift(plot);
	} else if (servga_plot_next(&plot->shown, &plot->wanted, false, &plot->at, &x, &y)) {
		servga_pic18_plot_draw(plot, x, y);
	} else {
		servga_plot_end_pass(plot);
	}
	return true;
}

/* Returns the CRC that the firmware computes of its layout, and of every 16th line. */
static int servga_pic18_plot_audit(struct servga_encoder *enc, unsigned int part)
{
	const struct servga_mono *shown = &to_plot(enc)->shown;
	const u8 head[] = { SERVGA_LINES / SERVGA_PLOT_LINES, enc->shown_blanked, shown->attr };
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, head, sizeof(head));

	for (unsigned int y = part; y < SERVGA_PLOT_LINES; y += SERVGA_AUDIT_PARTS)
		crc = crc_ccitt(crc, shown->byte[y], SERVGA_COLUMNS);
	return crc;
}

const struct servga_encoder_ops servga_pic18_plot_ops = {
	.step_size = SERVGA_PIC18_STEP,
	.can_blank = true,
	.size = servga_plot_size,
	.init = servga_plot_init,
	.analyse = servga_plot_analyse,
	.clear = servga_pic18_plot_clear,
	.step = servga_pic18_plot_step,
	.read_line = servga_plot_read_line,
	.audit = servga_pic18_plot_audit,
};
