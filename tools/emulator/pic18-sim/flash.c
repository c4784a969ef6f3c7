// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 simulator: loading the flash from an Intel HEX file, and self-programming */

#include <ctype.h>
#include <err.h>
#include <stdio.h>
#include <string.h>

#include "chip.h"

#define CONFIG_AT	0x300000
#define WR		0x02
#define WREN		0x04
#define FREE		0x10
/* The longest and the typical time to erase or write a row: 2.5 ms and 2 ms */
#define ROW_CYCLES	(CHIP_HZ / 400)
#define QUICK_CYCLES	(CHIP_HZ / 500)

enum { RECORD_DATA, RECORD_END, RECORD_UPPER = 4 };

/* Decodes a line into length, address, type, data and checksum. Returns false if it is bad. */
static bool decode(const char *line, uint8_t record[260])
{
	size_t digits = strspn(line + 1, "0123456789ABCDEFabcdef");
	uint8_t sum = 0;

	if (line[0] != ':' || digits % 2 || digits < 10 || digits > 2 * 260 ||
	    (line[1 + digits] && !isspace(line[1 + digits])))
		return false;
	for (size_t i = 0; i < digits / 2; i++) {
		if (sscanf(line + 1 + 2 * i, "%2hhx", &record[i]) != 1)
			return false;
		sum += record[i];
	}
	return !sum && digits / 2 == record[0] + 5U;
}

static const char *load(struct chip_flash *flash, FILE *file, int *number)
{
	uint8_t record[260];
	uint32_t upper = 0;
	char line[600];

	while (fgets(line, sizeof(line), file)) {
		++*number;
		if (!decode(line, record))
			return "is not a good Intel HEX record";
		if (record[3] == RECORD_END)
			return NULL;
		if (record[3] == RECORD_UPPER && record[0] == 2)
			upper = (uint32_t)record[4] << 24 | record[5] << 16;
		else if (record[3] != RECORD_DATA)
			return "has a kind of record that a PIC18's file does not";

		for (unsigned int i = 0; record[3] == RECORD_DATA && i < record[0]; i++) {
			uint32_t address = upper + (record[1] << 8 | record[2]) + i;

			if (address < CHIP_FLASH)
				flash->byte[address] = record[4 + i];
			else if (address - CONFIG_AT < CHIP_CONFIG)
				flash->config[address - CONFIG_AT] = record[4 + i];
			else
				return "is outside the flash and the configuration words";
		}
	}
	return "is the last, but no end record";
}

/* Erases the chip and programs it. On failure, warns and returns false. */
bool chip_load(struct chip_flash *flash, const char *path)
{
	FILE *file = fopen(path, "r");
	const char *problem;
	int number = 0;

	if (!file) {
		warn("cannot read %s", path);
		return false;
	}
	memset(flash, 0xff, sizeof(*flash));
	memset(flash->erases, 0, sizeof(flash->erases));
	problem = load(flash, file, &number);
	fclose(file);
	if (problem)
		warnx("%s: line %d %s", path, number, problem);
	return !problem;
}

/* Until the operation ends the row holds indeterminate data, which is what a power cut leaves. */
static void nvm_start(struct chip *chip, bool erase)
{
	struct chip_nvm *nvm = &chip->nvm;

	nvm->row = (chip_word(chip, TBLPTRL) | chip->data[TBLPTRU] << 16) / CHIP_ROW * CHIP_ROW;
	if (nvm->row >= CHIP_FLASH) {
		chip_stop(chip, "writing at 0x%06x is not modelled", nvm->row);
		return;
	}

	for (unsigned int i = 0; i < CHIP_ROW; i++) {
		uint8_t *byte = &chip->flash.byte[nvm->row + i];

		nvm->result[i] = erase ? 0xff : *byte & nvm->latch[i];
		*byte ^= (*byte ^ nvm->result[i]) & (chip->cycle + i) * 0x9d;
	}
	chip->flash.erases[nvm->row / CHIP_ROW] += erase;
	if (!erase)
		memset(nvm->latch, 0xff, CHIP_ROW);
	nvm->until = chip->cycle + (chip->readings.quick_flash ? QUICK_CYCLES : ROW_CYCLES);
}

void chip_nvm_finish(struct chip *chip)
{
	memcpy(&chip->flash.byte[chip->nvm.row], chip->nvm.result, CHIP_ROW);
	chip->nvm.until = 0;
}

/* Writes NVMCON1, or one of the two registers that take 55 and AA as a key. */
void chip_nvm_write(struct chip *chip, unsigned int address, uint8_t value)
{
	struct chip_nvm *nvm = &chip->nvm;
	bool in_time = chip->cycle <= nvm->unlocked_at + 2 && !(chip->data[INTCON0] & GIE);
	unsigned int step = in_time ? nvm->unlock : 0;

	nvm->unlock = 0;
	nvm->unlocked_at = chip->cycle;
	if (address != NVMCON1 && value == 0x55) {
		nvm->unlock = 1;
	} else if (address != NVMCON1 && value == 0xaa && step == 1) {
		nvm->unlock = 2;
	} else if (address == NVMCON1 && !(value & WR)) {
		chip->data[NVMCON1] = value;
	} else if (step != 2 || address == NVMCON2 ||
		   (address == NVMCON1 && !(chip->data[NVMCON1] & WREN))) {
		chip_stop(chip, "a write to 0x%04x lacks its unlock sequence", address);
	} else if (address == PRLOCK) {
		chip->data[PRLOCK] = value & 1;
	} else {
		nvm_start(chip, value & FREE);
		chip->data[NVMCON1] = value & ~(WR | FREE);
	}
}
