// SPDX-License-Identifier: GPL-2.0-only
/* The TILES operation, which uploads glyphs */

#include <string.h>

#include "decoder.h"

/*
 * Reads one 8-pixel column of a compressed tile. A mask byte precedes every eight lines: a set bit
 * means that the line's byte follows, and a clear bit repeats the line above, or 0 at the top.
 */
static bool read_masked(uint8_t *lines, unsigned int height, struct operands *in)
{
	unsigned int mask = 0, line = 0;

	for (unsigned int y = 0; y < height; y++, mask <<= 1) {
		if (y % 8 == 0) {
			if (!in->left)
				return false;
			mask = *take(in, 1);
		}
		if (mask & 0x80) {
			if (!in->left)
				return false;
			line = *take(in, 1);
		}
		lines[y] = line;
	}
	return true;
}

/* Defines the next tile. If the packet ends within it, nothing changes. */
static bool define(struct decoder *decoder, bool masked, struct operands *in)
{
	struct grid *grid = &decoder->grid;
	unsigned int size = grid_tile_bytes(grid);
	uint8_t unmasked[SERVGA_FONT_SIDE_MAX / 8 * SERVGA_FONT_SIDE_MAX];
	const uint8_t *bytes = masked ? unmasked : take(in, size);

	for (unsigned int at = 0; masked && at < size; at += grid->height)
		if (!read_masked(unmasked + at, grid->height, in))
			return false;
	if (!bytes || grid->next_tile >= grid->tiles)
		return false;
	memcpy(decoder->screen.tile + grid->next_tile++ * grid->tile_size, bytes, size);
	return true;
}

bool tiles_define(struct decoder *decoder, uint8_t op, struct operands *in)
{
	if (op & SERVGA_TILES_NUMBERED) {
		if (!in->left)
			return false;
		decoder->grid.next_tile = *take(in, 1);
	}
	for (int more = op & SERVGA_TILES_COUNT; more >= 0; more -= SERVGA_TILES_ANOTHER)
		if (!define(decoder, op & SERVGA_TILES_MASKED, in))
			return false;
	return true;
}
