// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's text terminal. Whatever it was sent, it must still answer a host, and draw only text. */

#include "emulator/models/pico/pico.h"
#include "model.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const uint8_t line[] = "A line that is long enough to start the terminal\r\n";
	struct emu_display *display = model_start(&emu_pico);
	const struct decoder *decoder = pico_decoder(display);
	const struct terminal_cursor *cursor = &decoder->terminal.cursor;

	/* A third of the inputs have to prove to be text by themselves. */
	if (size % 3)
		model_feed(display, line, sizeof(line) - 1);
	model_feed(display, data, size);
	assert(cursor->column >= 0 && cursor->column <= TERMINAL_COLUMNS);
	assert(cursor->row >= 0 && cursor->row < TERMINAL_ROWS);
	assert(cursor->fg < 16 && cursor->bg < 16);

	if (!decoder->in_session && !decoder->wants_boot_rom) {
		model_feed(display, (const uint8_t *)"\033?\033P0;", 6);
		assert(decoder->in_session);
	}
	model_end(display);
	return 0;
}
