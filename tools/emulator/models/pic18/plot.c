// SPDX-License-Identifier: GPL-2.0-only
/*
 * PIC18 model: plot mode's drawing, and its ESC commands
 *
 * Each pixel is computed directly from its definition, as a check on the firmware, which draws in
 * runs and incrementally.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "pic18.h"

void plot_dot(struct video *video, int x, int y, bool set)
{
	uint8_t *byte;

	if (x < 0 || x >= VIDEO_WIDTH || y < 0 || y >= PLOT_HEIGHT)
		return;
	byte = &video->ram[y * SERVGA_COLUMNS + x / 8];
	*byte = set ? *byte | 0x80 >> x % 8 : *byte & ~(0x80 >> x % 8);
}

/* Returns the nearest whole number to @delta * @step / @steps; at a tie, the one nearer to 0. */
static int interpolate(int delta, int step, int steps)
{
	int whole = steps ? (2 * abs(delta) * step + steps - 1) / (2 * steps) : 0;

	return delta < 0 ? -whole : whole;
}

static void line_centres(struct video *video, const uint16_t *p, bool set)
{
	int dx = p[2] - p[0], dy = p[3] - p[1], steps = MAX(abs(dx), abs(dy));

	for (int step = 0; step <= steps; step++)
		plot_dot(video, p[0] + interpolate(dx, step, steps),
			 p[1] + interpolate(dy, step, steps), set);
}

/* From the left end, each column or row takes the pixel in which the line crosses its middle. */
static void line_corners(struct video *video, const uint16_t *p, bool set)
{
	const uint16_t *left = p[2] < p[0] ? p + 2 : p, *right = p[2] < p[0] ? p : p + 2;
	int width = right[0] - left[0], height = abs(right[1] - left[1]);
	int steps = MAX(width, height);

	for (int step = 0; step < steps; step++) {
		int across = width * (2 * step + 1) / (2 * steps);
		int down = height * (2 * step + 1) / (2 * steps);

		plot_dot(video, left[0] + across,
			 right[1] < left[1] ? left[1] - 1 - down : left[1] + down, set);
	}
}

/* Draws the arcs that start on the v axis, where @a and @b are the radii along u and v. */
static void arcs(struct video *video, const uint16_t *centre, int64_t a, int64_t b, bool swapped,
		 bool set, void (*dot)(struct video *video, int x, int y, bool set))
{
	for (int64_t u = 0, v = b; u <= a && (!v || b * b * u <= a * a * v); u++) {
		for (int sign = 0; sign < 4; sign++)
			dot(video, centre[0] + (sign & 1 ? 1 : -1) * (swapped ? v : u),
			    centre[1] + (sign & 2 ? 1 : -1) * (swapped ? u : v), set);
		/* Decrement v if the next column's two candidates are outside on average. */
		if (v && 2 * b * b * (u + 1) * (u + 1) + a * a * (v * v + (v - 1) * (v - 1)) >=
			 2 * a * a * b * b)
			v--;
	}
}

void plot_ellipse(struct video *video, const uint16_t *centre, int across, int down, bool set,
		  void (*dot)(struct video *video, int x, int y, bool set))
{
	arcs(video, centre, across, down, false, set, dot);
	arcs(video, centre, down, across, true, set, dot);
}

static const char *ellipse(struct video *video, const uint16_t *centre, int across, int down,
			   bool set)
{
	if (across > 511 || down > 255)
		return REFUSED;
	plot_ellipse(video, centre, across, down, set, plot_dot);
	return ACCEPTED;
}

static bool is_point(const uint16_t *p, int edge)
{
	return p[0] < VIDEO_WIDTH + edge && p[1] < PLOT_HEIGHT + edge;
}

/* An omitted colour sets pixels. */
static bool colour_sets(const struct esc *esc, unsigned int index)
{
	return esc->count <= index || esc->value[index];
}

const char *plot_command(struct video *video, const struct esc *esc)
{
	const uint16_t *p = esc->value;
	bool corners = esc->letter == 'L';

	switch (esc->letter) {
	case 'E':
		memset(video->ram, 0, sizeof(video->ram));
		return ACCEPTED;
	case 'p':
		if (p[0] > 15 || p[1] > 15)
			return REFUSED;
		video->attr = from_cga(p[1]) << 4 | from_cga(p[0]);
		return ACCEPTED;
	case 's':
		plot_dot(video, p[0], p[1], colour_sets(esc, 2));
		return is_point(p, 0) ? ACCEPTED : REFUSED;
	case 'c':
		return esc->count == 4 ? ellipse(video, p, 2 * p[2], p[2], p[3]) : REFUSED;
	case 'e':
		return ellipse(video, p, p[2], p[3], colour_sets(esc, 4));
	default:
		if (!is_point(p, corners) || !is_point(p + 2, corners))
			return REFUSED;
		(corners ? line_corners : line_centres)(video, p, colour_sets(esc, 4));
		return ACCEPTED;
	}
}
