// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 model: a session's messages and acknowledgments, from Documentation/protocol.rst */

#include "emulator/models/crc.h"
#include "cycles.h"
#include "pic18.h"

/* Sends a message, appending its CRC. */
void link_send(struct pic18 *pic18, const uint8_t *message, size_t size)
{
	uint16_t crc = SERVGA_CRC_INIT;

	for (size_t i = 0; i < size; i++) {
		crc = emu_crc(crc, message[i]);
		pic18->display.send(pic18->display.context, message[i]);
	}
	pic18->display.send(pic18->display.context, crc & 0xff);
	pic18->display.send(pic18->display.context, crc >> 8);
}

void link_identify(struct pic18 *pic18)
{
	static const uint8_t message[] = {
		SERVGA_IDENT, SERVGA_ID_SIZE, SERVGA_VERSION_CELLS,
		SERVGA_FEATURE_CELLS | SERVGA_FEATURE_STORE | SERVGA_FEATURE_PLOT |
		SERVGA_FEATURE_HEIGHTS | SERVGA_FEATURE_DOUBLED, SERVGA_COLUMNS,
		SERVGA_LINES & 0xff, SERVGA_LINES >> 8, SESSION_RING & 0xff, SESSION_RING >> 8,
		TOP_RATE,
	};

	link_send(pic18, message, sizeof(message));
}

void link_open(struct pic18 *pic18, unsigned int rate)
{
	struct pic18_ram *ram = &pic18->ram;

	pic18_init_ring(pic18, SESSION_RING);
	pic18_send_string(pic18, ACCEPTED);
	pic18->display.baud = SERVGA_BASE_BAUD << rate;
	ram->in_session = true;
	ram->hunting = true;
	ram->seq = 0;
	ram->acknowledged = 0;
	ram->silence = 0;
	ram->button_frames = 0;
}

static void link_close(struct pic18 *pic18)
{
	pic18->display.baud = SERVGA_BASE_BAUD;
	pic18->ram.in_session = false;
	pic18->ram.reply = 0;
}

/* Returns the size of the message that starts with @first, or 0 if none can. */
static unsigned int message_size(uint8_t first, bool hunting)
{
	if (first == SERVGA_POLL || first == SERVGA_CLOSE)
		return SERVGA_CONTROL_SIZE;
	if (!hunting && first >= 1 && first <= SERVGA_PAYLOAD_MAX)
		return SERVGA_PACKET_HEAD + first + SERVGA_CRC_SIZE;
	return 0;
}

static void report(struct pic18 *pic18, uint8_t tag)
{
	uint16_t sum = video_audit(&pic18->ram.video, tag % SERVGA_AUDIT_PARTS, &pic18->cycles);
	uint8_t message[] = { SERVGA_REPORT, pic18->ram.seq, tag, sum & 0xff, sum >> 8 };

	link_send(pic18, message, sizeof(message));
	pic18->ram.hunting = false;
	pic18->ram.reply = 0;
}

static void execute(struct pic18 *pic18, const uint8_t *message)
{
	struct pic18_ram *ram = &pic18->ram;

	ram->silence = 0;
	if (message[0] == SERVGA_CLOSE) {
		link_close(pic18);
	} else if (message[0] == SERVGA_POLL) {
		report(pic18, message[1]);
	} else if (message[1] != ram->seq) {
		ram->reply = SERVGA_NAK;
	} else {
		if (!packet_execute(pic18, message + SERVGA_PACKET_HEAD, message[0]))
			pic18->display.faults++;
		ram->seq++;
		ram->reply = ram->reply ?: SERVGA_ACK;
	}
}

/* Handles the message at the ring's tail. Returns false if it has yet to arrive in full. */
static bool handle_message(struct pic18 *pic18)
{
	struct pic18_ram *ram = &pic18->ram;
	unsigned int size = message_size(ring_peek(&ram->ring, 0), ram->hunting);
	uint8_t message[SERVGA_PACKET_HEAD + SERVGA_PAYLOAD_MAX + SERVGA_CRC_SIZE];
	bool whole = size <= ring_count(&ram->ring);
	uint16_t crc = SERVGA_CRC_INIT;

	if (!whole && ram->gap < SERVGA_GAP_FRAMES)
		return false;

	pic18->cycles -= CYCLES_PACKET;
	for (unsigned int i = 0; whole && i < size; i++) {
		message[i] = ring_peek(&ram->ring, i);
		crc = emu_crc(crc, message[i]);
		pic18->cycles -= CYCLES_CRC;
	}

	if (crc) {
		if (!ram->hunting)
			ram->reply = SERVGA_NAK;
		ram->hunting = true;
		ring_drop(&ram->ring, 1);
		return true;
	}

	ring_drop(&ram->ring, size);
	execute(pic18, message);
	pic18->overrun_bytes = pic18->cycles < 0 ? size : 0;
	return true;
}

static void acknowledge(struct pic18 *pic18)
{
	struct pic18_ram *ram = &pic18->ram;
	/* A packet whose cycles have not all elapsed must not be acknowledged yet. */
	bool unfinished = pic18->overrun_bytes > SERVGA_CONTROL_SIZE;
	uint8_t message[] = { ram->reply, ram->seq - unfinished };

	if (!ram->reply || (unfinished && ram->reply == SERVGA_NAK))
		return;
	if (!unfinished || message[1] != ram->acknowledged)
		link_send(pic18, message, sizeof(message));
	ram->acknowledged = message[1];
	if (!unfinished)
		ram->reply = 0;
}

/* Spends one video frame's cycles on the session. */
void link_vblank(struct pic18 *pic18)
{
	struct pic18_ram *ram = &pic18->ram;

	while (pic18->cycles > 0 && ram->in_session && ring_count(&ram->ring) &&
	       handle_message(pic18))
		;
	acknowledge(pic18);
	if (ram->in_session &&
	    ++ram->silence >= (ram->hunting ? SERVGA_HUNTING_FRAMES : SERVGA_SILENCE_FRAMES))
		link_close(pic18);
}
