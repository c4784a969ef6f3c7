// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a tile of the PIC18 board may be redefined, and what a cell shows until then
 *
 * Redefining a tile changes every cell that shows it. So a tile that needs a new pattern (a stale
 * tile) is blocked for as long as it is on the screen. The cells that show it are out of date, and
 * are painted like any other. That could deadlock, if one cell shows tile 1 and needs a new tile 2,
 * and another the reverse. So such cells get a substitute that is not blocked. One pass over the
 * screen thus frees every tile, and the next can define them.
 */

#include <linux/kernel.h>

#include "pic18/cells/cells.h"

/* Defines a tile unless the display has it. The batch must have room for one step. */
void servga_tile_send(struct servga_screen *screen, u8 tile)
{
	const union servga_pattern *pattern = &screen->tiles->map.tile[tile].pattern;

	if (!servga_pattern_equal(&screen->shown.tile[tile], pattern))
		screen->ops->tile(screen, tile, pattern);
}

/*
 * Returns whether a code's tile is stale and may not be defined yet. The blank tile never waits: it
 * holds a pattern only for a frame that needs every tile, so none is left to paint its cells with.
 */
bool servga_tile_is_blocked(const struct servga_screen *screen, struct servga_tile_use *use,
			    u16 code)
{
	const struct servga_shown *shown = &screen->shown;

	if (!servga_tile_is_stale(screen, code) || servga_code_tile(code) == SERVGA_BLANK)
		return false;

	for (unsigned int i = 0; !use->known && i < shown->grid.cells; i++)
		if (!servga_code_is_solid(shown->code[i]))
			__set_bit(servga_code_tile(shown->code[i]), use->on_screen);
	use->known = true;
	return test_bit(servga_code_tile(code), use->on_screen);
}

/*
 * Returns the code for a cell whose tile is blocked: its own colours, with the most similar dither
 * that the display has. Text is left blank rather than shown wrong.
 */
u16 servga_tile_substitute(const struct servga_screen *screen, unsigned int cell)
{
	const struct servga_wanted *wanted = &screen->wanted;
	const struct servga_tile *tiles = screen->tiles->map.tile;
	u8 attr = servga_code_attr(wanted->code[cell]);
	u16 best = servga_code_solid(servga_attr_bg(attr));
	int want[SERVGA_QUARTERS], best_error = 0;

	if (test_bit(cell, wanted->text))
		return best;

	servga_pattern_quarters(want, &tiles[servga_code_tile(wanted->code[cell])].pattern,
				wanted->grid.height);
	for (unsigned int q = 0; q < SERVGA_QUARTERS; q++)
		best_error += want[q] * want[q];

	for (unsigned int tile = SERVGA_BLANK + 1; tile < SERVGA_TILES; tile++) {
		int share[SERVGA_QUARTERS], error = 0;

		if (!tiles[tile].dithered || servga_tile_is_stale(screen, servga_code(tile, attr)))
			continue;
		servga_pattern_quarters(share, &tiles[tile].pattern, wanted->grid.height);
		for (unsigned int q = 0; q < SERVGA_QUARTERS; q++)
			error += (share[q] - want[q]) * (share[q] - want[q]);
		if (error < best_error) {
			best_error = error;
			best = servga_code(tile, attr);
		}
	}
	return best;
}

/* Computes the thumbnail of a cell as the display has it. */
void servga_thumbnail_of_shown(const struct servga_screen *screen, unsigned int cell,
			       struct servga_thumbnail *thumb)
{
	const struct servga_shown *shown = &screen->shown;

	servga_thumbnail_of_pattern(thumb, servga_code_attr(shown->code[cell]),
				    &shown->tile[servga_code_tile(shown->code[cell])],
				    shown->grid.height, &screen->source.palette);
}

/* Computes the thumbnail that a code will have once its tile has been defined. */
void servga_thumbnail_of_wanted(const struct servga_screen *screen, u16 code,
				struct servga_thumbnail *thumb)
{
	const struct servga_wanted *wanted = &screen->wanted;

	servga_thumbnail_of_pattern(thumb, servga_code_attr(code),
				    &screen->tiles->map.tile[servga_code_tile(code)].pattern,
				    wanted->grid.height, &screen->source.palette);
}
