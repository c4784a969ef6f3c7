/* SPDX-License-Identifier: GPL-2.0-only */
/* Workarounds for bugs in the DRM fbdev helper; each does nothing where it is not needed */
#ifndef SERVGA_KMS_FBDEV_QUIRKS_H
#define SERVGA_KMS_FBDEV_QUIRKS_H

#include <linux/fb.h>

void servga_quirk_beyond_first_page(struct fb_info *info, u32 start, u32 end);
void servga_quirk_written(struct fb_info *info, u32 start, u32 end);
int servga_quirk_check_offsets(struct fb_info *info, const struct fb_var_screeninfo *var);
void servga_quirk_before_pan(struct fb_info *info, const struct fb_var_screeninfo *var);
void servga_quirk_destroy(struct fb_info *info, void (*destroy)(struct fb_info *info));

#endif
