/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_PICTURE_H
#define SERVGA_PICTURE_H

#include "fit/glyphs.h"
#include "fit/wanted.h"
#include "fit/height.h"
#include "fit/mono.h"
#include "fit/raster.h"
#include "fit/tile/fitter.h"

struct servga_picture;

/**
 * struct servga_fitter - One way of making pixels into what a display can hold
 * @start: starts from a black frame in cells of &servga_goal.grid; optional
 * @read: takes in the cells of &servga_goal.drawn, and returns whether any is a misfit, which
 *        cells of another height might suit better
 * @fit: finishes the goal, without the pixels; optional
 */
struct servga_fitter {
	void (*start)(struct servga_picture *picture);
	bool (*read)(struct servga_picture *picture, const u32 *frame);
	void (*fit)(struct servga_picture *picture);
};

/**
 * struct servga_format - What a picture is to be made into
 * @width: pixels across
 * @lines: pixels down
 * @height: the height of a cell, or 0 for whichever suits the picture
 * @gamut: the colours, an &enum servga_gamut
 * @fitter: the way
 */
struct servga_format {
	u16 width;
	u16 lines;
	u8 height;
	u8 gamut;
	const struct servga_fitter *fitter;
};

/**
 * struct servga_picture - The stage from pixels to cells
 * @format: what it makes
 * @dither: whether it may mix colours
 * @palette: the display's colours
 * @strips: the summary of the newest frame
 * @height: the chooser of the cell height
 * @papers: the backgrounds of text
 * @goal: the result
 * @tiled: the state of &servga_fit_tiles
 * @glyphs: of &servga_fit_glyphs
 * @raster: of &servga_fit_raster
 * @mono: of &servga_fit_mono
 */
struct servga_picture {
	const struct servga_format *format;
	bool dither;
	struct servga_palette palette;
	struct servga_strips strips;
	struct servga_height height;
	struct servga_papers papers;
	struct servga_goal goal;
	union {
		struct servga_tiled tiled;
		struct servga_glyphs glyphs;
		struct servga_raster raster;
		struct servga_mono mono;
	};
};

/* Cells of 256 tiles that the driver defines */
extern const struct servga_fitter servga_fit_tiles;
/* Cells of a font that the display has */
extern const struct servga_fitter servga_fit_glyphs;
/* Any pixel in any of the display's colours */
extern const struct servga_fitter servga_fit_raster;
/* Any pixel in either of two colours */
extern const struct servga_fitter servga_fit_mono;

/* Returns how far a cell's top left pixel is into the frame. */
static inline unsigned int servga_picture_corner(const struct servga_picture *picture,
						 unsigned int cell)
{
	const struct servga_grid *grid = &picture->goal.grid;

	return cell / grid->columns * grid->height * picture->format->width +
	       cell % grid->columns * SERVGA_CELL_WIDTH;
}

void servga_picture_start(struct servga_picture *picture, const struct servga_format *format,
			  bool dither);
void servga_picture_read(struct servga_picture *picture, struct servga_frame *frame);
void servga_picture_fit(struct servga_picture *picture);
bool servga_picture_classify(struct servga_picture *picture, const u32 *frame, unsigned int i,
			     struct servga_cell *cell, struct servga_spots *spots);

#endif
