/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_CLUSTER_H
#define SERVGA_CLUSTER_H

#include "fit/tile/dither.h"

/**
 * struct servga_member - A tone cell that is looking for a tile
 * @look: how it should look
 * @mix: its cover and weight
 * @distance: how far @look is from its centre's
 * @cell: its index on the screen
 * @centre: the nearest centre
 */
struct servga_member {
	struct servga_look look;
	const struct servga_mix *mix;
	u32 distance;
	u16 cell;
	u8 centre;
};

/**
 * struct servga_centre - A tile, or what is to become one
 * @look: how it looks
 * @cover: for a new centre, the mean cover of its members
 * @sum: scratch for that mean
 * @weight: scratch for that mean
 * @error: scratch: the visible error of all its members
 */
struct servga_centre {
	struct servga_look look;
	u8 cover[SERVGA_SPOTS];
	u32 sum[SERVGA_SPOTS];
	u32 weight;
	u64 error;
};

/**
 * struct servga_cluster - Tone cells, and the tiles that they share
 * @member: the cells
 * @members: how many
 * @centre: the tiles
 * @centres: how many; at least one
 */
struct servga_cluster {
	struct servga_member member[SERVGA_CELLS_MAX];
	unsigned int members;
	struct servga_centre centre[SERVGA_TILES];
	unsigned int centres;
};

void servga_cluster_assign(struct servga_cluster *cluster);
void servga_cluster_grow(struct servga_cluster *cluster, unsigned int budget);

#endif
