// SPDX-License-Identifier: GPL-2.0-only
/* The VDU interpreter: text, at the text cursor or the graphics cursor */

#include <stdlib.h>

#include "vdu.h"

static struct vdu_brush text_brush(const struct vdu *vdu, bool bg)
{
	return (struct vdu_brush){ vdu->text_colour[bg], VDU_SET };
}

static struct vdu_point *cursor(struct vdu *vdu)
{
	return vdu->at_graphics ? &vdu->point[0] : &vdu->cursor;
}

static struct vdu_box window(const struct vdu *vdu)
{
	return vdu->at_graphics ? vdu->window : vdu->text_window;
}

/* Returns the top left of the window's last whole cell. */
static struct vdu_point last_cell(const struct vdu *vdu)
{
	struct vdu_box box = window(vdu);

	return (struct vdu_point){
		box.left + ((box.right + 1 - box.left) / vdu->font.width - 1) * vdu->font.width,
		box.top + ((box.bottom + 1 - box.top) / vdu->font.height - 1) * vdu->font.height,
	};
}

/* Scrolls a box's contents, and fills the exposed edge with the text background. */
void vdu_scroll(struct vdu *vdu, struct vdu_box box, int dx, int dy)
{
	struct vdu_box exposed = box;

	vdu_copy(vdu, box, box, dx, dy);
	if (dx > 0)
		exposed.right = box.left + dx - 1;
	if (dx < 0)
		exposed.left = box.right + dx + 1;
	if (dy > 0)
		exposed.bottom = box.top + dy - 1;
	if (dy < 0)
		exposed.top = box.bottom + dy + 1;
	vdu_fill(vdu, box, exposed, text_brush(vdu, true));
}

/* Past an edge, the text window scrolls and the graphics window wraps round. */
static void step_down(struct vdu *vdu, int rows)
{
	struct vdu_point *at = cursor(vdu);
	int top = window(vdu).top, last = last_cell(vdu).y, y = at->y + rows * vdu->font.height;

	if (y >= top && y <= last)
		at->y = y;
	else if (vdu->at_graphics)
		at->y = rows > 0 ? top : last;
	else
		vdu_scroll(vdu, vdu->text_window, 0, -rows * vdu->font.height);
}

static void wrap(struct vdu *vdu)
{
	if (cursor(vdu)->x > last_cell(vdu).x) {
		cursor(vdu)->x = window(vdu).left;
		step_down(vdu, 1);
	}
}

static void step_back(struct vdu *vdu)
{
	cursor(vdu)->x -= vdu->font.width;
	if (cursor(vdu)->x < window(vdu).left) {
		cursor(vdu)->x = last_cell(vdu).x;
		step_down(vdu, -1);
	}
}

void vdu_print(struct vdu *vdu, uint8_t character)
{
	const struct vdu_font *font = &vdu->font;
	struct vdu_point *at = cursor(vdu);

	wrap(vdu);
	for (int y = 0; y < font->height; y++) {
		const uint8_t *line = &font->glyph[(character * font->height + y) * font->pitch];

		for (int x = 0; x < font->width; x++) {
			int column = font->width > 8 * font->pitch ? x / 2 : x;
			bool set = line[column / 8] << column % 8 & 0x80;

			if (set || !vdu->at_graphics)
				vdu_dot(vdu, window(vdu), at->x + x, at->y + y,
					vdu->at_graphics ? vdu->brush[0] : text_brush(vdu, !set));
		}
	}
	at->x += font->width;
	if (!vdu->hold_last_cell || at->y < last_cell(vdu).y)
		wrap(vdu);
}

static void erase_previous(struct vdu *vdu)
{
	struct vdu_point *at = cursor(vdu);

	step_back(vdu);
	vdu_fill(vdu, window(vdu), (struct vdu_box){
		at->x, at->y, at->x + vdu->font.width - 1, at->y + vdu->font.height - 1
	}, vdu->at_graphics ? vdu->brush[1] : text_brush(vdu, true));
}

/* A position outside the window is ignored. */
static void tab(struct vdu *vdu, int col, int row)
{
	struct vdu_point to = {
		window(vdu).left + col * vdu->font.width, window(vdu).top + row * vdu->font.height
	};

	if (to.x <= last_cell(vdu).x && to.y <= last_cell(vdu).y)
		*cursor(vdu) = to;
}

/* A box that is not within the screen is ignored. */
void vdu_text_window(struct vdu *vdu, struct vdu_box box)
{
	if (box.left > box.right || box.top > box.bottom || box.left < 0 || box.top < 0 ||
	    box.right >= vdu->width || box.bottom >= vdu->height)
		return;
	vdu->text_window = box;
	if (!vdu_inside(box, vdu->cursor.x, vdu->cursor.y))
		vdu->cursor = (struct vdu_point){ box.left, box.top };
}

/* Returns false if the command has nothing to do with text. */
bool vdu_text_execute(struct vdu *vdu, const uint8_t *command)
{
	const struct vdu_font *font = &vdu->font;

	switch (command[0]) {
	case 4 ... 5:
		vdu->at_graphics = command[0] == 5;
		break;
	case 8:
		step_back(vdu);
		break;
	case 9:
		wrap(vdu);
		cursor(vdu)->x += font->width;
		wrap(vdu);
		break;
	case 10 ... 11:
		step_down(vdu, command[0] == 10 ? 1 : -1);
		break;
	case 12:
		vdu_fill(vdu, vdu->text_window, vdu->text_window, text_brush(vdu, true));
		/* fallthrough */
	case 30:
		tab(vdu, 0, 0);
		break;
	case 13:
		cursor(vdu)->x = window(vdu).left;
		break;
	case 28:
		vdu_text_window(vdu, (struct vdu_box){
			command[1] * font->width, command[4] * font->height,
			(command[3] + 1) * font->width - 1, (command[2] + 1) * font->height - 1
		});
		break;
	case 31:
		tab(vdu, command[1], command[2]);
		break;
	case 127:
		erase_previous(vdu);
		break;
	default:
		if (command[0] < ' ')
			return false;
		vdu_print(vdu, command[0]);
	}
	return true;
}
