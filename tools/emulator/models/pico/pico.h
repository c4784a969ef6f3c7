/* SPDX-License-Identifier: GPL-2.0-only */
/* The settings of the two Pico models, and their insides for the tests */
#ifndef EMU_PICO_H
#define EMU_PICO_H

#include "emulator/models/model.h"
#include "firmware/pico/decoder/decoder.h"
#include "monitor.h"

/**
 * struct pico_setup - How the next pico or pico-uf2 display is made
 * @wiring: its board, or NULL for the first
 * @usb: whether the host is on USB, and not on the UART
 * @slowness: how many times as long pico-uf2's instructions take, or 0
 */
struct pico_setup {
	const struct wiring *wiring;
	bool usb;
	double slowness;
};

/**
 * struct uf2_probe - What has been measured of the image
 * @monitor: its signal
 * @clock: its system clock in Hz
 * @line_work: the most cycles that the line interrupt has taken; clear it to start again
 * @flash_fetches: how many instructions that interrupt has run from flash
 */
struct uf2_probe {
	struct pico_monitor monitor;
	unsigned int clock;
	unsigned int line_work;
	unsigned int flash_fetches;
};

extern struct pico_setup pico_setup;

struct decoder *pico_decoder(struct emu_display *display);
struct uf2_probe *uf2_probe(struct emu_display *display);

#endif
