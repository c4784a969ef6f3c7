// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a tile may be defined, and what a cell shows until then
 *
 * Redefining a tile changes every cell that shows it. So a stale tile is blocked for as long as it
 * is on the screen. The cells that show it are out of date, and are painted like any other; if
 * their own new tiles are blocked, with a substitute. One pass over the screen frees every tile.
 */

#include <linux/kernel.h>

#include "pic18/cells/tiles.h"

/* Defines a tile unless the display has it. The batch must have room for one step. */
void servga_tiles_define(struct servga_paint_ctx *ctx, u8 tile)
{
	const union servga_pattern *pattern = &ctx->fit->wanted.tiles->tile[tile].pattern;

	if (!servga_pattern_equal(&ctx->shown->tile[tile], pattern))
		ctx->ops->tile(ctx, tile, pattern);
}

/*
 * Returns whether a code's tile is stale and may not be defined yet. The blank tile never waits: it
 * holds a pattern only for a frame that needs every tile, so none is left to paint its cells with.
 */
bool servga_tiles_is_blocked(const struct servga_paint_ctx *ctx, struct servga_tile_use *use,
			     u64 code)
{
	const struct servga_shown *shown = ctx->shown;

	if (!servga_tiles_is_stale(ctx, code) || servga_code_tile(code) == SERVGA_BLANK)
		return false;

	for (unsigned int i = 0; !use->known && i < shown->grid.cells; i++)
		if (!servga_code_is_solid(shown->code[i]))
			__set_bit(servga_code_tile(shown->code[i]), use->on_screen);
	use->known = true;
	return test_bit(servga_code_tile(code), use->on_screen);
}

/* Returns whether a cell shows a tile that is to be redefined. */
bool servga_tiles_is_in_the_way(const struct servga_paint_ctx *ctx, unsigned int cell)
{
	return servga_tiles_is_stale(ctx, ctx->shown->code[cell]);
}

/*
 * Returns the code for a cell whose tile is blocked: its own colours, with the most similar dither
 * that the display has. Text is left blank rather than shown wrong.
 */
u64 servga_tiles_substitute(const struct servga_paint_ctx *ctx, unsigned int cell)
{
	const struct servga_wanted *wanted = &ctx->fit->wanted;
	const struct servga_tile *tiles = wanted->tiles->tile;
	u8 attr = servga_code_attr(wanted->code[cell]);
	u64 best = servga_code_solid(servga_attr_bg(attr));
	int want[SERVGA_QUARTERS], best_error = 0;

	if (test_bit(cell, wanted->text))
		return best;

	servga_pattern_quarters(want, &tiles[servga_code_tile(wanted->code[cell])].pattern,
				wanted->grid.height);
	for (unsigned int q = 0; q < SERVGA_QUARTERS; q++)
		best_error += want[q] * want[q];

	for (unsigned int tile = SERVGA_BLANK + 1; tile < SERVGA_TILES_MAX; tile++) {
		int share[SERVGA_QUARTERS], error = 0;

		if (!tiles[tile].dithered || servga_tiles_is_stale(ctx, servga_code(tile, attr)))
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

/* Computes the look of a cell as the display has it. */
void servga_tiles_shown_look(const struct servga_paint_ctx *ctx, unsigned int cell,
			     struct servga_look *look)
{
	const struct servga_shown *shown = ctx->shown;

	servga_look_of_pattern(look, servga_code_attr(shown->code[cell]),
			       &shown->tile[servga_code_tile(shown->code[cell])],
			       shown->grid.height, &ctx->fit->source.palette);
}

/* Computes the look that a code will have once its tile has been defined. */
void servga_tiles_wanted_look(const struct servga_paint_ctx *ctx, u64 code,
			      struct servga_look *look)
{
	const struct servga_wanted *wanted = &ctx->fit->wanted;

	servga_look_of_pattern(look, servga_code_attr(code),
			       &wanted->tiles->tile[servga_code_tile(code)].pattern,
			       wanted->grid.height, &ctx->fit->source.palette);
}
