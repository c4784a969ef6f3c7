// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 model: the operations that store pictures in flash, and show them */

#include <string.h>

#include "emulator/models/crc.h"
#include "cycles.h"
#include "pic18.h"

void image_show(struct pic18 *pic18, unsigned int slot)
{
	struct video *video = &pic18->ram.video;

	video->mode = MODE_IMAGE;
	video->slot = pic18->slot_valid[slot] ? (int)slot : -1;
	memset(video->ram, 0, sizeof(video->ram));
	if (pic18->slot_valid[slot])
		memcpy(video->ram, pic18->flash[slot] + SERVGA_LINES * SERVGA_COLUMNS,
		       IMAGE_ROWS * SERVGA_COLUMNS);
}

static bool store_begin(struct packet *p)
{
	const uint8_t *arg = packet_take(p, 3);

	if (!arg || arg[0] >= SERVGA_STORE_SLOTS || (arg[1] | arg[2] << 8) != SERVGA_STORE_KEY)
		return false;
	p->video->mode = MODE_STORE;
	p->pic18->ram.store_slot = arg[0];
	p->pic18->ram.pieces = 0;
	return true;
}

/* A row of flash is two pieces, and is written only if it differs. */
static bool store_data(struct packet *p)
{
	const uint8_t *piece = packet_take(p, SERVGA_STORE_PIECE);
	struct pic18_ram *ram = &p->pic18->ram;
	uint8_t row[2 * SERVGA_STORE_PIECE], *flash;

	if (!piece || p->video->mode != MODE_STORE || ram->pieces >= SERVGA_STORE_PIECES)
		return false;

	if (ram->pieces++ % 2 == 0) {
		memcpy(ram->piece, piece, SERVGA_STORE_PIECE);
		return true;
	}

	memcpy(mempcpy(row, ram->piece, SERVGA_STORE_PIECE), piece, SERVGA_STORE_PIECE);
	flash = p->pic18->flash[ram->store_slot] + (ram->pieces - 2) * SERVGA_STORE_PIECE;
	if (memcmp(flash, row, sizeof(row))) {
		p->pic18->slot_valid[ram->store_slot] = false;
		memcpy(flash, row, sizeof(row));
		p->pic18->cycles -= CYCLES_FLASH_ROW;
	}
	return true;
}

static bool store_list(struct pic18 *pic18)
{
	uint8_t message[] = { SERVGA_SLOTS, 0 };

	for (unsigned int slot = 0; slot < SERVGA_STORE_SLOTS; slot++)
		message[1] |= pic18->slot_valid[slot] << slot;
	link_send(pic18, message, sizeof(message));
	return true;
}

static bool store_commit(struct packet *p)
{
	const uint8_t *sum = packet_take(p, 2);
	struct pic18_ram *ram = &p->pic18->ram;
	uint16_t crc = SERVGA_CRC_INIT;

	if (!sum || p->video->mode != MODE_STORE || ram->pieces != SERVGA_STORE_PIECES)
		return false;

	ram->pieces++;
	for (unsigned int i = 0; i < SLOT_BYTES; i++)
		crc = emu_crc(crc, p->pic18->flash[ram->store_slot][i]);
	p->pic18->slot_valid[ram->store_slot] = crc == (sum[0] | sum[1] << 8);
	return store_list(p->pic18);
}

static bool store_show(struct packet *p)
{
	const uint8_t *slot = packet_take(p, 1);

	if (!slot || *slot >= SERVGA_STORE_SLOTS)
		return false;
	image_show(p->pic18, *slot);
	return true;
}

/* Returns false if the operation is malformed. */
bool store_execute(struct packet *p, uint8_t op)
{
	switch (op) {
	case SERVGA_OP_STORE_BEGIN:
		return store_begin(p);
	case SERVGA_OP_STORE_DATA:
		return store_data(p);
	case SERVGA_OP_STORE_COMMIT:
		return store_commit(p);
	case SERVGA_OP_STORE_LIST:
		return store_list(p->pic18);
	case SERVGA_OP_STORE_SHOW:
		return store_show(p);
	default:
		return false;
	}
}
