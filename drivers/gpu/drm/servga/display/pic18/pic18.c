// SPDX-License-Identifier: GPL-2.0-only
/* The PIC18F47K42 board with servga's firmware: the operations of cell mode */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>

#include "display/pic18/pic18.h"
#include "link/session.h"

static_assert(SERVGA_ROOM_MIN >= SERVGA_PIC_STEP);

/* Returns the attribute nearest to @pen that writes @code. */
u8 servga_pic_attr_for(const struct servga_screen *screen, u8 pen, u64 code)
{
	u8 attr = servga_code_attr(code);

	if (servga_pic_is_blank(screen, code))
		return servga_attr_paper(attr) << 4 | servga_attr_ink(pen);
	return attr;
}

void servga_pic_attr(struct servga_slice *slice, u8 attr)
{
	struct servga_pen *pen = &slice->screen->pen;

	if (servga_attr_paper(attr) != servga_attr_paper(pen->attr)) {
		servga_slice_put(slice, SERVGA_OP_ATTR);
		servga_slice_put(slice, attr);
	} else if (attr != pen->attr) {
		servga_slice_put(slice, SERVGA_OP_INK | servga_attr_ink(attr));
	}
	pen->attr = attr;
}

void servga_pic_goto(struct servga_slice *slice, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &slice->screen->pen;

	if (row == pen->row && col == pen->col)
		return;

	if (row == pen->row && col > pen->col && col - pen->col <= SERVGA_SKIP_MAX) {
		servga_slice_put(slice, SERVGA_OP_SKIP | (col - pen->col - 1));
	} else if (row == pen->row && col + 1 == pen->col) {
		servga_slice_put(slice, SERVGA_OP_BACK);
	} else if (row == pen->row + 1U && !col) {
		servga_slice_put(slice, SERVGA_OP_NEWLINE);
	} else {
		servga_slice_put(slice, SERVGA_OP_GOTO | row >> 2);
		servga_slice_put(slice, (row & 3) << 6 | col);
	}
	pen->col = col;
	pen->row = row;
}

/* Follows the display's pen over cells that it has written. */
void servga_pic_advance(struct servga_screen *screen, unsigned int cols)
{
	screen->pen.col += cols;
	if (screen->pen.col == SERVGA_COLUMNS) {
		screen->pen.col = 0;
		screen->pen.row = (screen->pen.row + 1) % screen->grid.rows;
	}
}

void servga_pic_dark(struct servga_slice *slice, bool dark)
{
	servga_slice_put(slice, SERVGA_OP_DARK);
	servga_slice_put(slice, dark);
	slice->screen->dark = dark;
}

static void servga_pic_clear(struct servga_slice *slice, bool fresh)
{
	servga_batch_add(slice->batch, SERVGA_OP_MODE, slice->screen->grid.height);
	slice->screen->has_blank = true;
}

/* Returns the operation just before in the slice, if it can define one more tile. */
static u8 *servga_pic_open_tiles(struct servga_slice *slice)
{
	u8 *op = &slice->batch->data[slice->open_at];

	if (!slice->batch->size || slice->open_until != slice->batch->size)
		return NULL;
	return (*op & SERVGA_TILES_COUNT) == SERVGA_TILES_COUNT ? NULL : op;
}

/* Sends every line, or a mask and the lines that differ from the one above: the shorter. */
static void servga_pic_tile(struct servga_slice *slice, u8 tile,
			    const union servga_pattern *pattern)
{
	struct servga_screen *screen = slice->screen;
	bool numbered = tile != screen->pen.tile, masked;
	u8 *op = numbered ? NULL : servga_pic_open_tiles(slice);
	u8 mask[SERVGA_HEIGHT_MAX / 8] = {};
	int saving = screen->grid.height - DIV_ROUND_UP(screen->grid.height, 8);

	for (unsigned int y = 0; y < screen->grid.height; y++) {
		if (pattern->line[y] != (y ? pattern->line[y - 1] : 0)) {
			mask[y / 8] |= 0x80 >> y % 8;
			saving--;
		}
	}

	/* Joining the operation before saves a byte, which may outweigh the better form. */
	masked = op && abs(saving) <= 1 ? *op & SERVGA_TILES_MASKED : saving > 0;
	if (op && masked == !!(*op & SERVGA_TILES_MASKED)) {
		*op += SERVGA_TILES_ANOTHER;
	} else {
		slice->open_at = slice->batch->size;
		servga_slice_put(slice, SERVGA_OP_TILES | (numbered ? SERVGA_TILES_NUMBERED : 0) |
					(masked ? SERVGA_TILES_MASKED : 0));
		if (numbered)
			servga_slice_put(slice, tile);
	}

	for (unsigned int y = 0; y < screen->grid.height; y++) {
		if (masked && y % 8 == 0)
			servga_slice_put(slice, mask[y / 8]);
		if (!masked || mask[y / 8] & 0x80 >> y % 8)
			servga_slice_put(slice, pattern->line[y]);
	}
	slice->open_until = slice->batch->size;
	screen->tile[tile] = *pattern;
	screen->has_blank = servga_pattern_blank(&screen->tile[SERVGA_BLANK]);
	screen->pen.tile = tile + 1;
}

static unsigned int servga_pic_move_cost(const struct servga_slice *slice, int dx, int dy,
					 bool scroll)
{
	if (scroll)
		return dy == 1 ? 1 : 2;
	return 7;
}

static void servga_pic_scroll(struct servga_slice *slice, int rows, u64 code)
{
	struct servga_screen *screen = slice->screen;

	servga_pic_attr(slice, servga_pic_attr_for(screen, screen->pen.attr, code));
	if (rows == 1) {
		servga_slice_put(slice, SERVGA_OP_FEED);
	} else {
		servga_slice_put(slice, SERVGA_OP_SCROLL);
		servga_slice_put(slice, rows);
	}
	servga_screen_scroll(screen, rows, servga_code(SERVGA_BLANK, screen->pen.attr));
	screen->pen.col = 0;
	screen->pen.row = rows > 0 ? screen->grid.rows - 1 - rows : 0;
}

static void servga_pic_copy(struct servga_slice *slice, const struct servga_area *area, int dx,
			    int dy)
{
	servga_pic_goto(slice, area->col, area->row);
	servga_slice_put(slice, SERVGA_OP_COPY);
	servga_slice_put(slice, area->col + dx);
	servga_slice_put(slice, area->row + dy);
	servga_slice_put(slice, area->cols);
	servga_slice_put(slice, area->rows);
	servga_screen_copy(slice->screen, area, dx, dy);
}

static void servga_pic_fill(struct servga_slice *slice, const struct servga_area *area, u64 code)
{
	struct servga_screen *screen = slice->screen;

	servga_pic_goto(slice, area->col, area->row);
	servga_pic_attr(slice, servga_pic_attr_for(screen, screen->pen.attr, code));
	servga_slice_put(slice, SERVGA_OP_FILL);
	servga_slice_put(slice, area->cols);
	servga_slice_put(slice, area->rows);
	servga_slice_put(slice, servga_code_tile(code));
	servga_screen_fill(screen, area, servga_code(servga_code_tile(code), screen->pen.attr));
}

static void servga_pic_blocks(struct servga_slice *slice, const struct servga_area *area, u8 tile,
			      const u8 *attrs)
{
	struct servga_area block = { area->col, area->row, area->rows, area->rows };

	servga_pic_goto(slice, area->col, area->row);
	servga_slice_put(slice, SERVGA_OP_BLOCKS);
	servga_slice_put(slice, area->cols / area->rows);
	servga_slice_put(slice, area->rows);
	servga_slice_put(slice, tile);
	for (; block.col < area->col + area->cols; block.col += block.cols, attrs++) {
		servga_slice_put(slice, *attrs);
		servga_screen_fill(slice->screen, &block, servga_code(tile, *attrs));
	}
}

static u16 servga_pic_audit(const struct servga_screen *screen, unsigned int part)
{
	u8 bytes[2] = { screen->grid.height, screen->dark };
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, bytes, sizeof(bytes));

	for (unsigned int row = part; row < screen->grid.rows; row += SERVGA_AUDIT_PARTS) {
		for (unsigned int col = 0; col < SERVGA_COLUMNS; col++) {
			bytes[0] = servga_code_tile(screen->code[row * SERVGA_COLUMNS + col]);
			bytes[1] = servga_code_attr(screen->code[row * SERVGA_COLUMNS + col]);
			crc = crc_ccitt(crc, bytes, sizeof(bytes));
		}
	}
	for (unsigned int tile = part; tile < SERVGA_TILES; tile += SERVGA_AUDIT_PARTS)
		crc = crc_ccitt(crc, screen->tile[tile].line, screen->grid.height);
	return crc;
}

static const struct servga_painter servga_pic_tiles = {
	.costs = {
		.step = SERVGA_PIC_STEP, .cell = 2, .run = 5, .fill = 6, .tile = 2, .repeats = true,
	},
	.clear = servga_pic_clear,
	.dark = servga_pic_dark,
	.tile = servga_pic_tile,
	.blocks = servga_pic_blocks,
	.move_cost = servga_pic_move_cost,
	.scroll = servga_pic_scroll,
	.copy = servga_pic_copy,
	.fill = servga_pic_fill,
	.cells = servga_pic_cells,
	.audit = servga_pic_audit,
};

static const struct servga_mode servga_pic_modes[] = {
	{
		.format = { SERVGA_WIDTH, SERVGA_LINES, 0, SERVGA_RGBI, &servga_fit_tiles },
		.painter = &servga_pic_tiles,
	}, {
		.format = { SERVGA_WIDTH, SERVGA_PLOT_LINES, 8, SERVGA_RGBI, &servga_fit_mono },
		.painter = &servga_pic_plot,
		.features = SERVGA_FEATURE_PLOT,
	},
};

const struct servga_display servga_pic = {
	.name = "servga",
	.modes = servga_pic_modes,
	.mode_count = ARRAY_SIZE(servga_pic_modes),
	.baud = 230400,
	.dialect = &servga_stock_dialect,
	.original = &servga_stock,
};
