// SPDX-License-Identifier: GPL-2.0-only
/* Ports as they really are: with little room, with latency, and with rates that they cannot make */

#include "bench/play_latency.h"
#include "emulator/models/agon/agon.h"
#include "test.h"

static void draw_text(struct rig *rig, const char *text)
{
	struct font font;
	struct term term;

	data_font(&font, view_font(rig->setup.view));
	term_init(&term, &rig->canvas, &font);
	for (int line = 0; line < 20; line++)
		term_write(&term, text, strlen(text));
}

CASE(a_port_with_little_room_loses_nothing_and_is_counted_truthfully)
{
	for (unsigned int i = 0; servga_display_at(i); i++) {
		for (unsigned int room = 40; room <= 1000; room *= 5) {
			struct rig *rig = rig_new((struct rig_setup){
				.view = view_find(servga_display_at(i)->name, 0, 0),
				.port_room = room,
			});

			rig->capture = tmpfile();
			draw_text(rig, "The quick brown fox\n");
			assert_shown(rig);
			assert_false(rig->pipeline.link.stream.blind);
			assert_int_equal(rig_bytes(rig), ftell(rig->capture));
			fclose(rig->capture);
			rig->capture = NULL;
			finish_clean(rig);
		}
	}
}

CASE(latency_causes_no_retransmission_and_a_low_one_leaves_half_the_line)
{
	for (unsigned int i = 0; servga_display_at(i); i++) {
		struct line_use low = line_use(servga_display_at(i)->name, 1);

		assert_in_range(100 * low.share, 50, 100);
		assert_int_equal(low.faults, 0);
		assert_int_equal(line_use(servga_display_at(i)->name, 16).faults, 0);
	}
}

CASE(the_adapter_holds_a_reply_until_its_timer_expires_or_a_packet_is_full)
{
	static struct wire wire;
	uint64_t byte_ns = 10 * EMU_SECOND_NS / 115200;
	uint8_t byte;

	wire_init(&wire, &emu_avr, 0, 1);
	wire.condition = WIRE_ECHO;
	wire.latency = 16000000;
	for (int i = 0; i < 63; i++)
		wire_write(&wire, i, 115200);

	wire_advance(&wire, 62 * byte_ns - 1);
	assert_false(wire_read(&wire, &byte, 0));
	wire_advance(&wire, 63 * byte_ns + wire.latency - 1);
	for (int i = 0; i < 62; i++)
		assert_true(wire_read(&wire, &byte, 0) && byte == i);
	assert_false(wire_read(&wire, &byte, 0));
	assert_int_equal(wire_next_event(&wire), wire.now + 1);
	wire_advance(&wire, wire.now + 1);
	assert_true(wire_read(&wire, &byte, 0));
	wire_release(&wire);
}

CASE(a_rate_that_the_port_refuses_is_not_tried_on_the_board)
{
	struct rig *rig = rig_new((struct rig_setup){
		.baud = 230400, .uart_baud = 115200, .reports_baud = true,
	});

	assert_shown(rig);
	assert_in_range(rig_ms(rig), 0, 500);
	assert_int_equal(rig->pipeline.link.wire.baud, 115200);
	assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_SLOWER));
	finish_clean(rig);
}

/* Sending blind would count each frame as shown. */
CASE(a_display_that_needs_such_a_rate_is_reported_and_never_driven_blind)
{
	static const char * const displays[] = { "agon", "avr" };

	for (size_t i = 0; i < ARRAY_SIZE(displays); i++) {
		struct rig *rig = rig_new((struct rig_setup){
			.view = view_find(displays[i], 0, 0), .uart_baud = 57600, .reports_baud = true,
		});

		wire_power(&rig->wire, false);
		assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_WRONG_BAUD));
		assert_int_equal(rig->pipeline.link.wire.baud, rig->baud);
		rig_run(rig, 10000);
		assert_int_equal(rig->pipeline.shown_serial, 0);
		rig_free(rig);
	}
}

CASE(no_key_on_the_agon_changes_the_picture_even_after_a_reset)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("agon", 0, 0) });
	struct emu_display *display = rig->wire.display;

	for (int round = 0; round < 2; round++) {
		u64 resyncs;

		draw_text(rig, round ? "after\n" : "before\n");
		assert_shown(rig);
		resyncs = rig->pipeline.link.wire.counters.resyncs;
		for (int ascii = 255; ascii >= 0; ascii--) {
			display->model->key(display, ascii);
			rig_run(rig, 5);
			assert_false(((struct vdu *)display)->paged);
		}
		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
		assert_int_equal(rig->pipeline.link.wire.counters.resyncs, resyncs);

		wire_power(&rig->wire, true);
		rig_run(rig, 3000);
	}
	rig_free(rig);
}

CASE(the_manual_names_the_oldest_vdp_that_has_every_command_sent)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("agon", 0, 0) });
	size_t size;
	char *manual = data_read("Documentation/displays.rst", &size), claim[64];

	draw_text(rig, "text\n");
	assert_shown(rig);
	data_photo(&rig->canvas, "coffee");
	assert_true(rig_sync(rig));
	snprintf(claim, sizeof(claim), "the Agon VDP, 2.%d or later",
		 ((struct agon *)rig->wire.display)->version_needed);
	assert_non_null(strstr(manual, claim));
	free(manual);
	finish_clean(rig);
}

/* Among random bytes, one greeting in a few hundred gets the right reply. */
CASE(one_lucky_reply_is_not_taken_for_an_agon)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("agon", 0, 0), .off = true,
	});
	struct servga_link *link = &rig->pipeline.link;

	rig_run(rig, 10);
	servga_link_receive(link, (u8[]){ 0x80, 1, link->stream.parser.tag }, 3, rig_ms(rig));
	assert_int_equal(link->stream.greeting_replies, 1);
	rig_run(rig, 2000);
	assert_int_equal(link->wire.counters.connects, 0);
	assert_int_equal(link->wire.counters.packets_sent, 0);
	rig_free(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_port_with_little_room_loses_nothing_and_is_counted_truthfully),
		cmocka_unit_test(latency_causes_no_retransmission_and_a_low_one_leaves_half_the_line),
		cmocka_unit_test(the_adapter_holds_a_reply_until_its_timer_expires_or_a_packet_is_full),
		cmocka_unit_test(a_rate_that_the_port_refuses_is_not_tried_on_the_board),
		cmocka_unit_test(a_display_that_needs_such_a_rate_is_reported_and_never_driven_blind),
		cmocka_unit_test(no_key_on_the_agon_changes_the_picture_even_after_a_reset),
		cmocka_unit_test(the_manual_names_the_oldest_vdp_that_has_every_command_sent),
		cmocka_unit_test(one_lucky_reply_is_not_taken_for_an_agon),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
