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

/* The columns are the member, its name on a command line, and its lowest, usual and highest value. */
#define CHIP_READINGS(READING)						\
	READING(level_flag, "level-flag", 0, 0, 1)			\
	READING(flag_delay, "flag-delay", 0, 0, 2)			\
	READING(chained_interrupts, "chained-interrupts", 0, 0, 1)	\
	READING(short_period, "short-period", 0, 0, 1)			\
	READING(early_pulse, "early-pulse", 0, 0, 1)			\
	READING(timer2_delay, "timer2-delay", 1, 2, 4)			\
	READING(timer4_delay, "timer4-delay", 1, 2, 4)			\
	READING(free_prescaler, "free-prescaler", 0, 0, 1)		\
	READING(count_delay, "count-delay", 1, 1, 3)			\
	READING(falling_edge_first, "falling-edge-first", 0, 0, 1)	\
	READING(and_flip_flop, "and-flip-flop", 0, 0, 1)		\
	READING(spi_delay, "spi-delay", 1, 2, 3)			\
	READING(few_bubbles, "few-bubbles", 0, 0, 1)			\
	READING(dma_stalls, "dma-stalls", 0, 0, 1)			\
	READING(stuck_overflow, "stuck-overflow", 0, 0, 1)		\
	READING(tx_latch, "tx-latch", 0, 0, 1)				\
	READING(quick_flash, "quick-flash", 0, 0, 1)

#define READING_MEMBER(member, ...)			uint8_t member;
#define READING_USUAL(member, name, lowest, usual, ...)	.member = usual,

struct chip_readings {
	CHIP_READINGS(READING_MEMBER)
};

#define CHIP_USUAL_READINGS	{ CHIP_READINGS(READING_USUAL) }

bool chip_readings_parse(struct chip_readings *readings, const char *text);
void chip_readings_list(FILE *out);

#endif
