/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SELFTESTS_TALK_H
#define SELFTESTS_TALK_H

#include "emulator/signal/range.h"
#include "test.h"

/* A string literal that may hold zeros, as two arguments */
#define BYTES(literal)	(literal), (sizeof(literal) - 1)

#define SLOT_BYTES	(SERVGA_STORE_PIECES * SERVGA_STORE_PIECE)

/**
 * struct talk - A display that is given bytes directly, without the driver or a cable
 * @display: the display
 * @reply: what it has sent since the test last looked
 * @replied: how much that is
 * @seq: the next sequence number
 */
struct talk {
	struct emu_display *display;
	uint8_t reply[8192];
	size_t replied;
	uint8_t seq;
};

/* The model that talk_to_each_model() is running the tests on */
extern const struct emu_model *talk_model;

bool talk_choose_chip(int argc, char **argv);
int talk_to_each_model(const struct CMUnitTest *tests, size_t count);
void talk_start(struct talk *talk, const struct emu_model *model);
void talk_open(struct talk *talk, const struct emu_model *model);
void talk_connect(struct talk *talk);
void talk_reopen(struct talk *talk);
void talk_end(struct talk *talk);
void talk_video_frames(struct talk *talk, int count);
void talk_bytes(struct talk *talk, const void *bytes, size_t size);
void talk_message(struct talk *talk, const void *bytes, size_t size);
void talk_packet(struct talk *talk, const void *payload, size_t size);
void talk_long_packet(struct talk *talk, const void *payload, size_t size);
void talk_text(struct talk *talk, const char *text, size_t size);
void talk_wait_for_room(struct talk *talk);
void talk_drain(struct talk *talk);
void talk_expect(struct talk *talk, const void *bytes, size_t size);
void talk_expect_message(struct talk *talk, const void *bytes, size_t size);
bool talk_heard(const struct talk *talk, uint8_t type, uint8_t first_field);
void assert_always(const struct range *range, unsigned long value, unsigned long count);
void talk_assert_syncs_steady(struct talk *talk);
char *talk_dump(struct talk *talk);
void talk_store_begin(struct talk *talk, uint8_t slot);
void talk_store_pieces(struct talk *talk, const uint8_t *picture);
void talk_store_commit(struct talk *talk, const uint8_t *picture, uint16_t crc_error);
void talk_store(struct talk *talk, uint8_t slot, const uint8_t *picture, uint16_t crc_error);

#endif
