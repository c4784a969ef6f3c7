// SPDX-License-Identifier: GPL-2.0-only
/* VDU codes, on the Agon and AVR models */

#include "model.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct emu_display *display = model_start(size % 2 ? &emu_avr : &emu_agon);

	/* The Agon is woken, and put in a mode that is quick to clear. */
	if (display->model == &emu_agon)
		model_feed(display, (const uint8_t []){ 23, 0, 0x80, 1, 22, 13 }, 6);
	model_feed(display, data, size);
	model_end(display);
	return 0;
}
