// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wire: what the stream and the session have written, on its way into the port
 *
 * A port may take less than it is offered: cdc-acm has 16 buffers, however little each holds. The
 * rest waits here, in order, and the link plans nothing more until it has gone.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "link/wire.h"

/* Offers the backlog to the port. */
void servga_wire_flush(struct servga_wire *wire)
{
	unsigned int taken = 0, size;

	while (taken < wire->backlog_size &&
	       (size = wire->port->write(wire->port, wire->backlog + taken,
					 wire->backlog_size - taken)))
		taken += size;

	wire->counters.bytes_sent += taken;
	wire->backlog_size -= taken;
	memmove(wire->backlog, wire->backlog + taken, wire->backlog_size);
}

/* Sends bytes. The backlog overflows only behind a stalled port, and then the link times out. */
void servga_wire_write(struct servga_wire *wire, const u8 *data, unsigned int size)
{
	if (size > SERVGA_BACKLOG_MAX - wire->backlog_size)
		return;
	memcpy(wire->backlog + wire->backlog_size, data, size);
	wire->backlog_size += size;
	servga_wire_flush(wire);
}

/* Drops everything that a stalled port has yet to send. */
void servga_wire_discard(struct servga_wire *wire)
{
	wire->backlog_size = 0;
	wire->port->discard(wire->port);
}

/* Changes the rate, once what was written at the old one has been sent or has stalled. */
void servga_wire_set_baud(struct servga_wire *wire, unsigned int baud)
{
	wire->port->drain(wire->port);
	if (wire->backlog_size) {
		servga_wire_flush(wire);
		wire->port->drain(wire->port);
	}
	servga_wire_discard(wire);
	wire->baud = wire->port->set_baud(wire->port, baud);
}
