/* SPDX-License-Identifier: GPL-2.0-only */
/* A Pico whose host panics, falls silent or sleeps. The state of each test is the Pico's model. */
#ifndef SELFTESTS_ONLY_SCREEN_H
#define SELFTESTS_ONLY_SCREEN_H

#include "text.h"

#define REASON	"[    9.100000] Kernel panic - not syncing: the reason"
#define WARNING	" host not responding"

static struct emu_screenshot shot;

/* Returns the driver with a picture on the display. */
static struct rig *rig_with_picture(void **state, int width, int lines, bool usb)
{
	const struct emu_model *model = *state;
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find(pico_model_of(model)->name, width, lines), .model = model, .usb = usb,
	});

	canvas_fill(&rig->canvas, BOX(0, 100, 200, 50), 0xff0000);
	assert_shown(rig);
	return rig;
}

/* Lets time pass without the driver, and takes a screenshot. */
static void host_is_silent(struct rig *rig, unsigned int ms)
{
	wire_advance(&rig->wire, rig->wire.now + ms * MS_NS);
	wire_render(&rig->wire, &shot);
}

static void print_trace(struct rig *rig, int lines)
{
	char line[80];

	for (int n = 1; n <= lines; n++) {
		sprintf(line, "[    9.200000]  function_number_%d+0x10/0x20\r\n", n);
		wire_print(&rig->wire, line, rig->baud);
	}
}

static void assert_picture_returns(struct rig *rig)
{
	rig_run(rig, 2500);
	assert_shown(rig);
	rig_free(rig);
}

/* It comes in the middle of a packet, and has more lines than the screen. */
static void a_panic_is_shown_with_its_reason(void **state)
{
	struct rig *rig = rig_with_picture(state, 320, 240, false);

	wire_print(&rig->wire, "\x70\x05\xb7\x91", rig->baud);
	wire_print(&rig->wire, "[    9.000000] BUG: the first line\r\n", rig->baud);
	print_trace(rig, 10);
	wire_print(&rig->wire, REASON "\r\n", rig->baud);
	print_trace(rig, 46);
	host_is_silent(rig, 2100);
	assert_string_equal(row_text(&shot, 0), "[    9.000000] BUG: the first line");
	assert_string_equal(row_text(&shot, 1), REASON);
	assert_non_null(strstr(row_text(&shot, 28), "function_number_46+"));

	/* The machine restarts, and its boot loader writes at another rate. */
	wire_print(&rig->wire, "\r\n\r\nU-Boot\r\n", TERMINAL_BAUD);
	host_is_silent(rig, 50);
	assert_string_equal(row_text(&shot, 1), REASON);
	assert_string_equal(row_text(&shot, 28), "U-Boot");
	assert_picture_returns(rig);
}

static void a_silent_host_is_marked_until_it_returns(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, true);
	int changed = 0;

	host_is_silent(rig, 4200);
	assert_string_equal(row_text(&shot, 0) + 59, WARNING);
	for (int i = FONT_HEIGHT * 640; i < 640 * 480; i++)
		changed += shot.pixel[i] != rig->canvas.pixel[i];
	assert_int_equal(changed, 0);
	assert_picture_returns(rig);
}

static void the_syncs_stop_and_return(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, false);

	for (int blanked = 1; blanked >= 0; blanked--) {
		rig->frame.blanked = blanked;
		assert_true(rig_sync(rig));
		assert_int_equal(wire_has_signal(&rig->wire), !blanked);
	}
	assert_shown(rig);

	/* As at a suspend or a power-off, when the kernel may still write a last line */
	servga_link_sleep(&rig->pipeline.link);
	print_trace(rig, 2);
	host_is_silent(rig, 200);
	assert_false(wire_has_signal(&rig->wire));
	rig_run(rig, 400);
	assert_shown(rig);
	assert_true(wire_has_signal(&rig->wire));
	rig_free(rig);
}

#define ONLY_SCREEN_TESTS(model)								\
	cmocka_unit_test_prestate(a_panic_is_shown_with_its_reason, (void *)(model)),		\
	cmocka_unit_test_prestate(a_silent_host_is_marked_until_it_returns, (void *)(model)),	\
	cmocka_unit_test_prestate(the_syncs_stop_and_return, (void *)(model))

#endif
