/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_REPLY_H
#define SERVGA_LINK_REPLY_H

#include <linux/types.h>

#include <video/servga.h>

/* No reply and the terminal state's acceptance, beside the frame types of the protocol */
#define SERVGA_REPLY_NONE	0
#define SERVGA_REPLY_OK		1

#define SERVGA_REPLY_MAX	(2 + SERVGA_ID_SIZE_MAX + SERVGA_CRC_SIZE)

/**
 * struct servga_reply_parser - The last bytes from the display
 * @byte: the bytes, newest last
 */
struct servga_reply_parser {
	u8 byte[SERVGA_REPLY_MAX];
};

/**
 * struct servga_reply - One reply
 * @type: a frame type or one of the SERVGA_REPLY values
 * @field: the frame's fields; for an identification, those after its length
 */
struct servga_reply {
	u8 type;
	u8 field[SERVGA_ID_SIZE];
};

struct servga_reply servga_reply_parse(struct servga_reply_parser *parser, u8 byte);

#endif
