// SPDX-License-Identifier: GPL-2.0-only
/*
 * Marking the console's characters for which the PIC18 board has no tile left
 *
 * The most similar tile is often a perfect copy of another character, such as 6 for 8. A red
 * background (blue, if the cell has red already) tells the reader not to trust it. Programs can
 * draw over a console without telling it, so a cell is marked only if its pixels look like the
 * console's.
 */

#include "frame/colour.h"
#include "pic18/tile/sharp.h"

#define MARK_RGB	0xaa0000
#define MARK_ON_RED_RGB	0x0000aa

/* Returns whether the character that covers line @y of a column is one of the font's glyphs. */
static bool servga_mark_is_glyph(const struct servga_tilemap *tilemap, unsigned int col,
				 unsigned int y)
{
	const struct servga_console *console = tilemap->source->console;
	unsigned int top = y - y % console->height;
	union servga_pattern inverse;
	struct servga_shape shape;

	if (top + console->height > tilemap->source->frame->lines ||
	    !servga_strips_lines(&tilemap->source->strips, col, top, console->height, &shape) ||
	    shape.fg == shape.bg)
		return false;

	inverse = shape.pattern;
	servga_pattern_invert(&inverse, console->height);
	for (unsigned int n = 0; n < console->glyphs; n++)
		if (servga_pattern_equal(&console->glyph[n], &shape.pattern) ||
		    servga_pattern_equal(&console->glyph[n], &inverse))
			return true;
	return false;
}

/* Returns whether a cell holds the console's characters, as far as can be told. */
bool servga_mark_is_needed(const struct servga_tilemap *tilemap, unsigned int cell)
{
	struct servga_block block = servga_block_of(&tilemap->source->strips, tilemap->grid.height,
						    cell);
	const struct servga_console *console = tilemap->source->console;

	if (!console->width || tilemap->source->backgrounds.smooth)
		return false;
	if (console->glyphs && console->width == SERVGA_CELL_WIDTH)
		return servga_mark_is_glyph(tilemap, block.col, block.top) ||
		       servga_mark_is_glyph(tilemap, block.col, block.top + block.height / 2) ||
		       servga_mark_is_glyph(tilemap, block.col, block.top + block.height - 1);

	for (unsigned int n = 0; n < block.height * SERVGA_CELL_WIDTH; n++) {
		const u32 *line = servga_block_line(&block, n / SERVGA_CELL_WIDTH);

		if (servga_console_index(console, line[n % SERVGA_CELL_WIDTH]) < 0)
			return false;
	}
	return true;
}

/* Returns a code with its background changed to the mark. */
u16 servga_mark_code(const struct servga_tilemap *tilemap, u16 code)
{
	const struct servga_palette *palette = &tilemap->source->palette;
	u8 mark = servga_palette_nearest(palette, MARK_RGB, SERVGA_NO_COLOUR);
	u8 tile = servga_code_tile(code), attr = servga_code_attr(code);

	if (servga_attr_fg(attr) == mark || servga_attr_bg(attr) == mark)
		mark = servga_palette_nearest(palette, MARK_ON_RED_RGB, SERVGA_NO_COLOUR);
	if (servga_code_is_solid(code))
		return servga_code_solid(mark);
	if (servga_pattern_is_dense(&tilemap->tile[tile].pattern, tilemap->grid.height))
		return servga_code(tile, servga_attr_bg(attr) << 4 | mark);
	return servga_code(tile, mark << 4 | servga_attr_fg(attr));
}
