/* SPDX-License-Identifier: GPL-2.0-only */
/* Video memory, which the decoder writes and the scan-out reads */
#ifndef PICO_SCREEN_H
#define PICO_SCREEN_H

#include <stdbool.h>
#include <stdint.h>

#include <video/servga.h>

/* The host's model can be either chip. */
#ifdef PICO_RP2040
#define SCREEN_BYTES		(640 * 480 / 2)
#else
#define SCREEN_BYTES		(640 * 480)
#endif
#define SCREEN_TILE_BYTES	16384
#define SCREEN_ROWS_MAX		(SERVGA_LINES / SERVGA_CELL_LINES_MIN)

enum pico_chip { CHIP_RP2040 = SERVGA_CHIP_RP2040, CHIP_RP2350 = SERVGA_CHIP_RP2350 };

struct cell {
	uint8_t tile;
	uint8_t attr;
};

struct rect {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
};

/**
 * struct screen - What the display shows
 * @width: in pixels
 * @lines: the height in pixels; if it is 240 or less, each line is shown twice
 * @depth: the bits of a pixel, or 0 in cell mode
 * @size: the resolution's number in the protocol, in pixel mode
 * @layout: the cell height, plus %SERVGA_LAYOUT_DOUBLED if lines are doubled, in cell mode
 * @dark: 1 if the screen is blanked, %SERVGA_DARK_SLEEP if the syncs are stopped too, or else 0
 * @changed: set when any of the above or @palette changes; the main loop clears it
 * @pitch: the bytes in a line of pixels
 * @top: the line of @pixel that is shown at the top; lines wrap around, which makes scrolls cheap
 * @palette: RGB565 colours
 * @pixel: pixel mode's framebuffer. At depth 4 the left pixel is the high nibble; depth 16 is
 *         little-endian.
 * @cell: cell mode's text buffer
 * @tile: the 1-bit glyphs. Each is stored as 8-pixel columns from the left, with a byte per line.
 *        In cell mode they are %SERVGA_CELL_LINES_MAX bytes apart.
 */
struct screen {
	uint16_t width;
	uint16_t lines;
	uint8_t depth;
	uint8_t size;
	uint8_t layout;
	uint8_t dark;
	bool changed;
	uint16_t pitch;
	uint32_t top;
	uint16_t palette[SERVGA_PALETTE_COLOURS];
	union {
		_Alignas(4) uint8_t pixel[SCREEN_BYTES];
		struct cell cell[SCREEN_ROWS_MAX][SERVGA_COLUMNS];
	};
	uint8_t tile[SCREEN_TILE_BYTES];
};

static inline unsigned int screen_cell_height(const struct screen *screen)
{
	return screen->layout % SERVGA_LAYOUT_DOUBLED;
}

/* Returns the offset in &screen.pixel of a line, counted from the top. */
static inline unsigned int screen_line(const struct screen *screen, unsigned int y)
{
	y += screen->top;
	return (y < screen->lines ? y : y - screen->lines) * screen->pitch;
}

static inline unsigned int screen_get(const struct screen *screen, unsigned int x, unsigned int y)
{
	const uint8_t *line = screen->pixel + screen_line(screen, y);

	if (screen->depth == 4)
		return line[x / 2] >> (x % 2 ? 0 : 4) & 15;
	return screen->depth == 8 ? line[x] : line[2 * x] | line[2 * x + 1] << 8;
}

static inline void screen_put(struct screen *screen, unsigned int x, unsigned int y,
			      unsigned int pixel)
{
	uint8_t *line = screen->pixel + screen_line(screen, y);

	if (screen->depth == 4) {
		line[x / 2] = x % 2 ? (line[x / 2] & 0xf0) | pixel : (line[x / 2] & 15) | pixel << 4;
	} else if (screen->depth == 8) {
		line[x] = pixel;
	} else {
		line[2 * x] = pixel;
		line[2 * x + 1] = pixel >> 8;
	}
}

/* Returns the framebuffer value for a palette index. */
static inline unsigned int screen_pixel(const struct screen *screen, uint8_t index)
{
	return screen->depth == 16 ? screen->palette[index] : screen->depth == 4 ? index & 15 : index;
}

uint8_t screen_sizes(enum pico_chip chip, unsigned int depth);
void screen_start_cells(struct screen *screen, uint8_t layout);
void screen_start_pixels(struct screen *screen, unsigned int size, unsigned int depth);
bool screen_holds(const struct screen *screen, struct rect rect);
void screen_fill(struct screen *screen, struct rect rect, unsigned int pixel);
void screen_copy(struct screen *screen, struct rect from, unsigned int x, unsigned int y);
void screen_scroll(struct screen *screen, struct rect rect, int up);
void screen_stamp(struct screen *screen, const struct rect *rect, const uint8_t *tile,
		  unsigned int fg, unsigned int bg);

#endif
