// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scanline rendering: from video memory to GPIO values, through a lookup table
 *
 * A VGA line lasts at most 4000 CPU cycles, so the palette and the wiring are folded into one table
 * whenever the mode or palette changes. Each entry is two output pixels, the left one in the low 16
 * bits:
 *
 *   depth 4    indexed by a byte, which is two pixels
 *   depth 8    indexed by a byte, which is one pixel of double width; or at 640 pixels, one
 *              pixel in the low 16 bits
 *   depth 16   one pixel of double width is table[low byte] | table[256 + high byte]
 *   cell mode  indexed by 4 * attribute + two bits of the glyph
 *
 * Cell mode, depth 0, imitates the PIC18 board: 45 columns of characters, on a "wide" line of 360
 * broad pixels. Every other mode has a "narrow" line. A view counts the monitor's lines, but a
 * renderer is given a line of video memory.
 *
 * A line-doubled mode spreads its work over two lines, so each call then renders half of one.
 */

#include <pico.h>

#include "firmware.h"

#define HALF_CELLS	(SERVGA_COLUMNS / 2)

/*
 * Returns where a part of a line starts in the framebuffer. That is a ring, which scrolls by
 * changing the first line, screen->top. After a mode change, that may not suit this view, so it is
 * checked to keep the read in bounds.
 */
static __force_inline const uint8_t *part_start(const struct view *view,
						const struct screen *screen, unsigned int line,
						unsigned int part)
{
	unsigned int lines = view->lines >> view->doubled, top = screen->top;

	line += top < lines ? top : 0;
	line -= line < lines ? 0 : lines;
	return screen->pixel + line * view->pitch + part * view->pitch / 2;
}

#ifdef PICO_RP2040
/* Looks up a word for each of 32 bytes, in 6.25 cycles a byte. */
#define LOOK_UP_BYTES					\
	"	.set .Lbyte, 0\n"			\
	"	.rept 8\n"				\
	"	.irp to, r4, r5, r6, r7\n"		\
	"	ldrb \\to, [%[in], #.Lbyte]\n"		\
	"	lsls \\to, #2\n"			\
	"	ldr \\to, [%[table], \\to]\n"		\
	"	.set .Lbyte, .Lbyte + 1\n"		\
	"	.endr\n"				\
	"	stmia %[out]!, {r4-r7}\n"		\
	"	.endr\n"				\
	"	adds %[in], #32\n"
#define CLOBBERED	"r4", "r5", "r6", "r7"
#else
#define LOOK_UP(to, from, bit)				\
	"	ubfx " #to ", " #from ", #" #bit ", #8\n"	\
	"	ldr.w " #to ", [%[table], " #to ", lsl #2]\n"
/* The same for 40 bytes, in 4.5 cycles a byte: a line of 800 pixels leaves no time for more. */
#define LOOK_UP_BYTES									\
	"	.rept 5\n"								\
	"	ldmia %[in]!, {r10, r11}\n"						\
	LOOK_UP(r4, r10, 0) LOOK_UP(r5, r10, 8) LOOK_UP(r6, r10, 16) LOOK_UP(r7, r10, 24)	\
	LOOK_UP(r8, r11, 0) LOOK_UP(r9, r11, 8) LOOK_UP(r10, r11, 16) LOOK_UP(r11, r11, 24)	\
	"	stmia %[out]!, {r4-r11}\n"						\
	"	.endr\n"
#define LOOK_UP_PAIR(to, from, low, high)		\
	LOOK_UP(r12, from, high) LOOK_UP(to, from, low)	\
	"	orr " #to ", " #to ", r12, lsl #16\n"
/* Looks up half a word for each of 160 bytes, in 4.4 cycles a byte. */
#define LOOK_UP_NARROW							\
	"	.rept 10\n"						\
	"	ldmia %[in]!, {r8-r11}\n"				\
	LOOK_UP_PAIR(r4, r8, 0, 8) LOOK_UP_PAIR(r5, r8, 16, 24)		\
	LOOK_UP_PAIR(r6, r9, 0, 8) LOOK_UP_PAIR(r7, r9, 16, 24)		\
	LOOK_UP_PAIR(r8, r10, 0, 8) LOOK_UP_PAIR(r9, r10, 16, 24)	\
	LOOK_UP_PAIR(r10, r11, 0, 8) LOOK_UP_PAIR(r11, r11, 16, 24)	\
	"	stmia %[out]!, {r4-r11}\n"				\
	"	.endr\n"
#define CLOBBERED	"r4", "r5", "r6", "r7", "r8", "r9", "r10", "r11", "r12"
#endif

/* Defines a renderer that repeats one of the above, whose bytes must divide the part evenly. */
#define RENDERER(name, look_up)									\
static void __not_in_flash_func(name)(const struct view *view, const struct screen *screen,	\
				      uint32_t *out, unsigned int line, unsigned int part)	\
{												\
	const uint8_t *in = part_start(view, screen, line, part);				\
												\
	out += part * view->words / 2;								\
	asm volatile(".syntax unified\n1:" look_up "cmp %[in], %[end]\nbne 1b\n"		\
		     : [in] "+&l" (in), [out] "+&l" (out)						\
		     : [table] "l" (view->table), [end] "l" (in + (view->pitch >> view->doubled))	\
		     : CLOBBERED, "cc", "memory");						\
}

/* Depth 4, and depth 8 at 320 pixels */
RENDERER(render_bytes, LOOK_UP_BYTES)
#ifdef PICO_RP2350
/* Depth 8 at 640 pixels */
RENDERER(render_narrow_bytes, LOOK_UP_NARROW)
#endif

/* Renders depth 16. Each GPIO depends on one bit of the colour, so its bytes map separately. */
static void __not_in_flash_func(render_colours)(const struct view *view,
						const struct screen *screen, uint32_t *out,
						unsigned int line, unsigned int part)
{
	const uint8_t *in = part_start(view, screen, line, part);
	const uint8_t *end = in + (view->pitch >> view->doubled);
	const uint32_t *low = view->table, *high = view->table + 256;

	/* Hide how high relates to low, or the compiler adds 256 to every index. */
	asm("" : "+l" (high));
	for (out += part * view->words / 2; in != end; in += 32, out += 16)
#pragma GCC unroll 16
		for (int i = 0; i < 16; i++)
			out[i] = low[in[2 * i]] | high[in[2 * i + 1]];
}

/* Renders cell mode. The halves of its 45 columns are 22 and 23. */
static void __not_in_flash_func(render_cells)(const struct view *view, const struct screen *screen,
					      uint32_t *out, unsigned int line, unsigned int part)
{
	unsigned int row = line * view->reciprocal >> 16;
	const uint8_t *tiles = screen->tile + line - row * view->height;
	const struct cell *cell = screen->cell[row] + part * HALF_CELLS;
	const struct cell *end = screen->cell[row] +
				 (part < view->doubled ? HALF_CELLS : SERVGA_COLUMNS);

	for (out += part * 4 * HALF_CELLS; cell != end; cell++, out += 4) {
		const uint32_t *pair = view->table + 4 * cell->attr;
		unsigned int bits = tiles[cell->tile * SERVGA_CELL_LINES_MAX];

		out[0] = pair[bits >> 6];
		out[1] = pair[bits >> 4 & 3];
		out[2] = pair[bits >> 2 & 3];
		out[3] = pair[bits & 3];
	}
}

static uint32_t gpio_bits(const struct wiring *wiring, uint16_t colour)
{
	return wiring_pins(wiring, colour) >> first_colour_pin(wiring);
}

static void make_cells(struct view *view, const struct screen *screen, const struct wiring *wiring)
{
	uint32_t levels[16];

	for (unsigned int i = 0; i < 16; i++)
		levels[i] = gpio_bits(wiring, wiring_cell_colour(wiring, i));
	for (unsigned int i = 0; i < count_of(view->table); i++) {
		uint32_t fg = levels[i / 4 % 16], bg = levels[i / 64];

		view->table[i] = (i & 2 ? fg : bg) | (i & 1 ? fg : bg) << 16;
	}
	view->render = render_cells;
	view->height = screen_cell_height(screen);
	/* The Cortex-M0+ has no divide instruction; this is exact for lines below 480. */
	view->reciprocal = (65536 + view->height - 1) / view->height;
	/* A partial last row stays black, and the rows above it do not move. */
	view->lines -= (screen->lines % view->height) << view->doubled;
}

static void make_pixels(struct view *view, const struct screen *screen, const struct wiring *wiring)
{
	uint32_t *table = view->table;

	view->render = screen->depth == 16 ? render_colours : render_bytes;
	view->pitch = screen->pitch;
#ifdef PICO_RP2350
	if (screen->depth == 8 && screen->width == 2 * view->words) {
		view->render = render_narrow_bytes;
		for (unsigned int i = 0; i < 256; i++)
			table[i] = gpio_bits(wiring, screen->palette[i]);
		return;
	}
#endif
	if (screen->depth == 4) {
		uint32_t levels[16];

		for (unsigned int i = 0; i < 16; i++)
			levels[i] = gpio_bits(wiring, screen->palette[i]);
		for (unsigned int i = 0; i < 256; i++)
			table[i] = levels[i / 16] | levels[i % 16] << 16;
		return;
	}
	for (unsigned int i = 0; i < 256; i++) {
		table[i] = gpio_bits(wiring, screen->depth == 8 ? screen->palette[i] : i) * 0x10001;
		if (screen->depth == 16)
			table[256 + i] = gpio_bits(wiring, i << 8) * 0x10001;
	}
}

void view_make(struct view *view, const struct screen *screen, const struct wiring *wiring)
{
	const struct timing *timing = timing_for(screen->lines);

	view->timing = timing;
	view->doubled = 2 * screen->lines <= timing->visible_lines;
	view->lines = screen->lines << view->doubled;
	view->border = (timing->visible_lines - view->lines) / 2;
	view->wide = !screen->depth;
	view->words = timing->shape[view->wide].pixels / 2;
	(view->wide ? make_cells : make_pixels)(view, screen, wiring);
	view->asleep = screen->dark == SERVGA_DARK_SLEEP;
	if (screen->dark)
		view->lines = 0;
}
