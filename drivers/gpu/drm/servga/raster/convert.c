// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converting the changed cells of a frame to the display's colours, in the raster
 *
 * First, whatever has moved is copied within the raster, and colours.c chooses the colours. Then
 * each changed cell of 8x8 pixels is stored as it is if the display has its colours, rounded if it
 * is drawn, and otherwise dithered. A pixel whose display colour changes is marked stale, to be
 * sent.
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
/* A cell of indices with more changes of colour than this is not worth searching for runs. */
#define PHOTO_EDGES	44

/* Returns the colour that shows @rgb as it is, among the @allowed ones of a palette; or -1. */
static int servga_raster_match(const struct servga_converter *conv, u64 allowed, u32 rgb)
{
	if (conv->indexed)
		return rgb;
	if (conv->direct)
		return servga_raster_key(conv, rgb);
	if (conv->adapter256)
		return allowed ? servga_adapt256_entry(conv, rgb) : -1;
	allowed &= servga_palette_matches(&conv->palette, rgb);
	return allowed ? (int)__ffs64(allowed) : -1;
}

/* Returns whether such a colour is shown exactly. In RGB555, its low bits must say nothing. */
static bool servga_raster_is_exact(const struct servga_converter *conv, u32 rgb)
{
	for (unsigned int c = 0; conv->direct && c < 3; c++) {
		u8 value = servga_channel(rgb, c);

		/* The console's thirds are as near as five bits come. */
		if ((value ^ value >> 5) & 7 && value % 0x55)
			return false;
	}
	return true;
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
static bool servga_raster_read_shape(struct servga_converter *conv,
				     const struct servga_raster_cell *cell, u64 allowed)
{
	struct servga_shape shape;
	int bg, fg;

	if (!servga_strips_lines(&conv->strips, cell->x / SIDE, cell->y, SIDE, &shape))
		return false;
	bg = servga_raster_match(conv, allowed, shape.bg);
	fg = servga_raster_match(conv, allowed, shape.fg);
	if (bg < 0 || fg < 0)
		return false;

	bg |= servga_raster_key(conv, shape.bg);
	fg |= servga_raster_key(conv, shape.fg);
	for (int line = 0; line < SIDE; line++) {
		u16 value[SIDE];

		for (int n = 0; n < SIDE; n++)
			value[n] = shape.pattern.line[line] << n & 0x80 ? fg : bg;
		servga_raster_store(conv->raster, cell->x, cell->y + line, value);
	}
	__assign_bit(cell->index, conv->inexact,
		     !servga_raster_is_exact(conv, shape.bg) ||
		     !servga_raster_is_exact(conv, shape.fg));
	__clear_bit(cell->index, conv->raster->dithered);
	return true;
}

/* Fills in a cell's colours if none needs rounding. */
static bool servga_raster_match_cell(struct servga_converter *conv, struct servga_raster_cell *cell,
				     u64 allowed)
{
	unsigned int edges = 0;
	bool exact = true;

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		int colour = servga_raster_match(conv, allowed, cell->rgb[n]);

		if (colour < 0)
			return false;
		cell->colour[n] = colour;
		edges += n && colour != cell->colour[n - 1];
		exact = exact && servga_raster_is_exact(conv, cell->rgb[n]);
	}
	__assign_bit(cell->index, conv->inexact, !exact);
	__assign_bit(cell->index, conv->raster->dithered,
		     !exact || (conv->indexed && edges > PHOTO_EDGES));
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
	unsigned int cells = conv->grid.cells;
	bool before = i < step || test_bit(i - step, conv->changed);
	bool after = i + step >= cells || test_bit(i + step, conv->changed);

	return (BIT(after ? SIDE : fls(differing)) - 1) & ~(before ? 0 : BIT(__ffs(differing)) - 1);
}

/*
 * Returns the mask of a cell's pixels whose source is unchanged. One matching key may be a hash
 * collision, so a pixel counts only if all of its line or all of its column matches. Changes to the
 * @marked pixels are left out of that, so that a label can change without the photograph under it.
 */
static u64 servga_raster_unchanged(const struct servga_converter *conv,
				   const struct servga_raster_cell *cell, u64 marked)
{
	u64 differing = servga_raster_differing(conv, cell), changed = 0;
	bool moved = test_bit(cell->index, conv->moved);
	u8 lines = 0, columns = 0;

	/* A cell that neither moved nor seems to have changed is a collision all over. */
	if (!differing && !moved)
		return 0;
	differing &= ~marked;
	for (int y = 0; y < SIDE; y++, differing >>= SIDE) {
		columns |= differing;
		lines |= !!(u8)differing << y;
	}
	if (lines && !moved) {
		columns = servga_raster_widen(conv, cell->index, 1, columns);
		lines = servga_raster_widen(conv, cell->index, conv->grid.columns, lines);
	}
	for (int y = 0; y < SIDE; y++)
		if (lines >> y & 1)
			changed |= (u64)columns << y * SIDE;
	return ~changed;
}

/* Gives the @kept pixels of a cell the colours that they have in the raster. */
static void servga_raster_keep(const struct servga_converter *conv, struct servga_raster_cell *cell,
			       u64 kept)
{
	for (; kept; kept &= kept - 1) {
		unsigned int n = __ffs64(kept);

		cell->colour[n] = servga_raster_colour(conv->raster, cell->x + n % SIDE,
						       cell->y + n / SIDE);
	}
}

/* Fills in the colours of the marks that lie on a cell of the picture. Returns their mask. */
static u64 servga_raster_find_marks(const struct servga_converter *conv,
				    struct servga_raster_cell *cell)
{
	const struct servga_mark *drawn = NULL;
	u64 marked = 0;

	for (int n = 0; conv->marks.count && n < SERVGA_CELL_PIXELS; n++) {
		const struct servga_mark *mark = servga_marks_find(&conv->marks, cell->rgb[n]);

		if (mark &&
		    (mark == drawn || servga_regions_is_drawn(&conv->marks, cell->index, mark))) {
			drawn = mark;
			cell->colour[n] = mark->entry;
			marked |= BIT_ULL(n);
		}
	}
	return marked;
}

/* Dithers a cell of the picture, keeping the colours of unchanged pixels where that looks right. */
static void servga_raster_dither(struct servga_converter *conv, struct servga_raster_cell *cell)
{
	u64 marked = servga_raster_find_marks(conv, cell);
	u64 kept = servga_raster_unchanged(conv, cell, marked);

	/* A gradient looks wrong unless it is dithered as a whole. */
	if (kept && servga_cell_is_plain(cell->rgb) &&
	    (kept != U64_MAX || servga_dither_has_outliers(conv, cell)))
		kept = 0;
	servga_raster_keep(conv, cell, kept & ~marked);
	servga_dither_cell(conv, cell, kept & ~marked, marked);
}

/* Fills in the colours of a cell that the display cannot show as it is. */
static void servga_raster_approximate(struct servga_converter *conv,
				      struct servga_raster_cell *cell, bool drawing)
{
	bool exact = true;

	if (drawing) {
		/* Soft edges depend on where the cells fall, so leave moved ones alone. */
		u64 kept = test_bit(cell->index, conv->moved) ?
			   servga_raster_unchanged(conv, cell, 0) : 0;

		servga_raster_keep(conv, cell, kept);
		(conv->adapter256 ? servga_adapt256_cell : servga_drawing_cell)(conv, cell, kept);
	} else {
		servga_raster_dither(conv, cell);
	}
	for (int n = 0; exact && n < SERVGA_CELL_PIXELS; n++)
		exact = servga_colour_max_diff(conv->palette.rgb[cell->colour[n]], cell->rgb[n]) <=
			SERVGA_MATCH_RANGE;
	__assign_bit(cell->index, conv->inexact, !exact);
	__assign_bit(cell->index, conv->raster->dithered, !drawing);
}

static void servga_convert_cell(struct servga_converter *conv, unsigned int i)
{
	bool drawing = test_bit(i, conv->marks.drawing);
	u64 allowed = drawing ? conv->edge_colours : conv->picture_colours;
	struct servga_raster_cell *cell = &conv->cell;

	cell->index = i;
	cell->x = i % conv->grid.columns * SIDE;
	cell->y = i / conv->grid.columns * SIDE;
	if (servga_raster_read_shape(conv, cell, allowed))
		return;

	servga_cell_read(cell->rgb, &conv->strips, i);
	if (!servga_raster_match_cell(conv, cell, allowed))
		servga_raster_approximate(conv, cell, drawing);
	for (int n = 0; n < SERVGA_CELL_PIXELS; n++)
		cell->colour[n] |= servga_raster_key(conv, cell->rgb[n]);
	for (int line = 0; line < SIDE; line++)
		servga_raster_store(conv->raster, cell->x, cell->y + line,
				    &cell->colour[line * SIDE]);
	cond_resched();
}

/* Chooses the colours for a frame's changes, and converts them. */
static void servga_convert_changes(struct servga_converter *conv)
{
	unsigned int i;

	if (conv->indexed != conv->frame->indexed) {
		/* The keys are of indices where they should be of colours, or the reverse. */
		conv->indexed = conv->frame->indexed;
		conv->exact = false;
		conv->picture_colours = 0;
		conv->rows.valid = false;
		servga_raster_forget(conv, 0, 0, conv->raster->width * conv->raster->lines);
		bitmap_set(conv->changed, 0, conv->grid.cells);
	}
	bitmap_or(conv->marks.unsurveyed, conv->marks.unsurveyed, conv->changed, conv->grid.cells);

	if (!servga_rows_follow(conv))
		servga_motion_follow(conv);
	bitmap_or(conv->changed, conv->changed, conv->moved, conv->grid.cells);
	if (!conv->direct && !conv->indexed)
		servga_colours_choose(conv);
	for_each_set_bit(i, conv->changed, conv->grid.cells)
		servga_convert_cell(conv, i);
}

/* Brings the raster's pixels and palette up to date with a frame, and clears its damage. */
void servga_convert(struct servga_converter *conv, struct servga_frame *frame)
{
	unsigned int cells = conv->grid.cells;
	bool exact;

	bitmap_zero(conv->changed, cells);
	bitmap_zero(conv->moved, cells);
	servga_strips_read(&conv->strips, &conv->gamut, frame);
	servga_strips_mark_cells(&conv->strips, &conv->grid, conv->changed);
	if (!bitmap_empty(conv->changed, cells) || conv->indexed != frame->indexed ||
	    conv->console_serial != frame->console.serial)
		servga_convert_changes(conv);
	conv->console_serial = frame->console.serial;

	exact = servga_colours_set_palette(conv) && bitmap_empty(conv->inexact, cells);
	conv->raster->base.losses = exact ? 0 : BIT(SERVGA_LOSS_COLOURS);
}

static bool servga_mode_adapts_256(const struct servga_mode *mode)
{
	return mode->palette_size > SERVGA_COLOURS && mode->palette_bits > 2;
}

/* Returns the bytes of the tables that depend on the mode. */
size_t servga_converter_size(const struct servga_mode *mode)
{
	return (servga_mode_adapts_256(mode) ? sizeof(struct servga_adapter256) : 0) +
	       servga_grid_of(mode->width, mode->lines, SERVGA_STRIP_LINES).cells *
	       sizeof(struct servga_strip) +
	       servga_grid_of(mode->width, mode->lines, SIDE).cells *
	       (sizeof(struct servga_survey) + sizeof(u16));
}

/* Sets up a zeroed converter for a black frame, with servga_converter_size() of zeroed @memory. */
void servga_converter_init(struct servga_converter *conv, struct servga_raster *raster,
			   const struct servga_frame *frame, void *memory)
{
	const struct servga_mode *mode = raster->base.mode;
	u16 all = SERVGA_PIXEL_STALE - 1;
	u32 rounded[SERVGA_COLOURS];

	conv->raster = raster;
	conv->frame = frame;
	conv->grid = servga_grid_of(frame->width, frame->lines, SIDE);
	conv->marks.grid = conv->grid;
	conv->strips.grid = servga_grid_of(frame->width, frame->lines, SERVGA_STRIP_LINES);
	conv->adapter256 = servga_mode_adapts_256(mode) ? memory : NULL;
	conv->strips.strip = conv->adapter256 ? (void *)(conv->adapter256 + 1) : memory;
	conv->marks.survey = (void *)(conv->strips.strip + conv->strips.grid.cells);
	conv->recipe = (void *)(conv->marks.survey + conv->grid.cells);
	conv->direct = mode->gamut == SERVGA_RGB555;
	conv->adaptive = mode->palette_bits > 1;
	servga_palette_init(&conv->gamut, conv->adaptive ? SERVGA_RGB222 : mode->gamut);
	conv->palette = conv->gamut;
	if (conv->adaptive) {
		for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
			rounded[i] = servga_colour_round(servga_console_colour(i),
							 mode->palette_bits);
		memset(conv->palette.rgb, 0, sizeof(conv->palette.rgb));
		servga_palette_set(&conv->palette, rounded);
		conv->adapter.last_used[0] = ++conv->adapter.frames;
	}
	servga_dither_init(conv);

	raster->gamut = &conv->gamut;
	raster->colour_mask = conv->direct ? all : (mode->palette_size ?: conv->palette.count) - 1;
	conv->key_mask = conv->direct ? all : all & ~raster->colour_mask;
}
