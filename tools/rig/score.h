/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_SCORE_H
#define RIG_SCORE_H

#include "canvas.h"

/**
 * struct blurred - An image as it looks from a distance
 * @value: each channel of each pixel, from 0 to 255
 */
struct blurred {
	float value[3][CANVAS_MAX];
};

void image_blur(struct blurred *blurred, const uint32_t *pixel);
double blurred_score(const struct blurred *source, const struct blurred *shown);
double image_score(const uint32_t *source, const uint32_t *shown);
double box_score(const uint32_t *source, const uint32_t *shown, struct box box);
double colour_score(const uint32_t *source, const uint32_t *shown, const uint32_t *marks,
		    struct box except);

#endif
