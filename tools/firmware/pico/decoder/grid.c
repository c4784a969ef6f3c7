// SPDX-License-Identifier: GPL-2.0-only
/* Text operations. Cell mode stores a cell's tile and colours; pixel mode draws the tile. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "decoder.h"

#define RUN_COUNT	0x3f

bool grid_set_origin(struct decoder *decoder, unsigned int x, unsigned int y)
{
	const struct screen *screen = &decoder->screen;
	struct grid *grid = &decoder->grid;
	unsigned int across = (screen->width - x) / grid->width;
	unsigned int down = (screen->lines - y) / grid->height;

	if (!screen_holds(screen, (struct rect){ x, y, grid->width, grid->height }))
		return false;
	grid->x = x;
	grid->y = y;
	grid->columns = grid->turned ? down : across;
	grid->rows = grid->turned ? across : down;
	grid->column = 0;
	grid->row = 0;
	return true;
}

bool grid_set_font(struct decoder *decoder, unsigned int width, unsigned int height)
{
	struct grid *grid = &decoder->grid;

	if (MIN(width, height) < SERVGA_FONT_SIDE_MIN || MAX(width, height) > SERVGA_FONT_SIDE_MAX)
		return false;
	grid->width = width;
	grid->height = height;
	grid->tile_size = decoder->screen.depth ? grid_tile_bytes(grid) : SERVGA_CELL_LINES_MAX;
	grid->tiles = MIN(SCREEN_TILE_BYTES / grid->tile_size, SERVGA_TILES);
	grid->next_tile = 0;
	grid->turned = false;
	memset(decoder->screen.tile, 0, SCREEN_TILE_BYTES);
	return grid_set_origin(decoder, 0, 0);
}

/* Has rows of text run down the screen, or across it again. */
bool grid_turn(struct decoder *decoder, uint8_t turned)
{
	if (turned > 1 || !decoder->screen.depth)
		return false;
	decoder->grid.turned = turned;
	return grid_set_origin(decoder, decoder->grid.x, decoder->grid.y);
}

static bool in_grid(const struct grid *grid, struct rect cells)
{
	return cells.width && cells.height && cells.x + cells.width <= grid->columns &&
	       cells.y + cells.height <= grid->rows;
}

static struct rect at_pen(const struct grid *grid, unsigned int width, unsigned int height)
{
	return (struct rect){ grid->column, grid->row, width, height };
}

static struct rect in_pixels(const struct grid *grid, struct rect cells)
{
	if (grid->turned)
		cells = (struct rect){ cells.y, cells.x, cells.height, cells.width };
	return (struct rect){
		grid->x + cells.x * grid->width, grid->y + cells.y * grid->height,
		cells.width * grid->width, cells.height * grid->height,
	};
}

static void put(struct decoder *decoder, unsigned int column, unsigned int row, uint8_t tile,
		uint8_t fg, uint8_t bg)
{
	struct screen *screen = &decoder->screen;
	const struct grid *grid = &decoder->grid;
	struct rect rect = in_pixels(grid, (struct rect){ column, row, 1, 1 });

	if (screen->depth)
		screen_stamp(screen, &rect, screen->tile + tile * grid->tile_size,
			     screen_pixel(screen, fg), screen_pixel(screen, bg));
	else
		screen->cell[row][column] = (struct cell){ tile, bg << 4 | fg };
}

static void copy(struct decoder *decoder, struct rect from, unsigned int column, unsigned int row)
{
	struct rect to = in_pixels(&decoder->grid, (struct rect){ .x = column, .y = row });
	struct screen *screen = &decoder->screen;

	if (screen->depth) {
		screen_copy(screen, in_pixels(&decoder->grid, from), to.x, to.y);
		return;
	}
	for (unsigned int n = 0; n < from.height; n++) {
		unsigned int i = row > from.y ? from.height - 1 - n : n;

		memmove(&screen->cell[row + i][column], &screen->cell[from.y + i][from.x],
			from.width * sizeof(struct cell));
	}
}

static void fill(struct decoder *decoder, struct rect cells, uint8_t tile, uint8_t fg, uint8_t bg)
{
	for (unsigned int x = cells.x; x < cells.x + cells.width; x++)
		put(decoder, x, cells.y, tile, fg, bg);
	/* Copying the first row is quicker than drawing small tiles. */
	for (unsigned int y = cells.y + 1; y < cells.y + cells.height; y++)
		copy(decoder, (struct rect){ cells.x, cells.y, cells.width, 1 }, cells.x, y);
}

/* Fills with tile 0 in cell mode, and with the pen's background in pixel mode. */
static void clear(struct decoder *decoder, struct rect cells)
{
	struct screen *screen = &decoder->screen;
	const struct grid *grid = &decoder->grid;

	if (screen->depth)
		screen_fill(screen, in_pixels(grid, cells), screen_pixel(screen, grid->bg));
	else
		fill(decoder, cells, 0, grid->fg, grid->bg);
}

static bool scroll(struct decoder *decoder, int up)
{
	struct grid *grid = &decoder->grid;
	unsigned int distance = abs(up), kept = grid->rows - distance;
	struct rect all = { 0, 0, grid->columns, grid->rows };

	if (!up || distance >= grid->rows)
		return false;
	if (decoder->screen.depth && !grid->turned)
		screen_scroll(&decoder->screen, in_pixels(grid, all), up * (int)grid->height);
	else
		copy(decoder, (struct rect){ 0, MAX(up, 0), grid->columns, kept }, 0, MAX(-up, 0));
	clear(decoder, (struct rect){ 0, up > 0 ? kept : 0, grid->columns, distance });
	grid->column = 0;
	grid->row = up > 0 ? kept - 1 : 0;
	return true;
}

static bool move_pen(struct grid *grid, unsigned int column, unsigned int row)
{
	if (column >= grid->columns || row >= grid->rows)
		return false;
	grid->column = column;
	grid->row = row;
	return true;
}

/* Moves the pen past @count cells, wrapping at the end. Fails if they do not fit in its row. */
static bool advance(struct grid *grid, unsigned int count)
{
	if (!in_grid(grid, at_pen(grid, count, 1)))
		return false;
	return move_pen(grid, grid->column + count, grid->row) ||
	       move_pen(grid, 0, grid->row + 1) || move_pen(grid, 0, 0);
}

/*
 * Writes @count cells at the pen. @step is 0 to repeat one tile, 1 for a list of tiles, or 2 for
 * pairs of tile and attribute. @tiles is NULL if the packet was too short.
 */
static bool run(struct decoder *decoder, unsigned int count, const uint8_t *tiles, unsigned int step)
{
	struct grid *grid = &decoder->grid;
	unsigned int column = grid->column, row = grid->row;

	for (unsigned int i = 0; tiles && i < count; i++)
		if (tiles[i * step] >= grid->tiles)
			return false;
	if (!tiles || !advance(grid, count))
		return false;
	for (; count--; tiles += step)
		put(decoder, column++, row, *tiles, step == 2 ? tiles[1] & 15 : grid->fg,
		    step == 2 ? tiles[1] >> 4 : grid->bg);
	return true;
}

/* Three bytes hold four 6-bit tile numbers: the fourth is made of the top two bits of each byte. */
static bool packed_run(struct decoder *decoder, unsigned int count, struct operands *in)
{
	const uint8_t *p = take(in, count - count / 4);
	uint8_t tiles[SERVGA_COLUMNS];
	unsigned int i = 0;

	if (!p)
		return false;
	for (; i + 4 <= count; i += 4, p += 3) {
		for (int n = 0; n < 3; n++)
			tiles[i + n] = p[n] % SERVGA_PACKED_TILES;
		tiles[i + 3] = p[0] >> 6 << 4 | p[1] >> 6 << 2 | p[2] >> 6;
	}
	memcpy(tiles + i, p, count - i);
	return run(decoder, count, tiles, 1);
}

static bool space(struct decoder *decoder, unsigned int count)
{
	struct rect cells = at_pen(&decoder->grid, count, 1);

	if (!advance(&decoder->grid, count))
		return false;
	clear(decoder, cells);
	return true;
}

/* Recolours @count cells at the pen, and keeps their tiles. */
static bool paint(struct decoder *decoder, unsigned int count)
{
	struct grid *grid = &decoder->grid;
	struct rect cells = at_pen(grid, count, 1);

	if (decoder->screen.depth || !advance(grid, count))
		return false;
	for (unsigned int i = 0; i < count; i++)
		decoder->screen.cell[cells.y][cells.x + i].attr = grid->bg << 4 | grid->fg;
	return true;
}

/* Fills a row of squares with one tile, each square in its own colours. */
static bool blocks(struct decoder *decoder, const uint8_t *p, struct operands *in)
{
	unsigned int count = p[0], side = p[1];
	struct rect block = at_pen(&decoder->grid, side, side);
	const uint8_t *attr = take(in, count);

	if (decoder->screen.depth || !attr ||
	    !in_grid(&decoder->grid, at_pen(&decoder->grid, count * side, side)))
		return false;
	for (unsigned int i = 0; i < count; i++, block.x += side)
		fill(decoder, block, p[2], attr[i] & 15, attr[i] >> 4);
	return true;
}

static bool set_indices(struct grid *grid, uint8_t fg, uint8_t bg)
{
	grid->fg = fg;
	grid->bg = bg;
	return true;
}

/* Executes the opcodes below SERVGA_OP_GOTO, which have no operand in the opcode byte itself. */
static bool basic_operation(struct decoder *decoder, uint8_t op, struct operands *in)
{
	static const uint8_t fixed_sizes[SERVGA_OP_GOTO] = {
		[SERVGA_OP_ATTR] = 1, [SERVGA_OP_SCROLL] = 1, [SERVGA_OP_COPY] = 4,
		[SERVGA_OP_FILL] = 3, [SERVGA_OP_REPEAT] = 2, [SERVGA_OP_PAINT] = 1,
		[SERVGA_OP_CELLS] = 1, [SERVGA_OP_BLOCKS] = 3, [SERVGA_OP_PLACE] = 2,
		[SERVGA_OP_INDICES] = 2,
	};
	const uint8_t *p = take(in, fixed_sizes[op]);
	struct grid *grid = &decoder->grid;

	if (!p)
		return false;

	switch (op) {
	case SERVGA_OP_ATTR:
		return set_indices(grid, p[0] & 15, p[0] >> 4);
	case SERVGA_OP_INDICES:
		return decoder->screen.depth && set_indices(grid, p[0], p[1]);
	case SERVGA_OP_PLACE:
		return decoder->screen.depth && move_pen(grid, p[0], p[1]);
	case SERVGA_OP_NEWLINE:
		return advance(grid, grid->columns - grid->column);
	case SERVGA_OP_BACK:
		return move_pen(grid, grid->column - 1, grid->row);
	case SERVGA_OP_FEED:
		return scroll(decoder, 1);
	case SERVGA_OP_SCROLL:
		return scroll(decoder, (int8_t)p[0]);
	case SERVGA_OP_REPEAT:
		return run(decoder, p[0], p + 1, 0);
	case SERVGA_OP_CELLS:
		return run(decoder, p[0], take(in, 2 * p[0]), 2);
	case SERVGA_OP_PAINT:
		return paint(decoder, p[0]);
	case SERVGA_OP_BLOCKS:
		return blocks(decoder, p, in);
	case SERVGA_OP_FILL:
		if (!in_grid(grid, at_pen(grid, p[0], p[1])) || p[2] >= grid->tiles)
			return false;
		fill(decoder, at_pen(grid, p[0], p[1]), p[2], grid->fg, grid->bg);
		return true;
	case SERVGA_OP_COPY:
		if (!in_grid(grid, at_pen(grid, p[2], p[3])) ||
		    !in_grid(grid, (struct rect){ p[0], p[1], p[2], p[3] }))
			return false;
		copy(decoder, (struct rect){ p[0], p[1], p[2], p[3] }, grid->column, grid->row);
		return true;
	default:
		return false;
	}
}

bool grid_execute(struct decoder *decoder, uint8_t op, struct operands *in)
{
	struct grid *grid = &decoder->grid;
	const uint8_t *p;

	switch (op) {
	case 0 ... SERVGA_OP_GOTO - 1:
		return basic_operation(decoder, op, in);
	case SERVGA_OP_GOTO ... SERVGA_OP_GOTO + 15:
		p = take(in, 1);
		return p && move_pen(grid, *p & 63, (op & 15) << 2 | *p >> 6);
	case SERVGA_OP_INK ... SERVGA_OP_INK + 15:
		return set_indices(grid, op & 15, grid->bg);
	case SERVGA_OP_SKIP ... SERVGA_OP_SKIP + 15:
		return advance(grid, (op & 15) + 1);
	case SERVGA_OP_TEXT + 1 ... SERVGA_OP_TEXT + SERVGA_COLUMNS:
		return run(decoder, op & RUN_COUNT, take(in, op & RUN_COUNT), 1);
	case SERVGA_OP_PACKED + 1 ... SERVGA_OP_PACKED + SERVGA_COLUMNS:
		return packed_run(decoder, op & RUN_COUNT, in);
	case SERVGA_OP_SPACE + 1 ... SERVGA_OP_SPACE + SERVGA_COLUMNS:
		return space(decoder, op & RUN_COUNT);
	default:
		return false;
	}
}
