/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_SCENES_H
#define RIG_SCENES_H

#include "canvas.h"

/* Returns the next of a seeded pseudo-random sequence of numbers below @limit. */
static inline unsigned int random_below(uint64_t *seed, unsigned int limit)
{
	*seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (*seed >> 33) % limit;
}

void scene_checkerboard(struct canvas *canvas);
void scene_grid_and_circles(struct canvas *canvas);
void scene_colour_bars(struct canvas *canvas);
void scene_gradients(struct canvas *canvas);
void scene_noise(struct canvas *canvas, uint64_t seed);
void scene_colour_cube(struct canvas *canvas);
void font_random(struct font *font, int height, uint64_t seed);

#endif
