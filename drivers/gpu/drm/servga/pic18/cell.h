/* SPDX-License-Identifier: GPL-2.0-only */
/* A cell of the frame, classified by how the PIC18 board can show it in two colours */
#ifndef SERVGA_PIC18_CELL_H
#define SERVGA_PIC18_CELL_H

#include "pic18/source/source.h"
#include "pic18/code.h"

/* A dithered cell is downsampled to a square of samples, this many to a side. */
#define SERVGA_SAMPLE_SIDE	4
#define SERVGA_SAMPLES		(SERVGA_SAMPLE_SIDE * SERVGA_SAMPLE_SIDE)

/**
 * enum servga_cell_kind - How a cell is to be shown
 * @SERVGA_CELL_SOLID: in one of the display's colours
 * @SERVGA_CELL_SHARP: as its own pattern in two colours; text and line art
 * @SERVGA_CELL_DITHERED: by dithering; photos and colours that the display lacks
 */
enum servga_cell_kind {
	SERVGA_CELL_SOLID,
	SERVGA_CELL_SHARP,
	SERVGA_CELL_DITHERED,
};

/**
 * struct servga_cell - A classified cell, before it has a tile or a character
 * @pattern: the pixels of a sharp cell
 * @kind: an &enum servga_cell_kind
 * @attr: the two colours of a solid or sharp cell
 * @inexact: whether even the cell's own pattern would differ from the source
 */
struct servga_cell {
	union servga_pattern pattern;
	u8 kind;
	u8 attr;
	bool inexact;
};

/**
 * struct servga_samples - A dithered cell at low resolution
 * @linear: the mean linear intensity of each sample, by channel
 */
struct servga_samples {
	u16 linear[SERVGA_SAMPLES][3];
};

/* Returns the first line of a row of samples. Line y is in row y * SERVGA_SAMPLE_SIDE / @height. */
static inline unsigned int servga_sample_top(unsigned int row, unsigned int height)
{
	return DIV_ROUND_UP(row * height, SERVGA_SAMPLE_SIDE);
}

void servga_cell_set_colours(struct servga_cell *cell, const u8 colour[2], unsigned int height);
void servga_cell_from_pixels(struct servga_cell *cell, struct servga_samples *samples,
			     const u32 *pixel, unsigned int pitch, unsigned int height,
			     const struct servga_palette *palette);
void servga_cell_split(struct servga_cell *cell, const u32 *pixel, unsigned int pitch,
		       unsigned int height, const struct servga_palette *palette);
bool servga_cell_classify(struct servga_cell *cell, struct servga_samples *samples,
			  const struct servga_source *source, unsigned int i);

/* Returns the top left pixel of the cell with index @i. */
static inline const u32 *servga_cell_pixels(const struct servga_source *source, unsigned int i)
{
	return servga_strips_pixel(&source->strips, i % SERVGA_COLUMNS,
				   i / SERVGA_COLUMNS * source->grid.height);
}

#endif
