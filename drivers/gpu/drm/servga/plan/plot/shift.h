/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_SHIFT_H
#define SERVGA_SHIFT_H

#include "fit/mono.h"

int servga_shift_find(const struct servga_mono *have, const struct servga_mono *aim,
		      struct servga_area *area);
void servga_shift_apply(struct servga_mono *mono, const struct servga_area *area, int pixels);

#endif
