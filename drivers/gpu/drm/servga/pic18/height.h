/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing the cell height, for modes in which the fit stage may vary it */
#ifndef SERVGA_PIC18_HEIGHT_H
#define SERVGA_PIC18_HEIGHT_H

#include "frame/strips.h"

struct servga_fit;

#define SERVGA_HEIGHT_HASH_BITS	13

/**
 * struct servga_height - The state for choosing the cell height
 * @waste: roughly the bytes spent since the last comparison that another height might have saved
 * @backoff: how many comparisons in a row have kept the height of an exact screen
 * @seen: scratch set of pattern hashes
 */
struct servga_height {
	unsigned int waste;
	unsigned int backoff;
	u32 seen[1 << SERVGA_HEIGHT_HASH_BITS];
};

void servga_height_reconsider(struct servga_height *chooser);
unsigned int servga_height_choose(struct servga_fit *fit, bool inexact);

#endif
