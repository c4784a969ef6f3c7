/* SPDX-License-Identifier: GPL-2.0-only */
/* The analysis of a frame that each PIC18 encoder starts from: what changed, and where text is */
#ifndef SERVGA_PIC18_SOURCE_SOURCE_H
#define SERVGA_PIC18_SOURCE_SOURCE_H

#include "pic18/source/backgrounds.h"
#include "pic18/source/text.h"

/* The PIC18 board has 45 columns. */
#define SERVGA_SOURCE_STRIPS	(45 * SERVGA_LINES_MAX / SERVGA_STRIP_LINES)

/**
 * struct servga_source - The frame that is being encoded, and what is known about it
 * @frame: the frame
 * @console: the font and colours of the Linux console that draws it; its width is 0 if none does
 * @console_serial: that console's serial number at the previous update
 * @new_console: whether the console's font or colours changed in the last update
 * @palette: the colours of the display's mode
 * @strips: the summary of the pixels by which changes are detected
 * @strip: the memory for @strips
 * @backgrounds: the colours that text is drawn on, which must not be dithered
 * @brown: the strips that have the console's brown, which is shown as dark yellow
 * @grid: how the encoder divides the frame into cells
 * @changed: the cells that the encoder has to convert again after the last update
 */
struct servga_source {
	const struct servga_frame *frame;
	const struct servga_console *console;
	u32 console_serial;
	bool new_console;
	struct servga_palette palette;
	struct servga_strips strips;
	struct servga_strip strip[SERVGA_SOURCE_STRIPS];
	struct servga_backgrounds backgrounds;
	DECLARE_BITMAP(brown, SERVGA_STRIPS_MAX);
	struct servga_grid grid;
	DECLARE_BITMAP(changed, SERVGA_GRID_MAX);
};

/**
 * enum servga_shape_fit - How well a cell can be shown as a bitmap in two of the display's colours
 * @SERVGA_SHAPE_NONE: worse than dithering would
 * @SERVGA_SHAPE_THRESHOLDED: the block has more colours, as anti-aliased text does
 * @SERVGA_SHAPE_ROUNDED: the block has one or two colours, which the display lacks
 * @SERVGA_SHAPE_EXACT: exactly
 */
enum servga_shape_fit {
	SERVGA_SHAPE_NONE,
	SERVGA_SHAPE_THRESHOLDED,
	SERVGA_SHAPE_ROUNDED,
	SERVGA_SHAPE_EXACT,
};

/* source.c */
void servga_source_init(struct servga_source *source, const struct servga_frame *frame,
			enum servga_gamut gamut, unsigned int cell_height);
bool servga_source_update(struct servga_source *source, struct servga_frame *frame);

/* classify.c */
bool servga_classify_background(const struct servga_source *source,
				const struct servga_block *block, u32 *bg);
enum servga_shape_fit servga_classify_block(const struct servga_source *source,
					    const struct servga_block *block,
					    struct servga_shape *shape, u8 colour[2]);

/* Calls servga_classify_block() for the cell of the grid that has index @i. */
static inline enum servga_shape_fit servga_classify_cell(const struct servga_source *source,
							 unsigned int i, struct servga_shape *shape,
							 u8 colour[2])
{
	struct servga_block block = servga_block_of(&source->strips, source->grid.height, i);

	return servga_classify_block(source, &block, shape, colour);
}

static inline unsigned int servga_source_count_changed(const struct servga_source *source)
{
	return bitmap_weight(source->changed, source->grid.cells);
}

static inline bool servga_source_has_brown(const struct servga_source *source)
{
	return !bitmap_empty(source->brown, source->strips.grid.cells);
}

#endif
