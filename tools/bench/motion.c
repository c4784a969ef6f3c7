// SPDX-License-Identifier: GPL-2.0-only
/* What moves by pixels, on the displays that can copy them: the cost of a step */

#include "play_motion.h"
#include "report.h"

static const char * const displays[] = { "agon", "avr" };

static void add_step(struct table *table, const struct motion *motion, const char *display)
{
	struct result result = result_of(&motion->workload,
					 (struct rig_setup){ .view = view_find(display, 0, 0) });
	double bytes = (double)result.stats.bytes / result.stats.frames;

	add_cost(table, &result);
	table_number(table, bytes / motion_uncovered(motion), 2);
}

void report_motion(struct table *table)
{
	table_caption(table, "Agon and AVR display: bytes sent for one step of a drag or a scroll");
	table_headings(table, "Workload");
	for (size_t i = 0; i < ARRAY_SIZE(displays); i++)
		table_headings(table, "%s (bytes)|" BEST_PEER_HEADING "|Bytes per uncovered pixel",
			       display_title(displays[i]));
	for (const struct motion *motion = motions; motion->workload.name; motion++) {
		table_text(table, "%s", motion->workload.name);
		for (size_t i = 0; i < ARRAY_SIZE(displays); i++)
			add_step(table, motion, displays[i]);
	}
}
