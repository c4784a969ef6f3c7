/* SPDX-License-Identifier: GPL-2.0-only */
/* Rounding the colours of text and of its backgrounds, which cannot be dithered */
#ifndef SERVGA_FRAME_COLOUR_H
#define SERVGA_FRAME_COLOUR_H

#include "frame/frame.h"

/* Returns a colour's brightness from 0 to 255, with the weights of ITU-R BT.601. */
static inline int servga_luma(u32 rgb)
{
	return (77 * servga_channel(rgb, 0) + 150 * servga_channel(rgb, 1) +
		29 * servga_channel(rgb, 2)) >> 8;
}

int servga_console_index(const struct servga_console *console, u32 rgb);
u8 servga_colour_background(const struct servga_palette *palette,
			    const struct servga_console *console, u32 rgb);
bool servga_colour_stands_out(const struct servga_palette *palette, u32 rgb, u32 bg_rgb, u8 fg,
			      u8 bg);
u8 servga_colour_foreground(const struct servga_palette *palette,
			    const struct servga_console *console, u32 rgb, u32 bg_rgb, u8 bg);
unsigned int servga_colour_hue_distance(u32 a, u32 b);
u8 servga_palette_nearest_hue(const struct servga_palette *palette, u64 allowed, u32 rgb);

#endif
