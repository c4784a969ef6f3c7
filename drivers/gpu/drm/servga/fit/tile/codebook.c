// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving colours and tiles to tone cells
 *
 * Only cells whose pixels changed are worked on, and tiles in use are left alone, so a still
 * picture stays still while something else moves.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "fit/tile/codebook.h"

/* Pictures leave a quarter of the tiles to any text that is later drawn over them. */
#define TILES_MAX	(SERVGA_TILES * 3 / 4)
#define PASSES		2
/* The eye blurs a cell into each neighbour by about this much, in 256ths. */
#define BLEED		50

/* Aims a cell away from its neighbours' errors, so that they cancel from a distance. */
static void servga_tone_bias(const struct servga_tone *tone, const struct servga_target *target,
			     unsigned int i, int bias[3])
{
	unsigned int col = i % SERVGA_COLUMNS;
	const unsigned int neighbours[] = {
		col ? i - 1 : UINT_MAX,
		col + 1 < SERVGA_COLUMNS ? i + 1 : UINT_MAX,
		i - SERVGA_COLUMNS,
		i + SERVGA_COLUMNS,
	};
	int sum[3] = {};

	for (unsigned int n = 0; n < ARRAY_SIZE(neighbours); n++) {
		unsigned int other = neighbours[n];

		if (other >= target->cells || target->cell[other].kind != SERVGA_TONE)
			continue;
		for (unsigned int c = 0; c < 3; c++)
			sum[c] += tone->mix[other].residue[c];
	}
	for (unsigned int c = 0; c < 3; c++)
		bias[c] = clamp(-sum[c] * BLEED / 256, -SERVGA_LIGHT_MAX / 8, SERVGA_LIGHT_MAX / 8);
}

static void servga_tone_mix(struct servga_tone *tone, const struct servga_target *target,
			    const struct servga_palette *palette)
{
	unsigned int i;

	for_each_set_bit(i, target->drawn, target->cells)
		memset(tone->mix[i].residue, 0, sizeof(tone->mix[i].residue));

	for (unsigned int pass = 0; pass < PASSES; pass++) {
		for_each_set_bit(i, target->drawn, target->cells) {
			int bias[3];

			if (target->cell[i].kind != SERVGA_TONE)
				continue;
			servga_tone_bias(tone, target, i, bias);
			servga_pair_mix(&tone->mix[i], &tone->spots[i], bias, palette);
			cond_resched();
		}
	}
}

/* Makes a centre of the blank tile and of each dither tile in use. */
static void servga_tone_centres(struct servga_tone *tone, const struct servga_target *target)
{
	struct servga_cluster *cluster = &tone->cluster;

	cluster->centre[0].look = (struct servga_look){};
	tone->tile[0] = SERVGA_BLANK;
	cluster->centres = 1;

	for (unsigned int t = SERVGA_BLANK + 1; t < SERVGA_TILES; t++) {
		const struct servga_tile *tile = &target->tiles.tile[t];

		if (tile->tone && tile->users) {
			cluster->centre[cluster->centres].look = tone->look[t];
			tone->tile[cluster->centres++] = t;
		}
	}
}

/* Returns how many more dither tiles there is room for. */
static unsigned int servga_tone_budget(const struct servga_target *target)
{
	unsigned int dithers = 0, idle = 0;

	for (unsigned int t = SERVGA_BLANK + 1; t < SERVGA_TILES; t++) {
		const struct servga_tile *tile = &target->tiles.tile[t];

		dithers += tile->tone && tile->users;
		idle += !tile->users;
	}
	return dithers < TILES_MAX ? min(idle, TILES_MAX - dithers) : 0;
}

/**
 * servga_tone_tile() - Find or make a dither tile
 * @tone: the state
 * @target: the target
 * @pattern: the dither
 *
 * Return: the tile's number, or -1 if no tile is idle.
 */
int servga_tone_tile(struct servga_tone *tone, struct servga_target *target,
		     const union servga_pattern *pattern)
{
	int tile = servga_tiles_find(&target->tiles, pattern);

	if (tile < 0)
		tile = servga_target_claim(target, pattern, true);
	if (tile >= 0) {
		target->tiles.tile[tile].tone = true;
		servga_look_of_pattern(&tone->look[tile], pattern, target->height);
	}
	return tile;
}

/* Dithers the centres from @first on, and puts each pattern's true look in its centre's place. */
static void servga_tone_cast(struct servga_tone *tone, unsigned int first, unsigned int height)
{
	for (unsigned int c = first; c < tone->cluster.centres; c++) {
		struct servga_centre *centre = &tone->cluster.centre[c];

		servga_dither(&tone->pattern[c], centre->cover, height);
		servga_look_of_pattern(&centre->look, &tone->pattern[c], height);
		tone->tile[c] = servga_pattern_blank(&tone->pattern[c]) ? SERVGA_BLANK : -1;
		cond_resched();
	}
}

/* New tiles are numbered in the order of their first use, which is the cheapest to send. */
static void servga_tone_seat_member(struct servga_tone *tone, struct servga_target *target,
				    const struct servga_member *member)
{
	s16 *tile = &tone->tile[member->centre];
	u8 attr = member->mix->attr;
	u16 code = servga_code_solid(servga_attr_paper(attr));

	if (*tile < 0)
		*tile = servga_tone_tile(tone, target, &tone->pattern[member->centre]);
	if (*tile > SERVGA_BLANK)
		code = servga_code(*tile, attr);
	servga_target_seat(target, member->cell, code, SERVGA_SEAT_PLAIN);
}

/* Lists the waiting tone cells as the cluster's members. */
static void servga_tone_members(struct servga_tone *tone, const struct servga_target *target)
{
	struct servga_cluster *cluster = &tone->cluster;
	unsigned int i;

	cluster->members = 0;
	for_each_set_bit(i, target->touched, target->cells) {
		struct servga_member *member = &cluster->member[cluster->members];

		if (!servga_target_waiting(target, i, SERVGA_TONE))
			continue;
		*member = (struct servga_member){ .mix = &tone->mix[i], .cell = i };
		servga_look_of_cover(&member->look, tone->mix[i].cover);
		cluster->members++;
	}
}

/**
 * servga_tone_seat() - Give a code to every tone cell that is waiting for one
 * @tone: the state, with the spots of the cells that were drawn
 * @target: the target
 * @palette: the display's colours
 */
void servga_tone_seat(struct servga_tone *tone, struct servga_target *target,
		      const struct servga_palette *palette)
{
	struct servga_cluster *cluster = &tone->cluster;
	unsigned int budget, first;

	tone->trained = min(tone->trained, target->tones);
	if (!target->tones)
		return;

	servga_tone_mix(tone, target, palette);
	servga_tone_members(tone, target);
	if (!cluster->members)
		return;

	/* A picture that arrives in pieces spends its tiles on the first. Share them anew. */
	budget = servga_tone_budget(target);
	if (target->tones > 2 * tone->trained && budget < min(cluster->members, TILES_MAX / 2U)) {
		for (unsigned int i = 0; i < target->cells; i++)
			if (target->cell[i].kind == SERVGA_TONE)
				servga_target_unseat(target, i);
		servga_tone_members(tone, target);
		budget = servga_tone_budget(target);
	}
	if (budget)
		tone->trained = target->tones;

	servga_tone_centres(tone, target);
	servga_cluster_assign(cluster);
	first = cluster->centres;
	servga_cluster_grow(cluster, budget);
	if (cluster->centres > first) {
		servga_tone_cast(tone, first, target->height);
		servga_cluster_assign(cluster);
	}

	for (unsigned int m = 0; m < cluster->members; m++)
		servga_tone_seat_member(tone, target, &cluster->member[m]);
}

/* Returns the attribute that, on a half-inked tile, best stands for an area of the target. */
u8 servga_tone_preview(const struct servga_tone *tone, const struct servga_target *target,
		       const struct servga_area *area, const struct servga_palette *palette)
{
	unsigned int light[3] = {};

	for (int n = 0; n < area->cols * area->rows; n++) {
		unsigned int i = (area->row + n / area->cols) * SERVGA_COLUMNS +
				 area->col + n % area->cols;
		u8 paper = servga_attr_paper(target->cell[i].attr);

		for (unsigned int s = 0; s < SERVGA_SPOTS; s++)
			for (unsigned int c = 0; c < 3; c++)
				light[c] += target->cell[i].kind == SERVGA_TONE ?
					    tone->spots[i].light[s][c] :
					    servga_palette_glow(palette, paper, c);
	}
	for (unsigned int c = 0; c < 3; c++)
		light[c] /= area->cols * area->rows * SERVGA_SPOTS;
	return servga_pair_even(light, palette);
}
