/* SPDX-License-Identifier: GPL-2.0-only */
/* The fit stage, which turns a frame into the wanted cells, and its interface to the fitters */
#ifndef SERVGA_FIT_H
#define SERVGA_FIT_H

#include "fit/wanted.h"
#include "frame/backgrounds.h"
#include "frame/text.h"
#include "pic18/cell.h"
#include "pic18/height.h"

struct servga_fit;
struct servga_format;
struct servga_look;

/**
 * struct servga_fitter - Converts pixels to the cells of one kind of mode
 * @state_size: returns the size in bytes of &servga_fit.state
 * @start: resets the state to a black frame, laid out as &servga_wanted.grid
 * @read: reads the cells in &servga_wanted.changed; returns whether any cell of the screen is
 *        inexact, so that another cell height might be better
 * @finish: completes the wanted cells without access to the pixels; optional
 * @preview_tile: allocates the chequered tile of a photo's preview, and returns its number or -1;
 *                only for modes with tiles
 * @preview_attr: returns the attribute with which that tile best approximates a rectangle of cells;
 *                only for modes with tiles
 * @look: computes the look of the frame @dx samples right of a cell and @dy below; only for modes
 *        with tiles
 * @settle: is told that every wanted cell has been sent; returns true if it has then improved any;
 *          optional
 */
struct servga_fitter {
	size_t (*state_size)(const struct servga_format *format);
	void (*start)(struct servga_fit *fit);
	bool (*read)(struct servga_fit *fit, const u32 *frame);
	void (*finish)(struct servga_fit *fit);
	int (*preview_tile)(struct servga_fit *fit);
	u8 (*preview_attr)(const struct servga_fit *fit, const struct servga_rect *rect);
	void (*look)(const struct servga_fit *fit, unsigned int cell, int dx, int dy,
		     struct servga_look *look);
	bool (*settle)(struct servga_fit *fit);
};

/**
 * struct servga_format - What a display mode can hold, as the fit stage sees it
 * @width: the width in pixels
 * @lines: the height in pixels
 * @height: the height of a cell, or 0 for whichever suits the frame
 * @heights: if @height is 0, a bit for each height that a cell may have
 * @tiles: how many patterns the display stores; 0 if its font and cell height are fixed
 * @gamut: the colours, an &enum servga_gamut
 * @palette_bits: the bits of each channel in a palette that the driver sets, or 0 for a fixed
 *                palette or one of RGB222; 1 stands for %SERVGA_RGB121
 * @adaptive: whether that palette follows the frame; it starts as @gamut
 * @fitter: the fitter for this kind of mode
 */
struct servga_format {
	u16 width;
	u16 lines;
	u8 height;
	u32 heights;
	u16 tiles;
	u8 gamut;
	u8 palette_bits;
	bool adaptive;
	const struct servga_fitter *fitter;
};

/**
 * struct servga_fit - The state of the fit stage
 * @format: the format of the current mode
 * @dither: whether dithering is enabled
 * @palette: the display's colours
 * @strips: the summary of the newest frame
 * @height: the state for choosing the cell height
 * @backgrounds: the colours that text stands on, which are not dithered
 * @console: the console that draws the frame; valid only during &servga_fitter.read
 * @console_serial: its serial number when the frame was last read
 * @wanted: the result
 * @state: the fitter's private memory; the caller sets this once, before servga_fit_start()
 */
struct servga_fit {
	const struct servga_format *format;
	bool dither;
	struct servga_palette palette;
	struct servga_strips strips;
	struct servga_height height;
	struct servga_backgrounds backgrounds;
	const struct servga_console *console;
	u32 console_serial;
	struct servga_wanted wanted;
	void *state;
};

/**
 * enum servga_shape_fit - How well a pattern in two of the display's colours shows a cell
 * @SERVGA_SHAPE_NONE: worse than dithering would
 * @SERVGA_SHAPE_THRESHOLDED: the cell has more colours, as anti-aliased text does
 * @SERVGA_SHAPE_ROUNDED: the cell has one or two colours, which the display lacks
 * @SERVGA_SHAPE_EXACT: exactly
 */
enum servga_shape_fit {
	SERVGA_SHAPE_NONE,
	SERVGA_SHAPE_THRESHOLDED,
	SERVGA_SHAPE_ROUNDED,
	SERVGA_SHAPE_EXACT,
};

/* Cells that share 256 tiles that the driver defines */
extern const struct servga_fitter servga_tile_fitter;
/* Cells of the display's fixed font */
extern const struct servga_fitter servga_glyph_fitter;
/* Any pixel in any of the display's colours */
extern const struct servga_fitter servga_raster_fitter;
/* Any pixel in either of two colours */
extern const struct servga_fitter servga_mono_fitter;

/* Returns the index in the frame of a cell's top left pixel. */
static inline unsigned int servga_fit_offset(const struct servga_fit *fit, unsigned int cell)
{
	const struct servga_grid *grid = &fit->wanted.grid;

	return cell / grid->columns * grid->height * fit->format->width +
	       cell % grid->columns * SERVGA_CELL_WIDTH;
}

void servga_fit_start(struct servga_fit *fit, const struct servga_format *format, bool dither);
void servga_fit_read(struct servga_fit *fit, struct servga_frame *frame);
void servga_fit_finish(struct servga_fit *fit);

/* classify.c */
bool servga_fit_find_background(const struct servga_fit *fit, const struct servga_block *block,
				u32 *bg);
enum servga_shape_fit servga_fit_block(const struct servga_fit *fit,
				       const struct servga_block *block, struct servga_shape *shape,
				       u8 colour[2]);
bool servga_fit_classify(struct servga_fit *fit, const u32 *frame, unsigned int i,
			 struct servga_cell *cell, struct servga_samples *samples);

/* Does servga_fit_block() for the cell of that index. */
static inline enum servga_shape_fit servga_fit_shape(const struct servga_fit *fit, unsigned int i,
						     struct servga_shape *shape, u8 colour[2])
{
	struct servga_block block = servga_block_of(&fit->strips, fit->wanted.grid.height, i);

	return servga_fit_block(fit, &block, shape, colour);
}

#endif
