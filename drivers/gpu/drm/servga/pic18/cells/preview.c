// SPDX-License-Identifier: GPL-2.0-only
/*
 * A coarse preview of a photo, at one byte for each square of 3x3 cells
 *
 * A photo takes about 7 KB to send in tiles, and this mosaic takes a twentieth of that. Each square
 * is a chequered tile in the two colours that mix to its mean. The preview is sent first, one band
 * of squares at a time, and the photo is then painted over it.
 */

#include <linux/kernel.h>

#include "pic18/cells/cells.h"

#define SIDE		SERVGA_PREVIEW_SIDE
/* Any two different colours, so that a code is not solid and depends on its tile */
#define ANY_PAIR	0x01

static unsigned int servga_preview_cell(const struct servga_rect *square, unsigned int n)
{
	return (square->row + n / SIDE) * SERVGA_COLUMNS + square->col + n % SIDE;
}

/* Returns whether a square has part of a photo, and no other cell that is up to date or urgent. */
static bool servga_preview_may_cover(const struct servga_screen *screen,
				     const struct servga_rect *square, const unsigned long *keep)
{
	bool any_photo = false;

	for (unsigned int n = 0; n < SIDE * SIDE; n++) {
		unsigned int cell = servga_preview_cell(square, n);
		bool photo = test_bit(cell, screen->wanted.photo);

		if (test_bit(cell, keep) || (!photo && !servga_paint_is_needed(screen, cell)))
			return false;
		any_photo |= photo;
	}
	return any_photo;
}

/* Returns the error that filling a square with @code would remove. */
static int servga_preview_gain(const struct servga_screen *screen, const struct servga_rect *square,
			       u16 code)
{
	struct servga_thumbnail preview, frame, shown;
	int gain = 0;

	servga_thumbnail_of_wanted(screen, code, &preview);
	for (unsigned int n = 0; n < SIDE * SIDE; n++) {
		unsigned int cell = servga_preview_cell(square, n);

		servga_thumbnail_of_frame(&screen->tiles->map, cell, 0, 0, &frame);
		servga_thumbnail_of_shown(screen, cell, &shown);
		gain += servga_thumbnail_error(&shown, &frame) -
			servga_thumbnail_error(&preview, &frame);
	}
	return gain;
}

/* Returns a bit for each square of a band that a preview would improve, and sets its @attrs. */
static unsigned long servga_preview_choose(const struct servga_screen *screen, int row, u8 tile,
					   const unsigned long *keep, u8 *attrs)
{
	unsigned long chosen = 0;

	for (unsigned int n = 0; n < SERVGA_COLUMNS / SIDE; n++) {
		struct servga_rect square = { n * SIDE, row, SIDE, SIDE };

		if (!servga_preview_may_cover(screen, &square, keep))
			continue;
		attrs[n] = servga_preview_attr(&screen->tiles->map, &square);
		if (servga_preview_gain(screen, &square, servga_code(tile, attrs[n])) >= 0)
			chosen |= BIT(n);
	}
	return chosen;
}

/**
 * servga_preview_band() - Preview one band of squares
 * @screen: the screen, in a mode with tiles
 * @row: the band's top row
 * @keep: cells that must not be covered
 *
 * Return: false if the batch has too little room to try.
 */
bool servga_preview_band(struct servga_screen *screen, unsigned int row, const unsigned long *keep)
{
	unsigned int squares = SERVGA_COLUMNS / SIDE, step = SERVGA_PIC18_STEP;
	int tile = servga_codebook_preview_tile(&screen->tiles->codebook, &screen->tiles->map);
	u8 attrs[SERVGA_COLUMNS / SIDE];
	struct servga_tile_use use = {};
	unsigned long chosen;

	static_assert(ARRAY_SIZE(attrs) < 32);
	if (tile < 0 || servga_tile_is_blocked(screen, &use, servga_code(tile, ANY_PAIR)))
		return true;
	/* Wait for an empty batch, but no longer: on a noisy link, none may have more room. */
	if (screen->base.batch->size && servga_room(screen) < 2 * step + squares)
		return false;

	chosen = servga_preview_choose(screen, row, tile, keep, attrs);
	while (chosen && servga_room(screen) >= step + squares) {
		unsigned int first = __ffs(chosen), count = __ffs(~(chosen >> first));
		struct servga_rect run = { first * SIDE, row, count * SIDE, SIDE };

		servga_tile_send(screen, tile);
		servga_pic18_blocks(screen, &run, tile, &attrs[first]);
		chosen &= ~(BIT(first + count) - 1);
	}
	return true;
}
