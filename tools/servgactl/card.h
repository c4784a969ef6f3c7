/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_CARD_H
#define SERVGACTL_CARD_H

#include <stdint.h>

#include "frame/palette.h"

void card_draw(uint32_t *pixel, unsigned int width, unsigned int height, enum servga_gamut gamut);

#endif
