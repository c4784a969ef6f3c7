// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drawing commands that the Agon and the AVR display share, in the BBC Micro's VDU codes
 *
 * A VDU code is a control character followed by its operands; any other character is printed.
 * Rectangles use the code PLOT, which moves the graphics cursor or draws from its previous
 * positions. The driver remembers the display's text cursor and colours, its pen, to avoid setting
 * them again.
 */

#include <linux/kernel.h>

#include "raster/vdu/vdu.h"

#define PLOT_RECTANGLE	101
#define TAB_COST	3
/* Two colours, a tab and the character */
#define PRINT_COST	12

static const struct servga_vdu_ops *servga_vdu_ops(const struct servga_raster *raster)
{
	return container_of(raster->ops, struct servga_vdu_ops, raster);
}

/* Allows for the time that the display takes to draw a box. */
void servga_vdu_add_busy(struct servga_raster *raster, struct servga_box box)
{
	raster->base.batch->busy_us += box.width * box.height * servga_vdu_ops(raster)->pixel_us;
}

void servga_vdu_colour(struct servga_raster *raster, enum servga_pen_role role, u16 colour)
{
	if (to_vdu(raster)->pen.colour[role] != colour)
		servga_vdu_ops(raster)->colour(raster, role, colour);
	to_vdu(raster)->pen.colour[role] = colour;
}

/* Marks the display's pen, font and palette as unknown. */
void servga_vdu_invalidate(struct servga_raster *raster)
{
	servga_vdu_forget_pen(raster);
	memset(&raster->shown.glyphs, 0, sizeof(raster->shown.glyphs));
	memset(raster->shown.palette, 0xff, sizeof(raster->shown.palette));
}

/* Sends a PLOT code with coordinates in the frame. */
static void servga_vdu_plot(struct servga_raster *raster, u8 code, int x, int y)
{
	servga_vdu_ops(raster)->plot(raster, code, x, raster->base.mode->border + y);
}

void servga_vdu_fill(struct servga_raster *raster, struct servga_box box, u16 colour)
{
	servga_vdu_colour(raster, SERVGA_PEN_FILL, colour);
	servga_vdu_plot(raster, SERVGA_PLOT_MOVE, box.x, box.y);
	servga_vdu_plot(raster, PLOT_RECTANGLE, servga_box_right(box) - 1,
			servga_box_bottom(box) - 1);
	servga_vdu_add_busy(raster, box);
}

/* Clears the borders above and below the frame. */
void servga_vdu_borders(struct servga_raster *raster)
{
	int width = raster->width, lines = raster->lines;
	int above = raster->base.mode->border,
	    below = raster->base.mode->screen_lines - lines - above;

	if (!above)
		return;
	servga_vdu_fill(raster, (struct servga_box){ 0, -above, width, above }, 0);
	servga_vdu_fill(raster, (struct servga_box){ 0, lines, width, below }, 0);
}

/* Sets up the display and clears it to black. */
void servga_vdu_clear(struct servga_raster *raster)
{
	to_vdu(raster)->palette_ambiguous = false;
	raster->ops->encoder.setup(&raster->base);
	servga_vdu_fill(raster, servga_raster_box(raster), 0);
}

void servga_vdu_copy(struct servga_raster *raster, const struct servga_copy *copy)
{
	struct servga_box from = servga_box_shift(copy->to, copy->dx, copy->dy);

	servga_vdu_plot(raster, SERVGA_PLOT_MOVE, from.x, from.y);
	servga_vdu_plot(raster, SERVGA_PLOT_MOVE, servga_box_right(from) - 1,
			servga_box_bottom(from) - 1);
	servga_vdu_plot(raster, servga_vdu_ops(raster)->copy_code, copy->to.x,
			servga_box_bottom(copy->to) - 1);
	servga_vdu_add_busy(raster, from);
	servga_vdu_add_busy(raster, copy->to);
}

static void servga_vdu_goto(struct servga_raster *raster, unsigned int col, unsigned int row)
{
	struct servga_vdu_pen *pen = &to_vdu(raster)->pen;

	if (row != pen->row || col - pen->col >= TAB_COST) {
		servga_emit(raster, SERVGA_VDU_TAB, col, row);
		pen->col = col;
		pen->row = row;
	}
	for (; pen->col < col; pen->col++)
		servga_emit(raster, SERVGA_VDU_RIGHT);
}

/* Returns a glyph's character, defining it if needed; or 0 if there is no room to print it too. */
static u8 servga_vdu_character(struct servga_raster *raster, struct servga_glyph *glyph)
{
	const struct servga_vdu_ops *vdu = servga_vdu_ops(raster);
	struct servga_glyphs *glyphs = &raster->shown.glyphs;
	u8 number = servga_glyphs_find(glyphs, glyph, &raster->shown.text);
	bool full = glyphs->count == vdu->glyphs;

	if (!number) {
		if (servga_room(raster) < vdu->raster.costs.glyph +
						  servga_text_glyph_size(&raster->shown.text) +
						  PRINT_COST)
			return 0;
		number = servga_glyphs_add(glyphs, glyph, vdu->glyphs);
		vdu->define(raster, vdu->character(number), glyph, full);
	}
	servga_glyphs_touch(glyphs, number);
	return vdu->character(number);
}

bool servga_vdu_print(struct servga_raster *raster, struct servga_box cell,
		      struct servga_glyph *glyph)
{
	const struct servga_text_grid *text = &raster->shown.text;
	struct servga_vdu_pen *pen = &to_vdu(raster)->pen;
	u8 character = ' ';

	if (servga_room(raster) < PRINT_COST)
		return false;
	if (glyph->fg != glyph->bg) {
		character = servga_vdu_character(raster, glyph);
		if (!character)
			return false;
		servga_vdu_colour(raster, SERVGA_PEN_FG, glyph->fg);
	}
	servga_vdu_colour(raster, SERVGA_PEN_BG, glyph->bg);
	servga_vdu_goto(raster, cell.x / text->width, cell.y / text->height);
	servga_emit(raster, character);
	servga_vdu_add_busy(raster, cell);

	pen->col++;
	if (servga_box_right(cell) + text->width > raster->width) {
		pen->col = 0;
		pen->row++;
	}
	return true;
}
