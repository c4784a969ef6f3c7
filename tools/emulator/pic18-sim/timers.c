// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 simulator: the timers, compare units, PWMs and logic cells, and the pins they drive */

#include "chip.h"

/* The numbers by which a logic cell selects its inputs */
enum signal { CCP1_OUT = 0x14, CCP3_OUT = 0x16, PWM5_OUT = 0x18, PWM6_OUT, PWM7_OUT };

#define MODELLED	(1U << CCP1_OUT | 1U << CCP3_OUT | 7U << PWM5_OUT)

/* Schedules an update at @cycle, if that is in the future. */
static void schedule(struct chip *chip, uint64_t cycle)
{
	if (cycle > chip->cycle && cycle < chip->timers.due)
		chip->timers.due = cycle;
}

/* Sets a signal. Returns whether it has just risen. */
static bool drive(struct chip *chip, enum signal signal, bool level)
{
	uint32_t before = chip->timers.signals;

	chip->timers.signals = (before & ~(1U << signal)) | (uint32_t)level << signal;
	return chip->timers.signals > before;
}

/* Starts a monostable timer at a cycle, unless it is running. A count lasts @scale cycles. */
static void trigger(struct chip *chip, uint64_t *start, uint64_t at, unsigned int con,
		    unsigned int period, unsigned int scale)
{
	if (chip->data[con] & ON &&
	    (!*start || chip->cycle >= *start + scale * (chip->data[period] + 1)))
		*start = chip->readings.free_prescaler ? (at + scale - 1) / scale * scale : at;
}

/* Sets an interrupt flag if @at is now, and otherwise waits for that cycle. */
static void raise_flag(struct chip *chip, uint64_t at, unsigned int pir, unsigned int pie,
		       uint8_t flag)
{
	schedule(chip, at);
	if (!at || chip->cycle != at)
		return;
	chip->data[pir] |= flag;
	if (chip->data[pie] & flag)
		chip->timers.flagged = at;
}

/* Returns the output of the PWM whose registers start at @dcl. */
static bool pwm(struct chip *chip, unsigned int dcl, uint64_t start, unsigned int period,
		unsigned int scale)
{
	unsigned int quarters = (chip_word(chip, dcl) >> 6) * scale, con = chip->data[dcl + 2];

	if (!(con & ON))
		return false;
	if (start && (quarters % 4 || quarters / 4 > scale * chip->data[period]))
		chip_stop(chip, "a PWM's duty is not whole cycles within its period");

	schedule(chip, start);
	schedule(chip, start + quarters / 4);
	return (start && chip->cycle >= start && chip->cycle < start + quarters / 4) ^
	       !!(con & 0x10);
}

/* Returns the four gates of the logic cell whose registers start at @con, a bit for each. */
static unsigned int gates(struct chip *chip, unsigned int con)
{
	unsigned int inputs = 0, result = 0;

	if (!(chip->data[con] & ON))
		return 0;
	for (unsigned int n = 0; n < 4; n++) {
		unsigned int signal = chip->data[con + 2 + n];

		if (signal > 31 || !(MODELLED >> signal & 1)) {
			chip_stop(chip, "logic cell input 0x%02x is not modelled", signal);
			return 0;
		}
		inputs |= (chip->timers.signals >> signal & 1 ? 2 : 1) << 2 * n;
	}
	for (unsigned int n = 0; n < 4; n++)
		result |= !!(inputs & chip->data[con + 6 + n]) << n;
	return result ^ (chip->data[con + 1] & 15);
}

static bool cell_output(const struct chip *chip, unsigned int con, bool level)
{
	return chip->data[con] & ON && level != chip->data[con + 1] >> 7;
}

static void line_timers(struct chip *chip)
{
	const struct chip_readings *readings = &chip->readings;
	struct chip_timers *timers = &chip->timers;
	unsigned int period = chip_word(chip, CCPR1L) + !readings->short_period;
	bool running = chip->data[T1CON], pulse;

	if (running && chip->cycle == timers->line_start + period) {
		timers->line_start = chip->cycle;
		timers->wrapped = true;
	}
	if (running) {
		schedule(chip, timers->line_start + 1);
		schedule(chip, timers->line_start + period - readings->early_pulse);
		schedule(chip, timers->line_start + period);
	}
	pulse = readings->early_pulse ? running && chip->cycle == timers->line_start + period - 1 :
					timers->wrapped && chip->cycle == timers->line_start;

	if (drive(chip, CCP1_OUT, pulse)) {
		timers->ccp1_flag = chip->cycle + readings->flag_delay;
		trigger(chip, &timers->timer2_start, chip->cycle + readings->timer2_delay, T2CON,
			T2PR, 1);
	}
	raise_flag(chip, timers->ccp1_flag, PIR4, PIE4, CCP1IF);
	if (drive(chip, PWM5_OUT, pwm(chip, PWM5DCL, timers->timer2_start, T2PR, 1)))
		trigger(chip, &timers->timer4_start, chip->cycle + readings->timer4_delay, T4CON,
			T4PR, 2);
	drive(chip, PWM6_OUT, pwm(chip, PWM6DCL, timers->timer4_start, T4PR, 2));
	drive(chip, PWM7_OUT, pwm(chip, PWM7DCL, timers->timer4_start, T4PR, 2));
}

static void line_counter(struct chip *chip)
{
	const struct chip_readings *readings = &chip->readings;
	struct chip_timers *timers = &chip->timers;
	bool clock = cell_output(chip, CLC1CON, gates(chip, CLC1CON) == 15);

	if (clock && !timers->clc1 && chip->data[T3CON] &&
	    (timers->timer3_armed || !readings->falling_edge_first))
		timers->timer3_count = chip->cycle + readings->count_delay;
	timers->timer3_armed |= timers->clc1 && !clock;
	timers->clc1 = clock;
	schedule(chip, timers->timer3_count);

	if (chip->cycle && chip->cycle == timers->timer3_count) {
		chip_set_word(chip, TMR3L, chip_word(chip, TMR3L) + 1);
		if (chip->data[CCP3CON] & ON && chip_word(chip, TMR3L) == chip_word(chip, CCPR3L)) {
			timers->ccp3_flag = chip->cycle + readings->flag_delay;
			drive(chip, CCP3_OUT, !(chip->data[CCP3CON] & 1));
		}
	}
	raise_flag(chip, timers->ccp3_flag, PIR9, PIE9, CCP3IF);
}

/* CLC3, which drives VSYNC. Gate 1 clocks it, gate 3 resets it, and gates 2 and 4 are its data. */
static bool flip_flop(struct chip *chip)
{
	struct chip_timers *timers = &chip->timers;
	unsigned int gate = gates(chip, CLC3CON);

	if (gate & 1 && !timers->clc3_clock)
		timers->clc3 = chip->readings.and_flip_flop ? (gate & 10) == 10 : gate & 10;
	if (gate & 4)
		timers->clc3 = false;
	timers->clc3_clock = gate & 1;
	return cell_output(chip, CLC3CON, timers->clc3);
}

/* Returns a pin's level. One that is not an output, or has no function, counts as high. */
static bool pin(const struct chip *chip, unsigned int tris, unsigned int bit, unsigned int pps,
		bool level)
{
	return level || chip->data[tris] >> bit & 1 || !chip->data[pps];
}

/* Updates the timers and pins for the current cycle, and schedules the next update. */
void chip_timers_update(struct chip *chip)
{
	bool hsync, vsync, window;

	chip->timers.due = UINT64_MAX;
	line_timers(chip);
	line_counter(chip);

	hsync = pin(chip, TRISA, 4, RA4PPS, chip->timers.signals >> PWM5_OUT & 1);
	vsync = pin(chip, TRISB, 2, RB2PPS, flip_flop(chip));
	window = !pin(chip, TRISA, 1, RA1PPS,
		      cell_output(chip, CLC2CON, gates(chip, CLC2CON) == 15));
	chip->timers.pixels_wired = !pin(chip, TRISB, 1, RB1PPS, false) && !chip->data[TRISD];
	monitor_pins(&chip->monitor, chip->cycle, hsync, vsync, window);
}
