/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Bringing the PIC18 board's cells up to date: moving them, defining their tiles and painting rows
 *
 * A tile is "stale" if the display holds another pattern in it than the newest frame needs. It is
 * also "blocked" while some cell on the screen shows it, because redefining it would change that
 * cell too.
 */
#ifndef SERVGA_PIC18_CELLS_CELLS_H
#define SERVGA_PIC18_CELLS_CELLS_H

#include "pic18/pic18.h"
#include "pic18/tile/tiles.h"

/* A preview of a photo has squares of this many cells a side. Larger is sooner but coarser. */
#define SERVGA_PREVIEW_SIDE	3

#define SERVGA_MOTION_HASH_BITS	12
#define SERVGA_MOTION_OFFSETS	((2 * SERVGA_COLUMNS - 1) * (2 * SERVGA_ROWS_MAX - 1))

/**
 * struct servga_motion - Scratch space for finding what has moved
 * @normalised: the shown codes, from servga_shown_code()
 * @where: for each hash of three adjacent codes, the position of a shown cell that starts them, as
 *         row << 8 | (column + 1), or 0
 * @votes: for each offset, how many wanted cells were found there
 * @gain: for each cell, the gain from the copy being evaluated
 */
struct servga_motion {
	u16 normalised[SERVGA_CELLS_MAX];
	u16 where[1 << SERVGA_MOTION_HASH_BITS];
	u8 votes[SERVGA_MOTION_OFFSETS];
	s8 gain[SERVGA_CELLS_MAX];
};

/**
 * struct servga_tile_use - The tiles on the screen; all zero until they are first asked about
 * @known: whether @on_screen has been computed
 * @on_screen: the tiles that some cell shows
 * @blocked: the tiles that a cell has had to wait for
 *
 * This stays valid while cells are painted, since none is ever given a stale tile.
 */
struct servga_tile_use {
	bool known;
	DECLARE_BITMAP(on_screen, SERVGA_TILES);
	DECLARE_BITMAP(blocked, SERVGA_TILES);
};

/**
 * struct servga_paint - The painting of one row
 * @only: the cells to paint, or NULL for all
 * @except: cells not to paint, or NULL
 * @substitute: whether every cell whose tile is blocked gets a similar one; otherwise only those do
 *              that block a tile themselves, and the others wait
 * @blocked: set if any cell has had to wait for its tile
 * @tiles: initially zero; afterwards, has the tiles that cells wait for
 */
struct servga_paint {
	const unsigned long *only;
	const unsigned long *except;
	bool substitute;
	bool blocked;
	struct servga_tile_use tiles;
};

/**
 * struct servga_sweep - A resumable top-to-bottom pass over the screen
 * @rows: the rows still to paint
 * @row: the row at which to resume
 * @col: the column at which to resume
 */
struct servga_sweep {
	DECLARE_BITMAP(rows, SERVGA_ROWS_MAX);
	unsigned int row;
	unsigned int col;
};

static inline bool servga_sweep_busy(const struct servga_sweep *sweep)
{
	return sweep->col || !bitmap_empty(sweep->rows, SERVGA_ROWS_MAX);
}

/* Returns whether a code refers to a tile that the display holds another pattern in. */
static inline bool servga_tile_is_stale(const struct servga_screen *screen, u16 code)
{
	u8 tile = servga_code_tile(code);

	return screen->tiles && !servga_code_is_solid(code) &&
	       !servga_pattern_equal(&screen->shown.tile[tile],
				     &screen->tiles->map.tile[tile].pattern);
}

/* motion.c */
void servga_motion_copy_row(struct servga_screen *screen, int row);
bool servga_motion_move(struct servga_motion *motion, struct servga_screen *screen,
			const unsigned long *keep);

/* paint.c */
bool servga_paint_is_needed(const struct servga_screen *screen, unsigned int cell);
bool servga_sweep_step(struct servga_sweep *sweep, struct servga_screen *screen,
		       struct servga_paint *paint);

/* preview.c */
bool servga_preview_band(struct servga_screen *screen, unsigned int row, const unsigned long *keep);

/* redefine.c */
void servga_tile_send(struct servga_screen *screen, u8 tile);
bool servga_tile_is_blocked(const struct servga_screen *screen, struct servga_tile_use *use,
			    u16 code);
u16 servga_tile_substitute(const struct servga_screen *screen, unsigned int cell);
void servga_thumbnail_of_shown(const struct servga_screen *screen, unsigned int cell,
			       struct servga_thumbnail *thumb);
void servga_thumbnail_of_wanted(const struct servga_screen *screen, u16 code,
				struct servga_thumbnail *thumb);

#endif
