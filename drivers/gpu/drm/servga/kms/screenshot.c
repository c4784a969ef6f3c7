// SPDX-License-Identifier: GPL-2.0-only
/*
 * SERVGA_IOC_SCREENSHOT: what the monitor shows, from the encoder's model of the display
 *
 * It is an ioctl of the fbdev, for those who may read that anyway. The screen of a DRM client is
 * not theirs to see, and needs CAP_SYS_ADMIN, as reading its buffers through DRM does.
 */

#include <linux/capability.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include <drm/drm_drv.h>

#include <uapi/video/servga_fb.h>

#include "servga_drv.h"

/**
 * struct servga_shot - A screenshot on its way from the worker
 * @privileged: whether it may show a DRM client
 * @mode: its size
 * @rgb: its pixels, which the worker allocates
 */
struct servga_shot {
	bool privileged;
	const struct servga_mode *mode;
	u32 *rgb;
};

static int servga_screenshot_take(struct servga_pipeline *pipeline, void *data)
{
	struct servga_shot *shot = data;

	if (servga_flash_has_screen(&pipeline->flash))
		return -EBUSY;
	if (!servga_link_is_up(&pipeline->link) || !pipeline->encoder->in_mode)
		return -ENOLINK;
	if (pipeline->frame->from_client && !shot->privileged)
		return -EACCES;

	shot->mode = pipeline->encoder->mode;
	shot->rgb = vcalloc(shot->mode->width * shot->mode->lines, sizeof(u32));
	if (!shot->rgb)
		return -ENOMEM;
	servga_encoder_screenshot(pipeline->encoder, shot->rgb);
	return 0;
}

int servga_screenshot(struct servga_device *sdev, void __user *arg)
{
	struct servga_shot shot = { .privileged = capable(CAP_SYS_ADMIN) };
	struct servga_screenshot request;
	unsigned int pixels;
	int ret, idx;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	if (request.reserved)
		return -EINVAL;
	if (!drm_dev_enter(&sdev->drm, &idx))
		return -ENODEV;
	ret = servga_worker_call(sdev, servga_screenshot_take, &shot);
	drm_dev_exit(idx);
	if (ret)
		return ret;

	request.width = shot.mode->width;
	request.lines = shot.mode->lines;
	pixels = request.width * request.lines;
	if (copy_to_user(arg, &request, sizeof(request)))
		ret = -EFAULT;
	else if (pixels > request.room)
		ret = -ENOSPC;
	else if (copy_to_user(u64_to_user_ptr(request.pixels), shot.rgb, pixels * sizeof(u32)))
		ret = -EFAULT;
	vfree(shot.rgb);
	return ret;
}
