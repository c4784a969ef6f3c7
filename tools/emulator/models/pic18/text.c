// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 model: the ESC commands of text mode */

#include "pic18.h"

enum rule { TOP, SIDES, BOTTOM, SEPARATOR };

/* The left end, middle and right end of each rule: double, then single */
static const uint8_t rules[2][4][3] = {
	{ { 201, 205, 187 }, { 186, ' ', 186 }, { 200, 205, 188 }, { 199, 196, 182 } },
	{ { 218, 196, 191 }, { 179, ' ', 179 }, { 192, 196, 217 }, { 195, 196, 180 } },
};

static const uint8_t help[] = {
#include "help.bytes"
};

static void blank(struct video *video, int col, int row, int width, int height)
{
	video_fill(video, col, row, width, height, ' ', video->attr);
}

static void erase(struct video *video)
{
	blank(video, 0, 0, SERVGA_COLUMNS, TEXT_ROWS);
	video->col = 0;
	video->row = 0;
}

void text_enter(struct video *video)
{
	video->mode = MODE_TEXT;
	video->height = TEXT_HEIGHT;
	video->doubled = false;
	video->attr = DEFAULT_ATTR;
	erase(video);
}

/* Moves the rectangle with corners p[0], p[1] and p[2], p[3] up, down, left or right. */
static void shift(struct video *video, const uint8_t *p, unsigned int direction)
{
	int width = p[2] - p[0] + 1, height = p[3] - p[1] + 1;
	int across = direction >= 2, down = !across, back = direction % 2;

	video_copy(video, p[0] + across * back, p[1] + down * back, width - across, height - down,
		   p[0] + across * !back, p[1] + down * !back);
	blank(video, across && !back ? p[2] : p[0], down && !back ? p[3] : p[1], across ? 1 : width,
	      down ? 1 : height);
}

static void scroll(struct video *video)
{
	shift(video, (uint8_t []){ 0, 0, SERVGA_COLUMNS - 1, TEXT_ROWS - 1 }, 0);
}

static void new_row(struct video *video)
{
	video->col = 0;
	if (video->row == TEXT_ROWS - 1)
		scroll(video);
	else
		video->row++;
}

void text_print(struct video *video, uint8_t character)
{
	video_fill(video, video->col, video->row, 1, 1, character, video->attr);
	if (++video->col == SERVGA_COLUMNS)
		new_row(video);
}

void text_help(struct video *video)
{
	video->dark = false;
	text_enter(video);
	for (size_t i = 0; i < sizeof(help); i++) {
		if (help[i] == '\n')
			new_row(video);
		else
			text_print(video, help[i]);
	}
}

static bool locate(struct video *video, unsigned int col, unsigned int row)
{
	if (col >= SERVGA_COLUMNS || row >= TEXT_ROWS)
		return false;
	video->col = col;
	video->row = row;
	return true;
}

static void rule(struct video *video, int left, int right, int row, int style, enum rule which)
{
	const uint8_t *characters = rules[!!style][which];

	for (int col = left; col <= right && row < TEXT_ROWS; col++)
		video_fill(video, col, row, 1, 1, characters[(col > left) + (col == right)],
			   video->attr);
}

/*
 * Returns whether corners p[0], p[1] and p[2], p[3] are on the screen and at least this far apart.
 */
bool text_is_rect(const uint8_t *p, int across, int down)
{
	return p[0] + across <= p[2] && p[1] + down <= p[3] && p[2] < SERVGA_COLUMNS &&
	       p[3] < TEXT_ROWS;
}

static const char *rect_command(struct video *video, uint8_t letter, const uint8_t *p)
{
	if (!text_is_rect(p, letter != 's', letter != 's'))
		return REFUSED;

	if (letter == 's' && p[4] < 4)
		shift(video, p, p[4]);
	if (letter == 'e')
		video_fill(video, p[0], p[1], p[2] - p[0] + 1, p[3] - p[1] + 1, p[4], video->attr);
	for (int row = p[1]; row <= p[3] && (letter == 'd' || letter == 'w'); row++)
		rule(video, p[0], p[2], row, p[4],
		     row == p[1] ? TOP :
		     row == p[3] ? BOTTOM :
				   SIDES);
	if (letter == 'w') {
		rule(video, p[0], p[2], p[1] + 2, p[4], SEPARATOR);
		locate(video, p[0] + 2, p[1] + 1);
	}
	return ACCEPTED;
}

/* @p is the parameters, each no more than 255. */
const char *text_command(struct video *video, uint8_t letter, const uint8_t *p)
{
	switch (letter) {
	case 'E':
		erase(video);
		return ACCEPTED;
	case 'S':
		scroll(video);
		return ACCEPTED;
	case 'n':
		blank(video, video->col, video->row, SERVGA_COLUMNS - video->col, 1);
		new_row(video);
		return ACCEPTED;
	case 'O':
	case 'F':
	case 'x':
		video->cursor = letter == 'O' || p[0];
		return NULL;
	case 'Y':
	case 'y':
		return locate(video, p[0], p[1]) ? ACCEPTED : REFUSED;
	case 'p':
		for (size_t at = 1; at < video_cell(0, TEXT_ROWS); at += 2)
			video->ram[at] = p[0] << 4 | p[1];
		return NULL;
	case 'W':
		if (!text_is_rect((uint8_t []){ p[0], p[1], p[2], p[1] }, 1, 0))
			return REFUSED;
		rule(video, p[0], p[2], p[1], p[3], SEPARATOR);
		return ACCEPTED;
	default:
		return rect_command(video, letter, p);
	}
}
