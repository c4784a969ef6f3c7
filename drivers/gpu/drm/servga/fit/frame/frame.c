// SPDX-License-Identifier: GPL-2.0-only
/* Damage tracking and indexed colour for the frame, which KMS fills and the fit stage reads */

#include <linux/kernel.h>
#include <linux/string.h>

#include "fit/frame/frame.h"

/* Records that the pixels from (x1, y1) up to but excluding (x2, y2) may have changed. */
void servga_frame_damage(struct servga_frame *frame, unsigned int x1, unsigned int y1,
			 unsigned int x2, unsigned int y2)
{
	unsigned int col = x1 / SERVGA_CELL_WIDTH;
	unsigned int cols = DIV_ROUND_UP(x2, SERVGA_CELL_WIDTH) - col;

	for (unsigned int row = y1 / SERVGA_STRIP_LINES; row * SERVGA_STRIP_LINES < y2; row++)
		bitmap_set(frame->damaged, row * SERVGA_COLUMNS_MAX + col, cols);
}

/**
 * servga_frame_index() - Prepare to show indexed pixels through a display's own palette
 * @frame: the frame
 * @lut: the colour of each index; replaced by the pixel that represents it in the frame
 *
 * The first %SERVGA_COLOURS entries become the palette. Their pixel values are the console's
 * colours, whatever the entries hold, so a palette change alters no pixel. Any other index maps to
 * the nearest of those entries.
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
