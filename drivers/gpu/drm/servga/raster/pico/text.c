// SPDX-License-Identifier: GPL-2.0-only
/*
 * Printing characters on the Pico: defining glyphs ("tiles"), moving the cursor ("pen"), and runs
 *
 * Adjacent cells in the same colours form a run, which can be sent as any sequence of four
 * commands: TEXT (a byte a cell), PACKED (four cells in three bytes, for tiles below 64), REPEAT
 * and SPACE. Dynamic programming finds the shortest: "a" and ten spaces become TEXT of one cell,
 * then SPACE of ten. Cells arrive one at a time, so the run is kept open at the end of the batch,
 * and is written again as each is added.
 *
 * If the link compresses, PACKED is left out. It would make the same word different bytes in each
 * place, and so hide the repeats.
 *
 * In a turned grid the Pico's rows run down the screen, as the lines of a rotated console do.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/pico/pico.h"

/* The most bytes for one cell: two palette entries, setting the colours, a move, and its run */
#define PRINT_COST	(2 * SERVGA_PICO_COLOUR_COST + 3 + 3 + 4)
/* SPACE prints this tile, so it stays blank. */
#define SPACE_TILE	0
#define TILE_HEAD	2
#define GOTO_SIDE	64
#define PACKED_GROUP	4

static_assert(PRINT_COST + TILE_HEAD + SERVGA_PICO_TILE_BYTES <= SERVGA_PICO_STEP);

static void servga_run_consider(struct servga_pico_run *run, u8 op, unsigned int cells,
				unsigned int cost)
{
	unsigned int start = run->count - cells;

	cost += run->cost[start];
	if (cost > run->cost[run->count])
		return;
	/* At the same cost, do not split a word: compression would no longer recognise it. */
	if (cost == run->cost[run->count] && start && run->tile[start] != SPACE_TILE)
		return;
	run->cost[run->count] = cost;
	run->op[run->count] = op;
	run->cells[run->count] = cells;
}

/* Adds a cell, and finds the cheapest operation to end with it. */
static void servga_run_add(struct servga_raster *raster, u8 tile)
{
	bool pack = !(raster->base.batch->features & SERVGA_FEATURE_DEFLATE);
	struct servga_pico_run *run = &to_pico(raster)->run;
	/* The distance from the end to the earliest tile so far that PACKED cannot hold */
	unsigned int unpacked = 0;
	bool same = true;

	run->tile[run->count++] = tile;
	run->cost[run->count] = U8_MAX;
	for (unsigned int cells = 1; cells <= min_t(u32, run->count, SERVGA_COLUMNS); cells++) {
		u8 first = run->tile[run->count - cells];

		same &= first == tile;
		if (first >= SERVGA_PACKED_TILES)
			unpacked = cells;
		servga_run_consider(run, SERVGA_OP_TEXT, cells, 1 + cells);
		if (pack && unpacked <= cells % PACKED_GROUP)
			servga_run_consider(run, SERVGA_OP_PACKED, cells,
					    1 + cells - cells / PACKED_GROUP);
		if (same)
			servga_run_consider(run, tile ? SERVGA_OP_REPEAT : SERVGA_OP_SPACE, cells,
					    tile ? 3 : 1);
	}
}

static void servga_run_write_op(u8 *to, u8 op, const u8 *tile, unsigned int cells)
{
	*to++ = op == SERVGA_OP_REPEAT ? op : op + cells;
	if (op == SERVGA_OP_REPEAT) {
		to[0] = cells;
		to[1] = *tile;
		return;
	}
	for (; op == SERVGA_OP_PACKED && cells >= PACKED_GROUP; cells -= PACKED_GROUP) {
		for (int n = 0; n < 3; n++)
			*to++ = tile[n] | tile[3] >> (4 - 2 * n) << 6;
		tile += PACKED_GROUP;
	}
	if (op != SERVGA_OP_SPACE)
		memcpy(to, tile, cells);
}

/* Appends the run to the batch, from its last operation back, and leaves it open. */
static void servga_run_write(struct servga_raster *raster)
{
	const struct servga_pico_run *run = &to_pico(raster)->run;
	struct servga_encoder *enc = &raster->base;
	u8 bytes[U8_MAX];

	for (unsigned int end = run->count; end; end -= run->cells[end]) {
		unsigned int start = end - run->cells[end];

		servga_run_write_op(bytes + run->cost[start], run->op[end], run->tile + start,
				    run->cells[end]);
	}
	enc->open_at = enc->batch->size;
	servga_batch_write(enc->batch, bytes, run->cost[run->count]);
	enc->open_until = enc->batch->size;
}

/*
 * Compresses a tile: each eight lines become a mask of those that differ from the line above, and
 * then only those lines. Returns the size, or @limit, the plain size, if nothing is saved.
 */
static unsigned int servga_pico_mask(u8 *to, const u8 *tile, unsigned int height,
				     unsigned int limit)
{
	unsigned int size = 0, mask = 0;

	for (unsigned int n = 0; n < limit; n++) {
		unsigned int y = n % height;

		if (size + 2 > limit)
			return limit;
		if (y % 8 == 0) {
			mask = size++;
			to[mask] = 0;
		}
		if (tile[n] != (y ? tile[n - 1] : 0)) {
			to[mask] |= 0x80 >> y % 8;
			to[size++] = tile[n];
		}
	}
	return size;
}

/* Defines a tile for a glyph, ahead of any open run. Returns its number. */
static u8 servga_pico_define(struct servga_raster *raster, const struct servga_glyph *glyph)
{
	struct servga_raster_shown *shown = &raster->shown;
	unsigned int height = shown->text.height, size = servga_text_glyph_size(&shown->text);
	u8 number = servga_glyphs_add(&shown->glyphs, glyph, SERVGA_TILES - 1);
	u8 *tile = to_pico(raster)->tile[number], masked[SERVGA_PICO_TILE_BYTES];
	bool open = servga_encoder_is_open(&raster->base),
	     numbered = number != to_pico(raster)->pen.tile;
	unsigned int masked_size;

	for (unsigned int n = 0; n < size; n++)
		tile[n] = glyph->line[n % height] >> (n < height ? 8 : 0);
	masked_size = servga_pico_mask(masked, tile, height, size);

	if (open)
		raster->base.batch->size = raster->base.open_at;
	servga_emit(raster, SERVGA_OP_TILES | (numbered ? SERVGA_TILES_NUMBERED : 0) |
			    (masked_size < size ? SERVGA_TILES_MASKED : 0));
	if (numbered)
		servga_emit(raster, number);
	servga_batch_write(raster->base.batch, masked_size < size ? masked : tile, masked_size);
	if (open)
		servga_run_write(raster);

	to_pico(raster)->pen.tile = number + 1;
	return number;
}

/* Returns the tile of a glyph of two colours, which it may swap; or -1 if there is no room. */
static int servga_pico_tile(struct servga_raster *raster, struct servga_glyph *glyph)
{
	struct servga_raster_shown *shown = &raster->shown;
	int number = servga_glyphs_find(&shown->glyphs, glyph, &shown->text);
	unsigned int ink = 0;

	if (!number) {
		if (servga_room(raster) <
		    TILE_HEAD + servga_text_glyph_size(&shown->text) + PRINT_COST)
			return -1;
		/* Make the commoner colour the background, as it is in the cells beside. */
		for (unsigned int y = 0; y < shown->text.height; y++)
			ink += hweight16(glyph->line[y]);
		if (2 * ink > shown->text.width * shown->text.height)
			servga_glyph_invert(glyph, &shown->text);
		number = servga_pico_define(raster, glyph);
	}
	servga_glyphs_touch(&shown->glyphs, number);
	return number;
}

static void servga_pico_goto(struct servga_raster *raster, unsigned int col, unsigned int row)
{
	const struct servga_pico_pen *pen = &to_pico(raster)->pen;

	if (row == pen->row && col - pen->col <= SERVGA_SKIP_MAX) {
		if (col != pen->col)
			servga_emit(raster, SERVGA_OP_SKIP + col - pen->col - 1);
	} else if (row == pen->row && col + 1 == pen->col) {
		servga_emit(raster, SERVGA_OP_BACK);
	} else if (row == pen->row + 1U && !col) {
		servga_emit(raster, SERVGA_OP_NEWLINE);
	} else if (max(col, row) < GOTO_SIDE) {
		servga_emit(raster, SERVGA_OP_GOTO + row / 4, row % 4 * GOTO_SIDE + col);
	} else {
		servga_emit(raster, SERVGA_OP_PLACE, col, row);
	}
}

/* Returns whether the @gap cells before one are all in the colour @bg, like spaces. */
static bool servga_pico_is_spaces(const struct servga_raster *raster, struct servga_box cell,
				  unsigned int gap, u16 bg)
{
	struct servga_box before = cell;

	if (raster->shown.turned) {
		before.height *= gap;
		before.y -= before.height;
	} else {
		before.width *= gap;
		before.x -= before.width;
	}
	for (int y = before.y; y < servga_box_bottom(before); y++)
		for (int x = before.x; x < servga_box_right(before); x++)
			if (servga_raster_colour(raster, x, y) != bg)
				return false;
	return true;
}

bool servga_pico_print(struct servga_raster *raster, struct servga_box cell,
		       struct servga_glyph *glyph)
{
	unsigned int col = cell.x / cell.width, row = cell.y / cell.height, gap;
	bool last_col = servga_box_right(cell) + cell.width > raster->width;
	bool last_row = servga_box_bottom(cell) + cell.height > raster->lines;
	struct servga_pico_pen *pen = &to_pico(raster)->pen;
	int tile = SPACE_TILE;

	if (raster->shown.turned) {
		swap(col, row);
		swap(last_col, last_row);
	}
	gap = col - pen->col;
	if (servga_room(raster) < PRINT_COST)
		return false;
	if (glyph->fg != glyph->bg)
		tile = servga_pico_tile(raster, glyph);
	if (tile < 0)
		return false;
	servga_pico_pen(raster, glyph->fg, glyph->bg);

	if (servga_encoder_is_open(&raster->base) && row == pen->row && pen->col &&
	    gap <= SERVGA_SKIP_MAX && servga_pico_is_spaces(raster, cell, gap, glyph->bg)) {
		raster->base.batch->size = raster->base.open_at;
		while (gap--)
			servga_run_add(raster, SPACE_TILE);
	} else {
		servga_pico_goto(raster, col, row);
		to_pico(raster)->run.count = 0;
	}
	servga_run_add(raster, tile);
	servga_run_write(raster);

	pen->col = last_col ? 0 : col + 1;
	pen->row = !last_col ? row : last_row ? 0 : row + 1;
	return true;
}
