// SPDX-License-Identifier: GPL-2.0-only
/* Recording a frame's damage, and copying it for the worker */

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
	unsigned int top = row * SERVGA_STRIP_LINES, pixels = cols * SERVGA_CELL_WIDTH;

	for (unsigned int y = top; y < top + SERVGA_STRIP_LINES; y++) {
		const u32 *source = from->pixel + y * from->width + col * SERVGA_CELL_WIDTH;
		u32 *pixel = to->pixel + y * to->width + col * SERVGA_CELL_WIDTH;

		if (!to->indexed)
			memcpy(pixel, source, pixels * sizeof(u32));
		for (unsigned int n = 0; to->indexed && n < pixels; n++)
			pixel[n] = source[n] >> SERVGA_INDEX_SHIFT;
	}
}

/**
 * servga_frame_take() - Bring a copy of a frame up to date, and move the damage to it
 * @to: the copy, whose previous damage must have been dealt with
 * @from: the frame, whose damage is cleared; the caller must keep commits from writing to it
 * @width: the width of the copy; no more than that of @from
 * @lines: how many lines the copy is to have; both frames must have room for them
 * @indexed: whether the copy is to hold only the indices of @from, which must have them
 *
 * Only damaged pixels are copied, so whoever changes either size must damage them all.
 */
void servga_frame_take(struct servga_frame *to, struct servga_frame *from, unsigned int width,
		       unsigned int lines, bool indexed)
{
	if (indexed != to->indexed)
		servga_frame_damage(from, 0, 0, width, lines);
	to->indexed = indexed;
	to->width = width;
	to->lines = lines;

	for (unsigned int row = 0; row < lines / SERVGA_STRIP_LINES; row++) {
		unsigned int start = row * SERVGA_COLUMNS_MAX, first, next = start;
		unsigned int end = start + width / SERVGA_CELL_WIDTH;

		while ((first = find_next_bit(from->damaged, end, next)) < end) {
			next = find_next_zero_bit(from->damaged, end, first);
			servga_frame_copy_strips(to, from, row, first - start, next - first);
		}
	}
	memcpy(to->damaged, from->damaged, sizeof(to->damaged));
	bitmap_zero(from->damaged, SERVGA_DAMAGE_BITS);

	to->index_bits = from->index_bits;
	to->undithered = from->undithered;
	to->from_client = from->from_client;
	to->blanked = from->blanked;
	to->serial = from->serial;
	if (indexed)
		memcpy(to->palette, from->palette, sizeof(to->palette));
	if (to->console.serial != from->console.serial)
		to->console = from->console;
}
