/* SPDX-License-Identifier: GPL-2.0-only */
/* Writing pixel mode's operations in a test */
#ifndef SELFTESTS_PICO_H
#define SELFTESTS_PICO_H

#include "emulator/models/pico/pico.h"
#include "talk.h"

/* A point or an extent, as three bytes of an initialiser */
#define PAIR(a, b)	(a) & 0xff, (a) >> 8 | ((b) & 15) << 4, (b) >> 4

/* Sends a packet of the bytes that are listed. */
#define OPS(talk, ...)	talk_packet(talk, (uint8_t []){ __VA_ARGS__ }, \
				    sizeof((uint8_t []){ __VA_ARGS__ }))

/* Sets up the next display. Only "murmulator" has the console's colours exactly. */
static inline void pico_choose(const char *wiring, bool usb)
{
	pico_setup = (struct pico_setup){ .wiring = wiring_find(wiring), .usb = usb };
	assert_non_null(pico_setup.wiring);
}

/* Returns the same Pico as a model that takes no time. */
static inline const struct emu_model *pico_model_of(const struct emu_model *image)
{
	return pico_chip(image) == CHIP_RP2350 ? &emu_pico2 : &emu_pico;
}

#endif
