// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing a row of cells with the cheapest sequence of commands, for servga's PIC18 firmware
 *
 * Each command writes a "run" of consecutive cells, and has a cost to start and a cost for each
 * cell. The cheapest sequence is a shortest path along the row, which is found by dynamic
 * programming as in the Viterbi algorithm. For example, one unchanged cell within a word is cheaper
 * to write again (1 byte) than to skip (1 byte, and 1 to start the next run).
 *
 * The search keeps one path for each kind of run. So it may miss a byte that a costlier path would
 * have saved later, through the attribute that it leaves in the pen.
 */

#include <linux/kernel.h>

#include "pic18/pic18.h"

/* Costs are in quarters of a byte, because a packed cell costs three. */
#define BYTE		4
#define COST_MAX	0x4000

/**
 * enum servga_run - The kinds of run; all but the first and last use the pen's attribute
 * @RUN_SKIP: leaves cells as they are
 * @RUN_SPACE: blank cells
 * @RUN_TEXT: a byte for each cell's tile
 * @RUN_PACKED: six bits for each cell's tile
 * @RUN_REPEAT: one tile in every cell
 * @RUN_PAINT: changes the cells' attribute, and keeps their tiles
 * @RUN_CELLS: a tile and an attribute for each cell
 * @RUN_KINDS: the number of kinds
 */
enum servga_run {
	RUN_SKIP,
	RUN_SPACE,
	RUN_TEXT,
	RUN_PACKED,
	RUN_REPEAT,
	RUN_PAINT,
	RUN_CELLS,
	RUN_KINDS,
};

static const struct {
	u8 start;
	u8 cell;
} servga_run_cost[RUN_KINDS] = {
	[RUN_SKIP] = { BYTE, 0 },
	[RUN_SPACE] = { BYTE, 0 },
	[RUN_TEXT] = { BYTE, BYTE },
	[RUN_PACKED] = { BYTE, BYTE * 3 / 4 },
	[RUN_REPEAT] = { 3 * BYTE, 0 },
	[RUN_PAINT] = { 2 * BYTE, 0 },
	[RUN_CELLS] = { 2 * BYTE, 2 * BYTE },
};

/**
 * struct servga_path - The cheapest way found to a column, ending in one kind of run
 * @cost: the path's cost
 * @start: the column at which the last run starts
 * @attr: the pen's attribute during that run
 * @run: the kind of that run
 */
struct servga_path {
	u16 cost;
	u8 start;
	u8 attr;
	u8 run;
};

/* Returns the set of runs that can write a cell, given the right attribute. */
static unsigned int servga_runs_possible(u16 code, u16 shown_code, bool needed)
{
	unsigned int possible = BIT(RUN_TEXT) | BIT(RUN_REPEAT) | BIT(RUN_CELLS);
	u8 tile = servga_code_tile(code);

	if (!needed)
		possible |= BIT(RUN_SKIP);
	if (tile == SERVGA_BLANK)
		possible |= BIT(RUN_SPACE);
	if (tile < SERVGA_PACKED_TILES)
		possible |= BIT(RUN_PACKED);
	if (tile == servga_code_tile(shown_code))
		possible |= BIT(RUN_PAINT);
	return possible;
}

/* Changing the foreground takes one byte, and changing the background takes two. */
static unsigned int servga_runs_attr_cost(u8 from, u8 to)
{
	return (from != to) + (servga_attr_bg(from) != servga_attr_bg(to));
}

/* Sets @best[col + 1] to the cheapest path up to and including each column. */
static void servga_runs_search(const struct servga_shown *shown, const u16 *shown_codes,
			       unsigned int from, unsigned int to, const u16 *codes,
			       const bool *needed, struct servga_path *best)
{
	struct servga_path paths[RUN_KINDS];

	for (unsigned int run = 0; run < RUN_KINDS; run++)
		paths[run] = (struct servga_path){ .cost = COST_MAX, .run = run };
	best[from] = (struct servga_path){ .attr = shown->pen.attr };

	for (unsigned int col = from; col < to; col++) {
		const struct servga_path *prev = &best[col];
		unsigned int possible = servga_runs_possible(codes[col], shown_codes[col],
							     needed[col]);
		unsigned int base_cost = DIV_ROUND_UP(prev->cost, BYTE) * BYTE;
		u8 attr = servga_pic18_attr_for(shown, prev->attr, codes[col]);
		u8 attr_mask = servga_pic18_is_blank(shown, codes[col]) ? 0xf0 : 0xff;
		bool same_tile = col > from &&
				 servga_code_tile(codes[col]) == servga_code_tile(codes[col - 1]);

		best[col + 1].cost = COST_MAX;
		for (unsigned int run = 0; run < RUN_KINDS; run++) {
			struct servga_path *path = &paths[run];
			bool ignores_attr = run == RUN_SKIP || run == RUN_CELLS;
			unsigned int new_run_cost = base_cost + servga_run_cost[run].start;

			if (!(possible & BIT(run))) {
				path->cost = COST_MAX;
				continue;
			}
			if (!ignores_attr) {
				new_run_cost += BYTE * servga_runs_attr_cost(prev->attr, attr);
				if (((path->attr ^ attr) & attr_mask) ||
				    (run == RUN_REPEAT && !same_tile))
					path->cost = COST_MAX;
			}
			if (new_run_cost < path->cost) {
				path->cost = new_run_cost;
				path->start = col;
				path->attr = ignores_attr ? prev->attr : attr;
			}
			path->cost += servga_run_cost[run].cell;
			if (path->cost < best[col + 1].cost)
				best[col + 1] = *path;
		}
	}
}

/* Four tiles take three bytes: the fourth is split over the top two bits of the other three. */
static void servga_runs_pack(struct servga_screen *screen, const u16 *codes, unsigned int count)
{
	for (; count >= 4; count -= 4, codes += 4)
		for (unsigned int i = 0; i < 3; i++)
			servga_emit(screen, servga_code_tile(codes[i]) |
					    (servga_code_tile(codes[3]) << (2 * i + 2) & 0xc0));
	for (unsigned int i = 0; i < count; i++)
		servga_emit(screen, servga_code_tile(codes[i]));
}

static void servga_runs_put(struct servga_screen *screen, enum servga_run run, const u16 *codes,
			    unsigned int count)
{
	switch (run) {
	case RUN_SPACE:
		servga_emit(screen, SERVGA_OP_SPACE | count);
		break;
	case RUN_TEXT:
		servga_emit(screen, SERVGA_OP_TEXT | count);
		for (unsigned int i = 0; i < count; i++)
			servga_emit(screen, servga_code_tile(codes[i]));
		break;
	case RUN_PACKED:
		servga_emit(screen, SERVGA_OP_PACKED | count);
		servga_runs_pack(screen, codes, count);
		break;
	case RUN_REPEAT:
		servga_emit(screen, SERVGA_OP_REPEAT, count, servga_code_tile(codes[0]));
		break;
	case RUN_PAINT:
		servga_emit(screen, SERVGA_OP_PAINT, count);
		break;
	default:
		servga_emit(screen, SERVGA_OP_CELLS, count);
		for (unsigned int i = 0; i < count; i++)
			servga_emit(screen, servga_code_tile(codes[i]), servga_code_attr(codes[i]));
	}
}

/* Writes as much of a run as the batch has room for. Returns the number of cells. */
static unsigned int servga_runs_write(struct servga_screen *screen, unsigned int row,
				      const struct servga_path *path, unsigned int count,
				      const u16 *codes)
{
	struct servga_shown *shown = &screen->shown;
	u16 *shown_codes = &shown->code[row * SERVGA_COLUMNS + path->start];
	unsigned int cost = servga_run_cost[path->run].cell;
	unsigned int start = servga_run_cost[path->run].start / BYTE;
	/* Moving the pen and setting its attribute take up to two bytes each. */
	unsigned int min_room = 4 + start + DIV_ROUND_UP(cost, BYTE);

	if (servga_room(screen) < min_room)
		return 0;

	servga_pic18_goto(screen, path->start, row);
	servga_pic18_attr(screen, path->attr);
	if (cost)
		count = min(count, (servga_room(screen) - start) * BYTE / cost);

	codes += path->start;
	servga_runs_put(screen, path->run, codes, count);
	for (unsigned int i = 0; i < count; i++)
		shown_codes[i] = path->run == RUN_CELLS ? codes[i] :
				 servga_code(servga_code_tile(codes[i]), path->attr);
	shown->pen.col += count;
	if (shown->pen.col == SERVGA_COLUMNS) {
		shown->pen.col = 0;
		shown->pen.row = (shown->pen.row + 1) % shown->grid.rows;
	}
	return count;
}

/* Implements &servga_screen_ops.cells. */
unsigned int servga_pic18_cells(struct servga_screen *screen, unsigned int row, unsigned int from,
				unsigned int to, const u16 *codes, const bool *needed)
{
	struct servga_path best[SERVGA_COLUMNS + 1];
	u8 ends[SERVGA_COLUMNS];
	unsigned int runs = 0, last = to;

	while (from < last && !needed[from])
		from++;
	while (from < last && !needed[last - 1])
		last--;
	if (from == last)
		return to;

	servga_runs_search(&screen->shown, &screen->shown.code[row * SERVGA_COLUMNS], from, last,
			   codes, needed, best);
	for (unsigned int end = last; end > from; end = best[end].start)
		ends[runs++] = end;

	while (runs--) {
		const struct servga_path *path = &best[ends[runs]];
		unsigned int count = ends[runs] - path->start, written;

		if (path->run == RUN_SKIP)
			continue;
		written = servga_runs_write(screen, row, path, count, codes);
		if (written < count)
			return path->start + written;
	}
	return to;
}
