/* SPDX-License-Identifier: GPL-2.0-only */
/* Access to the simulated chip of a servga-hex display, for the tests and the benchmark */
#ifndef EMU_HEX_H
#define EMU_HEX_H

#include "emulator/models/model.h"
#include "emulator/pic18-sim/chip.h"

/* The readings of the data sheet that the next servga-hex display follows */
extern struct chip_readings hex_readings;

struct chip *hex_chip(struct emu_display *display);
unsigned int hex_symbol(const struct emu_display *display, const char *name);

#endif
