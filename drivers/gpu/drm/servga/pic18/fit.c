// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fit stage: from a frame to the wanted cells
 *
 * This is the first stage after KMS, and the planner consumes its result. The steps that all
 * displays share are here: find the changed cells, pass them to the mode's fitter, and choose the
 * cell height.
 */

#include <linux/sched.h>
#include <linux/string.h>

#include "pic18/fit.h"

static void servga_fit_set_height(struct servga_fit *fit, unsigned int height)
{
	memset(&fit->wanted, 0, sizeof(fit->wanted));
	fit->source.grid = servga_grid_of(fit->mode->width, fit->mode->lines, height);
	fit->wanted.grid = fit->source.grid;
	fit->fitter->start(fit);
}

/* Sets up the stage for a black frame. */
void servga_fit_start(struct servga_fit *fit, const struct servga_frame *frame)
{
	/* Until there is a frame to judge by, assume the font that fbcon chooses. */
	unsigned int height = frame->lines < 400 ? SERVGA_HEIGHT_MIN : SERVGA_HEIGHT_MAX;

	if (hweight32(fit->mode->cell_heights) == 1)
		height = __ffs(fit->mode->cell_heights);
	servga_source_init(&fit->source, frame, fit->mode->gamut, height);
	servga_fit_set_height(fit, height);
}

/* Reads the damaged parts of a frame, and clears its damage. */
void servga_fit_read(struct servga_fit *fit, struct servga_frame *frame)
{
	bool changed = servga_source_update(&fit->source, frame), inexact;
	struct servga_wanted *wanted = &fit->wanted;
	unsigned int height;

	memcpy(wanted->changed, fit->source.changed, sizeof(wanted->changed));
	bitmap_zero(wanted->dirty, SERVGA_GRID_MAX);
	if (!changed)
		return;
	if (fit->source.new_console)
		servga_height_reconsider(&fit->height);

	inexact = fit->fitter->read(fit, frame->pixel);
	if (hweight32(fit->mode->cell_heights) <= 1)
		return;
	height = servga_height_choose(fit, inexact);
	if (height == wanted->grid.height)
		return;

	servga_fit_set_height(fit, height);
	bitmap_set(wanted->changed, 0, wanted->grid.cells);
	fit->fitter->read(fit, frame->pixel);
	fit->height.waste = 0;
	fit->height.backoff = 0;
}

/**
 * servga_fit_classify() - Classify a cell as solid, sharp or dithered
 * @fit: the fit stage
 * @frame: the frame's pixels
 * @i: the cell's index
 * @cell: the result
 * @samples: receives the cell at low resolution
 *
 * Return: true if the cell is not a shape on a flat colour, in which case @samples is valid.
 */
bool servga_fit_classify(struct servga_fit *fit, const u32 *frame, unsigned int i,
			 struct servga_cell *cell, struct servga_samples *samples)
{
	unsigned int height = fit->wanted.grid.height;
	struct servga_shape shape;
	u8 colour[2];
	enum servga_shape_fit result = servga_classify_cell(&fit->source, i, &shape, colour);

	*cell = (struct servga_cell){ .inexact = result != SERVGA_SHAPE_EXACT };
	if (result != SERVGA_SHAPE_NONE) {
		cell->pattern = shape.pattern;
		servga_cell_set_colours(cell, colour, height);
		return false;
	}

	frame += servga_fit_offset(fit, i);
	servga_cell_from_pixels(cell, samples, frame, fit->mode->width, height,
				&fit->source.palette);
	if (cell->kind == SERVGA_CELL_DITHERED && fit->source.frame->undithered)
		servga_cell_split(cell, frame, fit->mode->width, height, &fit->source.palette);
	cond_resched();
	return true;
}
