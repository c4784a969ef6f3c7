// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner's strategy for displays that store every pixel
 *
 * It sends the copies that the fitter made, and then sweeps down the screen for stale pixels. Those
 * are painted cell by cell of the text grid, which follows the font on the screen if the display's
 * font can. A small change that arrives behind a backlog is urgent, and gets most of the batches.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "plan/planner.h"
#include "raster/send.h"

/* One batch in this many goes to the sweep, even if urgent cells are waiting. */
#define BACKLOG_PERIOD	4
/* The font is looked for after sending about a screen of text, */
#define FONT_BYTES	2048
/* which doubles up to this many times while it stays the same. */
#define BACKOFF_MAX	4
/* A byte of text changes about one in this many of the pixels of a cell. */
#define INK_DIVISOR	4
/* A byte of a small bitmap changes about this many pixels of a shape. */
#define SHAPE_PIXELS	4
/* The smallest font that the pen can address */
#define FONT_SIDE_MIN	4

/**
 * struct servga_pixels - The strategy's state
 * @hint: the grid of the console's font, or zero if there is none that the display can have
 * @sweep_x: the left edge of the cell at which the sweep resumes
 * @sweep_y: a line of that cell
 * @urgent: the fitter's cells with small changes that overtake the sweep
 * @urgent_batches: the number of consecutive batches in which @urgent had any
 * @bytes: the bytes painted since the font was last looked for
 * @backoff: how often in a row that found no better grid
 * @is_large: whether a change that is not small has arrived since the last step
 * @rough: the state of any video
 * @font: scratch space
 */
struct servga_pixels {
	struct servga_text_grid hint;
	int sweep_x;
	int sweep_y;
	DECLARE_BITMAP(urgent, SERVGA_GRID_MAX);
	unsigned int urgent_batches;
	unsigned int bytes;
	unsigned int backoff;
	bool is_large;
	struct servga_rough rough;
	struct servga_font_search font;
};

/* Returns the console's grid, or else that of the font that fbcon would choose. */
static struct servga_text_grid servga_pixels_usual_grid(const struct servga_planner *planner)
{
	const struct servga_pixels *pixels = planner->state;
	bool tall = planner->mode->ops->pixels->font && planner->mode->format.lines >= 400;

	if (pixels->hint.width)
		return pixels->hint;
	return (struct servga_text_grid){
		.width = SERVGA_CELL_WIDTH, .height = tall ? SERVGA_HEIGHT_MAX : SERVGA_HEIGHT_MIN,
	};
}

/* Changes the text grid, and with it what a copy has to save. */
static void servga_pixels_set_grid(struct servga_planner *planner, struct servga_paint_ctx *ctx,
				   struct servga_text_grid text)
{
	const struct servga_pixel_ops *ops = planner->mode->ops->pixels;
	struct servga_raster *raster = servga_raster_of(planner->fit);
	int per_byte = text.width * text.height / INK_DIVISOR;
	struct servga_pixels *pixels = planner->state;

	planner->shown.is_console = pixels->hint.width;
	if (!planner->shown.is_console && ops->cheap_bitmaps)
		per_byte = SHAPE_PIXELS;
	raster->copy_cost = ops->copy_cost * per_byte;
	raster->scroll_cost = ops->scroll_cost * per_byte;
	if (!memcmp(&text, &planner->shown.text, sizeof(text)))
		return;

	planner->shown.text = text;
	if (ops->font)
		ops->font(ctx);
	pixels->sweep_x = 0;
	pixels->backoff = 0;
	servga_pixels_set_scroll(ctx);
}

/* Follows the console's font, or looks for another's. Returns whether that took a step. */
static bool servga_pixels_follow_font(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_pixels *pixels = planner->state;

	if (planner->shown.is_console != !!pixels->hint.width ||
	    (pixels->hint.width &&
	     memcmp(&pixels->hint, &planner->shown.text, sizeof(pixels->hint)))) {
		servga_pixels_set_grid(planner, ctx, servga_pixels_usual_grid(planner));
		return true;
	}
	if (pixels->hint.width || !planner->mode->ops->pixels->font ||
	    pixels->bytes < (unsigned int)FONT_BYTES << pixels->backoff)
		return false;

	pixels->bytes = 0;
	pixels->backoff += pixels->backoff < BACKOFF_MAX;
	servga_pixels_set_grid(planner, ctx, servga_font_find(&pixels->font, ctx));
	return true;
}

/* Paints the first urgent cell. Returns false if the batch is too full. */
static bool servga_pixels_urgent_step(struct servga_pixels *pixels, struct servga_paint_ctx *ctx)
{
	const struct servga_raster *raster = servga_raster_of(ctx->fit);
	const struct servga_grid *grid = &ctx->fit->wanted.grid;
	unsigned int i = find_next_bit(pixels->urgent, grid->cells, 0);
	int left = i % grid->columns * SERVGA_CELL_WIDTH, top = i / grid->columns * grid->height;
	struct servga_box cell;

	for (int y = top; y < top + (int)grid->height; y = servga_box_bottom(cell)) {
		for (int x = left; x < left + SERVGA_CELL_WIDTH; x = servga_box_right(cell)) {
			cell = servga_text_cell(&ctx->shown->text, raster, x, y);
			if (!servga_pixels_paint(ctx, cell))
				return false;
		}
	}
	__clear_bit(i, pixels->urgent);
	return true;
}

/* Clears the bits of those lines of a cell that have no stale pixel, anywhere across the screen. */
static void servga_pixels_check_lines(struct servga_raster *raster, struct servga_box cell)
{
	for (int y = cell.y; y < servga_box_bottom(cell); y++) {
		const u16 *pixel = servga_raster_at(raster, 0, y);
		u16 any = 0;

		for (int x = 0; test_bit(y, raster->stale_lines) && x < raster->width; x++)
			any |= pixel[x];
		__assign_bit(y, raster->stale_lines, any & SERVGA_PIXEL_STALE);
	}
}

/* Paints the sweep's next row, or ends its pass. Returns false if the batch is too full. */
static bool servga_pixels_sweep_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_raster *raster = servga_raster_of(planner->fit);
	struct servga_pixels *pixels = planner->state;
	struct servga_box cell;

	if (!pixels->sweep_x) {
		if (!pixels->sweep_y)
			planner->sweep_serial = planner->newest_serial;
		pixels->sweep_y = find_next_bit(raster->stale_lines, raster->lines,
						pixels->sweep_y);
		if (pixels->sweep_y == raster->lines) {
			pixels->sweep_y = 0;
			servga_rough_frame_sent(planner, planner->sweep_serial);
			return true;
		}
	}

	do {
		cell = servga_text_cell(&ctx->shown->text, raster, pixels->sweep_x,
					pixels->sweep_y);
		if (!servga_pixels_paint(ctx, cell))
			return false;
		pixels->sweep_x = servga_box_right(cell) % raster->width;
	} while (pixels->sweep_x);
	servga_pixels_check_lines(raster, cell);
	pixels->sweep_y = servga_box_bottom(cell);
	return true;
}

static bool servga_pixels_step(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	const struct servga_pixel_ops *ops = planner->mode->ops->pixels;
	struct servga_raster *raster = servga_raster_of(planner->fit);
	struct servga_pixels *pixels = planner->state;
	unsigned int before = ctx->batch->size;
	bool has_room = true;

	if (ops->prepare && ops->prepare(ctx))
		return true;
	if (pixels->is_large)
		servga_rough_change(&pixels->rough, planner);
	pixels->is_large = false;

	if (raster->copies) {
		servga_pixels_copy(ctx);
	} else if (servga_pixels_follow_font(planner, ctx)) {
		return true;
	} else if (pixels->urgent_batches % BACKLOG_PERIOD &&
		   !bitmap_empty(pixels->urgent, SERVGA_GRID_MAX)) {
		has_room = servga_pixels_urgent_step(pixels, ctx);
	} else if (!bitmap_empty(raster->stale_lines, raster->lines)) {
		has_room = servga_pixels_sweep_step(planner, ctx);
	} else {
		pixels->sweep_x = 0;
		pixels->sweep_y = 0;
		bitmap_zero(pixels->urgent, SERVGA_GRID_MAX);
		has_room = servga_rough_drained(&pixels->rough, planner);
	}
	pixels->bytes += ctx->batch->size - before;
	return has_room;
}

static void servga_pixels_begin_batch(struct servga_planner *planner)
{
	struct servga_pixels *pixels = planner->state;

	pixels->urgent_batches = bitmap_empty(pixels->urgent, SERVGA_GRID_MAX) ?
				 0 : pixels->urgent_batches + 1;
}

static void servga_pixels_set_frame(struct servga_planner *planner,
				    const struct servga_frame *frame)
{
	const struct servga_raster *raster = servga_raster_of(planner->fit);
	const struct servga_console *console = &frame->console;
	struct servga_pixels *pixels = planner->state;

	pixels->hint = (struct servga_text_grid){};
	if (planner->mode->ops->pixels->font &&
	    min(console->width, console->height) >= FONT_SIDE_MIN &&
	    console->width <= SERVGA_GLYPH_WIDTH_MAX &&
	    console->height <= SERVGA_GLYPH_HEIGHT_MAX) {
		pixels->hint.width = console->width;
		pixels->hint.height = console->height;
	}

	if (raster->palette)
		memcpy(planner->palette, raster->palette, sizeof(planner->palette));
	for (unsigned int i = 0; raster->theme && i < SERVGA_COLOURS; i++)
		if (!frame->indexed || frame->palette[i] == console->palette[i])
			planner->palette[i] = raster->theme[i];
}

/* Makes the changes of a newly fitted frame urgent, if they are small and the sweep is busy. */
static void servga_pixels_update(struct servga_planner *planner)
{
	const struct servga_wanted *wanted = &planner->fit->wanted;
	struct servga_pixels *pixels = planner->state;
	unsigned int i, changed = 0;

	for_each_set_bit(i, wanted->changed, wanted->grid.cells) {
		if (++changed > wanted->grid.cells / SERVGA_SMALL_DIVISOR) {
			pixels->is_large = true;
			return;
		}
	}
	if (!pixels->sweep_x && !pixels->sweep_y)
		return;
	for_each_set_bit(i, wanted->changed, wanted->grid.cells)
		__set_bit(i, pixels->urgent);
}

/* Each row of the text grid goes with the row in which it starts, so that none is sent twice. */
static void servga_pixels_invalidate(struct servga_planner *planner, int row, int rows)
{
	struct servga_raster *raster = servga_raster_of(planner->fit);
	int top = row * planner->shown.grid.height, end = top + rows * planner->shown.grid.height;
	struct servga_box cell;

	for (int y = top; y < end; y = servga_box_bottom(cell)) {
		cell = servga_text_cell(&planner->shown.text, raster, 0, y);
		cell.width = raster->width;
		if (cell.y >= top)
			servga_pixels_reset(raster, cell, -1);
	}
}

static void servga_pixels_start(struct servga_planner *planner, struct servga_paint_ctx *ctx)
{
	struct servga_raster *raster = servga_raster_of(planner->fit);
	struct servga_pixels *pixels = planner->state;
	struct servga_text_grid hint = pixels->hint;

	memset(pixels, 0, sizeof(*pixels));
	pixels->hint = hint;
	raster->copies = 0;
	servga_pixels_reset(raster, servga_raster_box(raster), 0);
	servga_pixels_set_grid(planner, ctx, servga_pixels_usual_grid(planner));
}

static size_t servga_pixels_state_size(const struct servga_format *format)
{
	return sizeof(struct servga_pixels);
}

const struct servga_strategy servga_pixel_strategy = {
	.whole_frames = true,
	.state_size = servga_pixels_state_size,
	.start = servga_pixels_start,
	.set_frame = servga_pixels_set_frame,
	.update = servga_pixels_update,
	.invalidate = servga_pixels_invalidate,
	.begin_batch = servga_pixels_begin_batch,
	.step = servga_pixels_step,
};
