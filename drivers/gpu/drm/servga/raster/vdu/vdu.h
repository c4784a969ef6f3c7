/* SPDX-License-Identifier: GPL-2.0-only */
/* Paint ops shared by the displays that use BBC VDU codes, between the planner and the link */
#ifndef SERVGA_RASTER_VDU_VDU_H
#define SERVGA_RASTER_VDU_VDU_H

#include "servga_display.h"

#define SERVGA_VDU_TEXT_CURSOR	4
#define SERVGA_VDU_ENABLE	6
#define SERVGA_VDU_RIGHT	9
#define SERVGA_VDU_PAGING_OFF	15
#define SERVGA_VDU_COLOUR	17
#define SERVGA_VDU_GCOL		18
#define SERVGA_VDU_SYSTEM	23
#define SERVGA_VDU_PLOT		25
#define SERVGA_VDU_NO_WINDOWS	26
#define SERVGA_VDU_TAB		31
#define SERVGA_VDU_BACKGROUND	0x80
#define SERVGA_PLOT_MOVE	4
#define SERVGA_VDU_COPY_COST	18

/* Expands to a 16-bit value's two bytes, little-endian, for servga_batch_add(). */
#define SERVGA_WORD(value)	(u8)(value), (u8)((value) >> 8)

/**
 * struct servga_vdu - One display's variant of the VDU codes
 * @ops: the paint ops, whose tile cost is that of defining a character
 * @glyphs: how many characters can be defined
 * @copy_code: the PLOT code that copies a rectangle, given the destination's bottom left corner
 * @pixel_us: the worst-case time to draw a pixel, or 0 if negligible
 * @colour: sets a colour
 * @plot: sends a PLOT code with coordinates in screen pixels
 * @character: returns the character code for a glyph number, which counts from 1
 * @define: defines a character; @redefine is set if it was already defined
 */
struct servga_vdu {
	struct servga_paint_ops ops;
	u8 glyphs;
	u8 copy_code;
	u8 pixel_us;
	void (*colour)(struct servga_paint_ctx *ctx, enum servga_pen_role role, u16 colour);
	void (*plot)(struct servga_paint_ctx *ctx, u8 code, int x, int y);
	u8 (*character)(u8 glyph);
	void (*define)(struct servga_paint_ctx *ctx, u8 character, const struct servga_glyph *glyph,
		       bool redefine);
};

void servga_vdu_add_busy(struct servga_paint_ctx *ctx, struct servga_box box);
void servga_vdu_colour(struct servga_paint_ctx *ctx, enum servga_pen_role role, u16 colour);
void servga_vdu_invalidate(struct servga_paint_ctx *ctx);
void servga_vdu_borders(struct servga_paint_ctx *ctx);
void servga_vdu_clear(struct servga_paint_ctx *ctx);
void servga_vdu_copy(struct servga_paint_ctx *ctx, const struct servga_copy *copy);
void servga_vdu_fill(struct servga_paint_ctx *ctx, struct servga_box box, u16 colour);
bool servga_vdu_print(struct servga_paint_ctx *ctx, struct servga_box cell,
		      struct servga_glyph *glyph);

#endif
