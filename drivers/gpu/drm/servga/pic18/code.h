/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Codes: how the PIC18 board stores a cell of its screen
 *
 * A cell is 8 pixels wide, and is stored as a 16-bit code. The low byte is the number of a tile, a
 * one-bit pattern that the driver defines, or with the original firmware a character of its fixed
 * font. The high byte is an attribute, the two colours of that pattern (bg << 4 | fg). For example,
 * 0x4f07 is tile 7 in white on blue.
 */
#ifndef SERVGA_PIC18_CODE_H
#define SERVGA_PIC18_CODE_H

#include <video/servga.h>

#include "frame/grid.h"
#include "frame/palette.h"

#define SERVGA_ROWS_MAX		60
#define SERVGA_CELLS_MAX	(SERVGA_COLUMNS * (SERVGA_LINES / SERVGA_CELL_LINES_MIN))

/* Tile 0 is blank, unless the frame needs every tile for other patterns. */
#define SERVGA_BLANK		0

static inline u16 servga_code(u8 tile, u8 attr)
{
	return attr << 8 | tile;
}

static inline u8 servga_code_tile(u16 code)
{
	return code & 0xff;
}

static inline u8 servga_code_attr(u16 code)
{
	return code >> 8;
}

static inline u8 servga_attr_fg(u8 attr)
{
	return attr & 0x0f;
}

static inline u8 servga_attr_bg(u8 attr)
{
	return attr >> 4;
}

static inline u8 servga_attr_inverse(u8 attr)
{
	return servga_attr_fg(attr) << 4 | servga_attr_bg(attr);
}

/* A solid cell has the same fg and bg, so its appearance does not depend on any tile. */
static inline u16 servga_code_solid(u8 colour)
{
	return servga_code(SERVGA_BLANK, colour << 4 | colour);
}

static inline bool servga_code_is_solid(u16 code)
{
	return servga_attr_fg(servga_code_attr(code)) == servga_attr_bg(servga_code_attr(code));
}

/* Writes the eight pixels that a byte of a pattern shows in an attribute. */
static inline void servga_attr_expand(u8 attr, u8 bits, u32 *rgb)
{
	for (int x = 0; x < SERVGA_CELL_WIDTH; x++, bits <<= 1)
		rgb[x] = servga_gamut_colour(SERVGA_RGBI, bits & 0x80 ? servga_attr_fg(attr) :
									servga_attr_bg(attr));
}

#endif
