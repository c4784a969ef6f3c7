// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reducing a picture to a colour map, for a framebuffer of depth 8
 *
 * The map has the picture's own colours, from entry 16 on so that the console keeps its own, and
 * the picture is dithered to it. The driver fits that to the display. But a display that holds all
 * 256 entries only rounds each, so if it has few colours, the map is just those.
 */

#include <linux/kernel.h>
#include <string.h>

#include "frame/palette.h"
#include "indexed.h"

#define REFINE_ROUNDS	4
#define BIN_BITS	5
#define BINS		(1 << 3 * BIN_BITS)

/**
 * struct candidate - A colour that the map could have
 * @rgb: the colour
 * @pixels: how many pixels want it
 * @lead: by how many of those pixels @rgb wins the vote
 * @sum: each channel, summed over those pixels
 * @distance: to the nearest entry so far, squared
 */
struct candidate {
	uint32_t rgb;
	unsigned int pixels;
	unsigned int lead;
	uint64_t sum[3];
	unsigned int distance;
};

static struct candidate candidates[BINS];
static struct servga_palette gamut;

/* Starts from black, and keeps adding the colour that is missed most. */
static void choose(struct indexed *map, unsigned int count, unsigned int most)
{
	uint64_t worst;
	uint32_t next = 0;

	do {
		uint32_t added = next;

		worst = 0;
		for (struct candidate *c = candidates; c < candidates + count; c++) {
			unsigned int distance;

			if (!c->pixels)
				continue;
			distance = servga_colour_distance(c->rgb, added);
			c->distance = map->count ? min(c->distance, distance) : distance;
			if ((uint64_t)c->pixels * c->distance > worst) {
				worst = (uint64_t)c->pixels * c->distance;
				next = c->rgb;
			}
		}
		map->colour[map->count++] = added;
	} while (worst && map->count < most);
}

/*
 * Moves each entry to the mean of the colours that are nearest to it. Black stays, and so does an
 * entry that is most of its pixels already, such as that of a flat area.
 */
static void refine(struct indexed *map)
{
	uint64_t sum[INDEXED_ENTRIES][3] = {}, pixels[INDEXED_ENTRIES] = {};
	uint64_t exact[INDEXED_ENTRIES] = {};

	for (const struct candidate *c = candidates; c < candidates + BINS; c++) {
		u8 entry;

		if (!c->pixels)
			continue;
		entry = servga_colour_nearest(map->colour, map->count, c->rgb, SERVGA_NO_COLOUR);
		pixels[entry] += c->pixels;
		exact[entry] += c->rgb == map->colour[entry] ? c->lead : 0;
		for (int i = 0; i < 3; i++)
			sum[entry][i] += c->sum[i];
	}
	for (unsigned int entry = 1; entry < map->count; entry++)
		for (int i = 0; i < 3 && 2 * exact[entry] < pixels[entry]; i++)
			map->colour[entry] = (i ? map->colour[entry] << 8 : 0) |
					     (sum[entry][i] + pixels[entry] / 2) / pixels[entry];
}

static struct candidate *bin(uint32_t rgb)
{
	unsigned int index = 0;

	for (int c = 0; c < 3; c++)
		index = index << BIN_BITS | servga_channel(rgb, c) >> (8 - BIN_BITS);
	return &candidates[index];
}

/* Each bin stands for the colour that wins a running vote in it, so that flat areas stay exact. */
static void count_bins(const uint32_t *pixel, size_t pixels)
{
	for (size_t i = 0; i < pixels; i++) {
		struct candidate *c = bin(pixel[i]);

		if (!c->lead)
			c->rgb = pixel[i];
		c->lead += c->rgb == pixel[i] ? 1 : -1;
		c->pixels++;
		for (int channel = 0; channel < 3; channel++)
			c->sum[channel] += servga_channel(pixel[i], channel);
	}
}

/*
 * Returns the colour for one pixel, and passes its error in linear light on to the next and to
 * those below. A pixel that is one of the colours stays so.
 *
 * A map of the picture's own colours is dense, but has none beyond them. An error that points
 * outwards would grow until it made a speck, so there a fifth of each error is dropped.
 */
static u8 diffuse(uint32_t rgb, const uint32_t *colours, unsigned int count, int (*here)[3],
		  int (*below)[3])
{
	int parts = count > gamut.count ? 20 : 16;
	uint32_t wanted = 0;
	int light[3];
	u8 best;

	for (best = 0; best < count; best++)
		if (colours[best] == rgb)
			return best;
	for (int c = 0; c < 3; c++) {
		light[c] = gamut.linear[servga_channel(rgb, c)] + (*here)[c] / parts;
		light[c] = clamp(light[c], -SERVGA_LINEAR_MAX / 8, SERVGA_LINEAR_MAX * 9 / 8);
		wanted = wanted << 8 | servga_palette_from_linear(&gamut, max(light[c], 0));
	}
	best = servga_colour_nearest(colours, count, wanted, SERVGA_NO_COLOUR);
	for (int c = 0; c < 3; c++) {
		int error = light[c] - gamut.linear[servga_channel(colours[best], c)];

		here[1][c] += 7 * error;
		below[-1][c] += 3 * error;
		below[0][c] += 5 * error;
		below[1][c] += error;
	}
	return best;
}

/* Replaces each pixel by the index of one of @colours. */
static bool dither(uint32_t *pixel, unsigned int width, unsigned int height,
		   const uint32_t *colours, unsigned int count)
{
	int (*errors)[3] = calloc(2 * (width + 2), sizeof(*errors));

	if (!errors)
		return false;
	for (unsigned int y = 0; y < height; y++) {
		int (*here)[3] = errors + y % 2 * (width + 2);
		int (*below)[3] = errors + (y + 1) % 2 * (width + 2);

		memset(below, 0, (width + 2) * sizeof(*below));
		for (unsigned int x = 1; x <= width; x++, pixel++)
			*pixel = diffuse(*pixel, colours, count, here + x, below + x);
	}
	free(errors);
	return true;
}

/**
 * indexed_make() - Choose a colour map for a picture
 * @map: the result
 * @pixel: the picture as 0xRRGGBB, which is replaced by indices
 * @width: its pixels across
 * @height: its pixels down
 * @bits: the &servga_mode.palette_bits to which the display will round the map, or 0
 *
 * Return: false if memory runs out.
 */
bool indexed_make(struct indexed *map, uint32_t *pixel, unsigned int width, unsigned int height,
		  unsigned int bits)
{
	*map = (struct indexed){ .first = SERVGA_COLOURS };
	memset(candidates, 0, sizeof(candidates));
	servga_palette_init(&gamut, bits == 1 ? SERVGA_RGB121 : SERVGA_RGB222);

	if (bits == 1 || bits == 2) {
		map->count = gamut.count;
		memcpy(map->colour, gamut.rgb, sizeof(gamut.rgb));
	} else {
		count_bins(pixel, width * height);
		choose(map, BINS, INDEXED_ENTRIES - map->first);
		for (int round = 0; round < REFINE_ROUNDS; round++)
			refine(map);
	}

	if (!dither(pixel, width, height, map->colour, map->count))
		return false;
	for (unsigned int i = 0; i < width * height; i++)
		pixel[i] += map->first;
	return true;
}
