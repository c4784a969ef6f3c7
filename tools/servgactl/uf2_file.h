/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_UF2_FILE_H
#define SERVGACTL_UF2_FILE_H

#include "firmware/pico/uf2.h"

/**
 * struct uf2_file - One of servga's firmware files, which has been read and checked
 * @path: where it was read from
 * @chip: "RP2040" or "RP2350"
 * @seal: its trailer, with its version and its wiring
 * @blocks: all of it
 * @count: how many blocks that is
 */
struct uf2_file {
	const char *path;
	const char *chip;
	struct uf2_seal seal;
	struct uf2_block *blocks;
	size_t count;
};

bool uf2_file_read(struct uf2_file *file, const char *path);

#endif
