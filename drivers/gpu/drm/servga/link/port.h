/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_PORT_H
#define SERVGA_LINK_PORT_H

#include <linux/types.h>

/* Enough for a full window at the base rate, after which a port counts as stalled */
#define SERVGA_DRAIN_MS	100

/**
 * struct servga_port - A serial line, whatever kind of device provides it
 * @write: queues bytes without waiting; any that do not fit are lost, as on a bad line
 * @discard: drops whatever is still queued
 * @set_baud: lets queued bytes drain for a bounded moment, then changes the rate
 *
 * A port embeds this in its own state.
 */
struct servga_port {
	void (*write)(struct servga_port *port, const u8 *data, unsigned int size);
	void (*discard)(struct servga_port *port);
	void (*set_baud)(struct servga_port *port, unsigned int baud);
};

#endif
