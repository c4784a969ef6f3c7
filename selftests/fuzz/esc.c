// SPDX-License-Identifier: GPL-2.0-only
/* The ESC language, on the models of both firmwares */

#include "model.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct emu_display *display = model_start(size % 2 ? &emu_stock : &emu_pic18);

	model_feed(display, data, size);
	model_end(display);
	return 0;
}
