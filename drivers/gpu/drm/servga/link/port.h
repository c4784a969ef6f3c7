/* SPDX-License-Identifier: GPL-2.0-only */
/* The interface from the link to the last stage, a serial port; implemented in port/ */
#ifndef SERVGA_LINK_PORT_H
#define SERVGA_LINK_PORT_H

#include <linux/types.h>

/* Time for a full window to drain at the base rate; a port that takes longer has stalled. */
#define SERVGA_DRAIN_MS	100

/**
 * struct servga_port - A serial line, whatever kind of device provides it
 * @write: queues as many bytes as there is room for, without blocking, and returns how many. If
 *         that is not all, the port has the link ticked once there is room again.
 * @discard: drops whatever is still queued
 * @drain: waits up to %SERVGA_DRAIN_MS for the queued bytes to be sent
 * @set_baud: requests a rate, and returns the one that the port reports to have got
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
