/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * PIC18 simulator: a switch for each behaviour on which the data sheet is silent or ambiguous
 *
 * Documentation/simulator.rst describes them.
 */
#ifndef EMU_READINGS_H
#define EMU_READINGS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct chip_readings {
	uint8_t level_flag;
	uint8_t flag_delay;
	uint8_t chained_interrupts;
	uint8_t short_period;
	uint8_t early_pulse;
	uint8_t timer2_delay;
	uint8_t timer4_delay;
	uint8_t free_prescaler;
	uint8_t count_delay;
	uint8_t falling_edge_first;
	uint8_t and_flip_flop;
	uint8_t spi_delay;
	uint8_t few_bubbles;
	uint8_t dma_stalls;
	uint8_t stuck_overflow;
	uint8_t tx_latch;
	uint8_t quick_flash;
};

#define CHIP_USUAL_READINGS \
	{ .timer2_delay = 2, .timer4_delay = 2, .count_delay = 1, .spi_delay = 2 }

bool chip_readings_parse(struct chip_readings *readings, const char *text);
void chip_readings_list(FILE *out);

#endif
