// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stock model: the original firmware's ESC parser, bugs included
 *
 * The drawing is the PIC18 model's. Where a bug would write outside a buffer, a fault is counted
 * and nothing is written.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "stock.h"

/* Estimates for compiled C, in cycles */
#define CYCLES_BYTE	200
#define CYCLES_CELL	30
#define CYCLES_PIXEL	120
#define BLINK_FRAMES	31

/* The letters of each mode's commands: those without parameters, then those with */
static const char *const letters[][2] = {
	[MODE_TEXT] = { "ESnOF", "mfbYxdwWesp" },
	[MODE_IMAGE] = { "", "mfblsp" },
	[MODE_PLOT] = { "E", "mfblc" },
};

static uint8_t *at_cursor(struct stock *stock)
{
	return &stock->video.ram[video_cell(stock->video.col, stock->video.row)];
}

/* Removes the cursor by restoring the saved character, which may be stale. */
static void restore_under_cursor(struct stock *stock)
{
	stock->display.faults += !stock->video.cursor && *at_cursor(stock) != stock->under;
	*at_cursor(stock) = stock->under;
}

static void hide_cursor(struct stock *stock)
{
	restore_under_cursor(stock);
	stock->shape = stock->under;
}

static void save_under_cursor(struct stock *stock, bool draw)
{
	stock->under = *at_cursor(stock);
	if (draw && stock->video.cursor)
		*at_cursor(stock) = stock->shape;
}

/* Call this once a video frame. */
void stock_blink(struct stock *stock)
{
	if (stock->video.mode != MODE_TEXT || ++stock->frames % BLINK_FRAMES ||
	    !stock->video.cursor)
		return;
	stock->shape = stock->frames / BLINK_FRAMES % 2 ? stock->under : '_';
	*at_cursor(stock) = stock->shape;
}

static void scroll(struct stock *stock)
{
	if (stock->video.cursor)
		hide_cursor(stock);
	text_command(&stock->video, 'S', NULL);
	stock->scrolls++;
	stock->cycles -= CYCLES_CELL * 2 * SERVGA_COLUMNS;
	save_under_cursor(stock, false);
}

static void next_row(struct stock *stock)
{
	stock->video.col = 0;
	if (stock->video.row == TEXT_ROWS - 1)
		scroll(stock);
	else
		stock->video.row++;
}

static void print(struct stock *stock, uint8_t character)
{
	struct video *video = &stock->video;

	video_fill(video, video->col, video->row, 1, 1, character, video->attr);
	if (++video->col == SERVGA_COLUMNS)
		next_row(stock);
	save_under_cursor(stock, true);
}

/* The firmware loses the saved character, and draws the cursor after the old row in memory. */
static void next_line(struct stock *stock)
{
	struct video *video = &stock->video;
	unsigned int after = (video->row + stock->scrolls) % TEXT_ROWS + 1;

	video_fill(video, video->col, video->row, SERVGA_COLUMNS - video->col, 1, ' ', video->attr);
	next_row(stock);
	stock->under = ' ';
	if (video->cursor && after < TEXT_ROWS)
		video->ram[video_cell(0, (after + TEXT_ROWS - stock->scrolls % TEXT_ROWS) %
					 TEXT_ROWS)] = stock->shape;
}

static const char *locate(struct stock *stock, uint8_t col, uint8_t row)
{
	if (col >= SERVGA_COLUMNS || row >= TEXT_ROWS)
		return REFUSED;
	restore_under_cursor(stock);
	stock->video.col = col;
	stock->video.row = row;
	save_under_cursor(stock, true);
	return ACCEPTED;
}

static const char *rect_command(struct stock *stock, uint8_t letter, const uint8_t *p)
{
	struct video *video = &stock->video;
	bool shifts = letter == 's' && text_is_rect(p, 0, 0);
	uint8_t col = video->col, row = video->row;
	const char *reply;

	if (shifts && video->cursor)
		hide_cursor(stock);
	reply = text_command(video, letter, p);
	video->col = col;
	video->row = row;
	if (shifts)
		save_under_cursor(stock, false);
	if (letter == 'w')
		locate(stock, p[0] + 2, p[1] + 1);
	if (text_is_rect(p, 0, 0))
		stock->cycles -= CYCLES_CELL * (p[2] - p[0] + 1) * (p[3] - p[1] + 1);
	return reply;
}

static const char *text(struct stock *stock, uint8_t letter, const uint8_t *p)
{
	switch (letter) {
	case 'E':
		stock->shape = stock->video.cursor ? stock->under : stock->shape;
		stock->under = ' ';
		stock->cycles -= CYCLES_CELL / 2 * SERVGA_COLUMNS * TEXT_ROWS;
		return text_command(&stock->video, letter, p);
	case 'S':
		scroll(stock);
		return ACCEPTED;
	case 'n':
		next_line(stock);
		return ACCEPTED;
	case 'x':
		if (!stock->stack[0])
			hide_cursor(stock);
		stock->video.cursor = stock->stack[0];
		return NULL;
	case 'O':
	case 'F':
		return NULL;
	case 'Y':
		return locate(stock, p[0], p[1]);
	default:
		return rect_command(stock, letter, p);
	}
}

/* Only the left and top edges are clipped. Past the right one is the start of the next line. */
static void wrapping_dot(struct video *video, int x, int y, bool set)
{
	if (x >= 0 && y >= 0)
		plot_dot(video, x % VIDEO_WIDTH, y + x / VIDEO_WIDTH, set);
}

static const char *circle(struct stock *stock)
{
	const uint16_t *p = stock->stack;

	if (stock->count != 4)
		return REFUSED;
	if (!p[2] || p[1] + p[2] >= PLOT_HEIGHT || p[0] + 2 * p[2] >= VIDEO_WIDTH)
		stock->display.faults++;
	if (p[2] && p[2] <= UINT8_MAX) {
		plot_ellipse(&stock->video, p, 2 * p[2], p[2], (uint8_t)p[3], wrapping_dot);
		stock->cycles -= CYCLES_PIXEL * 12 * p[2];
	}
	return ACCEPTED;
}

static const char *execute(struct stock *stock, uint8_t letter)
{
	struct esc esc = { .letter = letter };
	struct video *video = &stock->video;
	uint8_t p[ESC_PARAMETERS];
	const char *reply;

	for (int i = 0; i < ESC_PARAMETERS; i++) {
		bool wide = video->mode == MODE_PLOT ? letter == 'l' : i >= 2;

		p[i] = stock->stack[i];
		esc.value[i] = wide ? stock->stack[i] : p[i];
	}

	if (video->mode == MODE_TEXT && !strchr("mfb", letter))
		return text(stock, letter, p);
	if (video->mode == MODE_PLOT && letter == 'c')
		return circle(stock);

	/* With no parameters counted, a line sets pixels whatever its colour. */
	reply = esc_command(video, &esc);
	if (video->mode == MODE_PLOT && letter == 'l') {
		stock->display.faults += stock->count > 4 && !stock->stack[4];
		stock->cycles -= CYCLES_PIXEL * MIN(VIDEO_WIDTH,
						    MAX(abs(esc.value[2] - esc.value[0]),
							abs(esc.value[3] - esc.value[1])));
	}
	if (letter == 'm' && !strcmp(reply, ACCEPTED))
		stock->under = ' ';
	return reply;
}

static const char *parameter(struct stock *stock, uint8_t byte)
{
	const char *reply = REFUSED;

	if (byte >= '0' && byte <= '9') {
		stock->number = stock->number * 10 + byte - '0';
		return NULL;
	}

	if (byte == ',' || byte == ';' || byte == '\r') {
		if (stock->count < STOCK_STACK - 1)
			stock->stack[stock->count++] = stock->number;
		else
			stock->display.faults++;
		stock->number = 0;
		if (byte == ',')
			return NULL;
		reply = execute(stock, stock->letter);
		stock->count = 0;
	}
	stock->letter = 0;
	memset(stock->stack, 0, sizeof(stock->stack));
	return reply;
}

/* Parses a byte, and returns the reply to it, if any. */
const char *stock_byte(struct stock *stock, uint8_t byte)
{
	const char *const *known = letters[stock->video.mode];

	stock->cycles -= CYCLES_BYTE;
	if (stock->letter)
		return parameter(stock, byte);

	if (!stock->after_esc) {
		stock->after_esc = byte == SERVGA_ESC;
		if (byte >= ' ' && stock->video.mode == MODE_TEXT)
			print(stock, byte);
		return NULL;
	}

	stock->after_esc = false;
	if (byte && strchr(known[true], byte)) {
		stock->letter = byte;
		return NULL;
	}
	return byte && strchr(known[false], byte) ? execute(stock, byte) : REFUSED;
}
