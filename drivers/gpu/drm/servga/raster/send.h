/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner's strategy for displays that store every pixel: the interfaces between its files */
#ifndef SERVGA_RASTER_SEND_H
#define SERVGA_RASTER_SEND_H

#include "plan/ops.h"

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
 * struct servga_rough - Whether large changes follow one another, as in a video
 * @sending: whether the last of them is being sent
 * @still_at: the time until which another would count as following it
 */
struct servga_rough {
	bool sending;
	u64 still_at;
};

/* Returns the cell of a text grid that holds a pixel. In the margins it is cut short. */
static inline struct servga_box servga_text_cell(const struct servga_text_grid *text,
						 const struct servga_raster *raster, int x, int y)
{
	return servga_box_intersect(servga_raster_box(raster), (struct servga_box){
		x - (x + text->width - text->x) % text->width,
		y - (y + text->height - text->y) % text->height, text->width, text->height
	});
}

/* copy.c */
void servga_pixels_reset(struct servga_raster *raster, struct servga_box box, int colour);
void servga_pixels_set_scroll(const struct servga_paint_ctx *ctx);
void servga_pixels_copy(struct servga_paint_ctx *ctx);

/* font.c */
bool servga_glyph_read(struct servga_glyph *glyph, const struct servga_raster *raster,
		       struct servga_box cell);
struct servga_text_grid servga_font_find(struct servga_font_search *search,
					 const struct servga_paint_ctx *ctx);

/* paint.c */
bool servga_pixels_paint(struct servga_paint_ctx *ctx, struct servga_box cell);

/* rough.c */
void servga_rough_change(struct servga_rough *rough, struct servga_planner *planner);
void servga_rough_frame_sent(struct servga_planner *planner, u64 serial);
bool servga_rough_drained(struct servga_rough *rough, struct servga_planner *planner);

#endif
