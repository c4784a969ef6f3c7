// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the commands that send the stale pixels of one character cell
 *
 * Stale pixels are those that the display does not have yet. The choice is greedy. It takes the
 * first of these that applies and saves bytes: a fill, a copy of equal pixels that the display
 * already has nearby, a character, or a bitmap. Fills and bitmaps grow right and down over other
 * stale pixels, and copies grow right, for as long as that pays. So clearing a window costs one
 * fill, found at its top left cell.
 */

#include <linux/kernel.h>

#include "raster/send.h"

/*
 * Stale pixels no higher than a cell divided by this go as a bitmap, unless the display already has
 * their character. A character would cost more now, but might be used again.
 */
#define SLIVER_DIVISOR	4
/* How many rows above are searched for the same text, as in a table. Each costs CPU time. */
#define REPEAT_ROWS	5

/**
 * struct servga_patch - A cell of the text grid, as it is about to be painted
 * @cell: the cell
 * @stale: the bounds of its stale pixels
 * @is_text: whether it has stale pixels, and is best sent as a character
 * @glyph: that character
 */
struct servga_patch {
	struct servga_box cell;
	struct servga_box stale;
	bool is_text;
	struct servga_glyph glyph;
};

static struct servga_box servga_stale_bounds(const struct servga_raster *raster,
					     struct servga_box box)
{
	int top = -1, bottom = 0;
	u32 columns = 0;

	for (int y = box.y; y < servga_box_bottom(box); y++) {
		const u16 *pixel = servga_raster_at(raster, box.x, y);
		u32 line = 0;

		if (!test_bit(y, raster->stale_lines))
			continue;
		for (int x = 0; x < box.width; x++)
			line |= pixel[x] / SERVGA_PIXEL_STALE << x;
		if (!line)
			continue;
		columns |= line;
		top = top < 0 ? y : top;
		bottom = y + 1;
	}
	if (!columns)
		return (struct servga_box){};
	return (struct servga_box){
		box.x + __ffs(columns), top, fls(columns) - __ffs(columns), bottom - top
	};
}

static void servga_mark_sent(const struct servga_raster *raster, struct servga_box box)
{
	for (int y = box.y; y < servga_box_bottom(box); y++) {
		u16 *pixel = servga_raster_at(raster, box.x, y);

		for (int x = 0; x < box.width; x++)
			pixel[x] &= ~SERVGA_PIXEL_STALE;
	}
}

/* Returns whether a patch has only a few stale lines, and small bitmaps are cheap. */
static bool servga_patch_is_sliver(const struct servga_raster *raster,
				   const struct servga_patch *patch)
{
	return raster->ops->costs.shape_pixels && !raster->shown.is_console &&
	       SLIVER_DIVISOR * patch->stale.height <= patch->cell.height;
}

static bool servga_patch_is_text(const struct servga_raster *raster, struct servga_patch *patch)
{
	const struct servga_text_grid *text = &raster->shown.text;
	struct servga_box cell = patch->cell, stale = patch->stale;

	if (!stale.width || cell.width < text->width || cell.height < text->height)
		return false;
	if (!raster->ops->last_cell && servga_box_right(cell) == raster->width &&
	    servga_box_bottom(cell) == raster->lines)
		return false;
	/* A sliver of a photo is not worth a character, which would never be used again. */
	if (2 * stale.width * stale.height <= cell.width * cell.height &&
	    servga_raster_is_dithered(raster, stale.x, stale.y))
		return false;
	if (!servga_glyph_read(&patch->glyph, raster, cell))
		return false;
	/* Nor are the few lines that smooth scrolling uncovers, unless it is already defined. */
	return !servga_patch_is_sliver(raster, patch) || patch->glyph.fg == patch->glyph.bg ||
	       servga_glyphs_find(&raster->shown.glyphs, &patch->glyph, text);
}

/* Examines the cell that holds a pixel. */
static void servga_patch_read(const struct servga_raster *raster, struct servga_patch *patch, int x,
			      int y)
{
	patch->cell = servga_text_cell(raster, x, y);
	patch->stale = servga_stale_bounds(raster, patch->cell);
	patch->is_text = servga_patch_is_text(raster, patch);
}

/* Returns -1 unless a box is all in one colour, and otherwise whether any of it is stale. */
static int servga_fill_test(const struct servga_raster *raster, struct servga_box box, u16 colour)
{
	u16 any = 0;

	for (int y = box.y; y < servga_box_bottom(box); y++) {
		const u16 *pixel = servga_raster_at(raster, box.x, y);

		for (int x = 0; x < box.width; x++) {
			if ((pixel[x] & raster->colour_mask) != colour)
				return -1;
			any |= pixel[x];
		}
	}
	return any / SERVGA_PIXEL_STALE;
}

/* Extends a box of one colour right and then down, as far as the last stale pixels in it. */
static struct servga_box servga_fill_grow(const struct servga_raster *raster, struct servga_box box,
					  u16 colour)
{
	for (int x = servga_box_right(box), stale = 0; stale >= 0 && x < raster->width; x++) {
		stale = servga_fill_test(raster, (struct servga_box){ x, box.y, 1, box.height },
					 colour);
		if (stale > 0)
			box.width = x + 1 - box.x;
	}
	for (int y = servga_box_bottom(box), stale = 0; stale >= 0 && y < raster->lines; y++) {
		stale = servga_fill_test(raster, (struct servga_box){ box.x, y, box.width, 1 },
					 colour);
		if (stale > 0)
			box.height = y + 1 - box.y;
	}
	return box;
}

/* Returns whether a fill is cheaper than sending, one by one, the cells that it would finish. */
static bool servga_fill_pays(const struct servga_raster *raster, struct servga_box box)
{
	const struct servga_raster_ops *ops = raster->ops;
	struct servga_patch patch;
	unsigned int saving = 0;

	for (int y = box.y; y < servga_box_bottom(box); y = servga_box_bottom(patch.cell)) {
		unsigned int skipped = y == box.y ? 0 : ops->costs.move;

		for (int x = box.x; x < servga_box_right(box); x = servga_box_right(patch.cell)) {
			struct servga_box both;

			servga_patch_read(raster, &patch, x, y);
			both = servga_box_union(box, patch.stale);
			if (!patch.stale.width || memcmp(&both, &box, sizeof(box))) {
				skipped += skipped < ops->costs.move;
				continue;
			}
			saving += patch.is_text ? skipped + 1 :
						  ops->bitmap_cost(raster, patch.stale);
			skipped = 0;
			if (saving > ops->costs.fill)
				return true;
		}
	}
	return false;
}

/* Returns the box to fill for a patch, or an empty one. */
static struct servga_box servga_fill_find(const struct servga_raster *raster,
					  const struct servga_patch *patch, u16 colour)
{
	struct servga_box box;

	if (servga_fill_test(raster, patch->stale, colour) < 0)
		return (struct servga_box){};
	box = servga_fill_test(raster, patch->cell, colour) < 0 ? patch->stale : patch->cell;
	box = servga_fill_grow(raster, box, colour);
	return servga_fill_pays(raster, box) ? box : (struct servga_box){};
}

/* Returns whether the display has the wanted pixels of a box at an offset from it. */
static bool servga_repeat_test(const struct servga_raster *raster, struct servga_box box, int dx,
			       int dy)
{
	for (int y = box.y; y < servga_box_bottom(box); y++) {
		const u16 *pixel = servga_raster_at(raster, box.x, y);
		const u16 *other = pixel + dy * raster->width + dx;

		for (int x = 0; x < box.width; x++)
			if (other[x] & SERVGA_PIXEL_STALE ||
			    (other[x] ^ pixel[x]) & raster->colour_mask)
				return false;
	}
	return true;
}

/* Lengthens a copy to as many cells of a row, from @cell on, as repeat at an offset. */
static void servga_repeat_try(const struct servga_raster *raster, struct servga_copy *best,
			      struct servga_box cell, int dx, int dy)
{
	struct servga_box box = {};

	while (cell.width && servga_repeat_test(raster, cell, dx, dy)) {
		box = servga_box_union(box, cell);
		if (servga_box_right(cell) == raster->width)
			break;
		cell = servga_text_cell(raster, servga_box_right(cell), cell.y);
	}
	if (box.width > best->to.width)
		*best = (struct servga_copy){ box, dx, dy };
}

/*
 * Returns a copy that paints a patch, or an empty one. A gradient or a dithered flat colour repeats
 * every 8 pixels, across or down. Each copy doubles the width from which the next can be taken.
 */
static struct servga_copy servga_repeat_find(const struct servga_raster *raster,
					     const struct servga_patch *patch)
{
	const struct servga_raster_ops *ops = raster->ops;
	int period = SERVGA_SIDE;
	int above = DIV_ROUND_UP(patch->cell.height, period) * period;
	struct servga_copy best = {};

	if (above <= patch->cell.y)
		servga_repeat_try(raster, &best, patch->cell, 0, -above);
	for (int left = SERVGA_CELL_WIDTH; left <= patch->cell.x; left *= 2)
		servga_repeat_try(raster, &best, patch->cell, -left, 0);
	if (best.to.width && ops->bitmap_cost(raster, patch->stale) <= ops->costs.copy)
		return (struct servga_copy){};
	return best;
}

/* Returns a copy from a row just above that is cheaper than printing a patch and those after it. */
static struct servga_copy servga_repeat_text(const struct servga_raster *raster,
					     const struct servga_patch *patch)
{
	const struct servga_raster_ops *ops = raster->ops;
	struct servga_box cell = patch->cell;
	struct servga_copy best = {};
	bool was_stale = true;
	unsigned int saving = 0;

	for (int rows = 1; rows <= REPEAT_ROWS && rows * cell.height <= cell.y; rows++)
		servga_repeat_try(raster, &best, cell, 0, -rows * cell.height);
	for (; servga_box_right(cell) <= servga_box_right(best.to); cell.x += cell.width) {
		bool stale = servga_stale_bounds(raster, cell).width;

		saving += stale * (1 + !was_stale);
		was_stale = stale;
		if (saving > ops->costs.copy + 2U * ops->costs.move)
			return best;
	}
	return (struct servga_copy){};
}

/**
 * struct servga_bitmap - A bitmap while it grows
 * @box: its pixels
 * @cost: their cost
 * @is_cut: whether it stopped for lack of room
 */
struct servga_bitmap {
	struct servga_box box;
	unsigned int cost;
	bool is_cut;
};

/* Adds a box to a bitmap, unless that needs too much room or a bitmap of its own is cheaper. */
static bool servga_bitmap_add(const struct servga_raster *raster, struct servga_bitmap *bitmap,
			      struct servga_box more)
{
	const struct servga_raster_ops *ops = raster->ops;
	struct servga_box both = servga_box_union(bitmap->box, more);
	unsigned int cost = ops->bitmap_cost(raster, both);

	bitmap->is_cut = cost > servga_room(raster);
	if (bitmap->is_cut || cost > bitmap->cost + ops->bitmap_cost(raster, more))
		return false;
	bitmap->box = both;
	bitmap->cost = cost;
	return true;
}

/* Returns the bounds of what is stale in the row of cells below a box; empty if any is text. */
static struct servga_box servga_bitmap_below(const struct servga_raster *raster,
					     struct servga_box box, int y)
{
	struct servga_box stale = {};
	struct servga_patch patch;

	for (int x = box.x; x < servga_box_right(box); x = servga_box_right(patch.cell)) {
		servga_patch_read(raster, &patch, x, y);
		if (patch.is_text)
			return (struct servga_box){};
		stale = servga_box_union(stale, patch.stale);
	}
	return stale;
}

static void servga_bitmap_grow(const struct servga_raster *raster, struct servga_bitmap *bitmap,
			       struct servga_box cell)
{
	struct servga_patch patch = { .cell = cell };
	int gap = 0;

	while (servga_box_right(patch.cell) < raster->width) {
		servga_patch_read(raster, &patch, servga_box_right(patch.cell), cell.y);
		gap = patch.stale.width ? 0 : gap + 1;
		if (gap && gap <= raster->ops->costs.skip_cells)
			continue;
		if (gap || (patch.is_text && !servga_patch_is_sliver(raster, &patch)) ||
		    !servga_bitmap_add(raster, bitmap, patch.stale))
			break;
	}
	for (int y = servga_box_bottom(cell); y < raster->lines && !bitmap->is_cut;
	     y += raster->shown.text.height) {
		struct servga_box below = servga_bitmap_below(raster, bitmap->box, y);

		if (!below.width || !servga_bitmap_add(raster, bitmap, below))
			break;
	}
}

/* Returns the box to send as a bitmap for a patch, or an empty one to wait for more room. */
static struct servga_box servga_bitmap_find(const struct servga_raster *raster,
					    const struct servga_patch *patch)
{
	const struct servga_raster_ops *ops = raster->ops;
	struct servga_bitmap bitmap = {
		.box = patch->stale, .cost = ops->bitmap_cost(raster, patch->stale),
	};

	/* A large cell goes in several parts. */
	while (bitmap.cost > servga_room(raster) && bitmap.box.height > 1) {
		bitmap.box.height--;
		bitmap.cost = ops->bitmap_cost(raster, bitmap.box);
		bitmap.is_cut = true;
	}
	bitmap.is_cut |= bitmap.cost > servga_room(raster);
	if (!bitmap.is_cut)
		servga_bitmap_grow(raster, &bitmap, patch->cell);
	return bitmap.is_cut && !servga_encoder_has_step(&raster->base) ? (struct servga_box){} :
									  bitmap.box;
}

/* Sends one operation for a patch. Returns what it painted, which is nothing if it had no room. */
static struct servga_box servga_patch_paint(struct servga_raster *raster,
					    struct servga_patch *patch)
{
	const struct servga_raster_ops *ops = raster->ops;
	u16 colour = servga_raster_colour(raster, patch->stale.x,
					  patch->stale.y);
	struct servga_copy copy;
	struct servga_box box;

	if (servga_room(raster) < ops->costs.copy)
		return (struct servga_box){};

	box = servga_fill_find(raster, patch, colour);
	if (box.width) {
		ops->fill(raster, box, colour);
		return box;
	}
	copy = patch->is_text ? servga_repeat_text(raster, patch) :
				servga_repeat_find(raster, patch);
	if (copy.to.width) {
		ops->copy(raster, &copy);
		return copy.to;
	}
	if (patch->is_text)
		return ops->print(raster, patch->cell, &patch->glyph) ? patch->cell : box;

	box = servga_bitmap_find(raster, patch);
	if (box.width)
		ops->bitmap(raster, box);
	return box;
}

/**
 * servga_paint_cell() - Send the stale pixels of a cell of the text grid, and perhaps others
 * @raster: the raster; progress is certain if its batch has &servga_encoder_ops.step_size free
 * @cell: the cell
 *
 * Return: false if the batch became too full first.
 */
bool servga_paint_cell(struct servga_raster *raster, struct servga_box cell)
{
	struct servga_patch patch;

	for (;;) {
		struct servga_box painted;

		servga_patch_read(raster, &patch, cell.x, cell.y);
		if (!patch.stale.width)
			return true;
		painted = servga_patch_paint(raster, &patch);
		if (!painted.width)
			return false;
		servga_mark_sent(raster, painted);
	}
}
