// SPDX-License-Identifier: GPL-2.0-only
/* Dispatching a packet's operations, and those for modes, the palette, fills and blits */

#include "decoder.h"

/* A point or an extent is a pair of 12-bit numbers in three bytes, little-endian. */
#define PAIR	3

static unsigned int first_of(const uint8_t *pair)
{
	return word_at(pair) & 0xfff;
}

static unsigned int second_of(const uint8_t *pair)
{
	return word_at(pair + 1) >> 4;
}

static struct rect rect_at(const uint8_t *point, const uint8_t *extent)
{
	return (struct rect){ first_of(point), second_of(point), first_of(extent), second_of(extent) };
}

static bool start_cells(struct decoder *decoder, uint8_t layout)
{
	unsigned int height = layout % SERVGA_LAYOUT_DOUBLED;

	if (height < SERVGA_CELL_LINES_MIN || height > SERVGA_CELL_LINES_MAX)
		return false;
	screen_start_cells(&decoder->screen, layout);
	decoder->grid = (struct grid){};
	return grid_set_font(decoder, 8, height);
}

bool ops_start_pixels(struct decoder *decoder, unsigned int size, unsigned int depth)
{
	if (size >= 8 || !(screen_sizes(decoder->chip, depth) >> size & 1))
		return false;
	screen_start_pixels(&decoder->screen, size, depth);
	decoder->grid = (struct grid){};
	decoder->cursor = (struct cursor){};
	return grid_set_font(decoder, 8, 16);
}

static bool set_dark(struct screen *screen, uint8_t dark)
{
	if (dark > SERVGA_DARK_SLEEP)
		return false;
	screen->dark = dark;
	screen->changed = true;
	return true;
}

static bool set_palette(struct screen *screen, unsigned int index, unsigned int count,
			struct operands *in)
{
	const uint8_t *colours = take(in, 2 * count);

	if (!colours || !count || index + count > SERVGA_PALETTE_COLOURS)
		return false;
	for (unsigned int i = 0; i < count; i++)
		screen->palette[index + i] = word_at(colours + 2 * i);
	screen->changed = true;
	return true;
}

static bool box(struct screen *screen, struct rect rect, uint8_t index)
{
	if (!screen_holds(screen, rect))
		return false;
	screen_fill(screen, rect, screen_pixel(screen, index));
	return true;
}

static bool blit(struct screen *screen, struct rect from, struct rect to)
{
	if (!screen_holds(screen, from) || !screen_holds(screen, to))
		return false;
	screen_copy(screen, from, to.x, to.y);
	return true;
}

static bool pixel_operation(struct decoder *decoder, uint8_t op, struct operands *in)
{
	/* The operand bytes before any list, for each opcode from SCREEN to PIXELS */
	static const uint8_t fixed_sizes[] = { 2, 2, 2, PAIR, 2 * PAIR + 1, 3 * PAIR, 2 * PAIR, 0 };
	const uint8_t *p = take(in, fixed_sizes[op - SERVGA_OP_SCREEN]);
	struct screen *screen = &decoder->screen;

	if (!p || (!screen->depth && op != SERVGA_OP_SCREEN))
		return false;

	switch (op) {
	case SERVGA_OP_SCREEN:
		return ops_start_pixels(decoder, p[0], p[1]);
	case SERVGA_OP_PALETTE:
		return set_palette(screen, p[0], p[1], in);
	case SERVGA_OP_FONT:
		return grid_set_font(decoder, p[0], p[1]);
	case SERVGA_OP_ORIGIN:
		return grid_set_origin(decoder, first_of(p), second_of(p));
	case SERVGA_OP_BOX:
		return box(screen, rect_at(p, p + PAIR), p[2 * PAIR]);
	case SERVGA_OP_BLIT:
		return blit(screen, rect_at(p, p + PAIR), rect_at(p + 2 * PAIR, p + PAIR));
	case SERVGA_OP_OPEN:
		return pixels_open(decoder, rect_at(p, p + PAIR), in);
	default:
		return pixels_write(decoder, in);
	}
}

/* Executes the next operation of a packet, which must have one. */
bool ops_execute(struct decoder *decoder, struct operands *in)
{
	uint8_t op = *take(in, 1);

	switch (op) {
	case SERVGA_OP_MODE:
		return in->left && start_cells(decoder, *take(in, 1));
	case SERVGA_OP_DARK:
		return in->left && set_dark(&decoder->screen, *take(in, 1));
	case SERVGA_OP_TURN:
		return in->left && grid_turn(decoder, *take(in, 1));
	case SERVGA_OP_TILES ... SERVGA_OP_TILES + 15:
		return tiles_define(decoder, op, in);
	case SERVGA_OP_SCREEN ... SERVGA_OP_PIXELS:
		return pixel_operation(decoder, op, in);
	default:
		return grid_execute(decoder, op, in);
	}
}
