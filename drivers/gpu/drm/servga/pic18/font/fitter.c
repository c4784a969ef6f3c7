// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fitter for a text mode with a fixed font, as in the pic18 board's stock firmware
 *
 * A cell that is a glyph of the console's font, or else of the kernel's, becomes the display's
 * character for that glyph. Any other cell becomes a block or shade character.
 */

#include <linux/kernel.h>

#include "pic18/font/blocks.h"
#include "pic18/font/rows.h"

/**
 * struct servga_glyph_state - The glyph fitter's state
 * @console: the font of the last console that had one; its text may outlast it in the frame
 * @console_serial: the serial number of the console that was last looked at
 * @kernel: the built-in font that is as high as a cell, with which other programs draw too
 * @mixes: the colours of the blocks and shades
 * @in_rows: whether the wanted cells are the console's rows instead of the frame's cells
 * @top: with @in_rows, the console's row at the top of the display
 * @rounded: the cells whose colours are approximate
 * @replaced: the cells whose pattern the display's font lacks
 */
struct servga_glyph_state {
	struct servga_font console;
	u32 console_serial;
	struct servga_font kernel;
	struct servga_mixes mixes;
	bool in_rows;
	unsigned int top;
	DECLARE_BITMAP(rounded, SERVGA_GRID_MAX);
	DECLARE_BITMAP(replaced, SERVGA_GRID_MAX);
};

static size_t servga_glyphs_state_size(const struct servga_mode *mode)
{
	return sizeof(struct servga_glyph_state);
}

static void servga_glyphs_start(struct servga_fit *fit)
{
	struct servga_glyph_state *glyphs = fit->state;

	servga_font_of_kernel(&glyphs->kernel, fit->wanted.grid.height);
	servga_mixes_init(&glyphs->mixes, &fit->source.palette);
}

static enum servga_char_match servga_glyphs_recognise(const struct servga_glyph_state *glyphs,
						      const struct servga_cell *cell, u16 *code)
{
	enum servga_char_match match = SERVGA_CHAR_NONE;

	if (cell->kind == SERVGA_CELL_SOLID) {
		*code = servga_code(SERVGA_BLANK, cell->attr);
		return SERVGA_CHAR_EXACT;
	}
	if (cell->kind == SERVGA_CELL_DITHERED)
		return match;

	if (glyphs->console.height == glyphs->kernel.height)
		match = servga_font_recognise(&glyphs->console, cell, code);
	if (match == SERVGA_CHAR_NONE)
		match = servga_font_recognise(&glyphs->kernel, cell, code);
	return match;
}

static void servga_glyphs_read_cell(struct servga_fit *fit, const u32 *frame, unsigned int i)
{
	struct servga_glyph_state *glyphs = fit->state;
	struct servga_samples samples;
	struct servga_cell cell;
	bool has_samples = servga_fit_classify(fit, frame, i, &cell, &samples);
	u16 code;
	enum servga_char_match match = servga_glyphs_recognise(glyphs, &cell, &code);

	__assign_bit(i, glyphs->rounded, cell.inexact);
	__assign_bit(i, glyphs->replaced, match != SERVGA_CHAR_EXACT && !has_samples);
	if (match != SERVGA_CHAR_NONE) {
		servga_wanted_set(&fit->wanted, i, code, false, cell.kind == SERVGA_CELL_SHARP);
		return;
	}

	if (has_samples && !fit->source.frame->undithered)
		cell.kind = SERVGA_CELL_DITHERED;
	if (!has_samples)
		servga_cell_from_pixels(&(struct servga_cell){}, &samples,
					frame + servga_fit_offset(fit, i), fit->mode->width,
					fit->wanted.grid.height, &fit->source.palette);
	code = servga_blocks_nearest(&glyphs->mixes, &fit->source.palette, &cell, &samples);
	servga_wanted_set(&fit->wanted, i, code, true, false);
}

static void servga_glyphs_read_cells(struct servga_fit *fit, const u32 *frame)
{
	const struct servga_glyph_state *glyphs = fit->state;
	struct servga_wanted *wanted = &fit->wanted;
	unsigned int i;

	for_each_set_bit(i, wanted->changed, wanted->grid.cells)
		servga_glyphs_read_cell(fit, frame, i);

	wanted->losses = 0;
	if (!bitmap_empty(glyphs->rounded, wanted->grid.cells))
		wanted->losses |= BIT(SERVGA_LOSS_COLOURS);
	if (!bitmap_empty(glyphs->replaced, wanted->grid.cells))
		wanted->losses |= BIT(SERVGA_LOSS_FONT);
}

static bool servga_glyphs_read(struct servga_fit *fit, const u32 *frame)
{
	const struct servga_console *console = fit->source.console;
	bool has_font = console->width && console->glyphs;
	struct servga_glyph_state *glyphs = fit->state;
	bool was_in_rows = glyphs->in_rows;

	if (has_font && (!glyphs->console.height || glyphs->console_serial != console->serial))
		servga_font_of_console(&glyphs->console, console);
	glyphs->console_serial = console->serial;

	glyphs->in_rows = has_font && console->height != fit->wanted.grid.height &&
			  servga_rows_read(fit, &glyphs->console, &glyphs->top);
	if (glyphs->in_rows)
		return false;

	if (was_in_rows)
		bitmap_set(fit->wanted.changed, 0, fit->wanted.grid.cells);
	servga_glyphs_read_cells(fit, frame);
	return false;
}

const struct servga_fitter servga_glyph_fitter = {
	.state_size = servga_glyphs_state_size,
	.start = servga_glyphs_start,
	.read = servga_glyphs_read,
};
