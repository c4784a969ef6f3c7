// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18F47K42 board with its original ("stock") firmware: its link, modes and text commands
 *
 * This firmware is a terminal of 45x40 characters in a fixed font. A command is ESC, a letter and
 * decimal parameters, and is answered with a line of text: for example, ESC "Y3,5;" moves the
 * cursor and is answered "ACK". There are no checksums.
 *
 * The firmware saves the character under its cursor and restores it whenever the cursor moves, even
 * if the cursor is hidden. A line feed can make the saved character stale, so it is used only where
 * that cannot happen.
 */

#include <linux/kernel.h>

#include "pic18/pic18.h"

#define ROWS		40
/* The firmware's number for plot mode; text mode is 0. */
#define MODE_PLOT	2
/* The bytes that are enough for any one step */
#define STEP		80
/* The most bytes for a cell with its position and colours, a move of the cursor, and a shift */
#define CELL_COST	19
#define GOTO_COST	7
#define SHIFT_COST	17
/* A shift moves by one cell, so a longer copy takes several. This many fit a step. */
#define SHIFTS_MAX	3

enum { UP, DOWN, LEFT, RIGHT };

/* Adds a command with @count parameters. */
void servga_stock_send(struct servga_batch *batch, u16 reply, u8 letter, const int *value,
		       unsigned int count)
{
	servga_batch_add(batch, SERVGA_ESC, letter);
	for (unsigned int i = 0; i < count; i++) {
		char text[12];

		servga_batch_write(batch, (u8 *)text, snprintf(text, sizeof(text), "%d%c", value[i],
							       i + 1 < count ? ',' : ';'));
	}
	if (reply != SERVGA_STOCK_SILENT)
		servga_batch_expect(batch, reply);
}

/*
 * Asks for a reply that marks a place in the stream. The original firmware answers this command
 * with ERR, and no other that the driver sends. servga's firmware identifies itself instead.
 */
static void servga_stock_poll(struct servga_stream_parser *parser, struct servga_batch *batch)
{
	servga_stock_send(batch, SERVGA_STOCK_ERR, SERVGA_ESC_IDENTIFY, NULL, 0);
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
		{ "ACK\n", SERVGA_STOCK_ACK },
		{ "ERR\n", SERVGA_STOCK_ERR },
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

/*
 * Three greetings must be rejected before the firmware is taken for the original, because servga's
 * also rejects one that arrives in the middle of a command.
 */
const struct servga_stream_ops servga_stock_stream_ops = {
	.window = SERVGA_STREAM_BATCH,
	.greetings = 3,
	.greet = servga_stock_poll,
	.poll = servga_stock_poll,
	.parse_reply = servga_stock_parse_reply,
};

/* Sets the foreground ('f') or background ('b'). CGA order has red and blue the other way round. */
void servga_stock_colour(struct servga_batch *batch, u8 letter, u8 colour)
{
	servga_stock_send_values(batch, SERVGA_STOCK_ACK, letter,
				 (colour & 10) | (colour & 1) << 2 | (colour & 4) >> 2);
}

/* Sets the colours for a code, and returns its character. A space needs no foreground. */
static u8 servga_stock_set_colours(struct servga_screen *screen, u16 code)
{
	u8 fg = servga_attr_fg(servga_code_attr(code)), bg = servga_attr_bg(servga_code_attr(code));
	struct servga_pen *pen = &screen->shown.pen;

	if (pen->bg != bg)
		servga_stock_colour(screen->base.batch, 'b', bg);
	pen->bg = bg;
	if (fg == bg)
		return ' ';
	if (pen->fg != fg)
		servga_stock_colour(screen->base.batch, 'f', fg);
	pen->fg = fg;
	return servga_code_tile(code);
}

/* Returns the rows of black border above the frame. */
static int servga_stock_top(const struct servga_screen *screen)
{
	return screen->base.mode->border / screen->shown.grid.height;
}

/* Prints at the cursor, which must not be in the display's last cell. */
static void servga_stock_print(struct servga_screen *screen, u16 code)
{
	struct servga_pen *pen = &screen->shown.pen;

	servga_batch_put(screen->base.batch, servga_stock_set_colours(screen, code));
	*servga_shown_cell(&screen->shown, pen->col, pen->row) = code;
	if (++pen->col == SERVGA_COLUMNS) {
		pen->col = 0;
		pen->row++;
	}
}

/* Returns whether a code can be printed in the current colours. */
static bool servga_stock_pen_matches(const struct servga_pen *pen, u16 code)
{
	u8 attr = servga_code_attr(code);

	return code != SERVGA_CODE_UNKNOWN &&
	       pen->bg == servga_attr_bg(attr) &&
	       (servga_code_is_solid(code) || pen->fg == servga_attr_fg(attr));
}

/* Returns whether a line feed, which clears the rest of @row, is safe: it lands on a solid cell. */
static bool servga_stock_may_feed(struct servga_screen *screen, unsigned int row)
{
	return row + 1 < screen->shown.grid.rows &&
	       servga_code_is_solid(*servga_shown_cell(&screen->shown, 0, row + 1));
}

static void servga_stock_feed(struct servga_screen *screen, u16 code)
{
	struct servga_pen *pen = &screen->shown.pen;

	servga_stock_set_colours(screen, code);
	servga_stock_send(screen->base.batch, SERVGA_STOCK_ACK, 'n', NULL, 0);
	servga_shown_fill(&screen->shown, &(struct servga_rect){
		pen->col, pen->row, SERVGA_COLUMNS - pen->col, 1
	}, code);
	pen->col = 0;
	pen->row++;
}

static void servga_stock_locate(struct servga_screen *screen, int col, int row)
{
	servga_stock_command(screen, 'Y', col, servga_stock_top(screen) + row);
	screen->shown.pen.col = col;
	screen->shown.pen.row = row;
}

/* Moves the cursor, by reprinting the cells on the way if that is cheaper than addressing it. */
static void servga_stock_goto(struct servga_screen *screen, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &screen->shown.pen;
	bool feed = !col && row == pen->row + 1U && servga_stock_may_feed(screen, pen->row);
	bool overwrite = feed || (row == pen->row && col >= pen->col && col - pen->col < GOTO_COST);

	for (unsigned int x = pen->col; overwrite && x < (feed ? SERVGA_COLUMNS : col); x++) {
		u16 code = *servga_shown_cell(&screen->shown, x, pen->row);

		overwrite = servga_stock_pen_matches(pen, code) &&
			 (!feed || servga_code_is_solid(code));
	}

	if (!overwrite)
		servga_stock_locate(screen, col, row);
	else if (feed)
		servga_stock_feed(screen, servga_code_solid(pen->bg));
	while (pen->col < col)
		servga_stock_print(screen, *servga_shown_cell(&screen->shown, pen->col, row));
}

/* Shifts a rectangle by one cell. The vacated cells take the background, which must be set. */
static void servga_stock_shift(struct servga_screen *screen, struct servga_rect rect, int dx,
			       int dy)
{
	int top = servga_stock_top(screen) + rect.row;

	if (dy > 0 && rect.rows == ROWS && rect.cols == SERVGA_COLUMNS)
		servga_stock_send(screen->base.batch, SERVGA_STOCK_ACK, 'S', NULL, 0);
	else
		servga_stock_command(screen, 's', rect.col, top,
				     rect.col + rect.cols - 1, top + rect.rows - 1,
				     dy > 0 ? UP : dy < 0 ? DOWN : dx > 0 ? LEFT : RIGHT);

	servga_shown_shift(&screen->shown, rect, dx, dy, servga_code_solid(screen->shown.pen.bg));
}

/* Printing in the last cell would scroll, so print in the cell before it and shift right. */
static void servga_stock_last_cell(struct servga_screen *screen, u16 code)
{
	struct servga_rect pair = { SERVGA_COLUMNS - 2, ROWS - 1, 2, 1 };

	servga_stock_goto(screen, pair.col, pair.row);
	servga_stock_print(screen, code);
	servga_stock_shift(screen, pair, -1, 0);
	servga_stock_goto(screen, pair.col, pair.row);
	servga_stock_print(screen, screen->wanted.code[screen->shown.grid.cells - 2]);
}

/* Returns whether the rest of a row is wanted in one solid colour, and enough of it must change. */
static bool servga_stock_should_feed(const u16 *codes, const bool *needed, unsigned int col)
{
	unsigned int needed_cells = 0;

	for (unsigned int x = col; x < SERVGA_COLUMNS; x++) {
		if (codes[x] != codes[col])
			return false;
		needed_cells += needed[x];
	}
	return needed_cells > 2 && servga_code_is_solid(codes[col]);
}

static unsigned int servga_stock_cells(struct servga_screen *screen, unsigned int row,
				       unsigned int from, unsigned int to, const u16 *codes,
				       const bool *needed)
{
	for (unsigned int col = from; col < to; col++) {
		bool last = row == ROWS - 1 && col == SERVGA_COLUMNS - 1;

		if (!needed[col])
			continue;
		if (servga_room(screen) < (last ? STEP : CELL_COST))
			return col;
		if (last) {
			servga_stock_last_cell(screen, codes[col]);
			break;
		}

		servga_stock_goto(screen, col, row);
		if (to == SERVGA_COLUMNS && servga_stock_may_feed(screen, row) &&
		    servga_stock_should_feed(codes, needed, col) && servga_room(screen)) {
			servga_stock_feed(screen, codes[col]);
			break;
		}
		servga_stock_print(screen, codes[col]);
	}
	return to;
}

static unsigned int servga_stock_move_cost(const struct servga_screen *screen, int dx, int dy,
					   bool scroll)
{
	unsigned int distance = abs(dx) + abs(dy);

	if (scroll && dy > 0 && !screen->base.mode->border)
		return 2 * dy;
	return (dx && dy) || distance > SHIFTS_MAX ? 0 : SHIFT_COST * distance;
}

static void servga_stock_copy(struct servga_screen *screen, const struct servga_rect *rect, int dx,
			      int dy)
{
	struct servga_rect bounds = {
		rect->col + min(dx, 0), rect->row + min(dy, 0),
		rect->cols + abs(dx), rect->rows + abs(dy)
	};

	if (screen->shown.pen.bg == SERVGA_PEN_UNKNOWN)
		servga_stock_set_colours(screen, servga_code_solid(0));
	for (int n = abs(dx + dy); n && servga_room(screen) >= SHIFT_COST; n--)
		servga_stock_shift(screen, bounds, clamp(dx, -1, 1), clamp(dy, -1, 1));
}

static void servga_stock_scroll(struct servga_screen *screen, int rows, u16 code)
{
	struct servga_rect moved = servga_copy_bounds(&screen->shown.grid, 0, rows);

	servga_stock_set_colours(screen, code);
	servga_stock_copy(screen, &moved, 0, rows);
}

/*
 * Enters the mode, with a black background. The first command consumes any digits left by a
 * corrupted one, and the mode may already be set, so either reply is accepted to both.
 */
void servga_stock_enter(struct servga_encoder *enc)
{
	servga_stock_send_values(enc->batch, SERVGA_ANY_REPLY, 'f', 0);
	servga_stock_send_values(enc->batch, SERVGA_ANY_REPLY, 'm', enc->mode->number);
	servga_stock_colour(enc->batch, 'b', 0);
}

/* Enters text mode, clears the screen if asked to, and hides the cursor. */
static void servga_stock_enter_text(struct servga_screen *screen, bool clear)
{
	servga_stock_enter(&screen->base);
	memset(&screen->shown.pen, SERVGA_PEN_UNKNOWN, sizeof(screen->shown.pen));
	screen->shown.pen.bg = 0;
	if (clear)
		servga_stock_send(screen->base.batch, SERVGA_STOCK_ACK, 'E', NULL, 0);
	servga_stock_send_values(screen->base.batch, SERVGA_STOCK_SILENT, 'x', 0);
}

/* After lost bytes, sets the mode again and clears the borders above and below the frame. */
static void servga_stock_setup(struct servga_encoder *enc)
{
	struct servga_screen *screen = to_screen(enc);
	int top = servga_stock_top(screen);

	servga_stock_enter_text(screen, false);
	if (!top)
		return;

	servga_stock_locate(screen, 0, 0);
	servga_stock_command(screen, 'e', 0, 0, SERVGA_COLUMNS - 1, top - 1, ' ');
	servga_stock_command(screen, 'e', 0, ROWS - top, SERVGA_COLUMNS - 1, ROWS - 1, ' ');
}

static void servga_stock_clear(struct servga_encoder *enc, bool set_mode)
{
	servga_cells_clear(enc);
	servga_stock_enter_text(to_screen(enc), true);
}

static const struct servga_screen_ops servga_stock_text = {
	.encoder = {
		.step_size = STEP,
		.size = servga_font_encoder_size,
		.init = servga_font_encoder_init,
		.analyse = servga_cells_analyse,
		.clear = servga_stock_clear,
		.setup = servga_stock_setup,
		.invalidate = servga_cells_invalidate,
		.begin_batch = servga_cells_begin_batch,
		.step = servga_cells_step,
		.read_line = servga_cells_read_line,
	},
	.costs = { .cell = 1, .run = GOTO_COST },
	.move_cost = servga_stock_move_cost,
	.scroll = servga_stock_scroll,
	.copy = servga_stock_copy,
	.cells = servga_stock_cells,
};

#define TEXT_MODE(mode_lines, cell_height) \
	.width = SERVGA_PIC18_WIDTH, .lines = mode_lines, .cell_heights = BIT(cell_height), \
	.gamut = SERVGA_RGBI, \
	.ops = &servga_stock_text.encoder

/* The third mode centres 480 lines, for a framebuffer created before the firmware was known. */
static const struct servga_mode servga_stock_modes[] = {
	{ TEXT_MODE(ROWS * 16, 16) },
	{ TEXT_MODE(ROWS * 8, 8) },
	{
		TEXT_MODE(SERVGA_LINES, 16),
		.border = (ROWS * 16 - SERVGA_LINES) / 2,
		.screen_lines = ROWS * 16,
	},
	{
		.width = SERVGA_PIC18_WIDTH,
		.lines = SERVGA_PLOT_LINES,
		.gamut = SERVGA_RGBI,
		.ops = &servga_stock_plot_ops,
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
