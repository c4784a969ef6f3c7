// SPDX-License-Identifier: GPL-2.0-only
/* What is particular to each display without packets: its replies, its palette and its costs */

#include "bench/displays.h"
#include "test.h"

static struct font font;

static struct rig *start(const char *display, enum wire_condition line)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find(display, 0, 0) });

	rig->wire.condition = line;
	data_font(&font, view_font(rig->setup.view));
	assert_shown(rig);
	return rig;
}

static void receive(struct rig *rig, const char *bytes)
{
	servga_link_receive(&rig->pipeline.link, (const u8 *)bytes, strlen(bytes), rig_ms(rig));
}

CASE(stock_is_sent_nothing_after_wt_until_it_has_caught_up)
{
	struct rig *rig = start("stock", WIRE_OK);
	u64 bytes;

	draw_glyphs(&rig->canvas, &font, 200);
	rig_commit(rig);
	rig_run(rig, 100);
	/* It cannot come in the middle of another reply. */
	while ((u8)rig->pipeline.link.stream.parser.recent != '\n')
		rig_run(rig, 1);
	receive(rig, "WT!\n");
	bytes = rig_bytes(rig);
	assert_in_range(rig->pipeline.link.stream.pending_replies, 2, SERVGA_PENDING_MAX);
	while (rig->pipeline.link.stream.pending_replies > 1 && rig_bytes(rig) == bytes)
		rig_run(rig, 1);
	assert_int_equal(rig->pipeline.link.stream.pending_replies, 1);
	assert_shown(rig);
	finish_clean(rig);
}

CASE(stock_is_repainted_after_ovf)
{
	struct rig *rig = start("stock", WIRE_OK);

	canvas_text(&rig->canvas, &font, 0, 0, "kept", 0xffffff, NULL);
	assert_shown(rig);
	wire_write(&rig->wire, '\033', rig->baud);
	wire_write(&rig->wire, 'E', rig->baud);
	rig->wire.condition = WIRE_ONE_WAY;
	rig_run(rig, 60);
	rig->wire.condition = WIRE_OK;
	assert_int_not_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);

	receive(rig, "OVF\n");
	assert_int_equal(rig->pipeline.link.wire.counters.resyncs, 1);
	assert_shown(rig);
	rig_free(rig);
}

CASE(an_unknown_pattern_becomes_a_block_in_its_own_colours)
{
	struct rig *rig = start("stock", WIRE_OK);
	const uint32_t *shown;
	int fg_pixels = 0;

	canvas_fill(&rig->canvas, BOX(0, 9, 8, 7), 0x55ff55);
	canvas_fill(&rig->canvas, BOX(8, 0, 3, 16), 0xaa0000);
	canvas_line(&rig->canvas, 16, 0, 23, 15, 0xffffff);
	assert_true(rig_sync(rig));
	shown = rig_shown(rig);
	assert_int_equal(shown[2 * 360 + 4], 0);
	assert_int_equal(shown[9 * 360 + 4], 0x55ff55);
	assert_int_equal(shown[6 * 360 + 9], 0xaa0000);
	assert_int_equal(shown[6 * 360 + 14], 0);
	for (int n = 0; n < 8 * 12; n++)
		fg_pixels += shown[n / 8 * 360 + 16 + n % 8] == 0xffffff;
	assert_in_range(fg_pixels, 8, 32);
	finish_clean(rig);
}

/* A few pixels are erased, even in the corners; for a whole drawing the screen is cleared. */
CASE(stock_erases_in_the_cheaper_way)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("stock", 360, 120) });
	static const int dots[][2] = { { 0, 0 },
				       { 359, 0 },
				       { 0, 119 },
				       { 358, 119 },
				       { 200, 61 } };
	u64 bytes;

	scene_grid_and_circles(&rig->canvas);
	canvas_dot(&rig->canvas, 200, 61, 0xffffff);
	assert_shown(rig);
	for (size_t i = 0; i < ARRAY_SIZE(dots); i++) {
		bytes = rig_bytes(rig);
		canvas_dot(&rig->canvas, dots[i][0], dots[i][1], 0);
		assert_shown(rig);
		assert_in_range(rig_bytes(rig) - bytes, 10, 80);
	}
	canvas_dot(&rig->canvas, 359, 119, 0);
	assert_shown(rig);

	bytes = rig_bytes(rig);
	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0);
	canvas_line(&rig->canvas, 5, 100, 340, 7, 0xffffff);
	assert_shown(rig);
	assert_in_range(rig_bytes(rig) - bytes, 10, 60);
	finish_clean(rig);
}

CASE(the_avr_needs_no_return_line_and_uses_one_that_appears)
{
	struct rig *rig = start("avr", WIRE_ONE_WAY);
	struct term term;

	assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_BLIND));
	data_photo(&rig->canvas, "coffee");
	assert_true(rig_sync(rig));
	assert_in_range(rig_score(rig), 43, 99);
	term_init(&term, &rig->canvas, &font);
	for (int line = 0; line < 40; line++) {
		term_write(&term, "scrolling is slow, and must be waited for\n", 42);
		term_write(&term, &"0123456789"[line % 10], 1);
		assert_shown(rig);
	}
	assert_int_equal(rig->pipeline.link.wire.counters.bytes_received, 0);

	rig->wire.condition = WIRE_OK;
	rig_run(rig, 2000);
	assert_shown(rig);
	assert_false(rig->pipeline.link.stream.blind);
	assert_int_equal(rig->wire.display->overflows, 0);
	rig_free(rig);
}

static void set_palette(struct rig *rig, const u32 *colours)
{
	u32 lut[SERVGA_LUT_SIZE] = {};

	memcpy(lut, colours, SERVGA_COLOURS * sizeof(*lut));
	rig_set_palette(rig, lut);
	assert_true(rig_sync(rig));
}

/* The VDP draws in the first entry with the colour, so what is drawn in the dark is drawn again. */
CASE(a_frame_fades_in_from_a_black_palette)
{
	struct rig *rig = start("agon", WIRE_OK);
	u32 black[SERVGA_COLOURS] = {};
	static struct canvas indices;
	u64 bytes;

	set_palette(rig, black);
	for (int bar = 0; bar < SERVGA_COLOURS; bar++)
		canvas_fill(&indices, BOX(bar * 40, 0, 40, CANVAS_HEIGHT), bar);
	canvas_circle(&indices, 200, 200, 100, 15);
	rig_index(rig, &indices);
	assert_true(rig_sync(rig));
	set_palette(rig, console_colours);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);

	bytes = rig_bytes(rig);
	set_palette(rig, black);
	assert_int_equal(rig_shown(rig)[CANVAS_PIXELS - 1], 0);
	set_palette(rig, console_colours);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	assert_in_range(rig_bytes(rig) - bytes, 1, 2 * (3 + 15 * 6 + 4));
	finish_clean(rig);
}

CASE(the_agons_keyboard_and_mouse_packets_are_ignored)
{
	struct rig *rig = start("agon", WIRE_OK);

	receive(rig, "\x81\x04\x80\x01\x86\x01\x89\x03\x86\x01\x80");
	finish_clean(rig);
}

/* Each limit is a little above the figure in Documentation/performance.rst. */
CASE(each_display_keeps_to_its_costs)
{
	static const struct {
		const char *display;
		int width, height;
		double line_ratio, graph_ratio, photo;
	} limits[] = {
		{ "servga", 360, 120, 0, 0.07, 5600 },
		{ "stock", 360, 640, 1.4, 0, 8000 },
		{ "stock", 360, 320, 1.4, 0, 8000 },
		{ "stock", 360, 480, 1.8, 0, 6200 },
		{ "agon", 640, 480, 1.5, 0.21, 160000 },
		{ "avr", 320, 240, 2.1, 0.7, 156000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
		struct display_costs costs = display_costs(view_find(limits[i].display,
								     limits[i].width,
								     limits[i].height));

		assert_true(costs.line_ratio <= limits[i].line_ratio);
		assert_true(costs.graph <= limits[i].graph_ratio * costs.redraw);
		assert_in_range(costs.photo, 1, limits[i].photo);
		assert_int_equal(costs.inexact, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(stock_is_sent_nothing_after_wt_until_it_has_caught_up),
		cmocka_unit_test(stock_is_repainted_after_ovf),
		cmocka_unit_test(an_unknown_pattern_becomes_a_block_in_its_own_colours),
		cmocka_unit_test(stock_erases_in_the_cheaper_way),
		cmocka_unit_test(the_avr_needs_no_return_line_and_uses_one_that_appears),
		cmocka_unit_test(a_frame_fades_in_from_a_black_palette),
		cmocka_unit_test(the_agons_keyboard_and_mouse_packets_are_ignored),
		cmocka_unit_test(each_display_keeps_to_its_costs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
