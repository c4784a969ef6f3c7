/* SPDX-License-Identifier: GPL-2.0-only */
/* The text terminal that shows boot loaders and kernel panics: a part of VT100 and ECMA-48 */
#ifndef PICO_TERMINAL_H
#define PICO_TERMINAL_H

#include "screen.h"

#define TERMINAL_COLUMNS	80
#define TERMINAL_ROWS		30
#define TERMINAL_PARAMETERS	16

enum escape_state {
	ESCAPE_NONE,
	ESCAPE_BEGUN,		/* after ESC */
	ESCAPE_CSI,		/* in a control sequence, after ESC [ */
	ESCAPE_STRING,		/* in a string such as a window's title, which is skipped */
};

/**
 * struct escape - The parser of UTF-8 and of escape sequences
 * @state: where it is in a sequence
 * @prefix: the sequence's private marker or intermediate byte, or 0
 * @last: the index of the parameter that is being read
 * @parameter: the numbers in a control sequence; one that is left out is 0
 * @unicode: the bits of a UTF-8 character so far
 * @missing: how many more bytes that character has
 */
struct escape {
	enum escape_state state;
	uint8_t prefix;
	unsigned int last;
	uint16_t parameter[TERMINAL_PARAMETERS];
	uint32_t unicode;
	unsigned int missing;
};

/**
 * struct terminal_cursor - What ESC 7 saves
 * @column: where the next character goes; %TERMINAL_COLUMNS if it is to start a new row
 * @row: its row
 * @fg: its colour
 * @bg: its background
 * @bold: whether @fg is brightened
 * @reverse: whether the two change places
 * @graphics: for G0 and G1, whether it is DEC's set of lines
 * @shifted: whether G1 is in use
 */
struct terminal_cursor {
	int column;
	int row;
	uint8_t fg;
	uint8_t bg;
	bool bold;
	bool reverse;
	bool graphics[2];
	bool shifted;
};

/**
 * struct terminal - The terminal, which has no memory for text besides the screen's pixels
 * @screen: where it draws, at 640x480 and depth 4; NULL while it is not showing
 * @escape: its parser
 * @cursor: the cursor
 * @saved: the saved cursor
 * @top: the first row of the region that scrolls
 * @bottom: the row after its last
 * @pinned: a bit for each row that stops at the top of the screen instead of scrolling off it
 * @pinning: whether the rows of the present line are pinned
 * @matched: how many of the last characters are the start of the kernel's words for a panic
 */
struct terminal {
	struct screen *screen;
	struct escape escape;
	struct terminal_cursor cursor;
	struct terminal_cursor saved;
	int top;
	int bottom;
	uint32_t pinned;
	bool pinning;
	unsigned int matched;
};

/* escape.c */
void escape_parse(struct terminal *terminal, uint8_t byte);

/* terminal.c */
void terminal_start(struct terminal *terminal, struct screen *screen, bool pin_first_line);
void terminal_print(struct terminal *terminal, uint32_t unicode);
void terminal_control(struct terminal *terminal, uint8_t code);
void terminal_escape(struct terminal *terminal, uint8_t final);
void terminal_sequence(struct terminal *terminal, uint8_t final);

#endif
