/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Cells and their patterns: the types that all encoders share
 *
 * The screen is divided into a grid of cells, each 8 pixels wide and 8 to 16 lines high.
 */
#ifndef SERVGA_FRAME_GRID_H
#define SERVGA_FRAME_GRID_H

#include <linux/bitops.h>
#include <linux/kernel.h>

#define SERVGA_CELL_WIDTH	8
#define SERVGA_HEIGHT_MIN	8
#define SERVGA_HEIGHT_MAX	16

/* Upper limits over all modes of all displays */
#define SERVGA_COLUMNS_MAX	100
#define SERVGA_LINES_MAX	640
#define SERVGA_GRID_MAX		(SERVGA_COLUMNS_MAX * 75)

/*
 * A change is small if it covers no more than the screen divided by this. Small changes, such as
 * typing, are sent first. If larger ones counted, video would overtake itself and tear.
 */
#define SERVGA_SMALL_DIVISOR	16

/**
 * union servga_pattern - The pixels of a tile or a two-colour cell; set bits are foreground
 * @line: one byte a line with the leftmost pixel in bit 7; zero beyond the cell height
 * @word: the same, for comparing and counting
 */
union servga_pattern {
	u8 line[SERVGA_HEIGHT_MAX];
	u64 word[2];
};

/**
 * struct servga_rect - A rectangle of cells
 * @col: the left column
 * @row: the top row
 * @cols: the width
 * @rows: the height
 */
struct servga_rect {
	int col;
	int row;
	int cols;
	int rows;
};

/**
 * struct servga_grid - How the screen is divided into cells
 * @columns: the number of cells across
 * @rows: the number of cells down
 * @cells: the total; cells are numbered row by row
 * @height: the lines in a cell
 */
struct servga_grid {
	unsigned int columns;
	unsigned int rows;
	unsigned int cells;
	unsigned int height;
};

static inline struct servga_grid servga_grid_of(unsigned int width, unsigned int lines,
						unsigned int height)
{
	unsigned int columns = width / SERVGA_CELL_WIDTH, rows = lines / height;

	return (struct servga_grid){ columns, rows, columns * rows, height };
}

/* Returns the height of the font that fbcon chooses for a screen, unless it is told otherwise. */
static inline unsigned int servga_default_font_height(unsigned int lines)
{
	return lines < 400 ? SERVGA_HEIGHT_MIN : SERVGA_HEIGHT_MAX;
}

static inline void servga_pattern_invert(union servga_pattern *pattern, unsigned int height)
{
	for (unsigned int y = 0; y < height; y++)
		pattern->line[y] ^= 0xff;
}

static inline bool servga_pattern_equal(const union servga_pattern *a,
					const union servga_pattern *b)
{
	return a->word[0] == b->word[0] && a->word[1] == b->word[1];
}

static inline bool servga_pattern_blank(const union servga_pattern *pattern)
{
	return !(pattern->word[0] | pattern->word[1]);
}

static inline unsigned int servga_pattern_count(const union servga_pattern *pattern)
{
	return hweight64(pattern->word[0]) + hweight64(pattern->word[1]);
}

/* Returns whether most of a pattern's pixels are set. */
static inline bool servga_pattern_is_dense(const union servga_pattern *pattern, unsigned int height)
{
	return servga_pattern_count(pattern) > height * SERVGA_CELL_WIDTH / 2;
}

/*
 * Returns whether a pattern has a stroke, as glyphs do: pixels with the other colour on both sides,
 * horizontally or vertically. An edge between two regions has none.
 */
static inline bool servga_pattern_has_stroke(const union servga_pattern *pattern,
					     unsigned int height)
{
	u8 crossed = 0;

	for (unsigned int y = 0; y < height; y++) {
		u8 line = pattern->line[y];
		u8 crossing = y ? line ^ pattern->line[y - 1] : 0;

		if (hweight8((line ^ line >> 1) & 0x7f) > 1 || (crossed & crossing))
			return true;
		crossed |= crossing;
	}
	return false;
}

/* Folds @value into @hash (multiplicative hashing). Use the high bits of the result. */
static inline u64 servga_hash(u64 hash, u64 value)
{
	return ((hash ^ hash >> 29) + value) * 0x9e3779b97f4a7c15ULL;
}

static inline u64 servga_pattern_hash(const union servga_pattern *pattern)
{
	return servga_hash(servga_hash(0, pattern->word[0]), pattern->word[1]);
}

#endif
