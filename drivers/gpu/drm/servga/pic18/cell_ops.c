// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18F47K42 board with servga's firmware: the paint ops of cell mode
 *
 * Each op appends the commands for one of the planner's decisions to a batch, and applies their
 * effect to the shown model. runs.c encodes rows of cells.
 *
 * A frame of half the height has each line shown twice. Firmware that cannot do that itself is
 * sent stretched tiles instead: they are twice as high as the model's, with each line repeated.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>

#include "pic18/pic18.h"

static_assert(SERVGA_ROOM_MIN >= SERVGA_PIC18_STEP);

/* Returns an attribute that draws @code, keeping the foreground of @pen if the code is blank. */
u8 servga_pic18_attr_for(const struct servga_shown *shown, u8 pen, u64 code)
{
	u8 attr = servga_code_attr(code);

	if (servga_pic18_is_blank(shown, code))
		return servga_attr_bg(attr) << 4 | servga_attr_fg(pen);
	return attr;
}

void servga_pic18_attr(struct servga_paint_ctx *ctx, u8 attr)
{
	struct servga_pen *pen = &ctx->shown->pen;

	if (servga_attr_bg(attr) != servga_attr_bg(pen->attr)) {
		servga_ctx_put(ctx, SERVGA_OP_ATTR);
		servga_ctx_put(ctx, attr);
	} else if (attr != pen->attr) {
		servga_ctx_put(ctx, SERVGA_OP_INK | servga_attr_fg(attr));
	}
	pen->attr = attr;
}

void servga_pic18_goto(struct servga_paint_ctx *ctx, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &ctx->shown->pen;

	if (row == pen->row && col == pen->col)
		return;

	if (row == pen->row && col > pen->col && col - pen->col <= SERVGA_SKIP_MAX) {
		servga_ctx_put(ctx, SERVGA_OP_SKIP | (col - pen->col - 1));
	} else if (row == pen->row && col + 1 == pen->col) {
		servga_ctx_put(ctx, SERVGA_OP_BACK);
	} else if (row == pen->row + 1U && !col) {
		servga_ctx_put(ctx, SERVGA_OP_NEWLINE);
	} else {
		servga_ctx_put(ctx, SERVGA_OP_GOTO | row >> 2);
		servga_ctx_put(ctx, (row & 3) << 6 | col);
	}
	pen->col = col;
	pen->row = row;
}

/* Advances the model's pen past cells that have been written, as the display does. */
void servga_pic18_advance(struct servga_shown *shown, unsigned int cols)
{
	shown->pen.col += cols;
	if (shown->pen.col == SERVGA_COLUMNS) {
		shown->pen.col = 0;
		shown->pen.row = (shown->pen.row + 1) % shown->grid.rows;
	}
}

/* Returns the operand of the MODE op that makes a grid fill the screen. */
static u8 servga_pic18_layout(const struct servga_grid *grid)
{
	bool doubled = grid->rows * grid->height <= SERVGA_LINES / 2;

	return grid->height | (doubled ? SERVGA_LAYOUT_DOUBLED : 0);
}

static void servga_pic18_clear(struct servga_paint_ctx *ctx, bool set_mode)
{
	servga_batch_add(ctx->batch, SERVGA_OP_MODE, servga_pic18_layout(&ctx->shown->grid));
	ctx->shown->has_blank = true;
}

static void servga_pic18_clear_stretched(struct servga_paint_ctx *ctx, bool set_mode)
{
	servga_batch_add(ctx->batch, SERVGA_OP_MODE, 2 * ctx->shown->grid.height);
	ctx->shown->has_blank = true;
}

static union servga_pattern servga_pic18_stretch(const union servga_pattern *pattern)
{
	union servga_pattern stretched;

	for (unsigned int y = 0; y < SERVGA_HEIGHT_MAX; y++)
		stretched.line[y] = pattern->line[y / 2];
	return stretched;
}

/* Returns the batch's last op if it is a TILES op that can take another tile, or else NULL. */
static u8 *servga_pic18_open_tiles(struct servga_paint_ctx *ctx)
{
	u8 *op = &ctx->batch->data[ctx->enc->open_at];

	if (!ctx->batch->size || ctx->enc->open_until != ctx->batch->size)
		return NULL;
	return (*op & SERVGA_TILES_COUNT) == SERVGA_TILES_COUNT ? NULL : op;
}

/* Sends all of a tile's lines or, if shorter, a mask and those that differ from the one above. */
static void servga_pic18_send_tile(struct servga_paint_ctx *ctx, u8 tile,
				   const union servga_pattern *pattern, unsigned int height)
{
	bool numbered = tile != ctx->shown->pen.tile, masked;
	u8 *op = numbered ? NULL : servga_pic18_open_tiles(ctx);
	u8 mask[SERVGA_HEIGHT_MAX / 8] = {};
	int saving = height - DIV_ROUND_UP(height, 8);

	for (unsigned int y = 0; y < height; y++) {
		if (pattern->line[y] != (y ? pattern->line[y - 1] : 0)) {
			mask[y / 8] |= 0x80 >> y % 8;
			saving--;
		}
	}

	/* Extending the previous op saves a byte, which may outweigh the shorter encoding. */
	masked = op && abs(saving) <= 1 ? *op & SERVGA_TILES_MASKED : saving > 0;
	if (op && masked == !!(*op & SERVGA_TILES_MASKED)) {
		*op += SERVGA_TILES_ANOTHER;
	} else {
		ctx->enc->open_at = ctx->batch->size;
		servga_ctx_put(ctx, SERVGA_OP_TILES | (numbered ? SERVGA_TILES_NUMBERED : 0) |
				    (masked ? SERVGA_TILES_MASKED : 0));
		if (numbered)
			servga_ctx_put(ctx, tile);
	}

	for (unsigned int y = 0; y < height; y++) {
		if (masked && y % 8 == 0)
			servga_ctx_put(ctx, mask[y / 8]);
		if (!masked || mask[y / 8] & 0x80 >> y % 8)
			servga_ctx_put(ctx, pattern->line[y]);
	}
	ctx->enc->open_until = ctx->batch->size;
}

static void servga_pic18_note_tile(struct servga_shown *shown, u8 tile,
				   const union servga_pattern *pattern)
{
	shown->tile[tile] = *pattern;
	shown->has_blank = servga_pattern_blank(&shown->tile[SERVGA_BLANK]);
	shown->pen.tile = tile + 1;
}

static void servga_pic18_tile(struct servga_paint_ctx *ctx, u8 tile,
			      const union servga_pattern *pattern)
{
	servga_pic18_send_tile(ctx, tile, pattern, ctx->shown->grid.height);
	servga_pic18_note_tile(ctx->shown, tile, pattern);
}

static void servga_pic18_tile_stretched(struct servga_paint_ctx *ctx, u8 tile,
					const union servga_pattern *pattern)
{
	union servga_pattern stretched = servga_pic18_stretch(pattern);

	servga_pic18_send_tile(ctx, tile, &stretched, 2 * ctx->shown->grid.height);
	servga_pic18_note_tile(ctx->shown, tile, pattern);
}

static unsigned int servga_pic18_move_cost(const struct servga_paint_ctx *ctx, int dx, int dy,
					   bool scroll)
{
	if (scroll)
		return dy == 1 ? 1 : 2;
	return 7;
}

static void servga_pic18_scroll(struct servga_paint_ctx *ctx, int rows, u64 code)
{
	struct servga_shown *shown = ctx->shown;

	servga_pic18_attr(ctx, servga_pic18_attr_for(shown, shown->pen.attr, code));
	if (rows == 1) {
		servga_ctx_put(ctx, SERVGA_OP_FEED);
	} else {
		servga_ctx_put(ctx, SERVGA_OP_SCROLL);
		servga_ctx_put(ctx, rows);
	}
	servga_shown_scroll(shown, rows, servga_code(SERVGA_BLANK, shown->pen.attr));
	shown->pen.col = 0;
	shown->pen.row = rows > 0 ? shown->grid.rows - 1 - rows : 0;
}

static void servga_pic18_copy(struct servga_paint_ctx *ctx, const struct servga_rect *rect, int dx,
			      int dy)
{
	servga_pic18_goto(ctx, rect->col, rect->row);
	servga_ctx_put(ctx, SERVGA_OP_COPY);
	servga_ctx_put(ctx, rect->col + dx);
	servga_ctx_put(ctx, rect->row + dy);
	servga_ctx_put(ctx, rect->cols);
	servga_ctx_put(ctx, rect->rows);
	servga_shown_copy(ctx->shown, rect, dx, dy);
}

static void servga_pic18_fill(struct servga_paint_ctx *ctx, const struct servga_rect *rect,
			      u64 code)
{
	struct servga_shown *shown = ctx->shown;

	servga_pic18_goto(ctx, rect->col, rect->row);
	servga_pic18_attr(ctx, servga_pic18_attr_for(shown, shown->pen.attr, code));
	servga_ctx_put(ctx, SERVGA_OP_FILL);
	servga_ctx_put(ctx, rect->cols);
	servga_ctx_put(ctx, rect->rows);
	servga_ctx_put(ctx, servga_code_tile(code));
	servga_shown_fill(shown, rect, servga_code(servga_code_tile(code), shown->pen.attr));
}

static void servga_pic18_blocks(struct servga_paint_ctx *ctx, const struct servga_rect *rect,
				u8 tile, const u8 *attrs)
{
	struct servga_rect block = { rect->col, rect->row, rect->rows, rect->rows };

	servga_pic18_goto(ctx, rect->col, rect->row);
	servga_ctx_put(ctx, SERVGA_OP_BLOCKS);
	servga_ctx_put(ctx, rect->cols / rect->rows);
	servga_ctx_put(ctx, rect->rows);
	servga_ctx_put(ctx, tile);
	for (; block.col < rect->col + rect->cols; block.col += block.cols, attrs++) {
		servga_ctx_put(ctx, *attrs);
		servga_shown_fill(ctx->shown, &block, servga_code(tile, *attrs));
	}
}

/* Returns an audit's checksum up to where the tiles begin. */
static u16 servga_pic18_audit_cells(const struct servga_paint_ctx *ctx, unsigned int part,
				    u8 layout)
{
	const struct servga_shown *shown = ctx->shown;
	u8 bytes[2] = { layout, ctx->blanked };
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, bytes, sizeof(bytes));

	for (unsigned int row = part; row < shown->grid.rows; row += SERVGA_AUDIT_PARTS) {
		for (unsigned int col = 0; col < SERVGA_COLUMNS; col++) {
			bytes[0] = servga_code_tile(shown->code[row * SERVGA_COLUMNS + col]);
			bytes[1] = servga_code_attr(shown->code[row * SERVGA_COLUMNS + col]);
			crc = crc_ccitt(crc, bytes, sizeof(bytes));
		}
	}
	return crc;
}

static int servga_pic18_audit(const struct servga_paint_ctx *ctx, unsigned int part)
{
	const struct servga_shown *shown = ctx->shown;
	u16 crc = servga_pic18_audit_cells(ctx, part, servga_pic18_layout(&shown->grid));

	for (unsigned int tile = part; tile < SERVGA_TILES; tile += SERVGA_AUDIT_PARTS)
		crc = crc_ccitt(crc, shown->tile[tile].line, shown->grid.height);
	return crc;
}

static int servga_pic18_audit_stretched(const struct servga_paint_ctx *ctx, unsigned int part)
{
	const struct servga_shown *shown = ctx->shown;
	u16 crc = servga_pic18_audit_cells(ctx, part, 2 * shown->grid.height);

	for (unsigned int tile = part; tile < SERVGA_TILES; tile += SERVGA_AUDIT_PARTS) {
		union servga_pattern stretched = servga_pic18_stretch(&shown->tile[tile]);

		crc = crc_ccitt(crc, stretched.line, 2 * shown->grid.height);
	}
	return crc;
}

#define SERVGA_PIC18_CELL_OPS(tile_cost)						\
	.strategy = &servga_cell_strategy,						\
	.costs = {									\
		.cell = 2, .run = 5, .fill = 6,						\
		.tile = (tile_cost), .repeats = true,					\
	},										\
	.encoder = {									\
		SERVGA_PLANNER_ENCODER, .step_size = SERVGA_PIC18_STEP, .can_blank = true,	\
		.invalidate = servga_planner_invalidate,				\
	},										\
	.fitter = &servga_tile_fitter,							\
	.blocks = servga_pic18_blocks,							\
	.move_cost = servga_pic18_move_cost,						\
	.scroll = servga_pic18_scroll,							\
	.copy = servga_pic18_copy,							\
	.fill = servga_pic18_fill,							\
	.cells = servga_pic18_cells

const struct servga_paint_ops servga_pic18_cell_ops = {
	SERVGA_PIC18_CELL_OPS(2),
	.clear = servga_pic18_clear,
	.tile = servga_pic18_tile,
	.audit = servga_pic18_audit,
};

/* The repeated lines cost a tile only its two masks. */
const struct servga_paint_ops servga_pic18_stretched_ops = {
	SERVGA_PIC18_CELL_OPS(4),
	.clear = servga_pic18_clear_stretched,
	.tile = servga_pic18_tile_stretched,
	.audit = servga_pic18_audit_stretched,
};
