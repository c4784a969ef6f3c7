// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the cells that really changed: the first step of the fit stage
 *
 * Damage only says where to look, since fbcon scrolls by redrawing everything. One pass over the
 * damaged pixels summarises each strip, and compares that with its previous summary. Summaries do
 * not depend on the cell height, so evaluating another height reads no pixels.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "fit/strips.h"

#define MANY_COLOURS	U32_MAX
/* Pixels are processed in pairs, one in each half of a u64. This has bit 0 of both halves. */
#define PAIR_LSBS	0x100000001ULL

static void servga_strip_hash(struct servga_strip *strip, const u32 *pixel, unsigned int pitch)
{
	u64 hash = 0;

	for (int y = 0; y < SERVGA_STRIP_LINES; y++, pixel += pitch)
		for (int x = 0; x < SERVGA_CELL_WIDTH; x += 2)
			hash = servga_hash(hash, (u64)(pixel[x] & SERVGA_RGB_MASK) << 32 |
						 (pixel[x + 1] & SERVGA_RGB_MASK));
	memcpy(strip->line, &hash, sizeof(strip->line));
	strip->fg = hash >> 32;
	strip->bg = MANY_COLOURS;
}

/* Returns two adjacent pixels XORed with a colour, the left one in the low half. */
static u64 servga_strip_xor(const u32 *pixel, u32 colour)
{
	return (((u64)pixel[1] << 32 | pixel[0]) ^ colour * PAIR_LSBS) &
	       SERVGA_RGB_MASK * PAIR_LSBS;
}

/*
 * Summarises a strip. Text defeats branch prediction, so nothing here branches on a single pixel.
 * If there is only one foreground colour, the OR of every pixel's XOR with the background is the
 * foreground's XOR with it, and any set bit of that distinguishes the two colours.
 */
static void servga_strip_scan(struct servga_strip *strip, const u32 *pixel, unsigned int pitch)
{
	u32 bg = pixel[SERVGA_CELL_WIDTH - 1] & SERVGA_RGB_MASK, delta, bits;
	u64 any = 0, set = 0, others = 0;
	unsigned int fg_bit;

	for (int y = 0; y < SERVGA_STRIP_LINES; y++) {
		const u32 *line = pixel + y * pitch;

		any |= servga_strip_xor(line, bg) | servga_strip_xor(line + 2, bg) |
		       servga_strip_xor(line + 4, bg) | servga_strip_xor(line + 6, bg);
	}
	delta = any | any >> 32;
	*strip = (struct servga_strip){ .bg = bg, .fg = bg ^ delta };
	if (!delta)
		return;

	fg_bit = __ffs(delta);
	for (int y = 0; y < SERVGA_STRIP_LINES; y++) {
		for (int x = 0; x < SERVGA_CELL_WIDTH; x += 2) {
			u64 pair = servga_strip_xor(pixel + y * pitch + x, bg);
			u64 set_pixels = pair >> fg_bit & PAIR_LSBS;

			others |= pair ^ set_pixels * delta;
			set = set * 4 + set_pixels;
		}
	}

	bits = set << 1 | set >> 32;
	for (int y = 0; y < SERVGA_STRIP_LINES; y++)
		strip->line[y] = bits >> (24 - 8 * y);
	if (others)
		servga_strip_hash(strip, pixel, pitch);
}

static bool servga_strip_inexact(const struct servga_strip *strip,
				 const struct servga_palette *palette)
{
	return strip->bg == MANY_COLOURS ||
	       servga_palette_match(palette, strip->bg) == SERVGA_NO_COLOUR ||
	       servga_palette_match(palette, strip->fg) == SERVGA_NO_COLOUR;
}

/**
 * servga_strips_read() - Update the summaries of the damaged strips
 * @strips: the summary; strips that are all zero represent a black frame
 * @palette: the display's colours
 * @frame: the frame, whose damage is cleared
 * @height: the height of a cell
 * @changed: where to set a bit for each cell that has changed
 */
void servga_strips_read(struct servga_strips *strips, const struct servga_palette *palette,
			struct servga_frame *frame, unsigned int height, unsigned long *changed)
{
	unsigned int columns = strips->grid.columns, pitch = columns * SERVGA_CELL_WIDTH;
	unsigned int i, last_row = UINT_MAX, first_cell = 0;

	for_each_set_bit(i, frame->damaged, strips->grid.rows * SERVGA_COLUMNS_MAX) {
		unsigned int row = i / SERVGA_COLUMNS_MAX, col = i % SERVGA_COLUMNS_MAX;
		struct servga_strip *old = &strips->strip[row * columns + col], new;

		if (col >= columns)
			continue;
		servga_strip_scan(&new, frame->pixel + row * SERVGA_STRIP_LINES * pitch +
					col * SERVGA_CELL_WIDTH, pitch);
		if (!memcmp(old, &new, sizeof(new)))
			continue;

		strips->inexact += servga_strip_inexact(&new, palette) -
				   servga_strip_inexact(old, palette);
		*old = new;
		if (row != last_row)
			first_cell = row * SERVGA_STRIP_LINES / height * columns;
		last_row = row;
		__set_bit(first_cell + col, changed);
	}
	bitmap_zero(frame->damaged, SERVGA_DAMAGE_BITS);
}

/**
 * servga_strips_shape() - Combine a cell's strips into a shape
 * @strips: the summary
 * @height: the cell height
 * @cell: the cell's index at that height
 * @shape: the result
 *
 * Return: false if the cell has more than two colours.
 */
bool servga_strips_shape(const struct servga_strips *strips, unsigned int height,
			 unsigned int cell, struct servga_shape *shape)
{
	unsigned int columns = strips->grid.columns;
	unsigned int row = cell / columns * (height / SERVGA_STRIP_LINES);
	const struct servga_strip *strip = &strips->strip[row * columns + cell % columns];

	*shape = (struct servga_shape){ .bg = strip->bg, .fg = strip->bg };
	for (unsigned int y = 0; y < height; y += SERVGA_STRIP_LINES) {
		const struct servga_strip *part = strip + y / SERVGA_STRIP_LINES * columns;
		u32 lines;

		if (part->bg == MANY_COLOURS || !servga_shape_add_colour(shape, part->bg) ||
		    !servga_shape_add_colour(shape, part->fg))
			return false;

		memcpy(&lines, part->line, sizeof(lines));
		if (part->bg != shape->bg)
			lines = ~lines;
		memcpy(&shape->pattern.line[y], &lines, sizeof(lines));
	}
	return true;
}
