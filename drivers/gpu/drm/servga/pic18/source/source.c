// SPDX-License-Identifier: GPL-2.0-only
/* Each PIC18 encoder's first step: turning a frame's damage into the cells that really changed */

#include "pic18/source/source.h"

/* Sets up zeroed memory for a black frame of @frame's size, in cells @cell_height lines high. */
void servga_source_init(struct servga_source *source, const struct servga_frame *frame,
			enum servga_gamut gamut, unsigned int cell_height)
{
	source->frame = frame;
	source->console = &frame->console;
	source->strips.strip = source->strip;
	source->strips.grid = servga_grid_of(frame->width, frame->lines, SERVGA_STRIP_LINES);
	source->grid = servga_grid_of(frame->width, frame->lines, cell_height);
	servga_palette_init(&source->palette, gamut);
}

static bool servga_is_brown(u32 rgb)
{
	return abs(servga_channel(rgb, 1) - 0x55) <= SERVGA_MATCH_RANGE &&
	       servga_colour_max_diff(rgb, 0xaa5500) <= SERVGA_MATCH_RANGE;
}

/* Notes which changed strips have brown, which matches the palette but is shown as yellow. */
static void servga_source_find_brown(struct servga_source *source)
{
	const struct servga_strips *strips = &source->strips;
	unsigned int i;

	for_each_set_bit(i, strips->changed, strips->grid.cells) {
		struct servga_block block = servga_block_of(strips, SERVGA_STRIP_LINES, i);
		const struct servga_strip *strip = &strips->strip[i];
		bool many = strip->bg == SERVGA_MANY_COLOURS;
		bool brown = !many && (servga_is_brown(strip->bg) || servga_is_brown(strip->fg));

		for (unsigned int n = 0; many && n < SERVGA_STRIP_LINES * SERVGA_CELL_WIDTH; n++)
			brown |= servga_is_brown(servga_block_line(&block, n / SERVGA_CELL_WIDTH)
						 [n % SERVGA_CELL_WIDTH]);
		__assign_bit(i, source->brown, brown);
	}
}

/* Sets &servga_source.changed and clears the frame's damage. Returns false if nothing changed. */
bool servga_source_update(struct servga_source *source, struct servga_frame *frame)
{
	source->new_console = source->console_serial != frame->console.serial;
	source->console_serial = frame->console.serial;
	bitmap_zero(source->changed, SERVGA_GRID_MAX);
	servga_strips_read(&source->strips, &source->palette, frame);
	if (!source->new_console && bitmap_empty(source->strips.changed, source->strips.grid.cells))
		return false;

	servga_source_find_brown(source);
	servga_backgrounds_update(&source->backgrounds, &source->strips, &source->palette);
	servga_strips_mark_cells(&source->strips, &source->grid, source->changed);
	/* With another font or colour theme, the same pixels may be converted differently. */
	if (source->new_console)
		bitmap_set(source->changed, 0, source->grid.cells);
	return true;
}
