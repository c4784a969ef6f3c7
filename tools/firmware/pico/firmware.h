/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of the Pico's firmware that work the chip */
#ifndef PICO_FIRMWARE_H
#define PICO_FIRMWARE_H

#include "decoder/decoder.h"

/* The name of the image's row in the table of wirings */
extern const char wiring_name[];

/**
 * struct view - How to turn video memory into levels of the colour pins, for one video frame
 * @render: writes half of a line, as pairs of 16-bit pixels; @line is of the screen
 * @border: the monitor's lines above the screen
 * @lines: the monitor's lines that it covers; 0 if it is dark
 * @doubled: 1 if each line of the screen is shown twice
 * @wide: whether it has cell mode's wide pixels
 * @pitch: the bytes in a line of pixels
 * @height: the lines in a row of cells
 * @reciprocal: 65536 / @height, rounded up
 * @table: pairs of pixels; @render knows by what
 */
struct view {
	void (*render)(const struct view *view, const struct screen *screen, uint32_t *out,
		       unsigned int line, unsigned int half);
	unsigned int border;
	unsigned int lines;
	unsigned int doubled;
	bool wide;
	unsigned int pitch;
	unsigned int height;
	unsigned int reciprocal;
	uint32_t table[1024];
};

/* view.c */
void view_make(struct view *view, const struct screen *screen, const struct wiring *wiring);

/* signal.c */
uint32_t signal_header(bool vsync, bool wide);
void signal_start(const struct wiring *wiring);

/* scanout.c */
extern atomic_uint scanout_frames;
void scanout_start(const struct screen *screen, const struct wiring *wiring);
void scanout_update(void);

/* main.c */
void port_receive(const uint8_t *bytes, unsigned int size, bool from_usb);

/* serial.c */
void serial_start(const struct wiring *wiring);
void serial_set_rate(unsigned int rate);
void serial_send(const uint8_t *bytes, unsigned int size);
void serial_hold(bool held);

/* usb.c */
void usb_start(void);
unsigned int usb_receive(uint8_t *bytes, unsigned int room);
void usb_send(const uint8_t *bytes, unsigned int size);

/* Returns the lowest of the colour pins, which is bit 0 of a pixel in a line. */
static inline unsigned int first_colour_pin(const struct wiring *wiring)
{
	return __builtin_ctz(wiring_pins(wiring, UINT16_MAX));
}

#endif
