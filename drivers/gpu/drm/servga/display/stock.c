// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18F47K42 board with its original firmware
 *
 * That firmware remembers the character under its cursor, and puts it back whenever the cursor is
 * moved, even if it is switched off. A fill or a new line can make that stale, and so each is
 * used only where it cannot.
 */

#include <linux/kernel.h>

#include "plan/plot/plot.h"

#define ROWS		40
#define MODE_TEXT	0
#define MODE_PLOT	2
#define STEP		80
/* The longest that moving the cursor, setting both colours and printing can take */
#define CELL_COST	19
#define GOTO_COST	7
#define SHIFT_COST	17
#define SHIFTS_MAX	3

enum { ANSWER_ACK, ANSWER_ERR, NO_ANSWER };
enum { UP, DOWN, LEFT, RIGHT };

/* Adds a command with @count parameters. */
static void servga_stock_say(struct servga_batch *batch, u16 answer, u8 letter, const int *value,
			     unsigned int count)
{
	servga_batch_add(batch, SERVGA_ESC, letter);
	for (unsigned int i = 0; i < count; i++) {
		char text[12];

		servga_batch_write(batch, (u8 *)text, snprintf(text, sizeof(text), "%d%c", value[i],
							       i + 1 < count ? ',' : ';'));
	}
	if (answer != NO_ANSWER)
		servga_batch_expect(batch, answer);
}

#define servga_stock_command(slice, answer, letter, ...)				\
	servga_stock_say((slice)->batch, answer, letter, (const int []){ __VA_ARGS__ },	\
			 sizeof((const int []){ __VA_ARGS__ }) / sizeof(int))

/* Every firmware refuses this or answers who it is, and nothing else is ever refused. */
static void servga_stock_mark(struct servga_ear *ear, struct servga_batch *batch)
{
	servga_stock_say(batch, ANSWER_ERR, SERVGA_ESC_IDENTIFY, NULL, 0);
}

static bool servga_stock_ends_in(const struct servga_ear *ear, const char *text)
{
	for (unsigned int n = strlen(text); n--; text++)
		if ((u8)(ear->recent >> 8 * n) != *text)
			return false;
	return true;
}

static int servga_stock_hear(struct servga_ear *ear, u8 byte)
{
	static const struct {
		const char *text;
		int meaning;
	} words[] = {
		{ "ACK\n", ANSWER_ACK },
		{ "ERR\n", ANSWER_ERR },
		{ "WT!\n", SERVGA_HEARD_WAIT },
		{ "OVF\n", SERVGA_HEARD_LOSS },
		{ "o world!", SERVGA_HEARD_RESET },
	};

	ear->recent = ear->recent << 8 | byte;
	for (unsigned int i = 0; i < ARRAY_SIZE(words); i++)
		if (servga_stock_ends_in(ear, words[i].text))
			return words[i].meaning;
	return SERVGA_HEARD_NOTHING;
}

/* servga's firmware also refuses one greeting if it was in the middle of a command. */
const struct servga_dialect servga_stock_dialect = {
	.window = SERVGA_BATCH_MAX,
	.greetings = 3,
	.greet = servga_stock_mark,
	.mark = servga_stock_mark,
	.hear = servga_stock_hear,
};

/* The commands take CGA's order, with red and blue changing places. */
static void servga_stock_colour(struct servga_slice *slice, enum servga_use use, u8 colour)
{
	if (slice->screen->pen.colour[use] == colour)
		return;
	slice->screen->pen.colour[use] = colour;
	servga_stock_command(slice, ANSWER_ACK, use == SERVGA_INK ? 'f' : 'b',
			     (colour & 10) | (colour & 1) << 2 | (colour & 4) >> 2);
}

/* Sets the colours for a code, and returns its character. A space has no use for ink. */
static u8 servga_stock_dress(struct servga_slice *slice, u64 code)
{
	servga_stock_colour(slice, SERVGA_PAPER, servga_attr_paper(servga_code_attr(code)));
	if (servga_code_is_solid(code))
		return ' ';
	servga_stock_colour(slice, SERVGA_INK, servga_attr_ink(servga_code_attr(code)));
	return servga_code_tile(code);
}

static int servga_stock_top(const struct servga_slice *slice)
{
	return slice->mode->border / slice->screen->grid.height;
}

/* Prints at the cursor, which must not be in the display's last cell. */
static void servga_stock_print(struct servga_slice *slice, u64 code)
{
	struct servga_pen *pen = &slice->screen->pen;

	servga_slice_put(slice, servga_stock_dress(slice, code));
	*servga_screen_cell(slice->screen, pen->col, pen->row) = code;
	if (++pen->col == SERVGA_COLUMNS) {
		pen->col = 0;
		pen->row++;
	}
}

/* Returns whether a code can be printed in the colours that are set. */
static bool servga_stock_is_dressed(const struct servga_pen *pen, u64 code)
{
	u8 attr = servga_code_attr(code);

	return code != SERVGA_CODE_UNKNOWN &&
	       pen->colour[SERVGA_PAPER] == servga_attr_paper(attr) &&
	       (servga_code_is_solid(code) || pen->colour[SERVGA_INK] == servga_attr_ink(attr));
}

/* Returns whether the cursor may go to the next row by blanking the rest of its own. */
static bool servga_stock_may_feed(struct servga_slice *slice, unsigned int row)
{
	return row + 1 < slice->screen->grid.rows &&
	       servga_code_is_solid(*servga_screen_cell(slice->screen, 0, row + 1));
}

static void servga_stock_feed(struct servga_slice *slice, u64 code)
{
	struct servga_pen *pen = &slice->screen->pen;

	servga_stock_dress(slice, code);
	servga_stock_say(slice->batch, ANSWER_ACK, 'n', NULL, 0);
	servga_screen_fill(slice->screen, &(struct servga_area){
		pen->col, pen->row, SERVGA_COLUMNS - pen->col, 1
	}, code);
	pen->col = 0;
	pen->row++;
}

static void servga_stock_locate(struct servga_slice *slice, int col, int row)
{
	servga_stock_command(slice, ANSWER_ACK, 'Y', col, servga_stock_top(slice) + row);
	slice->screen->pen.col = col;
	slice->screen->pen.row = row;
}

/* Where it is cheaper, the cursor gets there by writing again what it passes. */
static void servga_stock_goto(struct servga_slice *slice, unsigned int col, unsigned int row)
{
	struct servga_pen *pen = &slice->screen->pen;
	bool feed = !col && row == pen->row + 1U && servga_stock_may_feed(slice, pen->row);
	bool passes = feed || (row == pen->row && col >= pen->col && col - pen->col < GOTO_COST);

	for (unsigned int x = pen->col; passes && x < (feed ? SERVGA_COLUMNS : col); x++) {
		u64 code = *servga_screen_cell(slice->screen, x, pen->row);

		passes = servga_stock_is_dressed(pen, code) &&
			 (!feed || servga_code_is_solid(code));
	}

	if (!passes)
		servga_stock_locate(slice, col, row);
	else if (feed)
		servga_stock_feed(slice, servga_code_solid(pen->colour[SERVGA_PAPER]));
	while (pen->col < col)
		servga_stock_print(slice, *servga_screen_cell(slice->screen, pen->col, row));
}

/* Moves an area's contents by one cell, bringing in the paper, which must be set. */
static void servga_stock_shift(struct servga_slice *slice, struct servga_area area, int dx, int dy)
{
	int top = servga_stock_top(slice) + area.row;
	struct servga_area vacated = area;

	if (dy > 0 && area.rows == ROWS && area.cols == SERVGA_COLUMNS)
		servga_stock_say(slice->batch, ANSWER_ACK, 'S', NULL, 0);
	else
		servga_stock_command(slice, ANSWER_ACK, 's', area.col, top,
				     area.col + area.cols - 1, top + area.rows - 1,
				     dy > 0 ? UP : dy < 0 ? DOWN : dx > 0 ? LEFT : RIGHT);

	area = (struct servga_area){
		area.col + (dx < 0), area.row + (dy < 0), area.cols - !!dx, area.rows - !!dy
	};
	vacated = (struct servga_area){
		vacated.col + (dx > 0) * area.cols, vacated.row + (dy > 0) * area.rows,
		dx ? 1 : vacated.cols, dy ? 1 : vacated.rows
	};
	servga_screen_copy(slice->screen, &area, dx, dy);
	servga_screen_fill(slice->screen, &vacated,
			   servga_code_solid(slice->screen->pen.colour[SERVGA_PAPER]));
}

/* Printing in the last cell would scroll, so its character is pushed there from next door. */
static void servga_stock_last_cell(struct servga_slice *slice, u64 code)
{
	struct servga_area pair = { SERVGA_COLUMNS - 2, ROWS - 1, 2, 1 };

	servga_stock_goto(slice, pair.col, pair.row);
	servga_stock_print(slice, code);
	servga_stock_shift(slice, pair, -1, 0);
	servga_stock_goto(slice, pair.col, pair.row);
	servga_stock_print(slice, slice->picture->goal.code[slice->screen->grid.cells - 2]);
}

/* Returns whether the rest of a row should be blank in one colour, and enough of it is not. */
static bool servga_stock_wants_feed(const u64 *codes, const bool *needed, unsigned int col)
{
	unsigned int wrong = 0;

	for (unsigned int x = col; x < SERVGA_COLUMNS; x++) {
		if (codes[x] != codes[col])
			return false;
		wrong += needed[x];
	}
	return wrong > 2 && servga_code_is_solid(codes[col]);
}

static unsigned int servga_stock_cells(struct servga_slice *slice, unsigned int row,
				       unsigned int from, unsigned int to, const u64 *codes,
				       const bool *needed)
{
	for (unsigned int col = from; col < to; col++) {
		bool last = row == ROWS - 1 && col == SERVGA_COLUMNS - 1;

		if (!needed[col])
			continue;
		if (servga_slice_room(slice) < (last ? STEP : CELL_COST))
			return col;
		if (last) {
			servga_stock_last_cell(slice, codes[col]);
			break;
		}

		servga_stock_goto(slice, col, row);
		if (to == SERVGA_COLUMNS && servga_stock_may_feed(slice, row) &&
		    servga_stock_wants_feed(codes, needed, col) && servga_slice_room(slice)) {
			servga_stock_feed(slice, codes[col]);
			break;
		}
		servga_stock_print(slice, codes[col]);
	}
	return to;
}

static void servga_stock_fill_rows(struct servga_slice *slice, const struct servga_area *area,
				   u8 character)
{
	int top = servga_stock_top(slice) + area->row;

	servga_stock_command(slice, ANSWER_ACK, 'e', area->col, top, area->col + area->cols - 1,
			     top + area->rows - 1, character);
}

static void servga_stock_fill(struct servga_slice *slice, const struct servga_area *area, u64 code)
{
	const struct servga_pen *pen = &slice->screen->pen;
	bool covers = pen->row == SERVGA_PEN_UNKNOWN ||
		      (pen->col >= area->col && pen->col < area->col + area->cols &&
		       pen->row >= area->row && pen->row < area->row + area->rows);

	if (area->cols < 2 || area->rows < 2)
		return;

	/* Printing makes the firmware look again at what is under its cursor. */
	if (covers)
		servga_stock_goto(slice, area->col, area->row);
	servga_stock_fill_rows(slice, area, servga_stock_dress(slice, code));
	servga_screen_fill(slice->screen, area, code);
	if (covers)
		servga_stock_print(slice, code);
}

static unsigned int servga_stock_move_cost(const struct servga_slice *slice, int dx, int dy,
					   bool scroll)
{
	unsigned int distance = abs(dx) + abs(dy);

	if (scroll && dy > 0 && !slice->mode->border)
		return 2 * dy;
	return (dx && dy) || distance > SHIFTS_MAX ? 0 : SHIFT_COST * distance;
}

static void servga_stock_copy(struct servga_slice *slice, const struct servga_area *area, int dx,
			      int dy)
{
	struct servga_area both = {
		area->col + min(dx, 0), area->row + min(dy, 0),
		area->cols + abs(dx), area->rows + abs(dy)
	};

	if (slice->screen->pen.colour[SERVGA_PAPER] >= SERVGA_COLOURS)
		servga_stock_colour(slice, SERVGA_PAPER, 0);
	for (int n = abs(dx + dy); n && servga_slice_room(slice) >= SHIFT_COST; n--)
		servga_stock_shift(slice, both, clamp(dx, -1, 1), clamp(dy, -1, 1));
}

static void servga_stock_scroll(struct servga_slice *slice, int rows, u64 code)
{
	struct servga_area moved, vacated;

	servga_grid_scroll(&slice->screen->grid, rows, &moved, &vacated);
	servga_stock_dress(slice, code);
	servga_stock_copy(slice, &moved, 0, rows);
}

/* The first command uses up any digits that a spoilt one has left. The mode may be set already. */
static void servga_stock_enter(struct servga_slice *slice)
{
	servga_screen_forget_pen(slice->screen);
	servga_stock_command(slice, SERVGA_ANY_ANSWER, 'f', 0);
	servga_stock_command(slice, SERVGA_ANY_ANSWER, 'm', slice->mode->number);
	servga_stock_colour(slice, SERVGA_PAPER, 0);
}

static void servga_stock_prime(struct servga_slice *slice)
{
	int top = servga_stock_top(slice), rows = slice->screen->grid.rows;

	servga_stock_enter(slice);
	servga_stock_command(slice, NO_ANSWER, 'x', 0);
	if (!top)
		return;

	servga_stock_locate(slice, 0, 0);
	servga_stock_fill_rows(slice, &(struct servga_area){ 0, -top, SERVGA_COLUMNS, top }, ' ');
	servga_stock_fill_rows(slice, &(struct servga_area){ 0, rows, SERVGA_COLUMNS, top }, ' ');
}

static void servga_stock_wipe(struct servga_slice *slice)
{
	servga_stock_say(slice->batch, ANSWER_ACK, 'E', NULL, 0);
}

static void servga_stock_clear(struct servga_slice *slice, bool fresh)
{
	servga_stock_enter(slice);
	servga_stock_wipe(slice);
	if (slice->mode->number == MODE_TEXT)
		servga_stock_command(slice, NO_ANSWER, 'x', 0);
	else
		servga_stock_colour(slice, SERVGA_INK, 0);
}

static const struct servga_painter servga_stock_text = {
	.costs = { .step = STEP, .cell = 1, .run = GOTO_COST, .fill = SHIFT_COST },
	.clear = servga_stock_clear,
	.prime = servga_stock_prime,
	.move_cost = servga_stock_move_cost,
	.scroll = servga_stock_scroll,
	.copy = servga_stock_copy,
	.fill = servga_stock_fill,
	.cells = servga_stock_cells,
};

static void servga_stock_colours(struct servga_slice *slice, u8 attr)
{
	servga_stock_colour(slice, SERVGA_PAPER, servga_attr_paper(attr));
	servga_stock_colour(slice, SERVGA_INK, servga_attr_ink(attr));
}

static void servga_stock_line(struct servga_slice *slice, const struct servga_stroke *stroke)
{
	servga_stock_command(slice, ANSWER_ACK, 'l', stroke->x1, stroke->y1, stroke->x2,
			     stroke->y2);
}

static void servga_stock_rub(struct servga_slice *slice, int x, int y)
{
	servga_stock_command(slice, ANSWER_ACK, 'c', x, y, 1, 0);
}

static const struct servga_plotter servga_stock_plotter = {
	.line_cost = 16,
	.colours = servga_stock_colours,
	.line = servga_stock_line,
	.wipe = servga_stock_wipe,
	.rub = servga_stock_rub,
};

static const struct servga_painter servga_stock_plot = {
	.costs.step = STEP / 2,
	.clear = servga_stock_clear,
	.plotter = &servga_stock_plotter,
};

#define TEXT_MODE(lines, height) \
	.format = { SERVGA_WIDTH, lines, height, SERVGA_RGBI, &servga_fit_glyphs }, \
	.painter = &servga_stock_text

/* The third is for a framebuffer that was made before the board answered. */
static const struct servga_mode servga_stock_modes[] = {
	{ TEXT_MODE(ROWS * 16, 16) },
	{ TEXT_MODE(ROWS * 8, 8) },
	{
		TEXT_MODE(SERVGA_LINES, 16),
		.border = (ROWS * 16 - SERVGA_LINES) / 2,
		.screen_lines = ROWS * 16,
	},
	{
		.format = { SERVGA_WIDTH, SERVGA_PLOT_LINES, 8, SERVGA_RGBI, &servga_fit_mono },
		.painter = &servga_stock_plot,
		.number = MODE_PLOT,
	},
};

const struct servga_display servga_stock = {
	.name = "stock",
	.modes = servga_stock_modes,
	.mode_count = ARRAY_SIZE(servga_stock_modes),
	.baud = SERVGA_BASE_BAUD,
	.fixed_baud = true,
	.dialect = &servga_stock_dialect,
};
