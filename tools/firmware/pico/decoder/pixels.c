// SPDX-License-Identifier: GPL-2.0-only
/*
 * The OPEN and PIXELS operations: run-length and LZ77-style decoding into a rectangle
 *
 * OPEN selects a rectangle and the bits per pixel value. PIXELS then fills it in raster order from
 * a list of codes. Each code has a count, and gives literal values, repeats one value, skips
 * pixels, or copies from an offset (dx, dy) on the screen. As in LZ77, a copy may overlap its own
 * output: after the pixels A B, copying 4 from dx = -2 gives A B A B A B.
 */

#include <string.h>
#include <sys/param.h>

#include "bytes.h"
#include "decoder.h"

/**
 * struct code - One code of PIXELS, as it is executed
 * @kind: its top three bits
 * @count: the pixels that it has yet to write
 * @values: its packed literal values
 * @bit: the bit offset in @values of the next value
 * @pixel: what a run writes
 * @dx: the x offset of a copy's source
 * @dy: the y offset of a copy's source
 */
struct code {
	unsigned int kind;
	unsigned int count;
	const uint8_t *values;
	unsigned int bit;
	unsigned int pixel;
	int dx;
	int dy;
};

bool pixels_open(struct decoder *decoder, struct rect rect, struct operands *in)
{
	const uint8_t *p = take(in, 2), *indices = p ? take(in, p[1]) : NULL;
	unsigned int most_bits = decoder->screen.depth == 16 ? 16 : 8;

	if (!indices || !screen_holds(&decoder->screen, rect) || p[1] > SERVGA_OPEN_INDICES ||
	    !p[0] || p[0] > most_bits || p[0] & (p[0] - 1))
		return false;
	decoder->cursor = (struct cursor){
		.rect = rect, .x = rect.x, .y = rect.y, .left = rect.width * rect.height,
		.bits = p[0], .indices = p[1],
	};
	memcpy(decoder->cursor.index, indices, p[1]);
	return true;
}

static unsigned int pixel_of(const struct decoder *decoder, unsigned int value)
{
	const struct cursor *cursor = &decoder->cursor;

	if (cursor->bits == 16)
		return value;
	return screen_pixel(&decoder->screen, value < cursor->indices ? cursor->index[value] : value);
}

/* Expands palette indices to RGB565. Not inlined, because the loop would run out of registers. */
static __attribute__((noinline)) void palette_map(uint8_t *to, const uint8_t *index,
						  const uint8_t *end, const uint16_t *palette)
{
#pragma GCC unroll 4
	for (; index != end; to += 2)
		memcpy(__builtin_assume_aligned(to, 2), &palette[*index++], 2);
}

static void write_values(struct decoder *decoder, struct code *code, unsigned int count)
{
	const struct cursor *cursor = &decoder->cursor;
	struct screen *screen = &decoder->screen;
	unsigned int bits = cursor->bits, mask = (1U << bits) - 1;

	/* Fast path for video: 8-bit indices into a 16-bit framebuffer */
	if (bits == 8 && screen->depth == 16 && !cursor->indices) {
		const uint8_t *index = code->values + code->bit / 8;

		palette_map(screen->pixel + screen_line(screen, cursor->y) + 2 * cursor->x, index,
			    index + count, screen->palette);
		code->bit += count * bits;
		return;
	}
	/* Fast path for photographs: whole bytes in the framebuffer's own format */
	if (bits == screen->depth && !cursor->indices &&
	    (code->bit | cursor->x * bits | count * bits) % 8 == 0) {
		bytes_copy(screen->pixel + screen_line(screen, cursor->y) + cursor->x * bits / 8,
			   code->values + code->bit / 8, count * bits / 8);
		code->bit += count * bits;
		return;
	}
	for (unsigned int x = cursor->x; x < cursor->x + count; x++, code->bit += bits) {
		const uint8_t *byte = code->values + code->bit / 8;
		unsigned int value = bits == 16 ? word_at(byte) :
						  *byte >> (8 - bits - code->bit % 8) & mask;

		screen_put(screen, x, cursor->y, pixel_of(decoder, value));
	}
}

/* Has the effect of copying the pixels one by one from the left, but copies spans. */
static void write_copies(struct decoder *decoder, const struct code *code, unsigned int count)
{
	struct screen *screen = &decoder->screen;
	int left = decoder->cursor.x, right = left + count, dx = code->dx;
	unsigned int y = decoder->cursor.y, from_y = y + code->dy;
	/* The pixels from start to end have a source on the screen, and the others become 0. */
	int start = from_y < screen->lines ? MIN(MAX(left, -dx), right) : right;
	int end = MAX(MIN(right, screen->width - dx), start);

	if (start > left)
		screen_fill(screen, (struct rect){ left, y, start - left, 1 }, 0);
	for (int x = start, width; x < end; x += width) {
		/* An overlapping source repeats a pattern, so each span can be twice the last. */
		width = !code->dy && dx < 0 ? MIN(end - x, x - (start + dx)) : end - x;
		screen_copy(screen, (struct rect){ start + dx, from_y, width, 1 }, x, y);
	}
	if (right > end)
		screen_fill(screen, (struct rect){ end, y, right - end, 1 }, 0);
}

/* Executes a code, a line of the rectangle at a time. */
static void write_code(struct decoder *decoder, struct code *code)
{
	struct cursor *cursor = &decoder->cursor;
	unsigned int end = cursor->rect.x + cursor->rect.width;

	cursor->left -= code->count;
	while (code->count) {
		unsigned int count = MIN(code->count, end - cursor->x);

		if (code->kind == SERVGA_PIXELS_VALUES)
			write_values(decoder, code, count);
		else if (code->kind == SERVGA_PIXELS_RUN || code->kind == SERVGA_PIXELS_ZERO)
			screen_fill(&decoder->screen, (struct rect){ cursor->x, cursor->y, count, 1 },
				    code->pixel);
		else if (code->kind != SERVGA_PIXELS_KEEP)
			write_copies(decoder, code, count);

		code->count -= count;
		cursor->x += count;
		if (cursor->x == end) {
			cursor->x = cursor->rect.x;
			cursor->y++;
		}
	}
}

/* Returns a code's pixel count, or 0 if the packet ends within it. */
static unsigned int read_count(uint8_t first, struct operands *in)
{
	unsigned int count = first & SERVGA_PIXELS_COUNT;
	const uint8_t *p;

	if (count < SERVGA_PIXELS_COUNT_8)
		return count + 1;
	p = take(in, count == SERVGA_PIXELS_COUNT_8 ? 1 : 2);
	return !p ? 0 : count == SERVGA_PIXELS_COUNT_8 ? count + 1 + *p : word_at(p);
}

static bool read_operands(struct decoder *decoder, struct code *code, struct operands *in)
{
	struct cursor *cursor = &decoder->cursor;
	unsigned int bits = cursor->bits;
	const uint8_t *p = take(in, code->kind == SERVGA_PIXELS_VALUES ? (code->count * bits + 7) / 8 :
				    code->kind == SERVGA_PIXELS_RUN ? (bits + 7) / 8 :
				    code->kind == SERVGA_PIXELS_COPY ? 2 : 0);

	if (!p)
		return false;
	if (code->kind == SERVGA_PIXELS_COPY) {
		cursor->dx = (int8_t)p[0];
		cursor->dy = (int8_t)p[1];
	}
	code->values = p;
	code->pixel = pixel_of(decoder, code->kind != SERVGA_PIXELS_RUN ? 0 :
					bits == 16 ? word_at(p) : *p & ((1U << bits) - 1));
	code->dx = code->kind == SERVGA_PIXELS_ABOVE ? 0 : cursor->dx;
	code->dy = code->kind == SERVGA_PIXELS_ABOVE ? -1 : cursor->dy;
	return true;
}

bool pixels_write(struct decoder *decoder, struct operands *in)
{
	while (in->left) {
		uint8_t first = *take(in, 1);
		struct code code = { .kind = first & ~SERVGA_PIXELS_COUNT };

		if (code.kind == SERVGA_PIXELS_END)
			return first == SERVGA_PIXELS_END;
		code.count = read_count(first, in);
		if (!code.count || code.count > decoder->cursor.left ||
		    !read_operands(decoder, &code, in))
			return false;
		write_code(decoder, &code);
	}
	return true;
}
