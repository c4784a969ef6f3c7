/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PLAY_PICO_H
#define BENCH_PLAY_PICO_H

#include "rig/rig.h"

/**
 * struct film - How a video was shown
 * @fps: the whole frames that reached the monitor in a second
 * @score: the image_score() of one of those, while it played
 * @settled: that of the last, once it had come to rest
 */
struct film {
	double fps;
	double score;
	double settled;
};

struct film play_film(struct rig *rig, unsigned int rate, unsigned int frames);

#endif
