// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 simulator: the UART, a byte at a time, and the DMA channel that drains it */

#include "chip.h"

#define BITS_PER_BYTE	10
#define DMA_READY	0xc0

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

static void receive(struct chip *chip)
{
	struct chip_uart *uart = &chip->uart;
	uint8_t byte = uart->wire[uart->first];

	uart->first = (uart->first + 1) % CHIP_QUEUE;
	uart->queued--;
	/* A receiver keeps up with a sender that is 2% fast. */
	uart->wire_free = chip->cycle + byte_cycles(chip) * 49 / 50;

	if (!(chip->data[U1CON1] & 0x80) || chip->data[ANSELC] & 0x80 ||
	    !(chip->data[TRISC] & 0x80))
		return;
	if (uart->count < sizeof(uart->fifo)) {
		uart->fifo[uart->count++] = byte;
	} else {
		chip->data[U1ERRIR] |= RXFOIF;
		uart->lost++;
	}
}

static bool dma_has_work(const struct chip *chip)
{
	return chip->uart.dma_full ||
	       (chip->uart.count && chip->data[DMA2CON0] == DMA_READY && chip->data[PRLOCK]);
}

/* A transfer takes two free cycles: one to read and one to write. */
static void dma_cycle(struct chip *chip)
{
	struct chip_uart *uart = &chip->uart;
	unsigned int pointer = chip_word(chip, DMA2DPTRL);

	uart->dma_full = !uart->dma_full;
	if (uart->dma_full) {
		uart->dma_byte = uart->fifo[0];
		uart->fifo[0] = uart->fifo[1];
		uart->count--;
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
	if (chip->send && chip->data[U1CON1] & 0x80 && chip->data[RC6PPS] &&
	    !(chip->data[TRISC] & 0x40))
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
	if (uart->tx_full && chip->cycle >= uart->tx_free)
		transmit(chip);

	uart->due = uart->queued ? uart->wire_free : UINT64_MAX;
	if (uart->tx_full && uart->tx_free < uart->due)
		uart->due = uart->tx_free;
	if (dma_has_work(chip))
		uart->due = 0;
}
