// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display's font, used as a least-recently-used cache of glyphs
 *
 * Redefining a character does not alter the pixels that were drawn with it, so the size of the font
 * does not limit what the screen can show. Glyphs are identified by a 64-bit hash of their pixels.
 */

#include "frame/grid.h"
#include "raster/glyphs.h"

u64 servga_glyph_hash(const struct servga_glyph *glyph)
{
	u64 hash = 0;

	for (unsigned int y = 0; y < SERVGA_GLYPH_HEIGHT_MAX; y += 2)
		hash = servga_hash(hash, (u32)glyph->line[y] << 16 | glyph->line[y + 1]);
	return hash;
}

/* Inverts a glyph's pixels and swaps its colours, so that it looks the same. */
void servga_glyph_invert(struct servga_glyph *glyph, const struct servga_text_grid *text)
{
	for (unsigned int y = 0; y < text->height; y++)
		glyph->line[y] ^= 0xffff << (SERVGA_GLYPH_WIDTH_MAX - text->width);
	swap(glyph->fg, glyph->bg);
}

/* Returns the number of a glyph, or 0. If the display has its inverse, inverts it to match. */
u8 servga_glyphs_find(const struct servga_glyphs *glyphs, struct servga_glyph *glyph,
		      const struct servga_text_grid *text)
{
	for (int tries = 0; tries < 2; tries++) {
		u64 hash = servga_glyph_hash(glyph);

		for (unsigned int number = 1; number <= glyphs->count; number++)
			if (glyphs->hash[number] == hash)
				return number;
		servga_glyph_invert(glyph, text);
	}
	return 0;
}

/* Adds a glyph to a font that holds @capacity, evicting one if need be. Returns its number. */
u8 servga_glyphs_add(struct servga_glyphs *glyphs, const struct servga_glyph *glyph,
		     unsigned int capacity)
{
	unsigned int victim = 1;

	if (glyphs->count < capacity)
		victim = ++glyphs->count;
	else
		for (unsigned int number = 2; number <= capacity; number++)
			if (glyphs->used[number] < glyphs->used[victim])
				victim = number;
	glyphs->hash[victim] = servga_glyph_hash(glyph);
	return victim;
}
