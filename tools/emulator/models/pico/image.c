// SPDX-License-Identifier: GPL-2.0-only
/* Checks a UF2 file before the emulator runs it, and looks up its symbols */

#include <endian.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "image.h"

#define MAGIC_0		0x0a324655
#define MAGIC_1		0x9e5d5157
#define MAGIC_END	0x0ab16f30
#define FLASH		0x10000000
#define FLASH_SIZE	(2 << 20)
#define RAM		0x20000000
#define RAM_SIZE	(520 << 10)
#define PAGE		256

/* Release 0.2 has no symbols for the ends of its ring. These are their offsets in its decoder. */
#define HEAD_IN_0_2	170512
#define TAIL_IN_0_2	170516

/* The 32-bit words of a block */
enum {
	WORD_MAGIC_0, WORD_MAGIC_1, WORD_FLAGS, WORD_ADDRESS, WORD_SIZE, WORD_NUMBER, WORD_COUNT,
	WORD_FAMILY, WORD_MAGIC_END = 127, BLOCK_WORDS
};

static const struct {
	const char *name;
	const char *board;
	uint32_t family;
} chips[] = {
	[CHIP_RP2040] = { "RP2040", "pico", 0xe48bff56 },
	[CHIP_RP2350] = { "RP2350's Arm cores", "pico2", 0xe48bff59 },
};

/* Returns the chip that a file's first block is for. One that cannot be read is for the RP2040. */
enum pico_chip uf2_image_chip(const char *path)
{
	uint32_t word[BLOCK_WORDS] = {};
	FILE *file = fopen(path, "rb");
	bool whole = file && fread(word, sizeof(word), 1, file);

	if (file)
		fclose(file);
	return whole && le32toh(word[WORD_FAMILY]) == chips[CHIP_RP2350].family ? CHIP_RP2350 :
										  CHIP_RP2040;
}

static void check_blocks(const char *path, FILE *file, enum pico_chip chip)
{
	uint32_t word[BLOCK_WORDS], blocks = 0, count = 1;
	size_t got;

	while ((got = fread(word, 1, sizeof(word), file)) == sizeof(word)) {
		for (int i = 0; i < BLOCK_WORDS; i++)
			word[i] = le32toh(word[i]);
		if (word[WORD_MAGIC_0] != MAGIC_0 || word[WORD_MAGIC_1] != MAGIC_1 ||
		    word[WORD_MAGIC_END] != MAGIC_END)
			break;
		if (word[WORD_FAMILY] != chips[chip].family)
			errx(EXIT_FAILURE, "%s is not for the %s", path, chips[chip].name);
		if (word[WORD_NUMBER] != blocks || word[WORD_SIZE] != PAGE ||
		    word[WORD_ADDRESS] - FLASH > FLASH_SIZE - PAGE)
			break;
		count = word[WORD_COUNT];
		blocks++;
	}
	if (ferror(file))
		err(EXIT_FAILURE, "cannot read %s", path);
	if (!blocks)
		errx(EXIT_FAILURE, "%s is not a UF2 file for the Pico's flash", path);
	if (got == sizeof(word))
		errx(EXIT_FAILURE, "%s is damaged in block %u", path, blocks);
	if (got || blocks != count)
		errx(EXIT_FAILURE, "%s is damaged: it has %u whole blocks of %u", path, blocks, count);
}

/* Returns the address of a variable in RAM, or @otherwise if there is no such symbol. */
static uint32_t find_variable(const struct uf2_image *image, const char *wanted, uint32_t otherwise)
{
	FILE *file = fopen(image->symbols, "r");
	uint32_t found = otherwise;
	unsigned int address;
	char name[128];

	if (!file)
		err(EXIT_FAILURE, "cannot read %s, which must lie beside the image", image->symbols);
	while (fscanf(file, "%127s %x", name, &address) == 2)
		if (!strcmp(name, wanted))
			found = address;
	fclose(file);
	if (found - RAM >= RAM_SIZE || found % 4)
		errx(EXIT_FAILURE, "%s has no variable '%s'", image->symbols, wanted);
	return found;
}

/* Opens the image at @path, or if that is NULL, the build's for @wiring. Exits if it is unfit. */
void uf2_image_open(struct uf2_image *image, const char *path, enum pico_chip chip,
		    const struct wiring *wiring)
{
	const char *extension;
	uint32_t decoder;
	FILE *file;

	if (path)
		snprintf(image->path, sizeof(image->path), "%s", path);
	else
		snprintf(image->path, sizeof(image->path), BUILD_DIR "/firmware/servga-%s-%s.uf2",
			 chips[chip].board, wiring->name);
	file = fopen(image->path, "rb");
	if (!file)
		err(EXIT_FAILURE, "cannot read %s%s", image->path,
		    path ? "" : ", which 'make pico-uf2' builds");
	check_blocks(image->path, file, chip);
	fclose(file);

	extension = strrchr(image->path, '.');
	if (!extension || strcasecmp(extension, ".uf2"))
		errx(EXIT_FAILURE, "the name of %s must end in .uf2", image->path);
	snprintf(image->symbols, sizeof(image->symbols), "%.*s.sym", (int)(extension - image->path),
		 image->path);

	decoder = find_variable(image, "decoder", 0);
	image->size = find_variable(image, "decoder_size", decoder);
	image->head = find_variable(image, "decoder_head", decoder + HEAD_IN_0_2);
	image->tail = find_variable(image, "decoder_tail", decoder + TAIL_IN_0_2);
}
