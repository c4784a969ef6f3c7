// SPDX-License-Identifier: GPL-2.0-only
/* The model of the display's memory */

#include <linux/kernel.h>
#include <linux/string.h>

#include "plan/shown.h"

/* Makes it a black screen of those cells. */
void servga_screen_reset(struct servga_screen *screen, const struct servga_grid *grid)
{
	bool dark = screen->dark;

	memset(screen, 0, sizeof(*screen));
	screen->grid = *grid;
	screen->dark = dark;
}

void servga_screen_forget_pen(struct servga_screen *screen)
{
	memset(&screen->pen, SERVGA_PEN_UNKNOWN, sizeof(screen->pen));
}

void servga_screen_fill(struct servga_screen *screen, const struct servga_area *area, u64 code)
{
	for (int row = area->row; row < area->row + area->rows; row++)
		for (int col = area->col; col < area->col + area->cols; col++)
			*servga_screen_cell(screen, col, row) = code;
}

/* Each cell of @area takes the code that was @dx columns right of it and @dy rows below. */
void servga_screen_copy(struct servga_screen *screen, const struct servga_area *area, int dx,
			int dy)
{
	for (int n = 0; n < area->rows; n++) {
		int row = area->row + (dy > 0 ? n : area->rows - 1 - n);

		memmove(servga_screen_cell(screen, area->col, row),
			servga_screen_cell(screen, area->col + dx, row + dy),
			area->cols * sizeof(*screen->code));
	}
}

/* Moves everything up by @rows, or down if that is negative, and fills in with @code. */
void servga_screen_scroll(struct servga_screen *screen, int rows, u64 code)
{
	struct servga_area moved, vacated;

	servga_grid_scroll(&screen->grid, rows, &moved, &vacated);
	servga_screen_copy(screen, &moved, 0, rows);
	servga_screen_fill(screen, &vacated, code);
}
