// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converting a frame to cells that share 256 tiles, for the PIC18 board with servga's firmware
 *
 * Each changed cell is classified as solid, sharp or dithered. A solid cell needs no tile. Sharp
 * cells, which are text and line art, take theirs first (sharp.c), and the dithered cells of photos
 * share those that are left (codebook.c). In between, height.c may find that another cell height
 * would suit the frame better, in which case the whole frame is converted again. The result is the
 * "wanted" cells: the tile and two colours that each should have on the display.
 */

#include <linux/string.h>

#include "pic18/tile/tiles.h"

/*
 * Comparing heights is slow, so it waits until enough bytes seem to have been wasted by the present
 * one. These are the estimates: for each new tile, for each cell of more than two colours, and for
 * each changed cell that could be taller. Higher ones find a better height sooner, for more CPU
 * time.
 */
#define WASTE_TILE	10
#define WASTE_INEXACT	4
#define WASTE_SHORT	1

/* Starts again from a black screen without tiles. */
static void servga_tiles_set_height(struct servga_screen *screen, unsigned int height)
{
	struct servga_grid grid = servga_grid_of(SERVGA_COLUMNS * SERVGA_CELL_WIDTH,
						 screen->base.mode->lines, height);
	struct servga_tiles *tiles = screen->tiles;

	memset(&screen->wanted, 0, sizeof(screen->wanted));
	screen->source.grid = grid;
	screen->wanted.grid = grid;

	memset(&tiles->map, 0, sizeof(tiles->map));
	tiles->map.source = &screen->source;
	tiles->map.wanted = &screen->wanted;
	tiles->map.grid = grid;
	tiles->map.solids = grid.cells;
	tiles->codebook.trained = 0;
}

void servga_tiles_init(struct servga_screen *screen, const struct servga_frame *frame)
{
	/* Until there is a frame to judge by, assume the font that fbcon chooses. */
	unsigned int height = servga_default_font_height(frame->lines);

	servga_source_init(&screen->source, frame, screen->base.mode->gamut, height);
	servga_tiles_set_height(screen, height);
}

/* Classifies the changed cells, and gives tiles to the sharp ones. */
static void servga_tiles_read(struct servga_tiles *tiles, const struct servga_source *source)
{
	struct servga_tilemap *map = &tiles->map;
	unsigned int i, new_tiles;

	/* Tiles are evicted by the frame in which they were last used. */
	map->clock++;
	for_each_set_bit(i, source->changed, map->grid.cells) {
		struct servga_cell cell;

		if (servga_cell_classify(&cell, &map->samples[i], source, i))
			tiles->height.waste += WASTE_INEXACT;
		if (map->grid.height < SERVGA_HEIGHT_MAX)
			tiles->height.waste += WASTE_SHORT;
		servga_tilemap_set_cell(map, i, &cell);
	}

	new_tiles = servga_sharp_assign(&tiles->sharp, map);
	tiles->height.waste += WASTE_TILE * new_tiles;
}

/* Sets the wanted cells from those that changed in the newest frame. */
void servga_tiles_convert(struct servga_screen *screen)
{
	struct servga_source *source = &screen->source;
	u32 heights = screen->base.mode->cell_heights;
	struct servga_tiles *tiles = screen->tiles;
	struct servga_tilemap *map = &tiles->map;
	unsigned int height = map->grid.height;

	servga_tiles_read(tiles, source);

	/* Inexact cells have lost colours; approximated ones had to take another cell's tile. */
	if (heights != BIT(height))
		height = servga_height_choose(&tiles->height, source, heights,
					      map->inexact || map->approximated);
	if (height != map->grid.height) {
		servga_tiles_set_height(screen, height);
		bitmap_set(source->changed, 0, map->grid.cells);
		servga_tiles_read(tiles, source);
		tiles->height.waste = 0;
		tiles->height.backoff = 0;
	}

	servga_codebook_assign(&tiles->codebook, map);
	screen->base.losses = (map->inexact ? BIT(SERVGA_LOSS_COLOURS) : 0) |
			      (map->approximated ? BIT(SERVGA_LOSS_SHAPES) : 0);
}
