/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Plot mode: the PIC18 board's bitmap of 360x120 pixels, with two colours for the whole screen
 *
 * convert.c reduces each frame to such a bitmap. It is then sent in passes from top to bottom, by
 * servga.c or, for the original firmware, by stock.c. A pass works on a snapshot and always
 * finishes, because the next may begin by clearing the screen.
 */
#ifndef SERVGA_PIC18_PLOT_PLOT_H
#define SERVGA_PIC18_PLOT_PLOT_H

#include "pic18/pic18.h"

/**
 * struct servga_mono - A bitmap of one bit per pixel; set bits are foreground
 * @byte: the pixels, with the leftmost of each eight in bit 7
 * @attr: the two colours
 */
struct servga_mono {
	u8 byte[SERVGA_PLOT_LINES][SERVGA_COLUMNS];
	u8 attr;
};

/**
 * struct servga_segment - A straight line, with both ends included
 * @x1: the x coordinate of the start
 * @y1: the y coordinate of the start
 * @x2: the x coordinate of the end
 * @y2: the y coordinate of the end
 * @fg: whether it sets pixels or clears them
 */
struct servga_segment {
	int x1;
	int y1;
	int x2;
	int y2;
	bool fg;
};

/**
 * struct servga_tracer - Scratch space for following a chain of adjacent pixels
 * @minor: the chain's offset along its minor axis, after each step along the major axis
 * @differing: how many of its pixels up to that step need to be drawn
 */
struct servga_tracer {
	u16 minor[SERVGA_PIC18_WIDTH];
	u16 differing[SERVGA_PIC18_WIDTH];
};

/**
 * struct servga_plot - The plot encoder's state
 * @base: the state that every encoder has
 * @source: the newest frame
 * @newest: that frame as a bitmap
 * @wanted: what @newest was when the current pass began
 * @shown: what the display holds once it has executed all that was sent
 * @trial: scratch space for dry runs
 * @tracer: scratch space
 * @prepared: whether the pass has chosen its shift, or between erasing and clearing
 * @erasing: with the original firmware, whether pixels remain to be erased
 * @at: the first byte in which @shown may still differ from @wanted
 */
struct servga_plot {
	struct servga_encoder base;
	struct servga_source source;
	struct servga_mono newest;
	struct servga_mono wanted;
	struct servga_mono shown;
	struct servga_mono trial;
	struct servga_tracer tracer;
	bool prepared;
	bool erasing;
	unsigned int at;
};

#define to_plot(enc)	container_of(enc, struct servga_plot, base)

static inline bool servga_mono_inside(int x, int y)
{
	return x >= 0 && x < SERVGA_PIC18_WIDTH && y >= 0 && y < SERVGA_PLOT_LINES;
}

static inline bool servga_mono_get(const struct servga_mono *mono, int x, int y)
{
	return mono->byte[y][x / 8] << x % 8 & 0x80;
}

static inline void servga_mono_put(struct servga_mono *mono, int x, int y, bool fg)
{
	u8 *byte = &mono->byte[y][x / 8], bit = 0x80 >> x % 8;

	*byte = fg ? *byte | bit : *byte & ~bit;
}

/* convert.c */
unsigned int servga_plot_analyse(struct servga_encoder *enc, struct servga_frame *frame);

/* plot.c */
size_t servga_plot_size(const struct servga_mode *mode);
void servga_plot_init(struct servga_encoder *enc, const struct servga_frame *frame);
void servga_plot_read_line(struct servga_encoder *enc, unsigned int y, u32 *rgb);
void servga_plot_restart(struct servga_plot *plot);
void servga_plot_end_pass(struct servga_plot *plot);
bool servga_plot_next(const struct servga_mono *shown, const struct servga_mono *wanted, bool stale,
		      unsigned int *at, int *x, int *y);

/* segment.c */
void servga_segment_find(struct servga_segment *segment, struct servga_tracer *tracer,
			 const struct servga_mono *shown, const struct servga_mono *wanted,
			 int x, int y);
void servga_segment_draw(const struct servga_segment *segment, struct servga_mono *mono);
unsigned int servga_segment_saving(const struct servga_segment *segment,
				   const struct servga_mono *shown,
				   const struct servga_mono *wanted, unsigned int span_cost);

/* shift.c */
int servga_shift_find(const struct servga_mono *shown, const struct servga_mono *wanted,
		      int max_shift, struct servga_rect *rect);
void servga_shift_apply(struct servga_mono *mono, const struct servga_rect *rect, int pixels);

#endif
