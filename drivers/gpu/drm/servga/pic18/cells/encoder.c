// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two cell encoders, which differ in how they convert a frame to the wanted cells
 *
 * With servga's firmware a cell shows a tile that the driver defines (tile/). With the original
 * firmware it shows a character of a fixed font (font/). schedule.c sends the cells of both.
 */

#include "pic18/cells/schedule.h"
#include "pic18/font/font.h"

/**
 * struct servga_tile_encoder - The cell encoder for servga's firmware
 * @cells: the screen, and the state of sending it
 * @tiles: the state of converting frames
 */
struct servga_tile_encoder {
	struct servga_cells cells;
	struct servga_tiles tiles;
};

/**
 * struct servga_font_encoder - The cell encoder for the original firmware
 * @cells: the screen, and the state of sending it
 * @chars: the state of converting frames
 */
struct servga_font_encoder {
	struct servga_cells cells;
	struct servga_characters chars;
};

#define to_tiles(enc)	(&container_of(to_cells(enc), struct servga_tile_encoder, cells)->tiles)
#define to_chars(enc)	(&container_of(to_cells(enc), struct servga_font_encoder, cells)->chars)

size_t servga_tile_encoder_size(const struct servga_mode *mode)
{
	return sizeof(struct servga_tile_encoder);
}

size_t servga_font_encoder_size(const struct servga_mode *mode)
{
	return sizeof(struct servga_font_encoder);
}

void servga_tile_encoder_init(struct servga_encoder *enc, const struct servga_frame *frame)
{
	struct servga_screen *screen = to_screen(enc);

	screen->ops = container_of(enc->mode->ops, struct servga_screen_ops, encoder);
	screen->tiles = to_tiles(enc);
	servga_tiles_init(screen, frame);
}

void servga_font_encoder_init(struct servga_encoder *enc, const struct servga_frame *frame)
{
	struct servga_screen *screen = to_screen(enc);

	screen->ops = container_of(enc->mode->ops, struct servga_screen_ops, encoder);
	servga_characters_init(to_chars(enc), screen, frame);
}

unsigned int servga_cells_analyse(struct servga_encoder *enc, struct servga_frame *frame)
{
	struct servga_screen *screen = to_screen(enc);
	const struct servga_grid *grid = &screen->wanted.grid;

	bitmap_zero(screen->wanted.dirty, SERVGA_CELLS_MAX);
	if (servga_source_update(&screen->source, frame)) {
		if (screen->tiles)
			servga_tiles_convert(screen);
		else
			servga_characters_convert(to_chars(enc), screen);
		if (servga_source_has_brown(&screen->source))
			enc->losses |= BIT(SERVGA_LOSS_COLOURS);
	}
	if (enc->in_mode)
		servga_cells_update(to_cells(enc));

	enc->needs_clear = grid->height != screen->shown.grid.height;
	enc->rows = grid->rows;
	enc->cell_height = grid->height;
	return servga_source_count_changed(&screen->source);
}

void servga_cells_read_line(struct servga_encoder *enc, unsigned int y, u32 *rgb)
{
	struct servga_screen *screen = to_screen(enc);
	struct servga_shown *shown = &screen->shown;
	unsigned int height = shown->grid.height, row = y / height, line = y % height;

	for (int col = 0; col < SERVGA_COLUMNS && row < shown->grid.rows; col++) {
		u16 code = *servga_shown_cell(shown, col, row);
		u8 tile = servga_code_tile(code);
		u8 bits = screen->tiles ? shown->tile[tile].line[line] :
					  servga_font_line(to_chars(enc), tile, line, height);

		servga_attr_expand(servga_code_attr(code), bits, rgb + col * SERVGA_CELL_WIDTH);
	}
}
