/* SPDX-License-Identifier: GPL-2.0-only */
/* What the Agon and the AVR display share: the BBC Micro's VDU codes, and a model of the cursor */
#ifndef SERVGA_RASTER_VDU_VDU_H
#define SERVGA_RASTER_VDU_VDU_H

#include "raster/raster.h"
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

/* The colours that the display holds for drawing */
enum servga_pen_role {
	SERVGA_PEN_FG,
	SERVGA_PEN_BG,
	SERVGA_PEN_FILL,
	SERVGA_PEN_ROLES,
};

/**
 * struct servga_vdu_pen - The display's text cursor and colours; a field is all ones if unknown
 * @col: the column
 * @row: the row
 * @colour: the colour for each &enum servga_pen_role
 */
struct servga_vdu_pen {
	u8 col;
	u8 row;
	u16 colour[SERVGA_PEN_ROLES];
};

/**
 * struct servga_vdu - The encoder's state for a VDU display
 * @raster: the pixels
 * @pen: the cursor and colours
 * @palette_ambiguous: whether an Agon has drawn in a colour that its palette held more than once,
 *                     so that a change of palette needs a repaint
 */
struct servga_vdu {
	struct servga_raster raster;
	struct servga_vdu_pen pen;
	bool palette_ambiguous;
};

static inline struct servga_vdu *to_vdu(struct servga_raster *raster)
{
	return container_of(raster, struct servga_vdu, raster);
}

static inline void servga_vdu_forget_pen(struct servga_raster *raster)
{
	memset(&to_vdu(raster)->pen, 0xff, sizeof(struct servga_vdu_pen));
}

/**
 * struct servga_vdu_ops - One display's variant of the VDU codes
 * @raster: the commands that the encoder calls
 * @glyphs: how many characters can be defined
 * @copy_code: the PLOT code that copies a rectangle, given the destination's bottom left corner
 * @pixel_us: the worst-case time to draw a pixel, or 0 if negligible
 * @colour: sets a colour
 * @plot: sends a PLOT code with coordinates in screen pixels
 * @character: returns the character code for a glyph number, which counts from 1
 * @define: defines a character; @redefine is set if it was already defined
 */
struct servga_vdu_ops {
	struct servga_raster_ops raster;
	u8 glyphs;
	u8 copy_code;
	u8 pixel_us;
	void (*colour)(struct servga_raster *raster, enum servga_pen_role role, u16 colour);
	void (*plot)(struct servga_raster *raster, u8 code, int x, int y);
	u8 (*character)(u8 glyph);
	void (*define)(struct servga_raster *raster, u8 character, const struct servga_glyph *glyph,
		       bool redefine);
};

void servga_vdu_add_busy(struct servga_raster *raster, struct servga_box box);
void servga_vdu_colour(struct servga_raster *raster, enum servga_pen_role role, u16 colour);
void servga_vdu_invalidate(struct servga_raster *raster);
void servga_vdu_borders(struct servga_raster *raster);
void servga_vdu_clear(struct servga_raster *raster);
void servga_vdu_copy(struct servga_raster *raster, const struct servga_copy *copy);
void servga_vdu_fill(struct servga_raster *raster, struct servga_box box, u16 colour);
bool servga_vdu_print(struct servga_raster *raster, struct servga_box cell,
		      struct servga_glyph *glyph);

#endif
