/* SPDX-License-Identifier: GPL-2.0-only */
/* Shown: the driver's model of the display's memory, which the planner compares with wanted */
#ifndef SERVGA_PLAN_SHOWN_H
#define SERVGA_PLAN_SHOWN_H

#include "frame/palette.h"
#include "pic18/mono.h"
#include "pic18/tile_cache.h"
#include "pic18/fit.h"

/* The code of a cell with unknown contents. It is never a wanted code, and is not solid. */
#define SERVGA_CODE_UNKNOWN	(~0x100ULL)
#define SERVGA_PEN_UNKNOWN	0xff

/* The colours that the pen holds, on a display without attributes */
enum servga_pen_role {
	SERVGA_PEN_FG,
	SERVGA_PEN_BG,
	SERVGA_PEN_ROLES,
};

/**
 * struct servga_pen - The display's cursor and drawing state; a field is all ones if unknown
 * @col: the column
 * @row: the row
 * @attr: the attribute
 * @tile: the tile that an unnumbered definition sets
 * @colour: the colour for each &enum servga_pen_role
 */
struct servga_pen {
	u8 col;
	u8 row;
	u8 attr;
	u8 tile;
	u16 colour[SERVGA_PEN_ROLES];
};

/**
 * struct servga_shown - What the display holds once it has executed all that was sent
 * @grid: the layout of its cells
 * @has_blank: whether codes refer to tiles, and tile %SERVGA_BLANK is blank
 * @pen: the cursor and drawing state
 * @code: each cell's code
 * @row: scratch space for the codes of one row
 * @tile: in cell mode, each tile's pattern
 * @mono: in plot mode, the bitmap
 */
struct servga_shown {
	struct servga_grid grid;
	bool has_blank;
	struct servga_pen pen;
	u64 code[SERVGA_GRID_MAX];
	u64 row[SERVGA_COLUMNS_MAX];
	union servga_pattern tile[SERVGA_TILES_MAX];
	struct servga_mono mono;
};

/* Returns @code in the form that wanted uses: a blank tile is solid, whatever its foreground. */
static inline u64 servga_code_normalise(u64 code, bool has_blank)
{
	if (servga_code_tile(code) == SERVGA_BLANK && has_blank)
		return servga_code_solid(servga_attr_bg(servga_code_attr(code)));
	return code;
}

static inline u64 *servga_shown_cell(struct servga_shown *shown, int col, int row)
{
	return &shown->code[row * shown->grid.columns + col];
}

void servga_shown_invalidate_pen(struct servga_shown *shown);
void servga_shown_fill(struct servga_shown *shown, const struct servga_rect *rect, u64 code);
void servga_shown_copy(struct servga_shown *shown, const struct servga_rect *rect, int dx, int dy);
void servga_shown_scroll(struct servga_shown *shown, int rows, u64 code);

#endif
