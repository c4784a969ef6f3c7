/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_CELL_H
#define SERVGA_CELL_H

#include "fit/strips.h"

/* A tone cell is reduced to a square of spots, this many to a side. */
#define SERVGA_SPOT_SIDE	4
#define SERVGA_SPOTS		(SERVGA_SPOT_SIDE * SERVGA_SPOT_SIDE)

/**
 * enum servga_kind - How a cell is to be shown
 * @SERVGA_SOLID: in one of the display's colours
 * @SERVGA_SHARP: as its own pattern in two colours; text and lines
 * @SERVGA_TONE: by dithering; photographs and colours that the display lacks
 */
enum servga_kind {
	SERVGA_SOLID,
	SERVGA_SHARP,
	SERVGA_TONE,
};

/**
 * struct servga_cell - What a cell's pixels ask for
 * @pattern: the shape of a sharp cell
 * @kind: an &enum servga_kind
 * @attr: the two colours; for a tone cell, once they have been chosen
 * @inexact: whether even the cell's own pattern would differ from the source
 */
struct servga_cell {
	union servga_pattern pattern;
	u8 kind;
	u8 attr;
	bool inexact;
};

/**
 * struct servga_spots - A tone cell at low resolution
 * @light: the mean linear light of each spot, by channel
 */
struct servga_spots {
	u16 light[SERVGA_SPOTS][3];
};

#define SERVGA_PAPERS		8

/**
 * struct servga_papers - Colours that the display lacks, and that text has lately been seen on
 * @rgb: the colours; a new one replaces the oldest
 * @count: how many have ever been added
 *
 * Behind a glyph such a colour can only be shown flat. Dithering it between the glyphs would
 * put each in a box, so it is shown flat there too.
 */
struct servga_papers {
	u32 rgb[SERVGA_PAPERS];
	unsigned int count;
};

bool servga_papers_behind(const struct servga_papers *papers, const struct servga_strips *strips,
			  unsigned int height, unsigned int cell);
bool servga_shape_colours(const struct servga_shape *shape, unsigned int height,
			  struct servga_papers *papers, const struct servga_palette *palette,
			  u8 colour[2]);
bool servga_cell_from_shape(struct servga_cell *cell, const struct servga_shape *shape,
			    unsigned int height, struct servga_papers *papers,
			    const struct servga_palette *palette);
void servga_cell_from_pixels(struct servga_cell *cell, struct servga_spots *spots,
			     const u32 *pixel, unsigned int height,
			     const struct servga_palette *palette);
void servga_cell_split(struct servga_cell *cell, const u32 *pixel, unsigned int height,
		       const struct servga_palette *palette);

#endif
