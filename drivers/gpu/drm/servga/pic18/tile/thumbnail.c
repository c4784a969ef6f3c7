// SPDX-License-Identifier: GPL-2.0-only
/* The frame at low resolution, against which previews and video are judged */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/tile/pair.h"
#include "pic18/tile/tilemap.h"

/* Copies a sample, with @x and @y counted across the whole screen and clamped to it. */
static void servga_frame_sample(const struct servga_tilemap *tilemap, int x, int y, u16 linear[3])
{
	const struct servga_palette *palette = &tilemap->source->palette;
	const unsigned int side = SERVGA_SAMPLE_SIDE;
	unsigned int col = clamp(x, 0, (int)(SERVGA_COLUMNS * side - 1));
	unsigned int row = clamp(y, 0, (int)(tilemap->grid.rows * side - 1));
	unsigned int i = row / side * SERVGA_COLUMNS + col / side;
	const struct servga_cell *cell = &tilemap->cell[i];
	u8 line, colour;

	if (cell->kind == SERVGA_CELL_DITHERED) {
		memcpy(linear, tilemap->samples[i].linear[row % side * side + col % side],
		       3 * sizeof(*linear));
		return;
	}

	line = cell->pattern.line[servga_sample_top(row % side, tilemap->grid.height)];
	colour = line << col % side * 2 & 0x80 ? servga_attr_fg(cell->attr) :
						 servga_attr_bg(cell->attr);
	for (unsigned int c = 0; c < 3; c++)
		linear[c] = servga_palette_linear(palette, colour, c);
}

/* Computes the thumbnail of the frame @dx samples right of cell @i, and @dy samples below. */
void servga_thumbnail_of_frame(const struct servga_tilemap *tilemap, unsigned int i, int dx, int dy,
			       struct servga_thumbnail *thumb)
{
	const struct servga_palette *palette = &tilemap->source->palette;
	const struct servga_cell *cell = &tilemap->cell[i];
	int x = i % SERVGA_COLUMNS * SERVGA_SAMPLE_SIDE + dx;
	int y = i / SERVGA_COLUMNS * SERVGA_SAMPLE_SIDE + dy;
	struct servga_samples samples;

	if (dx || dy) {
		for (int s = 0; s < SERVGA_SAMPLES; s++)
			servga_frame_sample(tilemap, x + s % SERVGA_SAMPLE_SIDE,
					    y + s / SERVGA_SAMPLE_SIDE, samples.linear[s]);
		servga_thumbnail_of_samples(thumb, &samples, palette);
	} else if (cell->kind == SERVGA_CELL_DITHERED) {
		servga_thumbnail_of_samples(thumb, &tilemap->samples[i], palette);
	} else {
		servga_thumbnail_of_pattern(thumb, cell->attr, &cell->pattern, tilemap->grid.height,
					    palette);
	}
}

/* Returns the attribute with which a chequered tile best approximates the cells of @rect. */
u8 servga_preview_attr(const struct servga_tilemap *tilemap, const struct servga_rect *rect)
{
	const struct servga_palette *palette = &tilemap->source->palette;
	unsigned int linear[3] = {};

	for (int n = 0; n < rect->cols * rect->rows; n++) {
		unsigned int i = (rect->row + n / rect->cols) * SERVGA_COLUMNS +
				 rect->col + n % rect->cols;
		u8 bg = servga_attr_bg(tilemap->cell[i].attr);

		for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
			for (unsigned int c = 0; c < 3; c++)
				linear[c] += tilemap->cell[i].kind == SERVGA_CELL_DITHERED ?
					     tilemap->samples[i].linear[s][c] :
					     servga_palette_linear(palette, bg, c);
	}
	for (unsigned int c = 0; c < 3; c++)
		linear[c] /= rect->cols * rect->rows * SERVGA_SAMPLES;
	return servga_pair_even(linear, palette);
}
