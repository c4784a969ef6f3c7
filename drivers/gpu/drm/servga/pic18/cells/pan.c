// SPDX-License-Identifier: GPL-2.0-only
/*
 * Following a pan in video with a copy of whole cells
 *
 * Dithered cells that have moved seldom have equal codes, so motion.c does not find them. This
 * search compares looks instead, and copies as soon as that brings the display nearer to the frame.
 */

#include <linux/kernel.h>

#include "pic18/cells/video.h"

/* The furthest that the search looks, in cells */
#define REACH		4
/* Offsets are compared on one cell in this many, which is prime so that all columns take part. */
#define SAMPLING	7
/* Errors are divided by this, so that their sum over the screen fits an int. */
#define SUM_UNIT	4
/* A copy must remove the error divided by this. A tie would only shake the picture. */
#define MARGIN_DIVISOR	4

/* Returns the error that a cell would lose if it were copied from its source. */
static int servga_pan_gain(const struct servga_looks *looks, int cell, int source)
{
	return servga_look_error(&looks[cell].frame, &looks[cell].shown) -
	       servga_look_error(&looks[cell].frame, &looks[source].shown);
}

/* Returns the cells whose sources are on the screen. */
static struct servga_rect servga_pan_bounds(const struct servga_grid *grid, int dx, int dy)
{
	return (struct servga_rect){
		max(-dx, 0), max(-dy, 0), (int)grid->columns - abs(dx), (int)grid->rows - abs(dy)
	};
}

static int servga_pan_estimate(const struct servga_video *video, const struct servga_grid *grid,
			       const struct servga_looks *looks, int dx, int dy)
{
	struct servga_rect rect = servga_pan_bounds(grid, dx, dy);
	int columns = grid->columns, gain = 0;

	for (int n = 0; n < rect.cols * rect.rows; n += SAMPLING) {
		int cell = (rect.row + n / rect.cols) * columns + rect.col + n % rect.cols;

		if (test_bit(cell, video->moving))
			gain += servga_pan_gain(looks, cell, cell + dy * columns + dx);
	}
	return gain;
}

/* Narrows the range of @count from @first to the part with the highest sum, and returns that. */
static int servga_pan_best_range(const int *gains, int *first, int *count)
{
	int best = 0, sum = 0, start = *first, end = *first + *count;

	for (int n = start; n < end; n++) {
		sum += gains[n];
		if (sum < 0) {
			sum = 0;
			start = n + 1;
		} else if (sum >= best) {
			best = sum;
			*first = start;
			*count = n + 1 - start;
		}
	}
	return best;
}

/* Narrows a pan's rectangle to the rows, or the columns, that gain the most. Returns that gain. */
static int servga_pan_narrow(struct servga_video *video, int columns,
			     const struct servga_looks *looks, bool rows)
{
	struct servga_rect *rect = &video->pan.rect;
	int offset = video->pan.dy * columns + video->pan.dx;
	int gains[SERVGA_COLUMNS_MAX] = {};

	static_assert(SERVGA_ROWS_MAX <= ARRAY_SIZE(gains));
	for (int row = rect->row; row < rect->row + rect->rows; row++) {
		for (int col = rect->col; col < rect->col + rect->cols; col++) {
			int cell = row * columns + col;

			if (test_bit(cell, video->fixed) || test_bit(cell + offset, video->fixed))
				continue;
			gains[rows ? row : col] += servga_pan_gain(looks, cell, cell + offset) /
						   SUM_UNIT;
		}
	}
	return rows ? servga_pan_best_range(gains, &rect->row, &rect->rows) :
		      servga_pan_best_range(gains, &rect->col, &rect->cols);
}

/* Returns the error in a pan's rectangle, in the unit of servga_pan_narrow(). */
static int servga_pan_error(const struct servga_rect *rect, int columns,
			    const struct servga_looks *looks)
{
	int error = 0;

	for (int row = rect->row; row < rect->row + rect->rows; row++)
		for (int i = row * columns + rect->col, n = rect->cols; n--; i++)
			error += servga_look_error(&looks[i].frame, &looks[i].shown) / SUM_UNIT;
	return error;
}

/**
 * servga_pan_find() - Find the copy that brings the display nearest to the frame
 * @video: the state, whose pan is set
 * @ctx: the paint context
 * @looks: every cell's looks
 *
 * Return: whether there is one.
 */
bool servga_pan_find(struct servga_video *video, const struct servga_paint_ctx *ctx,
		     const struct servga_looks *looks)
{
	const struct servga_grid *grid = &ctx->shown->grid;
	struct servga_pan *pan = &video->pan;
	int best = 0;

	for (int dy = -REACH; dy <= REACH; dy++) {
		for (int dx = -REACH; dx <= REACH; dx++) {
			int gain = servga_pan_estimate(video, grid, looks, dx, dy);

			if (gain > best && ctx->ops->move_cost(ctx, dx, dy, false)) {
				best = gain;
				*pan = (struct servga_pan){
					servga_pan_bounds(grid, dx, dy), dx, dy
				};
			}
		}
	}
	if (!best)
		return false;

	servga_pan_narrow(video, grid->columns, looks, true);
	best = servga_pan_narrow(video, grid->columns, looks, false);
	if (best <= servga_pan_error(&pan->rect, grid->columns, looks) / MARGIN_DIVISOR)
		pan->rect.rows = 0;
	return pan->rect.rows;
}

static s64 servga_pan_lag_error(const struct servga_video *video,
				const struct servga_paint_ctx *ctx,
				const struct servga_looks *looks, struct servga_lag lag)
{
	struct servga_look look;
	s64 error = 0;

	for (unsigned int i = 0; i < ctx->shown->grid.cells; i += SAMPLING) {
		if (!test_bit(i, video->moving))
			continue;
		ctx->ops->fitter->look(ctx->fit, i, lag.dx, lag.dy, &look);
		error += servga_look_error(&look, &looks[i].shown);
	}
	return error;
}

/* Returns by what part of a cell the display is behind the frame, or ahead of it. */
struct servga_lag servga_pan_lag(const struct servga_video *video,
				 const struct servga_paint_ctx *ctx,
				 const struct servga_looks *looks)
{
	static const struct servga_lag steps[] = { { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } };
	struct servga_lag lag = {};
	s64 least = servga_pan_lag_error(video, ctx, looks, lag);

	for (unsigned int n = 0; n < ARRAY_SIZE(steps); n++) {
		for (unsigned int taken = 0; taken < SERVGA_SAMPLE_SIDE / 2; taken++) {
			struct servga_lag next = { lag.dx + steps[n].dx, lag.dy + steps[n].dy };
			s64 error = servga_pan_lag_error(video, ctx, looks, next);

			if (error >= least)
				break;
			least = error;
			lag = next;
		}
	}
	return lag;
}

/* Returns the span of a row that holds every cell that is fixed or has a fixed source. */
static struct servga_rect servga_pan_gap(const struct servga_video *video, int columns, int row)
{
	const struct servga_pan *pan = &video->pan;
	int end = pan->rect.col + pan->rect.cols;
	struct servga_rect gap = { .col = end };

	for (int col = pan->rect.col; col < end; col++) {
		int cell = row * columns + col;

		if (test_bit(cell, video->fixed) ||
		    test_bit(cell + pan->dy * columns + pan->dx, video->fixed)) {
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
void servga_pan_step(struct servga_video *video, struct servga_paint_ctx *ctx)
{
	struct servga_pan *pan = &video->pan;
	struct servga_rect *rect = &pan->rect, gap, side[2];
	int columns = ctx->shown->grid.columns, down = pan->dy < 0 ? -1 : 1, rows;
	int row = down > 0 ? rect->row : rect->row + rect->rows - 1;

	gap = servga_pan_gap(video, columns, row);
	for (rows = 1; rows < rect->rows; rows++) {
		struct servga_rect next = servga_pan_gap(video, columns, row + rows * down);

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
		if (side[n].cols && servga_ctx_room(ctx) >=
				    ctx->ops->move_cost(ctx, pan->dx, pan->dy, false))
			ctx->ops->copy(ctx, &side[n], pan->dx, pan->dy);

	rect->row += down > 0 ? rows : 0;
	rect->rows -= rows;
}
