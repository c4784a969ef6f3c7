/* SPDX-License-Identifier: GPL-2.0-only */
/* The frame: the driver's copy of the screen, which commits write and an encoder reads */
#ifndef SERVGA_FRAME_FRAME_H
#define SERVGA_FRAME_FRAME_H

#include <linux/bitmap.h>

#include "frame/grid.h"
#include "frame/palette.h"

/* Damage is tracked in strips, one cell wide and this many lines high. */
#define SERVGA_STRIP_LINES	4
#define SERVGA_DAMAGE_BITS	(SERVGA_COLUMNS_MAX * SERVGA_LINES_MAX / SERVGA_STRIP_LINES)
#define SERVGA_LUT_SIZE		256
#define SERVGA_INDEX_SHIFT	24

#define SERVGA_FONT_GLYPHS	512

/**
 * struct servga_console - The font and colours of the Linux console that is drawing the frame
 * @serial: changes whenever any other member does
 * @width: the width of its font, or 0 if no console in text mode is drawing the frame; the
 *         members below are then meaningless
 * @height: the height of its font
 * @turned: whether it is rotated by a quarter turn; @width and @height are then as on the screen
 * @palette: its colours, in the order of its escape sequences
 * @glyphs: how many of @glyph are valid; 0 if the font is larger than 8x16
 * @glyph: the font's glyphs
 * @unicode: the character that each glyph stands for, or 0
 *
 * Encoders use this only as a hint, since it may be a little older or newer than the pixels.
 */
struct servga_console {
	u32 serial;
	u8 width;
	u8 height;
	bool turned;
	u32 palette[SERVGA_COLOURS];
	unsigned int glyphs;
	union servga_pattern glyph[SERVGA_FONT_GLYPHS];
	u16 unicode[SERVGA_FONT_GLYPHS];
};

/**
 * struct servga_frame - The committed pixels and display state, as passed to the pipeline
 * @pixel: XRGB8888, @width to a line, with room for the display's largest mode
 * @width: the mode's width
 * @lines: its height
 * @indexed: whether the framebuffer has 8-bit indices. Each pixel then has its index in its top
 *           byte, above its colour; but in the encoder's copy it is only the index.
 * @index_bits: if @indexed, the OR of every index drawn since the whole frame was last replaced
 * @undithered: whether colours that the display lacks are rounded instead of dithered; constant
 * @from_client: whether the pixels are a DRM client's, and not the fbdev's
 * @blanked: whether the screen should be blanked
 * @serial: an increasing sequence number; &servga_pipeline.shown_serial reaches it once the frame
 *          is on the screen
 * @palette: if @indexed, the colour of each index
 * @console: the console that draws it, if any
 * @damaged: the strips that may have changed since they were read, %SERVGA_COLUMNS_MAX to a row
 */
struct servga_frame {
	u32 *pixel;
	unsigned int width;
	unsigned int lines;
	bool indexed;
	u8 index_bits;
	bool undithered;
	bool from_client;
	bool blanked;
	u64 serial;
	u32 palette[SERVGA_LUT_SIZE];
	struct servga_console console;
	DECLARE_BITMAP(damaged, SERVGA_DAMAGE_BITS);
};

/* Returns the pixel that stands for an index in an indexed frame, and notes that it is used. */
static inline u32 servga_frame_index(struct servga_frame *frame, u8 index)
{
	frame->index_bits |= index;
	return (u32)index << SERVGA_INDEX_SHIFT | frame->palette[index];
}

void servga_frame_damage(struct servga_frame *frame, unsigned int x1, unsigned int y1,
			 unsigned int x2, unsigned int y2);
void servga_frame_take(struct servga_frame *to, struct servga_frame *from, unsigned int width,
		       unsigned int lines, bool indexed);

#endif
