/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner's view of tiles: which the display lacks, and which it may be sent now */
#ifndef SERVGA_PIC18_CELLS_TILES_H
#define SERVGA_PIC18_CELLS_TILES_H

#include "pic18/look.h"
#include "pic18/ops.h"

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
	DECLARE_BITMAP(on_screen, SERVGA_TILES_MAX);
	DECLARE_BITMAP(blocked, SERVGA_TILES_MAX);
};

/* Returns whether a code refers to a tile that the display holds another pattern in. */
static inline bool servga_tiles_is_stale(const struct servga_paint_ctx *ctx, u64 code)
{
	u8 tile = servga_code_tile(code);

	return ctx->ops->tile && !servga_code_is_solid(code) &&
	       !servga_pattern_equal(&ctx->shown->tile[tile],
				     &ctx->fit->wanted.tiles->tile[tile].pattern);
}

void servga_tiles_define(struct servga_paint_ctx *ctx, u8 tile);
bool servga_tiles_is_blocked(const struct servga_paint_ctx *ctx, struct servga_tile_use *use,
			     u64 code);
bool servga_tiles_is_in_the_way(const struct servga_paint_ctx *ctx, unsigned int cell);
u64 servga_tiles_substitute(const struct servga_paint_ctx *ctx, unsigned int cell);
void servga_tiles_shown_look(const struct servga_paint_ctx *ctx, unsigned int cell,
			     struct servga_look *look);
void servga_tiles_wanted_look(const struct servga_paint_ctx *ctx, u64 code,
			      struct servga_look *look);

#endif
