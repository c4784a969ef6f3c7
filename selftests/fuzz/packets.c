// SPDX-License-Identifier: GPL-2.0-only
/* The board model in a session. A byte gives a length: of a good packet, or else of raw bytes. */

#include <linux/crc-ccitt.h>
#include <video/servga.h>

#include "model.h"

static void feed_message(struct emu_display *display, uint8_t *message, size_t size)
{
	uint16_t crc = crc_ccitt(SERVGA_CRC_INIT, message, size);

	message[size] = crc;
	message[size + 1] = crc >> 8;
	model_feed(display, message, size + SERVGA_CRC_SIZE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct emu_display *display = model_start(&emu_pic18);
	struct input input = { data, size };
	uint8_t message[256], seq = 0;

	model_feed(display, (const uint8_t *)"\033P0;", 4);
	feed_message(display, (uint8_t [4]) { SERVGA_POLL }, 2);
	while (input.left) {
		unsigned int length = take(&input);

		message[0] = length;
		message[1] = seq;
		for (unsigned int i = 0; i < length % 128; i++)
			message[SERVGA_PACKET_HEAD + i] = take(&input);

		if (length && length <= SERVGA_PAYLOAD_MAX) {
			feed_message(display, message, SERVGA_PACKET_HEAD + length);
			seq++;
		} else {
			model_feed(display, message + SERVGA_PACKET_HEAD, length % 128);
			feed_message(display, (uint8_t [4]) { SERVGA_POLL, length }, 2);
		}
	}
	model_end(display);
	return 0;
}
