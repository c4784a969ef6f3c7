/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_DISPLAYS_H
#define BENCH_DISPLAYS_H

#include "workload.h"

/**
 * struct display_costs - What one mode of one display costs, in bytes; 0 where it does not apply
 * @line: a scrolled line of prose
 * @line_ratio: that, over its text
 * @key: a keystroke
 * @graph: a step of a moving graph
 * @redraw: the same graph, drawn on a blank screen
 * @photo: a photograph
 * @score: how that looks, in dB
 * @inexact: how many of the other frames were not shown as they should be
 */
struct display_costs {
	double line;
	double line_ratio;
	double key;
	double graph;
	double redraw;
	double photo;
	double score;
	unsigned int inexact;
};

struct display_costs display_costs(const struct view *view);

#endif
