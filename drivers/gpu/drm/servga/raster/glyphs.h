/* SPDX-License-Identifier: GPL-2.0-only */
/* The glyphs that a display which stores every pixel has been given, in &servga_shown.font */
#ifndef SERVGA_RASTER_GLYPHS_H
#define SERVGA_RASTER_GLYPHS_H

#include "plan/ops.h"

void servga_glyph_invert(struct servga_glyph *glyph, const struct servga_text_grid *text);
int servga_glyphs_find(const struct servga_shown *shown, struct servga_glyph *glyph);
bool servga_glyphs_has(const struct servga_shown *shown, struct servga_glyph *glyph);
void servga_glyphs_add(struct servga_shown *shown, u8 number, const struct servga_glyph *glyph);

#endif
