// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of the Agon VDP: its buffers, and the bitmaps and fonts created from them
 *
 * A real VDP draws from a queue that points into the buffers. Changing what the queue may still
 * need, without first waiting for it, is counted as a fault.
 */

#include <string.h>
#include <sys/param.h>

#include "agon.h"

enum { WRITE = 0, CLEAR = 2, CREATE = 3, ADJUST = 5, EXPAND = 0x48 };

#define ALL_BUFFERS	0xffff
/* The only form of ADJUST that is modelled: set many bytes from as many operands */
#define ADJUST_SET_MANY	0xc2
#define RGBA2222	1
#define MASK		2
/* Wider fonts are not modelled. */
#define FONT_WIDTH_MAX	16

static struct agon_buffer *find(struct agon *agon, uint16_t id)
{
	for (int i = 0; i < AGON_BUFFERS; i++)
		if (agon->buffer[i].blocks && agon->buffer[i].id == id)
			return &agon->buffer[i];
	return NULL;
}

static bool append(struct agon *agon, uint16_t id, const uint8_t *data, size_t size)
{
	struct agon_buffer *buffer = find(agon, id);

	for (int i = 0; !buffer && i < AGON_BUFFERS; i++)
		if (!agon->buffer[i].blocks)
			buffer = &agon->buffer[i];
	if (!buffer || buffer->size + size > sizeof(buffer->data))
		return false;

	buffer->id = id;
	buffer->blocks++;
	if (data)
		memcpy(buffer->data + buffer->size, data, size);
	else
		memset(buffer->data + buffer->size, 0, size);
	buffer->size += size;
	return true;
}

void agon_flush(struct agon *agon)
{
	for (int i = 0; i < AGON_BUFFERS; i++)
		memset(agon->buffer[i].queued, 0, sizeof(agon->buffer[i].queued));
}

/* Call this as a character is printed. */
void agon_queue_glyph(struct agon *agon, uint8_t character)
{
	for (int i = 0; i < AGON_BUFFERS; i++)
		if (agon->vdu.font.glyph == agon->buffer[i].data)
			agon->buffer[i].queued[character / 8] |= 1 << character % 8;
}

static bool clear(struct agon *agon, uint16_t id)
{
	static const uint8_t none[sizeof(agon->buffer->queued)];
	bool safe = true;

	for (int i = 0; i < AGON_BUFFERS; i++) {
		struct agon_buffer *buffer = &agon->buffer[i];

		if (!buffer->blocks || (buffer->id != id && id != ALL_BUFFERS))
			continue;
		safe &= !memcmp(buffer->queued, none, sizeof(none));
		memset(buffer->queued, 0, sizeof(none));
		buffer->blocks = 0;
		buffer->size = 0;
		buffer->format = 0;
		buffer->font.glyph = NULL;
	}
	return safe;
}

static bool adjust(struct agon_buffer *buffer, const uint8_t *operands)
{
	size_t offset = vdu_word(operands + 1), count = vdu_word(operands + 3);
	bool safe = true;

	if (operands[0] != ADJUST_SET_MANY || !buffer || offset + count > buffer->size)
		return false;
	for (size_t at = offset; at < offset + count; at++) {
		size_t user = buffer->font.glyph ? at / (buffer->size / 256) : 0;

		safe &= !(buffer->queued[user / 8] >> user % 8 & 1);
	}
	memcpy(buffer->data + offset, operands + 5, count);
	return safe;
}

/* Expands each pixel of 1 to 7 bits to a byte, through the table that follows the command. */
static bool expand(struct agon *agon, uint16_t id, const uint8_t *operands)
{
	static uint8_t pixels[sizeof(agon->buffer->data)];
	const struct agon_buffer *source = find(agon, vdu_word(operands + 1));
	size_t bits = operands[0], count;
	bool safe;

	if (!source || !bits || bits > 7 || source->size * 8 / bits > sizeof(pixels))
		return false;
	count = source->size * 8 / bits;
	for (size_t n = 0; n < count; n++) {
		unsigned int value = 0;

		for (size_t bit = n * bits; bit < (n + 1) * bits; bit++)
			value = value << 1 | (source->data[bit / 8] >> (7 - bit % 8) & 1);
		pixels[n] = operands[3 + value];
	}
	safe = clear(agon, id);
	return append(agon, id, pixels, count) && safe;
}

/* Returns how many bytes follow VDU 23,0,0xa0, judging by the first @received of them. */
size_t agon_buffer_length(const uint8_t *operands, size_t received)
{
	if (received < 3)
		return 3;
	switch (operands[2]) {
	case WRITE:
		return 5 + (received < 5 ? 0 : vdu_word(operands + 3));
	case CREATE:
		return 5;
	case ADJUST:
		return 8 + (received < 8 ? 0 : vdu_word(operands + 6));
	case EXPAND:
		return 6 + (received < 6 ? 0 : 1 << (operands[3] % 8 ?: 8));
	default:
		return 3;
	}
}

bool agon_buffer_execute(struct agon *agon, const uint8_t *operands)
{
	uint16_t id = vdu_word(operands);

	switch (operands[2]) {
	case WRITE:
		return id == ALL_BUFFERS || append(agon, id, operands + 5, vdu_word(operands + 3));
	case CLEAR:
		return clear(agon, id);
	case CREATE:
		return !find(agon, id) && append(agon, id, NULL, vdu_word(operands + 3));
	case ADJUST:
		return adjust(find(agon, id), operands + 3);
	case EXPAND:
		agon_needs_version(agon, 9);
		return expand(agon, id, operands + 3);
	default:
		return false;
	}
}

static void draw(struct agon *agon, struct agon_buffer *bitmap, struct vdu_point at)
{
	struct vdu *vdu = &agon->vdu;
	int pitch = bitmap->size / bitmap->height;

	bitmap->queued[0] |= 1;
	for (int y = 0; y < bitmap->height; y++) {
		for (int x = 0; x < bitmap->width; x++) {
			const uint8_t *line = &bitmap->data[y * pitch];
			uint8_t abgr = bitmap->format == MASK ? line[x / 8] << x % 8 & 0x80 :
								line[x];
			uint16_t colour = bitmap->format == MASK ? bitmap->colour :
					  (abgr & 3) << 4 | (abgr & 12) | (abgr >> 4 & 3);

			if (abgr >> 6)
				vdu_dot(vdu, agon->clip, at.x + x, at.y + y,
					(struct vdu_brush){ colour, VDU_SET });
		}
	}
}

/* Executes VDU 23,27. */
bool agon_bitmap_execute(struct agon *agon, const uint8_t *operands)
{
	struct agon_buffer *bitmap = find(agon, agon->bitmap);
	int width = vdu_word(operands + 1), height = vdu_word(operands + 3);

	if (operands[0] == 0x20) {
		agon->bitmap = width;
		return true;
	}
	if (!bitmap)
		return false;
	if (operands[0] == 3 && bitmap->format) {
		draw(agon, bitmap, vdu_pair(operands + 1));
		return true;
	}

	if (operands[0] != 0x21 || bitmap->blocks != 1 || !height ||
	    (operands[5] != RGBA2222 && operands[5] != MASK) ||
	    bitmap->size != (size_t)(operands[5] == MASK ? howmany(width, 8) : width) * height)
		return false;
	bitmap->format = operands[5];
	bitmap->colour = agon->vdu.brush[0].colour;
	bitmap->width = width;
	bitmap->height = height;
	return true;
}

/* Executes VDU 23,0,0x95. */
bool agon_font_execute(struct agon *agon, const uint8_t *operands)
{
	struct agon_buffer *buffer = find(agon, vdu_word(operands + 1));

	if (!operands[0] && vdu_word(operands + 1) == ALL_BUFFERS) {
		agon->vdu.font = (struct vdu_font){ agon->vdu.characters[0], 8, 8, 1 };
		return true;
	}
	if (!buffer)
		return false;
	if (!operands[0] && buffer->font.glyph) {
		agon->vdu.font = buffer->font;
		return true;
	}

	if (operands[0] != 1 || buffer->blocks != 1 || !operands[3] || !operands[4] ||
	    operands[3] > FONT_WIDTH_MAX ||
	    buffer->size != 256U * howmany(operands[3], 8) * operands[4])
		return false;
	buffer->font = (struct vdu_font){
		buffer->data, operands[3], operands[4], howmany(operands[3], 8)
	};
	return true;
}
