// SPDX-License-Identifier: GPL-2.0-only
/*
 * The transmit buffer between the link and the serial port
 *
 * A port may accept only part of a write: cdc-acm, for example, has 16 buffers, and even a short
 * write takes one. The rest waits in the backlog, and no new batch is encoded until that is empty.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "link/wire.h"

/* Writes as much of the backlog as the port accepts. */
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

/* Sends bytes, or drops them if a stalled port has filled the backlog. The link then times out. */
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
