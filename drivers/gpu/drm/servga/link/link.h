/* SPDX-License-Identifier: GPL-2.0-only */
/* The link, which detects a display and delivers batches of commands to it over a serial port */
#ifndef SERVGA_LINK_H
#define SERVGA_LINK_H

#include "link/session.h"
#include "link/stream.h"

/* Added by the driver to the display's features: its DAC has at least 2, or 5, bits a channel. */
#define SERVGA_FEATURE_RGB222	0x10000
#define SERVGA_FEATURE_RGB555	0x20000
/* Pixel mode has 4, 8 or 16 bits per pixel. */
#define SERVGA_DEPTHS		3

/**
 * enum servga_link_state - The progress of packet negotiation
 * @SERVGA_LINK_STREAM: no packets; the stream is greeting the display, or carrying the batches
 * @SERVGA_LINK_OPENING: a session has been requested at some rate
 * @SERVGA_LINK_TRYING: the display accepted, and the rate is being tested
 * @SERVGA_LINK_UP: the session is carrying the batches
 */
enum servga_link_state {
	SERVGA_LINK_STREAM,
	SERVGA_LINK_OPENING,
	SERVGA_LINK_TRYING,
	SERVGA_LINK_UP,
};

/**
 * enum servga_link_event - A condition to report to the user
 * @SERVGA_EVENT_SILENT: nothing replies
 * @SERVGA_EVENT_UNRECOGNISED: bytes arrive, but they are not the display's replies
 * @SERVGA_EVENT_BLIND: nothing replies, so the link assumes a transmit-only cable and sends anyway
 * @SERVGA_EVENT_UNUSABLE: the display's IDENT lacks a mode or a limit that the driver needs
 * @SERVGA_EVENT_SLOWER: a rate failed, and the link has stepped down
 * @SERVGA_EVENT_NOISY: bytes keep being lost or added
 * @SERVGA_EVENT_WRONG_BAUD: the port does not support the display's initial baud rate
 */
enum servga_link_event {
	SERVGA_EVENT_SILENT,
	SERVGA_EVENT_UNRECOGNISED,
	SERVGA_EVENT_BLIND,
	SERVGA_EVENT_UNUSABLE,
	SERVGA_EVENT_SLOWER,
	SERVGA_EVENT_NOISY,
	SERVGA_EVENT_WRONG_BAUD,
};

/**
 * struct servga_link_info - How to talk to one kind of display
 * @stream: how to detect the display, and to drive it if it has no packets
 * @packets: whether it may reply to the greeting with an IDENT and switch to packets
 * @window: the most bytes of packets to have unacknowledged
 * @columns: the columns of cells that its IDENT must report
 * @lines: the lines of pixels that its IDENT must report
 * @sizes: for 4, 8 and 16 bits per pixel, a mask of the resolutions that its IDENT must list
 * @tile_memory: the bytes of glyph memory that it must have in pixel mode; 0 if neither that mode
 *               nor long packets are used
 * @step: the payload that its largest drawing operation needs, or 0 for %SERVGA_ROOM_MIN
 */
struct servga_link_info {
	const struct servga_stream_ops *stream;
	bool packets;
	u16 window;
	u8 columns;
	u16 lines;
	u8 sizes[SERVGA_DEPTHS];
	u16 tile_memory;
	u8 step;
};

/**
 * struct servga_link - The connection to one display
 * @wire: the port and its counters
 * @stream: the transport without packets, which also detects the display
 * @session: the packet transport; valid from %SERVGA_LINK_TRYING on
 * @parser: the parser for the packet protocol's replies
 * @info: the kind of display
 * @state: the progress of packet negotiation
 * @max_rate: the highest rate that the user allows and the port accepts
 * @rate_ceiling: the highest rate that has not failed
 * @rate: the rate of the session
 * @card: the number of the DRM device, for tracepoints
 * @ident: the fields of the last IDENT
 * @about: the fields of the ABOUT that followed it, or zeros
 * @idents: how many have been received
 * @version: the display's protocol version
 * @features: the display's SERVGA_FEATURE flags
 * @limits: the limits on its packets
 * @slots: the occupied flash slots as last reported; set negative by the caller to await a report
 * @absent: whether so many greetings have failed that the display counts as disconnected
 * @unexpected_bytes: the bytes received during failed greetings; tells silence from a wrong device
 * @deadline: when %SERVGA_LINK_OPENING times out, in ms
 * @events: a bit for each &enum servga_link_event that has occurred
 *
 * A rate is a shift count: rate n is %SERVGA_BASE_BAUD << n baud.
 */
struct servga_link {
	struct servga_wire wire;
	struct servga_stream stream;
	struct servga_session session;
	struct servga_reply_parser parser;
	const struct servga_link_info *info;
	enum servga_link_state state;
	unsigned int max_rate;
	unsigned int rate_ceiling;
	unsigned int rate;
	int card;
	u8 ident[SERVGA_ID_SIZE_MAX];
	u8 about[SERVGA_ABOUT_SIZE];
	unsigned int idents;
	unsigned int version;
	unsigned int features;
	struct servga_limits limits;
	int slots;
	bool absent;
	unsigned int unexpected_bytes;
	u64 deadline;
	unsigned long events;
};

static inline bool servga_link_needs_pixels(const struct servga_link_info *info)
{
	return info->tile_memory;
}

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

/* Returns the bytes of memory that a link needs. */
static inline unsigned int servga_link_size(const struct servga_link_info *info)
{
	return servga_session_size(info->window, servga_link_needs_pixels(info));
}

void servga_link_init(struct servga_link *link, struct servga_port *port,
		      const struct servga_link_info *info, unsigned int baud, u8 *memory);
bool servga_link_suits(const struct servga_link *link, const struct servga_link_info *info);
void servga_link_receive(struct servga_link *link, const u8 *data, unsigned int size, u64 now);
u64 servga_link_tick(struct servga_link *link, u64 now);
u64 servga_link_keep_alive(struct servga_link *link, u64 now);
void servga_link_start_batch(const struct servga_link *link, struct servga_batch *batch);
void servga_link_send(struct servga_link *link, struct servga_batch *batch, u64 now);
u32 servga_link_position(const struct servga_link *link);
bool servga_link_has_reached(const struct servga_link *link, u32 position);
void servga_link_close(struct servga_link *link);
void servga_link_release(struct servga_link *link);
void servga_link_sleep(struct servga_link *link);
bool servga_link_enter_boot_rom(struct servga_link *link);
void servga_link_renegotiate(struct servga_link *link, unsigned int baud);

#endif
