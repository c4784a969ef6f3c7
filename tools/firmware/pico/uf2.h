/* SPDX-License-Identifier: GPL-2.0-only */
/* The UF2 files that a Pico's boot ROM takes. All their words are little-endian. */
#ifndef PICO_UF2_H
#define PICO_UF2_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

#include <video/servga.h>

#define UF2_FLASH	0x10000000
#define UF2_FLASH_SIZE	(2 << 20)
#define UF2_PAYLOAD	256
#define UF2_SEAL_NAME	"servga"

struct uf2_block {
	uint32_t magic[2];
	uint32_t flags;
	uint32_t address;
	uint32_t size;
	uint32_t number;
	uint32_t count;
	uint32_t family;
	uint8_t data[476];
	uint32_t magic_end;
};

/**
 * struct uf2_seal - The payload of the last block of servga's files, since UF2 has no checksum
 * @name: %UF2_SEAL_NAME
 * @version: the firmware's version
 * @wiring: the name of its wiring
 * @unused: zeros
 * @crc: the CRC-32 of every payload up to here
 */
struct uf2_seal {
	char name[16];
	char version[16];
	char wiring[32];
	uint8_t unused[188];
	uint32_t crc;
};

_Static_assert(sizeof(struct uf2_seal) == UF2_PAYLOAD, "the seal must fill a block");

/* Returns the family of SERVGA_CHIP_RP2040, or of SERVGA_CHIP_RP2350's Arm cores. */
static inline uint32_t uf2_family(unsigned int chip)
{
	return chip == SERVGA_CHIP_RP2350 ? 0xe48bff59 : 0xe48bff56;
}

/* Returns block @number of the @count that fill the flash from its start. */
static inline struct uf2_block uf2_block(unsigned int chip, uint32_t number, uint32_t count,
					 const void *payload)
{
	struct uf2_block block = {
		.magic = { htole32(0x0a324655), htole32(0x9e5d5157) },
		.flags = htole32(0x2000),	/* it has a family */
		.address = htole32(UF2_FLASH + number * UF2_PAYLOAD),
		.size = htole32(UF2_PAYLOAD),
		.number = htole32(number),
		.count = htole32(count),
		.family = htole32(uf2_family(chip)),
		.magic_end = htole32(0x0ab16f30),
	};

	memcpy(block.data, payload, UF2_PAYLOAD);
	return block;
}

#endif
