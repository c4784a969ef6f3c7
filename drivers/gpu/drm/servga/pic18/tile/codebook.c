// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving colours and tiles to the dithered cells of a photo, by vector quantisation
 *
 * A photo has up to 2700 cells and the PIC18 board has 256 tiles, so cells must share. Each cell
 * becomes a pair of colours and a "coverage", the foreground's share of each of 4x4 samples
 * (pair.c). The coverages are clustered (kmeans.c), and the centroid of each cluster is dithered
 * into a tile (dither.c). Those tiles are the codebook. For example, one tile that is dense on the
 * left serves every cell that fades from left to right, whatever its two colours.
 *
 * Normally only changed cells are processed and tiles in use are kept, so a still photo stays still
 * while something else moves. Video keeps its tiles too: they serve another picture nearly as well,
 * and new ones would cost a quarter of a frame. So the codebook is retrained only when the picture
 * has changed altogether and the wire has nothing else to carry.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "pic18/plain.h"
#include "pic18/tile/codebook.h"

/* The most tiles for photos. More are finer, but leave fewer for text that is drawn later. */
#define DITHER_TILES	184
/* The passes in which cells adapt their colours to their neighbours'. More is truer, and slower. */
#define MIX_PASSES	2
/*
 * The share of a neighbour's colour error that a cell makes up for, in 256ths. It is about how far
 * the eye blurs them together. More gives truer colours from afar, and a chequerboard close up.
 */
#define BLEED		50

/* Computes a bias opposite to the errors of a cell's neighbours, so that they cancel visually. */
static void servga_codebook_bias(const struct servga_codebook *codebook,
				 const struct servga_tilemap *tilemap, unsigned int i, int bias[3])
{
	unsigned int col = i % SERVGA_COLUMNS;
	const unsigned int neighbours[] = {
		col ? i - 1 : UINT_MAX, col + 1 < SERVGA_COLUMNS ? i + 1 : UINT_MAX,
		i - SERVGA_COLUMNS, i + SERVGA_COLUMNS,
	};
	int sum[3] = {};

	for (unsigned int n = 0; n < ARRAY_SIZE(neighbours); n++) {
		unsigned int other = neighbours[n];

		if (other < tilemap->grid.cells &&
		    tilemap->cell[other].kind == SERVGA_CELL_DITHERED)
			for (unsigned int c = 0; c < 3; c++)
				sum[c] += codebook->mix[other].residue[c];
	}
	for (unsigned int c = 0; c < 3; c++)
		bias[c] = clamp(-sum[c] * BLEED / 256, -SERVGA_LINEAR_MAX / 8,
				SERVGA_LINEAR_MAX / 8);
}

/*
 * Chooses colours and coverage for each dithered cell among @cells. A later pass sees all of a
 * cell's neighbours. In a @video, the previous frame serves as the first pass.
 */
static void servga_codebook_mix(struct servga_codebook *codebook,
				const struct servga_tilemap *tilemap, const unsigned long *cells,
				bool video)
{
	unsigned int i;

	if (!video)
		for_each_set_bit(i, cells, tilemap->grid.cells)
			memset(codebook->mix[i].residue, 0, sizeof(codebook->mix[i].residue));

	for (unsigned int pass = video; pass < MIX_PASSES; pass++) {
		for_each_set_bit(i, cells, tilemap->grid.cells) {
			int bias[3];

			if (tilemap->cell[i].kind != SERVGA_CELL_DITHERED)
				continue;
			codebook->mix[i].plain = servga_samples_are_plain(&tilemap->samples[i]);
			servga_codebook_bias(codebook, tilemap, i, bias);
			servga_pair_mix(&codebook->mix[i], &tilemap->samples[i], bias,
					&tilemap->source->palette);
			cond_resched();
		}
	}
}

/* Returns whether a tile is a dither that is in use, or that the previous frame used. */
static bool servga_codebook_has(const struct servga_tilemap *tilemap, unsigned int t)
{
	const struct servga_tile *tile = &tilemap->tile[t];

	return tile->dithered && (tile->users || tile->used == tilemap->clock);
}

/* Creates a centroid for the blank tile, and for each tile of the codebook if it is to be kept. */
static void servga_codebook_centroids(struct servga_codebook *codebook,
				      const struct servga_tilemap *tilemap, bool keep)
{
	struct servga_kmeans *kmeans = &codebook->kmeans;

	kmeans->centroid[0].spectrum = (struct servga_spectrum){};
	codebook->tile[0] = SERVGA_BLANK;
	kmeans->centroids = 1;

	for (unsigned int t = SERVGA_BLANK + 1; keep && t < SERVGA_TILES; t++) {
		if (servga_codebook_has(tilemap, t)) {
			kmeans->centroid[kmeans->centroids].spectrum = codebook->spectrum[t];
			codebook->tile[kmeans->centroids++] = t;
		}
	}
}

/* Returns how many more dither tiles there is room for, if the codebook is kept or not. */
static unsigned int servga_codebook_budget(const struct servga_tilemap *tilemap, bool keep)
{
	int dithers = 0, idle = 0;

	for (unsigned int t = SERVGA_BLANK + 1; t < SERVGA_TILES; t++) {
		bool kept = keep && servga_codebook_has(tilemap, t);

		dithers += kept;
		idle += !kept && !tilemap->tile[t].users;
	}
	return max(min(idle, DITHER_TILES - dithers), 0);
}

/* Finds or allocates a dither tile. Returns its number, or -1 if every tile is in use. */
static int servga_codebook_tile(struct servga_codebook *codebook, struct servga_tilemap *tilemap,
				const union servga_pattern *pattern)
{
	int tile = servga_tilemap_find(tilemap, pattern);

	if (tile < 0)
		tile = servga_tilemap_alloc_tile(tilemap, pattern, true);
	if (tile >= 0) {
		tilemap->tile[tile].dithered = true;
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
	servga_tilemap_assign(tilemap, member->cell, code, SERVGA_MATCH_OTHER);
}

/* Collects the pending dithered cells as the members to cluster. */
static void servga_codebook_members(struct servga_codebook *codebook,
				    const struct servga_tilemap *tilemap)
{
	struct servga_kmeans *kmeans = &codebook->kmeans;
	unsigned int i;

	kmeans->mix = codebook->mix;
	kmeans->members = 0;
	for_each_set_bit(i, tilemap->wanted->dirty, tilemap->grid.cells) {
		struct servga_member *member = &kmeans->member[kmeans->members];

		if (!servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_DITHERED))
			continue;
		*member = (struct servga_member){ .cell = i, .plain = codebook->mix[i].plain };
		servga_spectrum_of_coverage(&member->spectrum, codebook->mix[i].coverage);
		kmeans->members++;
	}
}

/* Records the members' mean colours, from which a later frame is judged to be another picture. */
static void servga_codebook_learn(struct servga_codebook *codebook,
				  const struct servga_tilemap *tilemap)
{
	for (unsigned int m = 0; m < codebook->kmeans.members; m++) {
		unsigned int i = codebook->kmeans.member[m].cell;

		codebook->mix[i].trained = servga_pair_mean(&tilemap->samples[i],
							    &tilemap->source->palette);
		codebook->mix[i].drifted = false;
	}
	codebook->trained = tilemap->dithered;
	codebook->outdated = false;
}

/*
 * Marks the codebook as outdated if 3/4 of the dithered cells have changed their mean colour since
 * it was trained. Returns the number of dithered cells that need a tile.
 */
static unsigned int servga_codebook_compare(struct servga_codebook *codebook,
					    const struct servga_tilemap *tilemap)
{
	unsigned int pending = 0, drifted = 0;

	for (unsigned int i = 0; i < tilemap->grid.cells; i++) {
		struct servga_mix *mix = &codebook->mix[i];

		if (servga_tilemap_is_pending(tilemap, i, SERVGA_CELL_DITHERED)) {
			int mean = servga_pair_mean(&tilemap->samples[i],
						    &tilemap->source->palette);

			mix->drifted = false;
			for (unsigned int shift = 0; shift < 15; shift += 5)
				mix->drifted |= abs(((mean >> shift) & 31) -
						    ((mix->trained >> shift) & 31)) > 1;
			pending++;
		}
		drifted += tilemap->cell[i].kind == SERVGA_CELL_DITHERED && mix->drifted;
	}
	codebook->outdated = 4 * drifted > 3 * tilemap->dithered;
	return pending;
}

/* Assigns the members to the centroids, after adding up to @budget more. */
static void servga_codebook_quantise(struct servga_codebook *codebook,
				     struct servga_tilemap *tilemap, unsigned int budget)
{
	struct servga_kmeans *kmeans = &codebook->kmeans;
	unsigned int first = kmeans->centroids;

	servga_kmeans_assign(kmeans);
	servga_kmeans_grow(kmeans, budget);
	if (kmeans->centroids > first) {
		servga_codebook_dither(codebook, first, tilemap->grid.height);
		servga_kmeans_assign(kmeans);
	}

	/* No new tile may take the place of an old one that is about to be used again. */
	for (unsigned int m = 0; m < kmeans->members; m++)
		if (kmeans->member[m].centroid < first)
			servga_codebook_assign_member(codebook, tilemap, &kmeans->member[m]);
	for (unsigned int m = 0; m < kmeans->members; m++)
		if (kmeans->member[m].centroid >= first)
			servga_codebook_assign_member(codebook, tilemap, &kmeans->member[m]);
}

/* Replaces the codebook with one for all the dithered cells. */
static void servga_codebook_retrain(struct servga_codebook *codebook,
				    struct servga_tilemap *tilemap)
{
	for (unsigned int i = 0; i < tilemap->grid.cells; i++)
		if (tilemap->cell[i].kind == SERVGA_CELL_DITHERED)
			servga_tilemap_unassign(tilemap, i);
	servga_codebook_mix(codebook, tilemap, tilemap->wanted->dirty, false);
	servga_codebook_members(codebook, tilemap);
	servga_codebook_learn(codebook, tilemap);

	servga_codebook_centroids(codebook, tilemap, false);
	servga_codebook_quantise(codebook, tilemap, servga_codebook_budget(tilemap, false));
}

/**
 * servga_codebook_assign() - Assign a code to every pending dithered cell
 * @codebook: the state
 * @tilemap: the tilemap
 */
void servga_codebook_assign(struct servga_codebook *codebook, struct servga_tilemap *tilemap)
{
	unsigned int pending, budget;
	bool backlog = codebook->backlog, has_room, outgrown;

	codebook->trained = min(codebook->trained, tilemap->dithered);
	pending = tilemap->dithered ? servga_codebook_compare(codebook, tilemap) : 0;
	if (!pending)
		return;

	codebook->backlog = true;
	budget = servga_codebook_budget(tilemap, true);
	has_room = budget >= min(pending, DITHER_TILES / 2U);
	/* A preview needs a tile that is not on the screen, so it has the first choice. */
	if (pending > tilemap->grid.cells / SERVGA_SMALL_DIVISOR)
		servga_codebook_preview_tile(codebook, tilemap);

	/* A photo that arrives in pieces may have used up the tiles on the first piece. */
	outgrown = tilemap->dithered > 2 * codebook->trained &&
		   (!has_room || pending == tilemap->dithered);
	if (outgrown || (codebook->outdated && !backlog)) {
		servga_codebook_retrain(codebook, tilemap);
		return;
	}

	servga_codebook_mix(codebook, tilemap, tilemap->source->changed, backlog && !has_room);
	servga_codebook_members(codebook, tilemap);
	if (has_room)
		servga_codebook_learn(codebook, tilemap);
	servga_codebook_centroids(codebook, tilemap, true);
	servga_codebook_quantise(codebook, tilemap, budget);
}

/**
 * servga_codebook_settle() - Retrain an outdated codebook, now that everything has been sent
 * @codebook: the state
 * @tilemap: the tilemap
 *
 * Return: whether it was retrained.
 */
bool servga_codebook_settle(struct servga_codebook *codebook, struct servga_tilemap *tilemap)
{
	codebook->backlog = codebook->outdated && tilemap->dithered;
	if (!codebook->backlog)
		return false;

	tilemap->clock++;
	servga_codebook_retrain(codebook, tilemap);
	return true;
}

/* Returns the number of the chequered tile for previews, or -1 if every tile is in use. */
int servga_codebook_preview_tile(struct servga_codebook *codebook, struct servga_tilemap *tilemap)
{
	union servga_pattern chequer = {};
	int tile;

	for (unsigned int y = 0; y < tilemap->grid.height; y++)
		chequer.line[y] = y % 2 ? 0x55 : 0xaa;
	tile = servga_codebook_tile(codebook, tilemap, &chequer);
	if (tile >= 0)
		tilemap->tile[tile].used = tilemap->clock;
	return tile;
}
