// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding which of the colours that cells have voted for (marks.c) are marks
 *
 * On a page, one vote is enough: a single red asterisk matters. In and around a picture the votes
 * are weighed against the noisy cells that have the same colour. That matters most for a picture in
 * 256 colours, whose every colour is somewhere flat enough to look drawn. If those became marks,
 * they would leave no entries for dithering it.
 */

#include <linux/kernel.h>

#include "raster/marks.h"

/* Without sure votes, a mark needs this many more doubtful ones than are cancelled. */
#define DOUBTFUL_NEEDED	4
/* A colour in this many cells of words is a mark, however much of it a picture has. */
#define WORDS_NEEDED	3
/* A page's background fills this many times more cells than a picture has of its colour. */
#define PAGE_RATIO	4
/* A few marks may have a picture's colours, as lamps on it do. More are the picture's palette. */
#define SUSPECTS_MAX	4
/* A thin stroke may not cover any pixel fully. This close to another colour, it is that colour. */
#define THIN_RANGE	12
/* In so few cells, even a colour that looks solid may be a rim that a window's edge has cut off. */
#define RIM_CELLS	2
/* The marks that are kept if there are too many to be anything but a picture, with its captions */
#define CROWDED_MARKS	8

/* Counts, for each candidate, the cells of a picture that have its colour. */
static void servga_elect_count_against(struct servga_marks *marks)
{
	unsigned int i;

	for_each_set_bit(i, marks->near_picture, marks->grid.cells) {
		const struct servga_survey *cell = &marks->survey[i];
		struct servga_mark *ground, *ink;

		if (cell->texture != SERVGA_TEXTURE_NOISY || cell->ground_is_pure)
			continue;
		ground = servga_marks_candidate(marks, cell->ground);
		ink = servga_marks_candidate(marks, cell->ink);
		if (ground)
			ground->against++;
		if (ink)
			ink->against++;
	}
}

/* Returns whether a colour is only the soft edge of another. */
static bool servga_elect_is_rim(const struct servga_marks *marks, const struct servga_mark *mark)
{
	const struct servga_mark *other;

	if (!mark->votes || mark->stands_out ||
	    (mark->is_solid && servga_mark_size(mark) > RIM_CELLS))
		return false;
	for (other = marks->candidate; other < marks->candidate + marks->candidates; other++)
		if (other->votes && servga_colour_is_rim(mark->rgb, mark->on, other->rgb) &&
		    (mark->votes == 1 ||
		     servga_colour_max_diff(mark->rgb, other->rgb) <= THIN_RANGE))
			return true;
	return false;
}

/* Returns whether a candidate is the background of a page, and not part of a picture. */
static bool servga_elect_is_page(const struct servga_mark *mark)
{
	return mark && (!mark->against || mark->area > PAGE_RATIO * mark->against);
}

/* Returns whether a colour is a mark even if a picture has it too, as with grey text. */
static bool servga_elect_is_certain(struct servga_marks *marks, const struct servga_mark *mark)
{
	return mark->words >= WORDS_NEEDED ||
	       (mark->on_page && (servga_elect_is_page(servga_marks_candidate(marks, mark->on)) ||
				  (servga_mark_is_ground(mark) && servga_elect_is_page(mark))));
}

/* Returns whether a colour has more votes than the picture cancels. */
static bool servga_elect_is_likely(const struct servga_marks *marks, const struct servga_mark *mark,
				   bool keep_areas)
{
	return mark->stands_out || mark->votes >= SERVGA_SOLID_VOTES * (2 + mark->against) ||
	       mark->doubtful >= DOUBTFUL_NEEDED + 2 * mark->against ||
	       (keep_areas && servga_mark_is_large(marks, mark));
}

/* Lists the marks of at least @size cells. Returns false if there are more than @limit. */
static bool servga_elect_list(struct servga_marks *marks, unsigned int size, unsigned int limit)
{
	struct servga_mark *mark;

	marks->count = 0;
	for (mark = marks->candidate; mark < marks->candidate + marks->candidates; mark++) {
		mark->is_mark &= servga_mark_size(mark) >= size;
		if (!mark->is_mark)
			continue;
		if (marks->count == limit)
			return false;
		marks->mark[marks->count++] = mark;
	}
	return true;
}

/* Lists the marks. On entry, @marks has the colours of the last frame's, and their count. */
void servga_marks_elect(struct servga_marks *marks, bool keep_areas)
{
	unsigned int suspects = 0;
	struct servga_mark *mark;

	servga_elect_count_against(marks);
	/*
	 * A colour that was a mark in the last frame needs fewer votes to stay one. A window's
	 * border beside a picture gets few at some offsets from the cells. So while anything moves,
	 * the picture's cells of that colour do not count against it.
	 */
	for (unsigned int n = 0; n < marks->count; n++) {
		mark = servga_marks_candidate(marks, marks->previous[n]);
		if (mark)
			mark->is_mark = mark->doubtful >=
					DOUBTFUL_NEEDED + (marks->moving ? 0 : mark->against / 2);
	}

	for (mark = marks->candidate; mark < marks->candidate + marks->candidates; mark++) {
		bool certain = servga_elect_is_certain(marks, mark);

		if (certain || servga_elect_is_likely(marks, mark, keep_areas))
			mark->is_mark = !servga_elect_is_rim(marks, mark);
		suspects += mark->is_mark && !certain && mark->against;
	}
	for (mark = marks->candidate; mark < marks->candidate + marks->candidates; mark++)
		if (suspects > SUSPECTS_MAX && mark->against &&
		    !servga_elect_is_certain(marks, mark))
			mark->is_mark = false;

	if (servga_elect_list(marks, 0, SERVGA_MARKS_MAX))
		return;
	for (unsigned int size = 2 * CROWDED_MARKS; !servga_elect_list(marks, size, CROWDED_MARKS);)
		size *= 2;
}
