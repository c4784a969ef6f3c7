// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18F47K42 board with its original ("stock") firmware: modes, stream ops and paint ops
 *
 * The paint ops encode the planner's decisions as the firmware's escape commands. The firmware
 * saves the character under its cursor and restores it whenever the cursor moves, even if the
 * cursor is hidden. A fill or a line feed can make the saved character stale, so each is used only
 * where that cannot happen.
 */

#include <linux/kernel.h>

#include "pic18/pic18.h"

#define ROWS		40
#define MODE_TEXT	0
#define MODE_PLOT	2
#define STEP		80
/* The maximum cost of moving the cursor, setting both colours and printing */
#define CELL_COST	19
#define GOTO_COST	7
#define SHIFT_COST	17
#define SHIFTS_MAX	3

enum { REPLY_ACK, REPLY_ERR, NO_REPLY };
enum { UP, DOWN, LEFT, RIGHT };

/* Adds a command with @count parameters. */
static void servga_stock_send(struct servga_batch *batch, u16 reply, u8 letter, const int *value,
			      unsigned int count)
{
	servga_batch_add(batch, SERVGA_ESC, letter);
	for (unsigned int i = 0; i < count; i++) {
		char text[12];

		servga_batch_write(batch, (u8 *)text, snprintf(text, sizeof(text), "%d%c", value[i],
							       i + 1 < count ? ',' : ';'));
	}
	if (reply != NO_REPLY)
		servga_batch_expect(batch, reply);
}

#define servga_stock_command(ctx, reply, letter, ...)				\
	servga_stock_send((ctx)->batch, reply, letter, (const int []){ __VA_ARGS__ },	\
			  sizeof((const int []){ __VA_ARGS__ }) / sizeof(int))

/* The stock firmware rejects this command, and no other that is sent. servga's sends an IDENT. */
static void servga_stock_poll(struct servga_stream_parser *parser, struct servga_batch *batch)
{
	servga_stock_send(batch, REPLY_ERR, SERVGA_ESC_IDENTIFY, NULL, 0);
}

static bool servga_stock_ends_with(const struct servga_stream_parser *parser, const char *text)
{
	for (unsigned int n = strlen(text); n--; text++)
		if ((u8)(parser->recent >> 8 * n) != *text)
			return false;
	return true;
}

static int servga_stock_parse_reply(struct servga_stream_parser *parser, u8 byte)
{
	static const struct {
		const char *text;
		int value;
	} replies[] = {
		{ "ACK\n", REPLY_ACK },
		{ "ERR\n", REPLY_ERR },
		{ "WT!\n", SERVGA_PARSED_WAIT },
		{ "OVF\n", SERVGA_PARSED_LOSS },
		{ "o world!", SERVGA_PARSED_RESET },
	};

	parser->recent = parser->recent << 8 | byte;
	for (unsigned int i = 0; i < ARRAY_SIZE(replies); i++)
		if (servga_stock_ends_with(parser, replies[i].text))
			return replies[i].value;
	return SERVGA_PARSED_NOTHING;
}

/* Require three greetings: servga's firmware also rejects one that interrupts a command. */
const struct servga_stream_ops servga_stock_stream_ops = {
	.window = SERVGA_STREAM_BATCH,
	.greetings = 3,
	.greet = servga_stock_poll,
	.poll = servga_stock_poll,
	.parse_reply = servga_stock_parse_reply,
};

/* The colour commands use CGA order, in which red and blue are swapped. */
static void servga_stock_colour(struct servga_paint_ctx *ctx, enum servga_pen_role role, u8 colour)
{
	if (ctx->shown->pen.colour[role] == colour)
		return;
	ctx->shown->pen.colour[role] = colour;
	servga_stock_command(ctx, REPLY_ACK, role == SERVGA_PEN_FG ? 'f' : 'b',
			     (colour & 10) | (colour & 1) << 2 | (colour & 4) >> 2);
}

/* Sets the colours for a code, and returns its character. A space needs no foreground. */
static u8 servga_stock_set_colours(struct servga_paint_ctx *ctx, u64 code)
{
	servga_stock_colour(ctx, SERVGA_PEN_BG, servga_attr_bg(servga_code_attr(code)));
	if (servga_code_is_solid(code))
		return ' ';
	servga_stock_colour(ctx, SERVGA_PEN_FG, servga_attr_fg(servga_code_attr(code)));
	return servga_code_tile(code);
}

static int servga_stock_top(const struct servga_paint_ctx *ctx)
{
	return ctx->mode->border / ctx->shown->grid.height;
}

/* Prints at the cursor, which must not be in the display's last cell. */
static void servga_stock_print(struct servga_paint_ctx *ctx, u64 code)
{
	struct servga_pen *pen = &ctx->shown->pen;

	servga_ctx_put(ctx, servga_stock_set_colours(ctx, code));
	*servga_shown_cell(ctx->shown, pen->col, pen->row) = code;
	if (++pen->col == SERVGA_COLUMNS) {
		pen->col = 0;
		pen->row++;
	}
}

/* Returns whether a code can be printed in the current colours. */
static bool servga_stock_pen_matches(const struct servga_pen *pen, u64 code)
{
	u8 attr = servga_code_attr(code);

	return code != SERVGA_CODE_UNKNOWN &&
	       pen->colour[SERVGA_PEN_BG] == servga_attr_bg(attr) &&
	       (servga_code_is_solid(code) || pen->colour[SERVGA_PEN_FG] == servga_attr_fg(attr));
}

/* Returns whether a line feed, which clears the rest of @row, is safe: it lands on a solid cell. */
static bool servga_stock_may_feed(struct servga_paint_ctx *ctx, unsigned int row)
{
	return row + 1 < ctx->shown->grid.rows &&
	       servga_code_is_solid(*servga_shown_cell(ctx->shown, 0, row + 1));
}

static void servga_stock_feed(struct servga_paint_ctx *ctx, u64 code)
{
	struct servga_pen *pen = &ctx->shown->pen;

	servga_stock_set_colours(ctx, code);
	servga_stock_send(ctx->batch, REPLY_ACK, 'n', NULL, 0);
	servga_shown_fill(ctx->shown, &(struct servga_rect){
		pen->col, pen->row, SERVGA_COLUMNS - pen->col, 1
	}, code);
	pen->col = 0;
	pen->row++;
}

static void servga_stock_locate(struct servga_paint_ctx *ctx, int col, int row)
{
	servga_stock_command(ctx, REPLY_ACK, 'Y', col, servga_stock_top(ctx) + row);
	ctx->shown->pen.col = col;
	ctx->shown->pen.row = row;
}

/* Moves the cursor, by reprinting the cells on the way if that is cheaper than addressing it. */
static void servga_stock_goto(struct servga_paint_ctx *ctx, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &ctx->shown->pen;
	bool feed = !col && row == pen->row + 1U && servga_stock_may_feed(ctx, pen->row);
	bool overwrite = feed || (row == pen->row && col >= pen->col && col - pen->col < GOTO_COST);

	for (unsigned int x = pen->col; overwrite && x < (feed ? SERVGA_COLUMNS : col); x++) {
		u64 code = *servga_shown_cell(ctx->shown, x, pen->row);

		overwrite = servga_stock_pen_matches(pen, code) &&
			 (!feed || servga_code_is_solid(code));
	}

	if (!overwrite)
		servga_stock_locate(ctx, col, row);
	else if (feed)
		servga_stock_feed(ctx, servga_code_solid(pen->colour[SERVGA_PEN_BG]));
	while (pen->col < col)
		servga_stock_print(ctx, *servga_shown_cell(ctx->shown, pen->col, row));
}

/* Shifts a rectangle by one cell. The vacated cells take the background, which must be set. */
static void servga_stock_shift(struct servga_paint_ctx *ctx, struct servga_rect rect, int dx,
			       int dy)
{
	int top = servga_stock_top(ctx) + rect.row;
	struct servga_rect vacated = rect;

	if (dy > 0 && rect.rows == ROWS && rect.cols == SERVGA_COLUMNS)
		servga_stock_send(ctx->batch, REPLY_ACK, 'S', NULL, 0);
	else
		servga_stock_command(ctx, REPLY_ACK, 's', rect.col, top,
				     rect.col + rect.cols - 1, top + rect.rows - 1,
				     dy > 0 ? UP : dy < 0 ? DOWN : dx > 0 ? LEFT : RIGHT);

	rect = (struct servga_rect){
		rect.col + (dx < 0), rect.row + (dy < 0), rect.cols - !!dx, rect.rows - !!dy
	};
	vacated = (struct servga_rect){
		vacated.col + (dx > 0) * rect.cols, vacated.row + (dy > 0) * rect.rows,
		dx ? 1 : vacated.cols, dy ? 1 : vacated.rows
	};
	servga_shown_copy(ctx->shown, &rect, dx, dy);
	servga_shown_fill(ctx->shown, &vacated,
			  servga_code_solid(ctx->shown->pen.colour[SERVGA_PEN_BG]));
}

/* Printing in the last cell would scroll, so print in the cell before it and shift right. */
static void servga_stock_last_cell(struct servga_paint_ctx *ctx, u64 code)
{
	struct servga_rect pair = { SERVGA_COLUMNS - 2, ROWS - 1, 2, 1 };

	servga_stock_goto(ctx, pair.col, pair.row);
	servga_stock_print(ctx, code);
	servga_stock_shift(ctx, pair, -1, 0);
	servga_stock_goto(ctx, pair.col, pair.row);
	servga_stock_print(ctx, ctx->fit->wanted.code[ctx->shown->grid.cells - 2]);
}

/* Returns whether the rest of a row is wanted in one solid colour, and enough of it must change. */
static bool servga_stock_should_feed(const u64 *codes, const bool *needed, unsigned int col)
{
	unsigned int needed_cells = 0;

	for (unsigned int x = col; x < SERVGA_COLUMNS; x++) {
		if (codes[x] != codes[col])
			return false;
		needed_cells += needed[x];
	}
	return needed_cells > 2 && servga_code_is_solid(codes[col]);
}

static unsigned int servga_stock_cells(struct servga_paint_ctx *ctx, unsigned int row,
				       unsigned int from, unsigned int to, const u64 *codes,
				       const bool *needed)
{
	for (unsigned int col = from; col < to; col++) {
		bool last = row == ROWS - 1 && col == SERVGA_COLUMNS - 1;

		if (!needed[col])
			continue;
		if (servga_ctx_room(ctx) < (last ? STEP : CELL_COST))
			return col;
		if (last) {
			servga_stock_last_cell(ctx, codes[col]);
			break;
		}

		servga_stock_goto(ctx, col, row);
		if (to == SERVGA_COLUMNS && servga_stock_may_feed(ctx, row) &&
		    servga_stock_should_feed(codes, needed, col) && servga_ctx_room(ctx)) {
			servga_stock_feed(ctx, codes[col]);
			break;
		}
		servga_stock_print(ctx, codes[col]);
	}
	return to;
}

static void servga_stock_fill_rows(struct servga_paint_ctx *ctx, const struct servga_rect *rect,
				   u8 character)
{
	int top = servga_stock_top(ctx) + rect->row;

	servga_stock_command(ctx, REPLY_ACK, 'e', rect->col, top, rect->col + rect->cols - 1,
			     top + rect->rows - 1, character);
}

static void servga_stock_fill(struct servga_paint_ctx *ctx, const struct servga_rect *rect,
			      u64 code)
{
	const struct servga_pen *pen = &ctx->shown->pen;
	bool covers_cursor = pen->row == SERVGA_PEN_UNKNOWN ||
			     (pen->col >= rect->col && pen->col < rect->col + rect->cols &&
			      pen->row >= rect->row && pen->row < rect->row + rect->rows);

	if (rect->cols < 2 || rect->rows < 2)
		return;

	/* Printing makes the firmware save the character under its cursor again. */
	if (covers_cursor)
		servga_stock_goto(ctx, rect->col, rect->row);
	servga_stock_fill_rows(ctx, rect, servga_stock_set_colours(ctx, code));
	servga_shown_fill(ctx->shown, rect, code);
	if (covers_cursor)
		servga_stock_print(ctx, code);
}

static unsigned int servga_stock_move_cost(const struct servga_paint_ctx *ctx, int dx, int dy,
					   bool scroll)
{
	unsigned int distance = abs(dx) + abs(dy);

	if (scroll && dy > 0 && !ctx->mode->border)
		return 2 * dy;
	return (dx && dy) || distance > SHIFTS_MAX ? 0 : SHIFT_COST * distance;
}

static void servga_stock_copy(struct servga_paint_ctx *ctx, const struct servga_rect *rect, int dx,
			      int dy)
{
	struct servga_rect bounds = {
		rect->col + min(dx, 0), rect->row + min(dy, 0),
		rect->cols + abs(dx), rect->rows + abs(dy)
	};

	if (ctx->shown->pen.colour[SERVGA_PEN_BG] >= SERVGA_COLOURS)
		servga_stock_colour(ctx, SERVGA_PEN_BG, 0);
	for (int n = abs(dx + dy); n && servga_ctx_room(ctx) >= SHIFT_COST; n--)
		servga_stock_shift(ctx, bounds, clamp(dx, -1, 1), clamp(dy, -1, 1));
}

static void servga_stock_scroll(struct servga_paint_ctx *ctx, int rows, u64 code)
{
	struct servga_rect moved, vacated;

	servga_grid_scroll(&ctx->shown->grid, rows, &moved, &vacated);
	servga_stock_set_colours(ctx, code);
	servga_stock_copy(ctx, &moved, 0, rows);
}

/*
 * Enters the mode. The first command consumes any digits left by a corrupted one, and the mode may
 * already be set, so either reply is accepted to both.
 */
static void servga_stock_enter(struct servga_paint_ctx *ctx)
{
	servga_shown_invalidate_pen(ctx->shown);
	servga_stock_command(ctx, SERVGA_ANY_REPLY, 'f', 0);
	servga_stock_command(ctx, SERVGA_ANY_REPLY, 'm', ctx->mode->number);
	servga_stock_colour(ctx, SERVGA_PEN_BG, 0);
}

static void servga_stock_setup(struct servga_paint_ctx *ctx)
{
	int top = servga_stock_top(ctx), rows = ctx->shown->grid.rows;

	servga_stock_enter(ctx);
	servga_stock_command(ctx, NO_REPLY, 'x', 0);
	if (!top)
		return;

	servga_stock_locate(ctx, 0, 0);
	servga_stock_fill_rows(ctx, &(struct servga_rect){ 0, -top, SERVGA_COLUMNS, top }, ' ');
	servga_stock_fill_rows(ctx, &(struct servga_rect){ 0, rows, SERVGA_COLUMNS, top }, ' ');
}

static void servga_stock_clear_screen(struct servga_paint_ctx *ctx)
{
	servga_stock_send(ctx->batch, REPLY_ACK, 'E', NULL, 0);
}

static void servga_stock_clear(struct servga_paint_ctx *ctx, bool set_mode)
{
	servga_stock_enter(ctx);
	servga_stock_clear_screen(ctx);
	if (ctx->mode->number == MODE_TEXT)
		servga_stock_command(ctx, NO_REPLY, 'x', 0);
	else
		servga_stock_colour(ctx, SERVGA_PEN_FG, 0);
}

static const struct servga_paint_ops servga_stock_text = {
	.encoder = {
		SERVGA_PLANNER_ENCODER, .step_size = STEP, .invalidate = servga_planner_invalidate,
	},
	.fitter = &servga_glyph_fitter,
	.strategy = &servga_cell_strategy,
	.costs = { .cell = 1, .run = GOTO_COST, .fill = SHIFT_COST },
	.clear = servga_stock_clear,
	.setup = servga_stock_setup,
	.move_cost = servga_stock_move_cost,
	.scroll = servga_stock_scroll,
	.copy = servga_stock_copy,
	.fill = servga_stock_fill,
	.cells = servga_stock_cells,
};

static void servga_stock_colours(struct servga_paint_ctx *ctx, u8 attr)
{
	servga_stock_colour(ctx, SERVGA_PEN_BG, servga_attr_bg(attr));
	servga_stock_colour(ctx, SERVGA_PEN_FG, servga_attr_fg(attr));
}

static void servga_stock_segment(struct servga_paint_ctx *ctx, const struct servga_segment *segment)
{
	servga_stock_command(ctx, REPLY_ACK, 'l', segment->x1, segment->y1, segment->x2,
			     segment->y2);
}

static void servga_stock_erase(struct servga_paint_ctx *ctx, int x, int y)
{
	servga_stock_command(ctx, REPLY_ACK, 'c', x, y, 1, 0);
}

static const struct servga_plot_ops servga_stock_plot_ops = {
	.segment_cost = 16,
	.colours = servga_stock_colours,
	.segment = servga_stock_segment,
	.clear = servga_stock_clear_screen,
	.erase = servga_stock_erase,
};

static const struct servga_paint_ops servga_stock_plot = {
	.strategy = &servga_plot_strategy,
	.encoder = { SERVGA_PLANNER_ENCODER, .step_size = STEP / 2 },
	.fitter = &servga_mono_fitter,
	.clear = servga_stock_clear,
	.plot = &servga_stock_plot_ops,
};

#define TEXT_MODE(mode_lines, cell_height) \
	.width = SERVGA_PIC18_WIDTH, .lines = mode_lines, .cell_heights = BIT(cell_height), \
	.gamut = SERVGA_RGBI, \
	.ops = &servga_stock_text.encoder

/* The third mode is for a framebuffer that was created before the board replied. */
static const struct servga_mode servga_stock_modes[] = {
	{ TEXT_MODE(ROWS * 16, 16) },
	{ TEXT_MODE(ROWS * 8, 8) },
	{
		TEXT_MODE(SERVGA_LINES, 16),
		.border = (ROWS * 16 - SERVGA_LINES) / 2,
		.screen_lines = ROWS * 16,
	},
	{
		SERVGA_PIC18_PLOT_FORMAT,
		.ops = &servga_stock_plot.encoder,
		.number = MODE_PLOT,
	},
};

const struct servga_display servga_stock = {
	.name = "stock",
	.modes = servga_stock_modes,
	.mode_count = ARRAY_SIZE(servga_stock_modes),
	.baud = SERVGA_BASE_BAUD,
	.fixed_baud = true,
	.link.stream = &servga_stock_stream_ops,
};
