/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The commands that draw on a Raspberry Pi Pico; Documentation/protocol.rst calls this pixel mode
 *
 * The Pico stores 4, 8 or 16 bits for each pixel, its depth. At depths 4 and 8, a colour in the
 * raster is an index in the Pico's palette. At depth 16 it is RGB555, but commands for text and
 * fills still name colours by index. The first 16 entries of the palette then cache the colours
 * last used, and the other 240 are a fixed colour cube, in which video is sent at one byte a pixel.
 *
 * A tile is a glyph that the driver has defined in the Pico's font.
 */
#ifndef SERVGA_RASTER_PICO_PICO_H
#define SERVGA_RASTER_PICO_PICO_H

#include "raster/raster.h"
#include "servga_display.h"

#define SERVGA_PICO_TILE_BYTES	(SERVGA_GLYPH_WIDTH_MAX / 8 * SERVGA_GLYPH_HEIGHT_MAX)
/* The most that printing one cell can need: two colours, the largest tile, and a move */
#define SERVGA_PICO_STEP	96
/* The bytes to set one entry of the palette */
#define SERVGA_PICO_COLOUR_COST	5
/* The cells of a row, in the narrowest font */
#define SERVGA_PICO_RUN_MAX	(SERVGA_COLUMNS_MAX * SERVGA_CELL_WIDTH / SERVGA_FONT_SIDE_MIN)

/* The levels of red, green and blue in the cube */
#define SERVGA_CUBE_RED		6
#define SERVGA_CUBE_GREEN	8
#define SERVGA_CUBE_BLUE	5
/* The shades that dithering makes from one level to the next */
#define SERVGA_CUBE_PARTS	16

/**
 * struct servga_pico_run - A run of characters, and the shortest encoding of each prefix of it
 * @count: how many there are
 * @tile: their tiles
 * @cost: for each n, the fewest bytes that print the first n
 * @op: the last command in that encoding, without its count
 * @cells: that command's count
 */
struct servga_pico_run {
	unsigned int count;
	u8 tile[SERVGA_PICO_RUN_MAX];
	u8 cost[SERVGA_PICO_RUN_MAX + 1];
	u8 op[SERVGA_PICO_RUN_MAX + 1];
	u8 cells[SERVGA_PICO_RUN_MAX + 1];
};

/**
 * struct servga_cube_place - Where a value of five bits lies among the cube's levels
 * @channel: for each channel, the level as a fixed-point number, in units of 1/%SERVGA_CUBE_PARTS
 */
struct servga_cube_place {
	u8 channel[3];
};

/**
 * struct servga_pico_pen - Where and in which colours a Pico prints next
 * @col: the column
 * @row: the row
 * @fg: the index of the foreground
 * @bg: the index of the background
 * @tile: the tile that a definition without a number sets
 */
struct servga_pico_pen {
	u8 col;
	u8 row;
	u8 fg;
	u8 bg;
	u8 tile;
};

/**
 * struct servga_pico - The encoder's state for a Pico: what it holds besides its pixels
 * @raster: the pixels
 * @pen: its text cursor and colours
 * @palette: its palette, in RGB565
 * @fixed: the first index whose fixed colour has yet to be sent
 * @victim: at depth 16, the index that the next new colour takes
 * @cube: at depth 16, the place of each value
 * @tile: the bitmap of each tile, as the Pico stores it; kept for checksums
 * @run: the run of characters that was printed last
 */
struct servga_pico {
	struct servga_raster raster;
	struct servga_pico_pen pen;
	u16 palette[SERVGA_PALETTE_COLOURS];
	unsigned int fixed;
	unsigned int victim;
	struct servga_cube_place cube[32];
	u8 tile[SERVGA_TILES][SERVGA_PICO_TILE_BYTES];
	struct servga_pico_run run;
};

#define to_pico(r)	container_of(r, struct servga_pico, raster)

/* Returns the bits of a pixel in the display's memory. */
static inline unsigned int servga_pico_depth(const struct servga_mode *mode)
{
	return mode->gamut == SERVGA_RGB555 ? 16 : mode->palette_size == SERVGA_COLOURS ? 4 : 8;
}

static inline u16 servga_pico_rgb565(u16 rgb555)
{
	return (rgb555 & 0x7fe0) << 1 | (rgb555 & 0x1f);
}

/* Appends two numbers of 12 bits: a point or a size. */
static inline void servga_pico_put_pair(struct servga_raster *raster, int a, int b)
{
	servga_emit(raster, a & 0xff, a >> 8 | (b & 15) << 4, b >> 4);
}

/* Appends an operation that begins with a rectangle. */
static inline void servga_pico_put_box(struct servga_raster *raster, u8 op, struct servga_box box)
{
	servga_emit(raster, op);
	servga_pico_put_pair(raster, box.x, box.y);
	servga_pico_put_pair(raster, box.width, box.height);
}

extern const struct servga_raster_ops servga_pico_palette_ops;
extern const struct servga_raster_ops servga_pico_fixed_ops;

/* audit.c */
int servga_pico_audit(struct servga_encoder *enc, unsigned int part);

/* bitmap.c */
unsigned int servga_pico_bitmap_cost(const struct servga_raster *raster, struct servga_box box);
void servga_pico_bitmap(struct servga_raster *raster, struct servga_box box);

/* colours.c */
void servga_pico_reset_colours(struct servga_raster *raster);
bool servga_pico_send_fixed(struct servga_raster *raster);
void servga_pico_palette(struct servga_raster *raster);
void servga_pico_indices(struct servga_raster *raster, const u16 *colour, u8 *index,
			 unsigned int count);
void servga_pico_pen(struct servga_raster *raster, u16 fg, u16 bg);

/* text.c */
bool servga_pico_print(struct servga_raster *raster, struct servga_box cell,
		       struct servga_glyph *glyph);

#endif
