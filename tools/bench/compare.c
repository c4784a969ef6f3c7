// SPDX-License-Identifier: GPL-2.0-only
/* The displays side by side: what the same few workloads cost, and how busy each keeps its line */

#include <math.h>

#include "displays.h"
#include "play_latency.h"
#include "report.h"

static void add_mode(struct table *table, const struct view *view)
{
	struct display_costs costs = display_costs(view);

	add_mode_name(table, view);
	table_number(table, costs.line ?: NAN, 1);
	table_number(table, costs.line_ratio ?: NAN, 2);
	table_number(table, costs.key ?: NAN, 1);
	table_number(table, costs.graph ?: NAN, 1);
	table_number(table, costs.redraw ?: NAN, 0);
	table_number(table, costs.redraw ? costs.graph / costs.redraw : NAN, 3);
	table_number(table, costs.photo, 0);
	table_number(table, costs.score, 1);
	table_number(table, costs.inexact, 0);
}

void report_displays(struct table *table)
{
	table_caption(table, "Every display and mode: bytes sent for text, a graph and a photo");
	table_headings(table, "Display and mode|Scrolled line (bytes)|Ratio to plain text");
	table_headings(table, "Key typed (bytes)|Graph moved a step (bytes)");
	table_headings(table, "Graph drawn afresh (bytes)|Ratio of moved to afresh");
	table_headings(table, "Photo (bytes)|Photo PSNR (dB)|Frames shown wrong");
	add_display_rows(table, true, add_mode);
}

static void add_latency(struct table *table, const struct view *view)
{
	struct line_use low = line_use(view->display, 1), usual = line_use(view->display, 16);

	table_text(table, "%s", display_title(view->display));
	table_number(table, low.baud, 0);
	table_number(table, 100 * low.share, 0);
	table_number(table, 100 * usual.share, 0);
	table_number(table, low.faults + usual.faults, 0);
}

void report_latency(struct table *table)
{
	table_caption(table, "Every display behind a USB serial adapter: how busy its line is");
	table_headings(table, "Display|Rate (baud)|Line busy, with 1 ms of latency (%%)");
	table_headings(table, "Line busy, with 16 ms of latency (%%)|Losses and resends");
	add_display_rows(table, false, add_latency);
}
