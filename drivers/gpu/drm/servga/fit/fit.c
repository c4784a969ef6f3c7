// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fit stage: from a frame to the wanted cells
 *
 * This is the first stage after KMS, and the planner consumes its result. The steps that all
 * displays share are here: find the changed cells, pass them to the mode's fitter, and choose the
 * cell height.
 */

#include <linux/string.h>

#include "fit/fit.h"

static void servga_fit_set_height(struct servga_fit *fit, unsigned int height)
{
	const struct servga_format *format = fit->format;

	memset(&fit->wanted, 0, sizeof(fit->wanted));
	fit->wanted.grid = servga_grid_of(format->width, format->lines, height);
	format->fitter->start(fit);
}

/* Resets the stage to a black frame in @format. */
void servga_fit_start(struct servga_fit *fit, const struct servga_format *format, bool dither)
{
	/* Until there is a frame to judge by, assume the font that fbcon chooses. */
	unsigned int height = format->lines < 400 ? SERVGA_HEIGHT_MIN : SERVGA_HEIGHT_MAX;

	memset(fit, 0, offsetof(struct servga_fit, state));
	memset(fit->state, 0, format->fitter->state_size(format));
	fit->format = format;
	fit->dither = dither;
	fit->strips.grid = servga_grid_of(format->width, format->lines, SERVGA_STRIP_LINES);
	servga_palette_init(&fit->palette, format->gamut);
	servga_fit_set_height(fit, format->height ?: height);
}

/**
 * servga_fit_read() - Read the damaged parts of a frame
 * @fit: the fit stage
 * @frame: the frame, as wide as the format; its damage is cleared
 *
 * This is the only step that needs the pixels. servga_fit_finish() must follow.
 */
void servga_fit_read(struct servga_fit *fit, struct servga_frame *frame)
{
	const struct servga_fitter *fitter = fit->format->fitter;
	struct servga_wanted *wanted = &fit->wanted;
	bool new_console = fit->console_serial != frame->console.serial;
	unsigned int height;
	bool inexact;

	bitmap_zero(wanted->changed, SERVGA_GRID_MAX);
	bitmap_zero(wanted->dirty, SERVGA_GRID_MAX);
	fit->console = &frame->console;
	fit->console_serial = frame->console.serial;
	servga_strips_read(&fit->strips, &fit->palette, frame);
	if (!new_console && bitmap_empty(fit->strips.changed, fit->strips.grid.cells))
		return;

	servga_backgrounds_update(&fit->backgrounds, &fit->strips, &fit->palette);
	servga_strips_mark_cells(&fit->strips, &wanted->grid, wanted->changed);
	/* With another font or theme, the same pixels may call for other cells. */
	if (new_console) {
		bitmap_set(wanted->changed, 0, wanted->grid.cells);
		servga_height_reconsider(&fit->height);
	}

	inexact = fitter->read(fit, frame->pixel);
	height = fit->format->height ?: servga_height_choose(fit, inexact);
	if (height == wanted->grid.height)
		return;

	servga_fit_set_height(fit, height);
	bitmap_set(wanted->changed, 0, wanted->grid.cells);
	fitter->read(fit, frame->pixel);
	fit->height.waste = 0;
	fit->height.backoff = 0;
}

/* Completes the wanted cells. For a photo in tiles this is the slow step; it reads no pixels. */
void servga_fit_finish(struct servga_fit *fit)
{
	if (fit->format->fitter->finish)
		fit->format->fitter->finish(fit);
}
