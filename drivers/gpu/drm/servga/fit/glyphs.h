/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_GLYPHS_H
#define SERVGA_FIT_GLYPHS_H

#include "fit/palette.h"
#include "fit/tile_cache.h"

#define SERVGA_COVERAGES	5

/**
 * struct servga_glyph_state - What it takes to show a picture in the original firmware's characters
 * @font: the kernel's glyphs that the display has too, each under its own number
 * @mix: what each attribute looks like from a distance, with 0 to 4 quarters of ink
 */
struct servga_glyph_state {
	struct servga_tile_cache font;
	u32 mix[256][SERVGA_COVERAGES];
};

#endif
