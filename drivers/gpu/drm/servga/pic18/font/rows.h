/* SPDX-License-Identifier: GPL-2.0-only */
/* Showing a console whose rows are not as high as the mode's */
#ifndef SERVGA_PIC18_FONT_ROWS_H
#define SERVGA_PIC18_FONT_ROWS_H

#include "pic18/fit.h"
#include "pic18/font/font.h"

bool servga_rows_read(struct servga_fit *fit, const struct servga_font *font, unsigned int *top);

#endif
