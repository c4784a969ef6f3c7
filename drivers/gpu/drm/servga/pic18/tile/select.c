// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing which patterns get tiles when there are too many, and what stands in for the rest
 *
 * This is a weighted farthest-first traversal, the greedy algorithm for the k-centre problem. Each
 * step selects the pattern that would lose the most by being shown as the nearest of those already
 * selected. The loss is the squared distance between the two, times the importance of the cells
 * that have the pattern. For example, of two renderings of "e" that differ by a pixel, the second
 * is selected long after a rare "Q".
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/tile/sharp.h"

/*
 * The extra distance for a pixel that is added or lost away from any stroke. More keeps the parts
 * of a letter, such as a dot or a tail, at the cost of the exact thickness of its strokes.
 */
#define ISOLATED_WEIGHT	2
/* Distances saturate here. More would favour unusual patterns over frequent ones. */
#define DISTANCE_MAX	48
/*
 * The extra distance for bitmap text, where even a close match is another character. More keeps
 * similar letters apart, at the cost of everything else.
 */
#define GLYPH_DISTANCE	8
/* A cell with no more than this contrast matters 6 times less, which favours words over shadows. */
#define FAINT_CONTRAST	0x55
#define FAINT_DIVISOR	6

/**
 * enum servga_content - What a pattern looks like
 * @CONTENT_TEXTURE: noise, or a program's own dithering
 * @CONTENT_LINE: one stroke
 * @CONTENT_DETAIL: several strokes, as in anti-aliased text or an icon
 * @CONTENT_GLYPH: bitmap text
 */
enum servga_content {
	CONTENT_TEXTURE,
	CONTENT_LINE,
	CONTENT_DETAIL,
	CONTENT_GLYPH,
};

/* The weight of a cell by its content, which decides what is approximated first */
static const u16 servga_importance[] = {
	[CONTENT_TEXTURE] = 1,
	[CONTENT_LINE] = 16,
	[CONTENT_DETAIL] = 128,
	[CONTENT_GLYPH] = 4096,
};

/* Returns the candidate for a pattern, adding one if there is none. */
static unsigned int servga_selection_find(struct servga_selection *selection,
					  const union servga_pattern *pattern)
{
	unsigned int slot = servga_pattern_hash(pattern) >> (64 - SERVGA_CANDIDATE_HASH_BITS);
	unsigned int n = selection->candidates;

	for (; selection->index[slot]; slot = (slot + 1) % ARRAY_SIZE(selection->index))
		if (servga_pattern_equal(&selection->candidate[selection->index[slot] - 1].pattern,
					 pattern))
			return selection->index[slot] - 1;

	selection->candidate[n] = (struct servga_candidate){ .pattern = *pattern };
	selection->index[slot] = ++selection->candidates;
	return n;
}

/* Collects the distinct patterns of the whole screen. None is eligible or selected yet. */
void servga_selection_collect(struct servga_selection *selection,
			      const struct servga_tilemap *tilemap)
{
	selection->candidates = 0;
	memset(selection->index, 0, sizeof(selection->index));

	for (unsigned int i = 0; i < tilemap->grid.cells; i++) {
		if (tilemap->cell[i].kind != SERVGA_CELL_SHARP)
			continue;
		selection->of_cell[i] = servga_selection_find(selection, &tilemap->cell[i].pattern);
		if (tilemap->match[i] == SERVGA_MATCH_EXACT)
			servga_candidate_of(selection, i)->resident = true;
	}
}

/* Inverts a pattern if most of its pixels are set, so that they are the strokes. */
static bool servga_pattern_normalise(union servga_pattern *pattern, unsigned int height)
{
	if (!servga_pattern_is_dense(pattern, height))
		return false;
	servga_pattern_invert(pattern, height);
	return true;
}

/* Returns how many pixels of @a are neither in @b nor next to a pixel of it. */
static unsigned int servga_pattern_isolated(const union servga_pattern *a,
					    const union servga_pattern *b)
{
	union servga_pattern isolated;

	for (unsigned int y = 0; y < SERVGA_HEIGHT_MAX; y++)
		isolated.line[y] = a->line[y] &
				 ~(b->line[y] | b->line[y] << 1 | b->line[y] >> 1 |
				   (y ? b->line[y - 1] : 0) |
				   (y + 1 < SERVGA_HEIGHT_MAX ? b->line[y + 1] : 0));
	return servga_pattern_count(&isolated);
}

/* Returns how different two normalised patterns look, or @limit if that is less. */
static unsigned int servga_pattern_distance(const union servga_pattern *a,
					    const union servga_pattern *b, unsigned int limit)
{
	unsigned int distance = hweight64(a->word[0] ^ b->word[0]) +
				hweight64(a->word[1] ^ b->word[1]);

	if (distance < limit)
		distance += ISOLATED_WEIGHT * (servga_pattern_isolated(a, b) +
					    servga_pattern_isolated(b, a));
	return min(distance, limit);
}

/* Classifies a pattern. Unlike a line, a glyph has several strokes and ends within its cell. */
static enum servga_content servga_pattern_content(const union servga_pattern *pattern,
						  unsigned int height, bool bitmap)
{
	unsigned int edges = 0, blank_lines = 0, double_lines = 0;
	u8 once = 0, twice = 0, beside_rules = 0;

	for (unsigned int y = 0; y < height; y++) {
		u8 line = pattern->line[y], above = y ? pattern->line[y - 1] : 0;

		edges += hweight8((line ^ line >> 1) & 0x7f) + (y ? hweight8(line ^ above) : 0);
		blank_lines += !line;
		double_lines += hweight8(line & ~(line >> 1)) > 1;
		twice |= once & line & ~above;
		once |= line;
		beside_rules |= line == 0xff ? 0 : line;
	}
	/* In noise, half of all neighbouring pixels differ. */
	if (!blank_lines && 4 * edges > 3 * height * SERVGA_CELL_WIDTH)
		return CONTENT_TEXTURE;
	if (double_lines < 2 && hweight8(twice) < 2)
		return CONTENT_LINE;
	return bitmap && blank_lines && beside_rules != 0xff ? CONTENT_GLYPH : CONTENT_DETAIL;
}

/* Returns what a cell looks like. Strokes next to text are part of that text. */
static enum servga_content servga_selection_content(struct servga_selection *selection,
						    const struct servga_tilemap *tilemap,
						    unsigned int i)
{
	u8 content = servga_candidate_of(selection, i)->content;
	const unsigned int neighbours[] = {
		i - SERVGA_COLUMNS, i + SERVGA_COLUMNS, i - 1, i + 1, i - 2, i + 2
	};

	for (unsigned int n = 0; content != CONTENT_TEXTURE && n < ARRAY_SIZE(neighbours); n++) {
		/* A glyph's neighbours in a word are at its sides. */
		u8 most = n < 2 ? CONTENT_DETAIL : CONTENT_GLYPH;

		if (neighbours[n] >= tilemap->grid.cells ||
		    tilemap->cell[neighbours[n]].kind != SERVGA_CELL_SHARP)
			continue;
		most = min(most, servga_candidate_of(selection, neighbours[n])->content);
		content = max(content, most);
	}
	return content;
}

/* Words in any colour are meant to be read, but neighbouring shades are for frames and shadows. */
static unsigned int servga_attr_visibility(u8 attr, const struct servga_palette *palette)
{
	return servga_colour_max_diff(palette->rgb[servga_attr_fg(attr)],
				      palette->rgb[servga_attr_bg(attr)]) > FAINT_CONTRAST ?
	       FAINT_DIVISOR : 1;
}

/* Prepares the candidates for selection. Their patterns are normalised from here on. */
void servga_selection_weigh(struct servga_selection *selection,
			    const struct servga_tilemap *tilemap)
{
	unsigned int height = tilemap->grid.height;

	for (unsigned int n = 0; n < selection->candidates; n++) {
		struct servga_candidate *candidate = &selection->candidate[n];

		servga_pattern_normalise(&candidate->pattern, height);
		candidate->weight = 0;
		candidate->content = servga_pattern_content(&candidate->pattern, height,
							    !tilemap->source->backgrounds.smooth);
		candidate->distance = servga_pattern_distance(&candidate->pattern,
							      &(union servga_pattern){},
							      DISTANCE_MAX);
	}
	for (unsigned int i = 0; i < tilemap->grid.cells; i++) {
		struct servga_candidate *candidate;
		enum servga_content content;

		if (tilemap->cell[i].kind != SERVGA_CELL_SHARP)
			continue;
		candidate = servga_candidate_of(selection, i);
		content = servga_selection_content(selection, tilemap, i);
		candidate->glyph |= content == CONTENT_GLYPH;
		candidate->weight += servga_importance[content] *
				     servga_attr_visibility(tilemap->cell[i].attr,
							    &tilemap->source->palette);
	}
}

/* Selects a candidate, which the others may then be approximated with. */
void servga_selection_add(struct servga_selection *selection, struct servga_candidate *candidate)
{
	candidate->selected = true;
	candidate->eligible = false;
	for (unsigned int n = 0; n < selection->candidates; n++) {
		struct servga_candidate *other = &selection->candidate[n];

		if (other->eligible)
			other->distance = servga_pattern_distance(&other->pattern,
								  &candidate->pattern,
								  other->distance);
	}
}

/* Selects every candidate that has a tile now. */
void servga_selection_add_resident(struct servga_selection *selection)
{
	for (unsigned int n = 0; n < selection->candidates; n++)
		if (selection->candidate[n].resident)
			servga_selection_add(selection, &selection->candidate[n]);
}

/*
 * Returns what a candidate would lose. It is squared: one ruined glyph is worse than several
 * flawed.
 */
static u64 servga_candidate_loss(const struct servga_candidate *candidate)
{
	unsigned int distance = candidate->distance + (candidate->glyph ? GLYPH_DISTANCE : 0);

	return (u64)candidate->weight * distance * distance *
	       (candidate->resident ? SERVGA_HYSTERESIS : 1);
}

/* Returns the eligible candidate that would lose the most without a tile, and how much; or NULL. */
struct servga_candidate *servga_selection_next(struct servga_selection *selection, u64 *loss)
{
	struct servga_candidate *best = NULL;

	*loss = 0;
	for (unsigned int n = 0; n < selection->candidates; n++) {
		struct servga_candidate *candidate = &selection->candidate[n];
		u64 own = candidate->eligible ? servga_candidate_loss(candidate) : 0;

		if (candidate->eligible && (!best || own > *loss)) {
			*loss = own;
			best = candidate;
		}
	}
	return best;
}

/*
 * Returns the code that best approximates a cell, with a tile that is some other cell's exact
 * pattern. A cell that is inexact anyway may become blank instead, if it is only a speck.
 */
u16 servga_selection_nearest(const struct servga_tilemap *tilemap, const struct servga_cell *cell)
{
	union servga_pattern own = cell->pattern, other = {};
	unsigned int height = tilemap->grid.height, min_distance = UINT_MAX;
	u8 attr = servga_pattern_normalise(&own, height) ? servga_attr_inverse(cell->attr) :
							   cell->attr;
	u16 code = servga_code_solid(servga_attr_bg(attr));

	if (cell->inexact)
		min_distance = servga_pattern_distance(&own, &other, UINT_MAX);

	for (unsigned int t = 0; t < SERVGA_TILES; t++) {
		unsigned int distance;
		bool inverse;

		if (!tilemap->tile[t].exact_users)
			continue;
		other = tilemap->tile[t].pattern;
		inverse = servga_pattern_normalise(&other, height);
		distance = servga_pattern_distance(&own, &other, min_distance);
		if (distance < min_distance) {
			min_distance = distance;
			code = servga_code(t, inverse ? servga_attr_inverse(attr) : attr);
		}
	}
	return code;
}
