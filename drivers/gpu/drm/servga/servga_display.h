/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The description of a display, and the table of all supported displays
 *
 * This is all that the rest of the driver knows of a display: its modes, each of which names an
 * encoder (servga_encoder.h), and how the link talks to it. The families of displays, in raster/
 * and pic18/, define one of these structures for each.
 */
#ifndef SERVGA_DISPLAY_H
#define SERVGA_DISPLAY_H

#include <linux/mod_devicetable.h>

#include "link/link.h"
#include "servga_encoder.h"

#define SERVGA_BAUD_MIN	9600
#define SERVGA_BAUD_MAX	4000000

/**
 * struct servga_display - Everything that the driver knows about one kind of display
 * @name: its name in module parameters, sysfs and servgactl
 * @modes: its modes, the default first
 * @mode_count: the number of @modes
 * @baud: its baud rate; if it negotiates one, the default for the highest rate to try
 * @fixed_baud: whether @baud is its only rate
 * @link: how to talk to it
 * @fallback: what to drive instead if the same hardware turns out to have a firmware without
 *            servga's packet protocol, as the PIC18 board's original one; or NULL
 * @successor: what to drive instead if its IDENT has all that this newer display needs; or NULL
 */
struct servga_display {
	const char *name;
	const struct servga_mode *modes;
	unsigned int mode_count;
	unsigned int baud;
	bool fixed_baud;
	struct servga_link_info link;
	const struct servga_display *fallback;
	const struct servga_display *successor;
};

/* Returns the other display that one may turn out to be, or NULL. */
static inline const struct servga_display *servga_display_next(const struct servga_display *display)
{
	return display->fallback ?: display->successor;
}

/* Each entry's data is a &struct servga_display. */
extern const struct of_device_id servga_displays[];

extern const struct servga_display servga_pic18;
extern const struct servga_display servga_agon;
extern const struct servga_display servga_avr;
extern const struct servga_display servga_pico;

const struct servga_display *servga_display_at(unsigned int index);
const struct of_device_id *servga_display_find(const char *name);
const struct servga_mode *servga_display_mode(const struct servga_display *display,
					      unsigned int width, unsigned int lines, bool indexed);
bool servga_display_has_size(const struct servga_display *display, unsigned int width,
			     unsigned int lines);
bool servga_display_may_have_size(const struct servga_display *display, unsigned int width,
				  unsigned int lines);
unsigned int servga_display_min_baud(const struct servga_display *display);
unsigned int servga_display_max_pixels(const struct servga_display *display);
size_t servga_display_state_size(const struct servga_display *display);

#endif
