// SPDX-License-Identifier: GPL-2.0-only
/* The passes over the bitmap of plot mode, which are the same with either firmware */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/plot/plot.h"

size_t servga_plot_size(const struct servga_mode *mode)
{
	return sizeof(struct servga_plot);
}

void servga_plot_init(struct servga_encoder *enc, const struct servga_frame *frame)
{
	servga_source_init(&to_plot(enc)->source, frame, enc->mode->gamut, SERVGA_HEIGHT_MIN);
	enc->rows = SERVGA_PLOT_LINES / SERVGA_HEIGHT_MIN;
	enc->cell_height = SERVGA_HEIGHT_MIN;
}

static void servga_plot_begin_pass(struct servga_plot *plot)
{
	plot->wanted = plot->newest;
	plot->prepared = false;
	plot->at = 0;
}

/* Begins a pass over a screen that has just been cleared. */
void servga_plot_restart(struct servga_plot *plot)
{
	memset(&plot->shown, 0, sizeof(plot->shown));
	servga_plot_begin_pass(plot);
}

/* Records the pass's frame as sent, and begins another pass if a newer frame has come. */
void servga_plot_end_pass(struct servga_plot *plot)
{
	struct servga_encoder *enc = &plot->base;

	servga_encoder_frame_sent(enc, enc->sweep_serial);
	enc->idle = enc->sweep_serial == enc->newest_serial;
	enc->sweep_serial = enc->newest_serial;
	if (!enc->idle)
		servga_plot_begin_pass(plot);
}

/* Finds the next differing pixel from byte @at on; if @stale, only one that must be cleared. */
bool servga_plot_next(const struct servga_mono *shown, const struct servga_mono *wanted, bool stale,
		      unsigned int *at, int *x, int *y)
{
	for (; (int)*at < SERVGA_PLOT_LINES * SERVGA_COLUMNS; ++*at) {
		int col = *at % SERVGA_COLUMNS, line = *at / SERVGA_COLUMNS;
		u8 diff = shown->byte[line][col] ^ wanted->byte[line][col];

		if (stale)
			diff &= shown->byte[line][col];
		if (diff) {
			*x = col * 8 + 8 - fls(diff);
			*y = line;
			return true;
		}
	}
	return false;
}

void servga_plot_read_line(struct servga_encoder *enc, unsigned int y, u32 *rgb)
{
	const struct servga_mono *shown = &to_plot(enc)->shown;

	for (int col = 0; col < SERVGA_COLUMNS; col++)
		servga_attr_expand(shown->attr, shown->byte[y][col], rgb + col * SERVGA_CELL_WIDTH);
}
