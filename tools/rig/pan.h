/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_PAN_H
#define RIG_PAN_H

#include "rig.h"

/**
 * struct pan - A photograph that moves at a steady rate, whatever the wire can carry
 * @photo: its name
 * @dx: how far the view moves right in each frame, in pixels; past an edge is a mirror image
 * @dy: how far it moves down
 * @rate: the frames in a second
 * @frames: how many frames follow the still
 * @shots: how many screenshots are scored; they fall evenly over the frames, at no set point of one
 * @overlay: draws over each frame before it is committed, or NULL
 * @context: for @overlay
 */
struct pan {
	const char *photo;
	int dx;
	int dy;
	unsigned int rate;
	unsigned int frames;
	unsigned int shots;
	void (*overlay)(struct rig *rig, const struct pan *pan, unsigned int frame);
	void *context;
};

/**
 * struct pan_loss - By how many dB the screenshots of a pan score less than the still
 * @median: at the median
 * @worst: at worst
 */
struct pan_loss {
	double median;
	double worst;
};

/**
 * struct pan_result - How a pan looked, and what it cost
 * @still: the score of the photograph before it moved
 * @newest: the loss against the newest frame, in which delay counts as error
 * @closest: the loss against the best match among the last %PAN_RECENT frames
 * @settled: the score of the last frame once it has been sent
 * @bytes: the bytes sent while the photograph moved
 */
struct pan_result {
	double still;
	struct pan_loss newest;
	struct pan_loss closest;
	double settled;
	u64 bytes;
};

#define PAN_RECENT	24

void pan_draw(struct canvas *canvas, const struct canvas *photo, int x, int y);
struct pan_result pan_play(struct rig *rig, const struct pan *pan);

#endif
