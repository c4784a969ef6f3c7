/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PLAY_MOTION_H
#define BENCH_PLAY_MOTION_H

#include "workload.h"

/**
 * struct motion - Something that moves by the same number of pixels in each frame
 * @workload: the workload, whose argument is the name of a photograph or of a style of panel
 * @draw: draws what moves, on a whole canvas
 * @desktop: the colour behind a window
 * @dx: how far right it moves
 * @dy: how far down
 */
struct motion {
	struct workload workload;
	void (*draw)(struct bench *bench, struct canvas *canvas, const char *argument);
	uint32_t desktop;
	int dx;
	int dy;
};

/* Ended by an entry without a name */
extern const struct motion motions[];

int motion_uncovered(const struct motion *motion);

#endif
