// SPDX-License-Identifier: GPL-2.0-only
/*
 * Showing a console whose font is not as high as the cells of the PIC18 board's original firmware
 *
 * Each row of the console takes one row of the display, whatever its height in the frame. If the
 * console has more rows, the display shows the last that are in use, where a shell has its prompt.
 * For example, 60 full rows in an 8x8 font appear as their last 40.
 */

#include <linux/kernel.h>

#include "frame/colour.h"
#include "pic18/font/font.h"

/**
 * struct servga_rows_survey - What the frame holds, when it is read in the console's rows
 * @characters: the cells that are glyphs of the font
 * @others: the cells that the console cannot have drawn
 * @first: the first row that has a character
 * @end: the row after the last that has one
 */
struct servga_rows_survey {
	unsigned int characters;
	unsigned int others;
	unsigned int first;
	unsigned int end;
};

/* Reads one of the console's cells. Unless it is blank or a glyph, @code marks it as missing. */
static enum servga_char_match servga_rows_cell(const struct servga_screen *screen,
					       const struct servga_font *font, unsigned int i,
					       struct servga_cell *cell, u16 *code)
{
	struct servga_block block = servga_block_of(&screen->source.strips, font->height, i);
	enum servga_shape_fit result = SERVGA_SHAPE_NONE;
	struct servga_shape shape;
	u8 colour[2];

	*code = servga_code(SERVGA_CHARSET_MISSING, SERVGA_COLOURS - 1);
	if (servga_block_shape(&block, &shape))
		result = servga_classify_block(&screen->source, &block, &shape, colour);
	*cell = (struct servga_cell){ shape.pattern, .inexact = result != SERVGA_SHAPE_EXACT };
	if (result == SERVGA_SHAPE_NONE)
		return SERVGA_CHAR_NONE;

	servga_cell_set_colours(cell, colour, font->height);
	if (cell->kind == SERVGA_CELL_SHARP)
		return servga_font_recognise(font, cell, code);
	*code = servga_code(SERVGA_BLANK, cell->attr);
	return SERVGA_CHAR_EXACT;
}

static struct servga_rows_survey servga_rows_survey(const struct servga_screen *screen,
						    const struct servga_font *font,
						    const struct servga_grid *grid)
{
	struct servga_rows_survey survey = {};

	for (unsigned int i = 0; i < grid->cells; i++) {
		struct servga_cell cell;
		u16 code;

		if (servga_rows_cell(screen, font, i, &cell, &code) == SERVGA_CHAR_NONE) {
			survey.others++;
		} else if (cell.kind == SERVGA_CELL_SHARP) {
			if (!survey.characters++)
				survey.first = i / grid->columns;
			survey.end = i / grid->columns + 1;
		}
	}
	return survey;
}

/* Sets the wanted cells from the console's, starting at its row @top. */
static void servga_rows_copy(struct servga_screen *screen, const struct servga_font *font,
			     const struct servga_grid *grid, unsigned int top)
{
	u8 margin = servga_colour_background(&screen->source.palette, screen->source.console,
					     screen->source.console->palette[0]);
	struct servga_wanted *wanted = &screen->wanted;

	for (unsigned int i = 0; i < wanted->grid.cells; i++) {
		unsigned int from = top * grid->columns + i;
		u16 code = servga_code_solid(margin);
		struct servga_cell cell = {};

		if (from < grid->cells && servga_rows_cell(screen, font, from, &cell, &code))
			screen->base.losses |= BIT(SERVGA_LOSS_FONT);
		if (cell.inexact)
			screen->base.losses |= BIT(SERVGA_LOSS_COLOURS);
		__assign_bit(i, screen->source.changed, code != wanted->code[i]);
		if (code != wanted->code[i])
			servga_wanted_set(wanted, i, code, false, !servga_code_is_solid(code));
	}
}

/**
 * servga_rows_read() - Set the wanted cells and their losses from the console's rows
 * @screen: the screen, with a frame that a console draws
 * @font: the console's font
 * @top: the console's row at the top of the display; it moves only when it has to
 *
 * Return: false, having changed nothing, if the frame is not mostly the console's text.
 */
bool servga_rows_read(struct servga_screen *screen, const struct servga_font *font,
		      unsigned int *top)
{
	struct servga_grid grid = servga_grid_of(screen->base.mode->width, screen->base.mode->lines,
						 font->height);
	struct servga_rows_survey survey = servga_rows_survey(screen, font, &grid);
	int rows = screen->wanted.grid.rows, lowest = max((int)survey.end - rows, 0);
	int highest = clamp((int)survey.end + 1 - rows, 0, max((int)grid.rows - rows, 0));

	if (survey.characters <= survey.others)
		return false;

	/* A row may stay free at the bottom, or a cursor that blinks there would move the text. */
	*top = clamp((int)*top, lowest, highest);
	screen->base.losses = survey.first < *top ? BIT(SERVGA_LOSS_FONT) : 0;
	servga_rows_copy(screen, font, &grid, *top);
	return true;
}
