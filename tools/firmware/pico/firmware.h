/* SPDX-License-Identifier: GPL-2.0-only */
/* The hardware-specific parts of the Pico's firmware */
#ifndef PICO_FIRMWARE_H
#define PICO_FIRMWARE_H

#include "decoder/decoder.h"
#include "timing.h"

/* The entry of wirings[] that this UF2 file is built for */
extern const char wiring_name[];

/**
 * struct view - A snapshot of the mode and palette, from which scan-out renders a video frame
 * @render: renders a @part of framebuffer line @line, as two 16-bit GPIO values per word of @out
 * @timing: the timing
 * @border: the black VGA lines above the picture
 * @lines: the VGA lines that the picture covers; 0 if the screen is blanked
 * @asleep: whether the syncs are stopped
 * @doubled: 1 if each line of the screen is shown twice, and so is rendered in two parts
 * @wide: whether a line has cell mode's wide pixels
 * @words: the words in a rendered line
 * @pitch: the bytes in a line of pixels
 * @height: the lines in a row of cells
 * @reciprocal: 65536 / @height, rounded up; the Cortex-M0+ has no divide instruction
 * @table: the GPIO values for pairs of pixels; view.c describes the index for each mode
 */
struct view {
	void (*render)(const struct view *view, const struct screen *screen, uint32_t *out,
		       unsigned int line, unsigned int part);
	const struct timing *timing;
	unsigned int border;
	unsigned int lines;
	bool asleep;
	unsigned int doubled;
	bool wide;
	unsigned int words;
	unsigned int pitch;
	unsigned int height;
	unsigned int reciprocal;
	uint32_t table[1024];
};

/* view.c */
void view_make(struct view *view, const struct screen *screen, const struct wiring *wiring);

/* signal.c */
uint32_t signal_header(bool vsync, bool wide);
void signal_start(const struct wiring *wiring, const struct timing *timing);
void signal_stop(void);

/* scanout.c */
extern atomic_uint scanout_frames;
void scanout_init(const struct screen *screen, const struct wiring *wiring);
_Noreturn void scanout_run(void);
void scanout_update(void);

/* board.c */
void board_start(void);
void board_set_clock(unsigned int mhz);

/* main.c */
unsigned int port_room(void);
void port_receive(const uint8_t *bytes, unsigned int size, bool from_usb);

/* serial.c */
void serial_start(const struct wiring *wiring);
void serial_set_rate(unsigned int rate);
void serial_send(const uint8_t *bytes, unsigned int size);
void serial_release(void);

/* usb.c */
void usb_start(void);
void usb_resume(void);
void usb_send(const uint8_t *bytes, unsigned int size);

/* Returns the lowest colour GPIO, which bit 0 of a rendered pixel drives. */
static inline unsigned int first_colour_pin(const struct wiring *wiring)
{
	return __builtin_ctz(wiring_pins(wiring, UINT16_MAX));
}

#endif
