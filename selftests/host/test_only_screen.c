// SPDX-License-Identifier: GPL-2.0-only
/* The driver and the Pico's decoder when the kernel's console shares the UART, or the host stops */

#include "only_screen.h"

static void messages_in_a_healthy_session_are_not_drawn(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, false);

	for (int round = 0; round < 20; round++) {
		print_trace(rig, 1 + round % 5);
		canvas_fill(&rig->canvas, BOX(8 * round, 0, 8, 8), 0xffffff);
		assert_shown(rig);
		rig_run(rig, 500);
	}
	assert_int_equal(rig->pipeline.link.wire.counters.connects, 1);
	assert_int_equal(rig->baud, 921600);

	/* Nor later, when the host dies without a word */
	host_is_silent(rig, 4200);
	assert_string_equal(row_text(&shot, 0) + 59, WARNING);
	assert_int_equal(shot.pixel[100 * 640], 0xff0000);
	rig_free(rig);
}

/* A watchdog reports a lockup long after the driver has stopped. */
static void a_late_panic_is_shown_at_the_sessions_rate(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, false);

	host_is_silent(rig, 20000);
	wire_print(&rig->wire, REASON "\r\n", rig->baud);
	print_trace(rig, 46);
	host_is_silent(rig, 10000);
	assert_string_equal(row_text(&shot, 0), REASON);
	rig_free(rig);
}

static void a_panic_longer_than_the_ring_keeps_its_reason(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, false);

	rig->frame.blanked = true;
	assert_true(rig_sync(rig));
	wire_print(&rig->wire, REASON "\r\n", rig->baud);
	print_trace(rig, 1000);
	host_is_silent(rig, 100);
	assert_string_equal(row_text(&shot, 0), REASON);
	assert_non_null(strstr(row_text(&shot, 28), "function_number_1000+"));
	assert_true(wire_has_signal(&rig->wire));
	rig_free(rig);
}

static void a_host_that_stalls_or_closes_is_not_marked(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, false);

	host_is_silent(rig, 3000);
	for (int ms = 0; ms < 3000; ms += 100) {
		rig_run(rig, 100);
		wire_render(&rig->wire, &shot);
		assert_string_equal(row_text(&shot, 0), "");
	}
	servga_link_release(&rig->pipeline.link);
	host_is_silent(rig, 10000);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);

	/* The kernel's console goes on at whatever rate the driver has left. */
	wire_print(&rig->wire, REASON "\r\n", rig->baud);
	host_is_silent(rig, 100);
	assert_string_equal(row_text(&shot, 0), REASON);
	rig_free(rig);
}

static void a_host_that_dies_while_the_monitor_sleeps_is_marked(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, true);

	rig->frame.blanked = true;
	assert_true(rig_sync(rig));
	host_is_silent(rig, 4200);
	assert_true(wire_has_signal(&rig->wire));
	assert_string_equal(row_text(&shot, 0) + 59, WARNING);
	rig_run(rig, 2500);
	assert_false(wire_has_signal(&rig->wire));
	rig_free(rig);
}

CASE(the_mark_can_be_read_in_every_mode_and_on_any_palette)
{
	for (const struct view *view = views(); view->display; view++) {
		struct rig *rig;

		if (!view_is_pico(view))
			continue;
		rig = rig_new((struct rig_setup){ .view = view });
		canvas_fill(&rig->canvas, WHOLE_SCREEN, 0x000080);
		assert_true(rig_sync(rig));
		host_is_silent(rig, 4200);
		assert_non_null(strstr(row_text(&shot, 0), WARNING));
		rig_free(rig);
	}
}

/* The original firmware's font is not known, so its text modes are left out. */
CASE(a_screenshot_is_what_each_display_shows)
{
	static uint32_t taken[CANVAS_MAX];

	for (const struct view *view = views(); view->display; view++) {
		/* The AVR display's model does not space its 32 levels quite evenly. */
		unsigned int tolerance = strcmp(view->display, "avr") ? 0 : SERVGA_MATCH_RANGE;
		const uint32_t *shown;
		struct rig *rig;

		if (!strcmp(view->display, "stock") && view->height != SERVGA_PLOT_LINES)
			continue;
		rig = rig_new((struct rig_setup){ .view = view });
		for (int i = 0; i < 40; i++)
			canvas_fill(&rig->canvas, BOX(7 * i, 2 * i, 9, 20), i * 0x0b3571 & 0xffffff);
		assert_true(rig_sync(rig));
		memset(taken, 0, sizeof(taken));
		servga_encoder_screenshot(rig->pipeline.encoder, taken);
		shown = rig_shown(rig);
		for (int i = 0; i < CANVAS_PIXELS; i++)
			if (servga_colour_max_diff(taken[i], shown[i]) > tolerance)
				fail_msg("%s at %dx%d", view->display, view->width, view->height);
		rig_free(rig);
	}
}

CASE(a_screenshot_of_the_original_firmware_has_the_consoles_glyphs)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("stock", 360, 640) });
	static uint32_t taken[CANVAS_MAX];
	static struct font font;
	struct term term;

	data_font(&font, 16);
	term_init(&term, &rig->canvas, &font);
	rig_set_console(rig, &term);
	term_write(&term, BYTES("Some \033[32mtext\r\n\033[7mand more\033[?25l"));
	assert_true(rig_sync(rig));
	servga_encoder_screenshot(rig->pipeline.encoder, taken);
	assert_int_equal(canvas_mismatches(&rig->canvas, taken, BOX(0, 0, 64, 32)), 0);
	rig_free(rig);
}

#define ON_PICO(test)	cmocka_unit_test_prestate(test, (void *)&emu_pico)

int main(void)
{
	const struct CMUnitTest tests[] = {
		ONLY_SCREEN_TESTS(&emu_pico),
		ON_PICO(messages_in_a_healthy_session_are_not_drawn),
		ON_PICO(a_late_panic_is_shown_at_the_sessions_rate),
		ON_PICO(a_panic_longer_than_the_ring_keeps_its_reason),
		ON_PICO(a_host_that_stalls_or_closes_is_not_marked),
		ON_PICO(a_host_that_dies_while_the_monitor_sleeps_is_marked),
		cmocka_unit_test(the_mark_can_be_read_in_every_mode_and_on_any_palette),
		cmocka_unit_test(a_screenshot_is_what_each_display_shows),
		cmocka_unit_test(a_screenshot_of_the_original_firmware_has_the_consoles_glyphs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
