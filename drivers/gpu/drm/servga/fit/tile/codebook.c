// SPDX-License-Identifier: GPL-2.0-only
/*
 * Assigning colours and tiles to dithered cells: the tile fitter's last step
 *
 * This is vector quantisation. Each cell becomes a pair of colours and a coverage (pair.c), the
 * coverages are clustered (kmeans.c), and each new centroid is dithered into a tile (dither.c). The
 * dither tiles are the codebook.
 *
 * Normally only changed cells are processed and tiles in use are kept, so a still photo stays still
 * while something else moves.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "fit/tile/codebook.h"

/* Photos leave a quarter of the tiles to any text that is later drawn over them. */
#define DITHER_TILES(tilemap)	((tilemap)->tiles * 3 / 4)
#define MIX_PASSES	2
/* The eye blurs a cell into each neighbour by about this much, in 256ths. */
#define BLEED		50

/* Computes a bias opposite to the errors of a cell's neighbours, so that they cancel visually. */
static void servga_codebook_bias(const struct servga_codebook *codebook,
				 const struct servga_tilemap *tilemap, unsigned int i, int bias[3])
{
	unsigned int col = i % tilemap->grid.columns;
	const unsigned int neighbours[] = {
		col ? i - 1 : UINT_MAX,
		col + 1 < tilemap->grid.columns ? i + 1 : UINT_MAX,
		i - tilemap->grid.columns,
		i + tilemap->grid.columns,
	};
	int sum[3] = {};

	for (unsigned int n = 0; n < ARRAY_SIZE(neighbours); n++) {
		unsigned int other = neighbours[n];

		if (other >= tilemap->grid.cells ||
		    tilemap->cell[other].kind != SERVGA_CELL_DITHERED)
			continue;
		for (unsigned int c = 0; c < 3; c++)
			sum[c] += codebook->mix[other].residue[c];
	}
	for (unsigned int c = 0; c < 3; c++)
		bias[c] = clamp(-sum[c] * BLEED / 256, -SERVGA_LINEAR_MAX / 8,
				SERVGA_LINEAR_MAX / 8);
}

/* Chooses colours and coverage for each changed cell. A later pass sees all its neighbours. */
static void servga_codebook_mix(struct servga_codebook *codebook,
				const struct servga_tilemap *tilemap,
				const struct servga_palette *palette)
{
	unsigned int i;

	for_each_set_bit(i, tilemap->changed, tilemap->grid.cells)
		memset(codebook->mix[i].residue, 0, sizeof(codebook->mix[i].residue));

	for (unsigned int pass = 0; pass < MIX_PASSES; pass++) {
		for_each_set_bit(i, tilemap->changed, tilemap->grid.cells) {
			int bias[3];

			if (tilemap->cell[i].kind != SERVGA_CELL_DITHERED)
				continue;
			servga_codebook_bias(codebook, tilemap, i, bias);
			servga_pair_mix(&codebook->mix[i], &codebook->samples[i], bias, palette);
			cond_resched();
		}
	}
}

/* Creates a centroid for the blank tile and for each dither tile in use. */
static void servga_codebook_centroids(struct servga_codebook *codebook,
				      const struct servga_tilemap *tilemap)
{
	struct servga_kmeans *kmeans = &codebook->kmeans;

	kmeans->centroid[0].spectrum = (struct servga_spectrum){};
	codebook->tile[0] = SERVGA_BLANK;
	kmeans->centroids = 1;

	for (unsigned int t = SERVGA_BLANK + 1; t < tilemap->tiles; t++) {
		const struct servga_tile *tile = &tilemap->cache.tile[t];

		if (tile->dithered && tile->users) {
			kmeans->centroid[kmeans->centroids].spectrum = codebook->spectrum[t];
			codebook->tile[kmeans->centroids++] = t;
		}
	}
}

/* Returns how many more dither tiles there is room for. */
static unsigned int servga_codebook_budget(const struct servga_tilemap *tilemap)
{
	unsigned int dithers = 0, idle = 0;

	for (unsigned int t = SERVGA_BLANK + 1; t < tilemap->tiles; t++) {
		const struct servga_tile *tile = &tilemap->cache.tile[t];

		dithers += tile->dithered && tile->users;
		idle += !tile->users;
	}
	return dithers < DITHER_TILES(tilemap) ? min(idle, DITHER_TILES(tilemap) - dithers) : 0;
}

/**
 * servga_codebook_tile() - Find or allocate a dither tile
 * @codebook: the state
 * @tilemap: the tilemap
 * @pattern: the dither pattern
 *
 * Return: the tile's number, or -1 if every tile is in use.
 */
int servga_codebook_tile(struct servga_codebook *codebook, struct servga_tilemap *tilemap,
			 const union servga_pattern *pattern)
{
	int tile = servga_tile_cache_find(&tilemap->cache, pattern);

	if (tile < 0)
		tile = servga_tilemap_alloc_tile(tilemap, pattern, true);
	if (tile >= 0) {
		tilemap->cache.tile[tile].dithered = true;
		servga_spectrum_of_pattern(&codebook->spectrum[tile], pattern,
					   tilemap->grid.height);
	}
	return tile;
}

/* Dithers the centroids from @first on, and replaces each spectrum with that of the result. */
static void servga_codebook_dither(struct servga_codebook *codebook, unsigned int first,
				   unsigned int height)
{
	for (unsigned int c = first; c < codebook->kmeans.centroids; c++) {
		struct servga_centroid *centroid = &codebook->kmeans.centroid[c];

		servga_dither(&codebook->pattern[c], centroid->coverage, height);
		servga_spectrum_of_pattern(&centroid->spectrum, &codebook->pattern[c], height);
		codebook->tile[c] = servga_pattern_blank(&codebook->pattern[c]) ? SERVGA_BLANK : -1;
		cond_resched();
	}
}

/* New tiles are numbered in the order of their first use, which is the cheapest to send. */
static void servga_codebook_assign_member(struct servga_codebook *codebook,
					  struct servga_tilemap *tilemap,
					  const struct servga_member *member)
{
	s16 *tile = &codebook->tile[member->centroid];
	u8 attr = codebook->mix[member->cell].attr;
	u16 code = servga_code_solid(servga_attr_bg(attr));

	if (*tile < 0)
		*tile = servga_codebook_tile(codebook, tilemap,
					     &codebook->pattern[member->centroid]);
	if (*tile > SERVGA_BLANK)
		code = servga_code(*tile, attr);
	servga_tilemap_assign(tilemap, member->cell, code, SERVGA_MATCH_PLAIN);
}

/* Collects the pending dithered cells as the members to cluster. */
static void servga_codebook_members(struct servga_codebook *codebook,
				    const struct servga_tilemap *tilemap)
{
	struct servga_kmeans *kmeans = &codebook->kmeans;
	unsigned int i;

	kmeans->mix = codebook->mix;
	kmeans->members = 0;
	for_each_set_bit(i, tilemap->dirty, tilemap->grid.cells) {
		struct servga_member *member = &kmeans->member[kmeans->members];

		if (!servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_DITHERED))
			continue;
		*member = (struct servga_member){ .cell = i, .plain = codebook->mix[i].plain };
		servga_spectrum_of_coverage(&member->spectrum, codebook->mix[i].coverage);
		kmeans->members++;
	}
}

/**
 * servga_codebook_assign() - Assign a code to every pending dithered cell
 * @codebook: the state, with the samples of the changed cells
 * @tilemap: the tilemap
 * @palette: the display's colours
 */
void servga_codebook_assign(struct servga_codebook *codebook, struct servga_tilemap *tilemap,
			    const struct servga_palette *palette)
{
	struct servga_kmeans *kmeans = &codebook->kmeans;
	unsigned int budget, first;

	codebook->trained = min(codebook->trained, tilemap->dithered);
	if (!tilemap->dithered)
		return;

	servga_codebook_mix(codebook, tilemap, palette);
	servga_codebook_members(codebook, tilemap);
	if (!kmeans->members)
		return;

	/* A photo that arrives in pieces uses up the tiles on the first piece: retrain. */
	budget = servga_codebook_budget(tilemap);
	if (tilemap->dithered > 2 * codebook->trained &&
	    budget < min(kmeans->members, DITHER_TILES(tilemap) / 2U)) {
		for (unsigned int i = 0; i < tilemap->grid.cells; i++)
			if (tilemap->cell[i].kind == SERVGA_CELL_DITHERED)
				servga_tilemap_unassign(tilemap, i);
		servga_codebook_members(codebook, tilemap);
		budget = servga_codebook_budget(tilemap);
	}
	if (budget)
		codebook->trained = tilemap->dithered;

	servga_codebook_centroids(codebook, tilemap);
	servga_kmeans_assign(kmeans);
	first = kmeans->centroids;
	servga_kmeans_grow(kmeans, budget);
	if (kmeans->centroids > first) {
		servga_codebook_dither(codebook, first, tilemap->grid.height);
		servga_kmeans_assign(kmeans);
	}

	for (unsigned int m = 0; m < kmeans->members; m++)
		servga_codebook_assign_member(codebook, tilemap, &kmeans->member[m]);
}

/* Returns the attribute with which a chequered tile best approximates the cells of @rect. */
u8 servga_codebook_preview(const struct servga_codebook *codebook,
			   const struct servga_tilemap *tilemap, const struct servga_rect *rect,
			   const struct servga_palette *palette)
{
	unsigned int linear[3] = {};

	for (int n = 0; n < rect->cols * rect->rows; n++) {
		unsigned int i = (rect->row + n / rect->cols) * tilemap->grid.columns +
				 rect->col + n % rect->cols;
		u8 bg = servga_attr_bg(tilemap->cell[i].attr);

		for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
			for (unsigned int c = 0; c < 3; c++)
				linear[c] += tilemap->cell[i].kind == SERVGA_CELL_DITHERED ?
					     codebook->samples[i].linear[s][c] :
					     servga_palette_linear(palette, bg, c);
	}
	for (unsigned int c = 0; c < 3; c++)
		linear[c] /= rect->cols * rect->rows * SERVGA_SAMPLES;
	return servga_pair_even(linear, palette);
}
