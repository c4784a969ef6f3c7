// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 model: a session's messages and acknowledgments, from Documentation/protocol.rst */

#include "emulator/models/crc.h"
#include "cycles.h"
#include "pic18.h"

/* Sends a message, appending its CRC. */
void link_send(struct board *board, const uint8_t *frame, size_t size)
{
	uint16_t crc = SERVGA_CRC_INIT;

	for (size_t i = 0; i < size; i++) {
		crc = emu_crc(crc, frame[i]);
		board->display.send(board->display.context, frame[i]);
	}
	board->display.send(board->display.context, crc & 0xff);
	board->display.send(board->display.context, crc >> 8);
}

void link_identify(struct board *board)
{
	static const uint8_t frame[] = {
		SERVGA_IDENT, SERVGA_ID_SIZE, SERVGA_VERSION,
		SERVGA_FEATURE_CELLS | SERVGA_FEATURE_STORE | SERVGA_FEATURE_PLOT, SERVGA_COLUMNS,
		SERVGA_LINES & 0xff, SERVGA_LINES >> 8, SESSION_RING & 0xff, SESSION_RING >> 8,
		TOP_RATE,
	};

	link_send(board, frame, sizeof(frame));
}

void link_open(struct board *board, unsigned int rate)
{
	struct board_ram *ram = &board->ram;

	board_place_ring(board, SESSION_RING);
	board_say(board, ACCEPTED);
	board->display.baud = SERVGA_BASE_BAUD << rate;
	ram->in_session = true;
	ram->hunting = true;
	ram->seq = 0;
	ram->acknowledged = 0;
	ram->silence = 0;
	ram->held = 0;
}

static void link_close(struct board *board)
{
	board->display.baud = SERVGA_BASE_BAUD;
	board->ram.in_session = false;
	board->ram.reply = 0;
}

/* Returns the size of the message that starts with @first, or 0 if none can. */
static unsigned int frame_size(uint8_t first, bool hunting)
{
	if (first == SERVGA_POLL || first == SERVGA_CLOSE)
		return SERVGA_CONTROL_SIZE;
	if (!hunting && first >= 1 && first <= SERVGA_PAYLOAD_MAX)
		return SERVGA_PACKET_HEAD + first + SERVGA_CRC_SIZE;
	return 0;
}

static void report(struct board *board, uint8_t tag)
{
	uint16_t sum = video_audit(&board->ram.video, tag % SERVGA_AUDIT_PARTS, &board->cycles);
	uint8_t frame[] = { SERVGA_REPORT, board->ram.seq, tag, sum & 0xff, sum >> 8 };

	link_send(board, frame, sizeof(frame));
	board->ram.hunting = false;
	board->ram.reply = 0;
}

static void obey(struct board *board, const uint8_t *frame)
{
	struct board_ram *ram = &board->ram;

	ram->silence = 0;
	if (frame[0] == SERVGA_CLOSE) {
		link_close(board);
	} else if (frame[0] == SERVGA_POLL) {
		report(board, frame[1]);
	} else if (frame[1] != ram->seq) {
		ram->reply = SERVGA_NAK;
	} else {
		if (!packet_obey(board, frame + SERVGA_PACKET_HEAD, frame[0]))
			board->display.faults++;
		ram->seq++;
		ram->reply = ram->reply ?: SERVGA_ACK;
	}
}

/* Handles the message at the ring's tail. Returns false if it has yet to arrive in full. */
static bool next_frame(struct board *board)
{
	struct board_ram *ram = &board->ram;
	unsigned int size = frame_size(ring_peek(&ram->ring, 0), ram->hunting);
	uint8_t frame[SERVGA_PACKET_HEAD + SERVGA_PAYLOAD_MAX + SERVGA_CRC_SIZE];
	bool whole = size <= ring_waiting(&ram->ring);
	uint16_t crc = SERVGA_CRC_INIT;

	if (!whole && ram->gap < SERVGA_GAP_FRAMES)
		return false;

	board->cycles -= CYCLES_PACKET;
	for (unsigned int i = 0; whole && i < size; i++) {
		frame[i] = ring_peek(&ram->ring, i);
		crc = emu_crc(crc, frame[i]);
		board->cycles -= CYCLES_CRC;
	}

	if (crc) {
		if (!ram->hunting)
			ram->reply = SERVGA_NAK;
		ram->hunting = true;
		ring_drop(&ram->ring, 1);
		return true;
	}

	ring_drop(&ram->ring, size);
	obey(board, frame);
	board->owed = board->cycles < 0 ? size : 0;
	return true;
}

static void acknowledge(struct board *board)
{
	struct board_ram *ram = &board->ram;
	/* A packet whose cycles have not all elapsed must not be acknowledged yet. */
	bool unfinished = board->owed > SERVGA_CONTROL_SIZE;
	uint8_t frame[] = { ram->reply, ram->seq - unfinished };

	if (!ram->reply || (unfinished && ram->reply == SERVGA_NAK))
		return;
	if (!unfinished || frame[1] != ram->acknowledged)
		link_send(board, frame, sizeof(frame));
	ram->acknowledged = frame[1];
	if (!unfinished)
		ram->reply = 0;
}

/* Spends one video frame's cycles on the session. */
void link_frame(struct board *board)
{
	struct board_ram *ram = &board->ram;

	while (board->cycles > 0 && ram->in_session && ring_waiting(&ram->ring) &&
	       next_frame(board))
		;
	acknowledge(board);
	if (ram->in_session && ++ram->silence >= SERVGA_SILENCE_FRAMES)
		link_close(board);
}
