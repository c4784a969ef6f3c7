// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding which of the display's colours each part of a frame is shown in
 *
 * A frame that the display can show exactly needs no more. In any other, the marks are found
 * (marks.c), each is rounded to a colour that the display can make, and a palette that can follow
 * the frame is adapted (adapt.c). Cells whose pixels are unchanged may then need other colours, so
 * this file also works out which of them must be converted again.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

/* In &servga_converter.recipe: whether the cell belongs to the drawing */
#define RECIPE_DRAWING	BIT(15)
/* The rest is a hash of its marks' entries, as digits in this base, a prime above 64. */
#define RECIPE_BASE	67

static void servga_convert_forget_cell(struct servga_converter *conv, unsigned int i)
{
	int x = i % conv->grid.columns * SERVGA_SIDE, top = i / conv->grid.columns * SERVGA_SIDE;

	for (int y = top; y < top + SERVGA_SIDE; y++)
		servga_raster_forget(conv, y, x, x + SERVGA_SIDE);
	__set_bit(i, conv->changed);
}

/* Has the cells whose bit in @cells equals @value converted afresh. */
void servga_convert_again(struct servga_converter *conv, const unsigned long *cells, bool value)
{
	for (unsigned int i = 0; i < conv->grid.cells; i++)
		if (test_bit(i, cells) == value)
			servga_convert_forget_cell(conv, i);
}

/* Has the pixels that show any of a mask of entries converted again. */
void servga_convert_vacate(struct servga_converter *conv, unsigned int entries)
{
	const struct servga_raster *raster = conv->raster;

	for (int y = 0; entries && y < raster->lines; y++) {
		for (int x = 0; x < raster->width; x++) {
			if (!(entries >> servga_raster_colour(raster, x, y) & 1))
				continue;
			servga_raster_forget(conv, y, x, x + 1);
			__set_bit(y / SERVGA_SIDE * conv->grid.columns + x / SERVGA_SIDE,
				  conv->changed);
		}
	}
}

/*
 * Rounds a colour that is not to be dithered to one that the display can make. With few bits it
 * keeps its hue, and its contrast with the colour that it is drawn @on; a background is on itself.
 */
static u32 servga_colours_round(const struct servga_converter *conv, u32 rgb, u32 on)
{
	const struct servga_console *console = &conv->frame->console;
	const struct servga_palette *gamut = &conv->gamut;
	unsigned int bits = conv->raster->base.mode->palette_bits;
	u8 colour = servga_palette_match(gamut, rgb);
	int index = servga_console_index(console, rgb);

	if (bits > 2)
		return servga_colour_round(rgb, bits);
	if (colour != SERVGA_NO_COLOUR)
		return gamut->rgb[colour];

	/* With reverse video, a console's colour must round alike as text and as background. */
	if (index >= 0)
		on = index && rgb != console->palette[0] ? console->palette[0] : rgb;
	colour = servga_colour_background(gamut, console, on);
	/* Passing a colour as its own background asks for its hue, and no contrast. */
	if (on != rgb)
		colour = servga_colour_foreground(gamut, console, rgb, index > 0 ? rgb : on,
						  colour);
	return gamut->rgb[colour];
}

/* Returns a cell's recipe: a hash of its marks' entries, which changes if its colours would. */
static u16 servga_colours_recipe(const struct servga_converter *conv, unsigned int i)
{
	const struct servga_marks *marks = &conv->marks;
	const struct servga_survey *cell = &marks->survey[i];
	const u32 colours[] = { cell->ground, cell->ink, cell->fill };
	bool drawing = test_bit(i, marks->drawing);
	u32 recipe = 0;

	if (!drawing && cell->texture == SERVGA_TEXTURE_NOISY && !cell->ground_is_pure)
		return 0;
	for (unsigned int n = 0; n < ARRAY_SIZE(colours); n++) {
		const struct servga_mark *mark = servga_marks_find(marks, colours[n]);

		if (drawing && !n)
			mark = servga_regions_ground(marks, i);
		recipe *= RECIPE_BASE;
		/* Dithering leaves the picture's own colours as they are, marks or not. */
		if (mark && (drawing || (servga_regions_is_drawn(marks, i, mark) &&
					 !(servga_palette_matches(&conv->palette, mark->rgb) &
					   conv->picture_colours))))
			recipe += mark->entry + 1;
	}
	return recipe % RECIPE_DRAWING | drawing * RECIPE_DRAWING;
}

/* Gives each mark one of the drawing's colours, and has the cells that this affects converted. */
static void servga_colours_assign(struct servga_converter *conv)
{
	struct servga_marks *marks = &conv->marks;
	u64 solid = conv->drawing_colours & ~(u64)conv->adapter.shades;

	conv->edge_colours = conv->adaptive ? conv->adapter.shades : conv->drawing_colours;
	for (unsigned int n = 0; n < marks->count; n++) {
		struct servga_mark *mark = marks->mark[n];

		mark->entry = servga_palette_nearest_hue(&conv->palette, solid, mark->shown);
		if (mark->on_page)
			conv->edge_colours |= BIT_ULL(mark->entry);
	}

	for (unsigned int i = 0; i < conv->grid.cells; i++) {
		u16 recipe = servga_colours_recipe(conv, i);

		if (recipe != conv->recipe[i] && !test_bit(i, conv->moved))
			servga_convert_forget_cell(conv, i);
		conv->recipe[i] = recipe;
	}
}

/* Prepares to convert the changed cells of an RGB frame, and adds those that need other colours. */
void servga_colours_choose(struct servga_converter *conv)
{
	u64 all = U64_MAX >> (64 - conv->palette.count);
	struct servga_marks *marks = &conv->marks;

	if (conv->adaptive ? servga_adapt_exactly(conv) : !conv->strips.inexact) {
		bitmap_or(conv->changed, conv->changed, conv->inexact, conv->grid.cells);
		conv->drawing_colours = all;
		conv->edge_colours = all;
		conv->picture_colours = all;
		conv->exact = true;
		return;
	}

	/* Rounding a flat area to five bits loses nothing. With fewer, dithering is truer. */
	servga_marks_update(marks, &conv->strips, conv->raster->base.mode->palette_bits > 2);
	servga_regions_find(marks);
	for (unsigned int n = 0; n < marks->count; n++) {
		struct servga_mark *mark = marks->mark[n];
		bool is_text = !servga_mark_is_ground(mark) &&
			       servga_colour_max_diff(mark->rgb, mark->on) >= SERVGA_DRAWN_CONTRAST;

		mark->shown = servga_colours_round(conv, mark->rgb, is_text ? mark->on : mark->rgb);
	}
	if (conv->adaptive) {
		servga_adapt(conv);
		servga_dither_reset(conv);
	} else {
		conv->drawing_colours = all;
		conv->picture_colours = all;
	}
	servga_colours_assign(conv);
	conv->exact = false;
}

/* Sets the palette that the display must have. Returns false if that makes any pixel inexact. */
bool servga_colours_set_palette(struct servga_converter *conv)
{
	const struct servga_frame *frame = conv->frame;
	struct servga_raster *raster = conv->raster;
	const struct servga_mode *mode = raster->base.mode;
	DECLARE_BITMAP(rounded, SERVGA_LUT_SIZE) = {};

	if (!conv->indexed) {
		memcpy(raster->palette, conv->palette.rgb, SERVGA_COLOURS * sizeof(u32));
		return true;
	}

	/* Entries that no pixel can have are not worth sending. */
	for (unsigned int i = 0; i <= frame->index_bits; i++) {
		u32 rgb = frame->palette[i];

		raster->palette[i] = rgb;
		if (mode->palette_bits > 2 || servga_palette_matches(&conv->gamut, rgb))
			continue;
		__set_bit(i, rounded);
		if (conv->adaptive && servga_console_index(&frame->console, rgb) >= 0)
			raster->palette[i] = servga_colours_round(conv, rgb, rgb);
	}
	if (bitmap_empty(rounded, SERVGA_LUT_SIZE))
		return true;
	for (int n = 0; n < raster->width * raster->lines; n++)
		if (test_bit(raster->pixel[n] & raster->colour_mask, rounded))
			return false;
	return true;
}
