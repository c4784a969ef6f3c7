// SPDX-License-Identifier: GPL-2.0-only
/* The effects of the PIC18 board's commands on the driver's model of its screen */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/screen.h"

void servga_shown_fill(struct servga_shown *shown, const struct servga_rect *rect, u16 code)
{
	for (int row = rect->row; row < rect->row + rect->rows; row++)
		for (int col = rect->col; col < rect->col + rect->cols; col++)
			*servga_shown_cell(shown, col, row) = code;
}

/* Each cell of @rect takes the code that was @dx columns right of it and @dy rows below. */
void servga_shown_copy(struct servga_shown *shown, const struct servga_rect *rect, int dx, int dy)
{
	for (int n = 0; n < rect->rows; n++) {
		int row = rect->row + (dy > 0 ? n : rect->rows - 1 - n);

		memmove(servga_shown_cell(shown, rect->col, row),
			servga_shown_cell(shown, rect->col + dx, row + dy),
			rect->cols * sizeof(*shown->code));
	}
}

/* Moves the contents of @rect left by @dx or else up by @dy, and fills in behind with @code. */
void servga_shown_shift(struct servga_shown *shown, struct servga_rect rect, int dx, int dy,
			u16 code)
{
	struct servga_rect moved = {
		rect.col + max(-dx, 0), rect.row + max(-dy, 0),
		rect.cols - abs(dx), rect.rows - abs(dy)
	};
	struct servga_rect vacated = {
		rect.col + (dx > 0 ? moved.cols : 0), rect.row + (dy > 0 ? moved.rows : 0),
		dx ? abs(dx) : rect.cols, dy ? abs(dy) : rect.rows
	};

	servga_shown_copy(shown, &moved, dx, dy);
	servga_shown_fill(shown, &vacated, code);
}
