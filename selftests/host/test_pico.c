// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's decoder: its link, and the driver on its cell mode */

#include "pico.h"

static struct talk talk;

static int open_session(void **state __always_unused)
{
	pico_choose("vga-demo-base", false);
	talk_open(&talk, &emu_pico);
	return 0;
}

static int end_session(void **state __always_unused)
{
	talk_end(&talk);
	return 0;
}

static void expect_reply(uint8_t type, uint8_t next)
{
	talk_drain(&talk);
	assert_int_equal(talk.replied, SERVGA_ACK_SIZE);
	talk_expect_message(&talk, (uint8_t []){ type, next }, 2);
}

static void send_poll(void)
{
	talk_message(&talk, BYTES("\xf5\x01"));
	talk_drain(&talk);
	assert_true(talk_heard(&talk, SERVGA_REPORT, talk.seq));
	talk.replied = 0;
}

CASE(it_identifies_its_wiring_and_its_port)
{
	pico_choose("picomite", true);
	talk_start(&talk, &emu_pico);
	talk_text(&talk, BYTES("text\033?"));
	talk_expect_message(&talk, BYTES("\xfc\x16\x03\x79\x2d\xe0\x01\x00\x80\x05"
					 "\x07\x18\x18\x01\x02\x01\x00\x40\x00\x08\x3b\x04"
					 "\x1f\x0c"));
	talk_text(&talk, BYTES("\033i"));
	talk_expect_message(&talk, BYTES("\xfe\x1c\0\3\0\0" PICO_SERIAL "picomite\0\0\0\0\0\0\0\0"));
	talk_text(&talk, BYTES("\033P6;\033E\033P1,"));
	talk_expect(&talk, BYTES("ERR\nERR\nERR\n"));
	talk_end(&talk);
}

/* Twenty of the longest go more than once round the ring. */
CASE(long_packets_share_the_sequence_and_wrap_in_the_ring)
{
	static uint8_t payload[DECODER_LONG_MAX];

	OPS(&talk, SERVGA_OP_MODE, 16);
	expect_reply(SERVGA_ACK, 1);
	for (int n = 0; n < 20; n++) {
		for (size_t i = 0; i < sizeof(payload); i += 2) {
			payload[i] = SERVGA_OP_TEXT + 1;
			payload[i + 1] = n;
		}
		talk_long_packet(&talk, payload, sizeof(payload));
		expect_reply(SERVGA_ACK, 2 + n);
	}
	assert_int_equal(pico_decoder(talk.display)->screen.cell[0][0].tile, 19);
	assert_int_equal(talk.display->faults, 0);
}

CASE(a_bad_start_is_refused_once_and_a_poll_ends_the_hunt)
{
	static const char * const starts[] = { "\x7d\1\1\1", "\xf7\0\0\0", "\xf7\x01\x08\0", "\1\0\4\0" };

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		talk_bytes(&talk, starts[i], 4);
		talk_bytes(&talk, BYTES("\0\0\0\0\0\0"));
		expect_reply(SERVGA_NAK, 0);
		OPS(&talk, SERVGA_OP_MODE, 16);
		talk.seq = 0;
		talk_expect(&talk, "", 0);
		send_poll();
	}
	assert_int_equal(pico_decoder(talk.display)->screen.depth, 4);
}

CASE(a_packet_out_of_sequence_is_dropped)
{
	talk.seq = 1;
	OPS(&talk, SERVGA_OP_MODE, 16);
	expect_reply(SERVGA_NAK, 0);
	talk.seq = 0;
	OPS(&talk, SERVGA_OP_MODE, 16);
	expect_reply(SERVGA_ACK, 1);
}

CASE(an_unfinished_message_and_then_the_session_time_out)
{
	talk_bytes(&talk, BYTES("\x10\0"));
	talk_video_frames(&talk, SERVGA_GAP_FRAMES);
	assert_int_equal(talk.replied, 0);
	talk_video_frames(&talk, 1);
	expect_reply(SERVGA_NAK, 0);

	send_poll();
	talk_video_frames(&talk, SERVGA_SILENCE_FRAMES - 2);
	assert_true(pico_decoder(talk.display)->in_session);
	talk_video_frames(&talk, 2);
	assert_false(pico_decoder(talk.display)->in_session);
	talk_text(&talk, BYTES("\033?"));
	assert_true(talk_heard(&talk, SERVGA_IDENT, SERVGA_ID_SIZE_3));
	assert_int_equal(talk.display->baud, SERVGA_BASE_BAUD);
}

CASE(a_full_ring_loses_the_newest_bytes)
{
	OPS(&talk, SERVGA_OP_MODE, 16);
	for (int i = 0; i < DECODER_RING; i++)
		talk_bytes(&talk, "", 1);
	assert_int_equal(talk.display->overflows, 6);
	talk_drain(&talk);
	assert_true(talk_heard(&talk, SERVGA_ACK, 1));
}

static struct rig *rig_with_text(bool usb, double noise)
{
	struct font font;
	struct rig *rig;

	pico_choose("murmulator", usb);
	rig = rig_new((struct rig_setup){ .model = &emu_pico, .baud = 921600, .noise = noise });
	data_font(&font, 16);
	draw_glyphs(&rig->canvas, &font, 200);
	return rig;
}

CASE(the_driver_shows_text_exactly_on_either_port)
{
	for (int usb = 0; usb < 2; usb++) {
		struct rig *rig = rig_with_text(usb, 0);

		assert_shown(rig);
		assert_int_equal(rig->baud, 921600);
		/* Long enough for an audit of every part */
		rig_run(rig, 13000);
		finish_clean(rig);
	}
}

CASE(the_driver_recovers_from_noise_and_a_reset)
{
	struct rig *rig = rig_with_text(false, 0.002);

	assert_shown(rig);
	assert_true(rig->pipeline.link.wire.counters.packets_resent);
	wire_power(&rig->wire, true);
	rig_run(rig, 5000);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	rig_free(rig);
}

CASE(the_console_can_be_read_on_four_pins)
{
	const struct wiring *wiring = wiring_find("picomite");

	assert_int_equal(wiring_rgb(wiring, wiring_pins(wiring, wiring_cell_colour(wiring, 7))),
			 0xffffff);
	for (unsigned int colour = 1; colour < 16; colour++)
		assert_int_not_equal(wiring_pins(wiring, wiring_cell_colour(wiring, colour)), 0);
}

#define IN_SESSION(test)	cmocka_unit_test_setup_teardown(test, open_session, end_session)

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_identifies_its_wiring_and_its_port),
		IN_SESSION(long_packets_share_the_sequence_and_wrap_in_the_ring),
		IN_SESSION(a_bad_start_is_refused_once_and_a_poll_ends_the_hunt),
		IN_SESSION(a_packet_out_of_sequence_is_dropped),
		IN_SESSION(an_unfinished_message_and_then_the_session_time_out),
		IN_SESSION(a_full_ring_loses_the_newest_bytes),
		cmocka_unit_test(the_driver_shows_text_exactly_on_either_port),
		cmocka_unit_test(the_driver_recovers_from_noise_and_a_reset),
		cmocka_unit_test(the_console_can_be_read_on_four_pins),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
