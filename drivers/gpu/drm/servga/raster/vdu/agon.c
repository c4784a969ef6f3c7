// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Agon's video processor (VDP): its modes, its replies, and its own VDU commands
 *
 * The font and the bitmap each occupy a numbered buffer in the VDP. The VDP draws from a queue that
 * points into those buffers, so the queue is flushed before changing anything that it may still
 * use. The VDP has no checksums. A poll, whose tag it echoes, shows how far it has read.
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

/* Require two greetings to be answered, since noise now and then looks like one right reply. */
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
static u8 servga_agon_levels(struct servga_raster *raster, u8 colour)
{
	struct servga_raster_shown *shown = &raster->shown;
	u8 levels;

	if (!raster->base.mode->palette_bits)
		return colour;

	levels = servga_agon_rgb222(shown->palette[colour]);
	for (unsigned int i = 0; i < colour; i++)
		if (servga_agon_rgb222(shown->palette[i]) == levels)
			to_vdu(raster)->palette_ambiguous = true;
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

static void servga_agon_colour(struct servga_raster *raster, enum servga_pen_role role, u16 colour)
{
	u8 levels = servga_agon_levels(raster, colour);
	u8 number = raster->base.mode->palette_bits ? colour : servga_agon_number(levels);

	if (role == SERVGA_PEN_FILL)
		servga_emit(raster, SERVGA_VDU_GCOL, 0, number);
	else
		servga_emit(raster, SERVGA_VDU_COLOUR,
			    number | (role == SERVGA_PEN_BG ? SERVGA_VDU_BACKGROUND : 0));
}

static void servga_agon_palette(struct servga_raster *raster)
{
	servga_emit(raster, VIDEO(FLUSH));
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++) {
		if (raster->palette[i] != raster->shown.palette[i])
			servga_emit(raster, VDU_PALETTE, i, servga_agon_rgb222(raster->palette[i]),
				    0, 0, 0);
		raster->shown.palette[i] = raster->palette[i];
	}
	/* Force the colours to be set again, which detects duplicates in the new palette. */
	servga_vdu_forget_pen(raster);
	if (to_vdu(raster)->palette_ambiguous)
		servga_encoder_invalidate(&raster->base);
	to_vdu(raster)->palette_ambiguous = false;
}

static void servga_agon_plot(struct servga_raster *raster, u8 code, int x, int y)
{
	servga_emit(raster, SERVGA_VDU_PLOT, code, SERVGA_WORD(x), SERVGA_WORD(y));
}

/* Makes a blank font for the text grid, and starts the text viewport at its origin. */
static void servga_agon_font(struct servga_raster *raster)
{
	const struct servga_text_grid *text = &raster->shown.text;
	const struct servga_mode *mode = raster->base.mode;
	struct servga_batch *batch = raster->base.batch;

	servga_batch_expect(batch, SERVGA_REPLY_STATE | mode->number);
	servga_vdu_forget_pen(raster);
	memset(&raster->shown.glyphs, 0, sizeof(raster->shown.glyphs));
	servga_batch_add(batch, VIDEO(FLUSH), BUFFER(FONT_BUFFER, CLEAR),
			 BUFFER(FONT_BUFFER, CREATE,
				SERVGA_WORD(FONT_SIZE * servga_text_glyph_size(text))),
			 VIDEO(FONT, 1, SERVGA_WORD(FONT_BUFFER), text->width, text->height, 0, 0),
			 VIDEO(FONT, 0, SERVGA_WORD(FONT_BUFFER), 0));

	servga_agon_plot(raster, SERVGA_PLOT_MOVE, text->x, mode->border + text->y);
	servga_agon_plot(raster, SERVGA_PLOT_MOVE, mode->width - 1,
			 mode->border + mode->lines - 1);
	servga_batch_add(batch, VIDEO(TEXT_VIEWPORT));
}

static void servga_agon_setup(struct servga_encoder *enc)
{
	struct servga_raster *raster = to_raster(enc);
	struct servga_batch *batch = raster->base.batch;

	/* The VDP replies with its mode to any command that may change the text layout. */
	servga_batch_expect(batch, SERVGA_REPLY_STATE | raster->base.mode->number);

	/* With control keys on, Ctrl-L on its keyboard clears the screen and Ctrl-N pauses it. */
	servga_batch_add(batch, VIDEO(CONTROL_KEYS, 0));

	/* No paging, no cursor, no scroll after the last cell; coordinates in pixels */
	servga_vdu_invalidate(raster);
	servga_batch_add(batch, SERVGA_VDU_PAGING_OFF, SERVGA_VDU_SYSTEM, 1, 0,
			 SERVGA_VDU_SYSTEM, 16, 1, 0, VIDEO(LOGICAL, 0), SERVGA_VDU_TEXT_CURSOR,
			 SERVGA_VDU_NO_WINDOWS, BITMAP(SELECT, SERVGA_WORD(BITMAP_BUFFER)));
	servga_vdu_borders(raster);
	if (raster->shown.text.width)
		servga_agon_font(raster);
}

/* Set the mode only if @set_mode: it can be slow, and the monitor briefly loses sync. */
static void servga_agon_clear(struct servga_raster *raster, bool set_mode)
{
	if (set_mode) {
		servga_emit(raster, VDU_MODE, raster->base.mode->number);
		raster->base.batch->busy_us += 500000;
	}
	servga_vdu_clear(raster);
	if (raster->base.shown_blanked)
		servga_emit(raster, VDU_PALETTE, 0, 0, 0, 0, 0);
}

static void servga_agon_scroll(struct servga_raster *raster, int lines, u16 colour)
{
	servga_vdu_colour(raster, SERVGA_PEN_BG, colour);
	for (int left = abs(lines); left > 0; left -= 255)
		servga_emit(raster, SERVGA_VDU_SYSTEM, 7, 0, lines > 0 ? 3 : 2, min(left, 255));
}

/* Skip the space, which must stay blank, and 127, which is delete. */
static u8 servga_agon_character(u8 glyph)
{
	return ' ' + glyph + (' ' + glyph >= 127);
}

static void servga_agon_define(struct servga_raster *raster, u8 character,
			       const struct servga_glyph *glyph, bool redefine)
{
	unsigned int first = 0, end = raster->shown.text.height;
	unsigned int size = servga_text_glyph_size(&raster->shown.text), pitch = size / end;

	if (redefine)
		servga_emit(raster, VIDEO(FLUSH));
	/* A character starts out blank, so its blank top and bottom lines need not be sent. */
	while (!redefine && !glyph->line[first])
		first++;
	while (!redefine && !glyph->line[end - 1])
		end--;
	servga_emit(raster, BUFFER(FONT_BUFFER, ADJUST, SET_MANY,
				   SERVGA_WORD(character * size + first * pitch),
				   SERVGA_WORD((end - first) * pitch)));
	for (unsigned int n = first * pitch; n < end * pitch; n++)
		servga_emit(raster, glyph->line[n / pitch] >> (n % pitch ? 0 : 8));
}

/**
 * struct servga_agon_bitmap - How the pixels of a box are sent
 * @box: the box, enlarged until its pixels fill whole bytes at any depth
 * @colours: the set of its colours
 * @depth: the bits per pixel: up to 4 with a lookup table, or else 8
 * @unclip: whether a PLOT must come first: after text, the VDP clips bitmaps to the text viewport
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

static struct servga_agon_bitmap servga_agon_measure(const struct servga_raster *raster,
						     struct servga_box box)
{
	struct servga_agon_bitmap bitmap = { .box = servga_agon_pad(raster, box) };
	unsigned int count;

	box = bitmap.box;
	for (int y = box.y; y < servga_box_bottom(box); y++)
		for (int x = box.x; x < servga_box_right(box); x++)
			bitmap.colours |= BIT_ULL(servga_raster_colour(raster, x, y));
	count = hweight64(bitmap.colours);
	bitmap.depth = count <= SERVGA_COLOURS ? fls((count - 1) | 1) : 8;
	bitmap.unclip = box.x < raster->shown.text.x || box.y < raster->shown.text.y;
	return bitmap;
}

static unsigned int servga_agon_bitmap_cost(const struct servga_raster *raster,
					    struct servga_box box)
{
	struct servga_agon_bitmap bitmap = servga_agon_measure(raster, box);

	return BITMAP_COST + (bitmap.depth < 8 ? EXPAND_COST + BIT(bitmap.depth) : 0) +
	       bitmap.unclip * PLOT_COST + bitmap.box.width * bitmap.box.height / 8 * bitmap.depth;
}

static u8 servga_agon_rgba(struct servga_raster *raster, u8 colour)
{
	u8 levels = servga_agon_levels(raster, colour);

	return 0xc0 | (levels & 3) << 4 | (levels & 12) | levels >> 4;
}

static void servga_agon_put_pixels(struct servga_raster *raster,
				   const struct servga_agon_bitmap *bitmap)
{
	unsigned int depth = bitmap->depth, bits = 0, count = 0;

	for (int y = bitmap->box.y; y < servga_box_bottom(bitmap->box); y++) {
		for (int x = bitmap->box.x; x < servga_box_right(bitmap->box); x++) {
			u16 colour = servga_raster_colour(raster, x, y);

			bits = bits << depth |
			       (depth < 8 ? hweight64(bitmap->colours & (BIT_ULL(colour) - 1)) :
					    servga_agon_rgba(raster, colour));
			count += depth;
			if (count >= 8) {
				count -= 8;
				servga_emit(raster, bits >> count);
			}
		}
	}
}

static void servga_agon_bitmap(struct servga_raster *raster, struct servga_box box)
{
	struct servga_agon_bitmap bitmap = servga_agon_measure(raster, box);
	struct servga_batch *batch = raster->base.batch;
	u64 colours = bitmap.colours;

	box = bitmap.box;
	servga_batch_add(batch, VIDEO(FLUSH), BUFFER(BITMAP_BUFFER, CLEAR),
			 BUFFER(BITMAP_BUFFER, APPEND,
				SERVGA_WORD(box.width * box.height / 8 * bitmap.depth)));
	servga_agon_put_pixels(raster, &bitmap);

	if (bitmap.depth < 8) {
		servga_batch_add(batch, BUFFER(BITMAP_BUFFER, EXPAND, bitmap.depth,
					       SERVGA_WORD(BITMAP_BUFFER)));
		for (unsigned int n = 0; n < BIT(bitmap.depth); n++, colours &= colours - 1)
			servga_batch_put(batch,
					 colours ? servga_agon_rgba(raster, __ffs64(colours)) : 0);
	}
	if (bitmap.unclip)
		servga_agon_plot(raster, SERVGA_PLOT_MOVE, 0, 0);
	servga_batch_add(batch,
			 BITMAP(FROM_BUFFER, SERVGA_WORD(box.width), SERVGA_WORD(box.height),
				RGBA2222),
			 BITMAP(DRAW, SERVGA_WORD(box.x),
				SERVGA_WORD(raster->base.mode->border + box.y)));
}

static const struct servga_vdu_ops servga_agon_ops = {
	.raster = {
		.encoder = { SERVGA_RASTER_ENCODER, .step_size = 160, .setup = servga_agon_setup },
		.size = sizeof(struct servga_vdu),
		.costs = {
			.move = 3, .glyph = 14, .fill = 12, .copy = SERVGA_VDU_COPY_COST,
			.scroll = 5,
		},
		.last_cell = true,
		.clear = servga_agon_clear,
		.palette = servga_agon_palette,
		.font = servga_agon_font,
		.copy = servga_vdu_copy,
		.scroll = servga_agon_scroll,
		.fill = servga_vdu_fill,
		.print = servga_vdu_print,
		.bitmap_cost = servga_agon_bitmap_cost,
		.bitmap = servga_agon_bitmap,
	},
	.glyphs = 222,
	.copy_code = PLOT_COPY,
	.colour = servga_agon_colour,
	.plot = servga_agon_plot,
	.character = servga_agon_character,
	.define = servga_agon_define,
};

#define MODE(mode_width, mode_lines, colours, bits, mode_number, all_lines) { \
	.ops = &servga_agon_ops.raster.encoder, .width = mode_width, .lines = mode_lines, \
	.gamut = colours, .palette_bits = bits, .palette_size = (bits) ? SERVGA_COLOURS : 0, \
	.number = mode_number, .border = ((all_lines) - (mode_lines)) / 2, \
	.screen_lines = all_lines, \
}

static const struct servga_mode servga_agon_modes[] = {
	MODE(640, 480, SERVGA_CONSOLE, 2, 0, 480),
	MODE(640, 400, SERVGA_CONSOLE, 2, 0, 480),
	MODE(640, 200, SERVGA_RGB222, 0, 3, 240),
	MODE(320, 240, SERVGA_RGB222, 0, 8, 240),
	MODE(320, 200, SERVGA_RGB222, 0, 12, 200),
	MODE(640, 200, SERVGA_CONSOLE, 2, 4, 240),
	MODE(320, 240, SERVGA_CONSOLE, 2, 9, 240),
	MODE(320, 200, SERVGA_CONSOLE, 2, 13, 200),
};

const struct servga_display servga_agon = {
	.name = "agon",
	.modes = servga_agon_modes,
	.mode_count = ARRAY_SIZE(servga_agon_modes),
	.baud = 1152000,
	.fixed_baud = true,
	.link.stream = &servga_agon_stream_ops,
};
