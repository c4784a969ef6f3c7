// SPDX-License-Identifier: GPL-2.0-only
/* The glyphs that a display which stores every pixel has been given, by their hashes */

#include <linux/kernel.h>

#include "raster/glyphs.h"

void servga_glyph_invert(struct servga_glyph *glyph, const struct servga_text_grid *text)
{
	for (unsigned int y = 0; y < text->height; y++)
		glyph->line[y] ^= 0xffff << (SERVGA_GLYPH_WIDTH_MAX - text->width);
	swap(glyph->fg, glyph->bg);
}

/* Returns what stands for a glyph in the cache, whose patterns are too small for the largest. */
static union servga_pattern servga_glyph_key(const struct servga_glyph *glyph)
{
	return (union servga_pattern){ .word = { servga_glyph_hash(glyph) } };
}

/* Returns the number of a glyph, or of its inverse after inverting it; or -1. */
int servga_glyphs_find(const struct servga_shown *shown, struct servga_glyph *glyph)
{
	for (int tries = 0; tries < 2; tries++) {
		union servga_pattern key = servga_glyph_key(glyph);
		int number = servga_tile_cache_find(&shown->font, &key);

		if (number >= 0)
			return number;
		servga_glyph_invert(glyph, &shown->text);
	}
	return -1;
}

bool servga_glyphs_has(const struct servga_shown *shown, struct servga_glyph *glyph)
{
	return servga_glyphs_find(shown, glyph) >= 0;
}

void servga_glyphs_add(struct servga_shown *shown, u8 number, const struct servga_glyph *glyph)
{
	union servga_pattern key = servga_glyph_key(glyph);

	servga_tile_cache_define(&shown->font, number, &key, false);
}
