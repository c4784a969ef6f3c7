/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_CANVAS_H
#define RIG_CANVAS_H

#include <stdbool.h>
#include <stdint.h>

/**
 * struct canvas_mode - What every canvas of a program is; at first, the board's cell mode
 * @width: in pixels
 * @height: in pixels
 * @has_brown: whether the display has the console's brown
 * @bits: to how many bits it rounds each channel, or 0 if it shows the tests' colours as they are
 */
extern struct canvas_mode {
	int width;
	int height;
	bool has_brown;
	int bits;
} canvas_mode;

#define CANVAS_WIDTH	(canvas_mode.width)
#define CANVAS_HEIGHT	(canvas_mode.height)
#define CANVAS_PIXELS	(CANVAS_WIDTH * CANVAS_HEIGHT)
#define CANVAS_BYTES	(CANVAS_PIXELS * sizeof(uint32_t))
#define CANVAS_MAX	(800 * 600)

/**
 * struct box - A rectangle of pixels
 * @x: the left edge
 * @y: the top edge
 * @w: the width; 0 for no rectangle
 * @h: the height
 */
struct box {
	int x;
	int y;
	int w;
	int h;
};

#define BOX(x, y, w, h)	((struct box){ x, y, w, h })
#define WHOLE_SCREEN	BOX(0, 0, CANVAS_WIDTH, CANVAS_HEIGHT)

static inline bool box_has(struct box box, int x, int y)
{
	return x >= box.x && x < box.x + box.w && y >= box.y && y < box.y + box.h;
}

/**
 * struct canvas - A frame to draw on; all drawing is clipped
 * @pixel: XRGB8888
 * @damage: bounds what has been drawn since the caller last cleared it
 */
struct canvas {
	uint32_t pixel[CANVAS_MAX];
	struct box damage;
};

/**
 * struct font - A console font of up to 16x32 pixels
 * @width: pixels across a glyph
 * @height: lines to a glyph
 * @count: the number of glyphs, 256 or 512
 * @glyph: the glyphs, with one byte a line or, if they are over 8 pixels wide, two
 * @unicode: the first character that each glyph stands for, or 0
 */
struct font {
	int width;
	int height;
	int count;
	uint8_t glyph[512][64];
	uint16_t unicode[512];
};

/* The Linux console's colours, in the order of its escape sequences */
extern const uint32_t console_colours[16];

uint32_t colour_on_board(uint32_t rgb);
struct box box_union(struct box a, struct box b);
void canvas_dot(struct canvas *canvas, int x, int y, uint32_t rgb);
void canvas_fill(struct canvas *canvas, struct box box, uint32_t rgb);
void canvas_line(struct canvas *canvas, int x1, int y1, int x2, int y2, uint32_t rgb);
void canvas_circle(struct canvas *canvas, int x, int y, int radius, uint32_t rgb);
void canvas_copy(struct canvas *canvas, struct box to, const struct canvas *source, int x, int y);
void canvas_text(struct canvas *canvas, const struct font *font, int x, int y, const char *text,
		 uint32_t fg, const uint32_t *bg);
void canvas_char(struct canvas *canvas, const struct font *font, int glyph, int x, int y,
		 uint32_t fg, const uint32_t *bg);
void canvas_glyph(struct canvas *canvas, const uint8_t *lines, int height, int x, int y,
		  uint32_t fg, const uint32_t *bg);
int canvas_mismatches(const struct canvas *canvas, const uint32_t *shown, struct box box);

#endif
