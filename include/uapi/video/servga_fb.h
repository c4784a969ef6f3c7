/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* The ioctl that servga adds to its fbdev. Documentation/ABI/testing/servga-fb describes it. */
#ifndef _UAPI_VIDEO_SERVGA_FB_H
#define _UAPI_VIDEO_SERVGA_FB_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * struct servga_screenshot - A request for what the monitor shows
 * @pixels: the address that receives the pixels as XRGB8888, line by line
 * @room: how many fit there
 * @width: receives the width of the display's mode
 * @lines: receives its height
 * @reserved: must be 0
 */
struct servga_screenshot {
	__u64 pixels;
	__u32 room;
	__u32 width;
	__u32 lines;
	__u32 reserved;
};

#define SERVGA_IOC_SCREENSHOT	_IOWR('G', 0xf1, struct servga_screenshot)

#endif
