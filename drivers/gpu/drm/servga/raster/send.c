// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding which of a raster's stale pixels to send next
 *
 * Copies go first, since the raster already reflects them. Then a sweep runs down the screen, over
 * as many batches as it takes, and paints each cell of the text grid that has stale pixels. That
 * grid follows the font on the screen, if the display's font can. A small change that arrives
 * during a sweep, such as a keystroke beside a photograph, is urgent and overtakes it.
 *
 * While large changes follow one another, as in a video, the display's commands may send
 * photographs in fewer colours. Once the frame has come to rest, those pixels are sent again.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/send.h"

/*
 * One batch in this many ignores urgent cells. Fewer would slow typing; none would starve the rest.
 */
#define BACKLOG_PERIOD	4
/*
 * The font of a program is guessed after sending FONT_BYTES, about a screen of text. The interval
 * doubles up to BACKOFF_MAX times while the guess stays the same. Guessing sooner would save bytes
 * when a terminal appears, but each guess reads every pixel.
 */
#define FONT_BYTES	2048
#define BACKOFF_MAX	4
/* A character changes about its area divided by this. More makes small copies seem worthwhile. */
#define INK_DIVISOR	4
/* In a smaller font, the number of columns would not fit in a command. */
#define FONT_SIDE_MIN	4

/* Returns the console's grid, or else that of the font that fbcon would choose. */
static struct servga_text_grid servga_send_usual_grid(const struct servga_sender *sender)
{
	const struct servga_raster *raster = sender->raster;

	if (sender->console_grid.width)
		return sender->console_grid;
	return (struct servga_text_grid){
		.width = SERVGA_CELL_WIDTH,
		.height = raster->ops->font ? servga_default_font_height(raster->lines) :
					      SERVGA_SIDE,
	};
}

/* Changes the text grid, and with it the number of pixels that a copy has to save. */
static void servga_send_set_grid(struct servga_sender *sender, struct servga_text_grid text)
{
	struct servga_raster *raster = sender->raster;
	const struct servga_raster_costs *costs = &raster->ops->costs;
	int per_byte = text.width * text.height / INK_DIVISOR;

	raster->shown.is_console = sender->console_grid.width;
	if (!raster->shown.is_console)
		per_byte = costs->shape_pixels ?: per_byte;
	raster->copy_cost = costs->copy * per_byte;
	raster->scroll_cost = costs->scroll * per_byte;
	if (!memcmp(&text, &raster->shown.text, sizeof(text)))
		return;

	raster->shown.text = text;
	raster->base.cell_height = text.height;
	if (raster->ops->font)
		raster->ops->font(raster);
	sender->sweep_x = 0;
	sender->font_backoff = 0;
	servga_scroll_set_area(raster);
}

/* Returns whether two grids differ in more than their origins. */
static bool servga_grids_differ(const struct servga_text_grid *a, const struct servga_text_grid *b)
{
	return a->width != b->width || a->height != b->height || a->turned != b->turned;
}

/*
 * Follows the console's font, or looks for another program's, or for the origin of a turned
 * console. Returns whether that took a step.
 */
static bool servga_send_follow_font(struct servga_sender *sender)
{
	const struct servga_text_grid *console = &sender->console_grid;
	struct servga_raster *raster = sender->raster;

	if (raster->shown.is_console != !!console->width ||
	    (console->width && servga_grids_differ(console, &raster->shown.text))) {
		servga_send_set_grid(sender, servga_send_usual_grid(sender));
		return true;
	}
	if ((console->width && !console->turned) || !raster->ops->font ||
	    sender->font_bytes < (unsigned int)FONT_BYTES << sender->font_backoff)
		return false;

	sender->font_bytes = 0;
	sender->font_backoff += sender->font_backoff < BACKOFF_MAX;
	servga_send_set_grid(sender, console->turned ?
				     servga_font_align(&sender->font_search, raster) :
				     servga_font_find(&sender->font_search, raster));
	return true;
}

/* Records that a frame is sent. If any of it was in low quality, only the frames before it are. */
static void servga_send_frame_sent(struct servga_raster *raster, u64 serial)
{
	servga_encoder_frame_sent(&raster->base,
				  serial - (serial && raster->shown.low_quality.width));
}

/* Paints the first urgent cell. Returns false if the batch is too full. */
static bool servga_send_urgent(struct servga_sender *sender)
{
	unsigned int i = find_next_bit(sender->urgent, SERVGA_GRID_MAX, 0);
	struct servga_raster *raster = sender->raster;
	int columns = raster->width / SERVGA_SIDE;
	int left = i % columns * SERVGA_SIDE, top = i / columns * SERVGA_SIDE;
	struct servga_box cell;

	for (int y = top; y < top + SERVGA_SIDE; y = servga_box_bottom(cell)) {
		for (int x = left; x < left + SERVGA_SIDE; x = servga_box_right(cell)) {
			cell = servga_text_cell(raster, x, y);
			if (!servga_paint_cell(raster, cell))
				return false;
		}
	}
	__clear_bit(i, sender->urgent);
	return true;
}

/* Updates &servga_raster.stale_lines for the lines that a cell covers. */
static void servga_send_check_lines(struct servga_raster *raster, struct servga_box cell)
{
	for (int y = cell.y; y < servga_box_bottom(cell); y++) {
		const u16 *pixel = servga_raster_at(raster, 0, y);
		u16 any = 0;

		for (int x = 0; test_bit(y, raster->stale_lines) && x < raster->width; x++)
			any |= pixel[x];
		__assign_bit(y, raster->stale_lines, any & SERVGA_PIXEL_STALE);
	}
}

/* Paints a cell and, if that was stale and text runs down the screen, the cells below it. */
static bool servga_send_cell(struct servga_raster *raster, struct servga_box cell)
{
	unsigned int before = raster->base.batch->size;

	while (servga_paint_cell(raster, cell)) {
		if (!raster->shown.turned || raster->base.batch->size == before ||
		    servga_box_bottom(cell) == raster->lines)
			return true;
		cell = servga_text_cell(raster, cell.x, servga_box_bottom(cell));
	}
	return false;
}

/* Paints the sweep's next row, or ends its pass. Returns false if the batch is too full. */
static bool servga_send_sweep(struct servga_sender *sender)
{
	struct servga_raster *raster = sender->raster;
	struct servga_box cell;

	if (!sender->sweep_x) {
		if (!sender->sweep_y)
			raster->base.sweep_serial = raster->base.newest_serial;
		sender->sweep_y = find_next_bit(raster->stale_lines, raster->lines,
						sender->sweep_y);
		if (sender->sweep_y == raster->lines) {
			sender->sweep_y = 0;
			servga_send_frame_sent(raster, raster->base.sweep_serial);
			return true;
		}
	}

	do {
		cell = servga_text_cell(raster, sender->sweep_x, sender->sweep_y);
		if (!servga_send_cell(raster, cell))
			return false;
		sender->sweep_x = servga_box_right(cell) % raster->width;
	} while (sender->sweep_x);
	servga_send_check_lines(raster, cell);
	sender->sweep_y = servga_box_bottom(cell);
	return true;
}

/*
 * Called once no pixel is stale. Goes idle or, after a video has stopped, has its area resent at
 * full quality. Returns false while it is too early to tell whether the video has stopped.
 */
static bool servga_send_finish(struct servga_sender *sender)
{
	struct servga_raster_shown *shown = &sender->raster->shown;
	struct servga_encoder *enc = &sender->raster->base;

	sender->sweep_x = 0;
	sender->sweep_y = 0;
	bitmap_zero(sender->urgent, SERVGA_GRID_MAX);
	if (sender->sending_large)
		sender->still_at = enc->now + SERVGA_STILL_MS;
	sender->sending_large = false;
	servga_send_frame_sent(sender->raster, enc->newest_serial);

	if (shown->low_quality.width && enc->now < sender->still_at) {
		enc->awaits_frame = true;
		enc->resume_at = sender->still_at;
		return false;
	}
	servga_raster_mark_stale(sender->raster, shown->low_quality, -1);
	enc->idle = !shown->low_quality.width;
	shown->low_quality = (struct servga_box){};
	shown->in_video = false;
	return true;
}

/* Takes the most pressing step. Returns false to end the batch. */
bool servga_send_step(struct servga_sender *sender)
{
	struct servga_raster *raster = sender->raster;
	unsigned int before = raster->base.batch->size;
	bool more = true;

	if (sender->large_change) {
		raster->shown.in_video = sender->sending_large ||
					 raster->base.now < sender->still_at;
		sender->sending_large = true;
		sender->large_change = false;
	}

	if (raster->copies)
		servga_send_copy(raster);
	else if (servga_send_follow_font(sender))
		return true;
	else if (sender->urgent_batches % BACKLOG_PERIOD &&
		 !bitmap_empty(sender->urgent, SERVGA_GRID_MAX))
		more = servga_send_urgent(sender);
	else if (!bitmap_empty(raster->stale_lines, raster->lines))
		more = servga_send_sweep(sender);
	else
		more = servga_send_finish(sender);
	sender->font_bytes += raster->base.batch->size - before;
	return more;
}

void servga_send_begin_batch(struct servga_sender *sender)
{
	sender->urgent_batches = bitmap_empty(sender->urgent, SERVGA_GRID_MAX) ?
				 0 : sender->urgent_batches + 1;
}

/* Takes note of a frame that has just been converted: its console's font, and its changed cells. */
void servga_send_schedule(struct servga_sender *sender, const struct servga_console *console,
			  const unsigned long *changed, unsigned int cells)
{
	sender->console_grid = (struct servga_text_grid){};
	if (sender->raster->ops->font && min(console->width, console->height) >= FONT_SIDE_MIN &&
	    console->width <= SERVGA_GLYPH_WIDTH_MAX &&
	    console->height <= SERVGA_GLYPH_HEIGHT_MAX) {
		sender->console_grid.width = console->width;
		sender->console_grid.height = console->height;
		sender->console_grid.turned = console->turned;
	}

	if (bitmap_weight(changed, cells) > cells / SERVGA_SMALL_DIVISOR)
		sender->large_change = true;
	else if (sender->sweep_x || sender->sweep_y)
		bitmap_or(sender->urgent, sender->urgent, changed, cells);
}

/* Starts again from a screen that has just been cleared to black. */
void servga_send_restart(struct servga_sender *sender)
{
	struct servga_text_grid console_grid = sender->console_grid;
	struct servga_raster *raster = sender->raster;

	memset(sender, 0, sizeof(*sender));
	sender->raster = raster;
	sender->console_grid = console_grid;
	raster->copies = 0;
	servga_raster_mark_stale(raster, servga_raster_box(raster), 0);
	servga_send_set_grid(sender, servga_send_usual_grid(sender));
}
