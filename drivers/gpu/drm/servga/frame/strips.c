// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the parts of a frame that really changed
 *
 * Damage only says where to look: fbcon, for one, scrolls by redrawing everything. Rather than keep
 * the previous frame to compare with, this keeps a 12-byte summary of each strip of 8x4 pixels. For
 * a strip of one or two colours that is the colours and a bitmap, and for any other a 64-bit hash.
 * A strip has changed if its summary has.
 *
 * The summaries also spare later steps from reading pixels: a cell of console text is put together
 * from the bitmaps of two to four strips.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "frame/strips.h"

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
	strip->bg = SERVGA_MANY_COLOURS;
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
	return strip->bg == SERVGA_MANY_COLOURS ||
	       servga_palette_match(palette, strip->bg) == SERVGA_NO_COLOUR ||
	       servga_palette_match(palette, strip->fg) == SERVGA_NO_COLOUR;
}

/**
 * servga_strips_read() - Update the summaries of the damaged strips
 * @strips: the summary; strips that are all zero represent a black frame
 * @palette: the display's colours
 * @frame: the frame, whose damage is cleared
 */
void servga_strips_read(struct servga_strips *strips, const struct servga_palette *palette,
			struct servga_frame *frame)
{
	unsigned int columns = strips->grid.columns, pitch = columns * SERVGA_CELL_WIDTH;
	unsigned int i;

	strips->pixel = frame->pixel;
	bitmap_zero(strips->changed, strips->grid.cells);
	for_each_set_bit(i, frame->damaged, strips->grid.rows * SERVGA_COLUMNS_MAX) {
		unsigned int row = i / SERVGA_COLUMNS_MAX, col = i % SERVGA_COLUMNS_MAX;
		struct servga_strip *old = &strips->strip[row * columns + col], new;

		if (col >= columns)
			continue;
		servga_strip_scan(&new, frame->pixel + row * SERVGA_STRIP_LINES * pitch +
					col * SERVGA_CELL_WIDTH, pitch);
		if (!memcmp(old, &new, sizeof(new)))
			continue;

		strips->many_coloured += (new.bg == SERVGA_MANY_COLOURS) -
					 (old->bg == SERVGA_MANY_COLOURS);
		strips->inexact += servga_strip_inexact(&new, palette) -
				   servga_strip_inexact(old, palette);
		*old = new;
		__set_bit(row * columns + col, strips->changed);
	}
	bitmap_zero(frame->damaged, SERVGA_DAMAGE_BITS);
}

/* Sets a bit in @cells for each cell of @grid that overlaps a changed strip. */
void servga_strips_mark_cells(const struct servga_strips *strips, const struct servga_grid *grid,
			      unsigned long *cells)
{
	unsigned int i, row_start = 0, row_end = 0, upper = 0, lower = 0;

	for_each_set_bit(i, strips->changed, strips->grid.cells) {
		if (i >= row_end) {
			unsigned int y = i / grid->columns * SERVGA_STRIP_LINES;

			row_start = i - i % grid->columns;
			row_end = row_start + grid->columns;
			upper = y / grid->height * grid->columns;
			lower = (y + SERVGA_STRIP_LINES - 1) / grid->height * grid->columns;
		}
		if (upper < grid->cells)
			__set_bit(upper + i - row_start, cells);
		if (lower != upper && lower < grid->cells)
			__set_bit(lower + i - row_start, cells);
	}
}

/* Adds a whole strip to a shape, at line @y. Returns false if that makes a third colour. */
static bool servga_shape_add_strip(struct servga_shape *shape, unsigned int y,
				   const struct servga_strip *strip)
{
	u32 lines;

	if (strip->bg == SERVGA_MANY_COLOURS || !servga_shape_add_colour(shape, strip->bg) ||
	    !servga_shape_add_colour(shape, strip->fg))
		return false;

	memcpy(&lines, strip->line, sizeof(lines));
	if (strip->bg != shape->bg)
		lines = ~lines;
	memcpy(&shape->pattern.line[y], &lines, sizeof(lines));
	return true;
}

/* Adds one line of pixels to a shape, for a cell that covers only part of a strip. */
static bool servga_shape_add_line(struct servga_shape *shape, unsigned int y, const u32 *pixel)
{
	u8 line = 0;

	for (unsigned int x = 0; x < SERVGA_CELL_WIDTH; x++) {
		u32 rgb = pixel[x] & SERVGA_RGB_MASK;

		if (!servga_shape_add_colour(shape, rgb))
			return false;
		line = line << 1 | (rgb != shape->bg);
	}
	shape->pattern.line[y] = line;
	return true;
}

/**
 * servga_strips_lines() - Describe some lines of one column as a shape
 * @strips: the summary
 * @col: the column
 * @top: the first line
 * @height: the number of lines, at most %SERVGA_HEIGHT_MAX
 * @shape: the result
 *
 * Return: false if the lines have more than two colours.
 */
bool servga_strips_lines(const struct servga_strips *strips, unsigned int col, unsigned int top,
			 unsigned int height, struct servga_shape *shape)
{
	u32 bg = servga_strips_pixel(strips, col, top)[SERVGA_CELL_WIDTH - 1] & SERVGA_RGB_MASK;

	*shape = (struct servga_shape){ .bg = bg, .fg = bg };
	for (unsigned int y = 0; y < height;) {
		unsigned int row = (top + y) / SERVGA_STRIP_LINES;
		const struct servga_strip *strip = &strips->strip[row * strips->grid.columns + col];

		if ((top + y) % SERVGA_STRIP_LINES || y + SERVGA_STRIP_LINES > height) {
			if (!servga_shape_add_line(shape, y,
						   servga_strips_pixel(strips, col, top + y)))
				return false;
			y++;
		} else {
			if (!servga_shape_add_strip(shape, y, strip))
				return false;
			y += SERVGA_STRIP_LINES;
		}
	}
	return true;
}
