// SPDX-License-Identifier: GPL-2.0-only
/* The board model in a session */

#include "session.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	fuzz_session(&emu_pic18, (struct input){ data, size });
	return 0;
}
