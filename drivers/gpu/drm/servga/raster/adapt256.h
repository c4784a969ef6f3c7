/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing a palette of 256 colours to suit the frame: the state, and the files' interfaces */
#ifndef SERVGA_RASTER_ADAPT256_H
#define SERVGA_RASTER_ADAPT256_H

#include "raster/marks.h"

struct servga_converter;
struct servga_raster_cell;
struct servga_sample;

/**
 * struct servga_colour_set - Distinct colours that the display can make, and their entries
 * @count: how many there are
 * @rgb: the colours
 * @source: the colour of the frame that each was rounded from
 * @entry: the entry of each; valid for the first @placed
 * @placed: how many have been given theirs
 * @slot: a hash table of the index of each plus one, or 0
 */
struct servga_colour_set {
	unsigned int count;
	u32 rgb[SERVGA_LUT_SIZE];
	u32 source[SERVGA_LUT_SIZE];
	u8 entry[SERVGA_LUT_SIZE];
	unsigned int placed;
	u16 slot[2 * SERVGA_LUT_SIZE];
};

/**
 * struct servga_adapter256 - The state of a palette of 256 that follows the frame
 * @drawing: the colours of the marks and their soft edges, or all those of an exact frame
 * @used: their entries
 * @split: the first of the picture's entries, which is above all of @used
 * @picture: how many entries the picture has; 0 if it has to be given some
 * @rival: scratch space for other colours for the picture
 * @gap: scratch space for the distance of each mark from those that have an entry
 */
struct servga_adapter256 {
	struct servga_colour_set drawing;
	DECLARE_BITMAP(used, SERVGA_LUT_SIZE);
	unsigned int split;
	unsigned int picture;
	u32 rival[SERVGA_LUT_SIZE];
	unsigned int gap[SERVGA_MARKS_MAX];
};

/* adapt256.c */
bool servga_adapt256_exactly(struct servga_converter *conv);
void servga_adapt256(struct servga_converter *conv);
int servga_adapt256_entry(const struct servga_converter *conv, u32 rgb);
u8 servga_adapt256_nearest(const struct servga_converter *conv, u32 rgb);
void servga_adapt256_cell(const struct servga_converter *conv, struct servga_raster_cell *cell,
			  u64 kept);

/* cluster.c */
unsigned int servga_cluster(struct servga_sample *sample, u32 *colours, unsigned int most);
u64 servga_cluster_error(const struct servga_sample *sample, const u32 *colours,
			 unsigned int count);

#endif
