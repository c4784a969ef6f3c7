// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding which of the display's colours each part of a frame is shown in
 *
 * A frame that the display can show exactly needs no more. In any other, the marks are found
 * (marks.c), each is rounded to a colour that the display can make, and a palette that can follow
 * the frame is adapted (adapt.c or adapt256.c). Cells whose pixels are unchanged may then need
 * other colours, so this file also works out which of them must be converted again.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

/* In &servga_converter.recipe: whether the cell belongs to the drawing */
#define RECIPE_DRAWING	BIT(15)
/* The rest is a hash of its marks' entries, as digits in this base, a prime above 256. */
#define RECIPE_BASE	257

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

/* Has the pixels that show any of a bitmap of %SERVGA_LUT_SIZE entries converted again. */
void servga_convert_vacate(struct servga_converter *conv, const unsigned long *entries)
{
	const struct servga_raster *raster = conv->raster;

	if (bitmap_empty(entries, SERVGA_LUT_SIZE))
		return;
	for (int y = 0; y < raster->lines; y++) {
		for (int x = 0; x < raster->width; x++) {
			if (!test_bit(servga_raster_colour(raster, x, y), entries))
				continue;
			servga_raster_forget(conv, y, x, x + 1);
			__set_bit(y / SERVGA_SIDE * conv->grid.columns + x / SERVGA_SIDE,
				  conv->changed);
		}
	}
}

/* Returns how many pixels of cell @i no copy has brought there. */
static unsigned int servga_colours_uncopied(const struct servga_converter *conv, unsigned int i)
{
	struct servga_box cell = {
		i % conv->grid.columns * SERVGA_SIDE, i / conv->grid.columns * SERVGA_SIDE,
		SERVGA_SIDE, SERVGA_SIDE
	};
	int copied = 0;

	for (unsigned int n = 0; test_bit(i, conv->moved) && n < conv->raster->copies; n++) {
		struct servga_box both = servga_box_intersect(cell, conv->raster->copy[n].to);

		copied = max(copied, both.width * both.height);
	}
	return SERVGA_CELL_PIXELS - copied;
}

/* Returns about how many of the picture's pixels are new: not just moved, or under a new label. */
unsigned int servga_colours_new_pixels(const struct servga_converter *conv)
{
	const struct servga_marks *marks = &conv->marks;
	unsigned int pixels = 0, i;

	for_each_set_bit(i, conv->changed, conv->grid.cells)
		if (!test_bit(i, marks->drawing) &&
		    !servga_marks_find(marks, marks->survey[i].ground) &&
		    !servga_marks_find(marks, marks->survey[i].ink))
			pixels += servga_colours_uncopied(conv, i);
	return pixels;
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

/* Gives each mark one of the drawing's colours, in a palette of at most 64. */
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
}

/* Has the cells converted again whose marks have other entries than before. */
static void servga_colours_check_recipes(struct servga_converter *conv)
{
	for (unsigned int i = 0; i < conv->grid.cells; i++) {
		u16 recipe = servga_colours_recipe(conv, i);

		if (recipe != conv->recipe[i] && !test_bit(i, conv->moved))
			servga_convert_forget_cell(conv, i);
		conv->recipe[i] = recipe;
	}
}

/* Returns whether the display can show the frame exactly, after any change to its palette. */
static bool servga_colours_fit(struct servga_converter *conv)
{
	if (conv->adapter256)
		return servga_adapt256_exactly(conv);
	return conv->adaptive ? servga_adapt_exactly(conv) : !conv->strips.inexact;
}

/* Prepares to convert the changed cells of an RGB frame, and adds those that need other colours. */
void servga_colours_choose(struct servga_converter *conv)
{
	u64 all = U64_MAX >> (64 - conv->palette.count);
	struct servga_marks *marks = &conv->marks;

	if (servga_colours_fit(conv)) {
		bitmap_or(conv->changed, conv->changed, conv->inexact, conv->grid.cells);
		conv->drawing_colours = all;
		conv->edge_colours = all;
		conv->picture_colours = all;
		conv->exact = true;
		return;
	}

	marks->moving = !bitmap_empty(conv->moved, conv->grid.cells);
	/* Rounding a flat area to five bits loses nothing. With fewer, dithering is truer. */
	servga_marks_update(marks, &conv->strips, conv->raster->base.mode->palette_bits > 2);
	servga_regions_find(marks);
	for (unsigned int n = 0; n < marks->count; n++) {
		struct servga_mark *mark = marks->mark[n];
		bool is_text = !servga_mark_is_ground(mark) &&
			       servga_colour_max_diff(mark->rgb, mark->on) >= SERVGA_DRAWN_CONTRAST;

		mark->shown = servga_colours_round(conv, mark->rgb, is_text ? mark->on : mark->rgb);
	}
	if (conv->adapter256) {
		servga_adapt256(conv);
	} else if (conv->adaptive) {
		servga_adapt(conv);
		servga_dither_reset(conv);
		servga_colours_assign(conv);
	} else {
		conv->drawing_colours = all;
		conv->picture_colours = all;
		servga_colours_assign(conv);
	}
	servga_colours_check_recipes(conv);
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
		memcpy(raster->palette, conv->palette.rgb, mode->palette_size * sizeof(u32));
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
