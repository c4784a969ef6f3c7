// SPDX-License-Identifier: GPL-2.0-only
/*
 * What displays that speak BBC VDU codes have in common
 *
 * Defining a character leaves alone what was drawn with it, so the font is a cache of shapes with
 * no limit on what is on the screen. A cell of more than two colours goes as a bitmap.
 */

#include <linux/kernel.h>

#include "display/vdu.h"

#define PLOT_RECTANGLE	101
#define TAB_COST	3

static const struct servga_vdu *to_vdu(const struct servga_slice *slice)
{
	return container_of(slice->mode->painter, struct servga_vdu, painter);
}

static void servga_vdu_spend(struct servga_slice *slice, unsigned int pixels)
{
	slice->batch->busy_us += pixels * to_vdu(slice)->pixel_us;
}

void servga_vdu_colour(struct servga_slice *slice, enum servga_use use, u16 colour)
{
	if (slice->screen->pen.colour[use] != colour)
		to_vdu(slice)->colour(slice, use, colour);
	slice->screen->pen.colour[use] = colour;
}

/* Assumes nothing more about the display's pen, font and palette. */
void servga_vdu_forget(struct servga_slice *slice)
{
	servga_screen_forget_pen(slice->screen);
	memset(&slice->screen->font, 0, sizeof(slice->screen->font));
	memset(slice->screen->palette, 0xff, sizeof(slice->screen->palette));
}

static void servga_vdu_rectangle(struct servga_slice *slice, int col, int cols, int top, int bottom,
				 u16 colour)
{
	servga_vdu_colour(slice, SERVGA_BRUSH, colour);
	to_vdu(slice)->plot(slice, SERVGA_PLOT_MOVE, col * SERVGA_CELL_WIDTH, top);
	to_vdu(slice)->plot(slice, PLOT_RECTANGLE, (col + cols) * SERVGA_CELL_WIDTH - 1,
			    bottom - 1);
	servga_vdu_spend(slice, cols * SERVGA_CELL_WIDTH * (bottom - top));
}

/* Blackens what is above and below the picture. */
void servga_vdu_borders(struct servga_slice *slice)
{
	const struct servga_grid *grid = &slice->screen->grid;

	if (!slice->mode->border)
		return;
	servga_vdu_rectangle(slice, 0, grid->columns, 0, slice->mode->border, 0);
	servga_vdu_rectangle(slice, 0, grid->columns, servga_vdu_top(slice, grid->rows),
			     slice->mode->screen_lines, 0);
}

void servga_vdu_fill(struct servga_slice *slice, const struct servga_area *area, u64 code)
{
	if (!servga_code_is_solid(code))
		return;
	servga_vdu_rectangle(slice, area->col, area->cols, servga_vdu_top(slice, area->row),
			     servga_vdu_top(slice, area->row + area->rows),
			     servga_raster_colour(code));
	servga_screen_fill(slice->screen, area, code);
}

/* Primes the display and blackens the picture. */
void servga_vdu_clear(struct servga_slice *slice)
{
	const struct servga_grid *grid = &slice->screen->grid;

	slice->mode->painter->prime(slice);
	servga_vdu_fill(slice, &(struct servga_area){ 0, 0, grid->columns, grid->rows }, 0);
}

void servga_vdu_copy(struct servga_slice *slice, const struct servga_area *area, int dx, int dy)
{
	const struct servga_vdu *vdu = to_vdu(slice);
	int left = area->col * SERVGA_CELL_WIDTH, width = area->cols * SERVGA_CELL_WIDTH;
	int from = left + dx * SERVGA_CELL_WIDTH, end = area->row + area->rows;

	vdu->plot(slice, SERVGA_PLOT_MOVE, from, servga_vdu_top(slice, area->row + dy));
	vdu->plot(slice, SERVGA_PLOT_MOVE, from + width - 1, servga_vdu_top(slice, end + dy) - 1);
	vdu->plot(slice, vdu->copy_code, left, servga_vdu_top(slice, end) - 1);
	servga_vdu_spend(slice, 2 * width * area->rows * slice->screen->grid.height);
	servga_screen_copy(slice->screen, area, dx, dy);
}

static void servga_vdu_goto(struct servga_slice *slice, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &slice->screen->pen;

	if (row != pen->row || col - pen->col >= TAB_COST) {
		servga_batch_add(slice->batch, SERVGA_VDU_TAB, col, row);
		pen->col = col;
		pen->row = row;
	}
	for (; pen->col < col; pen->col++)
		servga_slice_put(slice, SERVGA_VDU_RIGHT);
}

/* Returns the character for a shape, which may be turned into its inverse. */
static u8 servga_vdu_glyph(struct servga_slice *slice, struct servga_shape *shape)
{
	const struct servga_vdu *vdu = to_vdu(slice);
	struct servga_tiles *font = &slice->screen->font;
	int glyph = servga_tiles_find(font, &shape->pattern);
	union servga_pattern inverse = shape->pattern;

	if (glyph < 0) {
		servga_pattern_invert(&inverse, slice->screen->grid.height);
		glyph = servga_tiles_find(font, &inverse);
		if (glyph >= 0)
			swap(shape->ink, shape->paper);
	}
	if (glyph < 0) {
		glyph = servga_tiles_victim(font, vdu->glyphs + 1);
		vdu->define(slice, vdu->character(glyph), &shape->pattern,
			    font->tile[glyph].cached);
		servga_tiles_define(font, glyph, &shape->pattern, false);
	}
	font->tile[glyph].used = ++font->clock;
	return vdu->character(glyph);
}

static void servga_vdu_print(struct servga_slice *slice, unsigned int col, unsigned int row,
			     struct servga_shape *shape)
{
	const struct servga_grid *grid = &slice->screen->grid;
	struct servga_pen *pen = &slice->screen->pen;
	u8 character = ' ';

	if (shape->ink != shape->paper) {
		character = servga_vdu_glyph(slice, shape);
		servga_vdu_colour(slice, SERVGA_INK, shape->ink);
	}
	servga_vdu_colour(slice, SERVGA_PAPER, shape->paper);
	servga_vdu_goto(slice, col, row);
	servga_slice_put(slice, character);

	if (++pen->col == grid->columns) {
		pen->col = 0;
		pen->row++;
	}
}

/* Returns whether a cell can be printed, and if so its shape. */
static bool servga_vdu_is_text(const struct servga_slice *slice, unsigned int col, unsigned int row,
			       struct servga_shape *shape)
{
	const struct servga_grid *grid = &slice->screen->grid;

	if (!to_vdu(slice)->last_cell && row * grid->columns + col == grid->cells - 1)
		return false;
	return servga_raster_shape(servga_vdu_pixels(slice, col, row), grid->height, shape);
}

unsigned int servga_vdu_cells(struct servga_slice *slice, unsigned int row, unsigned int from,
			      unsigned int to, const u64 *codes, const bool *needed)
{
	const struct servga_vdu *vdu = to_vdu(slice);

	for (unsigned int col = from, count; col < to; col += count) {
		struct servga_shape shape;

		count = 1;
		if (!needed[col])
			continue;

		if (servga_vdu_is_text(slice, col, row, &shape)) {
			if (servga_slice_room(slice) < vdu->glyph_cost)
				return col;
			servga_vdu_print(slice, col, row, &shape);
		} else {
			while (col + count < to && needed[col + count] &&
			       !servga_vdu_is_text(slice, col + count, row, &shape))
				count++;
			count = vdu->bitmap(slice, col, row, count);
			if (!count)
				return col;
		}
		servga_vdu_spend(slice, count * SERVGA_CELL_WIDTH * slice->screen->grid.height);
		memcpy(servga_screen_cell(slice->screen, col, row), codes + col,
		       count * sizeof(*codes));
	}
	return to;
}
