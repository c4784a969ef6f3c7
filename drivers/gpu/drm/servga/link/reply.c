// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognising the display's replies
 *
 * Each byte is tested as the last of a reply. With no state but the recent bytes, garbage
 * cannot put the parser out of step or make it wait.
 */

#include <linux/crc-ccitt.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/reply.h"

/* Returns the frame of @size bytes that has just ended, if it has this type and is whole. */
static const u8 *servga_replies_frame(const struct servga_replies *replies, u8 type,
				      unsigned int size)
{
	const u8 *frame = replies->byte + SERVGA_REPLY_MAX - size;

	return frame[0] == type && !crc_ccitt(SERVGA_CRC_INIT, frame, size) ? frame : NULL;
}

static struct servga_reply servga_replies_match(const struct servga_replies *replies)
{
	static const u8 fixed[][2] = {
		{ SERVGA_ACK, SERVGA_ACK_SIZE },
		{ SERVGA_NAK, SERVGA_ACK_SIZE },
		{ SERVGA_SLOTS, SERVGA_ACK_SIZE },
		{ SERVGA_REPORT, SERVGA_REPORT_SIZE },
	};
	const u8 *word = replies->byte + SERVGA_REPLY_MAX - 4;
	struct servga_reply reply = {};
	const u8 *frame;

	for (unsigned int i = 0; i < ARRAY_SIZE(fixed); i++) {
		frame = servga_replies_frame(replies, fixed[i][0], fixed[i][1]);
		if (frame) {
			reply.type = frame[0];
			memcpy(reply.field, frame + 1, fixed[i][1] - 1 - SERVGA_CRC_SIZE);
			return reply;
		}
	}

	for (unsigned int size = SERVGA_ID_SIZE; size <= SERVGA_ID_SIZE_MAX; size++) {
		frame = servga_replies_frame(replies, SERVGA_IDENT, 2 + size + SERVGA_CRC_SIZE);
		if (frame && frame[1] == size) {
			reply.type = SERVGA_IDENT;
			memcpy(reply.field, frame + 2, SERVGA_ID_SIZE);
			return reply;
		}
	}

	if (!memcmp(word, "ACK\n", 4))
		reply.type = SERVGA_REPLY_OK;
	return reply;
}

/* Takes a byte from the display, and returns the reply that it completes, if any. */
struct servga_reply servga_replies_add(struct servga_replies *replies, u8 byte)
{
	struct servga_reply reply;

	memmove(replies->byte, replies->byte + 1, SERVGA_REPLY_MAX - 1);
	replies->byte[SERVGA_REPLY_MAX - 1] = byte;

	reply = servga_replies_match(replies);
	if (reply.type > SERVGA_REPLY_OK)
		memset(replies, 0, sizeof(*replies));
	return reply;
}
