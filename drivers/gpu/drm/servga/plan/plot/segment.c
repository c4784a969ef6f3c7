// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding lines in a plot
 *
 * From the topmost wrong pixel, a trail of pixels of its colour is followed in each of the four
 * octants that lead down. The line is to the furthest point of a trail that can be reached without
 * touching a pixel of the other colour.
 */

#include <linux/kernel.h>

#include "plan/plot/segment.h"

/**
 * struct servga_walk - Bresenham's walk along a line, with the firmware's choice at a tie
 * @x: the present pixel
 * @y: the present pixel
 * @dx: the line's width
 * @dy: its height
 * @error: the running error
 * @left: how many pixels remain, the present one included
 */
struct servga_walk {
	int x;
	int y;
	int dx;
	int dy;
	int error;
	int left;
};

static struct servga_walk servga_walk_start(const struct servga_stroke *stroke)
{
	int dx = stroke->x2 - stroke->x1, dy = stroke->y2 - stroke->y1;

	return (struct servga_walk){
		stroke->x1, stroke->y1, dx, dy, abs(dx) - abs(dy), max(abs(dx), abs(dy)) + 1
	};
}

static void servga_walk_step(struct servga_walk *walk)
{
	int twice = 2 * walk->error;

	if (twice > -abs(walk->dy)) {
		walk->error -= abs(walk->dy);
		walk->x += walk->dx < 0 ? -1 : 1;
	}
	if (twice < abs(walk->dx)) {
		walk->error += abs(walk->dx);
		walk->y += walk->dy < 0 ? -1 : 1;
	}
	walk->left--;
}

void servga_stroke_draw(const struct servga_stroke *stroke, struct servga_mono *mono)
{
	for (struct servga_walk at = servga_walk_start(stroke); at.left; servga_walk_step(&at))
		servga_mono_put(mono, at.x, at.y, stroke->ink);
}

/* Returns how many pixels a line would put right, or 0 if it would put any wrong. */
static int servga_stroke_good(const struct servga_stroke *stroke, const struct servga_mono *have,
			      const struct servga_mono *aim)
{
	int good = 0;

	for (struct servga_walk at = servga_walk_start(stroke); at.left; servga_walk_step(&at)) {
		if (servga_mono_get(aim, at.x, at.y) != stroke->ink)
			return 0;
		good += servga_mono_get(have, at.x, at.y) != stroke->ink;
	}
	return good;
}

/**
 * struct servga_trail - A trail that is being followed
 * @have: the plot as it is
 * @aim: as it should be
 * @from: a line of one pixel, at the start
 * @side: 1 to the right, or -1 to the left
 * @steep: whether each step is down, and not across
 */
struct servga_trail {
	const struct servga_mono *have;
	const struct servga_mono *aim;
	struct servga_stroke from;
	int side;
	bool steep;
};

static struct servga_stroke servga_trail_to(const struct servga_trail *trail, int steps, int aside)
{
	struct servga_stroke stroke = trail->from;

	stroke.x2 += trail->side * (trail->steep ? aside : steps);
	stroke.y2 += trail->steep ? steps : aside;
	return stroke;
}

/* Returns 2 for a pixel that the line should cover, 1 for one that it may, and else 0. */
static int servga_trail_worth(const struct servga_trail *trail, int steps, int aside)
{
	struct servga_stroke to = servga_trail_to(trail, steps, aside);

	if (!servga_mono_inside(to.x2, to.y2) ||
	    servga_mono_get(trail->aim, to.x2, to.y2) != to.ink)
		return 0;
	return 1 + (servga_mono_get(trail->have, to.x2, to.y2) != to.ink);
}

/* Follows a trail, keeping its slope where there is a choice. Returns its length in steps. */
static int servga_trail_follow(const struct servga_trail *trail, struct servga_tracer *tracer)
{
	int steps = 0, aside = 0;

	tracer->aside[0] = 0;
	tracer->wrong[0] = 1;
	for (;; steps++) {
		int straight = servga_trail_worth(trail, steps + 1, aside);
		int slanted = servga_trail_worth(trail, steps + 1, aside + 1);

		if (!straight && !slanted)
			return steps;
		if (straight == slanted ? 2 * aside > steps : slanted > straight)
			aside++;
		tracer->aside[steps + 1] = aside;
		tracer->wrong[steps + 1] = tracer->wrong[steps] + (max(straight, slanted) > 1);
	}
}

/* Makes @best the best line along a trail, if that puts more than @most pixels right. */
static int servga_trail_try(const struct servga_trail *trail, struct servga_tracer *tracer,
			    struct servga_stroke *best, int most)
{
	for (int steps = servga_trail_follow(trail, tracer);
	     steps && tracer->wrong[steps] > most; steps--) {
		struct servga_stroke stroke = servga_trail_to(trail, steps, tracer->aside[steps]);

		if (tracer->wrong[steps] == tracer->wrong[steps - 1])
			continue;
		/* Ties fall the other way from the other end. */
		for (int turn = 0; turn < 2; turn++) {
			int good = servga_stroke_good(&stroke, trail->have, trail->aim);

			if (good > most) {
				most = good;
				*best = stroke;
			}
			swap(stroke.x1, stroke.x2);
			swap(stroke.y1, stroke.y2);
		}
	}
	return most;
}

/**
 * servga_stroke_find() - Find a line that puts a pixel right, and as many others as it can
 * @stroke: the result
 * @tracer: scratch space
 * @have: the plot as it is
 * @aim: as it should be
 * @x: the leftmost of the topmost wrong pixels
 * @y: see @x
 */
void servga_stroke_find(struct servga_stroke *stroke, struct servga_tracer *tracer,
			const struct servga_mono *have, const struct servga_mono *aim, int x, int y)
{
	struct servga_trail trail = {
		have, aim, { x, y, x, y, servga_mono_get(aim, x, y) }, 1, false
	};
	int most = 1, run = 0;

	*stroke = trail.from;
	while (servga_trail_worth(&trail, run + 1, 0) > 1)
		run++;

	for (int octant = 0; octant < 4; octant++) {
		struct servga_stroke found = *stroke;
		int good;

		/* A shallow line to the left starts at the other end of this pixel's run. */
		trail.side = octant < 2 ? 1 : -1;
		trail.steep = octant == 1 || octant == 2;
		trail.from.x1 = x + (octant == 3) * run;
		trail.from.x2 = trail.from.x1;
		good = servga_trail_try(&trail, tracer, &found, most);
		if (good > most) {
			most = good;
			*stroke = found;
		}
	}
}

/*
 * Returns roughly the bytes of spans that a line makes needless. It has its share of each byte's
 * wrong pixels, and of the span's overhead too where no neighbour would need that span anyway.
 */
unsigned int servga_stroke_saving(const struct servga_stroke *stroke,
				  const struct servga_mono *have, const struct servga_mono *aim,
				  unsigned int span_cost)
{
	unsigned int eighths = 0;

	for (struct servga_walk at = servga_walk_start(stroke); at.left; servga_walk_step(&at)) {
		const u8 *is = have->byte[at.y], *should = aim->byte[at.y];
		int col = at.x / 8;
		bool alone = (!col || is[col - 1] == should[col - 1]) &&
			     (col + 1 == SERVGA_COLUMNS || is[col + 1] == should[col + 1]);

		if (servga_mono_get(have, at.x, at.y) != stroke->ink)
			eighths += 8 * (1 + alone * span_cost) / hweight8(is[col] ^ should[col]);
	}
	return eighths / 8;
}
