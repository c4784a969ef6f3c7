// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Agon VDP: its modes, its stream ops, and the paint ops that encode the planner's decisions
 *
 * The font and the bitmap each occupy a VDP buffer. The VDP draws from a queue that points into
 * those buffers, so the queue is flushed before changing anything that it may still reference.
 */

#include <linux/kernel.h>

#include "display/vdu.h"

#define VDU_PALETTE	19
#define VDU_MODE	22
#define PLOT_COPY	190

#define VIDEO(...)	SERVGA_VDU_SYSTEM, 0, __VA_ARGS__
#define POLL		0x80
#define FONT		0x95
#define TEXT_VIEWPORT	0x9c
#define LOGICAL		0xc0
#define FLUSH		0xca

#define BUFFER(id, ...)	VIDEO(0xa0, SERVGA_WORD(id), __VA_ARGS__)
#define APPEND		0
#define CLEAR		2
#define CREATE		3
#define ADJUST		5
#define SET_MANY	0xc2
#define EXPAND		0x48
#define FONT_SIZE	256
#define FONT_BUFFER	1
#define BITMAP_BUFFER	2

#define BITMAP(...)	SERVGA_VDU_SYSTEM, 27, __VA_ARGS__
#define DRAW		3
#define SELECT		0x20
#define FROM_BUFFER	0x21
#define RGBA2222	1
#define BITMAP_COST	32
#define EXPAND_COST	9

#define PACKET		0x80
#define PACKET_POLL	0x80
#define PACKET_MODE	0x86
#define PACKET_MAX	16

static void servga_agon_poll(struct servga_stream_parser *parser, struct servga_batch *batch)
{
	parser->tag++;
	servga_batch_add(batch, VIDEO(POLL, parser->tag));
	servga_batch_expect(batch, parser->tag);
}

static void servga_agon_greet(struct servga_stream_parser *parser, struct servga_batch *batch)
{
	servga_batch_put(batch, SERVGA_VDU_ENABLE);
	servga_agon_poll(parser, batch);
}

/* A VDP packet is a type, a length and data. Keyboard and mouse packets are ignored. */
static int servga_agon_parse_reply(struct servga_stream_parser *parser, u8 byte)
{
	u8 type = parser->type;

	if (!type) {
		parser->type = byte & PACKET ? byte : 0;
		parser->left = 0;
	} else if (!parser->left) {
		parser->left = byte;
		if (!byte || byte > PACKET_MAX)
			parser->type = 0;
	} else if (!--parser->left) {
		parser->type = 0;
		if (type == PACKET_POLL)
			return byte;
		if (type == PACKET_MODE)
			return SERVGA_REPLY_STATE | byte;
	}
	return SERVGA_PARSED_NOTHING;
}

static const struct servga_stream_ops servga_agon_stream_ops = {
	.window = 256,
	.greetings = 1,
	.greet = servga_agon_greet,
	.poll = servga_agon_poll,
	.parse_reply = servga_agon_parse_reply,
};

static u8 servga_agon_rgb222(u32 rgb)
{
	u8 levels = 0;

	for (unsigned int c = 0; c < 3; c++)
		levels = levels << 2 | DIV_ROUND_CLOSEST(servga_channel(rgb, c), 0x55);
	return levels;
}

/*
 * Returns a colour as RGB222. The VDP draws with the first palette entry that has this value, which
 * may not be the intended entry; if so, mark the palette as ambiguous.
 */
static u8 servga_agon_levels(struct servga_paint_ctx *ctx, u8 colour)
{
	struct servga_shown *shown = ctx->shown;
	u8 levels;

	if (!ctx->mode->ops->palette)
		return colour;

	levels = servga_agon_rgb222(shown->palette[colour]);
	for (unsigned int i = 0; i < colour; i++)
		shown->palette_ambiguous |= servga_agon_rgb222(shown->palette[i]) == levels;
	return levels;
}

/* Returns a colour's number in a 64-colour mode: those in first[], then the rest in order. */
static u8 servga_agon_number(u8 levels)
{
	static const u8 first[] = {
		0x00, 0x20, 0x08, 0x28, 0x02, 0x22, 0x0a, 0x2a,
		0x15, 0x30, 0x0c, 0x3c, 0x03, 0x33, 0x0f, 0x3f,
	};
	u8 number = ARRAY_SIZE(first) + levels;

	for (unsigned int i = 0; i < ARRAY_SIZE(first); i++) {
		if (first[i] == levels)
			return i;
		number -= first[i] < levels;
	}
	return number;
}

static void servga_agon_colour(struct servga_paint_ctx *ctx, enum servga_pen_role role, u16 colour)
{
	u8 levels = servga_agon_levels(ctx, colour);
	u8 number = ctx->mode->ops->palette ? colour : servga_agon_number(levels);

	if (role == SERVGA_PEN_FILL)
		servga_batch_add(ctx->batch, SERVGA_VDU_GCOL, 0, number);
	else
		servga_batch_add(ctx->batch, SERVGA_VDU_COLOUR,
				 number | (role == SERVGA_PEN_BG ? SERVGA_VDU_BACKGROUND : 0));
}

static void servga_agon_palette(struct servga_paint_ctx *ctx, const u32 *palette)
{
	servga_batch_add(ctx->batch, VIDEO(FLUSH));
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		if (palette[i] != ctx->shown->palette[i])
			servga_batch_add(ctx->batch, VDU_PALETTE, i,
					 servga_agon_rgb222(palette[i]), 0, 0, 0);
	/* Force the colours to be set again, which detects duplicates in the new palette. */
	servga_shown_invalidate_pen(ctx->shown);
}

static void servga_agon_plot(struct servga_paint_ctx *ctx, u8 code, int x, int y)
{
	servga_batch_add(ctx->batch, SERVGA_VDU_PLOT, code, SERVGA_WORD(x), SERVGA_WORD(y));
}

static void servga_agon_setup(struct servga_paint_ctx *ctx)
{
	const struct servga_grid *grid = &ctx->shown->grid;
	struct servga_batch *batch = ctx->batch;

	/* The VDP replies with its mode to any command that may change the text layout. */
	servga_batch_expect(batch, SERVGA_REPLY_STATE | ctx->mode->number);

	/* No paging, no cursor, no scroll after the last cell; coordinates in pixels */
	servga_vdu_invalidate(ctx);
	servga_batch_add(batch, SERVGA_VDU_PAGING_OFF, SERVGA_VDU_SYSTEM, 1, 0,
			 SERVGA_VDU_SYSTEM, 16, 1, 0, VIDEO(LOGICAL, 0), SERVGA_VDU_TEXT_CURSOR,
			 SERVGA_VDU_NO_WINDOWS);

	servga_batch_add(batch, VIDEO(FLUSH), BITMAP(SELECT, SERVGA_WORD(BITMAP_BUFFER)),
			 BUFFER(FONT_BUFFER, CLEAR),
			 BUFFER(FONT_BUFFER, CREATE, SERVGA_WORD(FONT_SIZE * grid->height)),
			 VIDEO(FONT, 1, SERVGA_WORD(FONT_BUFFER), SERVGA_CELL_WIDTH, grid->height,
			       0, 0),
			 VIDEO(FONT, 0, SERVGA_WORD(FONT_BUFFER), 0));
	if (!ctx->mode->border)
		return;

	servga_vdu_borders(ctx);
	servga_agon_plot(ctx, SERVGA_PLOT_MOVE, 0, servga_vdu_top(ctx, 0));
	servga_agon_plot(ctx, SERVGA_PLOT_MOVE, ctx->mode->format.width - 1,
			 servga_vdu_top(ctx, grid->rows) - 1);
	servga_batch_add(batch, VIDEO(TEXT_VIEWPORT));
}

/* Set the mode only if @set_mode: it can be slow, and the monitor briefly loses sync. */
static void servga_agon_clear(struct servga_paint_ctx *ctx, bool set_mode)
{
	if (set_mode) {
		servga_batch_add(ctx->batch, VDU_MODE, ctx->mode->number);
		ctx->batch->busy_us += 500000;
	}
	servga_vdu_clear(ctx);
	if (ctx->shown->dark)
		servga_batch_add(ctx->batch, VDU_PALETTE, 0, 0, 0, 0, 0);
}

static unsigned int servga_agon_move_cost(const struct servga_paint_ctx *ctx, int dx, int dy,
					  bool scroll)
{
	return scroll ? 5 : 18;
}

static void servga_agon_scroll(struct servga_paint_ctx *ctx, int rows, u64 code)
{
	int height = ctx->shown->grid.height, max_rows = 255 / height;

	servga_vdu_colour(ctx, SERVGA_PEN_BG, servga_raster_colour(code));
	servga_shown_scroll(ctx->shown, rows, code);
	for (int left = abs(rows); left > 0; left -= max_rows)
		servga_batch_add(ctx->batch, SERVGA_VDU_SYSTEM, 7, 0, rows > 0 ? 3 : 2,
				 min(left, max_rows) * height);
}

/* Skip the space, which must stay blank, and 127, which is delete. */
static u8 servga_agon_character(u8 glyph)
{
	return ' ' + glyph + (' ' + glyph >= 127);
}

static void servga_agon_define(struct servga_paint_ctx *ctx, u8 character,
			       const union servga_pattern *pattern, bool redefine)
{
	unsigned int first = 0, end = ctx->shown->grid.height, at = character * end;

	if (redefine)
		servga_batch_add(ctx->batch, VIDEO(FLUSH));
	/* A character starts out blank, so its blank top and bottom lines need not be sent. */
	while (!redefine && !pattern->line[first])
		first++;
	while (!redefine && !pattern->line[end - 1])
		end--;
	servga_batch_add(ctx->batch, BUFFER(FONT_BUFFER, ADJUST, SET_MANY, SERVGA_WORD(at + first),
					    SERVGA_WORD(end - first)));
	servga_batch_write(ctx->batch, pattern->line + first, end - first);
}

/* Returns the bits per pixel for a set of colours: up to 4 with a lookup table, or else 8. */
static unsigned int servga_agon_depth(u64 colours)
{
	unsigned int count = hweight64(colours);

	return count <= SERVGA_COLOURS ? fls(count - 1) : 8;
}

/* Returns how many of @count cells fit in the batch, and their set of colours in @colours. */
static unsigned int servga_agon_measure(const struct servga_paint_ctx *ctx, const u16 *pixel,
					unsigned int count, u64 *colours)
{
	unsigned int height = ctx->shown->grid.height, cells;

	*colours = 0;
	for (cells = 0; cells < count; cells++) {
		unsigned int depth;
		u64 merged = *colours;

		for (unsigned int n = 0; n < height * SERVGA_CELL_WIDTH; n++)
			merged |= BIT_ULL(*pixel++);
		depth = servga_agon_depth(merged);
		if (BITMAP_COST + (depth < 8 ? EXPAND_COST + BIT(depth) : 0) +
		    (cells + 1) * height * depth > servga_ctx_room(ctx))
			break;
		*colours = merged;
	}
	return cells;
}

static u8 servga_agon_rgba(struct servga_paint_ctx *ctx, u8 colour)
{
	u8 levels = servga_agon_levels(ctx, colour);

	return 0xc0 | (levels & 3) << 4 | (levels & 12) | levels >> 4;
}

static unsigned int servga_agon_bitmap(struct servga_paint_ctx *ctx, unsigned int col,
				       unsigned int row, unsigned int count)
{
	unsigned int height = ctx->shown->grid.height, depth;
	const u16 *pixel = servga_vdu_pixels(ctx, col, row);
	struct servga_batch *batch = ctx->batch;
	u64 colours;

	count = servga_agon_measure(ctx, pixel, count, &colours);
	if (!count)
		return 0;
	depth = servga_agon_depth(colours);

	servga_batch_add(batch, VIDEO(FLUSH), BUFFER(BITMAP_BUFFER, CLEAR),
			 BUFFER(BITMAP_BUFFER, APPEND, SERVGA_WORD(count * height * depth)));
	for (unsigned int n = 0; n < height * count; n++) {
		const u16 *line = pixel + (n % count * height + n / count) * SERVGA_CELL_WIDTH;
		u64 bits = 0;

		for (unsigned int x = 0; x < SERVGA_CELL_WIDTH; x++)
			bits = bits << depth |
			       (depth < 8 ? hweight64(colours & (BIT_ULL(line[x]) - 1)) :
					    servga_agon_rgba(ctx, line[x]));
		for (int byte = depth - 1; byte >= 0; byte--)
			servga_batch_put(batch, bits >> 8 * byte);
	}

	if (depth < 8) {
		servga_batch_add(batch, BUFFER(BITMAP_BUFFER, EXPAND, depth,
					       SERVGA_WORD(BITMAP_BUFFER)));
		for (unsigned int n = 0; n < BIT(depth); n++, colours &= colours - 1)
			servga_batch_put(batch,
					 colours ? servga_agon_rgba(ctx, __ffs64(colours)) : 0);
	}
	servga_batch_add(batch, BITMAP(FROM_BUFFER, SERVGA_WORD(count * SERVGA_CELL_WIDTH),
				       SERVGA_WORD(height), RGBA2222),
			 BITMAP(DRAW, SERVGA_WORD(col * SERVGA_CELL_WIDTH),
				SERVGA_WORD(servga_vdu_top(ctx, row))));
	return count;
}

#define AGON(palette_op) {							\
	.ops = {									\
		.costs = { .step = 160, .cell = 1, .run = 3, .fill = 12 },		\
		.clear = servga_agon_clear,						\
		.setup = servga_agon_setup,						\
		.palette = palette_op,						\
		.move_cost = servga_agon_move_cost,					\
		.scroll = servga_agon_scroll,						\
		SERVGA_VDU_OPERATIONS,							\
	},										\
	.glyphs = 222,									\
	.glyph_cost = 38,								\
	.copy_code = PLOT_COPY,								\
	.last_cell = true,								\
	.colour = servga_agon_colour,							\
	.plot = servga_agon_plot,							\
	.character = servga_agon_character,						\
	.define = servga_agon_define,							\
	.bitmap = servga_agon_bitmap,							\
}

static const struct servga_vdu servga_agon_16 = AGON(servga_agon_palette);
static const struct servga_vdu servga_agon_64 = AGON(NULL);

#define MODE(mode_width, mode_lines, colours, vdu, mode_number, all_lines) { \
	.format = { \
		.width = mode_width, .lines = mode_lines, .tiles = FONT_SIZE, \
		.heights = BIT(8) | BIT(12) | BIT(16), \
		.gamut = colours, .fitter = &servga_raster_fitter, \
	}, \
	.ops = &(vdu).ops, \
	.number = mode_number, \
	.border = ((all_lines) - (mode_lines)) / 2, \
	.screen_lines = all_lines, \
}

static const struct servga_mode servga_agon_modes[] = {
	MODE(640, 480, SERVGA_CONSOLE, servga_agon_16, 0, 480),
	MODE(640, 400, SERVGA_CONSOLE, servga_agon_16, 0, 480),
	MODE(640, 200, SERVGA_RGB222, servga_agon_64, 3, 240),
	MODE(320, 240, SERVGA_RGB222, servga_agon_64, 8, 240),
	MODE(320, 200, SERVGA_RGB222, servga_agon_64, 12, 200),
	MODE(640, 200, SERVGA_CONSOLE, servga_agon_16, 4, 240),
	MODE(320, 240, SERVGA_CONSOLE, servga_agon_16, 9, 240),
	MODE(320, 200, SERVGA_CONSOLE, servga_agon_16, 13, 200),
};

const struct servga_display servga_agon = {
	.name = "agon",
	.modes = servga_agon_modes,
	.mode_count = ARRAY_SIZE(servga_agon_modes),
	.baud = 1152000,
	.fixed_baud = true,
	.has_palette = true,
	.link.stream = &servga_agon_stream_ops,
};
