// SPDX-License-Identifier: GPL-2.0-only
/*
 * PIC18 model: executes packets, and the operations of cell mode
 *
 * Written from Documentation/protocol.rst. Each operation checks all its operands before it changes
 * anything, and returns false if it is malformed.
 */

#include <stdlib.h>
#include <string.h>

#include "cycles.h"
#include "pic18.h"

/* Returns the next @count bytes, or NULL if the packet ends first. */
const uint8_t *packet_take(struct packet *p, size_t count)
{
	if (count > p->left)
		return NULL;
	p->next += count;
	p->left -= count;
	p->pic18->cycles -= CYCLES_OPERAND * count;
	return p->next - count;
}

/* Copies the next byte to @to. Returns false if the packet has ended. */
bool packet_read(struct packet *p, uint8_t *to)
{
	const uint8_t *value = packet_take(p, 1);

	if (value)
		*to = *value;
	return value;
}

static bool fits(const struct video *video, unsigned int col, unsigned int row, unsigned int width,
		 unsigned int height)
{
	return width && height && col + width <= SERVGA_COLUMNS &&
	       row + height <= video_rows(video);
}

static bool run_fits(const struct video *video, unsigned int count)
{
	return fits(video, video->col, video->row, count, 1);
}

static void fill(struct packet *p, unsigned int col, unsigned int row, unsigned int width,
		 unsigned int height, uint8_t tile, uint8_t attr)
{
	video_fill(p->video, col, row, width, height, tile, attr);
	p->pic18->cycles -= CYCLES_WRITE * width * height;
}

static void newline(struct video *video)
{
	video->col = 0;
	video->row = (video->row + 1) % video_rows(video);
}

static void step(struct video *video)
{
	if (++video->col == SERVGA_COLUMNS)
		newline(video);
}

static void put(struct packet *p, uint8_t tile, uint8_t attr)
{
	fill(p, p->video->col, p->video->row, 1, 1, tile, attr);
	step(p->video);
}

static bool op_mode(struct packet *p)
{
	const uint8_t *layout = packet_take(p, 1);
	uint8_t height = layout ? *layout & ~SERVGA_LAYOUT_DOUBLED : 0;

	if (height < SERVGA_CELL_LINES_MIN || height > SERVGA_CELL_LINES_MAX)
		return false;
	*p->video = (struct video){
		.mode = MODE_CELL, .height = height, .doubled = *layout & SERVGA_LAYOUT_DOUBLED,
		.dark = p->video->dark, .cursor = p->video->cursor,
	};
	p->pic18->cycles -= CYCLES_CLEAR * VIDEO_RAM;
	return true;
}

static bool op_dark(struct packet *p)
{
	const uint8_t *dark = packet_take(p, 1);

	if (!dark || *dark > 1)
		return false;
	p->video->dark = *dark;
	return true;
}

static bool scroll(struct packet *p, int up)
{
	struct video *video = p->video;
	unsigned int rows = video_rows(video), distance = abs(up);

	if (!distance || distance >= rows)
		return false;

	video_copy(video, 0, up > 0 ? 0 : distance, SERVGA_COLUMNS, rows - distance, 0,
		   up > 0 ? distance : 0);
	video_fill(video, 0, up > 0 ? rows - distance : 0, SERVGA_COLUMNS, distance, 0,
		   video->attr);
	video->col = 0;
	video->row = up > 0 ? rows - distance - 1 : 0;
	p->pic18->cycles -= CYCLES_ROW * distance;
	return true;
}

static bool op_scroll(struct packet *p)
{
	const uint8_t *rows = packet_take(p, 1);

	return rows && scroll(p, (int8_t)*rows);
}

static bool op_copy(struct packet *p)
{
	struct video *video = p->video;
	const uint8_t *arg = packet_take(p, 4);

	if (!arg || !fits(video, arg[0], arg[1], arg[2], arg[3]) ||
	    !fits(video, video->col, video->row, arg[2], arg[3]))
		return false;

	video_copy(video, video->col, video->row, arg[2], arg[3], arg[0], arg[1]);
	p->pic18->cycles -= CYCLES_COPY * arg[2] * arg[3];
	return true;
}

static bool op_fill(struct packet *p)
{
	struct video *video = p->video;
	const uint8_t *arg = packet_take(p, 3);

	if (!arg || !fits(video, video->col, video->row, arg[0], arg[1]))
		return false;
	fill(p, video->col, video->row, arg[0], arg[1], arg[2], video->attr);
	return true;
}

static bool repeat(struct packet *p, unsigned int count, uint8_t tile)
{
	if (!run_fits(p->video, count))
		return false;
	while (count--)
		put(p, tile, p->video->attr);
	return true;
}

static bool op_repeat(struct packet *p)
{
	const uint8_t *arg = packet_take(p, 2);

	return arg && repeat(p, arg[0], arg[1]);
}

static bool op_paint(struct packet *p)
{
	struct video *video = p->video;
	const uint8_t *count = packet_take(p, 1);

	if (!count || !run_fits(video, *count))
		return false;
	for (unsigned int n = 0; n < *count; n++)
		put(p, video->ram[video_cell(video->col, video->row)], video->attr);
	return true;
}

static bool op_cells(struct packet *p)
{
	const uint8_t *count = packet_take(p, 1);
	const uint8_t *pairs = count ? packet_take(p, *count * 2) : NULL;

	if (!pairs || !run_fits(p->video, *count))
		return false;
	for (unsigned int n = 0; n < *count; n++)
		put(p, pairs[2 * n], pairs[2 * n + 1]);
	return true;
}

static bool op_blocks(struct packet *p)
{
	struct video *video = p->video;
	const uint8_t *arg = packet_take(p, 3);
	const uint8_t *attrs = arg ? packet_take(p, arg[0]) : NULL;

	if (!attrs || !fits(video, video->col, video->row, arg[0] * arg[1], arg[1]))
		return false;
	for (unsigned int n = 0; n < arg[0]; n++)
		fill(p, video->col + n * arg[1], video->row, arg[1], arg[1], arg[2], attrs[n]);
	return true;
}

static bool op_goto(struct packet *p, unsigned int high)
{
	const uint8_t *low = packet_take(p, 1);

	if (!low || !fits(p->video, *low % 64, high * 4 + *low / 64, 1, 1))
		return false;
	p->video->col = *low % 64;
	p->video->row = high * 4 + *low / 64;
	return true;
}

static bool op_skip(struct video *video, unsigned int count)
{
	if (!run_fits(video, count))
		return false;
	while (count--)
		step(video);
	return true;
}

static bool op_back(struct video *video)
{
	if (!video->col)
		return false;
	video->col--;
	return true;
}

static bool op_text(struct packet *p, unsigned int count, unsigned int groups)
{
	const uint8_t *in = packet_take(p, count - groups);

	if (!in || !run_fits(p->video, count))
		return false;

	for (; groups; groups--, count -= 4, in += 3) {
		for (int i = 0; i < 3; i++)
			put(p, in[i] % 64, p->video->attr);
		put(p, in[0] / 64 * 16 + in[1] / 64 * 4 + in[2] / 64, p->video->attr);
	}
	while (count--)
		put(p, *in++, p->video->attr);
	return true;
}

static bool take_lines(struct packet *p, bool masked, uint8_t *lines)
{
	const uint8_t *mask = &(const uint8_t){ 0xff }, *line = &(const uint8_t){ 0 };

	for (unsigned int y = 0; y < p->video->height; y++) {
		if (masked && y % 8 == 0)
			mask = packet_take(p, 1);
		if (mask && *mask << y % 8 & 0x80)
			line = packet_take(p, 1);
		if (!mask || !line)
			return false;
		lines[y] = *line;
	}
	return true;
}

/* Each tile counts as an operation of its own: those before a truncated one stay defined. */
static bool op_tiles(struct packet *p, unsigned int flags)
{
	struct video *video = p->video;
	uint8_t lines[SERVGA_CELL_LINES_MAX];

	if (flags & SERVGA_TILES_NUMBERED && !packet_read(p, &video->tile))
		return false;

	for (unsigned int n = 0; n <= flags / SERVGA_TILES_ANOTHER; n++, video->tile++) {
		if (!take_lines(p, flags & SERVGA_TILES_MASKED, lines))
			return false;
		for (unsigned int y = 0; y < video->height; y++)
			video->ram[video_tile(video, video->tile, y)] = lines[y];
		p->pic18->cycles -= CYCLES_WRITE * video->height;
	}
	return true;
}

static bool execute(struct packet *p, uint8_t op)
{
	struct video *video = p->video;

	if (op == SERVGA_OP_MODE)
		return op_mode(p);
	if (op == SERVGA_OP_DARK)
		return op_dark(p);
	if (op >= SERVGA_OP_PLOT)
		return plot_execute(p, op);
	if (op >= SERVGA_OP_STORE_BEGIN)
		return store_execute(p, op);
	if (video->mode != MODE_CELL)
		return false;

	switch (op) {
	case SERVGA_OP_ATTR:
		return packet_read(p, &video->attr);
	case SERVGA_OP_NEWLINE:
		newline(video);
		return true;
	case SERVGA_OP_BACK:
		return op_back(video);
	case SERVGA_OP_FEED:
		return scroll(p, 1);
	case SERVGA_OP_SCROLL:
		return op_scroll(p);
	case SERVGA_OP_COPY:
		return op_copy(p);
	case SERVGA_OP_FILL:
		return op_fill(p);
	case SERVGA_OP_REPEAT:
		return op_repeat(p);
	case SERVGA_OP_PAINT:
		return op_paint(p);
	case SERVGA_OP_CELLS:
		return op_cells(p);
	case SERVGA_OP_BLOCKS:
		return op_blocks(p);
	case SERVGA_OP_GOTO ... SERVGA_OP_GOTO + 15:
		return op_goto(p, op % 16);
	case SERVGA_OP_INK ... SERVGA_OP_INK + 15:
		video->attr = (video->attr & 0xf0) | op % 16;
		return true;
	case SERVGA_OP_SKIP ... SERVGA_OP_SKIP + 15:
		return op_skip(video, op % 16 + 1);
	case SERVGA_OP_TEXT + 1 ... SERVGA_OP_TEXT + SERVGA_COLUMNS:
		return op_text(p, op % 64, 0);
	case SERVGA_OP_PACKED + 1 ... SERVGA_OP_PACKED + SERVGA_COLUMNS:
		return op_text(p, op % 64, op % 64 / 4);
	case SERVGA_OP_SPACE + 1 ... SERVGA_OP_SPACE + SERVGA_COLUMNS:
		return repeat(p, op % 64, 0);
	case SERVGA_OP_TILES ... SERVGA_OP_TILES + 15:
		return op_tiles(p, op % 16);
	default:
		return false;
	}
}

/*
 * Executes a packet and charges its cycles. Returns false if a malformed operation ended it early.
 */
bool packet_execute(struct pic18 *pic18, const uint8_t *payload, size_t size)
{
	struct packet p = { pic18, &pic18->ram.video, payload, size };
	bool good = true;

	while (good && p.left) {
		pic18->cycles -= CYCLES_OP;
		good = execute(&p, *packet_take(&p, 1));
	}
	return good;
}
