// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18F47K42 board: the cheapest runs for a row of cells
 *
 * Every kind of run has a price to start and a price for each cell, so the best sequence is a
 * shortest path along the row. That alone decides when to skip a gap and when to write through
 * it. The search keeps one path for each kind of run, and so may miss a byte that a dearer path
 * would have saved later through the attribute that it leaves in the pen.
 */

#include <linux/kernel.h>

#include "display/pic18/pic18.h"

/* Prices are in quarters of a byte: a packed cell costs three. */
#define BYTE	4
#define NEVER	0x4000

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
 * @cost: its price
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
static unsigned int servga_runs_possible(u64 code, u16 held, bool needed)
{
	unsigned int possible = BIT(RUN_TEXT) | BIT(RUN_REPEAT) | BIT(RUN_CELLS);
	u8 tile = servga_code_tile(code);

	if (!needed)
		possible |= BIT(RUN_SKIP);
	if (tile == SERVGA_BLANK)
		possible |= BIT(RUN_SPACE);
	if (tile < SERVGA_PACKED_TILES)
		possible |= BIT(RUN_PACKED);
	if (tile == servga_code_tile(held))
		possible |= BIT(RUN_PAINT);
	return possible;
}

/* Fills in @best[col + 1], the cheapest path that has dealt with each column. */
static void servga_runs_search(const struct servga_shown *shown, const u64 *held,
			       unsigned int from, unsigned int to, const u64 *codes,
			       const bool *needed, struct servga_path *best)
{
	struct servga_path paths[RUN_KINDS];

	for (unsigned int run = 0; run < RUN_KINDS; run++)
		paths[run] = (struct servga_path){ .cost = NEVER, .run = run };
	best[from] = (struct servga_path){ .attr = shown->pen.attr };

	for (unsigned int col = from; col < to; col++) {
		const struct servga_path *before = &best[col];
		unsigned int possible = servga_runs_possible(codes[col], held[col], needed[col]);
		unsigned int paid = DIV_ROUND_UP(before->cost, BYTE) * BYTE;
		u8 attr = servga_pic18_attr_for(shown, before->attr, codes[col]);
		u8 attr_mask = servga_pic18_is_blank(shown, codes[col]) ? 0xf0 : 0xff;
		bool same = col > from &&
			    servga_code_tile(codes[col]) == servga_code_tile(codes[col - 1]);

		best[col + 1].cost = NEVER;
		for (unsigned int run = 0; run < RUN_KINDS; run++) {
			struct servga_path *path = &paths[run];
			bool penless = run == RUN_SKIP || run == RUN_CELLS;
			unsigned int fresh = paid + servga_run_cost[run].start;

			if (!(possible & BIT(run))) {
				path->cost = NEVER;
				continue;
			}
			if (!penless) {
				fresh += BYTE * servga_pic18_attr_cost(before->attr, attr);
				if (((path->attr ^ attr) & attr_mask) ||
				    (run == RUN_REPEAT && !same))
					path->cost = NEVER;
			}
			if (fresh < path->cost) {
				path->cost = fresh;
				path->start = col;
				path->attr = penless ? before->attr : attr;
			}
			path->cost += servga_run_cost[run].cell;
			if (path->cost < best[col + 1].cost)
				best[col + 1] = *path;
		}
	}
}

/* Four tiles take three bytes: the fourth rides in the top two bits of the other three. */
static void servga_runs_pack(struct servga_paint_ctx *ctx, const u64 *codes, unsigned int count)
{
	for (; count >= 4; count -= 4, codes += 4)
		for (unsigned int i = 0; i < 3; i++)
			servga_ctx_put(ctx, servga_code_tile(codes[i]) |
						(servga_code_tile(codes[3]) << (2 * i + 2) & 0xc0));
	while (count--)
		servga_ctx_put(ctx, servga_code_tile(*codes++));
}

static void servga_runs_put(struct servga_paint_ctx *ctx, enum servga_run run, const u64 *codes,
			    unsigned int count)
{
	switch (run) {
	case RUN_SPACE:
		servga_ctx_put(ctx, SERVGA_OP_SPACE | count);
		break;
	case RUN_TEXT:
		servga_ctx_put(ctx, SERVGA_OP_TEXT | count);
		for (unsigned int i = 0; i < count; i++)
			servga_ctx_put(ctx, servga_code_tile(codes[i]));
		break;
	case RUN_PACKED:
		servga_ctx_put(ctx, SERVGA_OP_PACKED | count);
		servga_runs_pack(ctx, codes, count);
		break;
	case RUN_REPEAT:
		servga_ctx_put(ctx, SERVGA_OP_REPEAT);
		servga_ctx_put(ctx, count);
		servga_ctx_put(ctx, servga_code_tile(codes[0]));
		break;
	case RUN_PAINT:
		servga_ctx_put(ctx, SERVGA_OP_PAINT);
		servga_ctx_put(ctx, count);
		break;
	default:
		servga_ctx_put(ctx, SERVGA_OP_CELLS);
		servga_ctx_put(ctx, count);
		for (unsigned int i = 0; i < count; i++) {
			servga_ctx_put(ctx, servga_code_tile(codes[i]));
			servga_ctx_put(ctx, servga_code_attr(codes[i]));
		}
	}
}

/* Writes as much of a run as the slice has room for. Returns the number of cells. */
static unsigned int servga_runs_write(struct servga_paint_ctx *ctx, unsigned int row,
				      const struct servga_path *path, unsigned int count,
				      const u64 *codes)
{
	struct servga_shown *shown = ctx->shown;
	u64 *held = &shown->code[row * SERVGA_COLUMNS + path->start];
	unsigned int cost = servga_run_cost[path->run].cell;
	unsigned int start = servga_run_cost[path->run].start / BYTE;
	/* Moving the pen and setting its attribute take up to two bytes each. */
	unsigned int least = 4 + start + DIV_ROUND_UP(cost, BYTE);

	if (servga_ctx_room(ctx) < least)
		return 0;

	servga_pic18_goto(ctx, path->start, row);
	servga_pic18_attr(ctx, path->attr);
	if (cost)
		count = min(count, (servga_ctx_room(ctx) - start) * BYTE / cost);

	codes += path->start;
	servga_runs_put(ctx, path->run, codes, count);
	for (unsigned int i = 0; i < count; i++)
		held[i] = path->run == RUN_CELLS ? codes[i] :
			   servga_code(servga_code_tile(codes[i]), path->attr);
	servga_pic18_advance(shown, count);
	return count;
}

/* A packed run ends in up to three whole bytes, which can take in a short run of any tiles. */
static bool servga_runs_can_join(const struct servga_path *first, const struct servga_path *second,
				 unsigned int end)
{
	return first->run == RUN_PACKED && second->run == RUN_TEXT && first->attr == second->attr &&
	       (second->start - first->start) % 4 + end - second->start < 4;
}

unsigned int servga_pic18_cells(struct servga_paint_ctx *ctx, unsigned int row, unsigned int from,
				unsigned int to, const u64 *codes, const bool *needed)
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

	servga_runs_search(ctx->shown, &ctx->shown->code[row * SERVGA_COLUMNS], from, last,
			   codes, needed, best);
	for (unsigned int end = last; end > from; end = best[end].start)
		ends[runs++] = end;

	while (runs--) {
		const struct servga_path *path = &best[ends[runs]];
		unsigned int count = ends[runs] - path->start, written;

		if (path->run == RUN_SKIP)
			continue;
		if (runs && servga_runs_can_join(path, &best[ends[runs - 1]], ends[runs - 1]))
			count = ends[--runs] - path->start;
		written = servga_runs_write(ctx, row, path, count, codes);
		if (written < count)
			return path->start + written;
	}
	return to;
}
