// SPDX-License-Identifier: GPL-2.0-only
/*
 * The checksum that a Pico should report for a part of its memory
 *
 * The Pico answers each poll with a CRC of its mode and of every sixteenth palette entry, line and
 * tile. This computes the same from the driver's model, in the Pico's byte order.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>

#include "raster/pico/pico.h"

static u16 servga_pico_crc_word(u16 crc, u16 word)
{
	return crc_ccitt(crc, (const u8[]){ word & 0xff, word >> 8 }, 2);
}

static u16 servga_pico_crc_line(u16 crc, const struct servga_raster *raster, int y,
				unsigned int depth)
{
	for (int x = 0; x < raster->width; x += 16 / depth) {
		u16 word = servga_raster_colour(raster, x, y);

		if (depth == 16)
			word = servga_pico_rgb565(word);
		else if (depth == 8)
			word |= servga_raster_colour(raster, x + 1, y) << 8;
		else
			word = word << 4 | servga_raster_colour(raster, x + 1, y) |
			       servga_raster_colour(raster, x + 2, y) << 12 |
			       servga_raster_colour(raster, x + 3, y) << 8;
		crc = servga_pico_crc_word(crc, word);
	}
	return crc;
}

/* Returns -1 while any pixel is unsent: the driver does not keep what the Pico shows there. */
int servga_pico_audit(struct servga_encoder *enc, unsigned int part)
{
	const struct servga_raster *raster = to_raster(enc);
	const struct servga_pico *pico = to_pico(raster);
	const struct servga_raster_shown *shown = &raster->shown;
	unsigned int depth = servga_pico_depth(enc->mode);
	const u8 head[] = {
		SERVGA_OP_SCREEN, enc->shown_blanked, enc->mode->number, depth, shown->text.width,
		shown->text.height,
	};
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, head, sizeof(head));

	if (raster->copies || shown->low_quality.width ||
	    !bitmap_empty(raster->stale_lines, raster->lines))
		return -1;

	for (unsigned int i = part; i < SERVGA_PALETTE_COLOURS; i += SERVGA_AUDIT_PARTS)
		crc = servga_pico_crc_word(crc, pico->palette[i]);
	for (int y = part; y < raster->lines; y += SERVGA_AUDIT_PARTS)
		crc = servga_pico_crc_line(crc, raster, y, depth);
	for (unsigned int tile = part; tile < SERVGA_TILES; tile += SERVGA_AUDIT_PARTS)
		crc = crc_ccitt(crc, pico->tile[tile], servga_text_glyph_size(&shown->text));
	return crc;
}
