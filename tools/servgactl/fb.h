/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_FB_H
#define SERVGACTL_FB_H

#include <linux/fb.h>
#include <stdint.h>

#include "servga_display.h"

/**
 * struct fb - A display's open fbdev
 * @device: the display's sysfs directory
 * @fd: the fbdev
 * @var: its size and depth
 * @fix: its pitch
 */
struct fb {
	int device;
	int fd;
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
};

int fb_open_file(int device, int flags);
struct fb fb_open(int device);
const struct servga_display *fb_display(const struct fb *fb);
void fb_write(const struct fb *fb, uint32_t *pixel);

#endif
