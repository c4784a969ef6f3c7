// SPDX-License-Identifier: GPL-2.0-only
/* Both chips' images when their host panics, falls silent, sleeps, or asks for the boot ROM */

#include "only_screen.h"

static void it_describes_itself_and_restarts_into_its_boot_rom(void **state)
{
	struct rig *rig = rig_with_picture(state, 640, 480, true);
	const struct uf2_probe *probe = uf2_probe(rig->wire.display);
	const u8 *about = rig->pipeline.link.about;
	bool pico2 = pico_chip(*state) == CHIP_RP2350;

	assert_int_equal(about[SERVGA_ABOUT_CHIP], pico_chip(*state));
	assert_memory_equal(about + SERVGA_ABOUT_SERIAL, PICO_SERIAL, SERVGA_SERIAL_SIZE);
	assert_string_equal((const char *)about + SERVGA_ABOUT_WIRING, "vga-demo-base");
	assert_int_equal(probe->usb_product, pico2 ? 0x0009 : 0x000a);

	assert_true(servga_link_enter_boot_rom(&rig->pipeline.link));
	host_is_silent(rig, 400);
	assert_true(probe->restarts);
	assert_false(wire_has_signal(&rig->wire));
	/* On rp2350js, the RP2350's ROM keeps restarting instead of becoming a drive. */
	if (!pico2)
		assert_int_equal(probe->usb_product, 0x0003);
	rig_free(rig);
}

#define UPDATE_TEST(model) \
	cmocka_unit_test_prestate(it_describes_itself_and_restarts_into_its_boot_rom, (void *)(model))

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		UPDATE_TEST(&emu_uf2), ONLY_SCREEN_TESTS(&emu_uf2),
		UPDATE_TEST(&emu_pico2_uf2), ONLY_SCREEN_TESTS(&emu_pico2_uf2),
	};

	if (argc > 1)
		cmocka_set_test_filter(argv[1]);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
