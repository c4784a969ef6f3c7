/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_WIRE_H
#define SERVGA_LINK_WIRE_H

#include <linux/types.h>

#include "link/port.h"

/**
 * struct servga_counters - What has crossed the line since the driver was bound
 * @bytes_sent: every byte given to the port
 * @bytes_received: every byte from it
 * @packets_sent: packets, not counting repeats
 * @packets_resent: repeats
 * @polls_sent: polls
 * @resyncs: times that a packet or a reply was lost or damaged
 * @connects: times that the link came up
 * @audits_failed: times that the display's memory was not as it should be
 */
struct servga_counters {
	u64 bytes_sent;
	u64 bytes_received;
	u64 packets_sent;
	u64 packets_resent;
	u64 polls_sent;
	u64 resyncs;
	u64 connects;
	u64 audits_failed;
};

/**
 * struct servga_wire - A port, and the count of what crosses it
 * @port: the port
 * @counters: the counts
 * @error_score: the polls that losses have lately called for, less the packets that got through
 * @audit: returns the checksum that the display should report for a part of its memory once it
 *         has obeyed all that was sent, or a negative value if that is not known
 */
struct servga_wire {
	struct servga_port *port;
	struct servga_counters counters;
	unsigned int error_score;
	int (*audit)(struct servga_wire *wire, unsigned int part);
};

static inline void servga_wire_write(struct servga_wire *wire, const u8 *data, unsigned int size)
{
	wire->counters.bytes_sent += size;
	wire->port->write(wire->port, data, size);
}

#endif
