// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dividing a frame's cells into the drawing and the picture, once its marks are known
 *
 * A cell belongs to the drawing if its background is a mark, unless it holds something that no mark
 * explains, such as the first column of a photograph. A mark's colour may also occur in a picture
 * by chance, as white does in highlights. Those pixels stay part of the picture, or they would all
 * have to be sent again whenever white text came or went.
 */

#include <linux/kernel.h>

#include "raster/marks.h"

/* Between marks closer than this, a hard edge looks smooth enough. */
#define SOFT_CONTRAST	0x40
/* A label reaches this many cells beyond its words, for spaces, digits and punctuation. */
#define LABEL_REACH	10

/*
 * Returns whether the bitmap @cells has any within a row and @reach columns of cell @i. If @mark is
 * not NULL, only those that have its colour count.
 */
static bool servga_regions_touches(const struct servga_marks *marks, unsigned int i,
				   const unsigned long *cells, unsigned int reach,
				   const struct servga_mark *mark)
{
	unsigned int columns = marks->grid.columns, col = i % columns, row = i / columns;
	unsigned int left = col - min(col, reach), right = min(col + reach + 1, columns);

	for (unsigned int y = row - !!row; y <= min(row + 1, marks->grid.rows - 1); y++)
		for (unsigned int n = y * columns + left; n < y * columns + right; n++)
			if (test_bit(n, cells) && (!mark || marks->survey[n].ground == mark->rgb ||
						   marks->survey[n].ink == mark->rgb))
				return true;
	return false;
}

/* Returns the mark whose blend with @ground comes nearest to @rgb. There must be some mark. */
const struct servga_mark *servga_regions_ink(const struct servga_marks *marks, u32 ground, u32 rgb)
{
	const struct servga_mark *best = servga_marks_find(marks, rgb);
	unsigned int least = best ? 0 : UINT_MAX;

	for (unsigned int n = 0; least && n < marks->count; n++) {
		u32 ink = marks->mark[n]->rgb;
		u32 blend = servga_colour_blend(ground, ink, servga_colour_cover(rgb, ground, ink));
		/* Of two inks in one line, such as grey and black on white, prefer the nearer. */
		unsigned int error = 256 * servga_colour_distance(blend, rgb) +
				     servga_colour_distance(ink, rgb) / 16;

		if (error < least) {
			least = error;
			best = marks->mark[n];
		}
	}
	return best;
}

/* Returns whether a colour is within @range of a blend of @ground and some mark. */
static bool servga_regions_explains(const struct servga_marks *marks, u32 ground, u32 rgb,
				    int range)
{
	return servga_colour_is_blend(rgb, ground, servga_regions_ink(marks, ground, rgb)->rgb,
				      range);
}

/* Returns the mark that is the background of cell @i, or NULL. */
const struct servga_mark *servga_regions_ground(const struct servga_marks *marks, unsigned int i)
{
	unsigned int col = i % marks->grid.columns, row = i / marks->grid.columns;
	const struct servga_survey *cell = &marks->survey[i];
	const struct servga_mark *ground = servga_marks_find(marks, cell->ground);

	if (!ground && cell->texture != SERVGA_TEXTURE_NOISY)
		ground = servga_marks_find(marks, servga_marks_slope(marks, cell->ground));
	if (ground || cell->texture < SERVGA_TEXTURE_DRAWN || test_bit(i, marks->near_picture))
		return ground;

	/* In dense text, the commonest colour may be that of a soft edge. */
	for (unsigned int side = 0; side < SERVGA_NEIGHBOURS; side++) {
		ground = servga_marks_find(marks,
					   servga_marks_beside(marks, col, row, side)->ground);
		if (ground && servga_regions_explains(marks, ground->rgb, cell->ground,
						      SERVGA_MATCH_RANGE))
			return ground;
	}
	return NULL;
}

/* Returns whether a mark's colour in cell @i is that mark, and not the picture's by chance. */
bool servga_regions_is_drawn(const struct servga_marks *marks, unsigned int i,
			     const struct servga_mark *mark)
{
	return !test_bit(i, marks->near_picture) || !(mark->votes || mark->words) ||
	       servga_mark_is_large(marks, mark) ||
	       (mark->on_page && servga_mark_is_ground(mark)) ||
	       servga_regions_touches(marks, i, marks->surely_drawn, LABEL_REACH, mark);
}

static bool servga_regions_is_drawing(const struct servga_marks *marks, unsigned int i,
				      const struct servga_mark *ground)
{
	const struct servga_survey *cell = &marks->survey[i];
	const struct servga_mark *ink;

	if (cell->texture == SERVGA_TEXTURE_GRADIENT)
		return ground->slopes;
	if (!servga_regions_is_drawn(marks, i, ground))
		return false;
	if (cell->texture == SERVGA_TEXTURE_FLAT ||
	    !servga_regions_touches(marks, i, marks->noisy, 1, NULL))
		return true;
	if (!test_bit(i, marks->near_picture))
		return servga_regions_explains(marks, ground->rgb, cell->ink, SERVGA_BLEND_RANGE);
	/* Grey pixels at the edge of a photograph are blends of black and white too. */
	ink = servga_marks_find(marks, cell->ink);
	return ink && (cell->is_bitmap || (cell->soft && cell->has_letter && !cell->grainy)) &&
	       servga_regions_is_drawn(marks, i, ink);
}

static void servga_regions_count_edge(struct servga_marks *marks, const struct servga_mark *a,
				      const struct servga_mark *b)
{
	struct servga_edge *edge = marks->edge;

	if (!b || servga_colour_max_diff(a->rgb, b->rgb) < SOFT_CONTRAST)
		return;
	if (servga_mark_size(a) < servga_mark_size(b) ||
	    (servga_mark_size(a) == servga_mark_size(b) && a > b))
		swap(a, b);
	while (edge < marks->edge + marks->edges && (edge->a != a || edge->b != b))
		edge++;
	if (edge == marks->edge + SERVGA_EDGES_MAX)
		return;
	if (edge == marks->edge + marks->edges)
		marks->edge[marks->edges++] = (struct servga_edge){ a, b, 0 };
	edge->cells++;
}

/* Sets &servga_marks.drawing, and lists the soft edges in it. */
void servga_regions_find(struct servga_marks *marks)
{
	marks->edges = 0;
	for (unsigned int i = 0; i < marks->grid.cells; i++) {
		const struct servga_mark *ground = servga_regions_ground(marks, i);
		bool drawing = ground && servga_regions_is_drawing(marks, i, ground);
		const struct servga_survey *cell = &marks->survey[i];

		__assign_bit(i, marks->drawing, drawing);
		if (drawing && cell->soft && test_bit(i, marks->surely_drawn))
			servga_regions_count_edge(marks, ground,
						  servga_marks_find(marks, cell->ink));
	}
}
