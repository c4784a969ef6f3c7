// SPDX-License-Identifier: GPL-2.0-only
/* Keeping count of which cells use which tiles */

#include <linux/string.h>

#include "fit/tile/tilemap.h"

/* Starts again from a black screen and an empty cache. */
void servga_target_reset(struct servga_target *target, unsigned int height)
{
	memset(target, 0, sizeof(*target));
	target->height = height;
	target->rows = SERVGA_LINES / height;
	target->cells = target->rows * SERVGA_COLUMNS;
	target->solids = target->cells;
}

static void servga_target_count(struct servga_target *target, unsigned int i, int step)
{
	struct servga_tile *tile = &target->tiles.tile[servga_code_tile(target->code[i])];

	if (servga_code_is_solid(target->code[i])) {
		target->solids += step;
	} else {
		tile->users += step;
		tile->used = target->tiles.clock;
	}
	if (target->seat[i] == SERVGA_SEAT_OWNER)
		tile->owners += step;
	if (target->seat[i] == SERVGA_SEAT_GUEST)
		target->guests += step;
}

/* Gives a code to a cell that is waiting for one. */
void servga_target_seat(struct servga_target *target, unsigned int i, u16 code,
			enum servga_seat seat)
{
	target->code[i] = code;
	target->seat[i] = seat;
	servga_target_count(target, i, 1);
}

/* Takes a cell's code away, if it has one. */
void servga_target_unseat(struct servga_target *target, unsigned int i)
{
	if (target->seat[i] == SERVGA_SEAT_NONE)
		return;

	servga_target_count(target, i, -1);
	target->seat[i] = SERVGA_SEAT_NONE;
	__set_bit(i, target->touched);
}

/* Records a cell's new pixels. Unless it is solid, it then waits for a code. */
void servga_target_set_cell(struct servga_target *target, unsigned int i,
			    const struct servga_cell *cell)
{
	struct servga_cell *old = &target->cell[i];

	servga_target_unseat(target, i);
	target->tones += (cell->kind == SERVGA_TONE) - (old->kind == SERVGA_TONE);
	target->inexact += cell->inexact - old->inexact;
	*old = *cell;
	if (cell->kind == SERVGA_SOLID)
		servga_target_seat(target, i, servga_code(SERVGA_BLANK, cell->attr),
				   SERVGA_SEAT_PLAIN);
}

/* Unseats every cell that uses a tile. */
void servga_target_vacate(struct servga_target *target, u8 tile)
{
	for (unsigned int i = 0; target->tiles.tile[tile].users; i++)
		if (servga_code_tile(target->code[i]) == tile &&
		    !servga_code_is_solid(target->code[i]))
			servga_target_unseat(target, i);
}

/**
 * servga_target_claim() - Put a new pattern in the least valuable tile
 * @target: the target
 * @pattern: the pattern
 * @tone: whether it is a dither, which may only replace an idle tile
 *
 * Cells that were borrowing the tile are unseated.
 *
 * Return: the tile's number, or -1 if none can be had.
 */
int servga_target_claim(struct servga_target *target, const union servga_pattern *pattern,
			bool tone)
{
	int tile = servga_tiles_victim(&target->tiles, SERVGA_TILES);

	if (tile < 0 || (tone && target->tiles.tile[tile].users))
		return -1;

	servga_target_vacate(target, tile);
	servga_tiles_define(&target->tiles, tile, pattern, tone);
	return tile;
}
