// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's UF2 files on rp2350js: the signal at their pins, and both ports under load */

#include "bench/play_pico.h"
#include "uf2_pair.h"

/* The share of a line's cycles that rendering may take, in percent, on each chip */
#define WORK_RP2040	60
#define WORK_RP2350	75
#define LOAD_FRAMES	4

/**
 * struct scene - A mode that is filled with noise
 * @name: the test's name
 * @chip: the image's chip
 * @wiring: its wiring
 * @usb: the port
 * @mode: SCREEN's two operands; or MODE's, and 0
 */
static const struct scene {
	const char *name;
	const struct emu_model *chip;
	const char *wiring;
	bool usb;
	uint8_t mode[2];
} scenes[] = {
	{ "640x480", &emu_uf2, "vga-demo-base", true, { 0, 4 } },
	{ "640x400", &emu_uf2, "murmulator", false, { 1, 4 } },
	{ "640x200", &emu_uf2, "picomite", true, { 2, 4 } },
	{ "320x240 at depth 8", &emu_uf2, "hunter-adams", true, { 3, 8 } },
	{ "320x200 at depth 8", &emu_uf2, "vga-demo-base", false, { 4, 8 } },
	{ "320x240 at depth 16", &emu_uf2, "vga-demo-base", true, { 3, 16 } },
	{ "320x200 at depth 16", &emu_uf2, "murmulator", true, { 4, 16 } },
	{ "cells of 13", &emu_uf2, "picomite", false, { 13 } },
	{ "doubled cells of 11", &emu_uf2, "vga-demo-base", true, { SERVGA_LAYOUT_DOUBLED + 11 } },
	{ "Pico 2: 800x600", &emu_pico2_uf2, "vga-demo-base", true, { 5, 4 } },
	{ "Pico 2: 800x600 on the UART", &emu_pico2_uf2, "picomite", false, { 5, 4 } },
	{ "Pico 2: 640x480 at depth 8", &emu_pico2_uf2, "vga-demo-base", true, { 0, 8 } },
	{ "Pico 2: 640x400 at depth 8", &emu_pico2_uf2, "murmulator", false, { 1, 8 } },
	{ "Pico 2: 640x200 at depth 8", &emu_pico2_uf2, "hunter-adams", true, { 2, 8 } },
	{ "Pico 2: 640x480 at depth 4", &emu_pico2_uf2, "picomite", true, { 0, 4 } },
	{ "Pico 2: 320x200 at depth 8", &emu_pico2_uf2, "murmulator", true, { 4, 8 } },
	{ "Pico 2: 320x240 at depth 16", &emu_pico2_uf2, "vga-demo-base", true, { 3, 16 } },
	{ "Pico 2: cells of 16", &emu_pico2_uf2, "vga-demo-base", true, { 16 } },
};

static void paint_cells(const struct scene *scene)
{
	unsigned int height = scene->mode[0] % SERVGA_LAYOUT_DOUBLED;

	BOTH(SERVGA_OP_MODE, scene->mode[0]);
	for (int n = 0; n < 64; n++)
		NOISE(4 * height, SERVGA_OP_TILES + 3 * SERVGA_TILES_ANOTHER);
	for (unsigned int n = 0; n < SERVGA_LINES / height; n++)
		NOISE(2 * SERVGA_COLUMNS, SERVGA_OP_CELLS, SERVGA_COLUMNS);
}

/* Draws a scene, and watches it while the port is kept full. Returns the wrong pixels. */
static int watch(const struct scene *scene)
{
	static const uint8_t unblank[] = { SERVGA_OP_DARK, 0 };
	uint8_t load[DECODER_LONG_MAX / 2];
	struct uf2_probe *probe;
	int wrong = 0;

	pico_choose(scene->wiring, scene->usb);
	open_both(scene->chip);
	probe = uf2_probe(image.display);
	if (scene->mode[1])
		paint_pixels(scene->mode[0], scene->mode[1]);
	else
		paint_cells(scene);
	talk_drain(&model);
	talk_drain(&image);
	talk_video_frames(&image, 3);
	probe->monitor.timing = (struct pico_timing){};

	/* These change nothing, but each packet has the tables made again. */
	memset(load, SERVGA_OP_INK, sizeof(load));
	memcpy(load, unblank, sizeof(unblank));
	for (int frame = 0; frame < LOAD_FRAMES; frame++) {
		while (emu_uf2.room(image.display) > sizeof(load) + (scene->usb ? 0 : 12000))
			talk_long_packet(&image, load, sizeof(load));
		talk_video_frames(&image, 1);
		wrong += wrong_pixels();
	}
	return wrong;
}

/* Returns the most cycles that rendering a line may take. */
static unsigned int work_max(void)
{
	const struct pico_monitor *monitor = &uf2_probe(image.display)->monitor;

	return monitor->mode->htotal * monitor->sampler[PICO_VESA_PIXELS].cycles *
	       (image.display->model == &emu_uf2 ? WORK_RP2040 : WORK_RP2350) / 100;
}

static void assert_signal_steady(enum pico_sampling sampling)
{
	const struct uf2_probe *probe = uf2_probe(image.display);
	const char *fault = pico_monitor_fault(&probe->monitor, sampling);

	if (fault)
		fail_msg("%s", fault);
	assert_int_equal(probe->monitor.clock, probe->monitor.mode->width == 800 ? 120e6 : 126e6);
	assert_in_range(probe->line_work, 1, work_max());
	assert_int_equal(probe->flash_fetches, 0);
	assert_int_equal(image.display->overflows, 0);
}

static void is_exact_and_steady_under_load(void **state)
{
	const struct scene *scene = *state;

	assert_int_equal(watch(scene), 0);
	print_message("# a line takes up to %u cycles\n", uf2_probe(image.display)->line_work);
	assert_int_equal(model.display->faults, 0);
	assert_signal_steady(scene->mode[1] ? PICO_VESA_PIXELS : PICO_360_PIXELS);
	end_both();
}

/* The processor takes twice as long over each instruction. */
CASE(a_line_that_is_overspent_is_caught)
{
	pico_choose("vga-demo-base", false);
	pico_setup.slowness = 2;
	talk_start(&model, &emu_pico);
	image = (struct talk){ .display = emu_display_new(&emu_uf2, model.display->send, &image) };
	emu_uf2.power_on(image.display);
	talk_video_frames(&image, 5);
	assert_true(uf2_probe(image.display)->monitor.frames > 1);
	assert_true(uf2_probe(image.display)->line_work > work_max());
	assert_int_not_equal(wrong_pixels(), 0);
	end_both();
}

CASE(each_image_shows_its_test_card_without_a_host)
{
	for (int n = 0; wirings[n / 2].name; n++) {
		const struct emu_model *chip = n % 2 ? &emu_pico2_uf2 : &emu_uf2;

		pico_choose(wirings[n / 2].name, false);
		talk_start(&image, chip);
		talk_start(&model, pico_model_of(chip));
		talk_video_frames(&image, 1);
		uf2_probe(image.display)->monitor.timing = (struct pico_timing){};
		talk_video_frames(&image, 2);
		assert_int_equal(wrong_pixels(), 0);
		assert_signal_steady(PICO_VESA_PIXELS);
		talk_expect(&image, model.reply, model.replied);
		end_both();
	}
}

/* The system clock changes each time, and the UART must keep its rate. */
CASE(a_pico_2_goes_back_and_forth_between_its_timings)
{
	static const uint8_t modes[][2] = { { 5, 4 }, { 0, 8 }, { 5, 4 }, { 3, 16 } };

	pico_choose("vga-demo-base", false);
	open_both(&emu_pico2_uf2);
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		paint_pixels(modes[i][0], modes[i][1]);
		assert_both_agree();
		uf2_probe(image.display)->monitor.timing = (struct pico_timing){};
		uf2_probe(image.display)->line_work = 0;
		talk_video_frames(&image, 2);
		assert_signal_steady(PICO_VESA_PIXELS);
		assert_int_equal(image.display->baud, 921600);
	}
	end_both();
}

CASE(only_a_pico_without_a_radio_has_its_regulator_switched)
{
	for (int n = 0; n < 4; n++) {
		pico_choose("vga-demo-base", false);
		pico_setup.wireless = n % 2;
		talk_start(&image, n / 2 ? &emu_pico2_uf2 : &emu_uf2);
		assert_int_equal(uf2_probe(image.display)->low_ripple, !pico_setup.wireless);
		talk_end(&image);
	}
}

/* On this board a keyboard may be on the same pins. */
CASE(the_transmit_pin_is_driven_only_for_a_host_on_the_uart)
{
	for (int usb = 0; usb < 2; usb++) {
		const struct uf2_probe *probe;

		pico_choose("murmulator", usb);
		talk_start(&image, &emu_uf2);
		probe = uf2_probe(image.display);
		talk_video_frames(&image, 2);
		assert_false(probe->drives_tx);
		open_session(&image);
		talk_video_frames(&image, 2);
		assert_true(talk_heard(&image, SERVGA_REPORT, 0));
		assert_int_equal(probe->drives_tx, !usb);
		talk_message(&image, BYTES("\xf6\0"));
		talk_video_frames(&image, 2);
		assert_false(probe->drives_tx);
		talk_end(&image);
	}
}

CASE(the_driver_shows_a_console_exactly_on_either_port)
{
	assert_console_shown(rig_on_image(&emu_uf2, NULL, 0, 0, false));
	assert_console_shown(rig_on_image(&emu_uf2, NULL, 0, 0, true));
	assert_console_shown(rig_on_image(&emu_pico2_uf2, NULL, 800, 600, false));
	assert_console_shown(rig_on_image(&emu_pico2_uf2, NULL, 0, 0, true));
}

CASE(the_driver_sends_photographs_at_800_kilobytes_a_second)
{
	struct rig *rig = rig_on_image(&emu_uf2, NULL, 0, 0, true);
	double rate = play_photos(rig).rate;

	print_message("# %.0f bytes a second\n", rate);
	assert_true(rate >= 800000);
	assert_true(rig_score(rig) >= 35);
	finish_clean(rig);
}

CASE(the_driver_shows_video_over_usb)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("pico", 320, 240), .model = &emu_uf2, .usb = true,
	});
	struct film film;

	assert_true(rig_sync(rig));
	film = play_film(rig, 30, 28);
	print_message("# %.1f frames a second, %.1f dB, %.1f at rest\n", film.fps, film.score,
		      film.settled);
	assert_true(film.fps >= 10);
	assert_true(film.score >= 38);
	assert_true(film.settled >= 41);
	assert_int_equal(rig->pipeline.link.wire.counters.packets_resent, 0);
	rig_free(rig);
}

/* Returns how many bytes a second the image executes of a packet that is sent without end. */
static unsigned int throughput(bool usb, const uint8_t *mode, const uint8_t *payload, size_t size)
{
	uint64_t started;
	int packets = (usb ? 120000 : 24000) / size;

	pico_choose("vga-demo-base", usb);
	open_both(&emu_uf2);
	talk_packet(&image, mode, 3);
	talk_drain(&image);
	started = image.display->now;
	for (int n = 0; n < packets; n++) {
		while (emu_uf2.room(image.display) < 2 * size)
			emu_uf2.run(image.display, image.display->now + EMU_STEP_NS);
		talk_long_packet(&image, payload, size);
	}
	for (image.replied = 0; !talk_heard(&image, SERVGA_ACK, image.seq);) {
		assert_true(image.display->now - started < 2 * EMU_SECOND_NS);
		emu_uf2.run(image.display, image.display->now + EMU_STEP_NS);
	}
	assert_int_equal(image.display->overflows, 0);
	started = image.display->now - started;
	end_both();
	return packets * (size + SERVGA_LONG_HEAD + SERVGA_CRC_SIZE) * EMU_SECOND_NS / started;
}

/* Times are simulated, so these do not depend on the machine. */
CASE(it_keeps_85_percent_of_921600_baud_busy_with_pixels)
{
	static const uint8_t lines[14 + 3 * 320] = {
		SERVGA_OP_OPEN, PAIR(0, 0), PAIR(640, 3), 4, 0, SERVGA_OP_PIXELS,
		SERVGA_PIXELS_COUNT_16, 1920 & 0xff, 1920 >> 8, [sizeof(lines) - 1] = SERVGA_PIXELS_END,
	};
	unsigned int rate = throughput(false, (uint8_t []){ SERVGA_OP_SCREEN, 0, 4 }, lines,
				       sizeof(lines));

	print_message("# %u bytes a second\n", rate);
	assert_in_range(rate, 92160 * 85 / 100, 92160 * 101 / 100);
}

CASE(it_keeps_up_with_scrolling_text_at_80_columns)
{
	uint8_t line[1 + 2 * 41] = { SERVGA_OP_TEXT + 40, [41] = SERVGA_OP_TEXT + 40 };
	unsigned int rate;

	line[82] = SERVGA_OP_FEED;
	rate = throughput(false, (uint8_t []){ SERVGA_OP_SCREEN, 0, 4 }, line, sizeof(line));
	print_message("# %u bytes a second\n", rate);
	assert_in_range(rate, 92160 * 85 / 100, 92160 * 101 / 100);
}

CASE(it_takes_pixels_over_usb_at_the_speed_in_its_ident)
{
	static const uint8_t lines[13 + 6 * 320] = {
		SERVGA_OP_OPEN, PAIR(0, 0), PAIR(320, 6), 8, 0, SERVGA_OP_PIXELS,
		SERVGA_PIXELS_COUNT_16, 1920 & 0xff, 1920 >> 8,
	};
	unsigned int rate = throughput(true, (uint8_t []){ SERVGA_OP_SCREEN, 3, 8 }, lines,
				       sizeof(lines));

	print_message("# %u bytes a second\n", rate);
	assert_in_range(rate, DECODER_USB_SPEED * 980, DECODER_USB_SPEED * 1020);
}

int main(int argc, char **argv)
{
	struct CMUnitTest tests[11 + ARRAY_SIZE(scenes)] = {
		cmocka_unit_test(each_image_shows_its_test_card_without_a_host),
		cmocka_unit_test(a_line_that_is_overspent_is_caught),
		cmocka_unit_test(the_driver_shows_a_console_exactly_on_either_port),
		cmocka_unit_test(a_pico_2_goes_back_and_forth_between_its_timings),
		cmocka_unit_test(only_a_pico_without_a_radio_has_its_regulator_switched),
		cmocka_unit_test(the_transmit_pin_is_driven_only_for_a_host_on_the_uart),
		cmocka_unit_test(the_driver_sends_photographs_at_800_kilobytes_a_second),
		cmocka_unit_test(the_driver_shows_video_over_usb),
		cmocka_unit_test(it_keeps_85_percent_of_921600_baud_busy_with_pixels),
		cmocka_unit_test(it_keeps_up_with_scrolling_text_at_80_columns),
		cmocka_unit_test(it_takes_pixels_over_usb_at_the_speed_in_its_ident),
	};

	if (argc > 1)
		cmocka_set_test_filter(argv[1]);
	for (size_t i = 0; i < ARRAY_SIZE(scenes); i++)
		tests[11 + i] = (struct CMUnitTest){ scenes[i].name, is_exact_and_steady_under_load,
						    .initial_state = (void *)&scenes[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
