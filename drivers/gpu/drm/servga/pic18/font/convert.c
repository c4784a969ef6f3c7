// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converting a frame to characters, for the PIC18 board's original firmware
 *
 * This firmware can show only its own font, so the characters have to be recognised in the frame's
 * pixels. A cell that is a glyph of the console's font, or else of the kernel's built-in font,
 * becomes the display's character for that glyph. Any other cell becomes a block or shade.
 */

#include <linux/kernel.h>

#include "pic18/font/font.h"

void servga_characters_init(struct servga_characters *chars, struct servga_screen *screen,
			    const struct servga_frame *frame)
{
	const struct servga_mode *mode = screen->base.mode;

	servga_source_init(&screen->source, frame, mode->gamut, __ffs(mode->cell_heights));
	screen->wanted.grid = screen->source.grid;
	servga_font_of_kernel(&chars->kernel, screen->source.grid.height);
	servga_mixes_init(&chars->mixes, &screen->source.palette);
}

static enum servga_char_match servga_characters_recognise(const struct servga_characters *chars,
							  const struct servga_cell *cell, u16 *code)
{
	enum servga_char_match match = SERVGA_CHAR_NONE;

	if (cell->kind == SERVGA_CELL_SOLID) {
		*code = servga_code(SERVGA_BLANK, cell->attr);
		return SERVGA_CHAR_EXACT;
	}
	if (cell->kind == SERVGA_CELL_DITHERED)
		return match;

	if (chars->console.height == chars->kernel.height)
		match = servga_font_recognise(&chars->console, cell, code);
	if (match == SERVGA_CHAR_NONE)
		match = servga_font_recognise(&chars->kernel, cell, code);
	return match;
}

static void servga_characters_read_cell(struct servga_characters *chars,
					struct servga_screen *screen, unsigned int i)
{
	const struct servga_source *source = &screen->source;
	struct servga_samples samples;
	struct servga_cell cell;
	bool has_samples = servga_cell_classify(&cell, &samples, source, i);
	u16 code;
	enum servga_char_match match = servga_characters_recognise(chars, &cell, &code);

	__assign_bit(i, chars->rounded, cell.inexact);
	__assign_bit(i, chars->replaced, match != SERVGA_CHAR_EXACT && !has_samples);
	if (match != SERVGA_CHAR_NONE) {
		servga_wanted_set(&screen->wanted, i, code, false, cell.kind == SERVGA_CELL_SHARP);
		return;
	}

	if (has_samples && !source->frame->undithered)
		cell.kind = SERVGA_CELL_DITHERED;
	if (!has_samples)
		servga_cell_from_pixels(&(struct servga_cell){}, &samples,
					servga_cell_pixels(source, i), source->frame->width,
					source->grid.height, &source->palette);
	code = servga_blocks_nearest(&chars->mixes, &source->palette, &cell, &samples);
	servga_wanted_set(&screen->wanted, i, code, true, false);
}

/* Sets the wanted cells from those that changed in the newest frame. */
void servga_characters_convert(struct servga_characters *chars, struct servga_screen *screen)
{
	struct servga_source *source = &screen->source;
	const struct servga_console *console = source->console;
	bool has_font = console->width && console->glyphs, was_in_rows = chars->in_rows;
	unsigned int i, cells = source->grid.cells;

	if (has_font && (!chars->console.height || chars->console_serial != console->serial))
		servga_font_of_console(&chars->console, console);
	chars->console_serial = console->serial;

	chars->in_rows = has_font && console->height != source->grid.height &&
			 servga_rows_read(screen, &chars->console, &chars->top);
	if (chars->in_rows)
		return;

	if (was_in_rows)
		bitmap_set(source->changed, 0, cells);
	for_each_set_bit(i, source->changed, cells)
		servga_characters_read_cell(chars, screen, i);
	screen->base.losses = (bitmap_empty(chars->rounded, cells) ? 0 : BIT(SERVGA_LOSS_COLOURS)) |
			      (bitmap_empty(chars->replaced, cells) ? 0 : BIT(SERVGA_LOSS_FONT));
}
