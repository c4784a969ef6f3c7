/* SPDX-License-Identifier: GPL-2.0-only */
/* The interpreter of BBC VDU codes, which the Agon and AVR models share */
#ifndef EMU_VDU_H
#define EMU_VDU_H

#include "emulator/models/model.h"
#include "emulator/models/ring.h"

#define VDU_RING	256
#define VDU_COMMAND_MAX	(16 + 65536)

/* The first five are the numbers of VDU 18. */
enum vdu_action {
	VDU_SET,
	VDU_OR,
	VDU_AND,
	VDU_EOR,
	VDU_INVERT,
};

/* Families of PLOT codes, by their first code on an Acorn machine */
enum vdu_family {
	PLOT_LINES_END = 64,
	PLOT_POINT = 64,
	PLOT_TRIANGLE = 80,
	PLOT_RECTANGLE = 96,
	PLOT_CIRCLE = 144,
	PLOT_DISC = 152,
};

/* A pixel, from the top left; or coordinates in the variant's own units */
struct vdu_point {
	int x;
	int y;
};

/* A rectangle of pixels, with all four edges included */
struct vdu_box {
	int left;
	int top;
	int right;
	int bottom;
};

/* A colour, and the raster operation with which it is drawn */
struct vdu_brush {
	uint16_t colour;
	enum vdu_action action;
};

struct vdu;

/**
 * struct vdu_variant - Where a display differs from the common interpreter
 * @length: returns the command's length, judging by its first @received bytes
 * @execute: executes a command, or returns false to leave it to the common interpreter
 * @locate: converts coordinates, with the origin added, to a pixel position
 * @pixel_value: returns the pixel value for a colour
 * @rgb: returns a pixel value as 0xRRGGBB
 * @timeout: the ns after which an unfinished command is dropped, or 0 for never
 * @command_ns: the time that any command takes
 * @pixel_ns: the further time for each pixel drawn
 */
struct vdu_variant {
	size_t (*length)(const struct vdu *vdu, const uint8_t *command, size_t received);
	bool (*execute)(struct vdu *vdu, const uint8_t *command);
	struct vdu_point (*locate)(const struct vdu *vdu, struct vdu_point coords);
	uint16_t (*pixel_value)(const struct vdu *vdu, uint16_t colour);
	uint32_t (*rgb)(const struct vdu *vdu, uint16_t value);
	uint64_t timeout;
	unsigned int command_ns;
	unsigned int pixel_ns;
};

/**
 * struct vdu_font - The glyphs of the characters
 * @glyph: 256 glyphs of @height lines, with the leftmost pixel in bit 7 of a line's first byte
 * @width: pixels across a cell; if a line has fewer, each is drawn twice
 * @height: pixels down
 * @pitch: the bytes of a line
 */
struct vdu_font {
	const uint8_t *glyph;
	int width;
	int height;
	int pitch;
};

/**
 * struct vdu - A display driven by VDU codes; the first member of each variant's state
 * @display: the base
 * @variant: its variant's operations and timing
 * @ring: received bytes
 * @free_at: when the current command finishes
 * @command: the command being received
 * @received: how many of its bytes have arrived
 * @disabled: whether output is disabled (VDU 21)
 * @paged: whether paged mode is on (VDU 14)
 * @printing: whether the printer is on (VDU 2)
 * @width: of the screen
 * @height: of the screen
 * @all_ones: the highest value of a pixel
 * @pixel: the screen, @width to a line
 * @text_window: where text goes
 * @cursor: the top left of the text cursor's cell
 * @text_colour: the text's foreground and background
 * @hold_last_cell: whether writing the window's last cell defers the scroll
 * @at_graphics: whether text goes to the graphics cursor
 * @font: the font in use
 * @characters: the built-in font, with any redefined characters
 * @window: where graphics go
 * @origin: added to all coordinates
 * @coords: the coordinates of the last PLOT
 * @point: the last three pixels, newest first
 * @brush: the graphics foreground and background
 * @dots: the phase of the dotted-line pattern
 */
struct vdu {
	struct emu_display display;
	const struct vdu_variant *variant;
	struct ring ring;
	uint64_t free_at;
	uint8_t command[VDU_COMMAND_MAX];
	size_t received;
	bool disabled;
	bool paged;
	bool printing;

	int width;
	int height;
	uint16_t all_ones;
	uint16_t pixel[EMU_WIDTH_MAX * EMU_HEIGHT_MAX];

	struct vdu_box text_window;
	struct vdu_point cursor;
	uint16_t text_colour[2];
	bool hold_last_cell;
	bool at_graphics;
	struct vdu_font font;
	uint8_t characters[256][8];

	struct vdu_box window;
	struct vdu_point origin;
	struct vdu_point coords;
	struct vdu_point point[3];
	struct vdu_brush brush[2];
	unsigned int dots;
};

static inline uint16_t vdu_word(const uint8_t *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline struct vdu_point vdu_pair(const uint8_t *bytes)
{
	return (struct vdu_point){ (int16_t)vdu_word(bytes), (int16_t)vdu_word(bytes + 2) };
}

static inline struct vdu_box vdu_screen(const struct vdu *vdu)
{
	return (struct vdu_box){ 0, 0, vdu->width - 1, vdu->height - 1 };
}

static inline bool vdu_inside(struct vdu_box box, int x, int y)
{
	return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

/* vdu.c: the operations of a model, and helpers for the variants */
void vdu_receive(struct emu_display *display, uint8_t byte);
void vdu_run(struct emu_display *display, uint64_t until);
uint64_t vdu_next(const struct emu_display *display);
unsigned int vdu_room(const struct emu_display *display);
bool vdu_busy(const struct emu_display *display);
void vdu_render(const struct emu_display *display, struct emu_screenshot *shot);
void vdu_dump(const struct emu_display *display, FILE *out);

#define VDU_MODEL_OPERATIONS							\
	.immediate = true, .receive = vdu_receive, .run = vdu_run,		\
	.next = vdu_next, .room = vdu_room, .busy = vdu_busy, .dump = vdu_dump

size_t vdu_length(uint8_t code);
void vdu_execute(struct vdu *vdu, const uint8_t *command);
void vdu_reply(struct vdu *vdu, const uint8_t *bytes, size_t size);
void vdu_start(struct vdu *vdu, const struct vdu_variant *variant);
void vdu_mode(struct vdu *vdu, int width, int height, uint16_t all_ones, uint16_t white);
void vdu_colours(struct vdu *vdu, uint16_t white);
void vdu_windows(struct vdu *vdu);

/* text.c */
void vdu_print(struct vdu *vdu, uint8_t character);
bool vdu_text_execute(struct vdu *vdu, const uint8_t *command);
void vdu_text_window(struct vdu *vdu, struct vdu_box box);
void vdu_scroll(struct vdu *vdu, struct vdu_box box, int dx, int dy);

/* plot.c */
struct vdu_box vdu_corners(struct vdu_point a, struct vdu_point b);
void vdu_dot(struct vdu *vdu, struct vdu_box clip, int x, int y, struct vdu_brush brush);
void vdu_fill(struct vdu *vdu, struct vdu_box clip, struct vdu_box box, struct vdu_brush brush);
void vdu_copy(struct vdu *vdu, struct vdu_box clip, struct vdu_box from, int dx, int dy);
struct vdu_point vdu_locate(const struct vdu *vdu, struct vdu_point coords);
void vdu_move(struct vdu *vdu, const uint8_t *command);
void vdu_plot(struct vdu *vdu, uint8_t code);
void vdu_plot_block(struct vdu *vdu, bool move);

#endif
