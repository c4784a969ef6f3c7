// SPDX-License-Identifier: GPL-2.0-only
/* The foreground console: writing to it, its font, and what it should look like */

#include <err.h>
#include <linux/kd.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "display.h"
#include "port.h"

/* A mode of two colours is not sent the sequences that would select others. */
void console_printf(const char *format, ...)
{
	int fd = must_open("/dev/tty0");
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		err(EXIT_FAILURE, "console");
	va_end(args);

	for (char *at = text; view->gamut == VIEW_TWO_COLOURS && (at = strstr(at, "\033["));) {
		char *last = at + 2 + strspn(at + 2, "0123456789;");

		if (*last == 'm')
			memmove(at, last + 1, strlen(last));
		else
			at++;
	}
	must_write(fd, text, strlen(text));
	free(text);
	close(fd);
}

/*
 * Writes a file a line at a time, and waits for each to be shown. Returns the bytes that were sent,
 * and sets @text to what a terminal would need.
 */
long console_cost_of_lines(const char *path, long *text)
{
	FILE *in = fopen(path, "r");
	long before = drawing_bytes();
	char line[128];

	if (!in)
		err(EXIT_FAILURE, "%s", path);

	for (*text = 0; fgets(line, sizeof(line), in); *text += strlen(line) + 1) {
		console_printf("%s", line);
		shell("servgactl sync");
	}
	fclose(in);
	return drawing_bytes() - before;
}

static void font_op(struct console_font_op *op)
{
	int fd = must_open("/dev/tty0");

	if (ioctl(fd, KDFONTOP, op))
		err(EXIT_FAILURE, "cannot reach the console's font");
	close(fd);
}

/* The console's ioctls give every glyph 32 lines. */
static uint8_t font_data[512 * 64];

static size_t glyph_bytes(const struct font *font)
{
	return (font->width + 7) / 8 * 32;
}

void console_font(const struct font *font)
{
	for (int glyph = 0; glyph < font->count; glyph++)
		memcpy(font_data + glyph * glyph_bytes(font), font->glyph[glyph],
		       glyph_bytes(font));
	font_op(&(struct console_font_op){
		.op = KD_FONT_OP_SET, .width = font->width, .height = font->height,
		.charcount = font->count, .data = font_data,
	});
}

/* In graphics mode the console will not give its font, and the last one that it gave serves. */
const struct font *console_get_font(void)
{
	static struct font font;
	struct console_font_op op = {
		.op = KD_FONT_OP_GET,
		.width = 16,
		.height = 32,
		.charcount = 512,
		.data = font_data,
	};
	int fd = must_open("/dev/tty0");

	if (!ioctl(fd, KDFONTOP, &op)) {
		font.width = op.width;
		font.height = op.height;
		font.count = op.charcount;
		for (int glyph = 0; glyph < font.count; glyph++)
			memcpy(font.glyph[glyph], font_data + glyph * glyph_bytes(&font),
			       glyph_bytes(&font));
	} else if (!font.height) {
		err(EXIT_FAILURE, "cannot read the console's font");
	}
	close(fd);
	return &font;
}

/* Draws the foreground console from its characters, attributes and font. */
const struct canvas *console_text(void)
{
	static const int vga_order[] = { 0, 4, 2, 6, 1, 5, 3, 7, 8, 12, 10, 14, 9, 13, 11, 15 };
	static struct canvas canvas;
	const struct font *font = console_get_font();
	int vcsa = must_open("/dev/vcsa"), columns = CANVAS_WIDTH / font->width;
	uint8_t cells[4 + 2 * 128 * 80];
	ssize_t size = read(vcsa, cells, sizeof(cells));

	if (size != 4 + 2 * columns * (CANVAS_HEIGHT / font->height))
		errx(EXIT_FAILURE, "the console does not fill the screen");
	close(vcsa);

	canvas_fill(&canvas, WHOLE_SCREEN, 0);
	for (int n = 0; n < (size - 4) / 2; n++) {
		const uint8_t *cell = &cells[4 + 2 * n];

		canvas_char(&canvas, font, cell[0], n % columns * font->width,
			     n / columns * font->height, console_colours[vga_order[cell[1] & 15]],
			     &console_colours[vga_order[cell[1] >> 4]]);
	}
	return &canvas;
}

/* Stops the console from drawing, or lets it again. */
void console_graphics(bool on)
{
	int fd = must_open("/dev/tty0");

	if (ioctl(fd, KDSETMODE, on ? KD_GRAPHICS : KD_TEXT))
		err(EXIT_FAILURE, "cannot set the console's mode");
	close(fd);
}

/* Leaves tty1 in front: black, in the kernel's own font, and without a cursor. */
void console_reset(void)
{
	console_graphics(false);
	shell("chvt 1");
	font_op(&(struct console_font_op){ .op = KD_FONT_OP_SET_DEFAULT });
	console_printf("\033c\033[?25l");
	console_get_font();
}

/*
 * As console_reset(), but the driver also starts with no glyphs sent and no refresh deferred. A
 * round of refresh forgets the glyphs, so that the drawing after it pays for them again.
 */
void console_cold_reset(void)
{
	/* The console is drawn again at loading, and must bring no glyphs with it. */
	console_reset();
	module_reload("");
	console_reset();
}

/* Fills the console with a page of text in colours, a different one each time. */
void console_page(void)
{
	static int page;

	page++;
	console_printf("\033[H");
	for (int row = 0; row < 12; row++)
		console_printf("\033[3%d;4%dm%d: row %d of process %d\033[K\n",
			       1 + (page + row) % 7, row % 2 * (page + row) % 7, page, row,
			       getpid());
}
