/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_TONE_H
#define SERVGA_TONE_H

#include "fit/tile/kmeans.h"
#include "fit/tile/tilemap.h"

/**
 * struct servga_tone - The state of a screen's dithered cells
 * @spots: each tone cell's pixels, reduced
 * @mix: each tone cell's colours and cover
 * @look: each dither tile's look
 * @trained: how many cells the dither tiles were made for
 * @cluster: scratch space
 * @pattern: scratch: the dither of each new centre
 * @tile: scratch: the tile behind each centre, or -1 until a cell needs it
 */
struct servga_tone {
	struct servga_spots spots[SERVGA_CELLS_MAX];
	struct servga_mix mix[SERVGA_CELLS_MAX];
	struct servga_look look[SERVGA_TILES];
	unsigned int trained;
	struct servga_cluster cluster;
	union servga_pattern pattern[SERVGA_TILES];
	s16 tile[SERVGA_TILES];
};

void servga_tone_seat(struct servga_tone *tone, struct servga_target *target,
		      const struct servga_palette *palette);
int servga_tone_tile(struct servga_tone *tone, struct servga_target *target,
		     const union servga_pattern *pattern);
u8 servga_tone_preview(const struct servga_tone *tone, const struct servga_target *target,
		       const struct servga_area *area, const struct servga_palette *palette);

#endif
