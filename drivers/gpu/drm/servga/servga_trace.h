/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracepoints that follow a frame to the display. In each, @card is the N of /dev/dri/cardN. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM servga

#if !defined(SERVGA_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SERVGA_TRACE_H

#include <linux/tracepoint.h>
#include <linux/types.h>

#include <video/servga.h>

/* The encoder has taken a frame, in which so many @cells (8 pixels wide) have really changed. */
TRACE_EVENT(servga_frame_analysed,
	    TP_PROTO(int card, u64 serial, unsigned int cells),
	    TP_ARGS(card, serial, cells),
	    TP_STRUCT__entry(__field(int, card) __field(unsigned int, cells) __field(u64, serial)),
	    TP_fast_assign(__entry->card = card; __entry->cells = cells; __entry->serial = serial;),
	    TP_printk("card=%d frame=%llu cells=%u", __entry->card, __entry->serial, __entry->cells)
);

/* The display has executed all that was sent for a frame. */
TRACE_EVENT(servga_frame_shown,
	    TP_PROTO(int card, u64 serial),
	    TP_ARGS(card, serial),
	    TP_STRUCT__entry(__field(int, card) __field(u64, serial)),
	    TP_fast_assign(__entry->card = card; __entry->serial = serial;),
	    TP_printk("card=%d frame=%llu", __entry->card, __entry->serial)
);

/* A new packet is sent. On a display without packets, @seq is the offset in the byte stream. */
TRACE_EVENT(servga_packet_sent,
	    TP_PROTO(int card, u32 seq, unsigned int size),
	    TP_ARGS(card, seq, size),
	    TP_STRUCT__entry(__field(int, card) __field(u32, seq) __field(unsigned int, size)),
	    TP_fast_assign(__entry->card = card; __entry->seq = seq; __entry->size = size;),
	    TP_printk("card=%d seq=%u size=%u", __entry->card, __entry->seq, __entry->size)
);

/* A reply has arrived in a session. In an ACK, NAK or REPORT, @seq is the packet expected next. */
TRACE_EVENT(servga_reply_received,
	    TP_PROTO(int card, u8 type, u8 seq),
	    TP_ARGS(card, type, seq),
	    TP_STRUCT__entry(__field(int, card) __field(u8, type) __field(u8, seq)),
	    TP_fast_assign(__entry->card = card; __entry->type = type; __entry->seq = seq;),
	    TP_printk("card=%d type=%s seq=%u", __entry->card,
		      __print_symbolic(__entry->type, { SERVGA_ACK, "ACK" }, { SERVGA_NAK, "NAK" },
				       { SERVGA_REPORT, "REPORT" }),
		      __entry->seq)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE servga_trace
#include <trace/define_trace.h>
