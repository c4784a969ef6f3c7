/* SPDX-License-Identifier: GPL-2.0-only */
/* A UF2 file of the Pico's firmware, and the list of symbols that lies beside it */
#ifndef EMU_PICO_IMAGE_H
#define EMU_PICO_IMAGE_H

#include <limits.h>
#include <stdint.h>

#include "firmware/pico/decoder/screen.h"
#include "firmware/pico/decoder/wiring.h"

/**
 * struct uf2_image - An image, and where it keeps the variables that the emulator watches
 * @path: the UF2 file
 * @symbols: the file that has a name and a hexadecimal address on each line
 * @size: the address of &screen.width, which &screen.lines follows
 * @head: that of &decoder.head
 * @tail: that of &decoder.tail
 */
struct uf2_image {
	char path[PATH_MAX];
	char symbols[PATH_MAX];
	uint32_t size;
	uint32_t head;
	uint32_t tail;
};

enum pico_chip uf2_image_chip(const char *path);
void uf2_image_open(struct uf2_image *image, const char *path, enum pico_chip chip,
		    const struct wiring *wiring);

#endif
