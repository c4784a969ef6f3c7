/* SPDX-License-Identifier: GPL-2.0-only */
/* The interface from the link to the last stage, a serial port; implemented in port/ */
#ifndef SERVGA_LINK_PORT_H
#define SERVGA_LINK_PORT_H

#include <linux/types.h>

/* Time for a full window to drain at the base rate; a port that takes longer has stalled. */
#define SERVGA_DRAIN_MS	100

/**
 * struct servga_port - A serial line, whatever kind of device provides it
 * @write: queues bytes without blocking; any that do not fit are lost, as on a noisy wire
 * @discard: drops whatever is still queued
 * @set_baud: waits up to %SERVGA_DRAIN_MS for queued bytes to drain, then changes the rate
 *
 * Each port embeds this structure in its own state.
 */
struct servga_port {
	void (*write)(struct servga_port *port, const u8 *data, unsigned int size);
	void (*discard)(struct servga_port *port);
	void (*set_baud)(struct servga_port *port, unsigned int baud);
};

#endif
