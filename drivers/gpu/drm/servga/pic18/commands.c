// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands for cells on the PIC18 board, with servga's firmware
 *
 * Each function adds the bytes of a command to the batch, and applies its effect to the model of
 * the screen. Commands act at the "pen": the firmware's cursor and current attribute. runs.c has
 * the commands that write rows of cells.
 *
 * A frame of half the screen's height has each line shown twice. Firmware that cannot do that
 * itself is sent stretched tiles instead: they are twice as high as the model's, with each line
 * repeated.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>

#include "pic18/pic18.h"

static_assert(SERVGA_ROOM_MIN >= SERVGA_PIC18_STEP);

/* Returns an attribute that draws @code, keeping the foreground of @pen if the code is blank. */
u8 servga_pic18_attr_for(const struct servga_shown *shown, u8 pen, u16 code)
{
	u8 attr = servga_code_attr(code);

	if (servga_pic18_is_blank(shown, code))
		return servga_attr_bg(attr) << 4 | servga_attr_fg(pen);
	return attr;
}

/* Sets the pen's attribute, with the shorter command if only the foreground changes. */
void servga_pic18_attr(struct servga_screen *screen, u8 attr)
{
	struct servga_pen *pen = &screen->shown.pen;

	if (servga_attr_bg(attr) != servga_attr_bg(pen->attr))
		servga_emit(screen, SERVGA_OP_ATTR, attr);
	else if (attr != pen->attr)
		servga_emit(screen, SERVGA_OP_INK | servga_attr_fg(attr));
	pen->attr = attr;
}

/* Moves the pen's cursor with the shortest command that reaches the cell. */
void servga_pic18_goto(struct servga_screen *screen, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &screen->shown.pen;

	if (row == pen->row && col == pen->col)
		return;

	if (row == pen->row && col > pen->col && col - pen->col <= SERVGA_SKIP_MAX)
		servga_emit(screen, SERVGA_OP_SKIP | (col - pen->col - 1));
	else if (row == pen->row && col + 1 == pen->col)
		servga_emit(screen, SERVGA_OP_BACK);
	else if (row == pen->row + 1U && !col)
		servga_emit(screen, SERVGA_OP_NEWLINE);
	else
		servga_emit(screen, SERVGA_OP_GOTO | row >> 2, (row & 3) << 6 | col);
	pen->col = col;
	pen->row = row;
}

/* Returns the height of the tiles that the display holds. */
static unsigned int servga_pic18_height(const struct servga_screen *screen)
{
	return screen->shown.grid.height << servga_pic18_is_stretched(screen);
}

/* Returns the operand of SERVGA_OP_MODE that makes the cells fill the screen. */
static u8 servga_pic18_layout(const struct servga_screen *screen)
{
	bool doubled = screen->base.mode->features & SERVGA_FEATURE_DOUBLED;

	return servga_pic18_height(screen) | (doubled ? SERVGA_LAYOUT_DOUBLED : 0);
}

static void servga_pic18_clear(struct servga_encoder *enc, bool set_mode)
{
	struct servga_screen *screen = to_screen(enc);

	servga_cells_clear(enc);
	servga_emit(screen, SERVGA_OP_MODE, servga_pic18_layout(screen));
	screen->shown.has_blank = true;
}

/* Returns a tile as the display holds it. */
static union servga_pattern servga_pic18_pattern(const struct servga_screen *screen, u8 tile)
{
	union servga_pattern pattern;

	for (unsigned int y = 0; y < SERVGA_HEIGHT_MAX; y++)
		pattern.line[y] =
			screen->shown.tile[tile].line[y >> servga_pic18_is_stretched(screen)];
	return pattern;
}

/* Returns the batch's last command if it defines tiles and can take one more, or else NULL. */
static u8 *servga_pic18_open_tiles(struct servga_screen *screen)
{
	u8 *op = &screen->base.batch->data[screen->base.open_at];

	if (!servga_encoder_is_open(&screen->base))
		return NULL;
	return (*op & SERVGA_TILES_COUNT) == SERVGA_TILES_COUNT ? NULL : op;
}

/* Sends all of a tile's lines or, if shorter, a mask and those that differ from the one above. */
static void servga_pic18_send_tile(struct servga_screen *screen, u8 tile,
				   const union servga_pattern *pattern, unsigned int height)
{
	bool numbered = tile != screen->shown.pen.tile, masked;
	u8 *op = numbered ? NULL : servga_pic18_open_tiles(screen);
	u8 mask[SERVGA_HEIGHT_MAX / 8] = {};
	int saving = height - DIV_ROUND_UP(height, 8);

	for (unsigned int y = 0; y < height; y++) {
		if (pattern->line[y] != (y ? pattern->line[y - 1] : 0)) {
			mask[y / 8] |= 0x80 >> y % 8;
			saving--;
		}
	}

	masked = saving > 0;
	if (op && masked == !!(*op & SERVGA_TILES_MASKED)) {
		*op += SERVGA_TILES_ANOTHER;
	} else {
		screen->base.open_at = screen->base.batch->size;
		servga_emit(screen, SERVGA_OP_TILES | (numbered ? SERVGA_TILES_NUMBERED : 0) |
				    (masked ? SERVGA_TILES_MASKED : 0));
		if (numbered)
			servga_emit(screen, tile);
	}

	for (unsigned int y = 0; y < height; y++) {
		if (masked && y % 8 == 0)
			servga_emit(screen, mask[y / 8]);
		if (!masked || mask[y / 8] & 0x80 >> y % 8)
			servga_emit(screen, pattern->line[y]);
	}
	screen->base.open_until = screen->base.batch->size;
}

static void servga_pic18_tile(struct servga_screen *screen, u8 tile,
			      const union servga_pattern *pattern)
{
	struct servga_shown *shown = &screen->shown;
	union servga_pattern held;

	shown->tile[tile] = *pattern;
	held = servga_pic18_pattern(screen, tile);
	servga_pic18_send_tile(screen, tile, &held, servga_pic18_height(screen));
	shown->has_blank = servga_pattern_blank(&shown->tile[SERVGA_BLANK]);
	shown->pen.tile = tile + 1;
}

/* A copy has five bytes, after two that move the cursor. */
static unsigned int servga_pic18_move_cost(const struct servga_screen *screen, int dx, int dy,
					   bool scroll)
{
	if (scroll)
		return dy == 1 ? 1 : 2;
	return 7;
}

static void servga_pic18_scroll(struct servga_screen *screen, int rows, u16 code)
{
	struct servga_shown *shown = &screen->shown;

	servga_pic18_attr(screen, servga_pic18_attr_for(shown, shown->pen.attr, code));
	if (rows == 1)
		servga_emit(screen, SERVGA_OP_FEED);
	else
		servga_emit(screen, SERVGA_OP_SCROLL, rows);
	servga_shown_shift(shown, servga_copy_bounds(&shown->grid, 0, 0), 0, rows,
			   servga_code(SERVGA_BLANK, shown->pen.attr));
	shown->pen.col = 0;
	shown->pen.row = rows > 0 ? shown->grid.rows - 1 - rows : 0;
}

static void servga_pic18_copy(struct servga_screen *screen, const struct servga_rect *rect, int dx,
			      int dy)
{
	servga_pic18_goto(screen, rect->col, rect->row);
	servga_emit(screen, SERVGA_OP_COPY, rect->col + dx, rect->row + dy, rect->cols, rect->rows);
	servga_shown_copy(&screen->shown, rect, dx, dy);
}

void servga_pic18_fill(struct servga_screen *screen, const struct servga_rect *rect, u16 code)
{
	struct servga_shown *shown = &screen->shown;

	servga_pic18_goto(screen, rect->col, rect->row);
	servga_pic18_attr(screen, servga_pic18_attr_for(shown, shown->pen.attr, code));
	servga_emit(screen, SERVGA_OP_FILL, rect->cols, rect->rows, servga_code_tile(code));
	servga_shown_fill(shown, rect, servga_code(servga_code_tile(code), shown->pen.attr));
}

/* Fills a row of squares as high as @rect with @tile, each in its own attribute. */
void servga_pic18_blocks(struct servga_screen *screen, const struct servga_rect *rect, u8 tile,
			 const u8 *attrs)
{
	struct servga_rect block = { rect->col, rect->row, rect->rows, rect->rows };

	servga_pic18_goto(screen, rect->col, rect->row);
	servga_emit(screen, SERVGA_OP_BLOCKS, rect->cols / rect->rows, rect->rows, tile);
	for (; block.col < rect->col + rect->cols; block.col += block.cols, attrs++) {
		servga_emit(screen, *attrs);
		servga_shown_fill(&screen->shown, &block, servga_code(tile, *attrs));
	}
}

/* Returns the CRC that the firmware computes of its layout, and of every 16th row and tile. */
static int servga_pic18_audit(struct servga_encoder *enc, unsigned int part)
{
	struct servga_screen *screen = to_screen(enc);
	u8 bytes[2] = { servga_pic18_layout(screen), enc->shown_blanked };
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, bytes, sizeof(bytes));

	for (unsigned int row = part; row < screen->shown.grid.rows; row += SERVGA_AUDIT_PARTS) {
		for (unsigned int col = 0; col < SERVGA_COLUMNS; col++) {
			u16 code = *servga_shown_cell(&screen->shown, col, row);

			bytes[0] = servga_code_tile(code);
			bytes[1] = servga_code_attr(code);
			crc = crc_ccitt(crc, bytes, sizeof(bytes));
		}
	}
	for (unsigned int tile = part; tile < SERVGA_TILES; tile += SERVGA_AUDIT_PARTS) {
		union servga_pattern held = servga_pic18_pattern(screen, tile);

		crc = crc_ccitt(crc, held.line, servga_pic18_height(screen));
	}
	return crc;
}

const struct servga_screen_ops servga_pic18_cell_ops = {
	.encoder = {
		.step_size = SERVGA_PIC18_STEP,
		.can_blank = true,
		.size = servga_tile_encoder_size,
		.init = servga_tile_encoder_init,
		.analyse = servga_cells_analyse,
		.clear = servga_pic18_clear,
		.begin_batch = servga_cells_begin_batch,
		.step = servga_cells_step,
		.read_line = servga_cells_read_line,
		.audit = servga_pic18_audit,
	},
	.costs = { .cell = 2, .run = 5 },
	.tile = servga_pic18_tile,
	.move_cost = servga_pic18_move_cost,
	.scroll = servga_pic18_scroll,
	.copy = servga_pic18_copy,
	.cells = servga_pic18_cells,
};
