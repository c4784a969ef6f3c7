/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_XFONT_H
#define RIG_XFONT_H

#include "canvas.h"

void xfont_load(struct font *font, const char *name);

#endif
