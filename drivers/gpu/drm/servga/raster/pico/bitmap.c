// SPDX-License-Identifier: GPL-2.0-only
/*
 * Encoding a rectangle of pixels for the Pico
 *
 * The command OPEN gives the rectangle and the bits of each value. If there are only a few colours
 * it lists them, and a value is then a place in that list: four colours take 2 bits a pixel. PIXELS
 * follows with run-length codes, chosen greedily: VALUES (literal pixels), RUN (one value
 * repeated), ZERO (the same for value 0), ABOVE (as in the line above) and KEEP (leave as they
 * are).
 *
 * Nothing repeats in a dithered photograph, so it is sent as literals, without a search.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/pico/pico.h"

/* The bytes of OPEN without its list, and of PIXELS with its end marker */
#define OVERHEAD	11
/* A run that interrupts literals must also pay for their new code, and for a part-filled byte. */
#define RESUME_COST	2

/**
 * struct servga_pico_coder - A rectangle while it is encoded
 * @raster: the raster
 * @box: the rectangle
 * @batch: where its bytes go, or NULL only to count them
 * @size: the bytes so far
 * @bits: the size of a value
 * @colours: how many entries of @colour the values stand for; with 0, they are pixels
 * @colour: those colours
 * @cube: if the values are indices in the colour cube for video, its tables; otherwise NULL
 */
struct servga_pico_coder {
	const struct servga_raster *raster;
	struct servga_box box;
	struct servga_batch *batch;
	unsigned int size;
	unsigned int bits;
	unsigned int colours;
	u16 colour[SERVGA_OPEN_INDICES];
	const struct servga_cube_place *cube;
};

static void servga_coder_put(struct servga_pico_coder *coder, u8 byte)
{
	if (coder->batch)
		servga_batch_put(coder->batch, byte);
	coder->size++;
}

/* Moves a point to the next pixel of the rectangle. */
static void servga_coder_next(const struct servga_pico_coder *coder, int *x, int *y)
{
	if (++*x == servga_box_right(coder->box)) {
		*x = coder->box.x;
		++*y;
	}
}

/* Returns the index in the cube for an RGB555 colour, with an ordered dither. */
static u8 servga_pico_cube_index(const struct servga_cube_place *cube, u16 colour, int x, int y)
{
	static const u8 bayer[4][4] = {
		{ 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 },
	};
	unsigned int bias = bayer[y % 4][x % 4];
	unsigned int red = (cube[colour >> 10].channel[0] + bias) / SERVGA_CUBE_PARTS;
	unsigned int green = (cube[colour >> 5 & 31].channel[1] + bias) / SERVGA_CUBE_PARTS;
	unsigned int blue = (cube[colour & 31].channel[2] + bias) / SERVGA_CUBE_PARTS;

	return SERVGA_COLOURS + (red * SERVGA_CUBE_GREEN + green) * SERVGA_CUBE_BLUE + blue;
}

/* Returns a colour's place in the list, which is the end if it has none. */
static unsigned int servga_coder_place(const struct servga_pico_coder *coder, u16 colour)
{
	unsigned int place = 0;

	while (place < coder->colours && coder->colour[place] != colour)
		place++;
	return place;
}

static u16 servga_coder_value(const struct servga_pico_coder *coder, int x, int y)
{
	u16 colour = servga_raster_colour(coder->raster, x, y);

	if (coder->cube)
		return servga_pico_cube_index(coder->cube, colour, x, y);
	if (coder->colours)
		return servga_coder_place(coder, colour);
	return coder->bits == 16 ? servga_pico_rgb565(colour) : colour;
}

static void servga_coder_code(struct servga_pico_coder *coder, u8 kind, unsigned int count)
{
	if (count <= SERVGA_PIXELS_COUNT_8) {
		servga_coder_put(coder, kind | (count - 1));
	} else if (count <= SERVGA_PIXELS_COUNT + U8_MAX) {
		servga_coder_put(coder, kind | SERVGA_PIXELS_COUNT_8);
		servga_coder_put(coder, count - SERVGA_PIXELS_COUNT);
	} else {
		servga_coder_put(coder, kind | SERVGA_PIXELS_COUNT_16);
		servga_coder_put(coder, count & 0xff);
		servga_coder_put(coder, count >> 8);
	}
}

/* Writes the values of @count pixels, from number @at of the rectangle. */
static void servga_coder_values(struct servga_pico_coder *coder, unsigned int at,
				unsigned int count)
{
	int x = coder->box.x + at % coder->box.width, y = coder->box.y + at / coder->box.width;
	unsigned int packed = 0, bits = 0;

	if (!count)
		return;
	servga_coder_code(coder, SERVGA_PIXELS_VALUES, count);
	if (!coder->batch) {
		coder->size += DIV_ROUND_UP(count * coder->bits, 8);
		return;
	}

	for (; count--; servga_coder_next(coder, &x, &y)) {
		packed = packed << coder->bits | servga_coder_value(coder, x, y);
		bits += coder->bits;
		for (; bits >= 8; bits -= 8, packed >>= 8)
			servga_coder_put(coder, packed);
	}
	if (bits)
		servga_coder_put(coder, packed << (8 - bits));
}

/* Returns whether a run of that @kind may include a pixel. @colour matters only for RUN. */
static bool servga_coder_fits(const struct servga_pico_coder *coder, u8 kind, u16 colour, int x,
			      int y)
{
	const struct servga_raster *raster = coder->raster;
	const u16 *pixel = servga_raster_at(raster, x, y);

	if (kind == SERVGA_PIXELS_KEEP)
		return !(*pixel & SERVGA_PIXEL_STALE);
	if (kind != SERVGA_PIXELS_ABOVE)
		return (*pixel & raster->colour_mask) == colour;
	return y && !((*pixel ^ pixel[-raster->width]) & raster->colour_mask) &&
	       (y > coder->box.y || !(pixel[-raster->width] & SERVGA_PIXEL_STALE));
}

/* Returns the length of the longest run from a pixel, of at most @left, and sets its @kind. */
static unsigned int servga_coder_run(const struct servga_pico_coder *coder, int from_x, int from_y,
				     unsigned int left, u8 *kind)
{
	static const u8 kinds[] = { SERVGA_PIXELS_KEEP, SERVGA_PIXELS_ABOVE, SERVGA_PIXELS_RUN };
	u16 colour = servga_raster_colour(coder->raster, from_x, from_y);
	unsigned int longest = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++) {
		unsigned int length = 0;

		for (int x = from_x, y = from_y;
		     length < left && servga_coder_fits(coder, kinds[i], colour, x, y); length++)
			servga_coder_next(coder, &x, &y);
		if (length > longest) {
			longest = length;
			*kind = kinds[i];
		}
	}
	if (*kind == SERVGA_PIXELS_RUN && !servga_coder_value(coder, from_x, from_y))
		*kind = SERVGA_PIXELS_ZERO;
	return longest;
}

/* Writes the rectangle as the runs that pay, and the values between them. */
static void servga_coder_runs(struct servga_pico_coder *coder)
{
	unsigned int total = coder->box.width * coder->box.height, at = 0, waiting = 0;

	while (at < total) {
		int x = coder->box.x + at % coder->box.width;
		int y = coder->box.y + at / coder->box.width;
		u8 kind = SERVGA_PIXELS_RUN;
		unsigned int length = servga_coder_run(coder, x, y, total - at, &kind);
		unsigned int operand = kind == SERVGA_PIXELS_RUN ? DIV_ROUND_UP(coder->bits, 8) : 0;

		if (length * coder->bits < 8 * (1 + operand + (waiting ? RESUME_COST : 0))) {
			at++;
			waiting++;
			continue;
		}
		servga_coder_values(coder, at - waiting, waiting);
		waiting = 0;
		at += length;
		if (at == total && kind == SERVGA_PIXELS_KEEP)
			return;
		servga_coder_code(coder, kind, length);
		for (unsigned int n = 0; n < operand; n++)
			servga_coder_put(coder, servga_coder_value(coder, x, y) >> 8 * n);
	}
	servga_coder_values(coder, at - waiting, waiting);
}

/* Lists the rectangle's colours, if they are so few that a value then has fewer bits. */
static void servga_coder_list(struct servga_pico_coder *coder)
{
	unsigned int most = coder->bits == 8 ? SERVGA_OPEN_INDICES : 4;
	int x = coder->box.x, y = coder->box.y;

	for (; y < servga_box_bottom(coder->box); servga_coder_next(coder, &x, &y)) {
		u16 colour = servga_raster_colour(coder->raster, x, y);

		if (servga_coder_place(coder, colour) < coder->colours)
			continue;
		if (coder->colours == most) {
			coder->colours = 0;
			return;
		}
		coder->colour[coder->colours++] = colour;
	}
	coder->bits = coder->colours <= 2 ? 1 : coder->colours <= 4 ? 2 : 4;
}

/* Prepares to encode a box. Returns whether it is dithered. */
static bool servga_coder_start(struct servga_pico_coder *coder, const struct servga_raster *raster,
			       struct servga_box box)
{
	bool dithered = servga_raster_is_dithered(raster, box.x, box.y);

	*coder = (struct servga_pico_coder){
		.raster = raster,
		.box = box,
		.bits = servga_pico_depth(raster->base.mode),
	};
	if (dithered && coder->bits < 16)
		return true;
	if (dithered && raster->shown.in_video) {
		coder->bits = 8;
		coder->cube = to_pico(raster)->cube;
		return true;
	}
	servga_coder_list(coder);
	return false;
}

static void servga_coder_write(struct servga_pico_coder *coder, bool dithered)
{
	if (dithered)
		servga_coder_values(coder, 0, coder->box.width * coder->box.height);
	else
		servga_coder_runs(coder);
}

unsigned int servga_pico_bitmap_cost(const struct servga_raster *raster, struct servga_box box)
{
	/* At depth 16, each listed colour may first have to be put in the palette. */
	unsigned int entry = servga_pico_depth(raster->base.mode) == 16 ?
				     1 + SERVGA_PICO_COLOUR_COST :
				     1;
	struct servga_pico_coder coder;

	/* A code counts in 16 bits. */
	if (box.width * box.height > U16_MAX)
		return U16_MAX;
	servga_coder_write(&coder, servga_coder_start(&coder, raster, box));
	return OVERHEAD + coder.colours * entry + coder.size;
}

void servga_pico_bitmap(struct servga_raster *raster, struct servga_box box)
{
	struct servga_pico_coder coder;
	bool dithered = servga_coder_start(&coder, raster, box);
	u8 index[SERVGA_OPEN_INDICES];

	servga_pico_indices(raster, coder.colour, index, coder.colours);
	servga_pico_put_box(raster, SERVGA_OP_OPEN, box);
	servga_emit(raster, coder.bits, coder.colours);
	servga_batch_write(raster->base.batch, index, coder.colours);
	servga_emit(raster, SERVGA_OP_PIXELS);
	coder.batch = raster->base.batch;
	servga_coder_write(&coder, dithered);
	servga_emit(raster, SERVGA_PIXELS_END);
	if (coder.cube)
		raster->shown.low_quality = servga_box_union(raster->shown.low_quality, box);
}
