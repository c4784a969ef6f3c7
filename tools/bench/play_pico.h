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

/**
 * struct slides - How some photographs were shown, one after another
 * @bytes: the mean bytes of one
 * @rate: the bytes a second, from each commit until the display had all of it
 */
struct slides {
	double bytes;
	double rate;
};

void film_draw(struct canvas *canvas, unsigned int frame);
struct slides play_photos(struct rig *rig);
struct film play_film(struct rig *rig, unsigned int rate, unsigned int frames);

#endif
