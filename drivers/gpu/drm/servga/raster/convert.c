// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converting the changed cells of a frame to the display's colours, in the raster
 *
 * First, whatever has moved is copied within the raster, and the palette is adapted. Then each
 * changed cell of 8x8 pixels is stored as it is if the display has its colours, rounded if it is
 * text, and otherwise dithered. A pixel whose display colour changes is marked stale, to be sent.
 *
 * Dithering depends on where a cell's edges fall, so converting an unchanged pixel again could give
 * another colour. Each pixel therefore keeps a key, a short hash of its source colour, and keeps
 * its display colour while that key matches. So a photograph that has moved needs no repainting,
 * and nothing shimmers beside a change.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "raster/convert.h"

#define SIDE		SERVGA_SIDE
/* Up to this many of a cell's keys may collide with a palette colour's. Fewer re-dithers more. */
#define COLLISIONS_MAX	3

/* Returns the display's colour for a source colour that needs no dithering, or -1. */
static int servga_raster_match(const struct servga_converter *conv, u32 rgb)
{
	int index = conv->theme.active ? servga_console_index(conv->source.console, rgb) : -1;
	u8 colour;

	if (conv->direct)
		return servga_raster_key(conv, rgb);
	if (index >= 0)
		return conv->theme.colour[index];
	colour = servga_palette_match(&conv->palette, rgb);
	return colour == SERVGA_NO_COLOUR ? -1 : colour;
}

/* Returns whether such a colour is shown exactly. In RGB555, its low bits must say nothing. */
static bool servga_raster_is_exact(const struct servga_converter *conv, u32 rgb)
{
	return servga_palette_match(&conv->palette, rgb) != SERVGA_NO_COLOUR ||
	       (conv->direct && (!(rgb & 0x030303) || !((rgb ^ rgb >> 5) & 0x070707)));
}

/* Stores a line of a cell, and marks the pixels whose colour changes as stale. */
static void servga_raster_store(struct servga_raster *raster, int x, int y, const u16 *value)
{
	u16 *pixel = servga_raster_at(raster, x, y), any = 0;

	for (int n = 0; n < SIDE; n++) {
		u16 stale = (pixel[n] ^ value[n]) & raster->colour_mask ? SERVGA_PIXEL_STALE : 0;

		pixel[n] = (pixel[n] & SERVGA_PIXEL_STALE) | stale | value[n];
		any |= stale;
	}
	if (any)
		__set_bit(y, raster->stale_lines);
}

/* The fast path, for a cell of one or two colours that the display has. Returns false otherwise. */
static bool servga_raster_read_shape(struct servga_converter *conv, unsigned int i, int x, int y)
{
	struct servga_shape shape;
	int bg, fg;

	if (!servga_strips_lines(&conv->source.strips, x / SIDE, y, SIDE, &shape))
		return false;
	bg = servga_raster_match(conv, shape.bg);
	fg = servga_raster_match(conv, shape.fg);
	if (bg < 0 || fg < 0)
		return false;

	bg |= servga_raster_key(conv, shape.bg);
	fg |= servga_raster_key(conv, shape.fg);
	for (int line = 0; line < SIDE; line++) {
		u16 value[SIDE];

		for (int n = 0; n < SIDE; n++)
			value[n] = shape.pattern.line[line] << n & 0x80 ? fg : bg;
		servga_raster_store(conv->raster, x, y + line, value);
	}
	__assign_bit(i, conv->inexact,
		     !servga_raster_is_exact(conv, shape.bg) ||
		     !servga_raster_is_exact(conv, shape.fg));
	__clear_bit(i, conv->raster->dithered);
	return true;
}

/* Fills in a cell's colours if none needs rounding. */
static bool servga_raster_match_cell(struct servga_converter *conv, unsigned int i,
				     struct servga_raster_cell *cell)
{
	bool exact = true;

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		int colour = servga_raster_match(conv, cell->rgb[n]);

		if (colour < 0)
			return false;
		cell->colour[n] = colour;
		exact = exact && servga_raster_is_exact(conv, cell->rgb[n]);
	}
	__assign_bit(i, conv->inexact, !exact);
	__assign_bit(i, conv->raster->dithered, conv->direct && !exact);
	return true;
}

/* Returns the mask of a cell's pixels whose key shows that their source colour has changed. */
static u64 servga_raster_differing(const struct servga_converter *conv,
				   const struct servga_raster_cell *cell)
{
	u64 differing = 0, exact = 0;

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		int at = (cell->y + n / SIDE) * conv->raster->width + cell->x + n % SIDE;
		u32 shown = conv->palette.rgb[conv->raster->pixel[at] & conv->raster->colour_mask];

		if (!servga_raster_holds(conv, at, cell->rgb[n]))
			differing |= BIT_ULL(n);
		else if (cell->rgb[n] != shown && servga_raster_holds(conv, at, shown))
			exact |= BIT_ULL(n);
	}
	/*
	 * If a pixel's key also matches the palette colour that it shows, it was probably exactly
	 * that colour, and the match with its new source is a collision. Believe that if several
	 * pixels agree: one collision would otherwise preserve a whole flat area.
	 */
	return hweight64(exact) > COLLISIONS_MAX ? differing | exact : differing;
}

/*
 * Widens a mask of a cell's changed lines or columns to one unbroken span, and out to each edge
 * beyond which the next cell, @step away, has changed too. In a gradient a whole column has one
 * key, so a single collision would otherwise leave a line of the old picture.
 */
static u8 servga_raster_widen(const struct servga_converter *conv, unsigned int i,
			      unsigned int step, u8 differing)
{
	unsigned int cells = conv->source.grid.cells;
	bool before = i < step || test_bit(i - step, conv->source.changed);
	bool after = i + step >= cells || test_bit(i + step, conv->source.changed);

	return (BIT(after ? SIDE : fls(differing)) - 1) & ~(before ? 0 : BIT(__ffs(differing)) - 1);
}

/*
 * Returns the mask of a cell's pixels whose source is unchanged. One matching key may be a hash
 * collision, so a pixel counts only if all of its line or all of its column matches.
 */
static u64 servga_raster_unchanged(const struct servga_converter *conv, unsigned int i,
				   const struct servga_raster_cell *cell)
{
	u64 differing = servga_raster_differing(conv, cell), changed = 0;
	u8 lines = 0, columns = 0;

	for (int y = 0; y < SIDE; y++, differing >>= SIDE) {
		columns |= differing;
		lines |= !!(u8)differing << y;
	}
	if (lines && !test_bit(i, conv->moved)) {
		columns = servga_raster_widen(conv, i, 1, columns);
		lines = servga_raster_widen(conv, i, conv->source.grid.columns, lines);
	}
	for (int y = 0; y < SIDE; y++)
		if (lines >> y & 1)
			changed |= (u64)columns << y * SIDE;
	return ~changed;
}

/* Fills in the colours of text or of a flat area. Returns false if the cell is neither. */
static bool servga_raster_round(struct servga_converter *conv, unsigned int i,
				struct servga_raster_cell *cell)
{
	struct servga_shape shape;
	u8 colour[2];

	if (servga_classify_cell(&conv->source, i, &shape, colour) == SERVGA_SHAPE_NONE)
		return false;
	if (conv->adapter.nearest) {
		servga_raster_nearest(conv, cell, &shape);
		return true;
	}

	servga_raster_soften(conv, cell, &shape, colour);
	for (int n = 0; conv->theme.active && n < SERVGA_CELL_PIXELS; n++)
		cell->colour[n] = servga_palette_nearest(&conv->palette,
							 conv->source.palette.rgb[cell->colour[n]],
							 SERVGA_NO_COLOUR);
	return true;
}

/* Rounds or dithers a cell, keeping the colours of its unchanged pixels where that looks right. */
static void servga_raster_approximate(struct servga_converter *conv, unsigned int i,
				      struct servga_raster_cell *cell)
{
	bool moved = test_bit(i, conv->moved);
	u64 kept = servga_raster_unchanged(conv, i, cell);
	bool rounded = false;

	/* A cell that neither moved nor changed is here for a new palette or text background. */
	if (!moved && kept == U64_MAX)
		kept = 0;
	/* Text that has not moved, and gradients, look wrong unless converted as a whole. */
	if (kept != U64_MAX || servga_dither_has_outliers(conv, cell)) {
		rounded = servga_raster_round(conv, i, cell);
		if (rounded ? !moved : servga_raster_is_plain(cell))
			kept = 0;
		__assign_bit(i, conv->raster->dithered, !rounded);
	}

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		if (kept >> n & 1)
			cell->colour[n] = servga_raster_colour(conv->raster, cell->x + n % SIDE,
							       cell->y + n / SIDE);
		else if (!rounded && conv->source.frame->undithered)
			cell->colour[n] = servga_palette_nearest(&conv->palette, cell->rgb[n],
								 SERVGA_NO_COLOUR);
	}
	if (!rounded && !conv->source.frame->undithered && kept != U64_MAX)
		servga_dither_cell(conv, cell, kept);
	__set_bit(i, conv->inexact);
}

static void servga_raster_read_cell(struct servga_converter *conv, unsigned int i, int x, int y)
{
	struct servga_raster_cell *cell = &conv->cell;
	const u32 *source = conv->source.frame->pixel + y * conv->raster->width + x;

	cell->x = x;
	cell->y = y;
	for (int n = 0; n < SERVGA_CELL_PIXELS; n++)
		cell->rgb[n] = source[n / SIDE * conv->raster->width + n % SIDE] & SERVGA_RGB_MASK;
	if (!servga_raster_match_cell(conv, i, cell))
		servga_raster_approximate(conv, i, cell);

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++)
		cell->colour[n] |= servga_raster_key(conv, cell->rgb[n]);
	for (int line = 0; line < SIDE; line++)
		servga_raster_store(conv->raster, x, y + line, &cell->colour[line * SIDE]);
	cond_resched();
}

static void servga_convert_changes(struct servga_converter *conv)
{
	const struct servga_grid *grid = &conv->source.grid;
	struct servga_encoder *enc = &conv->raster->base;
	unsigned int i;

	bitmap_zero(conv->moved, grid->cells);
	if (servga_raster_read_theme(conv))
		servga_raster_reconvert(conv);
	else
		servga_motion_follow(conv);
	if (enc->mode->adaptive && !conv->theme.active)
		servga_adapt(conv);
	else
		conv->adapter.nearest = false;

	for_each_set_bit(i, conv->source.changed, grid->cells) {
		int x = i % grid->columns * SIDE, y = i / grid->columns * SIDE;

		if (!servga_raster_read_shape(conv, i, x, y))
			servga_raster_read_cell(conv, i, x, y);
	}
	enc->losses = bitmap_empty(conv->inexact, grid->cells) ? 0 : BIT(SERVGA_LOSS_COLOURS);
}

/* Returns the colour that an entry of the display's palette must have. */
static u32 servga_convert_palette_entry(const struct servga_converter *conv, unsigned int i)
{
	const struct servga_frame *frame = conv->source.frame;

	if (conv->theme.present &&
	    (!frame->indexed || frame->palette[i] == frame->console.palette[i]))
		return conv->theme.rgb[i];
	if (conv->raster->base.mode->adaptive)
		return conv->palette.rgb[i];
	return frame->indexed ? frame->palette[i] : servga_console_colour(i);
}

/* Brings the raster's pixels and palette up to date with a frame, and clears its damage. */
void servga_convert(struct servga_converter *conv, struct servga_frame *frame)
{
	if (servga_source_update(&conv->source, frame))
		servga_convert_changes(conv);
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		conv->raster->palette[i] = servga_convert_palette_entry(conv, i);
}

/* Sets up zeroed memory for a black frame. */
void servga_converter_init(struct servga_converter *conv, struct servga_raster *raster,
			   const struct servga_frame *frame)
{
	const struct servga_mode *mode = raster->base.mode;
	u16 all = SERVGA_PIXEL_STALE - 1;

	servga_source_init(&conv->source, frame, mode->gamut, SERVGA_SIDE);
	conv->raster = raster;
	conv->direct = mode->gamut == SERVGA_RGB555;
	conv->palette = conv->source.palette;
	raster->gamut = &conv->source.palette;
	raster->colour_mask = conv->direct ? all : conv->palette.count - 1;
	conv->key_mask = conv->direct ? all : all & ~raster->colour_mask;
	if (mode->adaptive)
		servga_adapt_start(conv);
}
