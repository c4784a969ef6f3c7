// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 simulator: the UART, a byte at a time, and the DMA channel that drains it */

#include "chip.h"

#define BITS_PER_BYTE	10
#define TX_PIN		0x40	/* of port C */
#define RX_PIN		0x80
#define SIRQEN		0x40	/* DMA2CON0 */
#define DGO		0x20
#define XIP		0x01

static unsigned int byte_cycles(const struct chip *chip)
{
	return BITS_PER_BYTE * (chip_word(chip, U1BRGL) + 1);
}

unsigned int chip_baud(const struct chip *chip)
{
	return CHIP_HZ * BITS_PER_BYTE / byte_cycles(chip);
}

/* Puts a byte on the wire. Bytes that are queued together still arrive one by one. */
void chip_receive(struct chip *chip, uint8_t byte)
{
	struct chip_uart *uart = &chip->uart;

	if (uart->queued == CHIP_QUEUE)
		uart->lost++;
	else
		uart->wire[(uart->first + uart->queued++) % CHIP_QUEUE] = byte;
	uart->due = 0;
}

/* An open line that nothing pulls up is taken to give bytes without end. */
void chip_set_rx_line(struct chip *chip, enum chip_rx_line line)
{
	chip->rx_line = line;
	chip->uart.due = 0;
}

/* The Schmitt trigger needs 4 V for a high, and the TTL input 2 V. */
static bool rx_pin_works(const struct chip *chip)
{
	return chip->data[TRISC] & ~chip->data[ANSELC] & RX_PIN &&
	       (chip->rx_line != CHIP_RX_3V3 || !(chip->data[INLVLC] & RX_PIN));
}

static bool tx_pin_works(const struct chip *chip)
{
	return chip->send && chip->data[RC6PPS] && !(chip->data[TRISC] & TX_PIN);
}

/* Switching off empties the FIFO. If TX is low meanwhile, the host takes that for a start bit. */
void chip_uart_switch(struct chip *chip, bool on)
{
	struct chip_uart *uart = &chip->uart;

	if (!on) {
		uart->count = 0;
		uart->off_at = chip->cycle;
	} else if (chip->readings.tx_latch && !(chip->data[LATC] & TX_PIN) && tx_pin_works(chip) &&
		   chip->cycle - uart->off_at > byte_cycles(chip) / BITS_PER_BYTE / 2) {
		chip->send(chip->context, 0xff);
	}
}

static void receive(struct chip *chip)
{
	struct chip_uart *uart = &chip->uart;
	uint8_t byte = uart->wire[uart->first];

	uart->first = (uart->first + 1) % CHIP_QUEUE;
	uart->queued--;
	/* A receiver keeps up with a sender that is 2% fast. */
	uart->wire_free = chip->cycle + byte_cycles(chip) * 49 / 50;

	if (!(chip->data[U1CON1] & ON) || !rx_pin_works(chip))
		return;
	if (uart->count < sizeof(uart->fifo) &&
	    !(chip->readings.stuck_overflow && chip->data[U1ERRIR] & RXFOIF)) {
		uart->fifo[uart->count++] = byte;
	} else {
		chip->data[U1ERRIR] |= RXFOIF;
		uart->lost++;
	}
}

uint8_t chip_dma_read_control(const struct chip *chip)
{
	return chip->data[DMA2CON0] | (chip->uart.dma_go ? DGO : 0) |
	       (chip->uart.dma_full ? XIP : 0);
}

/* Enabling the channel reloads its pointer. Stopping it drops a byte that it has already read. */
void chip_dma_write_control(struct chip *chip, uint8_t value)
{
	struct chip_uart *uart = &chip->uart;

	if (value & DGO && !uart->dma_go)
		chip_stop(chip, "starting DMA by hand is not modelled");
	if (value & ~chip->data[DMA2CON0] & ON) {
		chip_set_word(chip, DMA2DPTRL, chip_word(chip, DMA2DSAL));
		uart->dma_left = chip_word(chip, DMA2DSZL);
	}
	if (~value & (ON | DGO)) {
		uart->lost += uart->dma_full;
		uart->dma_full = false;
		uart->dma_go = false;
	}
	chip->data[DMA2CON0] = value & (ON | SIRQEN);
	uart->due = 0;
}

/* The trigger is a level: it lasts while the FIFO holds a byte. */
static bool dma_has_work(struct chip *chip)
{
	chip->uart.dma_go |= chip->uart.count && chip->data[DMA2CON0] == (ON | SIRQEN);
	return chip->uart.dma_go && chip->data[PRLOCK];
}

/* A transfer takes two free cycles: one to read and one to write. */
static void dma_cycle(struct chip *chip)
{
	struct chip_uart *uart = &chip->uart;
	unsigned int pointer = chip_word(chip, DMA2DPTRL);

	uart->dma_full = !uart->dma_full;
	uart->dma_go = uart->dma_full;
	if (uart->dma_full) {
		uart->dma_byte = uart->fifo[0];
		uart->fifo[0] = uart->fifo[1];
		uart->count -= uart->count > 0;
	} else if (pointer >= CHIP_RAM || !uart->dma_left) {
		chip_stop(chip, "DMA writes to 0x%04x", pointer);
	} else {
		chip->data[pointer++] = uart->dma_byte;
		if (!--uart->dma_left) {
			pointer = chip_word(chip, DMA2DSAL);
			uart->dma_left = chip_word(chip, DMA2DSZL);
		}
		chip_set_word(chip, DMA2DPTRL, pointer);
	}
}

static void transmit(struct chip *chip)
{
	chip->uart.tx_full = false;
	chip->uart.tx_free = chip->cycle + byte_cycles(chip);
	if (chip->data[U1CON1] & ON && tx_pin_works(chip))
		chip->send(chip->context, chip->uart.tx_byte);
}

/* Does this cycle's work. @bus_free says that the CPU is not accessing data in it. */
void chip_uart_update(struct chip *chip, bool bus_free)
{
	struct chip_uart *uart = &chip->uart;

	if (bus_free && dma_has_work(chip))
		dma_cycle(chip);
	if (uart->queued && chip->cycle >= uart->wire_free)
		receive(chip);
	if (chip->rx_line == CHIP_RX_OPEN && !(chip->data[WPUC] & RX_PIN) && !uart->queued)
		chip_receive(chip, chip->cycle * 2654435761U >> 16);
	if (uart->tx_full && chip->cycle >= uart->tx_free)
		transmit(chip);

	uart->due = uart->queued ? uart->wire_free : UINT64_MAX;
	if (uart->tx_full && uart->tx_free < uart->due)
		uart->due = uart->tx_free;
	if (dma_has_work(chip))
		uart->due = 0;
}
