// SPDX-License-Identifier: GPL-2.0-only
/* What moves by pixels, on the displays that can copy them: the cost of a step */

#include "play_motion.h"
#include "report.h"

void report_motion(void)
{
	static const char * const displays[] = { "agon", "avr" };

	for (size_t i = 0; i < ARRAY_SIZE(displays); i++) {
		struct rig_setup setup = { .view = view_find(displays[i], 0, 0) };

		printf("\nA step on %-6s %9s %8s %7s %14s %14s %14s\n", displays[i], "uncovered",
		       "servga", "a pixel", "ZRLE ratio", "Tight ratio", "LZ4 ratio");
		for (const struct motion *motion = motions; motion->workload.name; motion++) {
			struct result result = result_of(&motion->workload, setup);
			double bytes = (double)result.stats.bytes / result.stats.frames;

			printf("%-16s %9d %8.1f %7.2f", motion->workload.name,
			       motion_uncovered(motion), bytes, bytes / motion_uncovered(motion));
			for (int peer = 0; peer < PEERS; peer++)
				print_cost(result.peer[peer], &result.stats);
			putchar('\n');
		}
	}
}
