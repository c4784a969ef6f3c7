// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 model: the protocol's operations in plot mode, from Documentation/protocol.rst */

#include <stdlib.h>
#include <string.h>

#include "cycles.h"
#include "pic18.h"

/* @rect is a column, a line and a width in bytes. */
static bool fits(const uint8_t *rect, unsigned int lines)
{
	return rect[2] && lines && rect[0] + rect[2] <= SERVGA_COLUMNS &&
	       rect[1] + lines <= PLOT_HEIGHT;
}

static bool op_line(struct packet *p)
{
	const uint8_t *in = packet_take(p, 5);
	struct esc line = { .letter = 'l', .count = 5 };
	uint16_t *end = line.value;

	if (!in)
		return false;
	end[0] = in[1] + (in[0] & SERVGA_LINE_X1 ? 256 : 0);
	end[1] = in[2];
	end[2] = in[3] + (in[0] & SERVGA_LINE_X2 ? 256 : 0);
	end[3] = in[4];
	end[4] = in[0] & SERVGA_LINE_INK;
	p->pic18->cycles -= CYCLES_LINE + CYCLES_LINE_RUN * abs(end[3] - end[1]);
	return !strcmp(plot_command(p->video, &line), ACCEPTED);
}

static bool op_span(struct packet *p)
{
	const uint8_t *in = packet_take(p, 3);

	if (!in || !fits(in, 1) || !packet_take(p, in[2]))
		return false;
	memcpy(&p->video->ram[in[1] * SERVGA_COLUMNS + in[0]], in + 3, in[2]);
	return true;
}

static bool op_shift(struct packet *p)
{
	const uint8_t *in = packet_take(p, 5);

	if (!in || !fits(in, in[3]) || !in[4] || abs((int8_t)in[4]) > 7)
		return false;
	for (int y = in[1]; y < in[1] + in[3]; y++) {
		uint8_t *line = &p->video->ram[y * SERVGA_COLUMNS + in[0]];
		uint8_t moved[SERVGA_COLUMNS] = {};

		for (int x = 0, from = (int8_t)in[4]; x < 8 * in[2]; x++, from++)
			if (from >= 0 && from < 8 * in[2] && line[from / 8] << from % 8 & 0x80)
				moved[x / 8] |= 0x80 >> x % 8;
		memcpy(line, moved, in[2]);
	}
	p->pic18->cycles -= CYCLES_SHIFT * in[2] * in[3];
	return true;
}

/* Returns false if the operation is malformed. */
bool plot_execute(struct packet *p, uint8_t op)
{
	struct video *video = p->video;

	if (op == SERVGA_OP_PLOT) {
		video->mode = MODE_PLOT;
		video->attr = 0;
		memset(video->ram, 0, sizeof(video->ram));
		p->pic18->cycles -= CYCLES_CLEAR * PLOT_HEIGHT * SERVGA_COLUMNS;
		return true;
	}
	if (video->mode != MODE_PLOT)
		return false;

	switch (op) {
	case SERVGA_OP_PLOT_COLOURS:
		return packet_read(p, &video->attr);
	case SERVGA_OP_PLOT_LINE:
		return op_line(p);
	case SERVGA_OP_PLOT_SPAN:
		return op_span(p);
	case SERVGA_OP_PLOT_SHIFT:
		return op_shift(p);
	default:
		return false;
	}
}
