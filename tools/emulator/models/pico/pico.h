/* SPDX-License-Identifier: GPL-2.0-only */
/* The settings of the Pico models, and their insides for the tests */
#ifndef EMU_PICO_H
#define EMU_PICO_H

#include "emulator/models/model.h"
#include "firmware/pico/decoder/decoder.h"
#include "monitor.h"

/* The serial number of every simulated Pico */
#define PICO_SERIAL	"\xe6\x60\x58\x38\x83\x1a\x2b\x3c"

/**
 * struct pico_setup - How the next Pico or Pico 2 is made
 * @wiring: its board, or NULL for the first
 * @usb: whether the host is on USB, and not on the UART
 * @wireless: whether an image runs on a Pico W or a Pico 2 W
 * @firmware: the UF2 file to run, with F.sym beside it; NULL for the build's for @wiring
 * @slowness: how many times as long an image's instructions take, or 0
 * @stepped: whether rp2350js executes every cycle by itself, which is slow and changes no result
 */
struct pico_setup {
	const struct wiring *wiring;
	bool usb;
	bool wireless;
	const char *firmware;
	double slowness;
	bool stepped;
};

/**
 * struct uf2_probe - What has been measured of the image
 * @monitor: its signal
 * @line_work: the most cycles that the line interrupt has taken; clear it to start again
 * @flash_fetches: how many instructions that interrupt has run from flash
 * @restarts: how often the watchdog has restarted the chip
 * @usb_product: the product number with which it last enumerated
 * @drives_tx: whether it drives the UART's transmit pin
 * @low_ripple: whether it holds the regulator's pin high
 * @signature: a hash of every change of the pins and every byte sent, with their cycles
 */
struct uf2_probe {
	struct pico_monitor monitor;
	unsigned int line_work;
	unsigned int flash_fetches;
	unsigned int restarts;
	unsigned int usb_product;
	bool drives_tx;
	bool low_ripple;
	uint64_t signature;
};

extern struct pico_setup pico_setup;

static inline bool pico_is_image(const struct emu_model *model)
{
	return model == &emu_uf2 || model == &emu_pico2_uf2;
}

static inline bool pico_is_model(const struct emu_model *model)
{
	return model == &emu_pico || model == &emu_pico2 || pico_is_image(model);
}

static inline enum pico_chip pico_chip(const struct emu_model *model)
{
	return model == &emu_pico2 || model == &emu_pico2_uf2 ? CHIP_RP2350 : CHIP_RP2040;
}

struct decoder *pico_decoder(struct emu_display *display);
struct uf2_probe *uf2_probe(struct emu_display *display);
void uf2_write(struct emu_display *display, uint32_t address, uint32_t value);
void uf2_jump(struct emu_display *display, uint32_t address);

#endif
