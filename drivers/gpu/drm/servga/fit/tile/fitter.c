// SPDX-License-Identifier: GPL-2.0-only
/* Fitting a frame to cell mode */

#include "fit/fit.h"

/* A rough price in bytes for the doubt that builds up about the cell height */
#define WASTE_TILE	10
#define WASTE_INEXACT	4

static void servga_tile_fitter_start(struct servga_fit *fit)
{
	servga_tilemap_reset(&fit->tiled.tilemap, fit->wanted.grid.height);
	fit->tiled.codebook.trained = 0;
}

static void servga_tile_fitter_read_cell(struct servga_fit *fit, const u32 *frame, unsigned int i)
{
	struct servga_tile_state *state = &fit->tiled;
	struct servga_cell cell;

	if (servga_fit_classify(fit, frame, i, &cell, &state->codebook.samples[i]))
		fit->height.waste += WASTE_INEXACT;
	/* In taller cells the same change might take fewer. */
	fit->height.waste += state->tilemap.height < SERVGA_HEIGHT_MAX;
	__set_bit(i, state->tilemap.changed);
	servga_tilemap_set_cell(&state->tilemap, i, &cell);
}

/* Reads again any dithered cells that have turned out to lie behind text. */
static void servga_tile_fitter_read_backgrounds(struct servga_fit *fit, const u32 *frame)
{
	const struct servga_tilemap *tilemap = &fit->tiled.tilemap;

	for (unsigned int i = 0; i < tilemap->cells; i++) {
		if (tilemap->cell[i].kind != SERVGA_CELL_DITHERED ||
		    !servga_backgrounds_in_cell(&fit->backgrounds, &fit->strips, tilemap->height,
						i))
			continue;
		__set_bit(i, fit->wanted.changed);
		servga_tile_fitter_read_cell(fit, frame, i);
	}
}

static bool servga_tile_fitter_read(struct servga_fit *fit, const u32 *frame)
{
	struct servga_tile_state *state = &fit->tiled;
	struct servga_tilemap *tilemap = &state->tilemap;
	unsigned int i, backgrounds = fit->backgrounds.count;

	bitmap_zero(tilemap->changed, SERVGA_CELLS_MAX);
	bitmap_zero(tilemap->dirty, SERVGA_CELLS_MAX);
	tilemap->cache.clock++;
	for_each_set_bit(i, fit->wanted.changed, tilemap->cells)
		servga_tile_fitter_read_cell(fit, frame, i);
	if (fit->backgrounds.count != backgrounds)
		servga_tile_fitter_read_backgrounds(fit, frame);

	fit->height.waste += WASTE_TILE *
				 servga_sharp_assign(&state->sharp, tilemap, &fit->palette);
	return tilemap->inexact || tilemap->approximated;
}

static void servga_tile_fitter_fit(struct servga_fit *fit)
{
	struct servga_tilemap *tilemap = &fit->tiled.tilemap;
	unsigned int i;

	if (bitmap_empty(fit->wanted.changed, tilemap->cells))
		return;

	servga_codebook_assign(&fit->tiled.codebook, tilemap, &fit->palette);
	for_each_set_bit(i, tilemap->dirty, tilemap->cells) {
		const struct servga_cell *cell = &tilemap->cell[i];

		servga_wanted_set(&fit->wanted, i, tilemap->code[i],
				  cell->kind == SERVGA_CELL_DITHERED,
				  cell->kind == SERVGA_CELL_SHARP && !cell->inexact);
	}
}

const struct servga_fitter servga_tile_fitter = {
	.start = servga_tile_fitter_start,
	.read = servga_tile_fitter_read,
	.fit = servga_tile_fitter_fit,
};
