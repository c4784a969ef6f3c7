/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways in which a Pico is wired to a VGA socket */
#ifndef PICO_WIRING_H
#define PICO_WIRING_H

#include <stdint.h>

/**
 * struct wiring - One board, or one recipe of resistors
 * @name: the name, which is also part of the UF2 file's name
 * @channel: the lowest GPIO of red, of green and of blue, and how many each has
 * @hsync: the GPIO of the horizontal sync
 * @vsync: the GPIO of the vertical sync
 * @uart_tx: the UART's transmit pin; the next is its receive pin
 *
 * The colour pins must lie within 16 consecutive GPIOs, since a rendered pixel has 16 bits.
 */
struct wiring {
	const char *name;
	struct {
		uint8_t pin;
		uint8_t bits;
	} channel[3];
	uint8_t hsync;
	uint8_t vsync;
	uint8_t uart_tx;
};

/* Ends with an entry whose name is NULL. The first entry is the default. */
extern const struct wiring wirings[];

const struct wiring *wiring_find(const char *name);
uint32_t wiring_pins(const struct wiring *wiring, uint16_t colour);
uint32_t wiring_rgb(const struct wiring *wiring, uint32_t pins);
uint16_t wiring_cell_colour(const struct wiring *wiring, unsigned int number);
uint16_t rgbi_colour(unsigned int number);

#endif
