/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_TARGET_H
#define SERVGA_TARGET_H

#include "fit/cell.h"
#include "fit/tile_cache.h"

/**
 * enum servga_seat - How a cell came by its code
 * @SERVGA_SEAT_PLAIN: it is solid or dithered
 * @SERVGA_SEAT_OWNER: it is sharp and its tile is its own pattern
 * @SERVGA_SEAT_GUEST: it is sharp and makes do with another's tile
 * @SERVGA_SEAT_NONE: it is waiting for a code
 */
enum servga_seat {
	SERVGA_SEAT_PLAIN,
	SERVGA_SEAT_OWNER,
	SERVGA_SEAT_GUEST,
	SERVGA_SEAT_NONE,
};

/**
 * struct servga_target - What the display should hold to show the newest frame
 * @height: the cell height
 * @rows: the number of rows
 * @cells: the number of cells
 * @tiles: the tiles
 * @code: each cell's tile and attribute
 * @cell: what each cell's pixels ask for
 * @seat: each cell's &enum servga_seat
 * @drawn: the cells whose pixels changed in the newest frame
 * @touched: those, and the cells that lost their tile to them
 * @solids: how many cells have a solid code
 * @guests: how many cells are %SERVGA_SEAT_GUEST
 * @tones: how many cells are %SERVGA_TONE
 * @inexact: how many cells are &servga_cell.inexact
 */
struct servga_target {
	unsigned int height;
	unsigned int rows;
	unsigned int cells;
	struct servga_tiles tiles;
	u16 code[SERVGA_CELLS_MAX];
	struct servga_cell cell[SERVGA_CELLS_MAX];
	u8 seat[SERVGA_CELLS_MAX];
	DECLARE_BITMAP(drawn, SERVGA_CELLS_MAX);
	DECLARE_BITMAP(touched, SERVGA_CELLS_MAX);
	unsigned int solids;
	unsigned int guests;
	unsigned int tones;
	unsigned int inexact;
};

static inline bool servga_target_waiting(const struct servga_target *target, unsigned int i,
					 enum servga_kind kind)
{
	return target->seat[i] == SERVGA_SEAT_NONE && target->cell[i].kind == kind;
}

void servga_target_reset(struct servga_target *target, unsigned int height);
void servga_target_seat(struct servga_target *target, unsigned int i, u16 code,
			enum servga_seat seat);
void servga_target_unseat(struct servga_target *target, unsigned int i);
void servga_target_set_cell(struct servga_target *target, unsigned int i,
			    const struct servga_cell *cell);
void servga_target_vacate(struct servga_target *target, u8 tile);
int servga_target_claim(struct servga_target *target, const union servga_pattern *pattern,
			bool tone);

#endif
