// SPDX-License-Identifier: GPL-2.0-only
/* The driver on a Pico: each board, what text and drawings cost, video, and the link */

#include <linux/crc-ccitt.h>

#include "bench/play_motion.h"
#include "bench/play_pico.h"
#include "firmware/pico/decoder/decoder.h"
#include "rig/xfont.h"
#include "raster/raster.h"
#include "test.h"

static struct rig_setup pico(int width, int lines, const char *wiring)
{
	return (struct rig_setup){ .view = view_find("pico", width, lines), .wiring = wiring };
}

static void print_colours(struct bench *bench)
{
	for (int colour = 0; colour < 16; colour++) {
		char text[32];

		bench_text(bench, text,
			   sprintf(text, "\033[0;%d;3%dm\xdb", colour / 8, colour % 8));
	}
}

CASE(a_board_with_two_bits_shows_the_console_exactly_in_every_size)
{
	for (const struct view *view = view_find("pico", 0, 0); view->display; view++) {
		struct bench bench;

		bench_open(&bench, (struct rig_setup){ .view = view, .wiring = "murmulator" });
		bench.counting = true;
		print_colours(&bench);
		bench_text(&bench, "\033[44m\033[2Jtext", 13);
		assert_int_equal(bench.stats.inexact, 0);
		finish_clean(bench.rig);
	}
}

/* They make no grey, and no dark red or blue. */
CASE(four_pins_keep_the_hue_of_each_colour_and_hide_none)
{
	for (int pass = 0; pass < 4; pass++) {
		struct rig_setup setup = pass % 2 ? pico(320, 200, "hunter-adams") :
						    pico(640, 480, "picomite");
		uint32_t lut[SERVGA_LUT_SIZE] = {};
		static struct canvas indices;
		const uint32_t *shown;
		struct bench bench;

		bench_open(&bench, setup);
		memcpy(lut, console_colours, sizeof(console_colours));
		if (pass < 2) {
			print_colours(&bench);
		} else {
			for (int colour = 0; colour < 16; colour++)
				canvas_fill(&indices, BOX(8 * colour, 0, 8, 8), colour);
			rig_set_palette(bench.rig, lut);
			rig_index(bench.rig, &indices);
			assert_true(rig_sync(bench.rig));
		}
		shown = rig_shown(bench.rig);
		assert_int_equal(shown[0], 0);
		assert_int_equal(shown[1 * 8], 0xff0000);
		assert_int_equal(shown[2 * 8] & 0xff00ff, 0);
		assert_int_equal(shown[4 * 8], 0x0000ff);
		assert_int_equal(shown[7 * 8], 0xffffff);
		for (int colour = 1; colour < 16; colour++)
			assert_int_not_equal(shown[colour * 8], 0);
		finish_clean(bench.rig);
	}
}

/* One bit of red and of blue leaves far larger errors to diffuse than two of green. */
CASE(four_pins_dither_a_photo_without_a_cast)
{
	static const char * const photos[] = { "astronaut", "coffee" };

	for (size_t i = 0; i < ARRAY_SIZE(photos); i++) {
		struct rig *rig = rig_new(pico(320, 240, "picomite"));
		const uint32_t *shown;
		const u16 *linear;

		data_photo(&rig->canvas, photos[i]);
		assert_true(rig_sync(rig));
		shown = rig_shown(rig);
		linear = to_raster(rig->pipeline.encoder)->gamut->linear;
		for (unsigned int c = 0; c < 3; c++) {
			long long excess = 0;

			for (int n = 0; n < 320 * 240; n++)
				excess += linear[servga_channel(shown[n], c)] -
					  linear[servga_channel(rig->canvas.pixel[n], c)];
			assert_in_range(llabs(excess) / (320 * 240), 0, SERVGA_LINEAR_MAX / 100);
		}
		finish_clean(rig);
	}
}

CASE(a_line_of_80_columns_costs_less_than_its_text)
{
	for (int usb = 0; usb < 2; usb++) {
		struct bench bench;

		bench_open(&bench, (struct rig_setup){ .view = view_find("pico", 0, 0), .usb = usb });
		play_lines(&bench, &(struct workload){ .argument = "LICENSE", .number = 79 });
		assert_int_equal(bench.stats.inexact, 0);
		assert_in_range(100 * bench.stats.bytes, 1, (usb ? 100 : 65) * bench.stats.text);
		finish_clean(bench.rig);
	}
}

/* The last font leaves a margin, which is on the left when the console is turned clockwise. */
CASE(a_turned_console_costs_at_most_twice_an_upright_one)
{
	static const char * const fonts[] = { "Lat15-VGA16", "Lat15-Terminus14" };

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		u64 upright = 0;

		for (int turns = 0; turns <= 3; turns += 1 + !!turns) {
			struct bench bench;

			bench_open(&bench,
				   (struct rig_setup){ .view = view_find("pico", 0, 0), .usb = i });
			data_console_font(&bench.font, fonts[i]);
			play_turned_lines(&bench,
					  &(struct workload){ .argument = "LICENSE", .number = turns });
			upright = upright ?: bench.stats.bytes;
			assert_int_equal(bench.stats.inexact, 0);
			assert_in_range(bench.stats.bytes, 1, 2 * upright);
			finish_clean(bench.rig);
		}
	}
}

CASE(any_font_scrolls_for_about_its_text)
{
	static const char * const fonts[] = {
		"clR6x8", "7x13", "Lat15-Terminus14", "Lat15-Terminus22x11", "Lat15-Terminus32x16",
	};

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		struct bench bench;

		bench_open(&bench, pico(640, 480, NULL));
		(strchr(fonts[i], '-') ? data_console_font : xfont_load)(&bench.font, fonts[i]);
		play_passage(&bench);
		assert_int_equal(bench.stats.inexact, 0);
		assert_in_range(100 * bench.stats.bytes, 1, 135 * bench.stats.text);
		finish_clean(bench.rig);
	}
}

/* Up and down by one row and by several, in a font whose rows are not made of whole cells */
CASE(a_scrolled_console_is_followed_without_converting_it_again)
{
	static const int rows[] = { 1, 3, -1, -4, 1 };
	char *text = text_folded("LICENSE", 79);
	static struct canvas before;
	struct bench bench;

	bench_open(&bench, pico(640, 480, NULL));
	data_console_font(&bench.font, "Lat15-Fixed15");
	bench_text(&bench, text, 4000);
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		int dy = rows[i] * bench.font.height, kept = CANVAS_HEIGHT - abs(dy);
		struct rig *rig = bench.rig;
		u64 bytes = rig_bytes(rig);

		before = rig->canvas;
		canvas_fill(&rig->canvas, WHOLE_SCREEN, 0);
		canvas_copy(&rig->canvas, BOX(0, max(-dy, 0), CANVAS_WIDTH, kept), &before, 0,
			    max(dy, 0));
		rig->pipeline.changed = 0;
		assert_shown(rig);
		assert_in_range(rig_bytes(rig) - bytes, 1, 16);
		assert_in_range(rig->pipeline.changed, 1, TERM_COLUMNS * (abs(dy) / 8 + 2));
	}
	finish_clean(bench.rig);
	free(text);
}

static void assert_cheaper(const struct workload *workload, unsigned int peer_bytes)
{
	struct bench bench;

	bench_open(&bench, pico(640, 480, NULL));
	workload->play(&bench, workload);
	assert_int_equal(bench.stats.inexact, 0);
	assert_in_range(bench.stats.bytes, 1, peer_bytes * bench.stats.frames - 1);
	finish_clean(bench.rig);
}

/* The limits are the best peer's, from the benchmark. */
CASE(drawings_and_motion_cost_less_than_any_peer)
{
	assert_cheaper(workload_find("line art"), 2175);
	assert_cheaper(workload_find("sprite"), 28);
	assert_cheaper(&motions[0].workload, 169);
	assert_cheaper(&motions[4].workload, 56);
	assert_cheaper(&motions[5].workload, 20);
}

/* Its white border is a mark at every offset from the cells, so no step repaints that. */
CASE(a_dragged_photograph_costs_only_a_copy_and_a_fill)
{
	struct bench bench;

	bench_open(&bench, pico(640, 480, NULL));
	motions[2].workload.play(&bench, &motions[2].workload);
	assert_in_range(bench.stats.max_bytes, 1, 20);
	finish_clean(bench.rig);
}

CASE(video_over_usb_has_ten_whole_frames_a_second_and_sharpens_at_rest)
{
	struct rig_setup setup = pico(320, 240, NULL);
	struct film film;
	struct rig *rig;

	setup.usb = true;
	setup.latency_ms = 1;
	rig = rig_new(setup);
	assert_shown(rig);
	film = play_film(rig, 25, 40);
	assert_true(film.fps >= 10);
	assert_true(film.score >= 37);
	assert_true(film.settled >= film.score + 2);

	/* Audits see any pixel that is still rough. */
	rig_run(rig, 14000);
	finish_clean(rig);
}

CASE(audits_pass_in_every_mode_and_find_a_wrong_pixel)
{
	static const char * const wirings[] = { "vga-demo-base", "murmulator", "picomite" };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(wirings); i++) {
		struct rig *rig = rig_new(pico(i % 2 ? 320 : 640, 200, wirings[i / 2]));
		const struct servga_counters *counters = &rig->pipeline.link.wire.counters;
		static struct canvas before;
		struct font font;

		data_font(&font, 8);
		data_photo(&rig->canvas, "coffee");
		canvas_text(&rig->canvas, &font, 0, 0, "Audit", 0xffffff, &(uint32_t){ 0 });
		assert_true(rig_sync(rig));
		rig_run(rig, 14000);
		assert_int_equal(counters->audits_failed, 0);
		memcpy(before.pixel, rig_shown(rig), CANVAS_BYTES);

		/* The letter's top left pixel goes to the middle of the photo. */
		servga_session_send(&rig->pipeline.link.session,
				    (u8[]){ SERVGA_OP_BLIT, 0, 0, 0, 1, 0x10, 0, 160, 0x40, 6 }, 10,
				    rig_ms(rig));
		rig_run(rig, 16000);
		assert_int_equal(counters->audits_failed, 1);
		assert_memory_equal(before.pixel, rig_shown(rig), CANVAS_BYTES);
		rig_free(rig);
	}
}

CASE(long_packets_survive_noise_behind_a_small_port)
{
	for (int usb = 0; usb < 2; usb++) {
		struct rig_setup setup = pico(320, 200, NULL);
		struct rig *rig;

		setup.usb = usb;
		setup.port_room = 700;
		rig = rig_new(setup);
		assert_shown(rig);
		rig->wire.noise = 0.0002;
		data_photo(&rig->canvas, "chelsea");
		assert_true(rig_sync(rig));
		assert_true(rig_score(rig) > 43);
		assert_true(rig->pipeline.link.wire.counters.packets_resent);
		assert_int_equal(rig->wire.display->faults + rig->wire.display->overflows, 0);
		assert_int_equal(rig->pipeline.link.wire.counters.connects, 1);
		rig_free(rig);
	}
}

/* Returns whether the link takes a Pico's IDENT in which one field has another value. */
static bool accepts(unsigned int field, u8 value)
{
	u8 message[] = {
		SERVGA_IDENT, 20, 2, 0x79, 45, 0xe0, 1, 0, 0x80, 5, 7, 0x18, 0x18, 5, 5, 5, 0, 0x40,
		0, 8, 0, 0, 0, 0,
	};
	struct rig_setup setup = pico(640, 480, NULL);
	struct rig *rig;
	bool accepted;
	u16 crc;

	setup.off = true;
	rig = rig_new(setup);
	message[2 + field] = value;
	crc = crc_ccitt(SERVGA_CRC_INIT, message, sizeof(message) - SERVGA_CRC_SIZE);
	message[sizeof(message) - 2] = crc;
	message[sizeof(message) - 1] = crc >> 8;
	servga_link_receive(&rig->pipeline.link, message, sizeof(message), 0);
	accepted = rig->pipeline.link.state == SERVGA_LINK_OPENING;
	assert_int_equal(rig->pipeline.link.events, accepted ? 0 : BIT(SERVGA_EVENT_UNUSABLE));
	rig_free(rig);
	return accepted;
}

CASE(a_display_that_lacks_a_mode_is_refused)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("pico", 0, 0), .model = emu_model_find("servga"),
	});

	rig_run(rig, 5000);
	assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_UNUSABLE));
	assert_int_equal(rig->pipeline.link.wire.counters.packets_sent, 0);
	rig_free(rig);

	assert_true(accepts(SERVGA_ID_VERSION, 3));
	assert_true(accepts(SERVGA_ID_SIZES, 0xff));
	assert_false(accepts(SERVGA_ID_SIZES, 3));
	assert_false(accepts(SERVGA_ID_FEATURES, 0x39));
	assert_false(accepts(SERVGA_ID_BITS + 1, 0));
	assert_false(accepts(SERVGA_ID_TILE_MEMORY + 1, 0x3f));
	assert_false(accepts(SERVGA_ID_LONG_MAX + 1, 0));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_board_with_two_bits_shows_the_console_exactly_in_every_size),
		cmocka_unit_test(four_pins_keep_the_hue_of_each_colour_and_hide_none),
		cmocka_unit_test(four_pins_dither_a_photo_without_a_cast),
		cmocka_unit_test(a_line_of_80_columns_costs_less_than_its_text),
		cmocka_unit_test(a_turned_console_costs_at_most_twice_an_upright_one),
		cmocka_unit_test(any_font_scrolls_for_about_its_text),
		cmocka_unit_test(a_scrolled_console_is_followed_without_converting_it_again),
		cmocka_unit_test(drawings_and_motion_cost_less_than_any_peer),
		cmocka_unit_test(a_dragged_photograph_costs_only_a_copy_and_a_fill),
		cmocka_unit_test(video_over_usb_has_ten_whole_frames_a_second_and_sharpens_at_rest),
		cmocka_unit_test(audits_pass_in_every_mode_and_find_a_wrong_pixel),
		cmocka_unit_test(long_packets_survive_noise_behind_a_small_port),
		cmocka_unit_test(a_display_that_lacks_a_mode_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
