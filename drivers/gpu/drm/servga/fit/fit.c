// SPDX-License-Identifier: GPL-2.0-only
/* From a frame of pixels to the cells that show it: what every kind of display shares */

#include <linux/sched.h>

#include "fit/fit.h"

static void servga_picture_set_height(struct servga_picture *picture, unsigned int height)
{
	const struct servga_format *format = picture->format;

	memset(&picture->goal, 0, sizeof(picture->goal));
	picture->goal.grid = servga_grid_of(format->width, format->lines, height);
	if (format->fitter->start)
		format->fitter->start(picture);
}

/* Starts again from a black frame. */
void servga_picture_start(struct servga_picture *picture, const struct servga_format *format,
			  bool dither)
{
	/* Until the picture says otherwise, expect the font that the console chooses. */
	unsigned int height = format->lines < 400 ? SERVGA_HEIGHT_MIN : SERVGA_HEIGHT_MAX;

	memset(picture, 0, sizeof(*picture));
	picture->format = format;
	picture->dither = dither;
	picture->strips.grid = servga_grid_of(format->width, format->lines, SERVGA_STRIP_LINES);
	servga_palette_init(&picture->palette, format->gamut);
	servga_picture_set_height(picture, format->height ?: height);
}

/**
 * servga_picture_classify() - Find what a cell asks of a display with two colours to a cell
 * @picture: the stage
 * @frame: the pixels
 * @i: the cell
 * @cell: the result
 * @spots: the cell at low resolution
 *
 * Return: whether the pixels had to be read, and @spots is filled in.
 */
bool servga_picture_classify(struct servga_picture *picture, const u32 *frame, unsigned int i,
			     struct servga_cell *cell, struct servga_spots *spots)
{
	unsigned int height = picture->goal.grid.height;
	struct servga_shape shape;

	*cell = (struct servga_cell){};
	if (servga_strips_shape(&picture->strips, height, i, &shape) &&
	    servga_cell_from_shape(cell, &shape, height, &picture->papers, &picture->palette))
		return false;

	frame += servga_picture_corner(picture, i);
	servga_cell_from_pixels(cell, spots, frame, height, &picture->palette);
	if (cell->kind == SERVGA_TONE && !picture->dither)
		servga_cell_split(cell, frame, height, &picture->palette);
	cond_resched();
	return true;
}

/**
 * servga_picture_read() - Take in the damaged parts of a frame
 * @picture: the stage
 * @frame: the frame, as wide as the format; its damage is cleared
 *
 * This is all the work that needs the pixels. servga_picture_fit() must follow.
 */
void servga_picture_read(struct servga_picture *picture, struct servga_frame *frame)
{
	const struct servga_fitter *fitter = picture->format->fitter;
	struct servga_goal *goal = &picture->goal;
	unsigned int height = goal->grid.height;
	bool misfit;

	bitmap_zero(goal->drawn, SERVGA_GRID_MAX);
	bitmap_zero(goal->touched, SERVGA_GRID_MAX);
	servga_strips_read(&picture->strips, &picture->palette, frame, height, goal->drawn);
	if (bitmap_empty(goal->drawn, goal->grid.cells))
		return;

	misfit = fitter->read(picture, frame->pixel);
	if (!picture->format->height)
		height = servga_height_choose(&picture->height, height, misfit, &picture->strips,
					      &picture->palette);
	if (height == goal->grid.height)
		return;

	servga_picture_set_height(picture, height);
	bitmap_set(goal->drawn, 0, goal->grid.cells);
	fitter->read(picture, frame->pixel);
	picture->height.doubt = 0;
}

/* Completes the goal. This is the slow part of a photograph in tiles, and needs no pixels. */
void servga_picture_fit(struct servga_picture *picture)
{
	if (picture->format->fitter->fit)
		picture->format->fitter->fit(picture);
}
