// SPDX-License-Identifier: GPL-2.0-only
/*
 * PIC18 simulator: power-on and the cycle loop
 *
 * In each cycle the peripherals advance first, the monitor samples the pins, and then the CPU runs.
 * So what an instruction writes is on the pins from the next cycle.
 */

#include <linux/kernel.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "chip.h"

/* Stops the simulation at something that it does not model, or that would go wrong on a chip. */
void chip_stop(struct chip *chip, const char *format, ...)
{
	va_list args;
	int length;

	if (chip->error[0])
		return;
	length = snprintf(chip->error, sizeof(chip->error), "before 0x%05x: ", chip->core.pc);
	va_start(args, format);
	vsnprintf(chip->error + length, sizeof(chip->error) - length, format, args);
	va_end(args);
}

static void check_config(struct chip *chip)
{
	static const struct {
		uint8_t index, mask, value;
		const char *what;
	} needs[] = {
		{ 0, 0x77, 0x22, "a crystal with the 4x PLL" },
		{ 2, 0x08, 0x00, "a single interrupt vector" },
		{ 3, 0x80, 0x80, "the standard instruction set" },
		{ 4, 0x60, 0x00, "no watchdog" },
		{ 6, 0x98, 0x98, "unprotected flash" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(needs); i++)
		if ((chip->flash.config[needs[i].index] & needs[i].mask) != needs[i].value)
			chip_stop(chip, "the configuration words do not choose %s", needs[i].what);
}

/* RAM powers up with arbitrary contents, as it does on a real chip. */
void chip_power_on(struct chip *chip)
{
	static const struct chip_readings usual = CHIP_USUAL_READINGS;

	memset(&chip->cycle, 0, sizeof(*chip) - offsetof(struct chip, cycle));
	for (unsigned int i = 0; i < CHIP_RAM; i++)
		chip->data[i] = i * 2654435761U >> 13;
	memset(chip->nvm.latch, 0xff, CHIP_ROW);
	chip->monitor.adjust = chip->readings.early_pulse - chip->readings.timer2_delay +
			       usual.timer2_delay;
	chip_reset_registers(chip);
	check_config(chip);
}

static inline void spi_shift(struct chip_spi *spi, uint64_t cycle)
{
	if (!spi->bits && spi->count && cycle >= spi->ready) {
		spi->shift = spi->fifo[0];
		spi->fifo[0] = spi->fifo[1];
		spi->count--;
		spi->bits = 8;
	}
	if (spi->bits) {
		spi->bits--;
		spi->out = spi->shift >> spi->bits & 1;
	}
}

/* Runs up to a cycle, or until there is an error. */
void chip_run(struct chip *chip, uint64_t until)
{
	struct chip_core *core = &chip->core;

	for (; chip->cycle < until && !chip->error[0]; chip->cycle++) {
		if (chip->cycle >= chip->timers.due)
			chip_timers_update(chip);
		spi_shift(&chip->spi, chip->cycle);
		if (chip->monitor.enabled && chip->timers.pixels_wired)
			monitor_pixel(&chip->monitor, chip->cycle, chip->spi.out, chip->data[LATD]);

		core->bus >>= 1;
		if (core->wait)
			core->wait--;
		else if (!chip->nvm.until)
			chip_instruction(chip);
		else if (chip->cycle >= chip->nvm.until)
			chip_nvm_finish(chip);
		core->main_cycles += !core->in_interrupt;

		if (chip->cycle >= chip->uart.due)
			chip_uart_update(chip, !(core->bus & 1) &&
					       !(chip->nvm.until && chip->readings.dma_stalls));
	}
}
