/* SPDX-License-Identifier: GPL-2.0-only */
/* The fit stage, which turns a frame into the wanted cells, and its interface to the fitters */
#ifndef SERVGA_FIT_H
#define SERVGA_FIT_H

#include "frame/source.h"
#include "pic18/cell.h"
#include "pic18/height.h"
#include "pic18/wanted.h"
#include "servga_encoder.h"

struct servga_fit;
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
	size_t (*state_size)(const struct servga_mode *mode);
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
 * struct servga_fit - The state of the fit stage
 * @mode: the current mode
 * @fitter: its fitter
 * @source: the frame
 * @height: the state for choosing the cell height
 * @wanted: the result
 * @state: the fitter's private memory
 */
struct servga_fit {
	const struct servga_mode *mode;
	const struct servga_fitter *fitter;
	struct servga_source source;
	struct servga_height height;
	struct servga_wanted wanted;
	void *state;
};

/* Cells that share 256 tiles that the driver defines */
extern const struct servga_fitter servga_tile_fitter;
/* Cells of the display's fixed font */
extern const struct servga_fitter servga_glyph_fitter;
/* Any pixel in either of two colours */
extern const struct servga_fitter servga_mono_fitter;

/* Returns the index in the frame of a cell's top left pixel. */
static inline unsigned int servga_fit_offset(const struct servga_fit *fit, unsigned int cell)
{
	const struct servga_grid *grid = &fit->wanted.grid;

	return cell / grid->columns * grid->height * fit->mode->width +
	       cell % grid->columns * SERVGA_CELL_WIDTH;
}

void servga_fit_start(struct servga_fit *fit, const struct servga_frame *frame);
void servga_fit_read(struct servga_fit *fit, struct servga_frame *frame);
bool servga_fit_classify(struct servga_fit *fit, const u32 *frame, unsigned int i,
			 struct servga_cell *cell, struct servga_samples *samples);

#endif
