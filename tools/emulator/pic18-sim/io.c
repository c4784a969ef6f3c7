// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 simulator: the special function registers. One that registers.h lacks is an error. */

#include <stddef.h>

#include "chip.h"

enum unit {
	NONE, CORE, ARBITER, PINS, TIMER1, TIMER2, TIMER3, TIMER4, COMPARE3, LOGIC, SPI, UART, DMA
};

#define TXMTIF	0x80
#define U1RXIF	0x08
#define U1TXIF	0x10
#define BUTTON	0x10

static const struct {
	uint8_t unit;
	uint8_t mask;
	uint8_t value;
	uint8_t reset;
	const char *name;
} registers[CHIP_DATA - CHIP_RAM] = {
#define REGISTER(name, address, unit, mask, value, reset) \
	[(address) - CHIP_RAM] = { unit, mask, value, reset, #name },
#include "registers.h"
#undef REGISTER
};

void chip_reset_registers(struct chip *chip)
{
	for (unsigned int address = CHIP_RAM; address < CHIP_DATA; address++)
		chip->data[address] = registers[address - CHIP_RAM].reset;
}

static void check_mode(struct chip *chip, unsigned int address, uint8_t value)
{
	unsigned int index = address - CHIP_RAM;

	if ((value & registers[index].mask) != registers[index].value)
		chip_stop(chip, "%s = 0x%02x is a mode that is not modelled", registers[index].name,
			  value);
}

/* When a peripheral is enabled, checks all its registers, including those never written. */
static void check_unit(struct chip *chip, unsigned int address, bool starting)
{
	for (unsigned int other = CHIP_RAM; starting && other < CHIP_DATA; other++)
		if (other != address &&
		    registers[other - CHIP_RAM].unit == registers[address - CHIP_RAM].unit)
			check_mode(chip, other, chip->data[other]);
}

static bool exists(struct chip *chip, unsigned int address)
{
	if (registers[address - CHIP_RAM].unit == NONE)
		chip_stop(chip, "the register at 0x%04x is not modelled", address);
	return !chip->error[0];
}

uint8_t chip_read_register(struct chip *chip, unsigned int address)
{
	uint8_t value = chip->data[address];

	switch (address) {
	case TMR1L:
		return chip->data[T1CON] ? chip->cycle - chip->timers.line_start : value;
	case PIR3:
		return (chip->uart.count ? U1RXIF : 0) | (chip->uart.tx_full ? 0 : U1TXIF);
	case U1ERRIR:
		return (value & RXFOIF) |
		       (chip->uart.tx_full || chip->cycle < chip->uart.tx_free ? 0 : TXMTIF);
	case DMA2CON0:
		return chip_dma_read_control(chip);
	case PORTB:
		/* An analogue pin reads as 0, and so as a pressed button. */
		return chip->button || chip->data[ANSELB] & BUTTON ? 0 : BUTTON;
	case TMR1H:
	case PCL:
	case U1RXB:
		chip_stop(chip, "reading %s is not modelled", registers[address - CHIP_RAM].name);
		return 0;
	default:
		return exists(chip, address) ? value : 0;
	}
}

static void spi_write(struct chip *chip, uint8_t value)
{
	struct chip_spi *spi = &chip->spi;

	if (!(chip->data[SPI1CON0] & ON) || spi->count == sizeof(spi->fifo)) {
		chip_stop(chip, "the SPI is off or full");
		return;
	}
	if (!spi->count)
		spi->ready = chip->cycle + chip->readings.spi_delay;
	spi->fifo[spi->count++] = value;
}

static void write_peripheral(struct chip *chip, unsigned int address, uint8_t value)
{
	uint8_t rising = value & ~chip->data[address];

	switch (address) {
	case SPI1TXB:
		spi_write(chip, value);
		return;
	case U1TXB:
		if (chip->uart.tx_full)
			chip_stop(chip, "the UART's transmitter is full");
		chip->uart.tx_byte = value;
		chip->uart.tx_full = true;
		chip->uart.due = 0;
		return;
	case TMR1L:
	case TMR1H:
		if (value || chip->data[T1CON])
			chip_stop(chip, "setting Timer1 is not modelled");
		break;
	case T1CON:
		chip->timers.line_start = chip->cycle + 1;
		check_unit(chip, address, rising);
		break;
	case TMR3L:
	case TMR3H:
		chip->timers.timer3_armed = false;
		break;
	case T3CON:
		check_unit(chip, address, rising);
		break;
	case CCP3CON:
		if ((chip->data[CCPTMRS0] >> 4 & 3) != 2)
			chip_stop(chip, "CCP3 is modelled only on Timer3");
		break;
	case DMA2CON0:
		chip_dma_write_control(chip, value);
		check_unit(chip, address, rising & ON);
		return;
	case U1BRGL:
	case U1BRGH:
		if (chip->data[U1CON1] & ON)
			chip_stop(chip, "the rate is changed while the UART is on");
		break;
	case U1CON1:
		if ((value ^ chip->data[address]) & ON)
			chip_uart_switch(chip, value & ON);
		check_unit(chip, address, rising & ON);
		break;
	case T2CON:
	case T4CON:
	case SPI1CON0:
		check_unit(chip, address, rising & ON);
		break;
	}

	if (value != chip->data[address] && address != TMR3L && address != LATD)
		chip->timers.due = 0;
	chip->data[address] = value;
}

void chip_write_register(struct chip *chip, unsigned int address, uint8_t value)
{
	unsigned int unit = registers[address - CHIP_RAM].unit;

	if (!exists(chip, address))
		return;
	check_mode(chip, address, value);

	if (address == PRLOCK || address == NVMCON1 || address == NVMCON2) {
		chip_nvm_write(chip, address, value);
		check_unit(chip, address, address == PRLOCK && chip->data[PRLOCK]);
	} else if (address == PCL) {
		chip->core.pc = chip_word(chip, PCLATH) << 8 | (value & 0xfe);
		chip->core.wait = 1;
	} else if (address == BSR || address == FSR0H || address == FSR1H || address == FSR2H) {
		chip->data[address] = value & 0x3f;
	} else if (address == PIR9 && chip->readings.level_flag && chip->data[CCP3CON] & ON &&
		   chip_word(chip, TMR3L) == chip_word(chip, CCPR3L)) {
		/* CCP1's match lasts for one cycle, so only CCP3's can outlast an attempt to clear it. */
		chip->data[address] = value | CCP3IF;
	} else if (unit == CORE) {
		chip->data[address] = address == STATUS ? value & 0x1f : value;
	} else {
		write_peripheral(chip, address, value);
	}
}
