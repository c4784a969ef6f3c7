// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing which cells of a video to send, by conditional replenishment
 *
 * A frame of video takes longer to send than it lasts. Painting it from the top would show bands of
 * different ages, and spend as much on a cell that has hardly changed as on one that is far off. So
 * each cell has a "gain", the error that painting it would remove, and each byte has a "price" in
 * the same unit. A pass paints the runs of cells that gain more than they cost, and the price is
 * set so that the pass takes about as long as a frame lasts. This is Lagrangian rate-distortion
 * optimisation.
 *
 * For example, at a price of 10 a cell of 2 bytes that gains 50 is painted if it extends a run, but
 * not if it needs 4 more bytes to start one.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "pic18/cells/video.h"

/* Scale thumbnail differences to fit a u16. */
#define GAIN_UNIT	4
/*
 * A video has stopped once a frame lasts this many times as long as the one before. Less sharpens
 * the last frame sooner, but takes a late frame for the end.
 */
#define PATIENCE	3
/*
 * Painting keeps up with a pan if each frame leaves time for 1/5 of the moving cells. A larger
 * divisor paints at higher frame rates, for fresher detail but more smearing.
 */
#define PACE_DIVISOR	5
/*
 * When painting cannot keep up, a cell must gain 3/4 of the mean error that dithering leaves
 * anyway. A lower limit fills the wire with cells that hardly improve, and delays the copies.
 */
#define NOISE_QUARTERS	3

/* The factors, in 16ths, by which a binary search on a logarithmic scale raises the price */
static const u16 servga_price_factors[] = { 4096, 256, 64, 32, 23, 19 };

/* Starts a period. Cells that were still throughout the last one leave the video. */
static void servga_video_next_period(struct servga_video *video, u64 previous_serial)
{
	memcpy(video->moving, video->recent, sizeof(video->moving));
	bitmap_zero(video->recent, SERVGA_CELLS_MAX);
	video->superseded = video->active ? video->period_serial : previous_serial;
	video->period_serial = previous_serial;
	video->period_bytes = 0;
}

/*
 * Decides whether a cell is video, or text over it that must stay in place. A photo has sharp cells
 * too, but unlike those of text they get another tile in each frame.
 */
static void servga_video_classify(struct servga_video *video, const struct servga_screen *screen,
				  unsigned int i)
{
	const struct servga_wanted *wanted = &screen->wanted;
	bool photo = test_bit(i, wanted->photo), moving = test_bit(i, screen->source.changed);
	bool sharp = !photo && !servga_code_is_solid(wanted->code[i]);
	u8 tile = servga_code_tile(wanted->code[i]);
	bool fixed = sharp && (!moving || test_bit(i, wanted->text) || tile == video->tile[i]);

	/* Once inexact text is on the screen, only its background changes, and that is video. */
	if (fixed && (test_bit(i, wanted->text) || tile != servga_code_tile(screen->shown.code[i])))
		moving = false;

	video->tile[i] = tile;
	__assign_bit(i, video->fixed, fixed);
	if (moving || !photo) {
		__assign_bit(i, video->moving, moving);
		__assign_bit(i, video->recent, moving);
	}
}

/**
 * servga_video_update() - Take a frame in which much of a photo has changed
 * @video: the state
 * @screen: the screen
 * @previous_serial: the serial number of the frame before
 *
 * Cells may leave &servga_video.moving, and are then the full sweep's to paint.
 */
void servga_video_update(struct servga_video *video, const struct servga_screen *screen,
			 u64 previous_serial)
{
	unsigned int cells = screen->wanted.grid.cells;

	if (!video->active || video->period_bytes > cells * screen->ops->costs.cell)
		servga_video_next_period(video, previous_serial);
	for (unsigned int i = 0; i < cells; i++)
		servga_video_classify(video, screen, i);

	video->fresh = true;
	video->active = true;
	video->compared = false;
	video->panned = false;
}

/* Leaves every cell to the full sweep. */
void servga_video_stop(struct servga_video *video)
{
	bitmap_zero(video->moving, SERVGA_CELLS_MAX);
	bitmap_zero(video->recent, SERVGA_CELLS_MAX);
	video->active = false;
}

/*
 * Returns whether the frame is a scene cut, so that a preview would be better than what is shown.
 * It is if the display lacks most of its tiles, or if the display's error exceeds a preview's,
 * which is estimated as the difference between diagonal neighbours in the frame.
 */
static bool servga_video_is_cut(const struct servga_video *video,
				const struct servga_screen *screen,
				const struct servga_thumbnails *thumbs)
{
	const struct servga_wanted *wanted = &screen->wanted;
	unsigned int i, apart = SERVGA_PREVIEW_SIDE / 2 * (SERVGA_COLUMNS + 1);
	s64 excess = 0;
	int stale = 0;

	for_each_set_bit(i, video->moving, wanted->grid.cells - apart) {
		excess += servga_thumbnail_error(&thumbs[i].frame, &thumbs[i].shown) -
			  servga_thumbnail_error(&thumbs[i].frame, &thumbs[i + apart].frame);
		stale += servga_tile_is_stale(screen, wanted->code[i]) ? 1 : -1;
	}
	return excess > 0 || stale > 0;
}

/* Computes the gain of each moving cell. One that needs a tile first gains less for each byte. */
static void servga_video_weigh(struct servga_video *video, const struct servga_screen *screen,
			       const struct servga_thumbnails *thumbs)
{
	const struct servga_costs *costs = &screen->ops->costs;
	const struct servga_wanted *wanted = &screen->wanted;
	int with_tile = costs->run + servga_pic18_tile_cost(screen);
	unsigned int count = 1, residue = 0;

	for (unsigned int i = 0; i < wanted->grid.cells; i++) {
		struct servga_thumbnail thumb;
		int error, gain;

		video->gain[i] = 0;
		if (!test_bit(i, video->moving) || !servga_paint_is_needed(screen, i))
			continue;

		servga_thumbnail_of_wanted(screen, wanted->code[i], &thumb);
		error = servga_thumbnail_error(&thumb, &thumbs[i].frame);
		gain = servga_thumbnail_error(&thumbs[i].shown, &thumbs[i].frame) - error;
		residue += (error + min(gain, 0)) / GAIN_UNIT;
		count++;
		if (servga_tile_is_stale(screen, wanted->code[i]))
			gain = gain * costs->run / with_tile;
		video->gain[i] = clamp(gain / GAIN_UNIT, 0, 0xffff);
	}
	video->noise = residue / count * NOISE_QUARTERS / 4;
}

/*
 * Returns whether frames come too fast for painting to keep up with a pan. Painting would then only
 * smear it, and the picture is better moved by whole cells and left to lag in between.
 */
static bool servga_video_is_too_fast(const struct servga_video *video,
				     const struct servga_screen *screen)
{
	unsigned int i, bytes = 0, lag = max3(abs(video->lag.dx), abs(video->lag.dy), 1);

	for_each_set_bit(i, video->moving, screen->shown.grid.cells)
		bytes += screen->ops->costs.cell;
	return video->frame_bytes < PATIENCE * video->expected_bytes &&
	       video->expected_bytes < bytes * lag / PACE_DIVISOR;
}

/**
 * servga_video_compare() - Compare the newest frame with the display, and plan a pan or a pass
 * @video: the state
 * @screen: the screen
 * @thumbs: scratch space for each cell
 *
 * Return: true if the frame is a cut, for which a preview would be better than what is shown.
 */
bool servga_video_compare(struct servga_video *video, const struct servga_screen *screen,
			  struct servga_thumbnails *thumbs)
{
	const struct servga_grid *grid = &screen->shown.grid;
	unsigned int i;
	bool cut;

	/* Frames that came while the wire was full count as one. */
	if (video->fresh) {
		video->expected_bytes = max(video->frame_bytes, 1U);
		video->frame_bytes = 0;
		video->fresh = false;
	}
	for (i = 0; i < grid->cells; i++) {
		servga_thumbnail_of_frame(&screen->tiles->map, i, 0, 0, &thumbs[i].frame);
		servga_thumbnail_of_shown(screen, i, &thumbs[i].shown);
	}
	cond_resched();

	if (!video->panned && servga_pan_find(video, screen, thumbs)) {
		video->panned = true;
		return false;
	}

	cut = servga_video_is_cut(video, screen, thumbs);
	video->lag = cut ? (struct servga_lag){} : servga_pan_lag(video, screen, thumbs);
	video->too_fast = servga_video_is_too_fast(video, screen);
	if (video->too_fast && (video->lag.dx || video->lag.dy))
		for_each_set_bit(i, video->moving, grid->cells)
			servga_thumbnail_of_frame(&screen->tiles->map, i, video->lag.dx,
						  video->lag.dy, &thumbs[i].frame);

	servga_video_weigh(video, screen, thumbs);
	video->pass = (struct servga_sweep){ .row = video->pass.row };
	video->budget = max_t(unsigned int, video->expected_bytes, SERVGA_STREAM_BATCH);
	video->compared = true;
	return cut;
}

/* A cell that has left the video gains nothing, or passes would choose it and never end. */
static int servga_video_gain(const struct servga_video *video, unsigned int cell)
{
	return test_bit(cell, video->moving) ? video->gain[cell] : 0;
}

/*
 * Chooses the runs of one row with the highest total gain, less @price for each byte. This is
 * dynamic programming with two states, in a run and not. Returns the bytes of those runs.
 */
static unsigned int servga_video_choose_row(struct servga_video *video,
					    const struct servga_screen *screen, unsigned int row,
					    int price)
{
	const struct servga_costs *costs = &screen->ops->costs;
	int first = row * SERVGA_COLUMNS;
	int start = costs->run - costs->cell / 2;
	unsigned int bytes = 0;
	bool in_run = false;
	/* How much better it is to be in a run at a column than not, given the columns before it */
	int lead[SERVGA_COLUMNS];

	for (int col = 0; col < SERVGA_COLUMNS; col++)
		lead[col] = clamp(col ? lead[col - 1] : INT_MIN, -start * price, 0) +
			    servga_video_gain(video, first + col) - costs->cell * price;

	for (int col = SERVGA_COLUMNS - 1; col >= 0; col--) {
		bool chosen = lead[col] > (in_run ? -start * price : 0);

		bytes += chosen * (costs->cell + (in_run ? 0 : start));
		in_run = chosen;
		__assign_bit(first + col, video->chosen,
			     chosen && test_bit(first + col, video->moving));
	}
	return bytes;
}

static unsigned int servga_video_choose_at(struct servga_video *video,
					   const struct servga_screen *screen, int price)
{
	unsigned int bytes = 0;

	for (unsigned int row = 0; row < screen->shown.grid.rows; row++)
		bytes += servga_video_choose_row(video, screen, row, price);
	return bytes;
}

/* Starts a pass. Returns false if the budget covers every cell that is worth a byte. */
static bool servga_video_choose(struct servga_video *video, const struct servga_screen *screen)
{
	const struct servga_grid *grid = &screen->shown.grid;
	int price = 1 + video->too_fast * video->noise / screen->ops->costs.cell;
	unsigned int i, bytes = servga_video_choose_at(video, screen, price);

	if (!bytes || (!video->too_fast && bytes <= video->budget))
		return false;

	/* Find the highest price at which the budget is spent, to within a quarter. */
	if (bytes > video->budget) {
		for (i = 0; i < ARRAY_SIZE(servga_price_factors); i++) {
			int higher = min(price * servga_price_factors[i] / 16, 0xffff);

			if (servga_video_choose_at(video, screen, higher) >= video->budget)
				price = higher;
		}
		servga_video_choose_at(video, screen, price);
	}
	for_each_set_bit(i, video->chosen, grid->cells) {
		__set_bit(i / SERVGA_COLUMNS, video->pass.rows);
		video->gain[i] = 0;
	}
	/* If the frame outlasts this pass, the motion may have stopped. Long runs cost less. */
	video->budget *= 2;
	return true;
}

/* Paints the next row of the pass, or chooses the cells for another pass. */
enum servga_video_progress servga_video_paint(struct servga_video *video,
					      struct servga_screen *screen)
{
	struct servga_paint paint = { .only = video->chosen, .substitute = true };

	if (servga_sweep_busy(&video->pass))
		servga_sweep_step(&video->pass, screen, &paint);
	else if (video->too_fast && !servga_video_is_too_fast(video, screen))
		video->compared = false;
	else if (!servga_video_choose(video, screen))
		return video->too_fast ? SERVGA_VIDEO_WAITING : SERVGA_VIDEO_DONE;
	return SERVGA_VIDEO_BUSY;
}
