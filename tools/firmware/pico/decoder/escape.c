// SPDX-License-Identifier: GPL-2.0-only
/*
 * The terminal's parser, which divides bytes into UTF-8 characters, controls and ECMA-48 sequences
 *
 * Debian's libvterm does not limit a sequence's parameters, so line noise could overrun its array,
 * and libtsm needs a heap for a grid of cells. Neither suits a microcontroller on an open wire.
 */

#include <string.h>
#include <sys/param.h>

#include "terminal.h"

#define BEL		0x07
#define CAN		0x18
#define SUB		0x1a
#define DEL		0x7f
#define PARAMETER_MAX	9999

/* A byte that is not valid UTF-8 is dropped, since it is more likely noise than text. */
static void parse_text(struct terminal *terminal, uint8_t byte)
{
	struct escape *escape = &terminal->escape;
	unsigned int missing = escape->missing;

	escape->missing = 0;
	if (byte < 0x80) {
		terminal_print(terminal, byte);
	} else if (byte >= 0xc2 && byte <= 0xf4) {
		escape->missing = 1 + (byte >= 0xe0) + (byte >= 0xf0);
		escape->unicode = byte & 0x3f >> escape->missing;
	} else if (byte < 0xc0 && missing) {
		escape->unicode = escape->unicode << 6 | (byte & 0x3f);
		escape->missing = missing - 1;
		if (!escape->missing && escape->unicode >= 0xa0)
			terminal_print(terminal, escape->unicode);
	}
}

static void parse_escape(struct terminal *terminal, uint8_t byte)
{
	struct escape *escape = &terminal->escape;

	if (byte < '0') {
		escape->prefix = byte;
	} else if (!escape->prefix && byte == '[') {
		escape->state = ESCAPE_CSI;
	} else if (!escape->prefix && strchr("P]X^_", byte)) {
		escape->state = ESCAPE_STRING;
	} else {
		escape->state = ESCAPE_NONE;
		terminal_escape(terminal, byte);
	}
}

static void parse_sequence(struct terminal *terminal, uint8_t byte)
{
	struct escape *escape = &terminal->escape;
	uint16_t *parameter = &escape->parameter[escape->last];

	if (byte >= '0' && byte <= '9') {
		*parameter = MIN(*parameter * 10 + byte - '0', PARAMETER_MAX);
	} else if ((byte == ';' || byte == ':') && escape->last < TERMINAL_PARAMETERS - 1) {
		escape->last++;
	} else if (byte < '@') {
		escape->prefix = byte;
	} else {
		escape->state = ESCAPE_NONE;
		/* No sequence with a prefix, or with too many parameters, is implemented. */
		if (!escape->prefix)
			terminal_sequence(terminal, byte);
	}
}

void escape_parse(struct terminal *terminal, uint8_t byte)
{
	struct escape *escape = &terminal->escape;

	if (byte == SERVGA_ESC) {
		*escape = (struct escape){ .state = ESCAPE_BEGUN };
	} else if (byte < ' ') {
		/* A string also ends with its line, so that noise cannot hide more than that. */
		if (byte == CAN || byte == SUB ||
		    (escape->state == ESCAPE_STRING && (byte == BEL || byte == '\n')))
			escape->state = ESCAPE_NONE;
		terminal_control(terminal, byte);
	} else if (byte == DEL || escape->state == ESCAPE_STRING) {
		return;
	} else if (escape->state == ESCAPE_NONE) {
		parse_text(terminal, byte);
	} else if (escape->state == ESCAPE_BEGUN) {
		parse_escape(terminal, byte);
	} else {
		parse_sequence(terminal, byte);
	}
}
