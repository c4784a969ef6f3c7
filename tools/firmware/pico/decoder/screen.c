// SPDX-License-Identifier: GPL-2.0-only
/*
 * Setting modes, and drawing in pixel mode: fills, copies, scrolls and tiles
 *
 * The framebuffer is a ring of lines that starts at screen->top, so a scroll of most of the screen
 * changes that offset instead of copying all of it. Nothing here clips: callers must check each
 * rectangle with screen_holds().
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "bytes.h"
#include "screen.h"
#include "wiring.h"

static const uint16_t sizes[][2] = {
	{ 640, 480 }, { 640, 400 }, { 640, 200 }, { 320, 240 }, { 320, 200 }, { 800, 600 },
};

/* Returns a mask of the sizes[] available at @depth. Memory and scan-out time allow no others. */
uint8_t screen_sizes(enum pico_chip chip, unsigned int depth)
{
	static const uint8_t masks[][3] = {
		[CHIP_RP2040] = { 0x07, 0x18, 0x18 },
		[CHIP_RP2350] = { 0x27, 0x1f, 0x18 },
	};

	return depth == 4 || depth == 8 || depth == 16 ? masks[chip][depth / 8] : 0;
}

static void start(struct screen *screen, unsigned int width, unsigned int lines, unsigned int depth)
{
	/* Scan-out keeps the old size until the next vsync, and 0 is valid in every size. */
	screen->top = 0;
	bytes_fill(screen->pixel, 0, sizeof(screen->pixel));
	screen->width = width;
	screen->lines = lines;
	screen->depth = depth;
	screen->pitch = width * depth / 8;
	screen->changed = true;
}

void screen_start_cells(struct screen *screen, uint8_t layout)
{
	screen->layout = layout;
	start(screen, 8 * SERVGA_COLUMNS,
	      layout & SERVGA_LAYOUT_DOUBLED ? SERVGA_LINES / 2 : SERVGA_LINES, 0);
}

/* The size must be one of screen_sizes(). */
void screen_start_pixels(struct screen *screen, unsigned int size, unsigned int depth)
{
	screen->size = size;
	start(screen, sizes[size][0], sizes[size][1], depth);
	for (unsigned int i = 0; i < SERVGA_PALETTE_COLOURS; i++)
		screen->palette[i] = i < 16 ? rgbi_colour(i) : 0;
}

bool screen_holds(const struct screen *screen, struct rect rect)
{
	return rect.width && rect.height && rect.x + rect.width <= screen->width &&
	       rect.y + rect.height <= screen->lines;
}

static uint8_t *byte_at(struct screen *screen, unsigned int x, unsigned int y)
{
	return screen->pixel + screen_line(screen, y) + x * screen->depth / 8;
}

static void fill_span(struct screen *screen, unsigned int x, unsigned int end, unsigned int y,
		      unsigned int pixel)
{
	if (screen->depth == 4) {
		if (x % 2)
			screen_put(screen, x++, y, pixel);
		if (end % 2 && end > x)
			screen_put(screen, --end, y, pixel);
		pixel *= 0x11;
	}
	bytes_fill(byte_at(screen, x, y), pixel * (screen->depth == 16 ? 0x10001 : 0x1010101),
		   (end - x) * screen->depth / 8);
}

void screen_fill(struct screen *screen, struct rect rect, unsigned int pixel)
{
	for (unsigned int y = rect.y; y < rect.y + rect.height; y++)
		fill_span(screen, rect.x, rect.x + rect.width, y, pixel);
}

/* Copies @width pixels at depth 4 from one line's bytes to another's, or to the same. */
static void copy_nibbles(uint8_t *to, unsigned int x, const uint8_t *from, unsigned int from_x,
			 unsigned int width)
{
	unsigned int end = x + width, from_last = from_x + width - 1, bytes = end / 2 - (x + 1) / 2;
	/* A pixel at either end may share its byte. Read those before the rest overwrites them. */
	uint8_t first = from[from_x / 2] >> (from_x % 2 ? 0 : 4);
	uint8_t last = from[from_last / 2] << (from_last % 2 ? 4 : 0);

	from_x += x % 2;
	bytes_move(to + (x + 1) / 2, from + from_x / 2, bytes, from_x % 2);
	if (x % 2)
		to[x / 2] = (to[x / 2] & 0xf0) | (first & 15);
	if (end % 2)
		to[end / 2] = (to[end / 2] & 15) | (last & 0xf0);
}

/* Copies a rectangle to (@x, @y). The two may overlap. */
void screen_copy(struct screen *screen, struct rect from, unsigned int x, unsigned int y)
{
	for (unsigned int n = 0; n < from.height; n++) {
		unsigned int i = y > from.y ? from.height - 1 - n : n;
		const uint8_t *source = screen->pixel + screen_line(screen, from.y + i);
		uint8_t *to = screen->pixel + screen_line(screen, y + i);
		unsigned int bytes = screen->depth / 8;

		if (bytes)
			bytes_copy(to + x * bytes, source + from.x * bytes, from.width * bytes);
		else
			copy_nibbles(to, x, source, from.x, from.width);
	}
}

/* Scrolls a rectangle by @up lines; down if negative. The caller must clear the exposed lines. */
void screen_scroll(struct screen *screen, struct rect rect, int up)
{
	unsigned int lines = screen->lines, outside = lines - rect.height, distance = abs(up);

	if (rect.width < screen->width || outside >= rect.height - distance) {
		rect.height -= distance;
		rect.y += up > 0 ? distance : 0;
		screen_copy(screen, rect, rect.x, rect.y - up);
		return;
	}

	/* Rotate the ring of lines, then move back the few lines outside the rectangle. */
	screen->top = (screen->top + lines + up) % lines;
	for (unsigned int n = 0; n < outside; n++) {
		unsigned int y = rect.y + rect.height + (up > 0 ? outside - 1 - n : n);

		bytes_copy(byte_at(screen, 0, y % lines),
			   byte_at(screen, 0, (y + lines - up) % lines), screen->pitch);
	}
}

/* Expands 8 pixels of a tile to a mask at depth 4: each set bit becomes a nibble of 0xf. */
#define MASK(bits)	(((bits) & 2 ? 0xf0 : 0) | ((bits) & 1 ? 0x0f : 0))
#define MASKS_1(n)	{ MASK((n) >> 6), MASK((n) >> 4), MASK((n) >> 2), MASK(n) }
#define MASKS_4(n)	MASKS_1(n), MASKS_1((n) + 1), MASKS_1((n) + 2), MASKS_1((n) + 3)
#define MASKS_16(n)	MASKS_4(n), MASKS_4((n) + 4), MASKS_4((n) + 8), MASKS_4((n) + 12)
#define MASKS_64(n)	MASKS_16(n), MASKS_16((n) + 16), MASKS_16((n) + 32), MASKS_16((n) + 48)
static const _Alignas(4) uint8_t masks[256][4] = {
	MASKS_64(0), MASKS_64(64), MASKS_64(128), MASKS_64(192)
};

/* Draws an 8-pixel column, a word per line. Not inlined, or it would run out of registers. */
static __attribute__((noinline)) void stamp_words(uint8_t *to, unsigned int pitch,
						  const uint8_t *bits, const uint8_t *end,
						  uint32_t bg, uint32_t difference)
{
#pragma GCC unroll 4
	for (; bits != end; to += pitch) {
		uint32_t word;

		memcpy(&word, __builtin_assume_aligned(&masks[*bits++][0], 4), 4);
		word = bg ^ (word & difference);
		memcpy(__builtin_assume_aligned(to, 4), &word, 4);
	}
}

/**
 * struct column - A vertical strip of the framebuffer, one byte wide, to be drawn from a tile
 * @to: the first byte
 * @pitch: the step to the next
 * @shift: shifts a line of the tile right, so that its low bits index @choice
 * @keep: the bits of each byte that stay as they are
 * @choice: the new bits of the byte, for each value of the tile's one or two pixels
 */
struct column {
	uint8_t *to;
	unsigned int pitch;
	unsigned int shift;
	uint8_t keep;
	uint8_t choice[4];
};

/* Not inlined, because the loops would run out of registers. */
static __attribute__((noinline)) void stamp_column(const struct column *column, const uint8_t *bits,
						   const uint8_t *end)
{
	unsigned int pitch = column->pitch, shift = column->shift, keep = column->keep;
	const uint8_t *choice = column->choice;
	uint8_t *to = column->to;

	if (keep) {
		for (; bits != end; to += pitch)
			*to = (*to & keep) | choice[*bits++ >> shift & 1];
	} else {
		for (; bits != end; to += pitch)
			*to = choice[*bits++ >> shift & 3];
	}
}

/* Sets up a column whose bytes each depend on only one pixel of the tile. */
static void column_colours(struct column *column, uint8_t keep, uint8_t fg, uint8_t bg)
{
	column->keep = keep;
	column->choice[0] = column->choice[2] = bg;
	column->choice[1] = column->choice[3] = fg;
}

/* The general case: draws lines @y to @y + @count - 1 of a tile, a column of bytes at a time. */
static void stamp_columns(struct screen *screen, const struct rect *rect, const uint8_t *tile,
			  unsigned int y, unsigned int count, unsigned int fg, unsigned int bg)
{
	uint8_t *line = screen->pixel + screen_line(screen, rect->y + y);
	struct column column;

	column.pitch = screen->pitch;
	for (unsigned int x = 0; x < rect->width; x++) {
		const uint8_t *bits = tile + x / 8 * rect->height + y;

		column.to = line + (rect->x + x) * screen->depth / 8;
		column.shift = 7 - x % 8;
		if (screen->depth == 16) {
			column_colours(&column, 0, fg, bg);
			stamp_column(&column, bits, bits + count);
			column.to++;
			column_colours(&column, 0, fg >> 8, bg >> 8);
		} else if (screen->depth == 8) {
			column_colours(&column, 0, fg, bg);
		} else if ((rect->x + x) % 2) {
			column_colours(&column, 0xf0, fg, bg);
		} else if (!column.shift || x + 1 == rect->width) {
			column_colours(&column, 0x0f, fg << 4, bg << 4);
		} else {
			/* Both of the byte's pixels are in the same byte of the tile. */
			column_colours(&column, 0, bg << 4 | fg, bg << 4 | bg);
			column.choice[2] = fg << 4 | bg;
			column.choice[3] = fg << 4 | fg;
			column.shift--;
			x++;
		}
		stamp_column(&column, bits, bits + count);
	}
}

/* Draws a 1-bit tile that is the size of @rect, with @fg for set bits and @bg for clear ones. */
void screen_stamp(struct screen *screen, const struct rect *rect, const uint8_t *tile,
		  unsigned int fg, unsigned int bg)
{
	unsigned int first = screen_line(screen, rect->y), pitch = screen->pitch;
	uint8_t *to = screen->pixel + first + rect->x / 2;

	/* The fast path needs depth 4, word alignment, and lines that do not wrap in the ring. */
	if (screen->depth != 4 || (rect->x | rect->width) % 8 ||
	    first + rect->height * pitch > screen->lines * pitch) {
		unsigned int top = screen->top + rect->y, lines = screen->lines;
		unsigned int before_wrap = MIN(rect->height, (top < lines ? lines : 2 * lines) - top);

		stamp_columns(screen, rect, tile, 0, before_wrap, fg, bg);
		if (before_wrap < rect->height)
			stamp_columns(screen, rect, tile, before_wrap, rect->height - before_wrap, fg, bg);
		return;
	}
	for (uint8_t *end = to + rect->width / 2; to != end; to += 4, tile += rect->height)
		stamp_words(to, pitch, tile, tile + rect->height, bg * 0x11111111,
			    (fg ^ bg) * 0x11111111);
}
