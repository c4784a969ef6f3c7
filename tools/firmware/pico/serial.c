// SPDX-License-Identifier: GPL-2.0-only
/*
 * The UART. It is read by interrupt, since its 32-byte FIFO can fill during one slow operation.
 *
 * VGA boards have other things on its pins: the Murmulator a PS/2 keyboard, and the Demo Base an SD
 * card. So the transmit pin is driven only for a reply or in a session, and is otherwise pulled up.
 */

#include <hardware/gpio.h>
#include <hardware/irq.h>
#include <hardware/uart.h>

#include "firmware.h"

#define FIFO_SIZE	32

static uart_inst_t *uart;
static unsigned int tx_pin, current_rate;
static bool driving;

/* A byte with a framing error, as from a sender at another rate, is passed on as 0. */
static void __not_in_flash_func(serial_interrupt)(void)
{
	uint8_t bytes[FIFO_SIZE];
	unsigned int size = 0;

	while (size < FIFO_SIZE && uart_is_readable(uart)) {
		uint32_t data = uart_get_hw(uart)->dr;

		bytes[size++] = data & UART_UARTDR_FE_BITS ? 0 : data;
	}
	if (size)
		port_receive(bytes, size, false);
}

void serial_start(const struct wiring *wiring)
{
	/* UART1 has GPIOs 4-11 and 20-27, and UART0 the others. */
	uart = (wiring->uart_tx + 4) / 8 % 2 ? uart1 : uart0;
	uart_init(uart, SERVGA_BASE_BAUD);
	tx_pin = wiring->uart_tx;
	gpio_init(tx_pin);
	gpio_pull_up(tx_pin);
	gpio_set_function(wiring->uart_tx + 1, GPIO_FUNC_UART);
	/* Keep an unconnected RX pin idle, so that it does not pick up noise. */
	gpio_pull_up(wiring->uart_tx + 1);

	irq_set_exclusive_handler(UART_IRQ_NUM(uart), serial_interrupt);
	irq_set_enabled(UART_IRQ_NUM(uart), true);
	uart_set_irqs_enabled(uart, true, false);
}

/* Stops driving the transmit pin, unless it is still sending. */
void serial_release(void)
{
	if (!driving || uart_get_hw(uart)->fr & UART_UARTFR_BUSY_BITS)
		return;
	gpio_set_function(tx_pin, GPIO_FUNC_SIO);
	driving = false;
}

/* Switches to SERVGA_BASE_BAUD << @rate, after the transmitter has drained. */
void serial_set_rate(unsigned int rate)
{
	if (rate == current_rate)
		return;
	current_rate = rate;
	uart_tx_wait_blocking(uart);
	uart_set_baudrate(uart, SERVGA_BASE_BAUD << rate);
}

void serial_send(const uint8_t *bytes, unsigned int size)
{
	if (!driving)
		gpio_set_function(tx_pin, GPIO_FUNC_UART);
	driving = true;
	uart_write_blocking(uart, bytes, size);
}
