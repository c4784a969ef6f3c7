// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a frame's marks, by a vote of its cells; elect.c counts the votes
 *
 * A cell that looks drawn (survey.c) votes for its background and for the colour drawn on it. Two
 * things can look drawn and are not marks:
 *
 * - The soft edge of a letter. Grey is the darkest colour in a cell that holds only the rim of a
 *   black letter. So a colour gets no vote if it is a blend of what the next cell has.
 * - A piece of a photograph, such as a branch against a white sky. So a vote is only doubtful if
 *   many cells around are noisy, unless the cell is in a row of letters.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "raster/marks.h"

/*
 * A cell is near a picture if NEAR_NOISY cells within NEAR_REACH of it are noisy. Fewer may be
 * dense text, or the corners of boxes. A shorter reach takes the calm parts of a picture for a
 * page.
 */
#define NEAR_REACH	3
#define NEAR_NOISY	9
/* A flat part of a picture has colours this close around it, and a lamp on one seldom does. */
#define SIMILAR_RANGE	0x38
/* A gradient behind text is shown as one colour over this range. Less would give it more bands. */
#define SLOPE_RANGE	0x28

/*
 * Returns whether a cell, which may be off the screen, is a sign of a picture. Small anti-aliased
 * letters are noisy too, but all their pixels are blends of the ink and one pure background.
 */
static bool servga_marks_is_pictorial(const struct servga_marks *marks, unsigned int col,
				      unsigned int row)
{
	unsigned int i = row * marks->grid.columns + col;

	return col < marks->grid.columns && row < marks->grid.rows && test_bit(i, marks->noisy) &&
	       !(marks->survey[i].soft && marks->survey[i].has_letter);
}

/* Returns whether no neighbour has a cell's colours, as in a picture that is enlarged to blocks. */
static bool servga_marks_is_alone(const struct servga_marks *marks, unsigned int i)
{
	const struct servga_survey *cell = &marks->survey[i];

	for (unsigned int side = 0; side < SERVGA_NEIGHBOURS; side++) {
		const struct servga_survey *other =
			servga_marks_beside(marks, i % marks->grid.columns, i / marks->grid.columns,
					    side);

		if (other != cell && (other->ground == cell->ground || other->ground == cell->ink ||
				      other->ink == cell->ground || other->ink == cell->ink))
			return false;
	}
	return true;
}

/* Votes for @rgb, as a background if it equals @on. Returns NULL if the table is full. */
static struct servga_mark *servga_marks_vote(struct servga_marks *marks, u32 rgb, u32 on,
					     unsigned int votes, bool doubtful)
{
	u16 *link = &marks->slot[servga_marks_slot(marks, rgb)];
	struct servga_mark *mark;

	if (!*link) {
		if (marks->candidates == SERVGA_CANDIDATES_MAX)
			return NULL;
		marks->candidate[marks->candidates] = (struct servga_mark){ .rgb = rgb, .on = rgb };
		*link = ++marks->candidates;
	}
	mark = &marks->candidate[*link - 1];
	if (doubtful)
		mark->doubtful++;
	else
		mark->votes += votes;
	if (on == rgb)
		mark->grounds += !!votes;
	else if (!mark->inks++)
		mark->on = on;
	return mark;
}

/* Returns the colour that stands for a gradient behind text near @rgb, or else @rgb itself. */
u32 servga_marks_slope(const struct servga_marks *marks, u32 rgb)
{
	for (unsigned int n = 0; marks->any_slopes && n < marks->candidates; n++)
		if (marks->candidate[n].slopes &&
		    servga_colour_max_diff(marks->candidate[n].rgb, rgb) <= SLOPE_RANGE)
			return marks->candidate[n].rgb;
	return rgb;
}

/**
 * struct servga_surround - What a cell's eight neighbours say about it
 * @same: how many are flat, in its background colour
 * @differs: whether one that is not noisy has a clearly different background
 * @graded: whether one has a colour that is a gradient's step from its own
 * @blurred: whether one has a similar colour, so that it is not set off by a sharp edge
 * @has_core: whether its ink is only the soft edge of something in one of them
 * @in_noise: whether its ink is about the colour of a noisy one, and so a sliver of a picture
 */
struct servga_surround {
	unsigned int same;
	bool differs;
	bool graded;
	bool blurred;
	bool has_core;
	bool in_noise;
};

static bool servga_colour_is_similar(u32 a, u32 b)
{
	return a != b && servga_colour_max_diff(a, b) < SIMILAR_RANGE;
}

static struct servga_surround servga_marks_surround(const struct servga_marks *marks,
						    unsigned int col, unsigned int row)
{
	const struct servga_survey *cell = &marks->survey[row * marks->grid.columns + col];
	struct servga_surround around = {};

	for (unsigned int side = 0; side < SERVGA_NEIGHBOURS; side++) {
		const struct servga_survey *other = servga_marks_beside(marks, col, row, side);
		bool noisy = other->texture == SERVGA_TEXTURE_NOISY;
		bool same = other->ground == cell->ground;

		around.same += same && other->texture == SERVGA_TEXTURE_FLAT;
		if (!same && !noisy) {
			bool close = servga_colour_max_diff(other->ground, cell->ground) <=
				     SERVGA_GRADIENT_STEP;

			around.differs |= !close;
			around.graded |= close;
		}
		around.blurred |= servga_colour_is_similar(other->ground, cell->ground) ||
				  servga_colour_is_similar(other->ink, cell->ground);
		if (cell->ink == cell->ground)
			continue;
		around.has_core |= servga_colour_is_rim(cell->ink, cell->ground,
							same ? other->ink : other->ground);
		around.in_noise |= noisy && servga_colour_max_diff(other->ground, cell->ink) <
					    SERVGA_DRAWN_CONTRAST;
	}
	return around;
}

/* Returns whether a cell and those to its left and right have strokes of a colour, as in a word. */
static bool servga_marks_in_word(const struct servga_marks *marks, unsigned int col,
				 unsigned int row, u32 rgb)
{
	if (!col || col + 1 == marks->grid.columns)
		return false;
	for (unsigned int n = 0; n < 3; n++) {
		const struct servga_survey *cell =
			&marks->survey[row * marks->grid.columns + col + n - 1];

		if (!cell->has_letter ||
		    (cell->ground != rgb && !(cell->ink == rgb && cell->blended)))
			return false;
	}
	return true;
}

/* Counts a cell of a word. Text straight on a photograph is often the cell's commonest colour. */
static void servga_marks_vote_word(struct servga_marks *marks, unsigned int i, u32 rgb, u32 on)
{
	bool bare = test_bit(i, marks->near_picture) && !marks->survey[i].blended;
	struct servga_mark *mark = servga_marks_vote(marks, rgb, bare ? on : rgb, 0, false);

	if (mark) {
		mark->words++;
		mark->is_solid |= bare;
	}
	__set_bit(i, marks->surely_drawn);
}

/* Votes for the background, ink and fill of a drawn cell. @on_page is false near a picture. */
static void servga_marks_vote_drawn(struct servga_marks *marks, const struct servga_survey *cell,
				    const struct servga_surround *around, bool on_page, bool sure)
{
	bool slopes = on_page && cell->ground_slopes;
	u32 ground = slopes ? servga_marks_slope(marks, cell->ground) : cell->ground;
	bool inked = cell->ink_is_true && !around->has_core &&
		     (!around->in_noise || (sure && cell->has_letter));
	const u32 colours[] = {
		ground, inked ? cell->ink : cell->ground, on_page ? cell->fill : cell->ground,
	};

	for (unsigned int n = 0; n < ARRAY_SIZE(colours); n++) {
		bool thin = n == 1 && !cell->ink_is_solid;
		struct servga_mark *mark;

		if (n && colours[n] == cell->ground)
			continue;
		mark = servga_marks_vote(marks, colours[n], ground, thin ? 1 : SERVGA_SOLID_VOTES,
					 !sure);
		if (!mark)
			return;
		if (on_page && n && !mark->on_page)
			mark->on = ground;
		mark->on_page |= on_page;
		mark->is_solid |= !thin;
		mark->slopes |= !n && slopes;
		marks->any_slopes |= mark->slopes;
	}
}

/* Votes for the colour of a flat cell, if it is inside an area or at a sharp edge of one. */
static void servga_marks_vote_flat(struct servga_marks *marks, unsigned int i,
				   const struct servga_surround *around, bool on_page)
{
	bool inside = around->same == SERVGA_NEIGHBOURS,
	     is_lamp = !on_page && !inside && !around->blurred;
	u32 rgb = marks->survey[i].ground;
	struct servga_mark *mark;

	if (!inside && !is_lamp && !around->differs)
		return;
	mark = servga_marks_vote(marks, rgb, rgb, inside ? 0 : SERVGA_SOLID_VOTES,
				 !on_page && !inside && !is_lamp);
	if (!mark)
		return;
	mark->area += inside;
	mark->on_page |= on_page && !inside;
	mark->stands_out |= is_lamp;
	mark->is_solid = true;
	if (is_lamp)
		__set_bit(i, marks->surely_drawn);
}

static void servga_marks_vote_cell(struct servga_marks *marks, unsigned int col, unsigned int row)
{
	unsigned int i = row * marks->grid.columns + col;
	const struct servga_survey *cell = &marks->survey[i];
	bool on_page = !test_bit(i, marks->near_picture);
	struct servga_surround around;

	if (servga_marks_in_word(marks, col, row, cell->ground))
		servga_marks_vote_word(marks, i, cell->ground, cell->ink);
	if (cell->blended && servga_marks_in_word(marks, col, row, cell->ink))
		servga_marks_vote_word(marks, i, cell->ink, cell->ground);

	/* Dense text looks noisy too, but not for many cells together. */
	if (test_bit(i, marks->noisy) && !(on_page && cell->ink_is_true)) {
		if (cell->ground_is_pure)
			servga_marks_vote(marks, cell->ground, cell->ink, 1, true);
		return;
	}

	around = servga_marks_surround(marks, col, row);
	/* The edge of a gradient is no mark, but text on it is. */
	if (on_page && (around.graded || cell->ground_slopes) && !cell->has_stroke)
		return;
	if (cell->texture >= SERVGA_TEXTURE_DRAWN) {
		bool sure = on_page || (cell->is_bitmap && cell->has_letter) ||
			    (cell->blended && test_bit(i, marks->surely_drawn));

		servga_marks_vote_drawn(marks, cell, &around, on_page, sure);
		if (sure)
			__set_bit(i, marks->surely_drawn);
	} else if (cell->texture == SERVGA_TEXTURE_FLAT) {
		servga_marks_vote_flat(marks, i, &around, on_page);
	}
}

/* Finds the cells that are near a picture, by sums over a sliding window. */
static void servga_marks_find_pictures(struct servga_marks *marks)
{
	int columns = marks->grid.columns, rows = marks->grid.rows;
	u8 noisy[SERVGA_COLUMNS_MAX] = {};

	for (unsigned int i = 0; i < marks->grid.cells; i++)
		__assign_bit(i, marks->noisy, marks->survey[i].texture == SERVGA_TEXTURE_NOISY ||
			     (marks->survey[i].texture == SERVGA_TEXTURE_DRAWN &&
			      servga_marks_is_alone(marks, i)));

	for (int row = -NEAR_REACH; row < rows; row++) {
		int sum = 0;

		for (int col = 0; col < columns; col++)
			noisy[col] += servga_marks_is_pictorial(marks, col, row + NEAR_REACH) -
				      servga_marks_is_pictorial(marks, col, row - NEAR_REACH - 1);
		for (int col = -NEAR_REACH; row >= 0 && col < columns; col++) {
			sum += col + NEAR_REACH < columns ? noisy[col + NEAR_REACH] : 0;
			sum -= col > NEAR_REACH ? noisy[col - NEAR_REACH - 1] : 0;
			if (col >= 0)
				__assign_bit(row * columns + col, marks->near_picture,
					     sum >= NEAR_NOISY);
		}
	}
}

/**
 * servga_marks_update() - Find a frame's marks
 * @marks: the marks, whose &servga_marks.unsurveyed has every cell that changed since the last call
 * @strips: the frame
 * @keep_areas: whether a large flat area is a mark even with nothing drawn on it or beside it
 */
void servga_marks_update(struct servga_marks *marks, const struct servga_strips *strips,
			 bool keep_areas)
{
	unsigned int i;

	for_each_set_bit(i, marks->unsurveyed, marks->grid.cells) {
		marks->survey[i] = servga_survey_cell(strips, i);
		cond_resched();
	}
	bitmap_zero(marks->unsurveyed, SERVGA_GRID_MAX);

	for (i = 0; i < marks->count; i++)
		marks->previous[i] = marks->mark[i]->rgb;
	memset(marks->slot, 0, sizeof(marks->slot));
	marks->candidates = 0;
	bitmap_zero(marks->surely_drawn, SERVGA_GRID_MAX);
	marks->any_slopes = false;
	servga_marks_find_pictures(marks);
	for (unsigned int row = 0; row < marks->grid.rows; row++)
		for (unsigned int col = 0; col < marks->grid.columns; col++)
			servga_marks_vote_cell(marks, col, row);
	servga_marks_elect(marks, keep_areas);
}
