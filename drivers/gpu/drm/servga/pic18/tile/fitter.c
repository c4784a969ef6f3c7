// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fitter for cell mode, in which all cells share 256 tiles
 *
 * Reading a frame classifies the changed cells and assigns tiles to the sharp ones (sharp.c).
 * Finishing it assigns tiles to the dithered ones (codebook.c), and copies the codes from the
 * tilemap to the wanted cells.
 */

#include "pic18/fit.h"
#include "pic18/tile/codebook.h"
#include "pic18/tile/sharp.h"

/* Estimated bytes added to &servga_height.waste for each new tile and each inexact cell */
#define WASTE_TILE	10
#define WASTE_INEXACT	4

/**
 * struct servga_tile_state - The tile fitter's state
 * @tilemap: the cells and the tiles
 * @sharp: the state of sharp cells
 * @codebook: the state of dithered cells
 *
 * The per-cell arrays follow this structure in memory.
 */
struct servga_tile_state {
	struct servga_tilemap tilemap;
	struct servga_sharp sharp;
	struct servga_codebook codebook;
};

static unsigned int servga_tile_fitter_max_cells(const struct servga_mode *mode)
{
	return servga_grid_of(mode->width, mode->lines, SERVGA_HEIGHT_MIN).cells;
}

static size_t servga_tile_fitter_state_size(const struct servga_mode *mode)
{
	const struct servga_tile_state *state;
	size_t per_cell = sizeof(*state->tilemap.cell) + sizeof(*state->sharp.selection.candidate) +
			  sizeof(*state->sharp.selection.of_cell) + sizeof(*state->sharp.rejected) +
			  sizeof(*state->codebook.kmeans.member) +
			  sizeof(*state->codebook.samples) + sizeof(*state->codebook.mix) +
			  sizeof(*state->tilemap.code) + sizeof(*state->tilemap.match);

	return sizeof(*state) + servga_tile_fitter_max_cells(mode) * per_cell;
}

static void servga_tile_fitter_start(struct servga_fit *fit)
{
	unsigned int cells = servga_tile_fitter_max_cells(fit->mode);
	struct servga_tile_state *state = fit->state;

	/* In order of decreasing alignment, so that no padding is needed */
	state->tilemap.cell = (void *)(state + 1);
	state->sharp.selection.candidate = (void *)(state->tilemap.cell + cells);
	state->codebook.kmeans.member = (void *)(state->sharp.selection.candidate + cells);
	state->codebook.samples = (void *)(state->codebook.kmeans.member + cells);
	state->codebook.mix = (void *)(state->codebook.samples + cells);
	state->tilemap.code = (void *)(state->codebook.mix + cells);
	state->sharp.selection.of_cell = state->tilemap.code + cells;
	state->sharp.rejected = state->sharp.selection.of_cell + cells;
	state->tilemap.match = (void *)(state->sharp.rejected + cells);

	servga_tilemap_reset(&state->tilemap, &fit->wanted.grid, SERVGA_TILES_MAX);
	state->sharp.settled = 0;
	state->codebook.trained = 0;
	fit->wanted.tiles = &state->tilemap.cache;
}

static void servga_tile_fitter_read_cell(struct servga_fit *fit, const u32 *frame, unsigned int i)
{
	struct servga_tile_state *state = fit->state;
	struct servga_cell cell;

	if (servga_fit_classify(fit, frame, i, &cell, &state->codebook.samples[i]))
		fit->height.waste += WASTE_INEXACT;
	/* With taller cells, the same change might need fewer cells. */
	fit->height.waste += state->tilemap.grid.height < SERVGA_HEIGHT_MAX;
	__set_bit(i, state->tilemap.changed);
	servga_tilemap_set_cell(&state->tilemap, i, &cell);
}

static bool servga_tile_fitter_read(struct servga_fit *fit, const u32 *frame)
{
	struct servga_tile_state *state = fit->state;
	struct servga_tilemap *tilemap = &state->tilemap;
	unsigned int i;

	bitmap_zero(tilemap->changed, SERVGA_GRID_MAX);
	bitmap_zero(tilemap->dirty, SERVGA_GRID_MAX);
	tilemap->cache.clock++;
	for_each_set_bit(i, fit->wanted.changed, tilemap->grid.cells)
		servga_tile_fitter_read_cell(fit, frame, i);

	fit->height.waste += WASTE_TILE * servga_sharp_assign(&state->sharp, tilemap, fit);
	if (state->sharp.repainted && fit->source.backgrounds.smooth)
		servga_height_reconsider(&fit->height);
	return tilemap->inexact || tilemap->approximated;
}

/* Copies the codes that may have changed to the wanted cells. */
static void servga_tile_fitter_publish(struct servga_fit *fit)
{
	const struct servga_tile_state *state = fit->state;
	const struct servga_tilemap *tilemap = &state->tilemap;
	unsigned int i;

	for_each_set_bit(i, tilemap->dirty, tilemap->grid.cells) {
		const struct servga_cell *cell = &tilemap->cell[i];

		servga_wanted_set(&fit->wanted, i, tilemap->code[i],
				  cell->kind == SERVGA_CELL_DITHERED,
				  cell->kind == SERVGA_CELL_SHARP && !cell->inexact);
	}
}

static void servga_tile_fitter_finish(struct servga_fit *fit)
{
	struct servga_tile_state *state = fit->state;
	struct servga_tilemap *tilemap = &state->tilemap;

	if (bitmap_empty(fit->wanted.changed, tilemap->grid.cells))
		return;

	fit->wanted.losses = (tilemap->inexact ? BIT(SERVGA_LOSS_COLOURS) : 0) |
			     (tilemap->approximated ? BIT(SERVGA_LOSS_SHAPES) : 0);
	servga_codebook_assign(&state->codebook, tilemap, &fit->source.palette);
	servga_tile_fitter_publish(fit);
}

static bool servga_tile_fitter_settle(struct servga_fit *fit)
{
	struct servga_tile_state *state = fit->state;

	if (!servga_codebook_settle(&state->codebook, &state->tilemap, &fit->source.palette))
		return false;
	servga_tile_fitter_publish(fit);
	return true;
}

static int servga_tile_fitter_preview_tile(struct servga_fit *fit)
{
	struct servga_tile_state *state = fit->state;

	return servga_codebook_preview_tile(&state->codebook, &state->tilemap);
}

static u8 servga_tile_fitter_preview_attr(const struct servga_fit *fit,
					  const struct servga_rect *rect)
{
	const struct servga_tile_state *state = fit->state;

	return servga_codebook_preview(&state->codebook, &state->tilemap, rect,
				       &fit->source.palette);
}

static void servga_tile_fitter_look(const struct servga_fit *fit, unsigned int cell, int dx, int dy,
				    struct servga_look *look)
{
	const struct servga_tile_state *state = fit->state;

	servga_codebook_look(&state->codebook, &state->tilemap, cell, dx, dy, look,
			     &fit->source.palette);
}

const struct servga_fitter servga_tile_fitter = {
	.state_size = servga_tile_fitter_state_size,
	.start = servga_tile_fitter_start,
	.read = servga_tile_fitter_read,
	.finish = servga_tile_fitter_finish,
	.preview_tile = servga_tile_fitter_preview_tile,
	.preview_attr = servga_tile_fitter_preview_attr,
	.look = servga_tile_fitter_look,
	.settle = servga_tile_fitter_settle,
};
