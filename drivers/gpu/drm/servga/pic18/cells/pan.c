// SPDX-License-Identifier: GPL-2.0-only
/*
 * Following a pan in video with a copy of whole cells
 *
 * Dithered cells that have moved seldom have equal codes, so motion.c does not find them. This is
 * block matching on thumbnails instead (each cell reduced to 2x2 colours): every nearby offset is
 * tried, and the screen is copied by the one that brings it nearest to the frame. For example, in a
 * pan of one pixel a frame, a copy by one column pays off at every eighth frame. Text over the
 * video stays in place, because the copy is split around it.
 */

#include <linux/kernel.h>

#include "frame/span.h"
#include "pic18/cells/video.h"

/* The largest offset that is tried, in cells. More follows faster pans, but takes CPU time. */
#define REACH		4
/*
 * Offsets are compared on one cell in this many. Using more is surer, and slower. The number has no
 * factor in common with the number of columns, so that all of them take part.
 */
#define SAMPLING	7
/* Errors are divided by this, so that their sum over the screen fits an int. */
#define SUM_UNIT	4
/* A copy must remove 1/4 of the error. Less would follow sooner, but shake the picture on ties. */
#define MARGIN_DIVISOR	4

/* Returns the error that a cell would lose if it were copied from its source. */
static int servga_pan_gain(const struct servga_thumbnails *thumbs, int cell, int source)
{
	return servga_thumbnail_error(&thumbs[cell].frame, &thumbs[cell].shown) -
	       servga_thumbnail_error(&thumbs[cell].frame, &thumbs[source].shown);
}

/* Returns the error that a copy would remove from a sample of the moving cells. */
static int servga_pan_estimate(const struct servga_video *video, const struct servga_grid *grid,
			       const struct servga_thumbnails *thumbs, int dx, int dy)
{
	struct servga_rect rect = servga_copy_bounds(grid, dx, dy);
	int gain = 0;

	for (int n = 0; n < rect.cols * rect.rows; n += SAMPLING) {
		int cell = (rect.row + n / rect.cols) * SERVGA_COLUMNS + rect.col + n % rect.cols;

		if (test_bit(cell, video->moving))
			gain += servga_pan_gain(thumbs, cell, cell + dy * SERVGA_COLUMNS + dx);
	}
	return gain;
}

/* Narrows a pan's rectangle to the rows, or the columns, that gain the most. Returns that gain. */
static int servga_pan_narrow(struct servga_video *video,
			     const struct servga_thumbnails *thumbs, bool rows)
{
	struct servga_rect *rect = &video->pan.rect;
	int offset = video->pan.dy * SERVGA_COLUMNS + video->pan.dx;
	int gains[SERVGA_ROWS_MAX] = {};

	static_assert(ARRAY_SIZE(gains) >= SERVGA_COLUMNS);
	for (int row = rect->row; row < rect->row + rect->rows; row++) {
		for (int col = rect->col; col < rect->col + rect->cols; col++) {
			int cell = row * SERVGA_COLUMNS + col;

			if (test_bit(cell, video->fixed) || test_bit(cell + offset, video->fixed))
				continue;
			gains[rows ? row : col] += servga_pan_gain(thumbs, cell, cell + offset) /
						   SUM_UNIT;
		}
	}
	return rows ? servga_best_span(gains, &rect->row, &rect->rows) :
		      servga_best_span(gains, &rect->col, &rect->cols);
}

/* Returns the error in a pan's rectangle, in the unit of servga_pan_narrow(). */
static int servga_pan_error(const struct servga_rect *rect,
			    const struct servga_thumbnails *thumbs)
{
	int error = 0;

	for (int row = rect->row; row < rect->row + rect->rows; row++)
		for (int i = row * SERVGA_COLUMNS + rect->col, n = rect->cols; n--; i++)
			error += servga_thumbnail_error(&thumbs[i].frame, &thumbs[i].shown) /
				 SUM_UNIT;
	return error;
}

/**
 * servga_pan_find() - Find the copy that brings the display nearest to the frame
 * @video: the state, whose pan is set
 * @screen: the screen
 * @thumbs: every cell's thumbnails
 *
 * Return: whether there is one.
 */
bool servga_pan_find(struct servga_video *video, const struct servga_screen *screen,
		     const struct servga_thumbnails *thumbs)
{
	const struct servga_grid *grid = &screen->shown.grid;
	struct servga_pan *pan = &video->pan;
	int best = 0;

	for (int dy = -REACH; dy <= REACH; dy++) {
		for (int dx = -REACH; dx <= REACH; dx++) {
			int gain = servga_pan_estimate(video, grid, thumbs, dx, dy);

			if (gain > best) {
				best = gain;
				*pan = (struct servga_pan){
					servga_copy_bounds(grid, dx, dy), dx, dy
				};
			}
		}
	}
	if (!best)
		return false;

	servga_pan_narrow(video, thumbs, true);
	best = servga_pan_narrow(video, thumbs, false);
	if (best <= servga_pan_error(&pan->rect, thumbs) / MARGIN_DIVISOR)
		pan->rect.rows = 0;
	return pan->rect.rows;
}

/* Returns the error between the display and the frame offset by @lag, over a sample of cells. */
static s64 servga_pan_lag_error(const struct servga_video *video,
				const struct servga_screen *screen,
				const struct servga_thumbnails *thumbs, struct servga_lag lag)
{
	struct servga_thumbnail thumb;
	s64 error = 0;

	for (unsigned int i = 0; i < screen->shown.grid.cells; i += SAMPLING) {
		if (!test_bit(i, video->moving))
			continue;
		servga_thumbnail_of_frame(&screen->tiles->map, i, lag.dx, lag.dy, &thumb);
		error += servga_thumbnail_error(&thumb, &thumbs[i].shown);
	}
	return error;
}

/*
 * Returns the offset of less than a cell at which the frame best matches the display, found by hill
 * climbing along each axis. Copies cannot correct it.
 */
struct servga_lag servga_pan_lag(const struct servga_video *video,
				 const struct servga_screen *screen,
				 const struct servga_thumbnails *thumbs)
{
	static const struct servga_lag steps[] = { { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } };
	struct servga_lag lag = {};
	s64 least = servga_pan_lag_error(video, screen, thumbs, lag);

	for (unsigned int n = 0; n < ARRAY_SIZE(steps); n++) {
		for (unsigned int taken = 0; taken < SERVGA_SAMPLE_SIDE / 2; taken++) {
			struct servga_lag next = { lag.dx + steps[n].dx, lag.dy + steps[n].dy };
			s64 error = servga_pan_lag_error(video, screen, thumbs, next);

			if (error >= least)
				break;
			least = error;
			lag = next;
		}
	}
	return lag;
}

/* Returns the span of a row that a copy must leave out, because it would move or cover text. */
static struct servga_rect servga_pan_gap(const struct servga_video *video, int row)
{
	const struct servga_pan *pan = &video->pan;
	int end = pan->rect.col + pan->rect.cols;
	struct servga_rect gap = { .col = end };

	for (int col = pan->rect.col; col < end; col++) {
		int cell = row * SERVGA_COLUMNS + col;

		if (test_bit(cell, video->fixed) ||
		    test_bit(cell + pan->dy * SERVGA_COLUMNS + pan->dx, video->fixed)) {
			gap.col = min(gap.col, col);
			gap.cols = col + 1 - gap.col;
		}
	}
	return gap;
}

/*
 * Copies the next band of rows that have the same gap, on either side of it. Bands and sides go in
 * the order that reads each cell before it is overwritten.
 */
void servga_pan_step(struct servga_video *video, struct servga_screen *screen)
{
	struct servga_pan *pan = &video->pan;
	struct servga_rect *rect = &pan->rect, gap, side[2];
	int down = pan->dy < 0 ? -1 : 1, rows;
	int row = down > 0 ? rect->row : rect->row + rect->rows - 1;

	gap = servga_pan_gap(video, row);
	for (rows = 1; rows < rect->rows; rows++) {
		struct servga_rect next = servga_pan_gap(video, row + rows * down);

		if (next.col != gap.col || next.cols != gap.cols)
			break;
	}

	row = down > 0 ? row : row + 1 - rows;
	side[0] = (struct servga_rect){ rect->col, row, gap.col - rect->col, rows };
	side[1] = (struct servga_rect){ gap.col + gap.cols, row,
					rect->cols - side[0].cols - gap.cols, rows };
	if (pan->dx < 0)
		swap(side[0], side[1]);
	for (unsigned int n = 0; n < ARRAY_SIZE(side); n++)
		if (side[n].cols && servga_room(screen) >=
				    screen->ops->move_cost(screen, pan->dx, pan->dy, false))
			screen->ops->copy(screen, &side[n], pan->dx, pan->dy);

	rect->row += down > 0 ? rows : 0;
	rect->rows -= rows;
}
