// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Agon VDP: its modes, its stream ops, and the paint ops that encode the planner's decisions
 *
 * The font and the bitmap each occupy a VDP buffer. The VDP draws from a queue that points into
 * those buffers, so the queue is flushed before changing anything that it may still reference.
 */

#include <linux/kernel.h>

#include "raster/vdu/vdu.h"

#define VDU_PALETTE	19
#define VDU_MODE	22
#define PLOT_COPY	190

#define VIDEO(...)	SERVGA_VDU_SYSTEM, 0, __VA_ARGS__
#define POLL		0x80
#define FONT		0x95
#define CONTROL_KEYS	0x98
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
#define PLOT_COST	6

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

/* Require two greetings: noise on the line makes the right reply to one now and then. */
static const struct servga_stream_ops servga_agon_stream_ops = {
	.window = 256,
	.greetings = 2,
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

/* Makes a blank font for the text grid, and starts the text viewport at its origin. */
static void servga_agon_font(struct servga_paint_ctx *ctx)
{
	const struct servga_text_grid *text = &ctx->shown->text;
	const struct servga_mode *mode = ctx->mode;
	struct servga_batch *batch = ctx->batch;

	servga_batch_expect(batch, SERVGA_REPLY_STATE | mode->number);
	servga_shown_invalidate_pen(ctx->shown);
	memset(&ctx->shown->font, 0, sizeof(ctx->shown->font));
	servga_batch_add(batch, VIDEO(FLUSH), BUFFER(FONT_BUFFER, CLEAR),
			 BUFFER(FONT_BUFFER, CREATE,
				SERVGA_WORD(FONT_SIZE * servga_text_glyph_size(text))),
			 VIDEO(FONT, 1, SERVGA_WORD(FONT_BUFFER), text->width, text->height, 0, 0),
			 VIDEO(FONT, 0, SERVGA_WORD(FONT_BUFFER), 0));

	servga_agon_plot(ctx, SERVGA_PLOT_MOVE, text->x, mode->border + text->y);
	servga_agon_plot(ctx, SERVGA_PLOT_MOVE, mode->format.width - 1,
			 mode->border + mode->format.lines - 1);
	servga_batch_add(batch, VIDEO(TEXT_VIEWPORT));
}

static void servga_agon_setup(struct servga_paint_ctx *ctx)
{
	struct servga_batch *batch = ctx->batch;

	/* The VDP replies with its mode to any command that may change the text layout. */
	servga_batch_expect(batch, SERVGA_REPLY_STATE | ctx->mode->number);

	/* With control keys on, Ctrl-L on its keyboard clears the screen and Ctrl-N pauses it. */
	servga_batch_add(batch, VIDEO(CONTROL_KEYS, 0));

	/* No paging, no cursor, no scroll after the last cell; coordinates in pixels */
	servga_vdu_invalidate(ctx);
	servga_batch_add(batch, SERVGA_VDU_PAGING_OFF, SERVGA_VDU_SYSTEM, 1, 0,
			 SERVGA_VDU_SYSTEM, 16, 1, 0, VIDEO(LOGICAL, 0), SERVGA_VDU_TEXT_CURSOR,
			 SERVGA_VDU_NO_WINDOWS, BITMAP(SELECT, SERVGA_WORD(BITMAP_BUFFER)));
	servga_vdu_borders(ctx);
	if (ctx->shown->text.width)
		servga_agon_font(ctx);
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

static void servga_agon_scroll(struct servga_paint_ctx *ctx, int lines, u16 colour)
{
	servga_vdu_colour(ctx, SERVGA_PEN_BG, colour);
	for (int left = abs(lines); left > 0; left -= 255)
		servga_batch_add(ctx->batch, SERVGA_VDU_SYSTEM, 7, 0, lines > 0 ? 3 : 2,
				 min(left, 255));
}

/* Skip the space, which must stay blank, and 127, which is delete. */
static u8 servga_agon_character(u8 glyph)
{
	return ' ' + glyph + (' ' + glyph >= 127);
}

static void servga_agon_define(struct servga_paint_ctx *ctx, u8 character,
			       const struct servga_glyph *glyph, bool redefine)
{
	unsigned int first = 0, end = ctx->shown->text.height;
	unsigned int size = servga_text_glyph_size(&ctx->shown->text), pitch = size / end;

	if (redefine)
		servga_batch_add(ctx->batch, VIDEO(FLUSH));
	/* A character starts out blank, so its blank top and bottom lines need not be sent. */
	while (!redefine && !glyph->line[first])
		first++;
	while (!redefine && !glyph->line[end - 1])
		end--;
	servga_batch_add(ctx->batch, BUFFER(FONT_BUFFER, ADJUST, SET_MANY,
					    SERVGA_WORD(character * size + first * pitch),
					    SERVGA_WORD((end - first) * pitch)));
	for (unsigned int n = first * pitch; n < end * pitch; n++)
		servga_ctx_put(ctx, glyph->line[n / pitch] >> (n % pitch ? 0 : 8));
}

/**
 * struct servga_agon_bitmap - How the pixels of a box are sent
 * @box: the box, enlarged until its pixels fill whole bytes at any depth
 * @colours: the set of its colours
 * @depth: the bits per pixel: up to 4 with a lookup table, or else 8
 * @unclip: whether it is outside the text viewport, to which a bitmap that follows text is clipped
 */
struct servga_agon_bitmap {
	struct servga_box box;
	u64 colours;
	unsigned int depth;
	bool unclip;
};

/* Returns the smallest box on the screen that holds another, and a multiple of 8 pixels. */
static struct servga_box servga_agon_pad(const struct servga_raster *raster, struct servga_box box)
{
	struct servga_box best = servga_raster_box(raster);

	for (int across = 1; across <= 8; across *= 2) {
		int width = DIV_ROUND_UP(box.width, across) * across;
		int height = DIV_ROUND_UP(box.height, 8 / across) * (8 / across);

		if (width * height < best.width * best.height)
			best = (struct servga_box){
				min(box.x, raster->width - width),
				min(box.y, raster->lines - height), width, height
			};
	}
	return best;
}

static struct servga_agon_bitmap servga_agon_measure(const struct servga_paint_ctx *ctx,
						     struct servga_box box)
{
	const struct servga_raster *raster = servga_raster_of(ctx->fit);
	struct servga_agon_bitmap bitmap = { .box = servga_agon_pad(raster, box) };
	unsigned int count;

	box = bitmap.box;
	for (int y = box.y; y < servga_box_bottom(box); y++)
		for (int x = box.x; x < servga_box_right(box); x++)
			bitmap.colours |= BIT_ULL(servga_raster_colour(raster, x, y));
	count = hweight64(bitmap.colours);
	bitmap.depth = count <= SERVGA_COLOURS ? fls((count - 1) | 1) : 8;
	bitmap.unclip = box.x < ctx->shown->text.x || box.y < ctx->shown->text.y;
	return bitmap;
}

static unsigned int servga_agon_bitmap_cost(const struct servga_paint_ctx *ctx,
					    struct servga_box box)
{
	struct servga_agon_bitmap bitmap = servga_agon_measure(ctx, box);

	return BITMAP_COST + (bitmap.depth < 8 ? EXPAND_COST + BIT(bitmap.depth) : 0) +
	       bitmap.unclip * PLOT_COST + bitmap.box.width * bitmap.box.height / 8 * bitmap.depth;
}

static u8 servga_agon_rgba(struct servga_paint_ctx *ctx, u8 colour)
{
	u8 levels = servga_agon_levels(ctx, colour);

	return 0xc0 | (levels & 3) << 4 | (levels & 12) | levels >> 4;
}

static void servga_agon_put_pixels(struct servga_paint_ctx *ctx,
				   const struct servga_agon_bitmap *bitmap)
{
	const struct servga_raster *raster = servga_raster_of(ctx->fit);
	unsigned int depth = bitmap->depth, bits = 0, count = 0;

	for (int y = bitmap->box.y; y < servga_box_bottom(bitmap->box); y++) {
		for (int x = bitmap->box.x; x < servga_box_right(bitmap->box); x++) {
			u16 colour = servga_raster_colour(raster, x, y);

			bits = bits << depth |
			       (depth < 8 ? hweight64(bitmap->colours & (BIT_ULL(colour) - 1)) :
					    servga_agon_rgba(ctx, colour));
			count += depth;
			if (count >= 8) {
				count -= 8;
				servga_ctx_put(ctx, bits >> count);
			}
		}
	}
}

static void servga_agon_bitmap(struct servga_paint_ctx *ctx, struct servga_box box)
{
	struct servga_agon_bitmap bitmap = servga_agon_measure(ctx, box);
	struct servga_batch *batch = ctx->batch;
	u64 colours = bitmap.colours;

	box = bitmap.box;
	servga_batch_add(batch, VIDEO(FLUSH), BUFFER(BITMAP_BUFFER, CLEAR),
			 BUFFER(BITMAP_BUFFER, APPEND,
				SERVGA_WORD(box.width * box.height / 8 * bitmap.depth)));
	servga_agon_put_pixels(ctx, &bitmap);

	if (bitmap.depth < 8) {
		servga_batch_add(batch, BUFFER(BITMAP_BUFFER, EXPAND, bitmap.depth,
					       SERVGA_WORD(BITMAP_BUFFER)));
		for (unsigned int n = 0; n < BIT(bitmap.depth); n++, colours &= colours - 1)
			servga_batch_put(batch,
					 colours ? servga_agon_rgba(ctx, __ffs64(colours)) : 0);
	}
	if (bitmap.unclip)
		servga_agon_plot(ctx, SERVGA_PLOT_MOVE, 0, 0);
	servga_batch_add(batch, BITMAP(FROM_BUFFER, SERVGA_WORD(box.width), SERVGA_WORD(box.height),
				       RGBA2222),
			 BITMAP(DRAW, SERVGA_WORD(box.x), SERVGA_WORD(ctx->mode->border + box.y)));
}

static const struct servga_pixel_ops servga_agon_pixel_ops = {
	.copy_cost = SERVGA_VDU_COPY_COST,
	.scroll_cost = 5,
	.last_cell = true,
	.font = servga_agon_font,
	.copy = servga_vdu_copy,
	.scroll = servga_agon_scroll,
	.fill = servga_vdu_fill,
	.print = servga_vdu_print,
	.bitmap_cost = servga_agon_bitmap_cost,
	.bitmap = servga_agon_bitmap,
};

#define AGON(palette_op) {								\
	.ops = {									\
		.strategy = &servga_pixel_strategy,					\
		.costs = { .step = 160, .cell = 1, .run = 3, .fill = 12, .tile = 14 },	\
		.clear = servga_agon_clear,						\
		.setup = servga_agon_setup,						\
		.palette = palette_op,							\
		.pixels = &servga_agon_pixel_ops,					\
	},										\
	.glyphs = 222,									\
	.copy_code = PLOT_COPY,								\
	.colour = servga_agon_colour,							\
	.plot = servga_agon_plot,							\
	.character = servga_agon_character,						\
	.define = servga_agon_define,							\
}

static const struct servga_vdu servga_agon_16 = AGON(servga_agon_palette);
static const struct servga_vdu servga_agon_64 = AGON(NULL);

#define MODE(mode_width, mode_lines, colours, vdu, mode_number, all_lines) { \
	.format = { \
		.width = mode_width, .lines = mode_lines, .height = SERVGA_HEIGHT_MIN, \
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
