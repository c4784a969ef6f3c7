/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_SCORE_H
#define RIG_SCORE_H

#include "canvas.h"

double image_score(const uint32_t *source, const uint32_t *shown);

#endif
