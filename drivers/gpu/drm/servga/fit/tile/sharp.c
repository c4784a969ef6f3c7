// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving tiles to sharp cells
 *
 * While the shapes on screen fit, each has a tile of its own. When they do not, those whose
 * loss shows least become guests of the most similar tile, until there is room again.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "fit/tile/sharp.h"

/* Even a crowded screen leaves its pictures a few dithers. */
#define TONE_RESERVE	16
/* A shape that has a tile counts this many times, so that near ties do not flicker. */
#define INCUMBENCY	4
/* On a crowded screen, tiles that fall idle are kept for whatever is moving, up to this many. */
#define SPARE_MAX	16

static unsigned int servga_sharp_capacity(const struct servga_target *target)
{
	if (target->tones)
		return SERVGA_TILES - 1 - TONE_RESERVE;
	return target->solids ? SERVGA_TILES - 1 : SERVGA_TILES;
}

static unsigned int servga_sharp_owned(const struct servga_target *target)
{
	unsigned int owned = 0;

	for (unsigned int i = 0; i < SERVGA_TILES; i++)
		owned += target->tiles.tile[i].owners != 0;
	return owned;
}

/* The blank tile is the last to go, and only on a screen with no use for it. */
static int servga_sharp_claim(struct servga_target *target, const union servga_pattern *pattern)
{
	int tile = servga_target_claim(target, pattern, false);

	if (tile >= 0)
		return tile;

	servga_target_vacate(target, SERVGA_BLANK);
	servga_tiles_define(&target->tiles, SERVGA_BLANK, pattern, false);
	return SERVGA_BLANK;
}

static void servga_sharp_own(struct servga_target *target, unsigned int i, u8 tile)
{
	servga_target_unseat(target, i);
	servga_target_seat(target, i, servga_code(tile, target->cell[i].attr), SERVGA_SEAT_OWNER);
}

/* Seats the waiting cells whose pattern is cached. Returns how many are left. */
static unsigned int servga_sharp_seat_cached(struct servga_target *target)
{
	unsigned int i, left = 0;

	for_each_set_bit(i, target->touched, target->cells) {
		int tile;

		if (!servga_target_waiting(target, i, SERVGA_SHARP))
			continue;
		tile = servga_tiles_find(&target->tiles, &target->cell[i].pattern);
		if (tile < 0)
			left++;
		else
			servga_sharp_own(target, i, tile);
	}
	return left;
}

/* Seats waiting cells in new tiles. Returns false if the tiles run out first. */
static bool servga_sharp_seat_new(struct servga_target *target, unsigned int *made)
{
	unsigned int i, owned = servga_sharp_owned(target);

	for_each_set_bit(i, target->touched, target->cells) {
		int tile;

		if (!servga_target_waiting(target, i, SERVGA_SHARP))
			continue;
		tile = servga_tiles_find(&target->tiles, &target->cell[i].pattern);
		if (tile < 0) {
			if (owned++ >= servga_sharp_capacity(target))
				return false;
			tile = servga_sharp_claim(target, &target->cell[i].pattern);
			++*made;
		}
		servga_sharp_own(target, i, tile);
	}
	return true;
}

static struct servga_rival *servga_sharp_rival(struct servga_sharp *sharp,
					       const union servga_pattern *pattern)
{
	unsigned int slot = servga_pattern_hash(pattern) >> (64 - SERVGA_RIVAL_HASH_BITS);
	struct servga_rival *rival;

	for (; sharp->index[slot]; slot = (slot + 1) % ARRAY_SIZE(sharp->index)) {
		rival = &sharp->rival[sharp->index[slot] - 1];
		if (servga_pattern_equal(&rival->pattern, pattern))
			return rival;
	}

	rival = &sharp->rival[sharp->rivals++];
	*rival = (struct servga_rival){ .pattern = *pattern, .tile = -1 };
	sharp->index[slot] = sharp->rivals;
	return rival;
}

/* Lists the distinct shapes of the whole screen. */
static void servga_sharp_muster(struct servga_sharp *sharp, const struct servga_target *target,
				const struct servga_palette *palette)
{
	sharp->rivals = 0;
	memset(sharp->index, 0, sizeof(sharp->index));

	for (unsigned int i = 0; i < target->cells; i++) {
		const struct servga_cell *cell = &target->cell[i];
		struct servga_rival *rival;
		u32 ink, paper;

		if (cell->kind != SERVGA_SHARP)
			continue;
		rival = servga_sharp_rival(sharp, &cell->pattern);
		ink = palette->rgb[servga_attr_ink(cell->attr)];
		paper = palette->rgb[servga_attr_paper(cell->attr)];
		rival->weight += servga_colour_distance(ink, paper) / 256;
		if (target->seat[i] == SERVGA_SEAT_OWNER && !test_bit(i, target->drawn))
			rival->tile = servga_code_tile(target->code[i]);
	}
}

/* Returns the distance to the nearer of a pattern and its inverse, and which that was. */
static unsigned int servga_sharp_distance(const union servga_pattern *a,
					  const union servga_pattern *b, unsigned int height,
					  bool *inverse)
{
	unsigned int distance = servga_pattern_distance(a, b);
	unsigned int opposite = height * SERVGA_CELL_WIDTH - distance;

	*inverse = opposite < distance;
	return min(distance, opposite);
}

/* Picks the winners one by one, each time the shape that the others would serve worst. */
static void servga_sharp_elect(struct servga_sharp *sharp, const struct servga_target *target)
{
	unsigned int seats = min(servga_sharp_capacity(target), sharp->rivals);
	const union servga_pattern *last = &(const union servga_pattern){};

	for (unsigned int r = 0; r < sharp->rivals; r++)
		sharp->rival[r].distance = SERVGA_CELL_WIDTH * SERVGA_HEIGHT_MAX;

	while (seats--) {
		struct servga_rival *best = NULL;
		u64 most = 0;

		for (unsigned int r = 0; r < sharp->rivals; r++) {
			struct servga_rival *rival = &sharp->rival[r];
			bool inverse;
			u64 loss;

			if (rival->winner)
				continue;
			rival->distance = min_t(u16, rival->distance,
						servga_sharp_distance(&rival->pattern, last,
								      target->height, &inverse));
			loss = (u64)rival->weight * rival->distance *
			       (rival->tile < 0 ? 1 : INCUMBENCY);
			if (!best || loss > most) {
				most = loss;
				best = rival;
			}
		}
		best->winner = true;
		last = &best->pattern;
		cond_resched();
	}
}

/* Takes the losers' tiles and gives them to the winners. Returns how many were defined. */
static unsigned int servga_sharp_reseat(struct servga_sharp *sharp, struct servga_target *target)
{
	unsigned int made = 0;

	for (unsigned int i = 0; i < target->cells; i++) {
		bool winner, owner = target->seat[i] == SERVGA_SEAT_OWNER;

		if (target->cell[i].kind != SERVGA_SHARP)
			continue;
		winner = servga_sharp_rival(sharp, &target->cell[i].pattern)->winner;
		if (winner != owner)
			servga_target_unseat(target, i);
	}

	for (unsigned int i = 0; i < target->cells; i++) {
		const union servga_pattern *pattern = &target->cell[i].pattern;
		int tile;

		if (!servga_target_waiting(target, i, SERVGA_SHARP) ||
		    !servga_sharp_rival(sharp, pattern)->winner)
			continue;
		tile = servga_tiles_find(&target->tiles, pattern);
		if (tile < 0) {
			tile = servga_sharp_claim(target, pattern);
			made++;
		}
		servga_sharp_own(target, i, tile);
	}
	return made;
}

/* Seats a cell in the most like of the owned tiles. None is blank, so both colours show. */
static void servga_sharp_seat_guest(struct servga_target *target, unsigned int i)
{
	const struct servga_cell *cell = &target->cell[i];
	unsigned int least = UINT_MAX;
	u16 code = 0;

	for (unsigned int t = 0; t < SERVGA_TILES; t++) {
		const struct servga_tile *tile = &target->tiles.tile[t];
		unsigned int distance;
		bool inverse;

		if (!tile->owners)
			continue;
		distance = servga_sharp_distance(&cell->pattern, &tile->pattern, target->height,
						 &inverse);
		if (distance < least) {
			least = distance;
			code = servga_code(t,
					   inverse ? servga_attr_inverse(cell->attr) : cell->attr);
		}
	}
	servga_target_seat(target, i, code, SERVGA_SEAT_GUEST);
}

/**
 * servga_sharp_seat() - Give a code to every sharp cell that is waiting for one
 * @sharp: scratch space
 * @target: the target; tone cells in it may lose their tiles
 * @palette: the display's colours
 *
 * Return: the number of tiles that were given new patterns.
 */
unsigned int servga_sharp_seat(struct servga_sharp *sharp, struct servga_target *target,
			       const struct servga_palette *palette)
{
	bool crowded = target->guests, seated = true;
	struct servga_tile *blank = &target->tiles.tile[SERVGA_BLANK];
	unsigned int capacity = servga_sharp_capacity(target);
	unsigned int i, made = 0;

	if (servga_sharp_seat_cached(target))
		seated = servga_sharp_seat_new(target, &made);

	if (crowded || !seated) {
		servga_sharp_muster(sharp, target, palette);
		if (!seated || sharp->rivals <= capacity ||
		    servga_sharp_owned(target) + SPARE_MAX < capacity) {
			servga_sharp_elect(sharp, target);
			made += servga_sharp_reseat(sharp, target);
		}
		for_each_set_bit(i, target->touched, target->cells) {
			if (servga_target_waiting(target, i, SERVGA_SHARP))
				servga_sharp_seat_guest(target, i);
			cond_resched();
		}
	}

	if (!blank->users && !servga_pattern_blank(&blank->pattern))
		servga_tiles_define(&target->tiles, SERVGA_BLANK, &(union servga_pattern){}, false);
	return made;
}
