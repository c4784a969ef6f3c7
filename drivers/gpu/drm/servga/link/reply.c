// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parser for the display's replies in the packet protocol
 *
 * Replies have no delimiter, so this keeps a sliding window of the latest bytes and, after each
 * byte, tests whether the window ends in a message with a valid CRC. There is no other state, so
 * line noise cannot desynchronise or stall the parser.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/reply.h"

/* Returns the last @size bytes if they are a message of @type with a valid CRC, or else NULL. */
static const u8 *servga_reply_message(const struct servga_reply_parser *parser, u8 type,
				      unsigned int size)
{
	const u8 *msg = parser->byte + SERVGA_REPLY_MAX - size;

	return msg[0] == type && !crc_ccitt(SERVGA_CRC_INIT, msg, size) ? msg : NULL;
}

static struct servga_reply servga_reply_match(const struct servga_reply_parser *parser)
{
	static const u8 fixed[][2] = {
		{ SERVGA_ACK, SERVGA_ACK_SIZE },
		{ SERVGA_NAK, SERVGA_ACK_SIZE },
		{ SERVGA_SLOTS, SERVGA_ACK_SIZE },
		{ SERVGA_REPORT, SERVGA_REPORT_SIZE },
	};
	const u8 *tail = parser->byte + SERVGA_REPLY_MAX - 4;
	struct servga_reply reply = {};
	const u8 *msg;

	for (unsigned int i = 0; i < ARRAY_SIZE(fixed); i++) {
		msg = servga_reply_message(parser, fixed[i][0], fixed[i][1]);
		if (msg) {
			reply.type = msg[0];
			memcpy(reply.field, msg + 1, fixed[i][1] - 1 - SERVGA_CRC_SIZE);
			return reply;
		}
	}

	for (unsigned int size = SERVGA_ID_SIZE; size <= SERVGA_ID_SIZE_MAX; size++) {
		msg = servga_reply_message(parser, SERVGA_IDENT, 2 + size + SERVGA_CRC_SIZE) ?:
		      servga_reply_message(parser, SERVGA_ABOUT, 2 + size + SERVGA_CRC_SIZE);
		if (msg && msg[1] == size) {
			reply.type = msg[0];
			memcpy(reply.field, msg + 2, size);
			return reply;
		}
	}

	if (!memcmp(tail, "ACK\n", 4))
		reply.type = SERVGA_REPLY_OK;
	return reply;
}

/* Parses a byte from the display, and returns the reply that it completes, if any. */
struct servga_reply servga_reply_parse(struct servga_reply_parser *parser, u8 byte)
{
	struct servga_reply reply;

	memmove(parser->byte, parser->byte + 1, SERVGA_REPLY_MAX - 1);
	parser->byte[SERVGA_REPLY_MAX - 1] = byte;

	reply = servga_reply_match(parser);
	/* Consume a message, but not "ACK\n", which could be part of an unfinished one. */
	if (reply.type > SERVGA_REPLY_OK)
		memset(parser, 0, sizeof(*parser));
	return reply;
}
