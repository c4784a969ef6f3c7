// SPDX-License-Identifier: GPL-2.0-only

#include <linux/crc-ccitt.h>

#include "talk.h"

const struct emu_model *talk_model;

/* Runs tests on the C model, and then on the firmware. */
int talk_to_each_model(const struct CMUnitTest *tests, size_t count)
{
	int failed = 0;

	for (int i = 0; i < 2; i++) {
		talk_model = i ? &emu_hex : &emu_pic18;
		printf("# on %s\n", talk_model->name);
		failed += _cmocka_run_group_tests(talk_model->name, tests, count, NULL, NULL);
	}
	return failed;
}

static void hear(void *context, uint8_t byte)
{
	struct talk *talk = context;

	assert_true(talk->replied < sizeof(talk->reply));
	talk->reply[talk->replied++] = byte;
}

void talk_frames(struct talk *talk, int count)
{
	while (count--)
		emu_display_frame(talk->display);
}

/* Runs the display until it has dealt with all that it can. */
void talk_settle(struct talk *talk)
{
	for (int frames = 0; talk->display->model->busy(talk->display); frames++) {
		assert_true(frames < 2000);
		talk_frames(talk, 1);
	}
}

/* Switches a display on. Its banner is the first reply. */
void talk_start(struct talk *talk, const struct emu_model *model)
{
	*talk = (struct talk){ .display = emu_display_new(model, hear, talk) };
	model->power_on(talk->display);
	talk_settle(talk);
}

/* Opens a session at the top rate. */
void talk_connect(struct talk *talk)
{
	talk_text(talk, BYTES("\033P3;"));
	talk_frame(talk, BYTES("\xf5\0"));
	talk_settle(talk);
	talk->replied = 0;
	talk->seq = 0;
}

/* Switches a display on and opens a session. */
void talk_open(struct talk *talk, const struct emu_model *model)
{
	talk_start(talk, model);
	talk_connect(talk);
}

/* Switches it off and on, and opens another. */
void talk_reopen(struct talk *talk)
{
	talk->display->model->power_on(talk->display);
	talk_settle(talk);
	talk_connect(talk);
}

void talk_end(struct talk *talk)
{
	emu_display_free(talk->display);
}

void talk_bytes(struct talk *talk, const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		talk->display->model->receive(talk->display, ((const uint8_t *)bytes)[i]);
}

/* Sends bytes and their CRC. */
void talk_frame(struct talk *talk, const void *bytes, size_t size)
{
	uint16_t crc = crc_ccitt(0xffff, bytes, size);

	talk_bytes(talk, bytes, size);
	talk_bytes(talk, (uint8_t []){ crc, crc >> 8 }, 2);
}

void talk_packet(struct talk *talk, const void *payload, size_t size)
{
	uint8_t frame[256] = { size, talk->seq++ };

	memcpy(frame + 2, payload, size);
	talk_frame(talk, frame, size + 2);
}

/* Requires that the display, once settled, has sent just this. */
void talk_expect(struct talk *talk, const void *bytes, size_t size)
{
	talk_settle(talk);
	assert_int_equal(talk->replied, size);
	assert_memory_equal(talk->reply, bytes, size);
	talk->replied = 0;
}

/* Requires that the last thing that the display sent, once settled, is this frame. */
void talk_expect_frame(struct talk *talk, const void *bytes, size_t size)
{
	const uint8_t *frame;

	talk_settle(talk);
	assert_true(talk->replied >= size + 2);
	frame = talk->reply + talk->replied - size - 2;
	assert_memory_equal(frame, bytes, size);
	assert_int_equal(crc_ccitt(0xffff, frame, size + 2), 0);
	talk->replied = 0;
}

/* Returns the display's mode and video memory as text, to be freed. */
char *talk_dump(struct talk *talk)
{
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	talk_settle(talk);
	talk->display->model->dump(talk->display, out);
	fclose(out);
	return text;
}

/* Sends bytes no faster than the display takes them, and lets it settle. */
void talk_text(struct talk *talk, const char *text, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		while (!talk->display->model->room(talk->display))
			talk_frames(talk, 1);
		talk_bytes(talk, text + i, 1);
	}
	talk_settle(talk);
}

/* Waits until the display can take the longest packet. */
void talk_make_room(struct talk *talk)
{
	while (talk->display->model->room(talk->display) < 128)
		talk->display->model->run(talk->display, talk->display->now + EMU_FRAME_NS / 8);
	talk->replied = 0;
}

void talk_store_begin(struct talk *talk, uint8_t slot)
{
	talk_packet(talk, (uint8_t []){ SERVGA_OP_STORE_BEGIN, slot, 'W', 'R' }, 4);
	talk_settle(talk);
}

void talk_store_pieces(struct talk *talk, const uint8_t *picture)
{
	uint8_t piece[1 + SERVGA_STORE_PIECE] = { SERVGA_OP_STORE_DATA };

	for (int n = 0; n < SERVGA_STORE_PIECES; n++) {
		memcpy(piece + 1, picture + n * SERVGA_STORE_PIECE, SERVGA_STORE_PIECE);
		talk_make_room(talk);
		talk_packet(talk, piece, sizeof(piece));
	}
	talk_settle(talk);
}

void talk_store_commit(struct talk *talk, const uint8_t *picture, uint16_t crc_error)
{
	uint16_t crc = crc_ccitt(0xffff, picture, SLOT_BYTES) ^ crc_error;

	talk_packet(talk, (uint8_t []){ SERVGA_OP_STORE_COMMIT, crc, crc >> 8 }, 3);
	talk_settle(talk);
	talk->replied = 0;
}

void talk_store(struct talk *talk, uint8_t slot, const uint8_t *picture, uint16_t crc_error)
{
	talk_store_begin(talk, slot);
	talk_store_pieces(talk, picture);
	talk_store_commit(talk, picture, crc_error);
}
