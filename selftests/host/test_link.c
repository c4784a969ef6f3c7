// SPDX-License-Identifier: GPL-2.0-only
/* The driver's side of the link, against the board's model; or given readings, its firmware */

#include <linux/crc-ccitt.h>

#include "talk.h"

static const struct emu_model *board = &emu_pic18;
/* The chip simulator is slow, so it is given only one in so many of a series of trials. */
static unsigned int one_in = 1;

static struct rig *rig_with_text(struct rig_setup setup)
{
	struct font font;
	struct rig *rig;

	setup.model = board;
	rig = rig_new(setup);
	data_font(&font, 16);
	draw_glyphs(&rig->canvas, &font, 200);
	return rig;
}

static void receive_message(struct rig *rig, const u8 *message, size_t size)
{
	u16 crc = crc_ccitt(SERVGA_CRC_INIT, message, size);

	servga_link_receive(&rig->pipeline.link, message, size, rig_ms(rig));
	servga_link_receive(&rig->pipeline.link, (u8 []){ crc, crc >> 8 }, 2, rig_ms(rig));
}

CASE(the_link_takes_the_highest_rate_that_both_ends_allow)
{
	static const unsigned int rates[][2] = {
		{ 28800, 28800 }, { 57599, 28800 }, { 57600, 57600 }, { 200000, 115200 },
		{ 230400, 230400 }, { 4000000000, 230400 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		struct rig *rig = rig_with_text((struct rig_setup){ .baud = rates[i][0] });

		assert_shown(rig);
		assert_int_equal(rig->baud, rates[i][1]);
		assert_int_equal(rig->pipeline.link.events, 0);
		finish_clean(rig);
	}
}

CASE(the_wire_is_paced_and_kept_busy)
{
	for (unsigned int baud = 28800; baud <= 230400; baud *= 2) {
		struct rig *rig = rig_new((struct rig_setup){ .model = board, .baud = baud });
		u64 started, bytes;

		assert_shown(rig);
		started = rig_ms(rig);
		bytes = rig_bytes(rig);
		data_photo(&rig->canvas, "coffee");
		assert_true(rig_sync(rig));
		assert_in_range(100 * (rig_bytes(rig) - bytes) * 10000 / baud /
				(rig_ms(rig) - started), 75, 100);
		finish_clean(rig);
	}
}

CASE(the_link_steps_down_from_a_rate_that_the_uart_lacks)
{
	struct rig *rig = rig_with_text((struct rig_setup){ .baud = 230400, .uart_baud = 57600 });

	assert_shown(rig);
	assert_int_equal(rig->baud, 57600);
	assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_SLOWER));
	rig_free(rig);
}

CASE(the_rate_can_be_lowered_and_raised_again)
{
	struct rig *rig = rig_with_text((struct rig_setup){ .baud = 230400 });
	static const unsigned int rates[] = { 57600, 28800, 230400 };

	assert_shown(rig);
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		servga_link_renegotiate(&rig->pipeline.link, rates[i]);
		assert_shown(rig);
		assert_int_equal(rig->baud, rates[i]);
	}
	assert_int_equal(rig->pipeline.link.events, 0);
	rig_free(rig);
}

CASE(the_frame_is_shown_when_the_display_appears)
{
	struct rig *rig = rig_with_text((struct rig_setup){ .off = true });

	rig_commit(rig);
	rig_run(rig, 10000);
	assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_SILENT));
	assert_int_equal(rig->pipeline.shown_serial, 0);
	assert_in_range(rig_bytes(rig), 2, 100);

	wire_power(&rig->wire, true);
	assert_shown(rig);
	finish_clean(rig);
}

CASE(keep_alives_hold_the_session_while_a_frame_is_fitted)
{
	for (unsigned int when = 0; when < 1600; when += 130 * one_in) {
		struct rig *rig = rig_with_text((struct rig_setup){ .baud = 230400 });
		struct servga_link *link = &rig->pipeline.link;
		u64 end;

		assert_shown(rig);
		data_photo(&rig->canvas, "coffee");
		rig_commit(rig);
		rig_run(rig, when);
		for (end = rig_ms(rig) + 5000; rig_ms(rig) < end;)
			wire_advance(&rig->wire, servga_link_keep_alive(link, rig_ms(rig)) * 1000000);

		assert_true(rig_sync(rig));
		rig_run(rig, 3000);
		finish_clean(rig);
	}
}

CASE(a_reset_of_the_display_is_noticed_and_repainted)
{
	for (unsigned int when = 0; when < 2400; when += 97 * one_in) {
		struct rig *rig = rig_with_text((struct rig_setup){ .baud = 28800 << when % 4 });
		u64 connects;

		rig_commit(rig);
		rig_run(rig, 100 + when);
		connects = rig->pipeline.link.wire.counters.connects;
		wire_power(&rig->wire, true);
		rig_run(rig, 2000);
		assert_int_equal(rig->pipeline.link.wire.counters.connects, connects + 1);
		assert_shown(rig);
		rig_free(rig);
	}
}

CASE(a_host_that_restarts_mid_packet_reconnects)
{
	for (unsigned int baud = 28800; baud <= 230400; baud *= 8) {
		struct rig *rig = rig_with_text((struct rig_setup){ .baud = baud });

		rig_commit(rig);
		while (rig->wire.down.count < 100)
			rig_run(rig, 1);
		rig->wire.down.count /= 2;
		rig_restart(rig);
		scene_checkerboard(&rig->canvas);
		assert_shown(rig);
		assert_int_equal(rig->pipeline.link.events, 0);
		rig_free(rig);
	}
}

CASE(noise_delays_the_frame_but_does_not_corrupt_it)
{
	for (unsigned int seed = 0; seed < 12; seed += one_in) {
		struct rig *rig = rig_with_text((struct rig_setup){
			.baud = 230400, .noise = seed % 2 ? 0.01 : 0.001, .seed = seed,
		});

		assert_shown(rig);
		scene_grid_and_circles(&rig->canvas);
		assert_shown(rig);
		assert_true(rig->pipeline.link.wire.counters.packets_resent);
		rig_free(rig);
	}
}

CASE(a_corrupt_packet_with_a_good_crc_is_repaired)
{
	struct rig *rig = rig_with_text((struct rig_setup){});

	assert_shown(rig);
	servga_session_send(&rig->pipeline.link.session, (u8[]){ 0x11, 0x05, 0xc9 }, 3,
			    rig_ms(rig));
	rig_run(rig, 100);
	assert_int_not_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);

	rig_run(rig, 16000);
	assert_int_equal(rig->pipeline.link.wire.counters.audits_failed, 1);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	rig_free(rig);
}

CASE(an_identification_is_not_trusted)
{
	static const struct {
		u8 message[14];
		bool usable;
	} identities[] = {
		{ { 0xfc, 8, 1, 1, 45, 0xe0, 1, 0, 2, 3 }, true },
		{ { 0xfc, 12, 9, 0xff, 45, 0xe0, 1, 0xff, 0xff, 0xff, 1, 2, 3, 4 }, true },
		{ { 0xfc, 8, 0, 1, 45, 0xe0, 1, 0, 2, 3 }, false },
		{ { 0xfc, 8, 1, 2, 45, 0xe0, 1, 0, 2, 3 }, false },
		{ { 0xfc, 8, 1, 1, 200, 0xe0, 1, 0, 2, 3 }, false },
		{ { 0xfc, 8, 1, 1, 45, 0xff, 0xff, 0, 2, 3 }, false },
		{ { 0xfc, 8, 1, 1, 45, 0xe0, 1, 3, 0, 3 }, false },
	};

	for (size_t i = 0; i < ARRAY_SIZE(identities); i++) {
		struct rig *rig = rig_new((struct rig_setup){ .off = true });

		receive_message(rig, identities[i].message, 2 + identities[i].message[1]);
		assert_int_equal(rig->pipeline.link.state,
				 identities[i].usable ? SERVGA_LINK_OPENING : SERVGA_LINK_STREAM);
		assert_int_equal(rig->pipeline.link.events,
				 identities[i].usable ? 0 : BIT(SERVGA_EVENT_UNUSABLE));
		assert_int_equal(rig->pipeline.link.rate, 0);
		rig_free(rig);
	}
}

CASE(an_acknowledgment_of_what_was_never_sent_is_ignored)
{
	struct rig *rig = rig_with_text((struct rig_setup){});

	rig_commit(rig);
	rig_run(rig, 200);
	receive_message(rig, (u8 []){ SERVGA_ACK, rig->pipeline.link.session.next + 1 }, 2);
	assert_shown(rig);
	finish_clean(rig);
}

CASE(a_board_that_is_flashed_again_is_driven_by_its_new_firmware)
{
	struct rig *rig = rig_new((struct rig_setup){});

	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0x00aa00);
	for (int pass = 0; pass < 4; pass++) {
		uint64_t now = rig->wire.now;

		wire_release(&rig->wire);
		wire_init(&rig->wire, pass % 2 ? board : &emu_stock, 0, 0);
		rig->wire.now = now;
		wire_power(&rig->wire, true);
		rig_commit(rig);
		rig_run(rig, 3000);
		assert_ptr_equal(rig->pipeline.display,
				 pass % 2 ? &servga_pic18 : servga_pic18.fallback);
		assert_int_equal(rig_shown(rig)[CANVAS_PIXELS / 2], 0x00aa00);
	}
	assert_shown(rig);
	assert_int_equal(rig->pipeline.link.events, 0);
	rig_free(rig);
}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_link_takes_the_highest_rate_that_both_ends_allow),
		cmocka_unit_test(the_wire_is_paced_and_kept_busy),
		cmocka_unit_test(the_link_steps_down_from_a_rate_that_the_uart_lacks),
		cmocka_unit_test(the_rate_can_be_lowered_and_raised_again),
		cmocka_unit_test(the_frame_is_shown_when_the_display_appears),
		cmocka_unit_test(keep_alives_hold_the_session_while_a_frame_is_fitted),
		cmocka_unit_test(a_reset_of_the_display_is_noticed_and_repainted),
		cmocka_unit_test(a_host_that_restarts_mid_packet_reconnects),
		cmocka_unit_test(noise_delays_the_frame_but_does_not_corrupt_it),
		cmocka_unit_test(a_corrupt_packet_with_a_good_crc_is_repaired),
		cmocka_unit_test(an_identification_is_not_trusted),
		cmocka_unit_test(an_acknowledgment_of_what_was_never_sent_is_ignored),
		cmocka_unit_test(a_board_that_is_flashed_again_is_driven_by_its_new_firmware),
	};

	if (talk_choose_chip(argc, argv)) {
		board = &emu_hex;
		one_in = 7;
	}
	return cmocka_run_group_tests(tests, NULL, NULL);
}
