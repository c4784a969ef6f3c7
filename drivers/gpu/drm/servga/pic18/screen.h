/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The PIC18 board's screen of cells, as it should be and as it is
 *
 * This is what the parts of the cell encoder share. tile/, or font/ for the original firmware,
 * converts each frame to the wanted cells. cells/ compares those with the shown cells, and decides
 * what to send. commands.c, or stock.c for the original firmware, turns its decisions into bytes
 * and applies them to the shown cells.
 */
#ifndef SERVGA_PIC18_SCREEN_H
#define SERVGA_PIC18_SCREEN_H

#include "pic18/source/source.h"
#include "pic18/code.h"
#include "servga_encoder.h"

/*
 * The code of a cell that must be resent, which only the original firmware needs. It is character 0
 * in two colours, and font/ uses that character only with one, so it equals no wanted code.
 */
#define SERVGA_CODE_UNKNOWN	0xfe00
#define SERVGA_PEN_UNKNOWN	0xff

struct servga_screen;
struct servga_tiles;

/**
 * struct servga_wanted - The cells that the display should hold to show the newest frame
 * @grid: the layout of the cells
 * @code: each cell's code
 * @dirty: the cells whose code may have changed with the newest frame; these can include cells
 *         whose pixels did not, but that lost their tile
 * @photo: the cells that are dithered, and so take many bytes to send
 * @text: the cells that are exactly a two-colour pattern
 */
struct servga_wanted {
	struct servga_grid grid;
	u16 code[SERVGA_CELLS_MAX];
	DECLARE_BITMAP(dirty, SERVGA_CELLS_MAX);
	DECLARE_BITMAP(photo, SERVGA_CELLS_MAX);
	DECLARE_BITMAP(text, SERVGA_CELLS_MAX);
};

/**
 * struct servga_pen - The display's cursor and drawing state, each %SERVGA_PEN_UNKNOWN if unknown
 * @col: the cursor's column
 * @row: the cursor's row
 * @attr: with servga's firmware, the attribute
 * @tile: with servga's firmware, the tile that a definition without a number sets
 * @fg: with the original firmware, the foreground colour
 * @bg: with the original firmware, the background colour
 */
struct servga_pen {
	u8 col;
	u8 row;
	u8 attr;
	u8 tile;
	u8 fg;
	u8 bg;
};

/**
 * struct servga_shown - What the display holds once it has executed all that was sent
 * @grid: the layout of its cells
 * @has_blank: whether codes refer to tiles, and tile %SERVGA_BLANK is blank
 * @pen: the cursor and drawing state
 * @code: each cell's code
 * @tile: each tile's pattern
 */
struct servga_shown {
	struct servga_grid grid;
	bool has_blank;
	struct servga_pen pen;
	u16 code[SERVGA_CELLS_MAX];
	union servga_pattern tile[SERVGA_TILES];
};

/**
 * struct servga_costs - What a firmware's commands cost in bytes
 * @cell: the most for one cell within a run, which is consecutive cells of a row
 * @run: the most for starting a run
 */
struct servga_costs {
	u8 cell;
	u8 run;
};

/**
 * struct servga_screen_ops - One firmware's commands for cells
 * @encoder: the encoder's entry points
 * @costs: what the commands cost
 * @tile: defines a tile; NULL for the original firmware
 * @move_cost: returns the cost of @scroll or of @copy at an offset, or 0 if that is unsupported
 * @scroll: scrolls the screen up by @rows (down if negative), filling with a solid code; it may
 *          scroll by fewer
 * @copy: gives each cell of a rectangle the code that is @dx columns and @dy rows away
 * @cells: writes the cells of @row that are @needed, from column @from up to @to, and any others
 *         that make it cheaper; returns the column at which the batch became full, or @to
 *
 * Each adds commands to the batch and updates &servga_screen.shown to match. All but @cells may
 * assume that the batch has room for &servga_encoder_ops.step_size bytes.
 */
struct servga_screen_ops {
	struct servga_encoder_ops encoder;
	struct servga_costs costs;
	void (*tile)(struct servga_screen *screen, u8 tile, const union servga_pattern *pattern);
	unsigned int (*move_cost)(const struct servga_screen *screen, int dx, int dy, bool scroll);
	void (*scroll)(struct servga_screen *screen, int rows, u16 code);
	void (*copy)(struct servga_screen *screen, const struct servga_rect *rect, int dx, int dy);
	unsigned int (*cells)(struct servga_screen *screen, unsigned int row, unsigned int from,
			      unsigned int to, const u16 *codes, const bool *needed);
};

/**
 * struct servga_screen - The state that all parts of the cell encoder share
 * @base: the state that every encoder has
 * @ops: the firmware's commands
 * @tiles: the state of converting frames to tiles; NULL for the original firmware
 * @source: the newest frame, and which of its cells changed
 * @wanted: the cells that would show it
 * @shown: the model of the display
 */
struct servga_screen {
	struct servga_encoder base;
	const struct servga_screen_ops *ops;
	struct servga_tiles *tiles;
	struct servga_source source;
	struct servga_wanted wanted;
	struct servga_shown shown;
};

#define to_screen(enc)	container_of(enc, struct servga_screen, base)

static inline void servga_wanted_set(struct servga_wanted *wanted, unsigned int cell, u16 code,
				     bool photo, bool text)
{
	wanted->code[cell] = code;
	__set_bit(cell, wanted->dirty);
	__assign_bit(cell, wanted->photo, photo);
	__assign_bit(cell, wanted->text, text);
}

/* Returns a shown cell's code as it would be wanted: a blank tile is solid in any foreground. */
static inline u16 servga_shown_code(const struct servga_shown *shown, unsigned int cell)
{
	u16 code = shown->code[cell];

	if (servga_code_tile(code) == SERVGA_BLANK && shown->has_blank)
		return servga_code_solid(servga_attr_bg(servga_code_attr(code)));
	return code;
}

static inline u16 *servga_shown_cell(struct servga_shown *shown, int col, int row)
{
	return &shown->code[row * SERVGA_COLUMNS + col];
}

/* Returns the cells for which the cell @dx columns right and @dy rows down is on the screen. */
static inline struct servga_rect servga_copy_bounds(const struct servga_grid *grid, int dx, int dy)
{
	return (struct servga_rect){
		max(-dx, 0), max(-dy, 0), SERVGA_COLUMNS - abs(dx), (int)grid->rows - abs(dy)
	};
}

/* screen.c */
void servga_shown_fill(struct servga_shown *shown, const struct servga_rect *rect, u16 code);
void servga_shown_copy(struct servga_shown *shown, const struct servga_rect *rect, int dx, int dy);
void servga_shown_shift(struct servga_shown *shown, struct servga_rect rect, int dx, int dy,
			u16 code);

/* cells/encoder.c, for &servga_screen_ops.encoder */
size_t servga_tile_encoder_size(const struct servga_mode *mode);
void servga_tile_encoder_init(struct servga_encoder *enc, const struct servga_frame *frame);
size_t servga_font_encoder_size(const struct servga_mode *mode);
void servga_font_encoder_init(struct servga_encoder *enc, const struct servga_frame *frame);
unsigned int servga_cells_analyse(struct servga_encoder *enc, struct servga_frame *frame);
void servga_cells_read_line(struct servga_encoder *enc, unsigned int y, u32 *rgb);

/* cells/schedule.c, likewise */
void servga_cells_clear(struct servga_encoder *enc);
void servga_cells_invalidate(struct servga_encoder *enc, unsigned int row);
void servga_cells_begin_batch(struct servga_encoder *enc);
bool servga_cells_step(struct servga_encoder *enc);

#endif
