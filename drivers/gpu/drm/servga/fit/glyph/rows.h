/* SPDX-License-Identifier: GPL-2.0-only */
/* Showing a console whose rows are not as high as the mode's */
#ifndef SERVGA_FIT_GLYPH_ROWS_H
#define SERVGA_FIT_GLYPH_ROWS_H

#include "fit/fit.h"
#include "fit/glyph/font.h"

bool servga_rows_read(struct servga_fit *fit, const struct servga_font *font, unsigned int *top);

#endif
