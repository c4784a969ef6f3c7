/* SPDX-License-Identifier: GPL-2.0-only */
/* A cycle-accurate PIC18F47K42 simulator. Documentation/simulator.rst lists its assumptions. */
#ifndef EMU_CHIP_H
#define EMU_CHIP_H

#include "monitor.h"
#include "readings.h"

#define CHIP_HZ		14318182
#define CHIP_RAM	0x2000
#define CHIP_DATA	0x4000
#define CHIP_FLASH	0x20000
#define CHIP_ROW	128
#define CHIP_CONFIG	10
#define CHIP_STACK	31
#define CHIP_QUEUE	4096

/* Register bits that more than one unit uses */
#define GIE		0x80	/* INTCON0 */
#define RXFOIF		0x02	/* U1ERRIR */
#define CCP1IF		0x08	/* PIR4 */
#define CCP3IF		0x02	/* PIR9 */
#define ON		0x80	/* the first control register of most peripherals */

/* What drives the RX pin */
enum chip_rx_line { CHIP_RX_5V, CHIP_RX_3V3, CHIP_RX_OPEN };

enum chip_register {
#define REGISTER(name, address, ...) name = address,
#include "registers.h"
#undef REGISTER
};

/**
 * struct chip_flash - The non-volatile memory
 * @byte: the program memory
 * @config: the configuration words
 * @erases: how often each row has been erased
 */
struct chip_flash {
	uint8_t byte[CHIP_FLASH];
	uint8_t config[CHIP_CONFIG];
	uint16_t erases[CHIP_FLASH / CHIP_ROW];
};

/**
 * struct chip_core - The CPU beyond its registers
 * @pc: the next instruction's address
 * @stack: return addresses; STKPTR counts them
 * @shadow: the registers that an interrupt saves
 * @wait: the cycles that the last instruction has yet to take
 * @bus: a bit for the current cycle and each of @wait, set if the CPU uses the data bus then
 * @in_interrupt: whether it is between the vector and RETFIE
 * @just_returned: whether the last instruction was RETFIE
 * @main_cycles: counts the cycles outside the interrupt
 * @entries: a bit for each number of cycles, up to 31, for which an interrupt has had to wait
 */
struct chip_core {
	uint32_t pc;
	uint32_t stack[CHIP_STACK];
	uint8_t shadow[13];
	unsigned int wait;
	unsigned int bus;
	bool in_interrupt;
	bool just_returned;
	uint64_t main_cycles;
	uint32_t entries;
};

/**
 * struct chip_timers - The timers and the logic between them
 * @due: the next cycle at which any timer or output can change
 * @line_start: when Timer1 was last 0
 * @wrapped: whether CCP1 has cleared Timer1 yet
 * @timer2_start: when Timer2 was last started, or 0
 * @timer4_start: when Timer4 was last started, or 0
 * @timer3_count: when Timer3 counts next, or 0
 * @timer3_armed: whether its clock has fallen since it was written
 * @ccp1_flag: when CCP1IF is set next, or 0
 * @ccp3_flag: when CCP3IF is set next, or 0
 * @flagged: when an enabled flag was last set
 * @signals: the outputs, a bit for each number by which a logic cell selects it
 * @clc1: CLC1's output
 * @clc3_clock: CLC3's first gate
 * @clc3: its flip-flop
 * @pixels_wired: whether the SPI's data and port D reach their pins
 */
struct chip_timers {
	uint64_t due;
	uint64_t line_start;
	bool wrapped;
	uint64_t timer2_start;
	uint64_t timer4_start;
	uint64_t timer3_count;
	bool timer3_armed;
	uint64_t ccp1_flag;
	uint64_t ccp3_flag;
	uint64_t flagged;
	uint32_t signals;
	bool clc1;
	bool clc3_clock;
	bool clc3;
	bool pixels_wired;
};

/**
 * struct chip_spi - The pixel shifter
 * @fifo: bytes waiting
 * @count: how many
 * @ready: the cycle from which the first can be shifted
 * @shift: the shift register
 * @bits: how many of its bits remain
 * @out: the data pin
 */
struct chip_spi {
	uint8_t fifo[2];
	unsigned int count;
	uint64_t ready;
	uint8_t shift;
	unsigned int bits;
	bool out;
};

/**
 * struct chip_uart - The UART and its DMA channel
 * @due: the next cycle at which there may be work
 * @wire: bytes in flight on the wire
 * @first: the oldest of them
 * @queued: how many there are
 * @wire_free: the earliest cycle at which the next byte can arrive
 * @fifo: received bytes
 * @count: how many
 * @lost: bytes lost to an overflow, or to stopping DMA
 * @dma_go: whether DMA has been triggered, and has yet to finish
 * @dma_byte: the byte that DMA has read
 * @dma_full: whether @dma_byte is valid
 * @dma_left: the bytes until DMA wraps to the start of the ring
 * @tx_byte: the byte waiting to be sent
 * @tx_full: whether @tx_byte is valid
 * @tx_free: when the transmitter has sent the previous byte
 * @off_at: when the UART was last switched off
 */
struct chip_uart {
	uint64_t due;
	uint8_t wire[CHIP_QUEUE];
	unsigned int first;
	unsigned int queued;
	uint64_t wire_free;
	uint8_t fifo[2];
	unsigned int count;
	unsigned long lost;
	bool dma_go;
	uint8_t dma_byte;
	bool dma_full;
	unsigned int dma_left;
	uint8_t tx_byte;
	bool tx_full;
	uint64_t tx_free;
	uint64_t off_at;
};

/**
 * struct chip_nvm - Writing to flash
 * @latch: the holding registers
 * @unlock: how much of the unlock sequence has been written
 * @unlocked_at: the cycle of its last step
 * @row: the address being erased or written
 * @result: what that row will hold
 * @until: when the CPU runs again, or 0
 */
struct chip_nvm {
	uint8_t latch[CHIP_ROW];
	unsigned int unlock;
	uint64_t unlocked_at;
	uint32_t row;
	uint8_t result[CHIP_ROW];
	uint64_t until;
};

/**
 * struct chip - The microcontroller, with a monitor on its pins
 * @flash: the non-volatile memory
 * @readings: how it behaves where the data sheet does not say
 * @rx_line: what drives RX; see chip_set_rx_line()
 * @send: called with each byte as the UART starts to send it, or NULL
 * @trap: called before the instruction at @trap_at runs, or NULL
 * @trap_at: see @trap
 * @context: for @send and @trap
 * @button: whether RB4 is pulled low
 * @cycle: cycles since power-on; this and what follows are volatile
 * @data: RAM and registers
 * @core: the CPU
 * @timers: the timers
 * @spi: the pixel shifter
 * @uart: the UART
 * @nvm: writing to flash
 * @monitor: the monitor
 * @error: why the simulation has stopped, or empty
 */
struct chip {
	struct chip_flash flash;
	struct chip_readings readings;
	enum chip_rx_line rx_line;
	void (*send)(void *context, uint8_t byte);
	void (*trap)(void *context);
	uint32_t trap_at;
	void *context;
	bool button;

	uint64_t cycle;
	uint8_t data[CHIP_DATA];
	struct chip_core core;
	struct chip_timers timers;
	struct chip_spi spi;
	struct chip_uart uart;
	struct chip_nvm nvm;
	struct monitor monitor;
	char error[128];
};

static inline unsigned int chip_word(const struct chip *chip, unsigned int address)
{
	return chip->data[address] | chip->data[address + 1] << 8;
}

static inline void chip_set_word(struct chip *chip, unsigned int address, unsigned int value)
{
	chip->data[address] = value;
	chip->data[address + 1] = value >> 8;
}

/* chip.c */
void chip_stop(struct chip *chip, const char *format, ...) __attribute__((format(printf, 2, 3)));
void chip_power_on(struct chip *chip);
void chip_run(struct chip *chip, uint64_t until);

/* core.c */
void chip_instruction(struct chip *chip);

/* io.c */
void chip_reset_registers(struct chip *chip);
uint8_t chip_read_register(struct chip *chip, unsigned int address);
void chip_write_register(struct chip *chip, unsigned int address, uint8_t value);

/* timers.c */
void chip_timers_update(struct chip *chip);

/* uart.c */
unsigned int chip_baud(const struct chip *chip);
void chip_receive(struct chip *chip, uint8_t byte);
void chip_set_rx_line(struct chip *chip, enum chip_rx_line line);
void chip_uart_switch(struct chip *chip, bool on);
uint8_t chip_dma_read_control(const struct chip *chip);
void chip_dma_write_control(struct chip *chip, uint8_t value);
void chip_uart_update(struct chip *chip, bool bus_free);

/* flash.c */
bool chip_load(struct chip_flash *flash, const char *path);
void chip_nvm_write(struct chip *chip, unsigned int address, uint8_t value);
void chip_nvm_finish(struct chip *chip);

#endif
