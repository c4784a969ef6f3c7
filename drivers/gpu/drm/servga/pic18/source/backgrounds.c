// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the flat colours that text stands on, by a vote of the frame's 8x8 blocks
 *
 * One block alone cannot always tell the soft edge of a glyph from a piece of a photograph. But
 * text stands on a flat colour, and some of its blocks show that beyond doubt. Each of those votes
 * for its colour, and withdraws the vote when its pixels change. A colour with enough votes is a
 * text background, and that settles the doubtful blocks which contain it. For example, a label in
 * white on slate blue makes slate blue a background until the label has gone.
 */

#include <linux/kernel.h>
#include <linux/sched.h>

#include "pic18/source/backgrounds.h"
#include "pic18/source/text.h"

#define BLOCK_STRIPS	(SERVGA_BLOCK_LINES / SERVGA_STRIP_LINES)
#define EVIDENCE_BITS	2
/* Colours this close are one background. Less splits a shaded panel; more swallows faint lines. */
#define SAME_RANGE	12
/*
 * The votes that anti-aliased text needs. More would miss a short label. With fewer, a photograph's
 * blocks would win by chance, so the number grows with the area of photographs.
 */
#define SMOOTH_MIN(strips)	(4 + (strips)->many_coloured / 256)

static bool servga_background_in_use(const struct servga_background *entry)
{
	return entry->blocks[SERVGA_EVIDENCE_SOLID] || entry->blocks[SERVGA_EVIDENCE_BITMAP] ||
	       entry->blocks[SERVGA_EVIDENCE_SMOOTH] || entry->text;
}

static unsigned int servga_text_range(enum servga_text_kind text)
{
	return text == SERVGA_TEXT_SMOOTH ? SERVGA_SIMILAR_RANGE : SAME_RANGE;
}

/* Returns the nearest background that includes a colour, or NULL. */
const struct servga_background *
servga_backgrounds_find(const struct servga_backgrounds *backgrounds, u32 rgb)
{
	const struct servga_background *best = NULL;
	unsigned int min_diff = UINT_MAX;

	for (unsigned int i = 0; i < backgrounds->count; i++) {
		const struct servga_background *entry = &backgrounds->entry[i];
		unsigned int diff = servga_colour_max_diff(entry->rgb, rgb);

		if (entry->text && diff < min_diff && diff <= servga_text_range(entry->text)) {
			min_diff = diff;
			best = entry;
		}
	}
	return best;
}

/* Returns the index of the entry that a block counts towards, or -1. It may take a free entry. */
static int servga_backgrounds_index(struct servga_backgrounds *backgrounds, u32 rgb,
				    enum servga_evidence evidence)
{
	unsigned int range = evidence == SERVGA_EVIDENCE_SOLID ? 0 : SAME_RANGE;
	unsigned int unused = backgrounds->count;

	for (unsigned int i = 0; i < backgrounds->count; i++) {
		if (!servga_background_in_use(&backgrounds->entry[i]))
			unused = min(unused, i);
		else if (servga_colour_max_diff(backgrounds->entry[i].rgb, rgb) <= range)
			return i;
	}
	if (evidence == SERVGA_EVIDENCE_SOLID || unused == SERVGA_BACKGROUNDS)
		return -1;

	backgrounds->entry[unused].rgb = rgb;
	backgrounds->count = max(backgrounds->count, unused + 1);
	return unused;
}

/* Returns a block's &enum servga_evidence, and sets @rgb to the colour it votes for; or -1. */
static int servga_block_evidence(const struct servga_block *block,
				 const struct servga_palette *palette, u32 *rgb)
{
	struct servga_shape shape;

	if (!servga_block_shape(block, &shape))
		return servga_text_is_smooth(block, rgb) ? SERVGA_EVIDENCE_SMOOTH : -1;

	/* A colour that the display has is never dithered, so it needs no votes. */
	servga_shape_orient(&shape, block->height);
	*rgb = shape.bg;
	if (servga_palette_match(palette, shape.bg) != SERVGA_NO_COLOUR)
		return -1;
	if (shape.fg == shape.bg)
		return SERVGA_EVIDENCE_SOLID;
	return servga_text_is_glyph(block, &shape) ? SERVGA_EVIDENCE_BITMAP : -1;
}

/* Adds a block's evidence to its entry (@step is 1), or removes it (-1). */
static void servga_backgrounds_count(struct servga_backgrounds *backgrounds, u8 state, int step)
{
	unsigned int entry = state >> EVIDENCE_BITS, evidence = state % BIT(EVIDENCE_BITS);

	if (entry)
		backgrounds->entry[entry - 1].blocks[evidence] += step;
}

static void servga_backgrounds_read_block(struct servga_backgrounds *backgrounds,
					  const struct servga_strips *strips,
					  const struct servga_palette *palette, unsigned int col,
					  unsigned int row)
{
	struct servga_block block = { strips, col, row * SERVGA_BLOCK_LINES, SERVGA_BLOCK_LINES };
	u8 *state = &backgrounds->block[row * strips->grid.columns + col];
	int evidence, index = -1;
	u32 rgb;

	servga_backgrounds_count(backgrounds, *state, -1);
	evidence = servga_block_evidence(&block, palette, &rgb);
	if (evidence >= 0)
		index = servga_backgrounds_index(backgrounds, rgb, evidence);
	*state = index < 0 ? 0 : (index + 1) << EVIDENCE_BITS | evidence;
	servga_backgrounds_count(backgrounds, *state, 1);
}

static enum servga_text_kind servga_background_text(const struct servga_background *entry,
						    const struct servga_strips *strips)
{
	/* Hysteresis: a change of mind repaints the whole background. */
	unsigned int needed = SMOOTH_MIN(strips) / (entry->text == SERVGA_TEXT_SMOOTH ? 4 : 1);

	if (entry->blocks[SERVGA_EVIDENCE_SMOOTH] >= needed)
		return SERVGA_TEXT_SMOOTH;
	if (entry->blocks[SERVGA_EVIDENCE_BITMAP] ||
	    (entry->text && entry->blocks[SERVGA_EVIDENCE_SOLID]))
		return SERVGA_TEXT_BITMAP;
	return SERVGA_TEXT_NONE;
}

/* Marks the strips that have a flat colour within @range of @rgb as changed. */
static void servga_backgrounds_mark(struct servga_strips *strips, u32 rgb, unsigned int range)
{
	for (unsigned int i = 0; i < strips->grid.cells; i++) {
		struct servga_block block = servga_block_of(strips, SERVGA_STRIP_LINES, i);
		struct servga_flat flat[SERVGA_FLATS];

		if (test_bit(i, strips->changed))
			continue;
		servga_text_flats(&block, flat);
		for (unsigned int n = 0; n < SERVGA_FLATS; n++)
			if (flat[n].pairs >= SERVGA_STRIP_LINES &&
			    servga_colour_max_diff(flat[n].rgb, rgb) <= range)
				__set_bit(i, strips->changed);
	}
	cond_resched();
}

/* Counts the votes. Where a colour's result is new, marks the strips that have it as changed. */
static void servga_backgrounds_decide(struct servga_backgrounds *backgrounds,
				      struct servga_strips *strips)
{
	const struct servga_background *smooth = NULL;

	for (unsigned int i = 0; i < backgrounds->count; i++) {
		struct servga_background *entry = &backgrounds->entry[i];
		u8 text = servga_background_text(entry, strips);

		if (text != entry->text)
			servga_backgrounds_mark(strips, entry->rgb,
						servga_text_range(max(text, entry->text)));
		entry->text = text;
		if (text == SERVGA_TEXT_SMOOTH && (!smooth || entry == backgrounds->smooth))
			smooth = entry;
	}
	if (smooth != backgrounds->smooth)
		servga_backgrounds_mark(strips, 0, U8_MAX);
	backgrounds->smooth = smooth;

	while (backgrounds->count &&
	       !servga_background_in_use(&backgrounds->entry[backgrounds->count - 1]))
		backgrounds->count--;
}

/**
 * servga_backgrounds_update() - Take account of the strips that have changed
 * @backgrounds: the backgrounds
 * @strips: the summary of the frame; the strips that a background gains or loses are added to
 *          &servga_strips.changed
 * @palette: the display's colours
 */
void servga_backgrounds_update(struct servga_backgrounds *backgrounds, struct servga_strips *strips,
			       const struct servga_palette *palette)
{
	unsigned int columns = strips->grid.columns, i;

	if (!strips->inexact && !backgrounds->count)
		return;

	for_each_set_bit(i, strips->changed, strips->grid.cells) {
		unsigned int row = i / columns;

		if (row % BLOCK_STRIPS == 0 || !test_bit(i - columns, strips->changed))
			servga_backgrounds_read_block(backgrounds, strips, palette, i % columns,
						      row / BLOCK_STRIPS);
	}
	servga_backgrounds_decide(backgrounds, strips);
}
