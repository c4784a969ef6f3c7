// SPDX-License-Identifier: GPL-2.0-only
/* The VDU interpreter: fills, copies and the PLOT shapes. No shape draws a pixel twice. */

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "vdu.h"

#define OMIT_LAST	8
#define DOTTED		16
#define OMIT_FIRST	32

struct vdu_box vdu_corners(struct vdu_point a, struct vdu_point b)
{
	return (struct vdu_box){ MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y) };
}

static struct vdu_box intersect(struct vdu_box a, struct vdu_box b)
{
	return (struct vdu_box){ MAX(a.left, b.left), MAX(a.top, b.top), MIN(a.right, b.right),
				 MIN(a.bottom, b.bottom) };
}

static struct vdu_box shifted(struct vdu_box box, int dx, int dy)
{
	return (struct vdu_box){ box.left + dx, box.top + dy, box.right + dx, box.bottom + dy };
}

/* Fills as much of @box as lies within @clip, which must lie within the screen. */
void vdu_fill(struct vdu *vdu, struct vdu_box clip, struct vdu_box box, struct vdu_brush brush)
{
	uint16_t value = vdu->variant->pixel_value(vdu, brush.colour);

	box = intersect(box, clip);
	for (int y = box.top; y <= box.bottom; y++) {
		for (int x = box.left; x <= box.right; x++) {
			uint16_t *pixel = &vdu->pixel[y * vdu->width + x];
			const uint16_t results[] = {
				value, *pixel | value, *pixel & value, *pixel ^ value,
				*pixel ^ vdu->all_ones,
			};

			*pixel = results[brush.action];
			vdu->free_at += vdu->variant->pixel_ns;
		}
	}
}

void vdu_dot(struct vdu *vdu, struct vdu_box clip, int x, int y, struct vdu_brush brush)
{
	vdu_fill(vdu, clip, (struct vdu_box){ x, y, x, y }, brush);
}

/* Copies as if through a buffer, reading within the screen and writing within @clip. */
void vdu_copy(struct vdu *vdu, struct vdu_box clip, struct vdu_box from, int dx, int dy)
{
	struct vdu_box to = intersect(shifted(intersect(from, vdu_screen(vdu)), dx, dy), clip);
	int width = to.right + 1 - to.left;

	for (int n = 0; width > 0 && n <= to.bottom - to.top; n++) {
		uint16_t *line = &vdu->pixel[(dy > 0 ? to.bottom - n : to.top + n) * vdu->width +
					     to.left];

		memmove(line, line - dy * vdu->width - dx, width * sizeof(*line));
		vdu->free_at += 2 * width * vdu->variant->pixel_ns;
	}
}

struct vdu_point vdu_locate(const struct vdu *vdu, struct vdu_point coords)
{
	return vdu->variant->locate(vdu, (struct vdu_point){
		coords.x + vdu->origin.x, coords.y + vdu->origin.y
	});
}

/* Moves the graphics cursor to the coordinates of a PLOT command. */
void vdu_move(struct vdu *vdu, const uint8_t *command)
{
	struct vdu_point to = vdu_pair(command + 2);

	if (!(command[1] & 4))
		to = (struct vdu_point){
			(int16_t)(vdu->coords.x + to.x), (int16_t)(vdu->coords.y + to.y)
		};
	vdu->coords = to;
	vdu->point[2] = vdu->point[1];
	vdu->point[1] = vdu->point[0];
	vdu->point[0] = vdu_locate(vdu, to);
}

static int steps_between(struct vdu_point a, struct vdu_point b)
{
	return MAX(abs(b.x - a.x), abs(b.y - a.y));
}

/* Returns a line's pixel after so many steps: the nearest, and at a tie the further from @a. */
static struct vdu_point point_at(struct vdu_point a, struct vdu_point b, int step)
{
	int steps = MAX(steps_between(a, b), 1);

	return (struct vdu_point){
		a.x + lround((double)(b.x - a.x) * step / steps),
		a.y + lround((double)(b.y - a.y) * step / steps),
	};
}

static void line(struct vdu *vdu, uint8_t code, struct vdu_brush brush)
{
	int last = steps_between(vdu->point[1], vdu->point[0]) - !!(code & OMIT_LAST);

	if (!(code & OMIT_FIRST))
		vdu->dots = 0;
	for (int step = !!(code & OMIT_FIRST); step <= last; step++) {
		struct vdu_point at = point_at(vdu->point[1], vdu->point[0], step);

		if (!(code & DOTTED) || vdu->dots++ % 2 == 0)
			vdu_dot(vdu, vdu->window, at.x, at.y, brush);
	}
}

/* Fills each row between the outermost pixels of the three edges. */
static void triangle(struct vdu *vdu, struct vdu_brush brush)
{
	struct vdu_box rows[EMU_HEIGHT_MAX];

	for (int y = 0; y < vdu->height; y++)
		rows[y] = (struct vdu_box){ INT_MAX, y, INT_MIN, y };
	for (int edge = 0; edge < 3; edge++) {
		struct vdu_point a = vdu->point[edge], b = vdu->point[(edge + 1) % 3];

		for (int step = 0; step <= steps_between(a, b); step++) {
			struct vdu_point at = point_at(a, b, step);

			if (at.y < 0 || at.y >= vdu->height)
				continue;
			rows[at.y].left = MIN(rows[at.y].left, at.x);
			rows[at.y].right = MAX(rows[at.y].right, at.x);
		}
	}
	for (int y = 0; y < vdu->height; y++)
		vdu_fill(vdu, vdu->window, rows[y], brush);
}

/* Returns how far a disc reaches to each side, @dy rows from its centre; -1 beyond it. */
static int half_width(int radius, int dy)
{
	return abs(dy) > radius ? -1 : sqrt((double)radius * (radius + 1) - (double)dy * dy);
}

static void circle(struct vdu *vdu, bool filled, struct vdu_brush brush)
{
	struct vdu_point centre = vdu->point[1];
	int radius = hypot(vdu->point[0].x - centre.x, vdu->point[0].y - centre.y);

	for (int y = vdu->window.top; y <= vdu->window.bottom; y++) {
		int outer = half_width(radius, y - centre.y);
		int inner = filled ? 0 : MIN(half_width(radius, abs(y - centre.y) + 1) + 1, outer);

		if (outer < 0)
			continue;
		vdu_fill(vdu, vdu->window,
			 (struct vdu_box){ centre.x + inner, y, centre.x + outer, y }, brush);
		vdu_fill(vdu, vdu->window,
			 (struct vdu_box){ centre.x - outer, y, centre.x - MAX(inner, 1), y },
			 brush);
	}
}

/* Draws what a PLOT code asks for, once vdu_move() has recorded its coordinates. */
void vdu_plot(struct vdu *vdu, uint8_t code)
{
	struct vdu_brush brush = vdu->brush[code % 4 == 3];

	if (code % 4 == 0)
		return;
	if (code % 4 == 2)
		brush.action = VDU_INVERT;

	switch (code & ~7) {
	case 0 ... PLOT_LINES_END - 1:
		line(vdu, code, brush);
		break;
	case PLOT_POINT:
		vdu_dot(vdu, vdu->window, vdu->point[0].x, vdu->point[0].y, brush);
		break;
	case PLOT_TRIANGLE:
		triangle(vdu, brush);
		break;
	case PLOT_RECTANGLE:
		vdu_fill(vdu, vdu->window, vdu_corners(vdu->point[0], vdu->point[1]), brush);
		break;
	case PLOT_CIRCLE:
	case PLOT_DISC:
		circle(vdu, (code & ~7) == PLOT_DISC, brush);
		break;
	default:
		vdu->display.faults++;
	}
}

/* Copies or moves the rectangle of the two older points, putting its bottom left at the newest. */
void vdu_plot_block(struct vdu *vdu, bool move)
{
	struct vdu_box from = vdu_corners(vdu->point[1], vdu->point[2]);
	int dx = vdu->point[0].x - from.left, dy = vdu->point[0].y - from.bottom;
	struct vdu_box to = shifted(from, dx, dy);

	vdu_copy(vdu, vdu->window, from, dx, dy);
	from = intersect(from, vdu->window);
	for (int y = from.top; move && y <= from.bottom; y++)
		for (int x = from.left; x <= from.right; x++)
			if (!vdu_inside(to, x, y))
				vdu_dot(vdu, vdu->window, x, y,
					(struct vdu_brush){ vdu->brush[1].colour, VDU_SET });
}
