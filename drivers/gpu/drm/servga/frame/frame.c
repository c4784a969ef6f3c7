// SPDX-License-Identifier: GPL-2.0-only
/* Recording a frame's damage, copying it for the worker, and 8-bit indexed colour */

#include <linux/kernel.h>
#include <linux/string.h>

#include "frame/frame.h"

/*
 * Records that the pixels from (x1, y1) up to but excluding (x2, y2), which must be in the frame,
 * may have changed. There is a bit for each strip of 8x4 pixels; every mode is a multiple of that.
 */
void servga_frame_damage(struct servga_frame *frame, unsigned int x1, unsigned int y1,
			 unsigned int x2, unsigned int y2)
{
	unsigned int col = x1 / SERVGA_CELL_WIDTH;
	unsigned int cols = DIV_ROUND_UP(x2, SERVGA_CELL_WIDTH) - col;

	for (unsigned int row = y1 / SERVGA_STRIP_LINES; row * SERVGA_STRIP_LINES < y2; row++)
		bitmap_set(frame->damaged, row * SERVGA_COLUMNS_MAX + col, cols);
}

static void servga_frame_copy_strips(struct servga_frame *to, const struct servga_frame *from,
				     unsigned int row, unsigned int col, unsigned int cols)
{
	unsigned int at = row * SERVGA_STRIP_LINES * from->width + col * SERVGA_CELL_WIDTH;

	for (int y = 0; y < SERVGA_STRIP_LINES; y++, at += from->width)
		memcpy(to->pixel + at, from->pixel + at, cols * SERVGA_CELL_WIDTH * sizeof(u32));
}

/**
 * servga_frame_take() - Bring a copy of a frame up to date, and move the damage to it
 * @to: the copy, whose previous damage must have been dealt with
 * @from: the frame, whose damage is cleared; the caller must keep commits from writing to it
 * @lines: how many lines the copy is to have; both frames must have room for them
 *
 * Only damaged pixels are copied, so whoever changes the size or @lines must damage them all.
 */
void servga_frame_take(struct servga_frame *to, struct servga_frame *from, unsigned int lines)
{
	for (unsigned int row = 0; row < lines / SERVGA_STRIP_LINES; row++) {
		unsigned int start = row * SERVGA_COLUMNS_MAX, first, next = start;
		unsigned int end = start + from->width / SERVGA_CELL_WIDTH;

		while ((first = find_next_bit(from->damaged, end, next)) < end) {
			next = find_next_zero_bit(from->damaged, end, first);
			servga_frame_copy_strips(to, from, row, first - start, next - first);
		}
	}
	memcpy(to->damaged, from->damaged, sizeof(to->damaged));
	bitmap_zero(from->damaged, SERVGA_DAMAGE_BITS);

	to->width = from->width;
	to->lines = lines;
	to->indexed = from->indexed;
	to->undithered = from->undithered;
	to->blanked = from->blanked;
	to->serial = from->serial;
	memcpy(to->palette, from->palette, sizeof(to->palette));
	if (to->console.serial != from->console.serial)
		to->console = from->console;
}

/**
 * servga_frame_index() - Prepare to show indexed pixels through a display's own palette
 * @frame: the frame
 * @lut: the colour of each index; replaced by the pixel that represents it in the frame
 *
 * The frame holds only RGB. So index n, below 16, is stored as the Linux console's
 * standard colour n, and its real colour goes in &servga_frame.palette. Changing those entries
 * then alters none of their pixels, and costs only a few bytes. A higher index is stored as the
 * nearest of the 16.
 */
void servga_frame_index(struct servga_frame *frame, u32 lut[SERVGA_LUT_SIZE])
{
	frame->indexed = true;
	memcpy(frame->palette, lut, sizeof(frame->palette));
	for (unsigned int i = 0; i < SERVGA_LUT_SIZE; i++)
		lut[i] = servga_console_colour(i < SERVGA_COLOURS ? i :
					       servga_colour_nearest(frame->palette, SERVGA_COLOURS,
								     lut[i], SERVGA_NO_COLOUR));
}
