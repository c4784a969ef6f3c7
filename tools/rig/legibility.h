/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_LEGIBILITY_H
#define RIG_LEGIBILITY_H

#include "panel.h"

/**
 * struct ground - How the flat parts of a frame are shown, in per cent of their pixels
 * @even: those that have the colour in which most of their colour in the source is shown
 * @behind_words: the same within the box of a line of text, for the worst line
 */
struct ground {
	double even;
	double behind_words;
};

double legibility_score(const uint32_t *shown, const struct panel_line *line, int lines);
struct ground legibility_ground(const uint32_t *source, const uint32_t *shown,
				const struct panel_line *line, int lines);

#endif
