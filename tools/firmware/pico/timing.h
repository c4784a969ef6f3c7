/* SPDX-License-Identifier: GPL-2.0-only */
/* 640x480 VGA timing at 60 Hz. Horizontal times are in cycles of the 126 MHz system clock. */
#ifndef PICO_TIMING_H
#define PICO_TIMING_H

#define LINE_CYCLES	4000
#define HSYNC_CYCLES	480

/*
 * The pixels in a line, the cycles per pixel, and the back porch. NARROW is pixel mode. WIDE is
 * cell mode, whose line is 40 cycles longer and takes 20 from each porch.
 */
#define NARROW_PIXELS	640
#define NARROW_CYCLES	5
#define NARROW_PORCH	240
#define WIDE_PIXELS	360
#define WIDE_CYCLES	9
#define WIDE_PORCH	220

/* BLANK_LINES is the front porch, the sync pulse and the back porch together. */
#define VISIBLE_LINES	480
#define FRONT_LINES	10
#define VSYNC_LINES	2
#define BLANK_LINES	45

#endif
