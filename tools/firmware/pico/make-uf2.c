// SPDX-License-Identifier: GPL-2.0-only
/* Usage: make-uf2 rp2040|rp2350 <IMAGE.bin >IMAGE.uf2. Converts a flash image for the boot ROM. */

#include <endian.h>
#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FLASH_SIZE	(2 * 1024 * 1024)
#define UF2_FLASH	0x10000000
#define UF2_PAYLOAD	256
#define UF2_MAGIC_0	0x0a324655
#define UF2_MAGIC_1	0x9e5d5157
#define UF2_MAGIC_END	0x0ab16f30
#define UF2_HAS_FAMILY	0x00002000
#define UF2_RP2040	0xe48bff56
#define UF2_RP2350_ARM	0xe48bff59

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

int main(int argc, char **argv)
{
	static uint8_t flash[FLASH_SIZE];
	size_t size = fread(flash, 1, sizeof(flash), stdin);
	uint32_t blocks = (size + UF2_PAYLOAD - 1) / UF2_PAYLOAD;

	if (argc != 2 || (strcmp(argv[1], "rp2040") && strcmp(argv[1], "rp2350")))
		errx(EXIT_FAILURE, "the one argument must be rp2040 or rp2350");
	if (!size || !feof(stdin))
		errx(EXIT_FAILURE, "the image is empty, unreadable or too large for the flash");
	for (uint32_t n = 0; n < blocks; n++) {
		struct uf2_block block = {
			.magic = { htole32(UF2_MAGIC_0), htole32(UF2_MAGIC_1) },
			.flags = htole32(UF2_HAS_FAMILY),
			.address = htole32(UF2_FLASH + n * UF2_PAYLOAD),
			.size = htole32(UF2_PAYLOAD),
			.number = htole32(n),
			.count = htole32(blocks),
			.family = htole32(strcmp(argv[1], "rp2040") ? UF2_RP2350_ARM : UF2_RP2040),
			.magic_end = htole32(UF2_MAGIC_END),
		};

		memcpy(block.data, flash + n * UF2_PAYLOAD, UF2_PAYLOAD);
		fwrite(&block, sizeof(block), 1, stdout);
	}
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write the UF2 file");
	return EXIT_SUCCESS;
}
