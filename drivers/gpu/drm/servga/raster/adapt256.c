// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the display's palette of 256 colours to suit the frame
 *
 * The order is that of adapt.c, but with so many entries little has to give way. A frame of few
 * colours gets exactly those. In any other, each mark gets an entry, and each pair of marks with
 * soft edges gets three shades. Those are the drawing's entries, at the bottom of the palette. The
 * picture has the rest (cluster.c), so that a new one changes nothing outside itself.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

#define BITS		5
/* The most entries for marks beside a picture, and for soft edges. More would coarsen pictures. */
#define DRAWING_MAX	176
/*
 * The drawing is given this many entries more than it needs, and keeps up to SPARE_MAX. Fewer would
 * leave more for the picture, but have it sent again for each new mark.
 */
#define SPARE		12
#define SPARE_MAX	48
/* A soft edge has this many steps from one mark to the other. More cost bytes, and hardly show. */
#define STEPS		4

static unsigned int servga_set_slot(const struct servga_colour_set *set, u32 rgb)
{
	unsigned int slot = (servga_colour_hash(rgb) >> 16) % ARRAY_SIZE(set->slot);

	while (set->slot[slot] && set->rgb[set->slot[slot] - 1] != rgb)
		slot = (slot + 1) % ARRAY_SIZE(set->slot);
	return slot;
}

static void servga_set_clear(struct servga_colour_set *set)
{
	set->count = 0;
	set->placed = 0;
	memset(set->slot, 0, sizeof(set->slot));
}

/*
 * Adds the display's form of a colour, unless the set has @limit already. Returns whether it now
 * has that form for this colour, and not for another that is nearly the same.
 */
static bool servga_set_add(struct servga_colour_set *set, u32 source, unsigned int limit)
{
	u32 rgb = servga_colour_round(source, BITS);
	u16 *link = &set->slot[servga_set_slot(set, rgb)];

	if (!*link && set->count < limit) {
		set->rgb[set->count] = rgb;
		set->source[set->count] = source;
		*link = ++set->count;
	}
	return *link && set->source[*link - 1] == source;
}

/* Returns the drawing's entry for a colour of the frame, or -1 if it has none. */
int servga_adapt256_entry(const struct servga_converter *conv, u32 rgb)
{
	const struct servga_colour_set *set = &conv->adapter256->drawing;
	unsigned int link = set->slot[servga_set_slot(set, servga_colour_round(rgb, BITS))];

	return link ? set->entry[link - 1] : -1;
}

/* Returns the picture's nearest entry to a colour. */
u8 servga_adapt256_nearest(const struct servga_converter *conv, u32 rgb)
{
	const struct servga_adapter256 *adapter = conv->adapter256;

	return adapter->split + servga_colour_nearest(conv->palette.rgb + adapter->split,
						      adapter->picture, rgb, SERVGA_NO_COLOUR);
}

/*
 * Gives the drawing's new colours entries below the split, and has the pixels converted again that
 * have lost theirs. A colour that the palette has keeps its entry. Changing an entry recolours its
 * pixels at once, so the others take those that were not in use, if there are any.
 */
static void servga_adapt256_place(struct servga_converter *conv)
{
	struct servga_adapter256 *adapter = conv->adapter256;
	struct servga_colour_set *set = &adapter->drawing;
	DECLARE_BITMAP(waiting, SERVGA_LUT_SIZE) = {};
	DECLARE_BITMAP(lost, SERVGA_LUT_SIZE) = {};
	DECLARE_BITMAP(busy, SERVGA_LUT_SIZE);
	unsigned int n, i;

	bitmap_copy(busy, adapter->used, SERVGA_LUT_SIZE);
	if (!set->placed) {
		bitmap_copy(lost, adapter->used, SERVGA_LUT_SIZE);
		bitmap_zero(adapter->used, SERVGA_LUT_SIZE);
	}
	for (n = set->placed; n < set->count; n++) {
		for (i = 0; i < adapter->split && conv->palette.rgb[i] != set->rgb[n];)
			i++;
		__assign_bit(n, waiting, i == adapter->split);
		if (i == adapter->split)
			continue;
		set->entry[n] = i;
		__set_bit(i, adapter->used);
		__set_bit(i, busy);
		__clear_bit(i, lost);
	}
	for_each_set_bit(n, waiting, set->count) {
		i = find_next_zero_bit(busy, adapter->split, 0);
		if (i == adapter->split)
			i = find_next_zero_bit(adapter->used, adapter->split, 0);
		set->entry[n] = i;
		conv->palette.rgb[i] = set->rgb[n];
		__set_bit(i, adapter->used);
		__set_bit(i, busy);
		__set_bit(i, lost);
	}
	set->placed = set->count;
	servga_convert_vacate(conv, lost);
}

/* Sets where the drawing's entries end. If that changes, the picture needs new colours. */
static void servga_adapt256_split(struct servga_converter *conv, unsigned int split)
{
	struct servga_adapter256 *adapter = conv->adapter256;

	if (split == adapter->split)
		return;
	/* A new raster is all entry 0, and the picture's entries are on the screen until resent. */
	bitmap_set(adapter->used, adapter->split, adapter->split ? adapter->picture : 1);
	adapter->split = split;
	adapter->picture = 0;
}

/* Adds the colours of a cell to the drawing's. Returns false if they cannot all be exact. */
static bool servga_adapt256_add_cell(struct servga_converter *conv, unsigned int i, u32 *last)
{
	unsigned int count = servga_cell_colours(conv->cell.rgb, &conv->strips, i);
	const u32 *rgb = conv->cell.rgb;

	for (unsigned int n = 0; n < count; *last = rgb[n++])
		if (rgb[n] != *last &&
		    !servga_set_add(&conv->adapter256->drawing, rgb[n], SERVGA_LUT_SIZE))
			return false;
	return true;
}

/*
 * Gives the palette all of the frame's colours. Returns false if there are too many, or if two
 * would be rounded to the same, as in a grey photograph: that looks better dithered.
 */
bool servga_adapt256_exactly(struct servga_converter *conv)
{
	bool added = conv->exact;
	u32 last = U32_MAX;
	unsigned int i;

	for_each_set_bit(i, conv->changed, conv->grid.cells)
		added = added && servga_adapt256_add_cell(conv, i, &last);
	if (!added) {
		/* Leave out the colours that are no longer on the screen. */
		servga_set_clear(&conv->adapter256->drawing);
		for (i = 0, last = U32_MAX; i < conv->grid.cells; i++)
			if (!servga_adapt256_add_cell(conv, i, &last))
				return false;
	}
	servga_adapt256_split(conv, SERVGA_LUT_SIZE);
	servga_adapt256_place(conv);
	return true;
}

/* Adds the marks' colours. If there are more than @limit, each is the farthest from the others. */
static void servga_adapt256_add_marks(struct servga_converter *conv, unsigned int limit)
{
	struct servga_colour_set *set = &conv->adapter256->drawing;
	const struct servga_marks *marks = &conv->marks;
	unsigned int *gap = conv->adapter256->gap, next = 0;

	memset(gap, 0xff, marks->count * sizeof(*gap));
	while (marks->count && gap[next] && set->count < limit) {
		u32 rgb = marks->mark[next]->shown;

		servga_set_add(set, rgb, limit);
		for (unsigned int n = 0; n < marks->count; n++)
			gap[n] = min(gap[n],
				     servga_colour_hue_distance(marks->mark[n]->shown, rgb));
		for (unsigned int n = 0; n < marks->count; n++)
			next = gap[n] > gap[next] ? n : next;
	}
}

/* Returns the shade that is so many @steps from one mark to another. */
static u32 servga_adapt256_shade(const struct servga_mark *from, const struct servga_mark *to,
				 unsigned int steps)
{
	/* The rounding must not depend on which of the two is the background. */
	if (from->shown > to->shown)
		return servga_colour_blend(to->shown, from->shown,
					   SERVGA_COVER_FULL * (STEPS - steps) / STEPS);
	return servga_colour_blend(from->shown, to->shown, SERVGA_COVER_FULL * steps / STEPS);
}

/* Returns a mark's entry, or the nearest in hue if it has none. */
static u8 servga_adapt256_mark(const struct servga_converter *conv, const struct servga_mark *mark)
{
	const struct servga_colour_set *set = &conv->adapter256->drawing;
	int entry = servga_adapt256_entry(conv, mark->shown);
	unsigned int least = entry < 0 ? UINT_MAX : 0;

	for (unsigned int n = 0; least && n < set->count; n++) {
		unsigned int distance = servga_colour_hue_distance(mark->shown, set->rgb[n]);

		entry = distance < least ? set->entry[n] : entry;
		least = min(least, distance);
	}
	return entry;
}

static void servga_adapt256_drawing(struct servga_converter *conv, bool has_picture)
{
	/* Every edge gets its middle shade before any gets the others. */
	static const u8 steps[STEPS - 1] = { 2, 1, 3 };
	struct servga_adapter256 *adapter = conv->adapter256;
	struct servga_colour_set *set = &adapter->drawing;
	struct servga_marks *marks = &conv->marks;

	servga_set_clear(set);
	servga_adapt256_add_marks(conv, has_picture ? DRAWING_MAX : SERVGA_LUT_SIZE);
	for (unsigned int n = 0; n < ARRAY_SIZE(steps) * marks->edges; n++) {
		const struct servga_edge *edge = &marks->edge[n % marks->edges];

		servga_set_add(set,
			       servga_adapt256_shade(edge->a, edge->b, steps[n / marks->edges]),
			       DRAWING_MAX);
	}

	if (!has_picture)
		servga_adapt256_split(conv, SERVGA_LUT_SIZE);
	else if (!adapter->picture || adapter->split - set->count > SPARE_MAX)
		servga_adapt256_split(conv, set->count + SPARE);
	servga_adapt256_place(conv);
	for (unsigned int n = 0; n < marks->count; n++)
		marks->mark[n]->entry = servga_adapt256_mark(conv, marks->mark[n]);
}

/* Gives the picture new colours if it has none, or if that is worth sending it again. */
static void servga_adapt256_picture(struct servga_converter *conv, bool due, bool replaced)
{
	struct servga_adapter256 *adapter = conv->adapter256;
	u32 *colours = conv->palette.rgb + adapter->split;
	u64 *known = &conv->adapter.error, error = U32_MAX;
	unsigned int count;

	servga_sample_take(conv);
	if (adapter->picture)
		error = servga_cluster_error(&conv->sample, colours, adapter->picture);
	if (adapter->picture && !due && SERVGA_BETTER_PERCENT * error <= 100 * *known)
		return;

	/* The last entry's number means "unknown" to dither.c. */
	count = servga_cluster(&conv->sample, adapter->rival, SERVGA_NO_COLOUR - adapter->split);
	conv->adapter.new_pixels = 0;
	*known = servga_cluster_error(&conv->sample, adapter->rival, count);
	if (!servga_adapt_is_better(*known, error, replaced)) {
		*known = error;
		return;
	}
	memcpy(colours, adapter->rival, count * sizeof(u32));
	adapter->picture = count;
	servga_dither_forget(conv);
	servga_convert_again(conv, conv->marks.drawing, false);
}

/* Adapts the palette to a frame of many colours, whose marks have been found. */
void servga_adapt256(struct servga_converter *conv)
{
	unsigned int drawn = bitmap_weight(conv->marks.drawing, conv->grid.cells);
	unsigned int cells = conv->grid.cells - drawn, area = cells * SERVGA_CELL_PIXELS;
	unsigned int new_pixels = servga_colours_new_pixels(conv);

	/* The masks have no bit for most entries. They only tell the drawing from the picture. */
	conv->edge_colours = U64_MAX;
	conv->picture_colours = 0;
	conv->adapter.new_pixels += new_pixels;
	servga_adapt256_drawing(conv, cells);
	if (cells && (new_pixels || !conv->adapter256->picture))
		servga_adapt256_picture(conv,
					conv->adapter.new_pixels > area / SERVGA_RECHECK_DIVISOR,
					new_pixels > area / 2);
}

/* Returns the entry for a pixel that @ink covers by so much, or the nearest that there is. */
static u8 servga_adapt256_blend(const struct servga_converter *conv,
				const struct servga_mark *ground, const struct servga_mark *ink,
				unsigned int cover)
{
	for (unsigned int shades = STEPS; shades > 1; shades /= 2) {
		unsigned int steps = DIV_ROUND_CLOSEST(cover * shades, SERVGA_COVER_FULL) * STEPS /
				     shades;
		int entry = servga_adapt256_entry(conv, servga_adapt256_shade(ground, ink, steps));

		if (entry >= 0)
			return entry;
	}
	return 2 * cover < SERVGA_COVER_FULL ? ground->entry : ink->entry;
}

/* Fills in the colours of a cell of the drawing. The @kept pixels have theirs, unless marks. */
void servga_adapt256_cell(const struct servga_converter *conv, struct servga_raster_cell *cell,
			  u64 kept)
{
	const struct servga_survey *survey = &conv->marks.survey[cell->index];
	const struct servga_mark *ground = servga_regions_ground(&conv->marks, cell->index);
	u32 under = ground->slopes ? survey->ground : ground->rgb;
	const struct servga_mark *own = servga_regions_ink(&conv->marks, ground->rgb, survey->ink);

	for (int n = 0; n < SERVGA_CELL_PIXELS; n++) {
		u32 rgb = cell->rgb[n];
		const struct servga_mark *ink = rgb == under ? ground :
							       servga_marks_find(&conv->marks, rgb);

		if (ink) {
			cell->colour[n] = ink->entry;
		} else if (!(kept >> n & 1)) {
			ink = servga_colour_is_blend(rgb, under, own->rgb, SERVGA_BLEND_RANGE) ?
			      own : servga_regions_ink(&conv->marks, ground->rgb, rgb);
			cell->colour[n] = servga_adapt256_blend(conv, ground, ink,
								servga_colour_cover(rgb, under,
										    ink->rgb));
		}
	}
}
