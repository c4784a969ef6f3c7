/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of the Agon VDP model, shared by agon.c and buffers.c */
#ifndef EMU_AGON_H
#define EMU_AGON_H

#include "emulator/models/vdu/vdu.h"

#define AGON_BUFFERS	32

/**
 * struct agon_buffer - A VDP buffer, and the bitmap or font created from it
 * @blocks: how many writes it consists of; 0 if there is no such buffer
 * @id: its number
 * @size: its length
 * @data: its bytes
 * @format: 1 for a bitmap in RGBA2222, 2 for a mask, or 0
 * @colour: a mask's colour
 * @width: of the bitmap
 * @height: of the bitmap
 * @font: the font, if it is one
 * @queued: a bit for each glyph, or bit 0 for the bitmap, that the drawing queue may still need
 */
struct agon_buffer {
	unsigned int blocks;
	uint16_t id;
	size_t size;
	uint8_t data[65536];
	uint8_t format;
	uint16_t colour;
	int width;
	int height;
	struct vdu_font font;
	uint8_t queued[256 / 8];
};

/**
 * struct agon - The VDP
 * @vdu: the common interpreter
 * @awake: whether it has been polled since it was switched on
 * @control_keys: whether it executes some control codes that are typed on its keyboard
 * @version_needed: the oldest VDP 2.x that has every command executed so far, as its x
 * @mode: the screen mode
 * @logical: whether coordinates are in 1280x1024 units from the bottom left
 * @behaviour: the cursor behaviour flags of VDU 23,16
 * @palette: each colour, as two bits each of red, green and blue
 * @index: the pixel value for each of the 64 colours
 * @selected: the palette entries of the text fg and bg, then of the graphics fg and bg
 * @clip: the window of the last text or graphics, which a bitmap is clipped to
 * @bitmap: the number of the selected bitmap
 * @buffer: the buffers
 */
struct agon {
	struct vdu vdu;
	bool awake;
	bool control_keys;
	int version_needed;
	uint8_t mode;
	bool logical;
	uint8_t behaviour;
	uint8_t palette[64];
	uint8_t index[64];
	uint8_t selected[4];
	struct vdu_box clip;
	uint16_t bitmap;
	struct agon_buffer buffer[AGON_BUFFERS];
};

/* Notes a command that came with VDP 2.@minor. */
static inline void agon_needs_version(struct agon *agon, int minor)
{
	if (minor > agon->version_needed)
		agon->version_needed = minor;
}

/* buffers.c; each command returns false for what is not modelled, or would harm a real VDP */
size_t agon_buffer_length(const uint8_t *operands, size_t received);
bool agon_buffer_execute(struct agon *agon, const uint8_t *operands);
bool agon_bitmap_execute(struct agon *agon, const uint8_t *operands);
bool agon_font_execute(struct agon *agon, const uint8_t *operands);
void agon_queue_glyph(struct agon *agon, uint8_t character);
void agon_flush(struct agon *agon);

#endif
