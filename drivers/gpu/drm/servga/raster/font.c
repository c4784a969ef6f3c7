// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guessing the character grid of a terminal program, such as xterm, from the pixels alone
 *
 * Text is cheapest to send as characters of the right size, but only the Linux console tells the
 * driver its font. So this counts the colour changes down each column of pixels, and along each
 * line. The gaps between letters have hardly any: in a font 6 wide, every sixth column has a low
 * count. The shortest period with such gaps gives the width, and likewise the height. The new grid
 * is adopted if sending the screen in it would cost under three quarters as much, since a change of
 * grid means defining every glyph again.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "raster/send.h"

/* The smallest font that is looked for. Smaller periods are mostly the strokes within letters. */
#define WIDTH_MIN	5
#define HEIGHT_MIN	8
/*
 * A gap may exceed the lowest count by the mean count divided by this. A tighter limit finds a
 * multiple of the true size when letters touch; a looser one finds gaps that are not there.
 */
#define GAP_DIVISOR	8

/**
 * servga_glyph_read() - Describe a cell of the raster as a glyph
 * @glyph: the result, with the top right pixel as its background
 * @raster: the raster
 * @cell: the cell
 *
 * Return: false if the cell has more than two colours.
 */
bool servga_glyph_read(struct servga_glyph *glyph, const struct servga_raster *raster,
		       struct servga_box cell)
{
	u16 bg = servga_raster_colour(raster, servga_box_right(cell) - 1, cell.y), fg = bg;

	*glyph = (struct servga_glyph){ .bg = bg };
	for (int y = 0; y < cell.height; y++) {
		const u16 *pixel = servga_raster_at(raster, cell.x, cell.y + y);

		for (int x = 0; x < cell.width; x++) {
			u16 colour = pixel[x] & raster->colour_mask;

			if (colour == bg)
				continue;
			if (colour != fg && fg != bg)
				return false;
			fg = colour;
			glyph->line[y] |= 0x8000 >> x;
		}
	}
	glyph->fg = fg;
	return true;
}

static void servga_font_count_edges(struct servga_font_search *search,
				    const struct servga_raster *raster)
{
	memset(search, 0, sizeof(*search));
	for (int y = 1; y < raster->lines; y++) {
		for (int x = 1; x < raster->width; x++) {
			const u16 *pixel = servga_raster_at(raster, x, y);

			if ((x == 1 || !(x % SERVGA_CELL_WIDTH)) &&
			    servga_raster_is_dithered(raster, x, y)) {
				x |= SERVGA_CELL_WIDTH - 1;
				continue;
			}
			search->column_edges[x] += !!((*pixel ^ pixel[-raster->width]) &
						      raster->colour_mask);
			search->line_edges[y] += !!((*pixel ^ pixel[-1]) & raster->colour_mask);
		}
		cond_resched();
	}
}

/* Returns 256 times the mean of every @period'th count, from number @phase. */
static unsigned int servga_font_mean(const u16 *edges, int size, int period, int phase)
{
	unsigned int sum = 0;

	for (int n = phase; n < size; n += period)
		sum += edges[n];
	return 256 * sum / DIV_ROUND_UP(size - phase, period);
}

/* Returns the shortest period at which gaps recur, and sets @origin to the place after one. */
static u8 servga_font_period(const u16 *edges, int size, int shortest, int longest, u8 *origin)
{
	unsigned int gap = UINT_MAX;

	for (int period = shortest; period <= longest; period++)
		for (int phase = 0; phase < period; phase++)
			gap = min(gap, servga_font_mean(edges, size, period, phase));
	gap += servga_font_mean(edges, size, 1, 0) / GAP_DIVISOR;

	for (int period = shortest;; period++) {
		unsigned int least = gap + 1;

		/* Without a margin the whole screen can be scrolled, so origin 0 wins a tie. */
		for (int start = 0; start < period; start++) {
			unsigned int mean = servga_font_mean(edges, size, period,
							     (start ?: period) - 1);

			if (mean < least) {
				least = mean;
				*origin = start;
			}
		}
		if (least <= gap)
			return period;
	}
}

/* Returns roughly the bytes that the screen, but for its photos, would cost in a grid. */
static unsigned int servga_font_cost(struct servga_font_search *search,
				     const struct servga_raster *raster,
				     const struct servga_text_grid *text)
{
	unsigned int define = raster->ops->costs.glyph + servga_text_glyph_size(text), cost = 0;
	struct servga_glyph glyph;

	bitmap_zero(search->seen, 1 << SERVGA_SEEN_BITS);
	for (int y = text->y; y + text->height <= raster->lines; y += text->height) {
		for (int x = text->x; x + text->width <= raster->width; x += text->width) {
			struct servga_box cell = { x, y, text->width, text->height };
			unsigned int hash;

			if (servga_raster_is_dithered(raster, x, y))
				continue;
			if (!servga_glyph_read(&glyph, raster, cell)) {
				cost += text->width * text->height / 4;
			} else if (glyph.fg != glyph.bg) {
				hash = servga_glyph_hash(&glyph) >> (64 - SERVGA_SEEN_BITS);
				cost += 1 + (test_bit(hash, search->seen) ? 0 : define);
				__set_bit(hash, search->seen);
			}
		}
		cond_resched();
	}
	return cost;
}

/* Returns a grid if it is clearly better than the one in use, and otherwise that one. */
static struct servga_text_grid servga_font_choose(struct servga_font_search *search,
						  const struct servga_raster *raster,
						  struct servga_text_grid rival)
{
	if (memcmp(&rival, &raster->shown.text, sizeof(rival)) &&
	    4 * servga_font_cost(search, raster, &rival) <
	    3 * servga_font_cost(search, raster, &raster->shown.text))
		return rival;
	return raster->shown.text;
}

/* Returns the grid that suits the text on the screen: the one in use, unless another is better. */
struct servga_text_grid servga_font_find(struct servga_font_search *search,
					 const struct servga_raster *raster)
{
	struct servga_text_grid found = {};

	servga_font_count_edges(search, raster);
	found.width = servga_font_period(search->column_edges, raster->width, WIDTH_MIN,
					 SERVGA_GLYPH_WIDTH_MAX, &found.x);
	found.height = servga_font_period(search->line_edges, raster->lines, HEIGHT_MIN,
					  SERVGA_GLYPH_HEIGHT_MAX, &found.y);
	return servga_font_choose(search, raster, found);
}

/*
 * Returns the better origin for the grid of a turned console. Nothing says which way fbcon has
 * turned it: clockwise, the part of a cell that is left over is on the left, and otherwise on top.
 */
struct servga_text_grid servga_font_align(struct servga_font_search *search,
					  const struct servga_raster *raster)
{
	struct servga_text_grid clockwise = raster->shown.text, other = clockwise;

	clockwise.x = raster->width % clockwise.width;
	clockwise.y = 0;
	other.x = 0;
	other.y = raster->lines % other.height;
	clockwise = servga_font_choose(search, raster, clockwise);
	return memcmp(&clockwise, &raster->shown.text, sizeof(clockwise)) ?
	       clockwise : servga_font_choose(search, raster, other);
}
