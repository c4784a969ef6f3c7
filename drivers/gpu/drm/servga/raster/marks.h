/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Marks: the colours of flat areas, lines and text, from which people read meaning
 *
 * A mark is shown in one colour wherever it is, and never dithered. The cells that hold nothing but
 * marks and their soft edges are the drawing, and all others are the picture. The page is the part
 * of the screen that is away from every picture.
 */
#ifndef SERVGA_RASTER_MARKS_H
#define SERVGA_RASTER_MARKS_H

#include "raster/survey.h"

#define SERVGA_NEIGHBOURS	8
/* More candidates leave room for marks beside a chart of many colours, and take memory. */
#define SERVGA_CANDIDATES_MAX	640
#define SERVGA_CANDIDATE_BITS	11
/* A frame with more flat colours than a terminal's 256 and a few is a picture made of blocks. */
#define SERVGA_MARKS_MAX	320
/* A cell gives one vote to a thin stroke's darkest pixel, and this many to a solid colour. */
#define SERVGA_SOLID_VOTES	3
/* A colour this near to a blend of two marks is one. Less would show subpixel fringes. */
#define SERVGA_BLEND_RANGE	0x30
/* There are seldom entries for the soft edges of more pairs than this. */
#define SERVGA_EDGES_MAX	48

/**
 * struct servga_mark - A colour that is a mark, or that some cell suggests as one
 * @rgb: the colour
 * @on: a colour that it is drawn on; @rgb if there is none
 * @shown: the nearest colour that the display can make, with the same hue
 * @votes: the votes of cells that are surely drawn
 * @doubtful: the votes of cells in or beside a picture
 * @words: in how many cells it is the text or the background of a word
 * @against: in how many cells of a picture it is the commonest colour, or the farthest from that
 * @grounds: in how many voting cells it is the background
 * @inks: in how many it is drawn on another colour
 * @area: how many cells it fills, not counting those at the edge of an area
 * @entry: the display's colour for it
 * @is_mark: whether it has been found to be a mark
 * @is_solid: whether it is known from more than the darkest pixels of thin strokes
 * @stands_out: whether it fills a cell in a picture with a sharp edge all round, as a lamp does
 * @on_page: whether it is used away from every picture, and so does not come and go with them
 * @slopes: whether it stands for a gradient behind text, and so for the colours near it too
 */
struct servga_mark {
	u32 rgb;
	u32 on;
	u32 shown;
	u16 votes;
	u16 doubtful;
	u16 words;
	u16 against;
	u16 grounds;
	u16 inks;
	u16 area;
	u8 entry;
	bool is_mark : 1;
	bool is_solid : 1;
	bool stands_out : 1;
	bool on_page : 1;
	bool slopes : 1;
};

/**
 * struct servga_edge - Two marks that meet in anti-aliased edges
 * @a: the larger mark, which is usually the background
 * @b: the other
 * @cells: how many cells have such an edge
 */
struct servga_edge {
	const struct servga_mark *a;
	const struct servga_mark *b;
	unsigned int cells;
};

/**
 * struct servga_marks - The marks of a frame; all zero for a black one
 * @grid: the cells
 * @survey: the summary of each cell
 * @unsurveyed: the cells that have changed since they were summarised
 * @noisy: the cells that look like part of a picture
 * @near_picture: the cells that have many noisy ones around them
 * @surely_drawn: the cells whose votes were sure, even if they lie on a picture
 * @drawing: the cells that are shown in marks and their blends alone
 * @candidate: the colours that cells have voted for
 * @candidates: how many there are
 * @slot: a hash table of the index of each in @candidate plus one, or 0
 * @mark: those that are marks
 * @count: how many those are
 * @previous: scratch space for the colours of the frame before
 * @moving: whether part of the frame has moved since then; the caller sets this
 * @any_slopes: whether some candidate has &servga_mark.slopes
 * @edge: the pairs of marks that have soft edges
 * @edges: how many there are
 */
struct servga_marks {
	struct servga_grid grid;
	struct servga_survey *survey;
	DECLARE_BITMAP(unsurveyed, SERVGA_GRID_MAX);
	DECLARE_BITMAP(noisy, SERVGA_GRID_MAX);
	DECLARE_BITMAP(near_picture, SERVGA_GRID_MAX);
	DECLARE_BITMAP(surely_drawn, SERVGA_GRID_MAX);
	DECLARE_BITMAP(drawing, SERVGA_GRID_MAX);
	struct servga_mark candidate[SERVGA_CANDIDATES_MAX];
	unsigned int candidates;
	u16 slot[1 << SERVGA_CANDIDATE_BITS];
	struct servga_mark *mark[SERVGA_MARKS_MAX];
	unsigned int count;
	u32 previous[SERVGA_MARKS_MAX];
	bool moving;
	bool any_slopes;
	struct servga_edge edge[SERVGA_EDGES_MAX];
	unsigned int edges;
};

/* Returns the summary of one of a cell's eight neighbours, or its own at the screen's edge. */
static inline const struct servga_survey *
servga_marks_beside(const struct servga_marks *marks, unsigned int col, unsigned int row,
		    unsigned int side)
{
	static const s8 step[SERVGA_NEIGHBOURS][2] = {
		{ -1, 0 },  { 1, 0 },  { 0, -1 }, { 0, 1 },
		{ -1, -1 }, { 1, -1 }, { -1, 1 }, { 1, 1 },
	};
	unsigned int x = col + step[side][0], y = row + step[side][1];
	bool inside = x < marks->grid.columns && y < marks->grid.rows;

	return &marks->survey[inside ? y * marks->grid.columns + x :
				       row * marks->grid.columns + col];
}

/* Returns where in &servga_marks.slot a colour is, or would be put. */
static inline unsigned int servga_marks_slot(const struct servga_marks *marks, u32 rgb)
{
	unsigned int slot = servga_colour_hash(rgb) >> (32 - SERVGA_CANDIDATE_BITS);

	while (marks->slot[slot] && marks->candidate[marks->slot[slot] - 1].rgb != rgb)
		slot = (slot + 1) % ARRAY_SIZE(marks->slot);
	return slot;
}

/* Returns the candidate of exactly that colour, or NULL. */
static inline struct servga_mark *servga_marks_candidate(struct servga_marks *marks, u32 rgb)
{
	unsigned int link = marks->slot[servga_marks_slot(marks, rgb)];

	return link ? &marks->candidate[link - 1] : NULL;
}

/* Returns the mark of exactly that colour, or NULL. */
static inline const struct servga_mark *servga_marks_find(const struct servga_marks *marks, u32 rgb)
{
	unsigned int link = marks->slot[servga_marks_slot(marks, rgb)];

	return link && marks->candidate[link - 1].is_mark ? &marks->candidate[link - 1] : NULL;
}

/* Returns whether @rgb lies between @ground and @core, and is not as far from @ground. */
static inline bool servga_colour_is_rim(u32 rgb, u32 ground, u32 core)
{
	return servga_colour_distance(core, ground) > servga_colour_distance(rgb, ground) &&
	       servga_colour_is_blend(rgb, ground, core, SERVGA_MATCH_RANGE);
}

/* Returns about how many cells have a mark. */
static inline unsigned int servga_mark_size(const struct servga_mark *mark)
{
	return mark->area + mark->grounds + mark->inks;
}

/* Returns whether a mark is mostly a background or an area, and not text or lines. */
static inline bool servga_mark_is_ground(const struct servga_mark *mark)
{
	return mark->area + mark->grounds > mark->inks;
}

/* Returns whether a mark fills 1/200 of the screen. Smaller areas occur in photographs. */
static inline bool servga_mark_is_large(const struct servga_marks *marks,
					const struct servga_mark *mark)
{
	return mark->area >= marks->grid.cells / 200;
}

/* marks.c */
void servga_marks_update(struct servga_marks *marks, const struct servga_strips *strips,
			 bool keep_areas);
u32 servga_marks_slope(const struct servga_marks *marks, u32 rgb);

/* elect.c */
void servga_marks_elect(struct servga_marks *marks, bool keep_areas);

/* regions.c */
void servga_regions_find(struct servga_marks *marks);
const struct servga_mark *servga_regions_ground(const struct servga_marks *marks, unsigned int i);
const struct servga_mark *servga_regions_ink(const struct servga_marks *marks, u32 ground, u32 rgb);
bool servga_regions_is_drawn(const struct servga_marks *marks, unsigned int i,
			     const struct servga_mark *mark);

#endif
