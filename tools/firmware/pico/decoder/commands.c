// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands outside a session: "ESC ?" is the greeting, "ESC i" asks about the firmware, and
 * "ESC P rate ;" opens a session
 *
 * The UART waits for text at 115200 baud, but hosts greet at 28800. Each of their bits then looks
 * like four, so "ESC ?" is always received as f8 f8, a break, and f8 80. After a greeting the UART
 * stays at 28800 for a while, and nothing is drawn.
 */

#include <string.h>

#include "decoder.h"

#define FEATURES	(SERVGA_FEATURE_CELLS | SERVGA_FEATURE_HEIGHTS | SERVGA_FEATURE_DOUBLED | \
			 SERVGA_FEATURE_PIXELS | SERVGA_FEATURE_LONG | SERVGA_FEATURE_DEFLATE | \
			 SERVGA_FEATURE_TURN | SERVGA_FEATURE_SLEEP | SERVGA_FEATURE_ABOUT | \
			 SERVGA_FEATURE_TERMINAL)
/* The greeting as it is received at four times its rate, without the break */
#define SLOW_GREETING	0xf8f8f880
/* Longer than the time between a host's greetings, and than it needs to ask for a session */
#define GREETED_FRAMES	60

/* Any reply puts the UART at the base rate first. */
static void reply(struct decoder *decoder, const uint8_t *bytes, unsigned int size)
{
	decoder_set_rate(decoder, 0);
	decoder->commands.frames = GREETED_FRAMES;
	stray_reset(decoder);
	decoder->send(decoder, bytes, size);
}

static void reply_text(struct decoder *decoder, const char *text)
{
	reply(decoder, (const uint8_t *)text, strlen(text));
}

static void identify(struct decoder *decoder)
{
	uint8_t message[2 + SERVGA_ID_SIZE_3 + SERVGA_CRC_SIZE] = { SERVGA_IDENT, SERVGA_ID_SIZE_3 };
	uint8_t *field = message + 2;

	field[SERVGA_ID_VERSION] = SERVGA_VERSION;
	field[SERVGA_ID_FEATURES] = FEATURES & 0xff;
	field[SERVGA_ID_COLUMNS] = SERVGA_COLUMNS;
	put_word(field + SERVGA_ID_LINES, SERVGA_LINES);
	put_word(field + SERVGA_ID_RING, DECODER_RING);
	field[SERVGA_ID_RATE] = SERVGA_RATE_MAX;
	for (int i = 0; i < 3; i++) {
		field[SERVGA_ID_SIZES + i] = screen_sizes(decoder->chip, 4 << i);
		field[SERVGA_ID_BITS + i] = decoder->wiring->channel[i].bits;
	}
	put_word(field + SERVGA_ID_TILE_MEMORY, SCREEN_TILE_BYTES);
	put_word(field + SERVGA_ID_LONG_MAX, DECODER_LONG_MAX);
	put_word(field + SERVGA_ID_SPEED, decoder->speed);
	field[SERVGA_ID_MORE] = FEATURES >> 8;
	field[SERVGA_ID_WINDOW] = DECODER_WINDOW_BITS;
	reply(decoder, crc_seal(message, sizeof(message)), sizeof(message));
}

static void describe(struct decoder *decoder)
{
	uint8_t message[2 + SERVGA_ABOUT_SIZE + SERVGA_CRC_SIZE] = { SERVGA_ABOUT, SERVGA_ABOUT_SIZE };
	uint8_t *field = message + 2, *number = field + SERVGA_ABOUT_VERSION;

	for (const char *next = FIRMWARE_VERSION; *next; next++) {
		if (*next == '.')
			number++;
		else
			*number = *number * 10 + *next - '0';
	}
	field[SERVGA_ABOUT_CHIP] = decoder->chip;
	memcpy(field + SERVGA_ABOUT_SERIAL, decoder->serial, SERVGA_SERIAL_SIZE);
	memcpy(field + SERVGA_ABOUT_WIRING, decoder->wiring->name,
	       strnlen(decoder->wiring->name, SERVGA_ABOUT_SIZE - SERVGA_ABOUT_WIRING));
	reply(decoder, crc_seal(message, sizeof(message)), sizeof(message));
}

/* Parses a byte. Returns true if it must not be shown as text. */
bool commands_parse(struct decoder *decoder, uint8_t byte)
{
	struct commands *commands = &decoder->commands;
	enum command_state state = commands->state;
	bool greeted = commands->frames || decoder->speed;

	commands->recent = byte ? commands->recent << 8 | byte : commands->recent;
	commands->state = COMMAND_NONE;
	if (byte == SERVGA_ESC) {
		commands->state = COMMAND_ESC;
	} else if ((state == COMMAND_ESC && byte == SERVGA_ESC_IDENTIFY) ||
		   (byte && commands->recent == SLOW_GREETING)) {
		identify(decoder);
	} else if (state == COMMAND_ESC && byte == SERVGA_ESC_ABOUT && greeted) {
		describe(decoder);
	} else if (state == COMMAND_ESC && byte == SERVGA_ESC_OPEN) {
		commands->state = COMMAND_RATE;
	} else if (state == COMMAND_RATE && byte >= '0' && byte <= '0' + SERVGA_RATE_MAX) {
		commands->rate = byte - '0';
		commands->state = COMMAND_END;
	} else if (state == COMMAND_END && byte == ';') {
		reply_text(decoder, "ACK\n");
		commands->frames = 0;
		decoder_open_session(decoder, commands->rate);
		return true;
	} else if (state != COMMAND_NONE && greeted) {
		reply_text(decoder, "ERR\n");
	}
	if (commands->frames)
		stray_reset(decoder);
	return commands->frames;
}

/* Advances the time by a video frame. */
void commands_frame(struct decoder *decoder)
{
	if (decoder->commands.frames && !--decoder->commands.frames)
		decoder->rate = SERVGA_TERMINAL_RATE;
}
