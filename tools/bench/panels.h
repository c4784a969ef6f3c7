/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PANELS_H
#define BENCH_PANELS_H

#include "rig/legibility.h"
#include "workload.h"

/**
 * struct panel_changes - What it takes to change a panel's number, over a series of readings
 * @count: the changes
 * @bytes: what they cost
 * @cells: the cells that they touch, in the rectangle around each
 * @disturbed: the pixels outside those cells that were ever seen to change
 */
struct panel_changes {
	unsigned int count;
	u64 bytes;
	unsigned int cells;
	unsigned int disturbed;
};

struct panel panel_of(const struct workload *workload);
void play_panel(struct bench *bench, const struct workload *workload);
void play_readings(struct bench *bench, const struct workload *workload);
struct panel_changes panel_watch_changes(struct rig *rig, struct panel *panel);

#endif
