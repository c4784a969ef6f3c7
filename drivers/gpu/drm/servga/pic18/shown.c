// SPDX-License-Identifier: GPL-2.0-only
/* Updates to the shown model, by which the paint ops mirror the commands that they send */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/shown.h"

void servga_shown_invalidate_pen(struct servga_shown *shown)
{
	memset(&shown->pen, SERVGA_PEN_UNKNOWN, sizeof(shown->pen));
}

void servga_shown_fill(struct servga_shown *shown, const struct servga_rect *rect, u64 code)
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

/* Moves everything up by @rows, or down if that is negative, and fills in with @code. */
void servga_shown_scroll(struct servga_shown *shown, int rows, u64 code)
{
	struct servga_rect moved, vacated;

	servga_grid_scroll(&shown->grid, rows, &moved, &vacated);
	servga_shown_copy(shown, &moved, 0, rows);
	servga_shown_fill(shown, &vacated, code);
}
