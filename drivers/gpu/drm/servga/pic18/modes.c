// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18F47K42 board with servga's firmware: its description and its modes
 *
 * Each size is offered whatever the firmware's version, since the PIC18 board may be switched on or
 * flashed after a client has chosen one. Firmware of protocol version 1 has only three cell heights
 * and cannot show lines twice, so it gets a substitute mode of the same size.
 */

#include <linux/kernel.h>

#include "pic18/pic18.h"

static_assert(SERVGA_CELL_LINES_MIN == SERVGA_HEIGHT_MIN);
static_assert(SERVGA_CELL_LINES_MAX == SERVGA_HEIGHT_MAX);

#define EVERY_HEIGHT	(BIT(SERVGA_CELL_LINES_MAX + 1) - BIT(SERVGA_CELL_LINES_MIN))

#define CELL_FORMAT(mode_lines, heights) \
	.width = SERVGA_PIC18_WIDTH, .lines = (mode_lines), .cell_heights = (heights), \
	.gamut = SERVGA_RGBI, .ops = &servga_pic18_cell_ops.encoder

static const struct servga_mode servga_pic18_three_heights = {
	CELL_FORMAT(SERVGA_LINES, BIT(8) | BIT(12) | BIT(16)),
};

static const struct servga_mode servga_pic18_stretched = {
	CELL_FORMAT(SERVGA_LINES / 2, BIT(8)),
};

static const struct servga_mode servga_pic18_modes[] = {
	{
		CELL_FORMAT(SERVGA_LINES, EVERY_HEIGHT),
		.features = SERVGA_FEATURE_HEIGHTS,
		.substitute = &servga_pic18_three_heights,
	}, {
		CELL_FORMAT(SERVGA_LINES / 2, EVERY_HEIGHT),
		.features = SERVGA_FEATURE_HEIGHTS | SERVGA_FEATURE_DOUBLED,
		.substitute = &servga_pic18_stretched,
	}, {
		.width = SERVGA_PIC18_WIDTH,
		.lines = SERVGA_PLOT_LINES,
		.gamut = SERVGA_RGBI,
		.ops = &servga_pic18_plot_ops,
		.features = SERVGA_FEATURE_PLOT,
	},
};

const struct servga_display servga_pic18 = {
	.name = "servga",
	.modes = servga_pic18_modes,
	.mode_count = ARRAY_SIZE(servga_pic18_modes),
	.baud = 230400,
	.link = {
		.stream = &servga_stock_stream_ops,
		.packets = true,
		.window = 512,
		.columns = SERVGA_COLUMNS,
		.lines = SERVGA_LINES,
	},
	.fallback = &servga_stock,
};
