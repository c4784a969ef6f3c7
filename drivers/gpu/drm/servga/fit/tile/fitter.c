// SPDX-License-Identifier: GPL-2.0-only
/* Fitting a frame to cell mode */

#include "fit/fit.h"

/* A rough price in bytes for the doubt that builds up about the cell height */
#define DOUBT_TILE	10
#define DOUBT_INEXACT	4

static void servga_tiled_start(struct servga_picture *picture)
{
	servga_target_reset(&picture->tiled.target, picture->goal.grid.height);
	picture->tiled.tone.trained = 0;
}

static void servga_tiled_read_cell(struct servga_picture *picture, const u32 *frame,
				   unsigned int i)
{
	struct servga_tiled *tiled = &picture->tiled;
	struct servga_cell cell;

	if (servga_picture_classify(picture, frame, i, &cell, &tiled->tone.spots[i]))
		picture->height.doubt += DOUBT_INEXACT;
	/* In taller cells the same change might take fewer. */
	picture->height.doubt += tiled->target.height < SERVGA_HEIGHT_MAX;
	__set_bit(i, tiled->target.drawn);
	servga_target_set_cell(&tiled->target, i, &cell);
}

/* Reads again any dithered cells that have turned out to lie behind text. */
static void servga_tiled_read_papers(struct servga_picture *picture, const u32 *frame)
{
	const struct servga_target *target = &picture->tiled.target;

	for (unsigned int i = 0; i < target->cells; i++) {
		if (target->cell[i].kind != SERVGA_TONE ||
		    !servga_papers_behind(&picture->papers, &picture->strips, target->height, i))
			continue;
		__set_bit(i, picture->goal.drawn);
		servga_tiled_read_cell(picture, frame, i);
	}
}

static bool servga_tiled_read(struct servga_picture *picture, const u32 *frame)
{
	struct servga_tiled *tiled = &picture->tiled;
	struct servga_target *target = &tiled->target;
	unsigned int i, papers = picture->papers.count;

	bitmap_zero(target->drawn, SERVGA_CELLS_MAX);
	bitmap_zero(target->touched, SERVGA_CELLS_MAX);
	target->tiles.clock++;
	for_each_set_bit(i, picture->goal.drawn, target->cells)
		servga_tiled_read_cell(picture, frame, i);
	if (picture->papers.count != papers)
		servga_tiled_read_papers(picture, frame);

	picture->height.doubt += DOUBT_TILE *
				 servga_sharp_seat(&tiled->sharp, target, &picture->palette);
	return target->inexact || target->guests;
}

static void servga_tiled_fit(struct servga_picture *picture)
{
	struct servga_target *target = &picture->tiled.target;
	unsigned int i;

	if (bitmap_empty(picture->goal.drawn, target->cells))
		return;

	servga_tone_seat(&picture->tiled.tone, target, &picture->palette);
	for_each_set_bit(i, target->touched, target->cells) {
		const struct servga_cell *cell = &target->cell[i];

		servga_goal_set(&picture->goal, i, target->code[i], cell->kind == SERVGA_TONE,
				cell->kind == SERVGA_SHARP && !cell->inexact);
	}
}

const struct servga_fitter servga_fit_tiles = {
	.start = servga_tiled_start,
	.read = servga_tiled_read,
	.fit = servga_tiled_fit,
};
