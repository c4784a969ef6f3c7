// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noticing that the console has scrolled, without a search
 *
 * fbcon scrolls by redrawing every character, so nearly all of the frame changes for each line of
 * output. But the offset can only be a multiple of the font's height. So while a console draws the
 * frame, this keeps a hash of each line of pixels, and compares the new hashes with the old at each
 * such offset. The lines that match are copied in the raster, and need no converting.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

/* A scroll may spoil this many lines that were right and not blank: the edges of the cursor. */
#define SPOILT_MAX	2

/* Hashes the lines of a row of strips, interleaved so that the multiplications overlap. */
static void servga_rows_hash(u64 hash[SERVGA_STRIP_LINES], const u32 *pixel, int width)
{
	u64 sum[SERVGA_STRIP_LINES] = {}, pair;

	for (int x = 0; x < width; x += 2) {
		for (int y = 0; y < SERVGA_STRIP_LINES; y++) {
			memcpy(&pair, pixel + y * width + x, sizeof(pair));
			sum[y] = servga_hash(sum[y], pair);
		}
	}
	memcpy(hash, sum, sizeof(sum));
}

/* Returns whether line @y is what line @y + @dy was. */
static bool servga_rows_match(const struct servga_converter *conv, int y, int dy)
{
	return y + dy >= 0 && y + dy < conv->raster->lines &&
	       conv->rows.hash[y] == conv->old_rows[y + dy];
}

/* Returns whether the whole console has moved up by @dy lines, but for one row of new text. */
static bool servga_rows_scrolled(const struct servga_converter *conv, int dy, int height)
{
	struct servga_box to = servga_raster_scroll(conv->raster, dy).to;
	int gained = 0, missed = 0, spoilt = 0;
	const u64 *hash = conv->rows.hash;

	for (int y = 0; y < conv->raster->lines && missed <= height; y++) {
		bool moves = y >= to.y && y < servga_box_bottom(to);
		bool was_right = servga_rows_match(conv, y, 0);

		if (moves && servga_rows_match(conv, y, dy)) {
			gained += !was_right;
		} else {
			missed += moves;
			spoilt += was_right && y && hash[y] != hash[y - 1];
		}
	}
	return missed <= height && spoilt <= SPOILT_MAX && gained > 2 * height;
}

/* Makes a scroll in the raster. Only the cells that it does not make right stay changed. */
static void servga_rows_scroll(struct servga_converter *conv, int dy)
{
	struct servga_copy copy = servga_raster_scroll(conv->raster, dy);
	unsigned int columns = conv->grid.columns;

	servga_motion_copy(conv, &copy);
	/* What is known about an inexact cell does not move with it, so it is converted again. */
	if (!bitmap_empty(conv->inexact, conv->grid.cells) || copy.to.width < conv->raster->width)
		return;

	bitmap_zero(conv->moved, conv->grid.cells);
	bitmap_zero(conv->changed, conv->grid.cells);
	for (int y = 0; y < conv->raster->lines; y++)
		if (y < copy.to.y || y >= servga_box_bottom(copy.to) ||
		    !servga_rows_match(conv, y, dy))
			bitmap_set(conv->changed, y / SERVGA_SIDE * columns, columns);
}

/* Follows a console that has scrolled. Returns false if there is none, or it has not. */
bool servga_rows_follow(struct servga_converter *conv)
{
	const struct servga_frame *frame = conv->frame;
	struct servga_raster *raster = conv->raster;
	unsigned int columns = conv->grid.columns;
	struct servga_rows *rows = &conv->rows;
	int height = frame->console.height;
	bool valid = rows->valid;

	rows->valid = frame->console.width;
	if (!rows->valid)
		return false;

	memcpy(conv->old_rows, rows->hash, sizeof(rows->hash));
	for (int y = 0; y < raster->lines; y += SERVGA_STRIP_LINES) {
		unsigned int start = y / SERVGA_SIDE * columns;

		if (!valid ||
		    find_next_bit(conv->changed, start + columns, start) < start + columns)
			servga_rows_hash(&rows->hash[y], frame->pixel + y * raster->width,
					 raster->width);
	}
	if (!valid || raster->copies == SERVGA_COPIES_MAX ||
	    bitmap_weight(conv->changed, conv->grid.cells) <=
		    conv->grid.cells / SERVGA_SMALL_DIVISOR)
		return false;

	/* Up by one row, down by one, up by two, and so on */
	for (int dy = height; dy < raster->lines; dy = dy > 0 ? -dy : height - dy) {
		if (servga_raster_can_scroll(raster, dy) &&
		    servga_rows_scrolled(conv, dy, height)) {
			servga_rows_scroll(conv, dy);
			return true;
		}
	}
	return false;
}
