// SPDX-License-Identifier: GPL-2.0-only
/* The display's side of the link, against Documentation/protocol.rst */

#include <linux/crc-ccitt.h>

#include "emulator/models/crc.h"
#include "talk.h"

#define IDENTITY	"\xfc\x08\x02\x1f\x2d\xe0\x01\x00\x02\x03"

static struct talk talk;

static void expect_report(uint8_t seq, uint8_t tag)
{
	talk_drain(&talk);
	assert_true(talk.replied >= SERVGA_REPORT_SIZE);
	assert_memory_equal(talk.reply + talk.replied - SERVGA_REPORT_SIZE,
			    ((uint8_t []){ SERVGA_REPORT, seq, tag }), 3);
	talk.replied = 0;
}

CASE(both_crcs_give_the_published_check_value)
{
	uint16_t crc = SERVGA_CRC_INIT;

	for (const char *digit = "123456789"; *digit; digit++)
		crc = emu_crc(crc, *digit);
	assert_int_equal(crc, 0x6f91);
	assert_int_equal(crc_ccitt(SERVGA_CRC_INIT, (const u8 *)"123456789", 9), 0x6f91);
}

CASE(the_display_sends_its_banner_and_identity)
{
	talk_start(&talk, talk_model);
	assert_memory_equal(talk.reply, "\r\nHello world!\r\n", 16);
	talk_bytes(&talk, BYTES("\033?"));
	talk_expect_message(&talk, BYTES(IDENTITY));
	talk_end(&talk);
}

CASE(an_unsupported_rate_is_refused)
{
	talk_start(&talk, talk_model);
	talk.replied = 0;
	talk_bytes(&talk, BYTES("\033P4;"));
	talk_expect(&talk, BYTES("ERR\n"));
	assert_int_equal(talk.display->baud, 28800);
	talk_bytes(&talk, BYTES("\033P2;"));
	talk_expect(&talk, BYTES("ACK\n"));
	assert_int_equal(talk.display->baud, 115200);
	talk_end(&talk);
}

CASE(decoding_runs_only_between_video_frames)
{
	talk_open(&talk, talk_model);
	talk_packet(&talk, BYTES("\x02\0"));
	assert_int_equal(talk.replied, 0);
	talk_expect_message(&talk, BYTES("\xf9\x01"));
	talk_end(&talk);
}

CASE(slow_ops_take_several_video_frames)
{
	int frames = 0;

	talk_open(&talk, talk_model);
	talk_packet(&talk, BYTES("\x01\x08\x08\x2d\x3c\x01\x08\x2d\x3c\x02\x08\x2d\x3c\x03"));
	for (; talk.replied < 4 || talk.reply[talk.replied - 3] != 1; frames++)
		talk_video_frames(&talk, 1);
	assert_in_range(frames, 3, 8);
	talk_end(&talk);
}

CASE(after_corruption_packets_are_ignored_until_a_poll)
{
	talk_open(&talk, talk_model);
	talk_bytes(&talk, BYTES("\x02\x00\x01\x10\x12\x34"));
	talk_expect_message(&talk, BYTES("\xfa\x00"));
	talk_packet(&talk, BYTES("\x01\x10"));
	talk_expect(&talk, BYTES(""));

	talk_message(&talk, BYTES("\xf5\x42"));
	expect_report(0, 0x42);
	talk.seq = 0;
	talk_packet(&talk, BYTES("\x01\x10"));
	talk_expect_message(&talk, BYTES("\xf9\x01"));
	talk_end(&talk);
}

CASE(a_poll_is_found_inside_a_packet_that_never_ends)
{
	talk_open(&talk, talk_model);
	talk_bytes(&talk, BYTES("\x70\x00\x01"));
	talk_message(&talk, BYTES("\xf5\x07"));
	talk_video_frames(&talk, SERVGA_GAP_FRAMES - 1);
	assert_int_equal(talk.replied, 0);
	expect_report(0, 7);
	talk_end(&talk);
}

CASE(a_packet_out_of_sequence_is_skipped)
{
	talk_open(&talk, talk_model);
	talk_message(&talk, BYTES("\x02\x05\x01\x10"));
	talk_expect_message(&talk, BYTES("\xfa\x00"));
	talk_packet(&talk, BYTES("\x01\x10"));
	talk_expect_message(&talk, BYTES("\xf9\x01"));
	talk_end(&talk);
}

CASE(the_ring_holds_511_bytes_and_no_more)
{
	for (int extra = 0; extra < 2; extra++) {
		talk_open(&talk, &emu_pic18);
		for (int packet = 0; packet < 84; packet++)
			talk_packet(&talk, BYTES("\x02\0"));
		talk_packet(&talk, "\x02\0\0\0", 3 + extra);
		talk_drain(&talk);
		talk_message(&talk, BYTES("\xf5\x01"));
		expect_report(extra ? 0 : 85, 1);
		talk_end(&talk);
	}
}

CASE(the_audit_covers_height_rows_and_tiles)
{
	uint8_t part[2 + 2 * 90 + 16 * 16] = { 16, 0, [2 + 90] = 9, 7, [2 + 180 + 16] = 0xaa };
	uint16_t sum = crc_ccitt(SERVGA_CRC_INIT, part, sizeof(part));

	talk_open(&talk, talk_model);
	talk_packet(&talk, BYTES("\x01\x10\x03\x07\x14\xc0\x41\x09\x73\x13\xc0\xaa\0\0"));
	talk_message(&talk, BYTES("\xf5\x23"));
	talk_expect_message(&talk, (uint8_t []){ SERVGA_REPORT, 1, 0x23, sum, sum >> 8 }, 5);
	talk_end(&talk);
}

CASE(a_timeout_or_a_close_ends_the_session_and_keeps_the_screen)
{
	for (int close = 0; close < 2; close++) {
		char *before, *after;

		talk_open(&talk, talk_model);
		talk_packet(&talk, BYTES("\x01\x10\x03\x17\x41\x05"));
		before = talk_dump(&talk);
		talk_video_frames(&talk, SERVGA_SILENCE_FRAMES - 5);
		assert_int_equal(talk.display->baud, 230400);
		if (close)
			talk_message(&talk, BYTES("\xf6\0"));
		talk_video_frames(&talk, close ? 2 : 7);
		assert_int_equal(talk.display->baud, 28800);

		talk_bytes(&talk, BYTES("stray text\033?"));
		talk_expect_message(&talk, BYTES(IDENTITY));
		after = talk_dump(&talk);
		assert_string_equal(before, after);
		free(before);
		free(after);
		talk_end(&talk);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(both_crcs_give_the_published_check_value),
		cmocka_unit_test(the_display_sends_its_banner_and_identity),
		cmocka_unit_test(an_unsupported_rate_is_refused),
		cmocka_unit_test(decoding_runs_only_between_video_frames),
		cmocka_unit_test(slow_ops_take_several_video_frames),
		cmocka_unit_test(after_corruption_packets_are_ignored_until_a_poll),
		cmocka_unit_test(a_poll_is_found_inside_a_packet_that_never_ends),
		cmocka_unit_test(a_packet_out_of_sequence_is_skipped),
		cmocka_unit_test(the_audit_covers_height_rows_and_tiles),
		cmocka_unit_test(a_timeout_or_a_close_ends_the_session_and_keeps_the_screen),
	};
	/* The firmware's UART takes bytes one by one, so a burst cannot fill its ring. */
	const struct CMUnitTest model_only[] = {
		cmocka_unit_test(the_ring_holds_511_bytes_and_no_more),
	};

	return talk_to_each_model(tests, ARRAY_SIZE(tests)) +
	       cmocka_run_group_tests(model_only, NULL, NULL);
}
