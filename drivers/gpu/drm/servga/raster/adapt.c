// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the display's palette of sixteen colours to suit the frame
 *
 * A frame of up to sixteen colours gets exactly those. In any other, the marks and their soft edges
 * get their entries first (share.c), and the picture gets the rest (quantise.c). The drawing never
 * uses the picture's entries, so a new picture changes nothing outside itself.
 *
 * The choice depends on the frame, and on earlier frames only to save bytes. A colour that the
 * palette has keeps its entry. New colours for the picture mean sending all of it again, so they
 * are taken only if they are clearly better than the present ones.
 */

#include <linux/bug.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

#define ALL		(BIT(SERVGA_COLOURS) - 1)
#define WHITE		0xffffff
/* With this many entries of its own, a picture gains little from mixing in those of text. */
#define SELF_SUFFICIENT	8
/* The entries that a picture leaves free, so that a caption or an alarm does not disturb it */
#define IDLE_MAX	2

/* Returns the entries in a mask as a list of colours. */
static struct servga_colours servga_adapt_list(const struct servga_converter *conv, u64 entries)
{
	struct servga_colours list = {};

	for (; entries; entries &= entries - 1)
		list.rgb[list.count++] = conv->palette.rgb[__ffs64(entries)];
	return list;
}

/* Returns the colours that every frame needs: a mode's border shows entry 0, which is black. */
static struct servga_colours servga_adapt_needed(const struct servga_converter *conv)
{
	return (struct servga_colours){ .count = !!conv->raster->base.mode->border };
}

/* Returns the mask of the entries that have one of the colours in a list. */
static unsigned int servga_adapt_entries(const struct servga_converter *conv,
					 const struct servga_colours *list)
{
	unsigned int entries = 0;

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		if (servga_colours_find(list, conv->palette.rgb[i]) < list->count)
			entries |= BIT(i);
	return entries;
}

/*
 * Puts each of the @wanted colours that the palette lacks in one of the @spare entries, which must
 * be enough. No two entries are ever equal, which the Agon relies on. Returns the changed entries.
 *
 * Changing an entry recolours its pixels at once, before they can be sent again. So a colour takes
 * the entry that has been off the screen longest, or else the most similar one. But the @preferred
 * entries come first, and the colours from @shades on prefer those that soft edges had. A label
 * that only changes its colour then keeps its pixels.
 */
static unsigned int servga_adapt_place(struct servga_converter *conv,
				       const struct servga_colours *wanted, unsigned int shades,
				       unsigned int spare, unsigned int preferred)
{
	struct servga_colours present = servga_adapt_list(conv, ALL);
	const struct servga_adapter *adapter = &conv->adapter;
	unsigned int waiting = 0, changed = 0;

	spare &= ~servga_adapt_entries(conv, wanted);
	for (unsigned int n = 0; n < wanted->count; n++)
		if (servga_colours_find(&present, wanted->rgb[n]) == SERVGA_COLOURS)
			waiting |= BIT(n);

	while (waiting) {
		unsigned int best = 0;
		u64 least = U64_MAX;

		for (unsigned int pair = 0; pair < wanted->count * SERVGA_COLOURS; pair++) {
			unsigned int n = pair / SERVGA_COLOURS, i = pair % SERVGA_COLOURS;
			u64 cost = preferred & BIT(i) ? (n >= shades) ^ (adapter->shades >> i & 1) :
							2 + adapter->last_used[i];

			cost = cost << 18 | servga_colour_distance(present.rgb[i], wanted->rgb[n]);
			if (waiting & BIT(n) && spare & ~changed & BIT(i) && cost < least) {
				least = cost;
				best = pair;
			}
		}
		if (WARN_ON_ONCE(least == U64_MAX))
			break;
		present.rgb[best % SERVGA_COLOURS] = wanted->rgb[best / SERVGA_COLOURS];
		waiting &= ~BIT(best / SERVGA_COLOURS);
		changed |= BIT(best % SERVGA_COLOURS);
	}
	if (changed)
		servga_palette_set(&conv->palette, present.rgb);
	return changed;
}

static void servga_adapt_vacate(struct servga_converter *conv, unsigned int mask)
{
	DECLARE_BITMAP(entries, SERVGA_LUT_SIZE) = { mask };

	servga_convert_vacate(conv, entries);
}

static void servga_adapt_note_use(struct servga_adapter *adapter, unsigned int entries)
{
	adapter->frames++;
	for (; entries; entries &= entries - 1)
		adapter->last_used[__ffs(entries)] = adapter->frames;
}

/* Adds the display's form of a source colour to a list. Returns false if that cannot be exact. */
static bool servga_adapt_add_exact(const struct servga_converter *conv, struct servga_colours *list,
				   u32 rgb)
{
	u8 entry = servga_palette_match(&conv->palette, rgb);
	u32 shown = entry != SERVGA_NO_COLOUR ? conv->palette.rgb[entry] :
		    servga_colour_round(rgb, conv->raster->base.mode->palette_bits);

	return servga_colour_max_diff(shown, rgb) <= SERVGA_MATCH_RANGE &&
	       servga_colours_add(list, shown);
}

/* Adds the colours of a cell to a list, unless they are @last. Returns false as above. */
static bool servga_adapt_add_cell(struct servga_converter *conv, struct servga_colours *list,
				  unsigned int i, u32 *last)
{
	unsigned int count = servga_cell_colours(conv->cell.rgb, &conv->strips, i);
	const u32 *rgb = conv->cell.rgb;

	for (unsigned int n = 0; n < count; *last = rgb[n++])
		if (rgb[n] != *last && !servga_adapt_add_exact(conv, list, rgb[n]))
			return false;
	return true;
}

/* Gives the palette all of the frame's colours. Returns false if there is no such palette. */
bool servga_adapt_exactly(struct servga_converter *conv)
{
	struct servga_colours wanted = servga_adapt_needed(conv);
	u32 last = U32_MAX;
	unsigned int i;

	for_each_set_bit(i, conv->changed, conv->grid.cells)
		if (!servga_adapt_add_cell(conv, &wanted, i, &last))
			return false;

	/* The rest of the screen matters only if it is inexact, or an entry has to be found. */
	if (!conv->exact || hweight16(servga_adapt_entries(conv, &wanted)) < wanted.count) {
		for (i = 0; i < conv->grid.cells; i++)
			if (!servga_adapt_add_cell(conv, &wanted, i, &last))
				return false;
		servga_adapt_vacate(conv, servga_adapt_place(conv, &wanted, wanted.count, ALL, 0));
	}
	servga_adapt_note_use(&conv->adapter, servga_adapt_entries(conv, &wanted));
	return true;
}

/* Takes the entries that it misses least from the picture, until it has only @room beside @kept. */
static void servga_adapt_make_room(struct servga_converter *conv, unsigned int kept,
				   unsigned int room)
{
	struct servga_colours list = servga_adapt_list(conv, conv->picture_colours & kept);
	struct servga_colours own = servga_adapt_list(conv, conv->picture_colours & ~kept);
	unsigned int fixed = list.count;

	for (unsigned int n = 0; room && n < own.count; n++)
		servga_colours_add(&list, own.rgb[n]);
	if (list.count > fixed + room)
		servga_sample_take(conv);
	while (list.count > fixed + room)
		list.count = servga_quantise_drop(conv, list.rgb, list.count, fixed, fixed + room);
	conv->picture_colours = servga_adapt_entries(conv, &list);
}

/*
 * Returns the drawing's colours that the picture may mix in. Whenever one of them goes, the pixels
 * that used it have to be sent again, so text is left out if the picture can do without.
 */
static struct servga_colours servga_adapt_lent(const struct servga_converter *conv)
{
	struct servga_colours drawing = servga_adapt_list(conv, conv->drawing_colours),
			      grounds = {};
	const struct servga_marks *marks = &conv->marks;

	/* Among 64 colours, there is no other that is nearly the same. */
	if (SERVGA_COLOURS - drawing.count < SELF_SUFFICIENT ||
	    conv->raster->base.mode->palette_bits <= 2)
		return drawing;
	for (unsigned int n = 0; n < marks->count; n++)
		if (servga_mark_is_ground(marks->mark[n]))
			servga_colours_add(&grounds, marks->mark[n]->shown);
	return grounds;
}

/* Gives the marks and their edges their entries. Returns those that changed. */
static unsigned int servga_adapt_drawing(struct servga_converter *conv)
{
	struct servga_colours wanted = servga_adapt_needed(conv), marks, lent;
	unsigned int changed;

	servga_share_marks(conv, &wanted);
	marks = wanted;
	if (servga_share_edges(conv, &wanted))
		servga_convert_again(conv, conv->marks.drawing, true);

	servga_adapt_make_room(conv, servga_adapt_entries(conv, &wanted),
			       SERVGA_COLOURS - wanted.count);
	changed = servga_adapt_place(conv, &wanted, marks.count, ALL & ~conv->picture_colours,
				     conv->exact ? 0 : conv->drawing_colours);
	conv->drawing_colours = servga_adapt_entries(conv, &wanted);
	conv->adapter.shades = conv->drawing_colours & ~servga_adapt_entries(conv, &marks);

	lent = servga_adapt_lent(conv);
	conv->picture_colours &= ~conv->drawing_colours | servga_adapt_entries(conv, &lent);
	return changed;
}

/* Returns a colour close to @rgb that is in neither list. */
static u32 servga_adapt_nudge(const struct servga_converter *conv, const struct servga_colours *a,
			      const struct servga_colours *b, u32 rgb)
{
	for (u32 flip = 8;; flip += 8) {
		u32 other = servga_colour_round(rgb ^ flip, conv->raster->base.mode->palette_bits);

		if (servga_colours_find(a, other) == a->count &&
		    servga_colours_find(b, other) == b->count)
			return other;
	}
}

/* Returns the best colours for the picture alone. */
static struct servga_colours servga_adapt_rival(struct servga_converter *conv)
{
	struct servga_colours drawing = servga_adapt_list(conv, conv->drawing_colours);
	struct servga_colours rival = servga_adapt_lent(conv);
	unsigned int lent = rival.count;

	servga_quantise(conv, &rival, SERVGA_COLOURS - max(drawing.count, IDLE_MAX + 0U));
	if (conv->raster->base.mode->palette_bits <= 2)
		return rival;

	/* Highlights must not share the entry of white text, present or to come. */
	servga_colours_add(&drawing, WHITE);
	for (unsigned int n = lent; n < rival.count; n++)
		if (servga_colours_find(&drawing, rival.rgb[n]) < drawing.count)
			rival.rgb[n] = servga_adapt_nudge(conv, &rival, &drawing, rival.rgb[n]);
	return rival;
}

/**
 * servga_adapt_picture() - Give the picture new colours, if that is worth sending it again
 * @conv: the converter
 * @due: whether to compute them even if the present ones are doing as well as ever
 * @replaced: whether most of the picture is new
 *
 * Return: the entries that changed.
 */
static unsigned int servga_adapt_picture(struct servga_converter *conv, bool due, bool replaced)
{
	struct servga_colours present = servga_adapt_list(conv, conv->picture_colours), rival;
	struct servga_adapter *adapter = &conv->adapter;
	unsigned int changed;
	u64 error;

	servga_sample_take(conv);
	error = present.count ? servga_sample_error(conv, &present) : U32_MAX;
	if (present.count && !due && SERVGA_BETTER_PERCENT * error <= 100 * adapter->error)
		return 0;

	rival = servga_adapt_rival(conv);
	adapter->new_pixels = 0;
	adapter->error = servga_sample_error(conv, &rival);
	if (!servga_adapt_is_better(adapter->error, error, replaced)) {
		adapter->error = error;
		return 0;
	}

	changed = servga_adapt_place(conv, &rival, rival.count, ALL & ~conv->drawing_colours, 0);
	conv->picture_colours = servga_adapt_entries(conv, &rival);
	servga_convert_again(conv, conv->marks.drawing, false);
	return changed;
}

/* Adapts the palette to a frame of many colours, whose marks have been found. */
void servga_adapt(struct servga_converter *conv)
{
	unsigned int cells = conv->grid.cells -
			     bitmap_weight(conv->marks.drawing, conv->grid.cells);
	u64 drawing = conv->drawing_colours, picture;
	struct servga_adapter *adapter = &conv->adapter;
	unsigned int area = cells * SERVGA_CELL_PIXELS, new_pixels;
	unsigned int changed, idle, lost;
	bool due;

	if (!cells || conv->exact)
		conv->picture_colours = 0;
	picture = conv->picture_colours;
	new_pixels = servga_colours_new_pixels(conv);
	adapter->new_pixels += new_pixels;
	changed = servga_adapt_drawing(conv);

	idle = hweight16(ALL & ~conv->drawing_colours & ~conv->picture_colours);
	due = adapter->new_pixels > area / SERVGA_RECHECK_DIVISOR ||
	      (idle > IDLE_MAX && drawing != conv->drawing_colours);
	if (cells && (new_pixels || !picture || conv->picture_colours != picture ||
		      conv->drawing_colours != drawing))
		changed |= servga_adapt_picture(conv, due, new_pixels > area / 2);

	/* Pixels must also leave any entry that their part of the frame has lost. */
	lost = (picture & ~conv->picture_colours) |
	       (drawing & ~conv->drawing_colours & ~conv->picture_colours);
	servga_adapt_vacate(conv, changed | lost);
	servga_adapt_note_use(adapter, conv->drawing_colours | conv->picture_colours);
}
