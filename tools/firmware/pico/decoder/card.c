// SPDX-License-Identifier: GPL-2.0-only
/* What the firmware draws for lack of a host: the test card, and a warning that one has gone silent */

#include "decoder.h"
#include "font.h"

#define WHITE		15
#define PATCH		32
#define LEFT		64
#define PINS_COLUMN	17
/* On the scale of brightness(), two colours that differ by less make text hard to read. */
#define CONTRAST_MIN	80

/* In these functions @at is where the next character goes, and is advanced. */
static void print(struct screen *screen, struct rect *at, const char *text)
{
	at->x = font_print(screen, at->x, at->y, text, WHITE, 0);
}

static void print_line(struct screen *screen, struct rect *at, const char *text)
{
	at->x = LEFT;
	at->y += FONT_HEIGHT;
	print(screen, at, text);
}

static void print_pins(struct screen *screen, struct rect *at, const char *name, unsigned int pin,
		       unsigned int count)
{
	print_line(screen, at, name);
	for (at->x = LEFT + PINS_COLUMN * FONT_WIDTH; count--; pin++) {
		const char number[] = { '0' + pin / 10, '0' + pin % 10, ' ', '\0' };

		print(screen, at, "GP");
		print(screen, at, number + (pin < 10));
	}
}

/* Shows the screen's edges, colours, the version and the pins. */
void card_show(struct decoder *decoder)
{
	static const char * const channels[] = { "Red", "Green", "Blue" };
	const struct wiring *wiring = decoder->wiring;
	struct screen *screen = &decoder->screen;
	struct rect at = { .x = LEFT, .y = 222 };

	ops_start_pixels(decoder, 0, 4);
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

/* Returns from 0 to 219 for an RGB565 colour. */
static int brightness(uint16_t colour)
{
	return 2 * (colour >> 11) + 2 * (colour >> 5 & 63) + (colour & 31);
}

/*
 * Writes in the top right corner of a picture in pixel mode, in its darkest colour on its brightest.
 * A blanked screen is lit for that. The host's next session repaints it.
 */
void card_warn_of_silence(struct screen *screen)
{
	static const char text[] = " host not responding ";
	unsigned int entries = screen->depth == 4 ? 16 : SERVGA_PALETTE_COLOURS, fg = 0, bg = 0;
	uint16_t *palette = screen->palette;

	if (!screen->depth)
		return;
	screen->dark = 0;
	screen->changed = true;
	for (unsigned int i = 1; i < entries; i++) {
		if (brightness(palette[i]) < brightness(palette[fg]))
			fg = i;
		if (brightness(palette[i]) >= brightness(palette[bg]))
			bg = i;
	}
	/* If all the colours are alike, one has to change. The last is the least likely to be used. */
	if (brightness(palette[bg]) - brightness(palette[fg]) < CONTRAST_MIN) {
		fg = 0;
		bg = entries - 1;
		palette[bg] = brightness(palette[fg]) < brightness(UINT16_MAX) / 2 ? UINT16_MAX : 0;
	}
	font_print(screen, screen->width - (sizeof(text) - 1) * FONT_WIDTH, 0, text,
		   screen_pixel(screen, fg), screen_pixel(screen, bg));
}
