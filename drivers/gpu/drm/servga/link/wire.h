/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINE_H
#define SERVGA_LINE_H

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
 * struct servga_line - A port, and the count of what crosses it
 * @port: the port
 * @counters: the counts
 * @trouble: the polls that losses have lately called for, less the packets that got through
 * @audit: returns the checksum that the display should report for a part of its memory once it
 *         has obeyed all that was sent, or a negative value if that is not known
 */
struct servga_line {
	struct servga_port *port;
	struct servga_counters counters;
	unsigned int trouble;
	int (*audit)(struct servga_line *line, unsigned int part);
};

static inline void servga_line_write(struct servga_line *line, const u8 *data, unsigned int size)
{
	line->counters.bytes_sent += size;
	line->port->write(line->port, data, size);
}

#endif
