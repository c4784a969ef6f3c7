/* SPDX-License-Identifier: GPL-2.0-only */
/* The protocol's CRC-16/MCRF4XX */
#ifndef EMU_CRC_H
#define EMU_CRC_H

#include <stdint.h>

/* Computed bit by bit from the specification, so that it is independent of the driver's. */
static inline uint16_t emu_crc(uint16_t crc, uint8_t byte)
{
	crc ^= byte;
	for (int bit = 0; bit < 8; bit++)
		crc = crc & 1 ? crc >> 1 ^ 0x8408 : crc >> 1;
	return crc;
}

#endif
