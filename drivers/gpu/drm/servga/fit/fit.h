/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_FIT_H
#define SERVGA_FIT_H

#include "fit/cell.h"
#include "fit/height.h"
#include "fit/wanted.h"

struct servga_fit;
struct servga_format;

/**
 * struct servga_fitter - One way of making pixels into what a display can hold
 * @state_size: returns the bytes that it needs at &servga_fit.state
 * @start: starts from a black frame in cells of &servga_wanted.grid
 * @read: takes in the cells of &servga_wanted.changed, and returns whether any is a misfit, which
 *        cells of another height might suit better
 * @finish: finishes the goal, without the pixels; optional
 * @preview_tile: allocates the half-set tile of a preview, and returns its number or -1;
 *                only for modes with tiles, like the next two
 * @preview_attr: returns the attribute in which that tile best stands for a rectangle of cells
 * @is_new_inexact: returns whether a cell is inexact, and was part of the last change
 */
struct servga_fitter {
	size_t (*state_size)(const struct servga_format *format);
	void (*start)(struct servga_fit *fit);
	bool (*read)(struct servga_fit *fit, const u32 *frame);
	void (*finish)(struct servga_fit *fit);
	int (*preview_tile)(struct servga_fit *fit);
	u8 (*preview_attr)(const struct servga_fit *fit, const struct servga_rect *rect);
	bool (*is_new_inexact)(const struct servga_fit *fit, unsigned int cell);
};

/**
 * struct servga_format - What a picture is to be made into
 * @width: pixels across
 * @lines: pixels down
 * @height: the height of a cell, or 0 for whichever suits the picture
 * @tiles: how many patterns the display stores; 0 if its font and cell height are fixed
 * @gamut: the colours, an &enum servga_gamut
 * @fitter: the way
 */
struct servga_format {
	u16 width;
	u16 lines;
	u8 height;
	u16 tiles;
	u8 gamut;
	const struct servga_fitter *fitter;
};

/**
 * struct servga_fit - The stage from pixels to cells
 * @format: what it makes
 * @dither: whether it may mix colours
 * @palette: the display's colours
 * @strips: the summary of the newest frame
 * @height: the chooser of the cell height
 * @backgrounds: the backgrounds of text
 * @wanted: the result
 * @state: the fitter's private memory; the owner sets this once, before servga_fit_start()
 */
struct servga_fit {
	const struct servga_format *format;
	bool dither;
	struct servga_palette palette;
	struct servga_strips strips;
	struct servga_height height;
	struct servga_backgrounds backgrounds;
	struct servga_wanted wanted;
	void *state;
};

/* Cells of 256 tiles that the driver defines */
extern const struct servga_fitter servga_tile_fitter;
/* Cells of a font that the display has */
extern const struct servga_fitter servga_glyph_fitter;
/* Any pixel in any of the display's colours */
extern const struct servga_fitter servga_raster_fitter;
/* Any pixel in either of two colours */
extern const struct servga_fitter servga_mono_fitter;

/* Returns how far a cell's top left pixel is into the frame. */
static inline unsigned int servga_fit_offset(const struct servga_fit *fit, unsigned int cell)
{
	const struct servga_grid *grid = &fit->wanted.grid;

	return cell / grid->columns * grid->height * fit->format->width +
	       cell % grid->columns * SERVGA_CELL_WIDTH;
}

void servga_fit_start(struct servga_fit *fit, const struct servga_format *format, bool dither);
void servga_fit_read(struct servga_fit *fit, struct servga_frame *frame);
void servga_fit_finish(struct servga_fit *fit);
bool servga_fit_classify(struct servga_fit *fit, const u32 *frame, unsigned int i,
			 struct servga_cell *cell, struct servga_samples *samples);

#endif
