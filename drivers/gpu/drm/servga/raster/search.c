// SPDX-License-Identifier: GPL-2.0-only
/*
 * Motion estimation: finding the offset by which pixels have moved since the previous frame
 *
 * Nothing tells the driver of motion. So up to 32 changed pieces of the frame, the anchors, are
 * looked for in the raster, which still has a short hash (a key) of each pixel of the previous
 * frame. A rolling hash of one line of each anchor finds them all in one pass, as in the Rabin-Karp
 * string search. Each anchor's nearest match proposes an offset, and the offset at which most
 * anchors match wins. After a console has scrolled, for example, nearly all are found one row of
 * text lower.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "raster/convert.h"

#define SIDE		SERVGA_SIDE
#define WIDTH		SERVGA_ANCHOR_WIDTH
/* Each key is shifted by this as the next is added, so that it leaves a u32 after WIDTH steps. */
#define ROLL_SHIFT	(32 / WIDTH)
/* An anchor is given up after this many comparisons. More finds motion in textures, but slowly. */
#define TRIES_MAX	1024

static u32 servga_search_roll(u32 hash, u16 key)
{
	return (hash << ROLL_SHIFT) + (key + 1U) * 0x2545f491U;
}

static unsigned int servga_search_bucket(u32 hash)
{
	return hash * 0x9e3779b1U >> (32 - SERVGA_ANCHOR_HASH_BITS);
}

/* Returns whether the raster holds an anchor's pixels at an offset from it. */
static bool servga_anchor_matches(const struct servga_converter *conv,
				  const struct servga_anchor *anchor, int dx, int dy)
{
	int width = conv->raster->width, x = anchor->x + dx, y = anchor->y + dy;
	const u32 *source = conv->frame->pixel + anchor->y * width + anchor->x;

	if (x < 0 || x + WIDTH > width || y < 0 || y + SIDE > conv->raster->lines)
		return false;
	for (int line = 0; line < SIDE; line++, source += width)
		for (int n = 0; n < WIDTH; n++)
			if (!servga_raster_holds(conv, (y + line) * width + x + n, source[n]))
				return false;
	return true;
}

/* Makes an anchor at @x, @y. Returns false if its lines are flat, or it has not changed. */
static bool servga_search_add(struct servga_converter *conv, int x, int y)
{
	struct servga_search *search = &conv->search;
	struct servga_anchor *anchor = &search->anchor[search->anchors];
	int width = conv->raster->width, most = 0;
	const u32 *source = conv->frame->pixel + y * width + x;
	u8 *bucket;

	*anchor = (struct servga_anchor){ .x = x, .y = y, .tries = TRIES_MAX };
	for (int line = 0; line < SIDE; line++) {
		int edges = 0;

		for (int n = line * width + 1; n < line * width + WIDTH; n++)
			edges += !!((source[n] ^ source[n - 1]) & SERVGA_RGB_MASK);
		if (edges > most) {
			most = edges;
			anchor->line = line;
		}
	}
	if (!most || servga_anchor_matches(conv, anchor, 0, 0))
		return false;

	source += anchor->line * width;
	for (int n = 0; n < WIDTH; n++)
		anchor->hash = servga_search_roll(anchor->hash,
						  servga_raster_key(conv, source[n]));
	bucket = &search->bucket[servga_search_bucket(anchor->hash)];
	anchor->next = *bucket;
	*bucket = ++search->anchors;
	return true;
}

/* Spreads the anchors evenly over the changed cells. */
static void servga_search_pick(struct servga_converter *conv, struct servga_box changed)
{
	unsigned int columns = conv->grid.columns, i, seen = 0, due = 0;
	unsigned int count = bitmap_weight(conv->changed, conv->grid.cells);
	struct servga_search *search = &conv->search;

	search->anchors = 0;
	memset(search->bucket, 0, sizeof(search->bucket));

	for_each_set_bit(i, conv->changed, conv->grid.cells) {
		int x = min_t(int, i % columns * SIDE, servga_box_right(changed) - WIDTH);

		if (seen++ < due || !servga_search_add(conv, x, i / columns * SIDE))
			continue;
		if (search->anchors == SERVGA_ANCHORS)
			return;
		due = seen + count / SERVGA_ANCHORS;
	}
}

/* Tries the anchors whose line has @hash at the place where that line starts at @x, @y. */
static void servga_search_try(struct servga_converter *conv, u32 hash, int x, int y)
{
	struct servga_search *search = &conv->search;
	struct servga_anchor *anchor;

	for (u8 link = search->bucket[servga_search_bucket(hash)]; link; link = anchor->next) {
		int dx, dy;

		anchor = &search->anchor[link - 1];
		dx = x - anchor->x;
		dy = y - anchor->line - anchor->y;
		if (anchor->hash != hash || !anchor->tries ||
		    ((anchor->dx || anchor->dy) &&
		     abs(dx) + abs(dy) >= abs(anchor->dx) + abs(anchor->dy)))
			continue;
		anchor->tries--;
		if (servga_anchor_matches(conv, anchor, dx, dy)) {
			anchor->dx = dx;
			anchor->dy = dy;
		}
	}
}

/* Looks for the anchors in and beside the changed cells of a row. */
static void servga_search_row(struct servga_converter *conv,
			      unsigned int row)
{
	unsigned int start = row * conv->grid.columns,
		     end = start + conv->grid.columns;
	unsigned int first = find_next_bit(conv->changed, end, start), last = end - 1;
	const u8 *bucket = conv->search.bucket;
	int left, right;

	if (first == end)
		return;
	while (!test_bit(last, conv->changed))
		last--;
	left = max_t(int, (first - start) * SIDE - WIDTH, 0);
	right = min_t(int, (last + 1 - start) * SIDE + WIDTH, conv->raster->width);

	for (unsigned int y = row * SIDE; y < (row + 1) * SIDE; y++) {
		const u16 *pixel = servga_raster_at(conv->raster, 0, y);
		u32 hash = 0;

		for (int x = left; x < right; x++) {
			hash = servga_search_roll(hash, pixel[x] & conv->key_mask);
			if (bucket[servga_search_bucket(hash)] && x + 1 - WIDTH >= left)
				servga_search_try(conv, hash, x + 1 - WIDTH, y);
		}
	}
	cond_resched();
}

static unsigned int servga_search_votes(const struct servga_converter *conv, int dx, int dy)
{
	unsigned int votes = 0;

	for (unsigned int n = 0; (dx || dy) && n < conv->search.anchors; n++)
		votes += servga_anchor_matches(conv, &conv->search.anchor[n], dx, dy);
	return votes;
}

/**
 * servga_raster_search() - Find the offset by which most of the changed pixels have moved
 * @conv: the converter
 * @changed: the bounds of the changed cells
 * @copy: receives the offset
 *
 * Return: false if nothing seems to have moved.
 */
bool servga_raster_search(struct servga_converter *conv,
			  struct servga_box changed, struct servga_copy *copy)
{
	struct servga_search *search = &conv->search;
	unsigned int most;

	if (changed.width < WIDTH)
		return false;
	servga_search_pick(conv, changed);
	if (!search->anchors)
		return false;

	/* Motion tends to continue. If most anchors agree with the last offset, save the search. */
	*copy = conv->last_copy;
	most = servga_search_votes(conv, copy->dx, copy->dy);
	if (4 * most > 3 * search->anchors)
		return true;

	for (int y = changed.y; y < servga_box_bottom(changed); y += SIDE)
		servga_search_row(conv, y / SIDE);
	for (unsigned int n = 0; n < search->anchors; n++) {
		const struct servga_anchor *anchor = &search->anchor[n];
		unsigned int votes;

		if (anchor->dx == copy->dx && anchor->dy == copy->dy)
			continue;
		votes = servga_search_votes(conv, anchor->dx, anchor->dy);
		if (votes > most) {
			most = votes;
			copy->dx = anchor->dx;
			copy->dy = anchor->dy;
		}
	}
	return most;
}
