// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the terminal does for each character, control and escape sequence
 *
 * It never replies, since a boot loader would take a late reply for keys.
 *
 * A kernel's panic has more lines than the screen, and gives its reason first. So some rows are
 * "pinned": they scroll up like any other, but stop at the top until the screen is cleared. Those
 * are the line that interrupted a session, and any that says "Kernel panic".
 */

#include <stdlib.h>
#include <sys/param.h>

#include "font.h"
#include "terminal.h"

#define SHIFT_OUT	0x0e
#define SHIFT_IN	0x0f
#define TAB_WIDTH	8
#define LIGHT_GREY	7
#define BRIGHT		8
/* Each of these is a row less for the trace. */
#define PINNED_MAX	5

/* DEC's characters in the place of 'a' to 'x' */
static const uint_least16_t dec_graphics[] = u"▒??????░?┘┐┌└┼─────├┤┴┬│";

static struct rect in_pixels(int column, int row, int columns, int rows)
{
	return (struct rect){
		.x = column * FONT_WIDTH, .y = row * FONT_HEIGHT,
		.width = columns * FONT_WIDTH, .height = rows * FONT_HEIGHT,
	};
}

static void erase(struct terminal *terminal, int column, int row, int columns, int rows)
{
	screen_fill(terminal->screen, in_pixels(column, row, columns, rows), terminal->cursor.bg);
}

static void move(struct terminal *terminal, int column, int row)
{
	terminal->cursor.column = MAX(MIN(column, TERMINAL_COLUMNS - 1), 0);
	terminal->cursor.row = MAX(MIN(row, TERMINAL_ROWS - 1), 0);
}

/* Moves the rows from @top to the bottom of the scrolling region up, or down if @up is negative. */
static void scroll(struct terminal *terminal, int top, int up)
{
	int rows = terminal->bottom - top, distance = MIN(abs(up), rows);

	if (top < terminal->top || rows <= 0)
		return;
	if (distance < rows)
		screen_scroll(terminal->screen, in_pixels(0, top, TERMINAL_COLUMNS, rows),
			      up * FONT_HEIGHT);
	erase(terminal, 0, up > 0 ? terminal->bottom - distance : top, TERMINAL_COLUMNS, distance);
}

/* Moves the rest of the cursor's row right, or left if @right is negative. */
static void shift(struct terminal *terminal, int column, int right)
{
	int distance = MIN(abs(right), TERMINAL_COLUMNS - column), row = terminal->cursor.row;
	int kept = TERMINAL_COLUMNS - column - distance;
	struct rect to = in_pixels(column + (right > 0) * distance, row, 0, 0);

	if (kept)
		screen_copy(terminal->screen, in_pixels(column + (right < 0) * distance, row, kept, 1),
			    to.x, to.y);
	erase(terminal, right > 0 ? column : column + kept, row, distance, 1);
}

/*
 * A pinned row, such as a panic's reason, scrolls up only until every row above it is pinned too.
 * "first" counts the rows that have come to rest at the top, and the scroll starts below them.
 */
static void line_feed(struct terminal *terminal)
{
	int first = __builtin_ctz(~terminal->pinned);
	uint32_t stopped = (1U << first) - 1;

	if (terminal->cursor.row != terminal->bottom - 1) {
		terminal->cursor.row += terminal->cursor.row < TERMINAL_ROWS - 1;
		return;
	}
	scroll(terminal, terminal->top + first, 1);
	terminal->pinned = stopped | (terminal->pinned & ~stopped) >> 1;
}

static void set_region(struct terminal *terminal, int top, int bottom)
{
	if (top + 1 >= bottom)
		return;
	terminal->top = top;
	terminal->bottom = bottom;
	terminal->pinned = 0;
	move(terminal, 0, 0);
}

/* Starts on a screen of 640x480 at depth 4, which must be black and have the 16 usual colours. */
void terminal_start(struct terminal *terminal, struct screen *screen, bool pin_first_line)
{
	*terminal = (struct terminal){
		.screen = screen,
		.cursor.fg = LIGHT_GREY,
		.saved.fg = LIGHT_GREY,
		.bottom = TERMINAL_ROWS,
		.pinning = pin_first_line,
	};
}

static void pin_if_wanted(struct terminal *terminal, uint32_t unicode)
{
	static const char panic[] = "Kernel panic";

	if (unicode != (uint8_t)panic[terminal->matched])
		terminal->matched = 0;
	terminal->matched += unicode == (uint8_t)panic[terminal->matched];
	terminal->pinning |= !panic[terminal->matched];
	if (terminal->pinning && terminal->bottom - terminal->top == TERMINAL_ROWS &&
	    __builtin_popcount(terminal->pinned) < PINNED_MAX)
		terminal->pinned |= 1U << terminal->cursor.row;
}

void terminal_print(struct terminal *terminal, uint32_t unicode)
{
	struct terminal_cursor *cursor = &terminal->cursor;
	unsigned int fg = cursor->fg | (cursor->bold ? BRIGHT : 0), bg = cursor->bg;

	if (cursor->column == TERMINAL_COLUMNS) {
		cursor->column = 0;
		line_feed(terminal);
	}
	pin_if_wanted(terminal, unicode);
	if (cursor->graphics[cursor->shifted] && unicode >= 'a' && unicode <= 'x')
		unicode = dec_graphics[unicode - 'a'];
	font_draw(terminal->screen, cursor->column++ * FONT_WIDTH, cursor->row * FONT_HEIGHT,
		  font_find(unicode), cursor->reverse ? bg : fg, cursor->reverse ? fg : bg);
}

void terminal_control(struct terminal *terminal, uint8_t code)
{
	struct terminal_cursor *cursor = &terminal->cursor;

	switch (code) {
	case '\b':
		move(terminal, MIN(cursor->column, TERMINAL_COLUMNS - 1) - 1, cursor->row);
		break;
	case '\t':
		move(terminal, (cursor->column / TAB_WIDTH + 1) * TAB_WIDTH, cursor->row);
		break;
	case '\n':
	case '\v':
	case '\f':
		/* Pinning ends with the line, unless the lines so far were empty. */
		terminal->pinning &= !terminal->pinned;
		line_feed(terminal);
		move(terminal, cursor->column, cursor->row);
		break;
	case '\r':
		cursor->column = 0;
		break;
	case SHIFT_OUT:
	case SHIFT_IN:
		cursor->shifted = code == SHIFT_OUT;
		break;
	}
}

/* Executes ESC and a final byte. */
void terminal_escape(struct terminal *terminal, uint8_t final)
{
	struct terminal_cursor *cursor = &terminal->cursor;
	uint8_t prefix = terminal->escape.prefix;

	if (prefix == '(' || prefix == ')')
		cursor->graphics[prefix == ')'] = final == '0';

	switch (prefix ? 0 : final) {
	case '7':
		terminal->saved = *cursor;
		break;
	case '8':
		*cursor = terminal->saved;
		break;
	case 'E':
		cursor->column = 0;
		line_feed(terminal);
		break;
	case 'D':
		line_feed(terminal);
		break;
	case 'M':
		if (cursor->row == terminal->top)
			scroll(terminal, terminal->top, -1);
		else
			move(terminal, cursor->column, cursor->row - 1);
		break;
	case 'c':
		terminal_start(terminal, terminal->screen, false);
		erase(terminal, 0, 0, TERMINAL_COLUMNS, TERMINAL_ROWS);
		break;
	}
}

/* Returns the nearest of the 16 colours to one whose channels run from 0 to 5. */
static uint8_t nearest_colour(unsigned int red, unsigned int green, unsigned int blue)
{
	unsigned int most = MAX(MAX(red, green), MAX(blue, 1));

	return (2 * red > most) | (2 * green > most) << 1 | (2 * blue > most) << 2 |
	       (most > 4 ? BRIGHT : 0);
}

/* Reads what follows SGR 38 or 48: 5 and one of xterm's 256 colours, or 2 and three channels. */
static const uint16_t *read_colour(uint8_t *colour, const uint16_t *p, const uint16_t *end)
{
	if (end - p >= 4 && p[0] == 2) {
		*colour = nearest_colour(p[1] / 51, p[2] / 51, p[3] / 51);
		return p + 4;
	}
	if (end - p < 2 || p[0] != 5)
		return end;
	if (p[1] < 16)
		*colour = p[1];
	else if (p[1] < 232)
		*colour = nearest_colour((p[1] - 16) / 36, (p[1] - 16) / 6 % 6, (p[1] - 16) % 6);
	else
		*colour = p[1] < 236 ? 0 : p[1] < 244 ? BRIGHT : LIGHT_GREY;
	return p + 2;
}

/* Executes SGR, "select graphic rendition". */
static void set_rendition(struct terminal_cursor *cursor, const uint16_t *p, const uint16_t *end)
{
	while (p < end) {
		unsigned int code = *p++;

		if (!code || code == 1 || code == 22)
			cursor->bold = code == 1;
		if (!code || code == 7 || code == 27)
			cursor->reverse = code == 7;
		if (!code || code == 39)
			cursor->fg = LIGHT_GREY;
		if (!code || code == 49)
			cursor->bg = 0;
		if (code - 30 < 8 || code - 90 < 8)
			cursor->fg = code % 10 | (code >= 90 ? BRIGHT : 0);
		if (code - 40 < 8 || code - 100 < 8)
			cursor->bg = code % 10 | (code >= 100 ? BRIGHT : 0);
		if (code == 38 || code == 48)
			p = read_colour(code == 38 ? &cursor->fg : &cursor->bg, p, end);
	}
}

/* Erases the row after the cursor if @part is 0, before it if 1, and otherwise all of it. */
static void erase_in_row(struct terminal *terminal, int column, unsigned int part)
{
	int from = part ? 0 : column, to = part == 1 ? column + 1 : TERMINAL_COLUMNS;

	erase(terminal, from, terminal->cursor.row, to - from, 1);
}

static void erase_in_screen(struct terminal *terminal, int column, unsigned int part)
{
	int row = terminal->cursor.row;

	erase_in_row(terminal, column, part);
	if (part != 0)
		erase(terminal, 0, 0, TERMINAL_COLUMNS, row);
	if (part != 1)
		erase(terminal, 0, row + 1, TERMINAL_COLUMNS, TERMINAL_ROWS - row - 1);
	terminal->pinned &= part ? 0 : (1U << row) - 1;
}

/* Executes a control sequence: ESC [, parameters and a final byte. */
void terminal_sequence(struct terminal *terminal, uint8_t final)
{
	const uint16_t *parameter = terminal->escape.parameter;
	int column = MIN(terminal->cursor.column, TERMINAL_COLUMNS - 1), row = terminal->cursor.row;
	int count = parameter[0] ?: 1;

	switch (final) {
	case 'A':
	case 'B':
		move(terminal, column, final == 'A' ? row - count : row + count);
		break;
	case 'C':
	case 'D':
		move(terminal, final == 'C' ? column + count : column - count, row);
		break;
	case 'E':
	case 'F':
		move(terminal, 0, final == 'E' ? row + count : row - count);
		break;
	case 'G':
		move(terminal, count - 1, row);
		break;
	case 'd':
		move(terminal, column, count - 1);
		break;
	case 'H':
	case 'f':
		move(terminal, parameter[1] - 1, count - 1);
		break;
	case 'J':
		/* 3 erases only what has scrolled off. */
		if (parameter[0] < 3)
			erase_in_screen(terminal, column, parameter[0]);
		break;
	case 'K':
		erase_in_row(terminal, column, parameter[0]);
		break;
	case 'X':
		erase(terminal, column, row, MIN(count, TERMINAL_COLUMNS - column), 1);
		break;
	case '@':
	case 'P':
		shift(terminal, column, final == '@' ? count : -count);
		break;
	case 'L':
	case 'M':
		scroll(terminal, row, final == 'M' ? count : -count);
		break;
	case 'S':
	case 'T':
		scroll(terminal, terminal->top, final == 'S' ? count : -count);
		break;
	case 'm':
		set_rendition(&terminal->cursor, parameter, parameter + terminal->escape.last + 1);
		break;
	case 'r':
		set_region(terminal, count - 1, MIN(parameter[1] ?: TERMINAL_ROWS, TERMINAL_ROWS));
		break;
	case 's':
	case 'u':
		terminal_escape(terminal, final == 's' ? '7' : '8');
		break;
	}
}
