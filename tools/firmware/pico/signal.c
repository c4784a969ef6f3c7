// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIO program that generates the VGA signal: pixels, hsync and vsync
 *
 * The program is assembled for each timing. For each scanline it reads a header word, then the
 * pixels, two to a word. It jumps to the addresses in the header with "out pc":
 *
 *   bits 0-4    the code that starts or ends vsync, and then makes the hsync pulse
 *   bits 5-9    the code for the porches and either narrow or wide pixels
 *   bits 10-31  the number of pixels, less 1
 *
 * hsync is the side-set pin, so every instruction says whether it is in the pulse.
 */

#include <hardware/pio.h>

#include "firmware.h"

/* With one bit of side-set, an instruction and its delay take at most this many cycles. */
#define MAX_CYCLES	16
#define ADDRESS_BITS	5

static const struct timing *timing;
static uint16_t program[PIO_INSTRUCTION_COUNT];
static unsigned int length;
static unsigned int sync_entry[2], pixels_entry[2];

static void emit(unsigned int instruction, bool in_hsync, unsigned int cycles)
{
	program[length++] = instruction | pio_encode_sideset(1, in_hsync == timing->sync_level) |
			    pio_encode_delay(cycles - 1);
}

/* Emits two instructions that wait for 17 to 528 cycles. */
static void emit_wait(bool in_hsync, unsigned int cycles)
{
	unsigned int loops = (cycles - 1) / MAX_CYCLES;

	emit(pio_encode_set(pio_x, loops - 1), in_hsync, cycles - loops * MAX_CYCLES);
	emit(pio_encode_jmp_x_dec(length), in_hsync, MAX_CYCLES);
}

/* Emits the back porch, the pixel loop and the front porch. Returns their address. */
static unsigned int emit_pixels(const struct line_shape *shape)
{
	unsigned int front_porch = timing->line_cycles - timing->hsync_cycles - shape->back_porch -
				   shape->pixels * shape->cycles;
	unsigned int entry = length;

	/* The jump to here and loading the pixel count each take a cycle of the back porch. */
	emit_wait(false, shape->back_porch - 2);
	emit(pio_encode_out(pio_x, 32 - 2 * ADDRESS_BITS), false, 1);
	emit(pio_encode_out(pio_pins, 16), false, shape->cycles - 1);
	emit(pio_encode_jmp_x_dec(length - 1), false, 1);
	emit(pio_encode_mov(pio_pins, pio_null), false, 1);
	emit_wait(false, front_porch - 2);
	emit(pio_encode_out(pio_pc, ADDRESS_BITS), false, 1);
	return entry;
}

static void assemble(void)
{
	length = 0;
	sync_entry[true] = length;
	emit(pio_encode_set(pio_pins, timing->sync_level), true, 1);
	emit(pio_encode_jmp(length + 2), true, 1);
	sync_entry[false] = length;
	emit(pio_encode_set(pio_pins, !timing->sync_level), true, 2);
	emit_wait(true, timing->hsync_cycles - 2);
	emit(pio_encode_out(pio_pc, ADDRESS_BITS), false, 1);

	for (unsigned int wide = 0; wide < 2 && timing->shape[wide].pixels; wide++)
		pixels_entry[wide] = emit_pixels(&timing->shape[wide]);
}

/* Returns the first word of a line. signal_start() must have run. */
uint32_t signal_header(bool vsync, bool wide)
{
	return sync_entry[vsync] | pixels_entry[wide] << ADDRESS_BITS |
	       (timing->shape[wide].pixels - 1) << 2 * ADDRESS_BITS;
}

/* Starts state machine 0 of PIO 0, which then waits for a header. */
void signal_start(const struct wiring *wiring, const struct timing *new_timing)
{
	uint32_t colours = wiring_pins(wiring, UINT16_MAX);
	uint32_t syncs = 1U << wiring->hsync | 1U << wiring->vsync;
	unsigned int first = first_colour_pin(wiring);
	pio_sm_config config = pio_get_default_sm_config();

	timing = new_timing;
	assemble();
	/* The headers hold addresses, so the program cannot be moved. */
	pio_clear_instruction_memory(pio0);
	pio_add_program_at_offset(pio0, &(pio_program_t){ .instructions = program, .length = length },
				  0);
	pio_sm_set_pins_with_mask(pio0, 0, timing->sync_level ? 0 : syncs, colours | syncs);
	pio_sm_set_pindirs_with_mask(pio0, 0, colours | syncs, colours | syncs);
	for (unsigned int pin = 0; pin < NUM_BANK0_GPIOS; pin++)
		if ((colours | syncs) >> pin & 1)
			pio_gpio_init(pio0, pin);

	sm_config_set_out_pins(&config, first, 32 - __builtin_clz(colours) - first);
	sm_config_set_set_pins(&config, wiring->vsync, 1);
	sm_config_set_sideset(&config, 1, false, false);
	sm_config_set_sideset_pins(&config, wiring->hsync);
	sm_config_set_out_shift(&config, true, true, 32);
	sm_config_set_fifo_join(&config, PIO_FIFO_JOIN_TX);
	pio_sm_init(pio0, 0, length - 1, &config);
	pio_sm_set_enabled(pio0, 0, true);
}

/* Stops the state machine. Its last line must be black, since the pins keep their levels. */
void signal_stop(void)
{
	pio_sm_set_enabled(pio0, 0, false);
}
