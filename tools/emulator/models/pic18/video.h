/* SPDX-License-Identifier: GPL-2.0-only */
/* The layout of the PIC18 board's video memory in each of its modes */
#ifndef EMU_VIDEO_H
#define EMU_VIDEO_H

#include <video/servga.h>

#include "emulator/models/model.h"

/* The largest of the layouts: the map and tiles of 8x8 cells */
#define VIDEO_RAM	(SERVGA_LINES / 8 * SERVGA_COLUMNS * 2 + SERVGA_TILES * 8)
#define VIDEO_WIDTH	(SERVGA_COLUMNS * 8)
#define TEXT_HEIGHT	12
#define TEXT_ROWS	(SERVGA_LINES / TEXT_HEIGHT)
#define IMAGE_ROWS	(SERVGA_LINES / 8)
#define PLOT_HEIGHT	SERVGA_PLOT_LINES

/* The first three are the numbers of ESC m. */
enum video_mode {
	MODE_TEXT,
	MODE_IMAGE,
	MODE_PLOT,
	MODE_CELL,
	MODE_STORE,
};

/**
 * struct video - The board's video memory and mode
 * @ram: in text and cell mode, (tile, attribute) pairs and then any tiles as [line][tile]; in
 *       image mode, attributes; in plot mode, pixels
 * @mode: an &enum video_mode
 * @height: the height of a cell in text and cell mode
 * @doubled: whether each line of a cell is shown twice
 * @dark: whether the screen is blanked
 * @col: the column of the pen, or of the cursor
 * @row: the pen's row
 * @attr: the pen's attribute
 * @tile: the tile that an unnumbered definition sets
 * @cursor: whether the cursor is switched on
 * @slot: the picture that image mode shows, or -1 for an empty one
 */
struct video {
	uint8_t ram[VIDEO_RAM];
	uint8_t mode;
	uint8_t height;
	bool doubled;
	bool dark;
	uint8_t col;
	uint8_t row;
	uint8_t attr;
	uint8_t tile;
	bool cursor;
	int8_t slot;
};

static inline unsigned int video_rows(const struct video *video)
{
	return (SERVGA_LINES >> video->doubled) / video->height;
}

/* Returns the height of the mode in pixels, which is that of its screenshot. */
static inline unsigned int video_lines(const struct video *video)
{
	if (video->mode == MODE_PLOT)
		return PLOT_HEIGHT;
	return video->mode == MODE_CELL ? SERVGA_LINES >> video->doubled : SERVGA_LINES;
}

/* Returns where in the RAM a cell's tile or character is. Its attribute follows. */
static inline size_t video_cell(unsigned int col, unsigned int row)
{
	return (row * SERVGA_COLUMNS + col) * 2;
}

/* Returns where in the RAM one line of a tile is. */
static inline size_t video_tile(const struct video *video, unsigned int tile, unsigned int line)
{
	return video_cell(0, video_rows(video)) + line * SERVGA_TILES + tile;
}

uint32_t video_colour(unsigned int rgbi);
void video_fill(struct video *video, unsigned int col, unsigned int row, unsigned int width,
		unsigned int height, uint8_t tile, uint8_t attr);
void video_copy(struct video *video, unsigned int col, unsigned int row, unsigned int width,
		unsigned int height, unsigned int from_col, unsigned int from_row);
uint16_t video_audit(const struct video *video, unsigned int part, long *cycles);
void video_render(const struct video *video, const uint8_t *image, bool blink,
		  struct emu_screenshot *shot);
void video_dump(const struct video *video, FILE *out);

#endif
