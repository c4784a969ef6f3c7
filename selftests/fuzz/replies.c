// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's link, against a display that sends arbitrary replies
 *
 * The input is a series of bytes, messages with a good CRC, waits and batches. The link must keep
 * its windows, and never ask to be run again at once.
 */

#include <linux/crc-ccitt.h>

#include "fuzz.h"
#include "servga_display.h"
#include "pic18/flash.h"

static unsigned int port_write(struct servga_port *port, const u8 *data, unsigned int size)
{
	assert(port && data && size <= SERVGA_BACKLOG_MAX);
	return size;
}

static void port_idle(struct servga_port *port)
{
	assert(port);
}

static unsigned int port_set_baud(struct servga_port *port, unsigned int baud)
{
	assert(port && baud >= SERVGA_BASE_BAUD && baud <= 1152000);
	return baud;
}

static int audit(struct servga_wire *wire, unsigned int part)
{
	assert(wire && part < SERVGA_AUDIT_PARTS);
	return 0;
}

static void receive(struct servga_link *link, struct input *input, unsigned int count, bool crc,
		 u64 now)
{
	u8 bytes[64 + SERVGA_CRC_SIZE];
	u16 sum;

	for (unsigned int i = 0; i < count; i++)
		bytes[i] = input_byte(input);
	sum = crc_ccitt(SERVGA_CRC_INIT, bytes, count);
	bytes[count] = sum;
	bytes[count + 1] = sum >> 8;
	servga_link_receive(link, bytes, count + crc * SERVGA_CRC_SIZE, now);
}

static void send_batch(struct servga_link *link, unsigned int size, u64 now)
{
	static struct servga_batch batch;

	servga_link_start_batch(link, &batch);
	while (size-- && servga_batch_room(&batch)) {
		servga_batch_put(&batch, size);
		if (size % 4 == 1 && servga_link_is_streaming(link))
			servga_batch_expect(&batch, size % 8 == 1 ? 0 : SERVGA_ANY_REPLY);
	}
	if (batch.size)
		servga_link_send(link, &batch, now);
}

static const struct servga_display *choose_display(unsigned int choice)
{
	unsigned int count = 1;

	while (servga_displays[count].data)
		count++;
	return servga_displays[choice % count].data;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const u8 picture[SERVGA_FLASH_BYTES];
	struct servga_port port = { port_write, port_idle, port_idle, port_set_baud };
	struct input input = { data, size };
	const struct servga_display *display = choose_display(input_byte(&input));
	struct servga_flash flash = {};
	struct servga_link link = {};
	struct servga_batch batch;
	u8 *window = malloc(servga_link_size(&display->link));
	u64 now = 1;

	servga_link_init(&link, &port, &display->link, display->baud, window);
	link.wire.audit = audit;
	while (input.left) {
		unsigned int byte = input_byte(&input), count = byte % 64;

		if (byte < 128)
			receive(&link, &input, count, byte >= 64, now);
		else if (byte < 192)
			now += count * count;
		else if (count < 48)
			send_batch(&link, count * 6, now);
		else if (flash.state != SERVGA_FLASH_BUSY)
			servga_flash_begin(&flash, &link, count % 4, count / 4 % 4, picture);

		assert(servga_link_tick(&link, now) > now);
		assert(servga_flash_run(&flash, &link, &batch, now) > now);
		assert(link.session.size <= link.session.window);
		assert(link.stream.sent - link.stream.done <= display->link.stream->window);
		assert(link.stream.pending_replies <= SERVGA_PENDING_MAX);
	}
	free(window);
	return 0;
}
