// SPDX-License-Identifier: GPL-2.0-only
/*
 * The receive ring, and the display's side of the packet protocol
 *
 * In a session this is a Go-Back-N receiver: it executes and acknowledges only the packet with the
 * expected sequence number, and sends a NAK for any other. Outside one, bytes are commands
 * (commands.c), or else perhaps text (stray.c).
 *
 * Messages have no delimiter. After a bad byte or CRC the receiver sends one NAK and "hunts": it
 * drops a byte at a time until it finds a POLL or a CLOSE with a valid CRC.
 */

#include <sys/param.h>

#include "bytes.h"
#include "decoder.h"

/* Twice the time after which a session ends, so that a host that was only busy can come back */
#define WARNING_FRAMES	(2 * SERVGA_SILENCE_FRAMES)

/* Sends a message of @size bytes, the last two of which are left for its CRC. */
static void send_message(struct decoder *decoder, uint8_t *message, unsigned int size)
{
	decoder->send(decoder, crc_seal(message, size), size);
}

/* Shows the test card and sends the banner. All that the caller does not set must be zero. */
void decoder_start(struct decoder *decoder)
{
	static const uint8_t banner[] = "\r\nHello world!\r\nservga\r\n";

	card_show(decoder);
	decoder->send(decoder, banner, sizeof(banner) - 1);
	decoder->rate = SERVGA_TERMINAL_RATE;
}

/* Queues received bytes, and returns how many fitted. */
unsigned int decoder_receive(struct decoder *decoder, const uint8_t *bytes, unsigned int size)
{
	unsigned int head = decoder->head, room = DECODER_RING - decoder_waiting(decoder), first;

	size = MIN(size, room);
	first = MIN(size, DECODER_RING - head % DECODER_RING);
	bytes_copy(decoder->ring + head % DECODER_RING, bytes, first);
	if (size > first)
		bytes_copy(decoder->ring, bytes + first, size - first);
	decoder->head = head + size;
	return size;
}

/* Copies the oldest bytes of the ring to &decoder.message. */
static void peek(struct decoder *decoder, unsigned int size)
{
	unsigned int tail = decoder->tail % DECODER_RING, first = MIN(size, DECODER_RING - tail);

	bytes_copy(decoder->message, decoder->ring + tail, first);
	if (size > first)
		bytes_copy(decoder->message + first, decoder->ring, size - first);
}

static void drop(struct decoder *decoder, unsigned int size)
{
	uint32_t tail = decoder->tail;

	/* The Cortex-M0+ has no atomic addition, but this is the only writer. */
	decoder->tail = tail + size;
}

void decoder_open_session(struct decoder *decoder, unsigned int rate)
{
	decoder_set_rate(decoder, rate);
	decoder->in_session = true;
	decoder->abandoned = false;
	decoder->hunting = true;
	decoder->seq = 0;
	decoder->inflater.running = false;
	decoder->silence = 0;
	decoder->terminal.screen = NULL;
}

static void close_session(struct decoder *decoder, uint8_t how)
{
	decoder->in_session = false;
	decoder->rate = SERVGA_TERMINAL_RATE;
	decoder->wants_boot_rom = how == SERVGA_CLOSE_BOOT_ROM;
	if (how == SERVGA_CLOSE_SLEEP) {
		decoder->screen.dark = SERVGA_DARK_SLEEP;
		decoder->screen.changed = true;
	}
}

/* Ends a session that the host has not closed. Its console may still write, at the same rate. */
static void abandon_session(struct decoder *decoder)
{
	decoder->in_session = false;
	decoder->abandoned = true;
	stray_show(decoder, true);
}

static void acknowledge(struct decoder *decoder, uint8_t type)
{
	send_message(decoder, (uint8_t [SERVGA_ACK_SIZE]) { type, decoder->seq }, SERVGA_ACK_SIZE);
}

static void report(struct decoder *decoder, uint8_t tag)
{
	uint8_t message[SERVGA_REPORT_SIZE] = { SERVGA_REPORT, decoder->seq, tag };

	decoder->hunting = false;
	put_word(message + 3, audit(decoder, tag % SERVGA_AUDIT_PARTS));
	send_message(decoder, message, sizeof(message));
}

static void begin_packet(struct decoder *decoder, const uint8_t *payload, unsigned int size)
{
	decoder->payload = (struct operands){ payload, size };
	if ((*payload & ~SERVGA_DEFLATE_FLAGS) != SERVGA_OP_DEFLATE ||
	    inflater_expand(&decoder->inflater, &decoder->payload))
		return;
	/* No later packet could be expanded either, so make the host start again. */
	decoder->malformed++;
	close_session(decoder, SERVGA_CLOSE_KEEP);
}

static void accept_message(struct decoder *decoder, unsigned int size)
{
	const uint8_t *message = decoder->message;
	unsigned int head = message[0] == SERVGA_LONG ? SERVGA_LONG_HEAD : SERVGA_PACKET_HEAD;

	decoder->silence = 0;
	stray_reset(decoder);
	if (message[0] == SERVGA_CLOSE)
		close_session(decoder, message[1]);
	else if (message[0] == SERVGA_POLL)
		report(decoder, message[1]);
	else if (message[head - 1] != decoder->seq)
		acknowledge(decoder, SERVGA_NAK);
	else
		begin_packet(decoder, message + head, size - head - SERVGA_CRC_SIZE);
}

static void next_operation(struct decoder *decoder)
{
	if (!ops_execute(decoder, &decoder->payload)) {
		decoder->malformed++;
		decoder->payload.left = 0;
	}
	if (!decoder_executing(decoder)) {
		decoder->seq++;
		acknowledge(decoder, SERVGA_ACK);
	}
}

/*
 * Returns the size of the oldest message, or 0 if no valid message starts there. If the @waiting
 * bytes do not yet include its whole header, the result is a lower bound.
 */
static unsigned int message_size(struct decoder *decoder, unsigned int waiting)
{
	const uint8_t *message = decoder->message;
	unsigned int length;

	peek(decoder, MIN(waiting, SERVGA_LONG_HEAD));
	if (message[0] == SERVGA_POLL || message[0] == SERVGA_CLOSE)
		return SERVGA_CONTROL_SIZE;
	if (decoder->hunting)
		return 0;
	if (message[0] >= 1 && message[0] <= SERVGA_PAYLOAD_MAX)
		return SERVGA_PACKET_HEAD + message[0] + SERVGA_CRC_SIZE;
	if (message[0] != SERVGA_LONG)
		return 0;
	length = waiting < SERVGA_LONG_HEAD ? 1 : word_at(message + 1);
	return length && length <= DECODER_LONG_MAX ? SERVGA_LONG_HEAD + length + SERVGA_CRC_SIZE : 0;
}

/*
 * Executes one operation, or else handles the oldest byte or message. Returns false if it needs
 * more bytes. One packet can redraw the screen hundreds of times, so it is executed in steps, each
 * at most a screenful, between which the caller can feed the watchdog.
 */
bool decoder_step(struct decoder *decoder)
{
	unsigned int waiting, size;

	if (decoder_executing(decoder)) {
		next_operation(decoder);
		return true;
	}
	waiting = decoder_waiting(decoder);
	if (!waiting)
		return false;
	if (!decoder->in_session) {
		peek(decoder, 1);
		drop(decoder, 1);
		if (!commands_parse(decoder, decoder->message[0]))
			stray_byte(decoder, decoder->message[0]);
		return true;
	}

	size = message_size(decoder, waiting);
	/* Wait for the rest of a message, unless the line has been idle for too long. */
	if (size > waiting && (decoder->gap < SERVGA_GAP_FRAMES || decoder->head != decoder->seen))
		return false;
	if (size && size <= waiting) {
		peek(decoder, size);
		if (!crc_add(SERVGA_CRC_INIT, decoder->message, size)) {
			drop(decoder, size);
			accept_message(decoder, size);
			return true;
		}
	}

	drop(decoder, 1);
	if (!decoder->hunting)
		acknowledge(decoder, SERVGA_NAK);
	decoder->hunting = true;
	stray_byte(decoder, decoder->message[0]);
	if (stray_is_overdue(decoder))
		abandon_session(decoder);
	return true;
}

/* Advances the timeouts by a video frame. */
void decoder_frame(struct decoder *decoder)
{
	uint32_t head = decoder->head;

	decoder->gap = head == decoder->seen ? MIN(decoder->gap + 1, SERVGA_GAP_FRAMES) : 0;
	decoder->seen = head;
	/* Repeating the last ACK tells the host that its packet is being executed, and is not lost. */
	if (decoder_executing(decoder)) {
		acknowledge(decoder, SERVGA_ACK);
		return;
	}

	commands_frame(decoder);
	if (decoder->gap == SERVGA_GAP_FRAMES && !decoder_waiting(decoder))
		stray_silence(decoder);
	decoder->silence += decoder->silence <= WARNING_FRAMES;
	if (decoder->in_session &&
	    decoder->silence >= (decoder->hunting ? SERVGA_HUNTING_FRAMES : SERVGA_SILENCE_FRAMES))
		abandon_session(decoder);
	if (decoder->abandoned && decoder->silence == WARNING_FRAMES && !decoder->terminal.screen)
		card_warn_of_silence(&decoder->screen);
}
