/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving a display model packets and garbage in a session */
#ifndef SELFTESTS_FUZZ_SESSION_H
#define SELFTESTS_FUZZ_SESSION_H

#include <linux/crc-ccitt.h>
#include <video/servga.h>

#include "model.h"

static inline void feed_message(struct emu_display *display, uint8_t *message, size_t size)
{
	uint16_t crc = crc_ccitt(SERVGA_CRC_INIT, message, size);

	message[size] = crc;
	message[size + 1] = crc >> 8;
	model_feed(display, message, size + SERVGA_CRC_SIZE);
}

/* A byte gives a length: of a good packet, or else of raw bytes. */
static inline void fuzz_session(const struct emu_model *model, struct input input)
{
	struct emu_display *display = model_start(model);
	uint8_t message[256], seq = 0;

	model_feed(display, (const uint8_t *)"\033P0;", 4);
	feed_message(display, (uint8_t [4]) { SERVGA_POLL }, 2);
	while (input.left) {
		unsigned int length = input_byte(&input);

		message[0] = length;
		message[1] = seq;
		for (unsigned int i = 0; i < length % 128; i++)
			message[SERVGA_PACKET_HEAD + i] = input_byte(&input);

		if (length && length <= SERVGA_PAYLOAD_MAX) {
			feed_message(display, message, SERVGA_PACKET_HEAD + length);
			seq++;
		} else {
			model_feed(display, message + SERVGA_PACKET_HEAD, length % 128);
			feed_message(display, (uint8_t [4]) { SERVGA_POLL, length }, 2);
		}
	}
	model_end(display);
}

#endif
