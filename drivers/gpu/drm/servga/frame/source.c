// SPDX-License-Identifier: GPL-2.0-only
/* The first step of every encoder: turning a frame's damage into the cells that really changed */

#include "frame/source.h"

/* Sets up zeroed memory for a black frame of @frame's size, in cells @cell_height lines high. */
void servga_source_init(struct servga_source *source, const struct servga_frame *frame,
			enum servga_gamut gamut, unsigned int cell_height)
{
	source->frame = frame;
	source->console = &frame->console;
	source->strips.grid = servga_grid_of(frame->width, frame->lines, SERVGA_STRIP_LINES);
	source->grid = servga_grid_of(frame->width, frame->lines, cell_height);
	servga_palette_init(&source->palette, gamut);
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

	servga_backgrounds_update(&source->backgrounds, &source->strips, &source->palette);
	servga_strips_mark_cells(&source->strips, &source->grid, source->changed);
	/* With another font or colour theme, the same pixels may be converted differently. */
	if (source->new_console)
		bitmap_set(source->changed, 0, source->grid.cells);
	return true;
}
