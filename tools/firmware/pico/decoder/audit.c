// SPDX-License-Identifier: GPL-2.0-only
/*
 * The protocol's CRC, and the audit: a CRC of video memory, by which the host detects corruption
 *
 * Each poll checks one of 16 interleaved parts. Part 3, for example, is the mode and then lines (or
 * rows of cells) 3, 19, 35 and so on, with the palette entries and tiles of the same numbers.
 */

#include "decoder.h"

/* CRC-16/MCRF4XX, a byte at a time. A table would save a third of the time, but cost RAM. */
uint16_t crc_add(uint16_t crc, const uint8_t *bytes, unsigned int size)
{
	unsigned int sum = crc;

#pragma GCC unroll 4
	for (const uint8_t *end = bytes + size; bytes != end; bytes++) {
		unsigned int x = (uint8_t)(sum ^ *bytes);

		x = (uint8_t)(x ^ x << 4);
		sum = sum >> 8 ^ x << 8 ^ x << 3 ^ x >> 4;
	}
	return sum;
}

/* Puts the CRC of a message in its last two bytes, and returns the message. */
const uint8_t *crc_seal(uint8_t *message, unsigned int size)
{
	size -= SERVGA_CRC_SIZE;
	put_word(message + size, crc_add(SERVGA_CRC_INIT, message, size));
	return message;
}

static uint16_t audit_cells(const struct decoder *decoder, unsigned int part)
{
	const struct screen *screen = &decoder->screen;
	uint16_t crc = crc_add(SERVGA_CRC_INIT, (uint8_t []){ screen->layout, !!screen->dark }, 2);

	for (unsigned int row = part; row < decoder->grid.rows; row += SERVGA_AUDIT_PARTS)
		crc = crc_add(crc, (const uint8_t *)screen->cell[row], sizeof(screen->cell[row]));
	return crc;
}

static uint16_t audit_pixels(const struct decoder *decoder, unsigned int part)
{
	const struct screen *screen = &decoder->screen;
	const uint8_t head[] = {
		SERVGA_OP_SCREEN, !!screen->dark, screen->size, screen->depth, decoder->grid.width,
		decoder->grid.height,
	};
	uint16_t crc = crc_add(SERVGA_CRC_INIT, head, sizeof(head));

	for (unsigned int i = part; i < SERVGA_PALETTE_COLOURS; i += SERVGA_AUDIT_PARTS)
		crc = crc_add(crc, (uint8_t []){ screen->palette[i], screen->palette[i] >> 8 }, 2);
	for (unsigned int y = part; y < screen->lines; y += SERVGA_AUDIT_PARTS)
		crc = crc_add(crc, screen->pixel + screen_line(screen, y), screen->pitch);
	return crc;
}

uint16_t audit(const struct decoder *decoder, unsigned int part)
{
	const struct grid *grid = &decoder->grid;
	uint16_t crc = (decoder->screen.depth ? audit_pixels : audit_cells)(decoder, part);

	for (unsigned int tile = part; tile < grid->tiles; tile += SERVGA_AUDIT_PARTS)
		crc = crc_add(crc, decoder->screen.tile + tile * grid->tile_size, grid_tile_bytes(grid));
	return crc;
}
