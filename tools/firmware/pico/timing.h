/* SPDX-License-Identifier: GPL-2.0-only */
/* The VGA signal, in cycles of the 126 MHz system clock and in lines */
#ifndef PICO_TIMING_H
#define PICO_TIMING_H

#define LINE_CYCLES	4000
#define HSYNC_CYCLES	480

/* Pixel mode's 640 pixels, and cell mode's 360, which take a little of each porch */
#define NARROW_PIXELS	640
#define NARROW_CYCLES	5
#define NARROW_PORCH	240
#define WIDE_PIXELS	360
#define WIDE_CYCLES	9
#define WIDE_PORCH	220

#define VISIBLE_LINES	480
#define FRONT_LINES	10
#define VSYNC_LINES	2
#define BLANK_LINES	45

#endif
