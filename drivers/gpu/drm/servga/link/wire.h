/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A serial port with its transmit backlog and statistics, shared by both of the link's transports
 */
#ifndef SERVGA_LINK_WIRE_H
#define SERVGA_LINK_WIRE_H

#include <linux/types.h>

#include "link/port.h"

/* Holds the longest packet, or the padding of servga_stream_realign() and a batch after it. */
#define SERVGA_BACKLOG_MAX	2048
/*
 * In percent. 8N1 framing fails at a mismatch of about 5%, and the display's clock has errors too.
 */
#define SERVGA_BAUD_TOLERANCE	3

/**
 * struct servga_counters - Link statistics since the driver was bound
 * @bytes_sent: bytes that the port has taken
 * @bytes_received: bytes received from the port
 * @bytes_refreshed: the part of @bytes_sent that repainted the screen in the background
 * @packets_sent: packets or stream batches, excluding retransmissions
 * @packets_resent: retransmitted packets
 * @polls_sent: polls
 * @resyncs: times that a packet or a reply was lost or damaged
 * @connects: times that the link came up
 * @audits_failed: times that the display's memory checksum differed from the driver's
 */
struct servga_counters {
	u64 bytes_sent;
	u64 bytes_received;
	u64 bytes_refreshed;
	u64 packets_sent;
	u64 packets_resent;
	u64 polls_sent;
	u64 resyncs;
	u64 connects;
	u64 audits_failed;
};

/**
 * struct servga_wire - A port and its statistics
 * @port: the port
 * @baud: the rate that the port reports
 * @backlog: bytes for which the port has had no room yet
 * @backlog_size: the number of bytes in @backlog
 * @counters: the statistics
 * @error_score: a leaky count of losses: 1 more for each resync poll, 1 less for each acknowledged
 *               packet, and halved by each routine poll that finds nothing lost
 * @audit: returns the checksum that the display should report for a part of its memory once it has
 *         executed everything sent, or a negative value if unknown
 */
struct servga_wire {
	struct servga_port *port;
	unsigned int baud;
	u8 backlog[SERVGA_BACKLOG_MAX];
	unsigned int backlog_size;
	struct servga_counters counters;
	unsigned int error_score;
	int (*audit)(struct servga_wire *wire, unsigned int part);
};

/* Returns whether the port's rate is near enough to @baud for two UARTs to agree. */
static inline bool servga_wire_has_baud(const struct servga_wire *wire, unsigned int baud)
{
	return 100ULL * wire->baud >= (100ULL - SERVGA_BAUD_TOLERANCE) * baud &&
	       100ULL * wire->baud <= (100ULL + SERVGA_BAUD_TOLERANCE) * baud;
}

void servga_wire_write(struct servga_wire *wire, const u8 *data, unsigned int size);
void servga_wire_flush(struct servga_wire *wire);
void servga_wire_discard(struct servga_wire *wire);
void servga_wire_set_baud(struct servga_wire *wire, unsigned int baud);

#endif
