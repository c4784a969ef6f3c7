// SPDX-License-Identifier: GPL-2.0-only
/* Test cards */

#include <string.h>

#include "scenes.h"

/* Sixteen squares by twelve, which fall across the cells */
void scene_checkerboard(struct canvas *canvas)
{
	for (int y = 0; y < CANVAS_HEIGHT; y++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			canvas_dot(canvas, x, y,
				   (x * 16 / CANVAS_WIDTH + y * 12 / CANVAS_HEIGHT) % 2 * 0xffffff);
}

void scene_grid_and_circles(struct canvas *canvas)
{
	canvas_fill(canvas, WHOLE_SCREEN, 0);
	for (int x = 0; x <= CANVAS_WIDTH; x += 30)
		canvas_fill(canvas, BOX(x - (x == CANVAS_WIDTH), 0, 1, CANVAS_HEIGHT), 0xffffff);
	for (int y = 0; y <= CANVAS_HEIGHT; y += 40)
		canvas_fill(canvas, BOX(0, y - (y == CANVAS_HEIGHT), CANVAS_WIDTH, 1), 0xffffff);

	canvas_circle(canvas, CANVAS_WIDTH / 2, CANVAS_HEIGHT / 2, 120, 0xffffff);
	for (int corner = 0; corner < 4; corner++)
		canvas_circle(canvas, corner & 1 ? 300 : 60, corner & 2 ? 400 : 80, 30, 0xffffff);
}

void scene_colour_bars(struct canvas *canvas)
{
	for (int x = 0; x < CANVAS_WIDTH; x++)
		canvas_fill(canvas, BOX(x, 0, 1, CANVAS_HEIGHT),
			    console_colours[x * 16 / CANVAS_WIDTH]);
}

/* Four bands from black on the left: to white, and to the board's red, green and blue */
void scene_gradients(struct canvas *canvas)
{
	static const uint32_t units[] = { 0x010101, 0x010000, 0x000100, 0x000001 };

	for (int band = 0; band < 4; band++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			canvas_fill(canvas, BOX(x, band * CANVAS_HEIGHT / 4, 1, CANVAS_HEIGHT / 4),
				    units[band] * (x * (band ? 0xab : 0x100) / CANVAS_WIDTH));
}

void scene_noise(struct canvas *canvas, uint64_t seed)
{
	for (int n = 0; n < CANVAS_PIXELS; n++)
		canvas->pixel[n] = random_below(&seed, 1 << 24);
	canvas->damage = WHOLE_SCREEN;
}

/* All 4,096 colours of four bits a channel, as small flat blocks */
void scene_colour_cube(struct canvas *canvas)
{
	for (int y = 0; y < CANVAS_HEIGHT; y++) {
		for (int x = 0; x < CANVAS_WIDTH; x++) {
			int n = y * 64 / CANVAS_HEIGHT * 64 + x * 64 / CANVAS_WIDTH;

			canvas_dot(canvas, x, y,
				   0x11 * ((n & 0xf00) << 8 | (n & 0xf0) << 4 | (n & 0xf)));
		}
	}
}

/* Makes 256 glyphs of noise. None is blank, or the same as another or its inverse. */
void font_random(struct font *font, int height, uint64_t seed)
{
	memset(font, 0, sizeof(*font));
	font->width = 8;
	font->height = height;
	font->count = 256;
	for (int glyph = 0; glyph < 256; glyph++) {
		for (int y = 0; y < height; y++)
			font->glyph[glyph][y] = random_below(&seed, 256);
		font->glyph[glyph][1] = glyph;
		font->glyph[glyph][2] = 0x0f;
	}
}
