// SPDX-License-Identifier: GPL-2.0-only
/*
 * Either Pico's decoder, with packets that the driver has compressed and that may then be damaged
 *
 * An undamaged stream must expand to the very operations that went in.
 */

#include <string.h>

#include "emulator/models/pico/pico.h"
#include "link/deflate.h"
#include "session.h"

static void open_session(struct emu_display *display)
{
	model_feed(display, (const uint8_t *)"\033P0;", 4);
	feed_message(display, (uint8_t [4]) { SERVGA_POLL }, 2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	struct emu_display *display = model_start(input_byte(&input) % 2 ? &emu_pico2 : &emu_pico);
	uint8_t operations[256], message[SERVGA_LONG_HEAD + 256 + SERVGA_DEFLATE_GROWTH + 2];
	const struct decoder *decoder = pico_decoder(display);
	void *workspace = malloc(servga_deflate_size());
	struct servga_deflate deflate;
	bool damaged = false;

	assert(servga_deflate_open(&deflate, workspace, DECODER_WINDOW_BITS));
	/* Two bytes give the length of the operations, and which bit of their piece to flip if any. */
	while (input.left) {
		unsigned int length = input_byte(&input), flip = input_byte(&input), packed;

		if (!decoder->in_session) {
			open_session(display);
			deflate.restart = true;
			damaged = false;
		}
		for (unsigned int i = 0; i < length; i++)
			operations[i] = input_byte(&input);
		packed = servga_deflate(&deflate, message + SERVGA_LONG_HEAD, operations, length);
		if (!packed)
			continue;
		if (flip)
			message[SERVGA_LONG_HEAD + flip / 8 % packed] ^= 1 << flip % 8;
		damaged |= flip;

		memcpy(message, (uint8_t []){ SERVGA_LONG, packed, packed >> 8, decoder->seq },
		       SERVGA_LONG_HEAD);
		feed_message(display, message, SERVGA_LONG_HEAD + packed);
		assert(damaged || !memcmp(decoder->inflater.operations, operations, length));
	}
	free(workspace);
	model_end(display);
	return 0;
}
