/* SPDX-License-Identifier: GPL-2.0-only */
/* Sending a raster's stale pixels: the state, and the interfaces between the files that do it */
#ifndef SERVGA_RASTER_SEND_H
#define SERVGA_RASTER_SEND_H

#include "raster/raster.h"

#define SERVGA_SEEN_BITS	13

/**
 * struct servga_font_search - Scratch space for finding the grid of the text on the screen
 * @column_edges: for each column, how many of its pixels differ from the one above
 * @line_edges: for each line, how many of its pixels differ from the one to the left
 * @seen: the hashes of the glyphs that a grid yields
 */
struct servga_font_search {
	u16 column_edges[SERVGA_COLUMNS_MAX * SERVGA_CELL_WIDTH];
	u16 line_edges[SERVGA_LINES_MAX];
	DECLARE_BITMAP(seen, 1 << SERVGA_SEEN_BITS);
};

/**
 * struct servga_sender - The state of sending
 * @raster: the raster
 * @console_grid: the grid of the console's font, or zero if there is none that the display can have
 * @sweep_x: the left edge of the text cell at which the sweep, a pass down the screen, resumes
 * @sweep_y: a line of that cell
 * @urgent: the 8x8 cells with small changes, which overtake the sweep
 * @urgent_batches: the number of consecutive batches in which @urgent had any
 * @font_bytes: the bytes sent since the font was last looked for
 * @font_backoff: how many searches in a row have found no better grid
 * @large_change: whether a large change has arrived since the last step
 * @sending_large: whether one is being sent
 * @still_at: the time until which another would count as the next frame of a video
 * @font_search: scratch space
 */
struct servga_sender {
	struct servga_raster *raster;
	struct servga_text_grid console_grid;
	int sweep_x;
	int sweep_y;
	DECLARE_BITMAP(urgent, SERVGA_GRID_MAX);
	unsigned int urgent_batches;
	unsigned int font_bytes;
	unsigned int font_backoff;
	bool large_change;
	bool sending_large;
	u64 still_at;
	struct servga_font_search font_search;
};

/* Returns the cell of the text grid that holds a pixel. In the margins it is cut short. */
static inline struct servga_box servga_text_cell(const struct servga_raster *raster, int x, int y)
{
	const struct servga_text_grid *text = &raster->shown.text;

	return servga_box_intersect(servga_raster_box(raster), (struct servga_box){
		x - (x + text->width - text->x) % text->width,
		y - (y + text->height - text->y) % text->height, text->width, text->height
	});
}

/* send.c */
void servga_send_restart(struct servga_sender *sender);
void servga_send_schedule(struct servga_sender *sender, const struct servga_console *console,
			  const unsigned long *changed, unsigned int cells);
void servga_send_begin_batch(struct servga_sender *sender);
bool servga_send_step(struct servga_sender *sender);

/* font.c */
bool servga_glyph_read(struct servga_glyph *glyph, const struct servga_raster *raster,
		       struct servga_box cell);
struct servga_text_grid servga_font_find(struct servga_font_search *search,
					 const struct servga_raster *raster);
struct servga_text_grid servga_font_align(struct servga_font_search *search,
					  const struct servga_raster *raster);

/* paint.c */
bool servga_paint_cell(struct servga_raster *raster, struct servga_box cell);

/* scroll.c */
void servga_raster_mark_stale(struct servga_raster *raster, struct servga_box box, int colour);
void servga_scroll_set_area(struct servga_raster *raster);
void servga_send_copy(struct servga_raster *raster);

#endif
