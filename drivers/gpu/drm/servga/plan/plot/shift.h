/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PLAN_PLOT_SHIFT_H
#define SERVGA_PLAN_PLOT_SHIFT_H

#include "fit/mono.h"

int servga_shift_find(const struct servga_mono *shown, const struct servga_mono *wanted,
		      struct servga_rect *rect);
void servga_shift_apply(struct servga_mono *mono, const struct servga_rect *rect, int pixels);

#endif
