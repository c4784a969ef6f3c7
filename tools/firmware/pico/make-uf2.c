// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: make-uf2 rp2040|rp2350 VERSION WIRING <IMAGE.bin >IMAGE.uf2
 * Converts a flash image for the boot ROM, and seals it for "servgactl update".
 */

#include <err.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "uf2.h"

int main(int argc, char **argv)
{
	static _Alignas(struct uf2_seal) uint8_t flash[UF2_FLASH_SIZE];
	size_t size = fread(flash, 1, sizeof(flash) - UF2_PAYLOAD, stdin);
	uint32_t blocks = (size + UF2_PAYLOAD - 1) / UF2_PAYLOAD + 1;
	struct uf2_seal *seal = (struct uf2_seal *)flash + blocks - 1;
	unsigned int chip;

	if (argc != 4 || (strcmp(argv[1], "rp2040") && strcmp(argv[1], "rp2350")))
		errx(EXIT_FAILURE, "usage: make-uf2 rp2040|rp2350 VERSION WIRING");
	if (!size || !feof(stdin))
		errx(EXIT_FAILURE, "the image is empty, unreadable or too large for the flash");
	chip = strcmp(argv[1], "rp2040") ? SERVGA_CHIP_RP2350 : SERVGA_CHIP_RP2040;

	memcpy(seal->name, UF2_SEAL_NAME, sizeof(UF2_SEAL_NAME));
	snprintf(seal->version, sizeof(seal->version), "%s", argv[2]);
	snprintf(seal->wiring, sizeof(seal->wiring), "%s", argv[3]);
	seal->crc = htole32(crc32(0, flash, (uint8_t *)&seal->crc - flash));

	for (uint32_t n = 0; n < blocks; n++) {
		struct uf2_block block = uf2_block(chip, n, blocks, flash + n * UF2_PAYLOAD);

		fwrite(&block, sizeof(block), 1, stdout);
	}
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write the UF2 file");
	return EXIT_SUCCESS;
}
