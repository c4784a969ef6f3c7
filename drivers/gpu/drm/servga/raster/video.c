// SPDX-License-Identifier: GPL-2.0-only
/*
 * Video on a display that stores every pixel
 *
 * While large changes follow one another, the paint ops may send a photo's pixels in fewer colours
 * and so in fewer bytes. Once the frame has come to rest, those pixels are sent again.
 */

#include "plan/planner.h"
#include "raster/send.h"

/* Is told of a large change, before its first step. */
void servga_rough_change(struct servga_rough *rough, struct servga_planner *planner)
{
	planner->shown.may_be_rough = rough->sending || planner->now < rough->still_at;
	rough->sending = true;
}

/* Records that a pass has sent a frame. A rough one has only superseded the others. */
void servga_rough_frame_sent(struct servga_planner *planner, u64 serial)
{
	servga_planner_frame_sent(planner, serial - (serial && planner->shown.rough.width));
}

/* Is told that no pixel is stale. Returns false to wait for a frame, or for this one to rest. */
bool servga_rough_drained(struct servga_rough *rough, struct servga_planner *planner)
{
	struct servga_shown *shown = &planner->shown;

	if (rough->sending)
		rough->still_at = planner->now + SERVGA_STILL_MS;
	rough->sending = false;
	servga_rough_frame_sent(planner, planner->newest_serial);

	if (shown->rough.width && planner->now < rough->still_at) {
		planner->awaits_frame = true;
		planner->resume_at = rough->still_at;
		return false;
	}
	servga_pixels_reset(servga_raster_of(planner->fit), shown->rough, -1);
	planner->idle = !shown->rough.width;
	shown->rough = (struct servga_box){};
	shown->may_be_rough = false;
	return true;
}
