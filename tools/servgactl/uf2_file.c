// SPDX-License-Identifier: GPL-2.0-only
/* Reading a firmware file for a Pico. Any fault in it ends the program. */

#include <err.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "servgactl.h"
#include "uf2_file.h"

#define BLOCKS_MAX	(UF2_FLASH_SIZE / UF2_PAYLOAD)

/* Returns false for a UF2 file that lacks servga's trailer, and so cannot be checked. */
bool uf2_file_read(struct uf2_file *file, const char *path)
{
	static struct uf2_block blocks[BLOCKS_MAX + 1];
	static const uint8_t no_payload[UF2_PAYLOAD];
	const struct uf2_block model = uf2_block(0, 0, 0, no_payload);
	FILE *in = fopen(path, "rb");
	size_t size = in ? fread(blocks, 1, sizeof(blocks), in) : 0, count = size / sizeof(*blocks);
	struct uf2_seal *seal = &file->seal;
	unsigned int chip;
	uint32_t crc = 0;

	if (!in || ferror(in))
		fail("cannot read %s", path);
	fclose(in);
	if (!count || memcmp(blocks->magic, model.magic, sizeof(model.magic)))
		errx(EXIT_FAILURE, "%s is not a UF2 file", path);
	chip = le32toh(blocks->family) == uf2_family(SERVGA_CHIP_RP2350) ? SERVGA_CHIP_RP2350 :
									   SERVGA_CHIP_RP2040;
	if (le32toh(blocks->family) != uf2_family(chip))
		errx(EXIT_FAILURE, "%s is for another chip than a Pico's", path);

	for (size_t n = 0; n < count; n++) {
		struct uf2_block expected = uf2_block(chip, n, count, blocks[n].data);

		if (size % sizeof(*blocks) || memcmp(&expected, &blocks[n], sizeof(expected)))
			errx(EXIT_FAILURE, "%s is damaged or incomplete", path);
		crc = crc32(crc, blocks[n].data,
			    n + 1 < count ? UF2_PAYLOAD : offsetof(struct uf2_seal, crc));
	}

	memcpy(seal, blocks[count - 1].data, sizeof(*seal));
	if (strncmp(seal->name, UF2_SEAL_NAME, sizeof(seal->name)))
		return false;
	if (le32toh(seal->crc) != crc || seal->version[sizeof(seal->version) - 1] ||
	    seal->wiring[sizeof(seal->wiring) - 1])
		errx(EXIT_FAILURE, "%s is damaged: its checksum is wrong", path);

	file->path = path;
	file->chip = chip == SERVGA_CHIP_RP2350 ? "RP2350" : "RP2040";
	file->blocks = blocks;
	file->count = count;
	return true;
}
