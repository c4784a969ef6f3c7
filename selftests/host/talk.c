// SPDX-License-Identifier: GPL-2.0-only

#include <linux/crc-ccitt.h>

#include "emulator/models/pic18/hex.h"
#include "talk.h"

const struct emu_model *talk_model;

static bool firmware_only;

/* Takes a test's arguments, [READINGS [IMAGE]]. Returns whether there are any. */
bool talk_choose_chip(int argc, char **argv)
{
	if (argc > 1 && !chip_readings_parse(&hex_readings, argv[1]))
		exit(EXIT_FAILURE);
	if (argc > 2)
		hex_firmware = argv[2];
	firmware_only = argc > 1;
	return firmware_only;
}

/* Runs tests on the C model, unless a chip has been chosen, and then on the firmware. */
int talk_to_each_model(const struct CMUnitTest *tests, size_t count)
{
	int failed = 0;

	for (int i = firmware_only; i < 2; i++) {
		talk_model = i ? &emu_hex : &emu_pic18;
		printf("# on %s\n", talk_model->name);
		failed += _cmocka_run_group_tests(talk_model->name, tests, count, NULL, NULL);
	}
	return failed;
}

static void receive(void *context, uint8_t byte)
{
	struct talk *talk = context;

	assert_true(talk->replied < sizeof(talk->reply));
	talk->reply[talk->replied++] = byte;
}

void talk_video_frames(struct talk *talk, int count)
{
	while (count--)
		emu_display_frame(talk->display);
}

/* Runs the display until it has executed all the input that it can. */
void talk_drain(struct talk *talk)
{
	for (int frames = 0; talk->display->model->busy(talk->display); frames++) {
		assert_true(frames < 2000);
		talk_video_frames(talk, 1);
	}
}

/* Switches a display on. Its banner is the first reply. */
void talk_start(struct talk *talk, const struct emu_model *model)
{
	*talk = (struct talk){ .display = emu_display_new(model, receive, talk) };
	model->power_on(talk->display);
	talk_drain(talk);
}

/* Opens a session at the top rate. */
void talk_connect(struct talk *talk)
{
	talk_text(talk, BYTES("\033P3;"));
	talk_message(talk, BYTES("\xf5\0"));
	talk_drain(talk);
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
	talk_drain(talk);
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

/* Sends a message: the bytes and their CRC. */
void talk_message(struct talk *talk, const void *bytes, size_t size)
{
	uint16_t crc = crc_ccitt(0xffff, bytes, size);

	talk_bytes(talk, bytes, size);
	talk_bytes(talk, (uint8_t []){ crc, crc >> 8 }, 2);
}

void talk_packet(struct talk *talk, const void *payload, size_t size)
{
	uint8_t message[256] = { size, talk->seq++ };

	memcpy(message + 2, payload, size);
	talk_message(talk, message, size + 2);
}

void talk_long_packet(struct talk *talk, const void *payload, size_t size)
{
	uint8_t message[4096] = { SERVGA_LONG, size, size >> 8, talk->seq++ };

	memcpy(message + SERVGA_LONG_HEAD, payload, size);
	talk_message(talk, message, SERVGA_LONG_HEAD + size);
}

/* Requires that the display, once drained, has sent exactly these bytes. */
void talk_expect(struct talk *talk, const void *bytes, size_t size)
{
	talk_drain(talk);
	assert_int_equal(talk->replied, size);
	assert_memory_equal(talk->reply, bytes, size);
	talk->replied = 0;
}

/* Requires that the last message that the display sent, once drained, is this one. */
void talk_expect_message(struct talk *talk, const void *bytes, size_t size)
{
	const uint8_t *message;

	talk_drain(talk);
	assert_true(talk->replied >= size + 2);
	message = talk->reply + talk->replied - size - 2;
	assert_memory_equal(message, bytes, size);
	assert_int_equal(crc_ccitt(0xffff, message, size + 2), 0);
	talk->replied = 0;
}

/* Returns whether the display has sent the start of such a message. */
bool talk_heard(const struct talk *talk, uint8_t type, uint8_t first_field)
{
	return memmem(talk->reply, talk->replied, (uint8_t []){ type, first_field }, 2);
}

/* Requires that a measurement never varied, and was taken so many times, give or take one. */
void assert_always(const struct range *range, unsigned long value, unsigned long count)
{
	assert_int_equal(range->least, value);
	assert_int_equal(range->most, value);
	assert_in_range(range->count, count - 1, count + 1);
}

/* Requires that the firmware's syncs have been exact since its monitor's timing was cleared. */
void talk_assert_syncs_steady(struct talk *talk)
{
	const struct timing *timing = &hex_chip(talk->display)->monitor.timing;

	assert_true(timing->frame.count);
	assert_always(&timing->line, 455, timing->line.count);
	assert_always(&timing->hsync, 55, timing->line.count);
	assert_always(&timing->frame, 525, timing->line.count / 525);
	assert_always(&timing->vsync, 2, timing->line.count / 525);
	assert_int_equal(timing->stray, 0);
}

/* Returns the display's mode and video memory as text, to be freed. */
char *talk_dump(struct talk *talk)
{
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	talk_drain(talk);
	talk->display->model->dump(talk->display, out);
	fclose(out);
	return text;
}

/* Sends bytes no faster than the display takes them, and drains it. */
void talk_text(struct talk *talk, const char *text, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		while (!talk->display->model->room(talk->display))
			talk_video_frames(talk, 1);
		talk_bytes(talk, text + i, 1);
	}
	talk_drain(talk);
}

/* Waits until the display can take the longest packet. */
void talk_wait_for_room(struct talk *talk)
{
	while (talk->display->model->room(talk->display) < 128)
		talk->display->model->run(talk->display, talk->display->now + EMU_FRAME_NS / 8);
	talk->replied = 0;
}

void talk_store_begin(struct talk *talk, uint8_t slot)
{
	talk_packet(talk, (uint8_t []){ SERVGA_OP_STORE_BEGIN, slot, 'W', 'R' }, 4);
	talk_drain(talk);
}

/* Sends a picture, waiting after each row of flash as the protocol asks. */
void talk_store_pieces(struct talk *talk, const uint8_t *picture)
{
	uint8_t piece[1 + SERVGA_STORE_PIECE] = { SERVGA_OP_STORE_DATA };

	for (int n = 0; n < SERVGA_STORE_PIECES; n++) {
		memcpy(piece + 1, picture + n * SERVGA_STORE_PIECE, SERVGA_STORE_PIECE);
		talk_wait_for_room(talk);
		talk_packet(talk, piece, sizeof(piece));
		for (int steps = 0; n % 2 && !talk_heard(talk, SERVGA_ACK, talk->seq); steps++) {
			assert_true(steps < 1000);
			talk->display->model->run(talk->display, talk->display->now + EMU_STEP_NS);
		}
	}
	talk_drain(talk);
}

void talk_store_commit(struct talk *talk, const uint8_t *picture, uint16_t crc_error)
{
	uint16_t crc = crc_ccitt(0xffff, picture, SLOT_BYTES) ^ crc_error;

	talk_packet(talk, (uint8_t []){ SERVGA_OP_STORE_COMMIT, crc, crc >> 8 }, 3);
	talk_drain(talk);
	talk->replied = 0;
}

void talk_store(struct talk *talk, uint8_t slot, const uint8_t *picture, uint16_t crc_error)
{
	talk_store_begin(talk, slot);
	talk_store_pieces(talk, picture);
	talk_store_commit(talk, picture, crc_error);
}
