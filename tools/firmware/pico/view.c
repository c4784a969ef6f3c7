// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scanline rendering: from video memory to GPIO values, through a lookup table
 *
 * A VGA line lasts only 4000 CPU cycles, so the palette and the wiring are folded into one table
 * whenever the mode or palette changes. Each entry is two output pixels, the left one in the low 16
 * bits:
 *
 *   depth 4    indexed by a byte, which is two pixels
 *   depth 8    indexed by a byte, which is one pixel of double width
 *   depth 16   one pixel of double width is table[low byte] | table[256 + high byte]
 *   cell mode  indexed by 4 * attribute + two bits of the glyph
 *
 * Cell mode, depth 0, imitates the PIC18 board: 45 columns of characters, on a "wide" line of 360
 * broad pixels. Every other mode has a "narrow" line of 640. A view counts the monitor's lines, but
 * a renderer is given a line of video memory.
 *
 * Each call renders half a line, so that a line-doubled mode can spread its work over two lines.
 */

#include <pico.h>

#include "firmware.h"
#include "timing.h"

#define HALF_WORDS	(NARROW_PIXELS / 4)
#define HALF_CELLS	(SERVGA_COLUMNS / 2)

static_assert(HALF_WORDS % 32 == 0, "the renderers' loops are unrolled 32 times");

/*
 * Returns where half a line starts in the framebuffer. That is a ring, which scrolls by changing
 * the first line, screen->top. After a mode change, that may not suit this view, so it is checked
 * to keep the read in bounds.
 */
static __force_inline const uint8_t *half_line(const struct view *view, const struct screen *screen,
					       unsigned int line, unsigned int half)
{
	unsigned int lines = view->lines >> view->doubled, top = screen->top;

	line += top < lines ? top : 0;
	line -= line < lines ? 0 : lines;
	return screen->pixel + line * view->pitch + half * view->pitch / 2;
}

/* Renders depths 4 and 8. The loop is unrolled in assembly to take 6.25 cycles a byte. */
static void __not_in_flash_func(render_bytes)(const struct view *view, const struct screen *screen,
					      uint32_t *out, unsigned int line, unsigned int half)
{
	const uint8_t *in = half_line(view, screen, line, half), *end = in + HALF_WORDS;

	out += half * HALF_WORDS;
	asm volatile(".syntax unified\n"
		     "1:	.set .Lbyte, 0\n"
		     "	.rept 8\n"
		     "	.irp to, r4, r5, r6, r7\n"
		     "	ldrb \\to, [%[in], #.Lbyte]\n"
		     "	lsls \\to, #2\n"
		     "	ldr \\to, [%[table], \\to]\n"
		     "	.set .Lbyte, .Lbyte + 1\n"
		     "	.endr\n"
		     "	stmia %[out]!, {r4-r7}\n"
		     "	.endr\n"
		     "	adds %[in], #32\n"
		     "	cmp %[in], %[end]\n"
		     "	bne 1b\n"
		     : [in] "+l" (in), [out] "+l" (out)
		     : [table] "l" (view->table), [end] "l" (end)
		     : "r4", "r5", "r6", "r7", "cc", "memory");
}

/* Renders depth 16. Each GPIO depends on one bit of the colour, so its bytes map separately. */
static void __not_in_flash_func(render_colours)(const struct view *view,
						const struct screen *screen, uint32_t *out,
						unsigned int line, unsigned int half)
{
	const uint8_t *in = half_line(view, screen, line, half), *end = in + 2 * HALF_WORDS;
	const uint32_t *low = view->table, *high = view->table + 256;

	/* Hide how high relates to low, or the compiler adds 256 to every index. */
	asm("" : "+l" (high));
	for (out += half * HALF_WORDS; in != end; in += 32, out += 16)
#pragma GCC unroll 16
		for (int i = 0; i < 16; i++)
			out[i] = low[in[2 * i]] | high[in[2 * i + 1]];
}

/* Renders cell mode. The 45 columns are split into halves of 22 and 23. */
static void __not_in_flash_func(render_cells)(const struct view *view, const struct screen *screen,
					      uint32_t *out, unsigned int line, unsigned int half)
{
	unsigned int row = line * view->reciprocal >> 16;
	const uint8_t *tiles = screen->tile + line - row * view->height;
	const struct cell *cell = screen->cell[row] + half * HALF_CELLS;
	const struct cell *end = cell + HALF_CELLS + half;

	for (out += half * 4 * HALF_CELLS; cell != end; cell++, out += 4) {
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
	view->doubled = screen->lines <= VISIBLE_LINES / 2;
	view->lines = screen->lines << view->doubled;
	view->border = (VISIBLE_LINES - view->lines) / 2;
	view->wide = !screen->depth;
	(view->wide ? make_cells : make_pixels)(view, screen, wiring);
	if (screen->dark)
		view->lines = 0;
}
