/* SPDX-License-Identifier: GPL-2.0-only */
/* The link's parser for replies in the packet protocol */
#ifndef SERVGA_LINK_REPLY_H
#define SERVGA_LINK_REPLY_H

#include <linux/types.h>

#include <video/servga.h>

/* Reply types besides the protocol's messages: none, and the "ACK\n" that opens a session */
#define SERVGA_REPLY_NONE	0
#define SERVGA_REPLY_OK		1

#define SERVGA_REPLY_MAX	(2 + SERVGA_ID_SIZE_MAX + SERVGA_CRC_SIZE)

/**
 * struct servga_reply_parser - A sliding window over the bytes from the display
 * @byte: the bytes, newest last
 */
struct servga_reply_parser {
	u8 byte[SERVGA_REPLY_MAX];
};

/**
 * struct servga_reply - One reply
 * @type: a message type, %SERVGA_REPLY_NONE or %SERVGA_REPLY_OK
 * @field: the message's fields; for IDENT and ABOUT, those after the length, and then zeros
 */
struct servga_reply {
	u8 type;
	u8 field[SERVGA_ID_SIZE_MAX];
};

struct servga_reply servga_reply_parse(struct servga_reply_parser *parser, u8 byte);

#endif
