// SPDX-License-Identifier: GPL-2.0-only
/*
 * Covering the differences between two bitmaps with straight lines, for plot mode
 *
 * This is greedy vectorisation. From the topmost pixel that differs, a "trail" of adjacent pixels
 * that are wanted in the same colour is followed in each of the four downward octants. The line
 * ends at the furthest point of a trail that Bresenham's algorithm can reach without touching a
 * pixel of the other colour. For example, a V is drawn as two lines, since a line from one tip to
 * any point past the bottom would cross the background.
 */

#include <linux/kernel.h>

#include "pic18/plot/plot.h"

/**
 * struct servga_walk - Bresenham's walk along a segment, with the firmware's tie-breaking
 * @x: the x coordinate of the current pixel
 * @y: the y coordinate of the current pixel
 * @dx: the segment's signed width
 * @dy: its signed height
 * @error: the running error
 * @remaining: how many pixels remain, including the current one
 */
struct servga_walk {
	int x;
	int y;
	int dx;
	int dy;
	int error;
	int remaining;
};

static struct servga_walk servga_walk_start(const struct servga_segment *segment)
{
	int dx = segment->x2 - segment->x1, dy = segment->y2 - segment->y1;

	return (struct servga_walk){
		segment->x1, segment->y1, dx, dy, abs(dx) - abs(dy), max(abs(dx), abs(dy)) + 1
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
	walk->remaining--;
}

void servga_segment_draw(const struct servga_segment *segment, struct servga_mono *mono)
{
	for (struct servga_walk w = servga_walk_start(segment); w.remaining; servga_walk_step(&w))
		servga_mono_put(mono, w.x, w.y, segment->fg);
}

/* Returns how many pixels a segment would correct, or 0 if it would corrupt any. */
static int servga_segment_gain(const struct servga_segment *segment,
			       const struct servga_mono *shown, const struct servga_mono *wanted)
{
	int gain = 0;

	for (struct servga_walk w = servga_walk_start(segment); w.remaining; servga_walk_step(&w)) {
		if (servga_mono_get(wanted, w.x, w.y) != segment->fg)
			return 0;
		gain += servga_mono_get(shown, w.x, w.y) != segment->fg;
	}
	return gain;
}

/**
 * struct servga_trail - A trail that is being followed
 * @shown: the shown bitmap
 * @wanted: the wanted bitmap
 * @from: a segment of one pixel, at the start
 * @side: 1 to the right, or -1 to the left
 * @steep: whether the major axis is vertical
 */
struct servga_trail {
	const struct servga_mono *shown;
	const struct servga_mono *wanted;
	struct servga_segment from;
	int side;
	bool steep;
};

static struct servga_segment servga_trail_to(const struct servga_trail *trail, int steps, int minor)
{
	struct servga_segment segment = trail->from;

	segment.x2 += trail->side * (trail->steep ? minor : steps);
	segment.y2 += trail->steep ? steps : minor;
	return segment;
}

/* Returns 2 for a pixel that needs the segment's colour, 1 for one that has it, else 0. */
static int servga_trail_score(const struct servga_trail *trail, int steps, int minor)
{
	struct servga_segment to = servga_trail_to(trail, steps, minor);

	if (!servga_mono_inside(to.x2, to.y2) ||
	    servga_mono_get(trail->wanted, to.x2, to.y2) != to.fg)
		return 0;
	return 1 + (servga_mono_get(trail->shown, to.x2, to.y2) != to.fg);
}

/* Follows a trail, keeping its slope where there is a choice. Returns its length in steps. */
static int servga_trail_follow(const struct servga_trail *trail, struct servga_tracer *tracer)
{
	int steps = 0, minor = 0;

	tracer->minor[0] = 0;
	tracer->differing[0] = 1;
	for (;; steps++) {
		int straight = servga_trail_score(trail, steps + 1, minor);
		int slanted = servga_trail_score(trail, steps + 1, minor + 1);

		if (!straight && !slanted)
			return steps;
		if (straight == slanted ? 2 * minor > steps : slanted > straight)
			minor++;
		tracer->minor[steps + 1] = minor;
		tracer->differing[steps + 1] = tracer->differing[steps] +
					       (max(straight, slanted) > 1);
	}
}

/* Stores a trail's best segment in @best if it beats @best_gain. Returns the higher gain. */
static int servga_trail_try(const struct servga_trail *trail, struct servga_tracer *tracer,
			    struct servga_segment *best, int best_gain)
{
	for (int steps = servga_trail_follow(trail, tracer);
	     steps && tracer->differing[steps] > best_gain; steps--) {
		struct servga_segment segment = servga_trail_to(trail, steps, tracer->minor[steps]);

		if (tracer->differing[steps] == tracer->differing[steps - 1])
			continue;
		/* Bresenham's ties break differently from the other end, so try both directions. */
		for (int direction = 0; direction < 2; direction++) {
			int gain = servga_segment_gain(&segment, trail->shown, trail->wanted);

			if (gain > best_gain) {
				best_gain = gain;
				*best = segment;
			}
			swap(segment.x1, segment.x2);
			swap(segment.y1, segment.y2);
		}
	}
	return best_gain;
}

/**
 * servga_segment_find() - Find a segment that corrects a pixel, and as many others as possible
 * @segment: the result
 * @tracer: scratch space
 * @shown: the shown bitmap
 * @wanted: the wanted bitmap
 * @x: the x coordinate of the first differing pixel in scan order
 * @y: its y coordinate
 */
void servga_segment_find(struct servga_segment *segment, struct servga_tracer *tracer,
			 const struct servga_mono *shown, const struct servga_mono *wanted,
			 int x, int y)
{
	struct servga_trail trail = {
		shown, wanted, { x, y, x, y, servga_mono_get(wanted, x, y) }, 1, false
	};
	int best_gain = 1, run = 0;

	*segment = trail.from;
	while (servga_trail_score(&trail, run + 1, 0) > 1)
		run++;

	for (int octant = 0; octant < 4; octant++) {
		struct servga_segment found = *segment;
		int gain;

		/* A shallow segment to the left starts at the other end of this pixel's run. */
		trail.side = octant < 2 ? 1 : -1;
		trail.steep = octant == 1 || octant == 2;
		trail.from.x1 = x + (octant == 3) * run;
		trail.from.x2 = trail.from.x1;
		gain = servga_trail_try(&trail, tracer, &found, best_gain);
		if (gain > best_gain) {
			best_gain = gain;
			*segment = found;
		}
	}
}

/*
 * Estimates the bytes of spans that a segment saves. The segment is credited with its share of each
 * byte's differing pixels, and also of the span's overhead where no neighbouring byte needs that
 * span anyway.
 */
unsigned int servga_segment_saving(const struct servga_segment *segment,
				   const struct servga_mono *shown,
				   const struct servga_mono *wanted, unsigned int span_cost)
{
	unsigned int eighths = 0;

	for (struct servga_walk w = servga_walk_start(segment); w.remaining; servga_walk_step(&w)) {
		const u8 *shown_line = shown->byte[w.y], *wanted_line = wanted->byte[w.y];
		int col = w.x / 8;
		bool alone = (!col || shown_line[col - 1] == wanted_line[col - 1]) &&
			     (col + 1 == SERVGA_COLUMNS ||
			      shown_line[col + 1] == wanted_line[col + 1]);

		if (servga_mono_get(shown, w.x, w.y) != segment->fg)
			eighths += 8 * (1 + alone * span_cost) /
				   hweight8(shown_line[col] ^ wanted_line[col]);
	}
	return eighths / 8;
}
