// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sharing out the palette's entries among a frame's marks and their soft edges
 *
 * Each mark gets an entry. If there are more than sixteen, the one farthest from those already
 * chosen is taken each time (farthest-first traversal), by a distance in which hue counts most. So
 * two blues are merged long before a red and an amber.
 *
 * Anti-aliased edges then get one or two shades for each pair of marks, as far as entries are left.
 * Some are always kept back for a picture, even while there is none, so that a picture can come and
 * go without changing anything else on the screen.
 */

#include <linux/kernel.h>

#include "raster/convert.h"

/* The entries that edges leave for a picture. More would leave less text with soft edges. */
#define PICTURE_ENTRIES	4
/* A third shade is hardly seen, and the edge would no longer fit in two bits a pixel. */
#define SHADES_MAX	2
/* A shade is not needed this close to a colour that is already there. More gives fringes. */
#define SHADE_RANGE	0x10

/* Returns how much it would harm a mark to be shown in the nearest of @chosen. */
static u64 servga_share_need(const struct servga_converter *conv, const struct servga_mark *mark,
			     const struct servga_colours *chosen)
{
	unsigned int gap = UINT_MAX, weight = 4 + fls(servga_mark_size(mark));

	for (unsigned int n = 0; n < chosen->count; n++)
		gap = min(gap, servga_colour_hue_distance(mark->shown, chosen->rgb[n]));
	/* Of two marks with about the same need, the one that is on the screen keeps its entry. */
	if (servga_palette_match(&conv->palette, mark->shown) != SERVGA_NO_COLOUR)
		weight += weight / 2;
	return (u64)gap * weight;
}

/* Adds the colours for the frame's marks to a list. */
void servga_share_marks(const struct servga_converter *conv, struct servga_colours *wanted)
{
	const struct servga_marks *marks = &conv->marks;

	while (wanted->count < SERVGA_COLOURS) {
		const struct servga_mark *neediest = NULL;
		u64 most = 0;

		for (unsigned int n = 0; n < marks->count; n++) {
			u64 need = servga_share_need(conv, marks->mark[n], wanted);

			if (need > most) {
				most = need;
				neediest = marks->mark[n];
			}
		}
		if (!neediest)
			return;
		wanted->rgb[wanted->count++] = neediest->shown;
	}
}

/* Returns the place of an edge in the plan, which is the plan's length if it is new. */
static unsigned int servga_share_place(const struct servga_adapter *adapter,
				       const struct servga_edge *edge)
{
	const struct servga_edge_shades *plan = adapter->plan;
	unsigned int n = 0;

	while (n < adapter->planned && (plan[n].a != edge->a->rgb || plan[n].b != edge->b->rgb) &&
	       (plan[n].a != edge->b->rgb || plan[n].b != edge->a->rgb))
		n++;
	return n;
}

/* Adds the shades of the planned edges that the frame has. Returns false if there is no room. */
static bool servga_share_shades(const struct servga_converter *conv, struct servga_colours *list,
				unsigned int limit)
{
	const struct servga_adapter *adapter = &conv->adapter;

	for (const struct servga_edge_shades *plan = adapter->plan;
	     plan < adapter->plan + adapter->planned; plan++) {
		const struct servga_mark *a = servga_marks_find(&conv->marks, plan->a);
		const struct servga_mark *b = servga_marks_find(&conv->marks, plan->b);

		for (unsigned int step = 1; a && b && step <= plan->count; step++) {
			u32 rgb = servga_colour_blend(a->shown, b->shown,
						      SERVGA_COVER_FULL * step / (plan->count + 1));
			unsigned int n = 0;

			rgb = servga_colour_round(rgb, conv->raster->base.mode->palette_bits);
			while (n < list->count &&
			       servga_colour_max_diff(list->rgb[n], rgb) > SHADE_RANGE)
				n++;
			if (n < list->count)
				continue;
			if (list->count >= limit)
				return false;
			list->rgb[list->count++] = rgb;
		}
	}
	return true;
}

/*
 * Gives each edge one shade, and then each another, until they do not fit. The edges keep their
 * order, so that few shades change; new ones follow, the commonest first.
 */
static void servga_share_plan(struct servga_converter *conv, const struct servga_colours *wanted,
			      unsigned int limit)
{
	struct servga_adapter *adapter = &conv->adapter;
	struct servga_edge *edge = conv->marks.edge;

	for (unsigned int n = 0; n < conv->marks.edges; n++) {
		for (unsigned int other = n + 1; other < conv->marks.edges; other++) {
			int later = servga_share_place(adapter, &edge[n]) -
				    servga_share_place(adapter, &edge[other]);

			if (later > 0 || (!later && edge[other].cells > edge[n].cells))
				swap(edge[other], edge[n]);
		}
	}
	adapter->planned = conv->marks.edges;
	for (unsigned int n = 0; n < adapter->planned; n++)
		adapter->plan[n] = (struct servga_edge_shades){ edge[n].a->rgb, edge[n].b->rgb, 0 };

	for (unsigned int n = 0; n < SHADES_MAX * adapter->planned; n++) {
		struct servga_edge_shades *plan = &adapter->plan[n % adapter->planned];
		struct servga_colours trial = *wanted;

		plan->count++;
		if (!servga_share_shades(conv, &trial, limit))
			plan->count--;
	}
}

/**
 * servga_share_edges() - Add the shades for soft edges to the colours of the marks
 * @conv: the converter
 * @wanted: the result of servga_share_marks()
 *
 * The shades are shared out again only for a new edge, or to make room. Otherwise an alarm that
 * blinks would change the edges of all the other text each time. A picture with flat parts must not
 * do so either, so its own edges do not count as new, and its marks may take one entry too many.
 *
 * Return: whether they were, so that all soft edges must be converted again.
 */
bool servga_share_edges(struct servga_converter *conv, struct servga_colours *wanted)
{
	const struct servga_marks *marks = &conv->marks;
	struct servga_colours page = {}, trial = *wanted;
	unsigned int limit;
	bool keep;

	/* A mark in a picture, such as a black sky, takes one of the picture's entries. */
	for (unsigned int n = 0; n < marks->count; n++)
		if (marks->mark[n]->on_page &&
		    marks->mark[n]->against < servga_mark_size(marks->mark[n]))
			servga_colours_add(&page, marks->mark[n]->shown);
	limit = min(SERVGA_COLOURS - PICTURE_ENTRIES + wanted->count - page.count,
		    SERVGA_COLOURS + 0U);

	keep = servga_share_shades(conv, &trial, min(limit + 1, SERVGA_COLOURS + 0U));
	for (unsigned int n = 0; n < marks->edges; n++) {
		const struct servga_edge *edge = &marks->edge[n];
		bool is_new = servga_share_place(&conv->adapter, edge) == conv->adapter.planned;
		bool of_picture = edge->b->against > edge->cells;

		if (is_new && (!of_picture || trial.count == wanted->count))
			keep = false;
	}
	if (!keep)
		servga_share_plan(conv, wanted, limit);
	servga_share_shades(conv, wanted, SERVGA_COLOURS);
	return !keep;
}
