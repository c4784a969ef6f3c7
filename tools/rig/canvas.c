// SPDX-License-Identifier: GPL-2.0-only
/* Drawing for the tests and the benchmark */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "canvas.h"

struct canvas_mode canvas_mode = { 360, 480, false, 0 };

const uint32_t console_colours[16] = {
	0x000000, 0xaa0000, 0x00aa00, 0xaa5500, 0x0000aa, 0xaa00aa, 0x00aaaa, 0xaaaaaa,
	0x555555, 0xff5555, 0x55ff55, 0xffff55, 0x5555ff, 0xff55ff, 0x55ffff, 0xffffff,
};

/* Returns how the display shows a colour that it has: the board has dark yellow for brown. */
uint32_t colour_on_board(uint32_t rgb)
{
	int top = (1 << canvas_mode.bits) - 1;
	uint32_t rounded = 0;

	for (int shift = 0; top && shift < 24; shift += 8)
		rounded |= (((rgb >> shift & 0xff) * top + 127) / 255 * 255 + top / 2) / top << shift;
	rgb = top ? rounded : rgb & 0xffffff;
	return rgb == 0xaa5500 && !canvas_mode.has_brown ? 0xaaaa00 : rgb;
}

struct box box_union(struct box a, struct box b)
{
	int x = MIN(a.x, b.x), y = MIN(a.y, b.y);

	if (!a.w || !b.w)
		return a.w ? a : b;
	return BOX(x, y, MAX(a.x + a.w, b.x + b.w) - x, MAX(a.y + a.h, b.y + b.h) - y);
}

static bool inside(int x, int y)
{
	return x >= 0 && x < CANVAS_WIDTH && y >= 0 && y < CANVAS_HEIGHT;
}

void canvas_fill(struct canvas *canvas, struct box box, uint32_t rgb)
{
	int left = MAX(box.x, 0), right = MIN(box.x + box.w, CANVAS_WIDTH);
	int top = MAX(box.y, 0), bottom = MIN(box.y + box.h, CANVAS_HEIGHT);

	if (left >= right || top >= bottom)
		return;
	for (int y = top; y < bottom; y++)
		for (int x = left; x < right; x++)
			canvas->pixel[y * CANVAS_WIDTH + x] = rgb;
	canvas->damage = box_union(canvas->damage, BOX(left, top, right - left, bottom - top));
}

void canvas_dot(struct canvas *canvas, int x, int y, uint32_t rgb)
{
	canvas_fill(canvas, BOX(x, y, 1, 1), rgb);
}

void canvas_line(struct canvas *canvas, int x1, int y1, int x2, int y2, uint32_t rgb)
{
	int steps = MAX(MAX(abs(x2 - x1), abs(y2 - y1)), 1);

	for (int i = 0; i <= steps; i++)
		canvas_dot(canvas, (2 * (x1 * (steps - i) + x2 * i) + steps) / (2 * steps),
			   (2 * (y1 * (steps - i) + y2 * i) + steps) / (2 * steps), rgb);
}

void canvas_circle(struct canvas *canvas, int x, int y, int radius, uint32_t rgb)
{
	for (int a = 0, b = radius; a <= b; a++) {
		for (int sign = 0; sign < 4; sign++) {
			int sa = sign & 1 ? a : -a, sb = sign & 2 ? b : -b;

			canvas_dot(canvas, x + sa, y + sb, rgb);
			canvas_dot(canvas, x + sb, y + sa, rgb);
		}
		if ((a + 1) * (a + 1) + b * b - b >= radius * radius)
			b--;
	}
}

/* Copies the pixels at (x, y) of @source, which may be @canvas itself. */
void canvas_copy(struct canvas *canvas, struct box to, const struct canvas *source, int x, int y)
{
	int left = MAX(0, -MIN(x, to.x)), right = MIN(to.w, CANVAS_WIDTH - MAX(x, to.x));

	for (int n = 0; n < to.h && left < right; n++) {
		int line = to.y <= y ? n : to.h - 1 - n;

		if (!inside(0, to.y + line) || !inside(0, y + line))
			continue;
		memmove(&canvas->pixel[(to.y + line) * CANVAS_WIDTH + to.x + left],
			&source->pixel[(y + line) * CANVAS_WIDTH + x + left],
			(right - left) * sizeof(uint32_t));
		canvas->damage = box_union(canvas->damage,
					   BOX(to.x + left, to.y + line, right - left, 1));
	}
}

static void draw_bits(struct canvas *canvas, const uint8_t *lines, struct box box, uint32_t fg,
		      const uint32_t *bg)
{
	int pitch = (box.w + 7) / 8 * 8;

	if (bg)
		canvas_fill(canvas, box, *bg);
	for (int n = 0; n < pitch * box.h; n++)
		if (n % pitch < box.w && lines[n / 8] << n % 8 & 0x80)
			canvas_dot(canvas, box.x + n % pitch, box.y + n / pitch, fg);
}

/* Draws a pattern eight pixels wide. Without @bg, it is transparent. */
void canvas_glyph(struct canvas *canvas, const uint8_t *lines, int height, int x, int y,
		  uint32_t fg, const uint32_t *bg)
{
	draw_bits(canvas, lines, BOX(x, y, 8, height), fg, bg);
}

/* The same for a glyph of a font of any size */
void canvas_char(struct canvas *canvas, const struct font *font, int glyph, int x, int y,
		 uint32_t fg, const uint32_t *bg)
{
	draw_bits(canvas, font->glyph[glyph], BOX(x, y, font->width, font->height), fg, bg);
}

void canvas_text(struct canvas *canvas, const struct font *font, int x, int y, const char *text,
		 uint32_t fg, const uint32_t *bg)
{
	for (; *text; text++, x += font->width)
		canvas_char(canvas, font, (uint8_t)*text, x, y, fg, bg);
}

/* Counts the pixels in @box that @shown does not have as the board should show them. */
int canvas_mismatches(const struct canvas *canvas, const uint32_t *shown, struct box box)
{
	uint32_t source = 0, expected = colour_on_board(source);
	int count = 0;

	for (int y = box.y; y < box.y + box.h; y++) {
		for (int i = y * CANVAS_WIDTH + box.x; i < y * CANVAS_WIDTH + box.x + box.w; i++) {
			/* Rounding every pixel would be much of a guest test's time. */
			if (canvas->pixel[i] != source) {
				source = canvas->pixel[i];
				expected = colour_on_board(source);
			}
			count += expected != shown[i];
		}
	}
	return count;
}
