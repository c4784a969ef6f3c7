/* SPDX-License-Identifier: GPL-2.0-only */
/* What the link needs from a serial port. port/ implements it for serdev and for any tty. */
#ifndef SERVGA_LINK_PORT_H
#define SERVGA_LINK_PORT_H

#include <linux/types.h>

/* Enough to send 256 bytes at 28800 baud. Waiting longer for a stalled port blocks the worker. */
#define SERVGA_DRAIN_MS	100

/**
 * struct servga_port - A serial line, whatever kind of device provides it
 * @write: queues as many bytes as fit, without blocking, and returns how many. After a short write,
 *         the port must wake the worker once there is room again.
 * @discard: drops whatever is still queued
 * @drain: waits up to %SERVGA_DRAIN_MS for the queued bytes to be sent
 * @set_baud: requests a baud rate, and returns the one that the port reports
 *
 * Each port embeds this structure in its own state.
 */
struct servga_port {
	unsigned int (*write)(struct servga_port *port, const u8 *data, unsigned int size);
	void (*discard)(struct servga_port *port);
	void (*drain)(struct servga_port *port);
	unsigned int (*set_baud)(struct servga_port *port, unsigned int baud);
};

#endif
