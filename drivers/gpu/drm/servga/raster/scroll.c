// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sending the copies that have been made in the raster
 *
 * A copy that moves the whole screen up or down can go as the display's scroll command. That is
 * shorter, and also fills the lines that it vacates with one colour, where a copy leaves them as
 * they were.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/send.h"

/* Marks the pixels of a box as stale, unless they are in @colour; that may be -1 for none. */
void servga_raster_mark_stale(struct servga_raster *raster, struct servga_box box, int colour)
{
	for (int y = box.y; y < servga_box_bottom(box); y++) {
		u16 *pixel = servga_raster_at(raster, box.x, y);

		for (int x = 0; x < box.width; x++) {
			pixel[x] &= ~SERVGA_PIXEL_STALE;
			if ((pixel[x] & raster->colour_mask) != colour)
				pixel[x] |= SERVGA_PIXEL_STALE;
		}
	}
	bitmap_set(raster->stale_lines, box.y, box.height);
}

/* Works out which area the display can scroll with its present font, and in what steps. */
void servga_scroll_set_area(struct servga_raster *raster)
{
	const struct servga_raster_ops *ops = raster->ops;
	const struct servga_text_grid *text = &raster->shown.text;

	if (ops->scrolls_rows) {
		raster->scroll_area = (struct servga_box){
			text->x, text->y, (raster->width - text->x) / text->width * text->width,
			(raster->lines - text->y) / text->height * text->height,
		};
		raster->scroll_step = raster->shown.turned ? 0 : text->height;
	} else {
		raster->scroll_area = servga_raster_box(raster);
		raster->scroll_step = ops->scroll && !text->x && !text->y;
	}
}

/*
 * Returns the colour with which a scroll should fill the box that it vacates: the one that most of
 * the box needs (Boyer-Moore majority vote). Returns -1 if a copy would leave less to repaint.
 */
static int servga_scroll_colour(const struct servga_raster *raster, struct servga_box box)
{
	int gain = raster->copy_cost - raster->scroll_cost, margin = 0, colour = 0;

	/* Over a photograph, the fill would show as a bar until it was painted. */
	for (int x = box.x; x < servga_box_right(box); x += SERVGA_CELL_WIDTH)
		if (servga_raster_is_dithered(raster, x, box.y + box.height / 2))
			return -1;
	for (int y = box.y; y < servga_box_bottom(box); y++) {
		for (int x = box.x; x < servga_box_right(box); x++) {
			if (!margin)
				colour = servga_raster_colour(raster, x, y);
			margin += servga_raster_colour(raster, x, y) == colour ? 1 : -1;
		}
	}
	for (int y = box.y; y < servga_box_bottom(box); y++)
		for (int x = box.x; x < servga_box_right(box); x++)
			gain += *servga_raster_at(raster, x, y) / SERVGA_PIXEL_STALE -
				(servga_raster_colour(raster, x, y) != colour);
	return gain > 0 ? colour : -1;
}

/* Sends the oldest copy. Only the last may be a scroll, as others might read what it clears. */
void servga_send_copy(struct servga_raster *raster)
{
	const struct servga_raster_ops *ops = raster->ops;
	struct servga_copy copy = raster->copy[0], scroll = servga_raster_scroll(raster, copy.dy);
	struct servga_box vacated = raster->scroll_area;
	int colour = -1;

	vacated.y += copy.dy > 0 ? copy.to.height : 0;
	vacated.height = abs(copy.dy);
	memmove(raster->copy, raster->copy + 1, --raster->copies * sizeof(copy));
	if (!raster->copies && servga_raster_can_scroll(raster, copy.dy) &&
	    !memcmp(&copy, &scroll, sizeof(copy)))
		colour = servga_scroll_colour(raster, vacated);

	if (colour < 0) {
		ops->copy(raster, &copy);
	} else {
		ops->scroll(raster, copy.dy, colour);
		servga_raster_mark_stale(raster, vacated, colour);
	}
	if (raster->shown.low_quality.width)
		raster->shown.low_quality = servga_box_union(raster->shown.low_quality,
							     colour < 0 ? copy.to :
									  raster->scroll_area);
}
