// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the display's palette of sixteen colours to suit the frame
 *
 * A frame of up to sixteen colours gets exactly those. Changing an entry recolours its pixels at
 * once, before they can be sent again. So a new colour takes the least recently used entry, or if
 * all are on the screen, the most similar one.
 *
 * A frame of more colours gets a palette from quantise.c. But a new palette means sending the whole
 * screen, so the old one is kept until another would be much better. Meanwhile, if text appears in
 * a colour far from all sixteen, such as a red alarm, it replaces the entry that is needed least.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"

#define ALL		(BIT(SERVGA_COLOURS) - 1)
#define STRIP_PIXELS	(SERVGA_CELL_WIDTH * SERVGA_STRIP_LINES)
/*
 * A rival palette is computed once the error has grown to ERROR_GROWN sixteenths of what it was,
 * and is taken if it has at most ERROR_BETTER sixteenths of the present error. Values nearer to 16
 * give better pictures, for more CPU time and more repaints of the whole screen.
 */
#define ERROR_GROWN	20
#define ERROR_BETTER	11
/* Text this far (squared) from every entry gets its own. Less is truer, but robs photographs. */
#define FAR_DISTANCE	(0x50 * 0x50)
/* The most entries that text takes in one frame. Each one costs a pass over the screen. */
#define ADMISSIONS_MAX	4

/**
 * struct servga_colour_set - The distinct colours of a frame, if there are at most sixteen
 * @needed: a bit for each palette entry that is among them
 * @missing: those that the palette lacks
 * @count: how many those are
 */
struct servga_colour_set {
	unsigned int needed;
	u32 missing[SERVGA_COLOURS];
	unsigned int count;
};

/* Counts a colour. Returns false if no palette can hold it with the others. */
static bool servga_colours_add(struct servga_colour_set *set, const struct servga_converter *conv,
			       u32 rgb)
{
	u8 entry = servga_palette_match(&conv->palette, rgb);
	u32 rounded;

	if (entry != SERVGA_NO_COLOUR) {
		set->needed |= BIT(entry);
		return true;
	}

	rounded = servga_colour_round(rgb, conv->raster->base.mode->palette_bits);
	for (unsigned int n = 0; n < set->count; n++)
		if (set->missing[n] == rounded)
			return servga_colour_max_diff(rounded, rgb) <= SERVGA_MATCH_RANGE;
	if (set->count == SERVGA_COLOURS)
		return false;
	set->missing[set->count++] = rounded;
	return servga_colour_max_diff(rounded, rgb) <= SERVGA_MATCH_RANGE;
}

static u32 servga_strip_pixel(const struct servga_strips *strips, unsigned int i, unsigned int n)
{
	unsigned int y = i / strips->grid.columns * SERVGA_STRIP_LINES + n / SERVGA_CELL_WIDTH;

	return servga_strips_pixel(strips, i % strips->grid.columns, y)[n % SERVGA_CELL_WIDTH] &
	       SERVGA_RGB_MASK;
}

/* Returns false if no palette can show the frame exactly. */
static bool servga_colours_count(struct servga_colour_set *set, const struct servga_converter *conv)
{
	const struct servga_strips *strips = &conv->source.strips;
	u32 last = U32_MAX;

	for (unsigned int i = 0; i < strips->grid.cells; i++) {
		const struct servga_strip *strip = &strips->strip[i];
		bool many = strip->bg == SERVGA_MANY_COLOURS;

		for (unsigned int n = 0; n < (many ? STRIP_PIXELS : 2); n++) {
			u32 rgb = many ? servga_strip_pixel(strips, i, n) :
				  n ? strip->fg : strip->bg;

			if (rgb != last && !servga_colours_add(set, conv, rgb))
				return false;
			last = rgb;
		}
	}
	return hweight16(set->needed) + set->count <= SERVGA_COLOURS;
}

/*
 * Puts each of @count colours in one of the entries in the mask @spare, the cheapest pair first,
 * and stores their indices in @entries. Returns the entries that are still spare.
 */
static unsigned int servga_adapt_place(struct servga_converter *conv, const u32 *colours,
				       unsigned int count, unsigned int spare, u8 *entries)
{
	struct servga_adapter *adapter = &conv->adapter;
	unsigned int waiting = BIT(count) - 1;
	u32 rgb[SERVGA_COLOURS];

	memcpy(rgb, conv->palette.rgb, sizeof(rgb));
	while (waiting) {
		unsigned int best = 0;
		u64 best_cost = U64_MAX;

		for (unsigned int pair = 0; pair < count * SERVGA_COLOURS; pair++) {
			unsigned int n = pair / SERVGA_COLOURS, i = pair % SERVGA_COLOURS;
			u64 cost = adapter->last_used[i];

			if (!(waiting & BIT(n)) || !(spare & BIT(i)))
				continue;
			if (cost == adapter->frames)
				cost += servga_colour_distance(rgb[i], colours[n]);
			if (cost < best_cost) {
				best_cost = cost;
				best = pair;
			}
		}
		rgb[best % SERVGA_COLOURS] = colours[best / SERVGA_COLOURS];
		entries[best / SERVGA_COLOURS] = best % SERVGA_COLOURS;
		waiting &= ~BIT(best / SERVGA_COLOURS);
		spare &= ~BIT(best % SERVGA_COLOURS);
	}
	servga_palette_set(&conv->palette, rgb);
	return spare;
}

/* Makes the palette exact. Returns the entries that the frame uses. */
static unsigned int servga_adapt_exactly(struct servga_converter *conv,
					 const struct servga_colour_set *set)
{
	unsigned int spare = ALL & ~set->needed;
	u8 entries[SERVGA_COLOURS];

	if (set->count)
		spare = servga_adapt_place(conv, set->missing, set->count, spare, entries);
	bitmap_or(conv->source.changed, conv->source.changed, conv->inexact, SERVGA_GRID_MAX);
	conv->adapter.error = 0;
	conv->adapter.pinned = 0;
	return ALL & ~spare;
}

/* Takes a better palette for the whole frame, if there is a much better one. */
static void servga_adapt_choose(struct servga_converter *conv)
{
	struct servga_adapter *adapter = &conv->adapter;
	struct servga_sample *sample = &adapter->sample;
	u32 colours[SERVGA_COLOURS];
	u8 entries[SERVGA_COLOURS];
	u64 error, new_error;

	servga_sample_take(sample, &conv->source.strips);
	error = servga_sample_error(sample, &conv->source.palette, conv->palette.rgb);
	if (16 * error <= ERROR_GROWN * adapter->error) {
		adapter->error = min(adapter->error, error);
		return;
	}

	servga_quantise(sample, &conv->source.palette, colours);
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		colours[i] = servga_colour_round(colours[i], conv->raster->base.mode->palette_bits);
	new_error = servga_sample_error(sample, &conv->source.palette, colours);
	adapter->error = error;
	if (16 * new_error > ERROR_BETTER * error)
		return;

	adapter->error = new_error;
	adapter->pinned = 0;
	servga_adapt_place(conv, colours, SERVGA_COLOURS, ALL, entries);
	for (unsigned int n = 0; n < sample->flats; n++)
		adapter->pinned |= BIT(entries[n]);
	servga_raster_reconvert(conv);
}

/* Finds the colour of changed text that is farthest from the palette, if any is far. */
static bool servga_adapt_find_far(const struct servga_converter *conv, u32 *far)
{
	const struct servga_strips *strips = &conv->source.strips;
	unsigned int farthest = FAR_DISTANCE, i;

	for_each_set_bit(i, strips->changed, strips->grid.cells) {
		if (strips->strip[i].bg == SERVGA_MANY_COLOURS && !conv->source.backgrounds.smooth)
			continue;
		for (unsigned int n = 0, last = U32_MAX; n < STRIP_PIXELS; n++) {
			u32 rgb = servga_strip_pixel(strips, i, n);
			unsigned int distance;

			if (rgb == last)
				continue;
			last = rgb;
			distance = servga_colour_gap(conv->palette.rgb, SERVGA_COLOURS, rgb);
			if (distance > farthest) {
				farthest = distance;
				*far = rgb;
			}
		}
	}
	return farthest > FAR_DISTANCE;
}

/* Returns the entry whose removal adds least error to the sample, or -1 if all are pinned. */
static int servga_adapt_victim(const struct servga_converter *conv)
{
	const struct servga_sample *sample = &conv->adapter.sample;
	const u32 *rgb = conv->palette.rgb;
	unsigned int loss[SERVGA_COLOURS] = {};
	int victim = -1;

	for (const u32 *pixel = sample->rgb; pixel < sample->rgb + sample->count; pixel++) {
		u8 best = servga_colour_nearest(rgb, SERVGA_COLOURS, *pixel, SERVGA_NO_COLOUR);
		u8 next = servga_colour_nearest(rgb, SERVGA_COLOURS, *pixel, best);

		loss[best] += servga_colour_distance(rgb[next], *pixel) -
			      servga_colour_distance(rgb[best], *pixel);
	}
	for (int i = 0; i < SERVGA_COLOURS; i++)
		if (!(conv->adapter.pinned & BIT(i)) && (victim < 0 || loss[i] < loss[victim]))
			victim = i;
	return victim;
}

/* Has the pixels that show an entry converted again. */
static void servga_adapt_vacate(struct servga_converter *conv, unsigned int entry)
{
	const struct servga_raster *raster = conv->raster;

	for (int y = 0; y < raster->lines; y++) {
		for (int x = 0; x < raster->width; x++) {
			if (servga_raster_colour(raster, x, y) != entry)
				continue;
			servga_raster_forget(conv, y, x, x + 1);
			__set_bit(y / SERVGA_SIDE * conv->source.grid.columns + x / SERVGA_SIDE,
				  conv->source.changed);
		}
	}
}

/* Makes room for a little text in a new colour, such as an alarm, which no sample would notice. */
static void servga_adapt_admit(struct servga_converter *conv)
{
	u32 far;

	for (int n = 0; n < ADMISSIONS_MAX && servga_adapt_find_far(conv, &far); n++) {
		int victim;
		u8 entry;

		if (!n)
			servga_sample_take(&conv->adapter.sample, &conv->source.strips);
		victim = servga_adapt_victim(conv);
		if (victim < 0)
			return;
		far = servga_colour_round(far, conv->raster->base.mode->palette_bits);
		servga_adapt_place(conv, &far, 1, BIT(victim), &entry);
		conv->adapter.pinned |= BIT(victim);
		servga_adapt_vacate(conv, victim);
	}
}

/* Gives the palette the mode's standard colours, as the display rounds them. */
void servga_adapt_start(struct servga_converter *conv)
{
	u32 rgb[SERVGA_COLOURS];

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		rgb[i] = servga_colour_round(conv->source.palette.rgb[i],
					     conv->raster->base.mode->palette_bits);
	servga_palette_set(&conv->palette, rgb);
	conv->adapter.error = 0;
	conv->adapter.frames++;
	conv->adapter.last_used[0] = conv->adapter.frames;
}

static bool servga_frame_has_text(const struct servga_converter *conv)
{
	for (unsigned int n = 0; n < conv->source.backgrounds.count; n++)
		if (conv->source.backgrounds.entry[n].text)
			return true;
	return false;
}

/* Adapts the palette to a frame, and counts the cells that must be converted again as changed. */
void servga_adapt(struct servga_converter *conv)
{
	struct servga_adapter *adapter = &conv->adapter;
	bool coarse = conv->raster->base.mode->palette_bits <= 2;
	struct servga_colour_set set = {};
	unsigned int used = ALL, i;

	adapter->nearest = true;
	if (servga_colours_count(&set, conv)) {
		used = servga_adapt_exactly(conv, &set);
	} else if (coarse && servga_frame_has_text(conv)) {
		/* With 2 bits a channel, text keeps its hues best in the standard palette. */
		adapter->nearest = false;
		if (memcmp(conv->palette.rgb, conv->source.palette.rgb,
			   SERVGA_COLOURS * sizeof(u32))) {
			servga_adapt_start(conv);
			servga_raster_reconvert(conv);
		}
	} else {
		adapter->changed += bitmap_weight(conv->source.strips.changed,
						  conv->source.strips.grid.cells);
		if (!adapter->error ||
		    adapter->changed > conv->source.strips.grid.cells / SERVGA_SMALL_DIVISOR) {
			adapter->changed = 0;
			servga_adapt_choose(conv);
		}
		if (!coarse)
			servga_adapt_admit(conv);
	}

	adapter->frames++;
	for (i = 0; i < SERVGA_COLOURS; i++)
		if (used & BIT(i))
			adapter->last_used[i] = adapter->frames;
}
