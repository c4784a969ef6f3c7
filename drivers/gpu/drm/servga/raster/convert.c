// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fitter for displays that store every pixel
 *
 * It first moves the pixels of whatever has moved in the frame, and then converts each changed cell
 * to the display's colours. Rounding and dithering depend on where a cell's edges fall, so a pixel
 * that still stands for the same source colour keeps the colour that it has. Then a moved photo
 * needs no repainting, and nothing shimmers beside a change.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "raster/convert.h"

#define SIDE		SERVGA_SIDE
/* So many pixels of a cell of a photo may have a certain key by chance. */
#define CHANCE_MAX	3

/* Returns the display's colour for a source colour that needs no rounding, or -1. */
static int servga_raster_match(const struct servga_fit *fit, u32 rgb)
{
	const struct servga_raster_state *state = fit->state;
	int index = state->theme.active ? servga_console_index(fit->console, rgb) : -1;
	u8 colour;

	if (state->direct)
		return servga_raster_key(state, rgb);
	if (index >= 0)
		return state->theme.colour[index];
	colour = servga_palette_match(&state->palette, rgb);
	return colour == SERVGA_NO_COLOUR ? -1 : colour;
}

/* Returns whether a colour that servga_raster_match() accepts is shown as it is. */
static bool servga_raster_is_exact(const struct servga_raster_state *state, u32 rgb)
{
	return servga_palette_match(&state->palette, rgb) != SERVGA_NO_COLOUR ||
	       (state->direct && (!(rgb & 0x030303) || !((rgb ^ rgb >> 5) & 0x070707)));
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

/* Fits a cell of at most two colours that need no rounding. Returns false for any other. */
static bool servga_raster_read_shape(struct servga_fit *fit, unsigned int i, int x, int y)
{
	struct servga_raster_state *state = fit->state;
	struct servga_shape shape;
	int bg, fg;

	if (!servga_strips_lines(&fit->strips, x / SIDE, y, SIDE, &shape))
		return false;
	bg = servga_raster_match(fit, shape.bg);
	fg = servga_raster_match(fit, shape.fg);
	if (bg < 0 || fg < 0)
		return false;

	bg |= servga_raster_key(state, shape.bg);
	fg |= servga_raster_key(state, shape.fg);
	for (int line = 0; line < SIDE; line++) {
		u16 value[SIDE];

		for (int n = 0; n < SIDE; n++)
			value[n] = shape.pattern.line[line] << n & 0x80 ? fg : bg;
		servga_raster_store(&state->raster, x, y + line, value);
	}
	__assign_bit(i, state->inexact,
		     !servga_raster_is_exact(state, shape.bg) ||
		     !servga_raster_is_exact(state, shape.fg));
	__clear_bit(i, fit->wanted.costly);
	return true;
}

/* Fills in a cell's colours if none needs rounding. */
static bool servga_raster_match_cell(struct servga_fit *fit, unsigned int i,
				     struct servga_raster_cell *cell)
{
	struct servga_raster_state *state = fit->state;
	bool exact = true;

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		int colour = servga_raster_match(fit, cell->rgb[n]);

		if (colour < 0)
			return false;
		cell->colour[n] = colour;
		exact = exact && servga_raster_is_exact(state, cell->rgb[n]);
	}
	__assign_bit(i, state->inexact, !exact);
	__assign_bit(i, fit->wanted.costly, state->direct && !exact);
	return true;
}

/* Returns the mask of a cell's pixels that do not stand for their source. */
static u64 servga_raster_differing(const struct servga_raster_state *state,
				   const struct servga_raster_cell *cell)
{
	u64 differing = 0, exact = 0;

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		int at = (cell->y + n / SIDE) * state->raster.width + cell->x + n % SIDE;
		u32 shown = state->palette.rgb[state->pixel[at] & state->raster.colour_mask];

		if (!servga_raster_holds(state, at, cell->rgb[n]))
			differing |= BIT_ULL(n);
		else if (cell->rgb[n] != shown && servga_raster_holds(state, at, shown))
			exact |= BIT_ULL(n);
	}
	/* A pixel with the key of the very colour that it shows stands for that, or is chance. */
	return hweight64(exact) > CHANCE_MAX ? differing | exact : differing;
}

/*
 * Widens a mask of the lines or columns that have changed to one span, and to each end at which the
 * change goes on in the next cell, @step away. Along a ramp, a whole column has only one key.
 */
static u8 servga_raster_widen(const struct servga_wanted *wanted, unsigned int i, unsigned int step,
			      u8 differing)
{
	unsigned int cells = wanted->grid.cells;
	bool before = i < step || test_bit(i - step, wanted->changed);
	bool after = i + step >= cells || test_bit(i + step, wanted->changed);

	return (BIT(after ? SIDE : fls(differing)) - 1) & ~(before ? 0 : BIT(__ffs(differing)) - 1);
}

/*
 * Returns the mask of a cell's pixels whose source is unchanged. A single key may be equal by
 * chance, so only whole lines and columns count.
 */
static u64 servga_raster_unchanged(const struct servga_fit *fit, unsigned int i,
				   const struct servga_raster_cell *cell)
{
	const struct servga_raster_state *state = fit->state;
	u64 differing = servga_raster_differing(state, cell), changed = 0;
	u8 lines = 0, columns = 0;

	for (int y = 0; y < SIDE; y++, differing >>= SIDE) {
		columns |= differing;
		lines |= !!(u8)differing << y;
	}
	if (lines && !test_bit(i, state->moved)) {
		columns = servga_raster_widen(&fit->wanted, i, 1, columns);
		lines = servga_raster_widen(&fit->wanted, i, fit->wanted.grid.columns, lines);
	}
	for (int y = 0; y < SIDE; y++)
		if (lines >> y & 1)
			changed |= (u64)columns << y * SIDE;
	return ~changed;
}

/* Fills in the colours of text or of a flat area. Returns false if the cell is neither. */
static bool servga_raster_round(struct servga_fit *fit, unsigned int i,
				struct servga_raster_cell *cell)
{
	const struct servga_raster_state *state = fit->state;
	struct servga_shape shape;
	u8 colour[2];

	if (servga_fit_shape(fit, i, &shape, colour) == SERVGA_SHAPE_NONE)
		return false;
	if (state->adapter.nearest)
		return servga_raster_nearest(fit, cell, &shape);

	servga_raster_soften(fit, cell, &shape, colour);
	for (int n = 0; state->theme.active && n < SERVGA_CELL_PIXELS; n++)
		cell->colour[n] = servga_palette_nearest(&state->palette,
							 fit->palette.rgb[cell->colour[n]],
							 SERVGA_NO_COLOUR);
	return true;
}

/* Fills in the colours of a cell that has to be approximated. */
static void servga_raster_approximate(struct servga_fit *fit, unsigned int i,
				      struct servga_raster_cell *cell, bool new_backgrounds)
{
	struct servga_raster_state *state = fit->state;
	bool moved = test_bit(i, state->moved);
	u64 kept = servga_raster_unchanged(fit, i, cell);
	bool rounded = false;

	/* If it neither moved nor changed, the cell is here because the rules have changed. */
	if (!moved && kept == U64_MAX)
		kept = 0;
	if (kept != U64_MAX || new_backgrounds || servga_raster_has_strays(state, cell)) {
		rounded = servga_raster_round(fit, i, cell);
		if (rounded ? !moved || new_backgrounds : servga_raster_is_plain(cell))
			kept = 0;
		__assign_bit(i, fit->wanted.costly, !rounded);
	}

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		if (kept >> n & 1)
			cell->colour[n] = servga_raster_colour(&state->raster, cell->x + n % SIDE,
							       cell->y + n / SIDE);
		else if (!rounded && !fit->dither)
			cell->colour[n] = servga_palette_nearest(&state->palette, cell->rgb[n],
								 SERVGA_NO_COLOUR);
	}
	if (!rounded && fit->dither && kept != U64_MAX)
		servga_raster_dither(state, cell, kept);
	__set_bit(i, state->inexact);
}

static void servga_raster_read_cell(struct servga_fit *fit, unsigned int i, int x, int y,
				    bool new_backgrounds)
{
	struct servga_raster_state *state = fit->state;
	struct servga_raster_cell *cell = &state->cell;
	const u32 *source = state->frame + y * state->raster.width + x;

	cell->x = x;
	cell->y = y;
	for (int n = 0; n < SERVGA_CELL_PIXELS; n++)
		cell->rgb[n] = source[n / SIDE * state->raster.width + n % SIDE] & SERVGA_RGB_MASK;
	if (!servga_raster_match_cell(fit, i, cell))
		servga_raster_approximate(fit, i, cell, new_backgrounds);

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++)
		cell->colour[n] |= servga_raster_key(state, cell->rgb[n]);
	for (int line = 0; line < SIDE; line++)
		servga_raster_store(&state->raster, x, y + line, &cell->colour[line * SIDE]);
	cond_resched();
}

/* Returns whether the frame has gained or lost the last of its anti-aliased text. */
static bool servga_raster_read_smooth(struct servga_fit *fit)
{
	struct servga_raster_state *state = fit->state;
	bool was_smooth = state->smooth;

	state->smooth = fit->backgrounds.smooth;
	return state->smooth != was_smooth;
}

/* Returns whether the colours that text stands on have changed since the last frame. */
static bool servga_raster_read_backgrounds(struct servga_fit *fit)
{
	struct servga_raster_state *state = fit->state;
	u64 hash = 0;

	for (unsigned int n = 0; n < fit->backgrounds.count; n++) {
		const struct servga_background *entry = &fit->backgrounds.entry[n];

		if (entry->text)
			hash = servga_hash(hash, (u64)entry->text << 32 | entry->rgb);
	}
	swap(hash, state->backgrounds);
	return hash != state->backgrounds;
}

static bool servga_raster_read(struct servga_fit *fit, const u32 *frame)
{
	bool new_backgrounds = servga_raster_read_backgrounds(fit);
	struct servga_raster_state *state = fit->state;
	struct servga_wanted *wanted = &fit->wanted;
	unsigned int i;

	state->frame = frame;
	bitmap_zero(state->moved, wanted->grid.cells);
	if (servga_raster_read_theme(state, fit))
		servga_raster_refit(state, wanted);
	else
		servga_raster_follow_motion(state, wanted, fit->console->width);
	if (fit->format->adaptive && !state->theme.active)
		servga_adapt(fit);
	else
		state->adapter.nearest = false;
	/* Any cell may now be fitted otherwise, so one that has moved is no guide. */
	if (servga_raster_read_smooth(fit))
		bitmap_zero(state->moved, wanted->grid.cells);

	for_each_set_bit(i, wanted->changed, wanted->grid.cells) {
		int x = i % wanted->grid.columns * SIDE, y = i / wanted->grid.columns * SIDE;

		if (!servga_raster_read_shape(fit, i, x, y))
			servga_raster_read_cell(fit, i, x, y, new_backgrounds);
	}
	wanted->losses = bitmap_empty(state->inexact, wanted->grid.cells) ?
			 0 : BIT(SERVGA_LOSS_COLOURS);
	return wanted->losses;
}

static size_t servga_raster_state_size(const struct servga_format *format)
{
	return sizeof(struct servga_raster_state) + sizeof(u16) * format->width * format->lines;
}

static void servga_raster_start(struct servga_fit *fit)
{
	struct servga_raster_state *state = fit->state;
	u16 all = SERVGA_PIXEL_STALE - 1;

	state->direct = fit->format->gamut == SERVGA_RGB555;
	state->palette = fit->palette;
	state->raster.width = fit->format->width;
	state->raster.lines = fit->format->lines;
	state->raster.pixel = state->pixel;
	state->raster.colour_mask = state->direct ? all : fit->palette.count - 1;
	state->key_mask = state->direct ? all : all & ~state->raster.colour_mask;
	if (fit->format->adaptive)
		servga_adapt_start(fit);
}

/* The format's cell height must be %SERVGA_CELL_WIDTH. */
const struct servga_fitter servga_raster_fitter = {
	.state_size = servga_raster_state_size,
	.start = servga_raster_start,
	.read = servga_raster_read,
};
