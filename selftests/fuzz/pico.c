// SPDX-License-Identifier: GPL-2.0-only
/* Either Pico's decoder in a session */

#include "session.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	fuzz_session(size % 2 ? &emu_pico2 : &emu_pico, (struct input){ data, size });
	return 0;
}
