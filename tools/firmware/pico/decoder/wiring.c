// SPDX-License-Identifier: GPL-2.0-only
/* The supported VGA wirings, and colour conversion for them. The build makes a UF2 for each row. */

#include <string.h>

#include "wiring.h"

#define LIGHT_GREY	7
#define WHITE		15

const struct wiring wirings[] = {
	{ "vga-demo-base", { { 0, 5 }, { 6, 5 }, { 11, 5 } }, 16, 17, 20 },
	{ "murmulator", { { 10, 2 }, { 8, 2 }, { 6, 2 } }, 12, 13, 0 },
	{ "picomite", { { 21, 1 }, { 19, 2 }, { 18, 1 } }, 16, 17, 0 },
	{ "hunter-adams", { { 21, 1 }, { 18, 2 }, { 20, 1 } }, 16, 17, 0 },
	{ }
};

/* Returns the wiring of that name, or NULL. */
const struct wiring *wiring_find(const char *name)
{
	for (const struct wiring *wiring = wirings; wiring->name; wiring++)
		if (!strcmp(wiring->name, name))
			return wiring;
	return NULL;
}

/* Returns the GPIOs that are high for an RGB565 colour: the top bits of each channel. */
uint32_t wiring_pins(const struct wiring *wiring, uint16_t colour)
{
	/* The bit just above each channel of RGB565 */
	static const uint8_t above[] = { 16, 11, 5 };
	uint32_t pins = 0;

	for (int c = 0; c < 3; c++) {
		unsigned int bits = wiring->channel[c].bits;

		pins |= (colour >> (above[c] - bits) & ((1U << bits) - 1)) << wiring->channel[c].pin;
	}
	return pins;
}

/* Returns the colour that an ideal resistor DAC outputs for these GPIO levels, as 0xRRGGBB. */
uint32_t wiring_rgb(const struct wiring *wiring, uint32_t pins)
{
	uint32_t rgb = 0;

	for (int c = 0; c < 3; c++) {
		unsigned int top = (1U << wiring->channel[c].bits) - 1;

		rgb = rgb << 8 | ((pins >> wiring->channel[c].pin & top) * 255 + top / 2) / top;
	}
	return rgb;
}

/* Returns one of cell mode's 16 RGBI colours as RGB565. */
uint16_t rgbi_colour(unsigned int number)
{
	unsigned int level[3];

	for (int c = 0; c < 3; c++)
		level[c] = (number >> c & 1) * 0xaa + (number >> 3 & 1) * 0x55;
	return level[0] >> 3 << 11 | level[1] >> 2 << 5 | level[2] >> 3;
}

/* Like rgbi_colour(), but with one bit of red, light grey would look pink and so becomes white. */
uint16_t wiring_cell_colour(const struct wiring *wiring, unsigned int number)
{
	return rgbi_colour(number == LIGHT_GREY && wiring->channel[0].bits == 1 ? WHITE : number);
}
