/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_H
#define SERVGA_LINK_H

#include "link/session.h"
#include "link/stream.h"

/**
 * enum servga_link_state - How far the link has come with packets
 * @SERVGA_LINK_STREAM: there are none; the stream is asking who is there, or carries the bytes
 * @SERVGA_LINK_OPENING: a display has been asked for packets at some rate
 * @SERVGA_LINK_TRYING: it agreed, and the rate is being tried
 * @SERVGA_LINK_UP: packets flow
 */
enum servga_link_state {
	SERVGA_LINK_STREAM,
	SERVGA_LINK_OPENING,
	SERVGA_LINK_TRYING,
	SERVGA_LINK_UP,
};

/**
 * enum servga_link_event - What the link has found that a user should hear of
 * @SERVGA_EVENT_SILENT: nothing answers
 * @SERVGA_EVENT_UNRECOGNISED: something answers, but not as the display would
 * @SERVGA_EVENT_BLIND: nothing answers, and the display may have no return line
 * @SERVGA_EVENT_UNUSABLE: a display identifies itself with limits that cannot be right
 * @SERVGA_EVENT_SLOWER: a rate did not work, and the link has stepped down
 * @SERVGA_EVENT_NOISY: bytes keep being lost or added
 */
enum servga_link_event {
	SERVGA_EVENT_SILENT,
	SERVGA_EVENT_UNRECOGNISED,
	SERVGA_EVENT_BLIND,
	SERVGA_EVENT_UNUSABLE,
	SERVGA_EVENT_SLOWER,
	SERVGA_EVENT_NOISY,
};

/**
 * struct servga_link_info - How to talk to one kind of display
 * @stream: how to greet it, and how to keep it in sync without packets
 * @packets: whether it may answer the greeting with an IDENT and switch to packets
 * @columns: the columns of cells that its IDENT must report
 * @lines: the lines of pixels that its IDENT must report
 */
struct servga_link_info {
	const struct servga_stream_ops *stream;
	bool packets;
	u8 columns;
	u16 lines;
};

/**
 * struct servga_link - The stage from batches of bytes to a serial line
 * @wire: the line
 * @stream: the bytes while there are no packets
 * @session: the packets; valid from %SERVGA_LINK_TRYING on
 * @parser: the parser of replies to those
 * @info: the kind of display
 * @state: how far it has come
 * @allowed: the highest rate that the user allows
 * @ceiling: the highest rate that has not failed
 * @rate: the rate of the session
 * @version: the display's protocol version
 * @features: its features
 * @ring: the size of its receive ring
 * @slots: which of its slots it has said hold a picture; the owner may make this negative
 * @absent: whether it has been asked for long enough to say that it is not there
 * @stray_bytes: the bytes heard while it has been asked
 * @deadline: when to give up opening, in ms
 * @events: a bit for each &enum servga_link_event that has come up
 */
struct servga_link {
	struct servga_wire wire;
	struct servga_stream stream;
	struct servga_session session;
	struct servga_reply_parser parser;
	const struct servga_link_info *info;
	enum servga_link_state state;
	unsigned int allowed;
	unsigned int ceiling;
	unsigned int rate;
	unsigned int version;
	unsigned int features;
	unsigned int ring;
	int slots;
	bool absent;
	unsigned int stray_bytes;
	u64 deadline;
	unsigned long events;
};

static inline bool servga_link_is_streaming(const struct servga_link *link)
{
	return link->state == SERVGA_LINK_STREAM && link->stream.present;
}

static inline bool servga_link_is_up(const struct servga_link *link)
{
	return link->state == SERVGA_LINK_UP || servga_link_is_streaming(link);
}

static inline unsigned int servga_link_baud(const struct servga_link *link)
{
	return link->stream.baud << (link->state >= SERVGA_LINK_TRYING ? link->rate : 0);
}

void servga_link_init(struct servga_link *link, struct servga_port *port,
		      const struct servga_link_info *info, unsigned int baud);
void servga_link_receive(struct servga_link *link, const u8 *data, unsigned int size, u64 now);
u64 servga_link_tick(struct servga_link *link, u64 now);
void servga_link_start_batch(const struct servga_link *link, struct servga_batch *batch);
void servga_link_send(struct servga_link *link, struct servga_batch *batch, u64 now);
u32 servga_link_position(const struct servga_link *link);
bool servga_link_has_reached(const struct servga_link *link, u32 position);
void servga_link_close(struct servga_link *link);

#endif
