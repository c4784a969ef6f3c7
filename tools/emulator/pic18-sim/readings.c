// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 simulator: choosing the readings of the data sheet by name or by seed */

#include <err.h>
#include <limits.h>
#include <linux/kernel.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "readings.h"

#define READING(member, ...)	{ offsetof(struct chip_readings, member), __VA_ARGS__ }

static const struct reading {
	size_t offset;
	const char *name;
	unsigned int lowest;
	unsigned int highest;
} table[] = {
	READING(level_flag, "level-flag", 0, 1),
	READING(flag_delay, "flag-delay", 0, 2),
	READING(chained_interrupts, "chained-interrupts", 0, 1),
	READING(short_period, "short-period", 0, 1),
	READING(early_pulse, "early-pulse", 0, 1),
	READING(timer2_delay, "timer2-delay", 1, 4),
	READING(timer4_delay, "timer4-delay", 1, 4),
	READING(free_prescaler, "free-prescaler", 0, 1),
	READING(count_delay, "count-delay", 1, 3),
	READING(falling_edge_first, "falling-edge-first", 0, 1),
	READING(and_flip_flop, "and-flip-flop", 0, 1),
	READING(spi_delay, "spi-delay", 1, 3),
	READING(few_bubbles, "few-bubbles", 0, 1),
	READING(dma_stalls, "dma-stalls", 0, 1),
	READING(stuck_overflow, "stuck-overflow", 0, 1),
	READING(tx_latch, "tx-latch", 0, 1),
	READING(quick_flash, "quick-flash", 0, 1),
};

static uint8_t *value_of(struct chip_readings *readings, const struct reading *reading)
{
	return (uint8_t *)readings + reading->offset;
}

/* Each image suits one delay of the SPI, so that is left alone. */
static void choose_at_random(struct chip_readings *readings, unsigned long seed)
{
	unsigned short state[3] = { 0x330e, seed, seed >> 16 };

	for (const struct reading *r = table; r < table + ARRAY_SIZE(table); r++)
		if (value_of(readings, r) != &readings->spi_delay)
			*value_of(readings, r) = r->lowest +
						 erand48(state) * (r->highest - r->lowest + 1);
}

/* Reads a decimal number. Warns and returns false unless it is within the limits. */
static bool parse_number(const char *name, const char *text, unsigned long lowest,
			 unsigned long highest, unsigned long *value)
{
	char *end;

	*value = strtoul(text, &end, 10);
	if (end != text && !*end && *value >= lowest && *value <= highest)
		return true;
	warnx("the reading %s takes a number from %lu to %lu, not '%s'", name, lowest, highest,
	      text);
	return false;
}

static bool parse_one(struct chip_readings *readings, char *text)
{
	const char *name = strsep(&text, "=");
	unsigned long value;

	if (!strcmp(name, "seed")) {
		if (!parse_number(name, text ?: "", 0, UINT_MAX, &value))
			return false;
		choose_at_random(readings, value);
		return true;
	}

	for (const struct reading *r = table; r < table + ARRAY_SIZE(table); r++) {
		if (strcmp(name, r->name))
			continue;
		if (!parse_number(name, text ?: r->highest == 1 ? "1" : "", r->lowest, r->highest,
				  &value))
			return false;
		*value_of(readings, r) = value;
		return true;
	}
	warnx("there is no reading '%s'; see --readings list", name);
	return false;
}

/* Applies a list of NAME, NAME=N and seed=N, with commas. On failure, warns and returns false. */
bool chip_readings_parse(struct chip_readings *readings, const char *text)
{
	char *copy = strdup(text), *rest = copy;
	bool good = copy;

	while (good && rest)
		good = parse_one(readings, strsep(&rest, ","));
	free(copy);
	return good;
}

/* Prints each way to depart from the usual readings, one to a line. */
void chip_readings_list(FILE *out)
{
	struct chip_readings usual = CHIP_USUAL_READINGS;

	for (const struct reading *r = table; r < table + ARRAY_SIZE(table); r++)
		for (unsigned int value = r->lowest; value <= r->highest; value++)
			if (value != *value_of(&usual, r))
				fprintf(out, r->highest == 1 ? "%s\n" : "%s=%u\n", r->name, value);
}
