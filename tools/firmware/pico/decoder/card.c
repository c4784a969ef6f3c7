// SPDX-License-Identifier: GPL-2.0-only
/* The test card that is shown until a host chooses a mode: edges, colours, version and pins */

#include "decoder.h"

#define FONT_HEIGHT	12
#define WHITE		15
#define PATCH		32
#define LEFT		64

/* Indexed by [line][character]; shared with the PIC18 board's firmware */
static const uint8_t font[FONT_HEIGHT * 256] = {
#include "font.bytes"
};

/* In these functions @at is the rectangle of the next character, and is advanced. */
static void print(struct screen *screen, struct rect *at, const char *text)
{
	uint8_t tile[FONT_HEIGHT];

	for (; *text; text++, at->x += at->width) {
		for (unsigned int y = 0; y < FONT_HEIGHT; y++)
			tile[y] = font[y * 256 + (uint8_t)*text];
		screen_stamp(screen, at, tile, WHITE, 0);
	}
}

static void print_line(struct screen *screen, struct rect *at, const char *text)
{
	at->x = LEFT;
	at->y += FONT_HEIGHT + 4;
	print(screen, at, text);
}

static void print_pins(struct screen *screen, struct rect *at, const char *name, unsigned int pin,
		       unsigned int count)
{
	print_line(screen, at, name);
	for (at->x = LEFT + 17 * at->width; count--; pin++) {
		const char number[] = { '0' + pin / 10, '0' + pin % 10, ' ', '\0' };

		print(screen, at, "GP");
		print(screen, at, number + (pin < 10));
	}
}

void card_show(struct decoder *decoder)
{
	static const uint8_t start[] = { SERVGA_OP_SCREEN, 0, 4 };
	static const char * const channels[] = { "Red", "Green", "Blue" };
	const struct wiring *wiring = decoder->wiring;
	struct screen *screen = &decoder->screen;
	struct rect at = { LEFT, 224, 8, FONT_HEIGHT };

	for (struct operands in = { start, sizeof(start) }; in.left;)
		ops_execute(decoder, &in);
	screen_fill(screen, (struct rect){ 0, 0, screen->width, screen->lines }, WHITE);
	screen_fill(screen, (struct rect){ 1, 1, screen->width - 2, screen->lines - 2 }, 0);
	for (unsigned int i = 0; i < 16; i++)
		screen_fill(screen, (struct rect){ LEFT + i * PATCH, 48, PATCH, 96 }, i);
	for (unsigned int x = LEFT; x < LEFT + 16 * PATCH; x += 2)
		screen_fill(screen, (struct rect){ x, 160, 1, 48 }, WHITE);

	print_line(screen, &at, "servga " FIRMWARE_VERSION " for ");
	print(screen, &at, wiring->name);
	print(screen, &at, decoder->chip == CHIP_RP2350 ? ", on a Pico 2" : "");
	print_line(screen, &at, "Waiting for a host, on USB or the UART");
	print_line(screen, &at, "");
	for (int c = 0; c < 3; c++)
		print_pins(screen, &at, channels[c], wiring->channel[c].pin, wiring->channel[c].bits);
	print_pins(screen, &at, "Horizontal sync", wiring->hsync, 1);
	print_pins(screen, &at, "Vertical sync", wiring->vsync, 1);
	print_pins(screen, &at, "UART TX", wiring->uart_tx, 1);
	print_pins(screen, &at, "UART RX", wiring->uart_tx + 1, 1);
}
