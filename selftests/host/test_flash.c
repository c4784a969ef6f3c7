// SPDX-License-Identifier: GPL-2.0-only
/* The driver storing and recalling pictures, on the C model and on the firmware */

#include "talk.h"

static u8 picture[SERVGA_FLASH_BYTES];
static struct canvas stored;

static struct rig *start(void)
{
	struct rig *rig = rig_new((struct rig_setup){ .model = talk_model, .baud = 230400 });
	const u8 *attrs = picture + 480 * 45;
	uint64_t seed = 1;

	for (size_t i = 0; i < sizeof(picture); i++)
		picture[i] = random_below(&seed, 256);
	for (int i = 0; i < CANVAS_PIXELS; i++) {
		u8 attr = attrs[i / 360 / 8 * 45 + i % 360 / 8];

		stored.pixel[i] = console_colours[picture[i / 8] << i % 8 & 0x80 ? attr % 16 :
										   attr / 16];
	}
	scene_checkerboard(&rig->canvas);
	assert_shown(rig);
	return rig;
}

static void begin(struct rig *rig, enum servga_flash_job job, u8 slot)
{
	servga_flash_begin(&rig->pipeline.flash, &rig->pipeline.link, job, slot, picture);
}

static enum servga_flash_state finish(struct rig *rig)
{
	for (int ms = 0; rig->pipeline.flash.state == SERVGA_FLASH_BUSY; ms += 20) {
		assert_true(ms < 200000);
		rig_run(rig, 20);
	}
	assert_true(rig_sync(rig));
	return rig->pipeline.flash.state;
}

static enum servga_flash_state run_job(struct rig *rig, enum servga_flash_job job, u8 slot)
{
	begin(rig, job, slot);
	return finish(rig);
}

CASE(a_recalled_picture_replaces_the_frame_even_after_a_reset)
{
	struct rig *rig = start();

	assert_int_equal(run_job(rig, SERVGA_FLASH_RECALL, 2), SERVGA_FLASH_EMPTY);
	assert_int_equal(run_job(rig, SERVGA_FLASH_STORE, 2), SERVGA_FLASH_DONE);
	assert_int_equal(rig->pipeline.flash.slots, 4);
	/* A periodic poll may meet a flash stall, but no packet does. */
	assert_in_range(rig->pipeline.link.wire.counters.resyncs, 0, 1);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);

	assert_int_equal(run_job(rig, SERVGA_FLASH_RECALL, 2), SERVGA_FLASH_DONE);
	scene_colour_bars(&rig->canvas);
	assert_true(rig_sync(rig));
	assert_int_equal(canvas_mismatches(&stored, rig_shown(rig), WHOLE_SCREEN), 0);
	wire_power(&rig->wire, true);
	rig_run(rig, 2200);
	assert_int_equal(canvas_mismatches(&stored, rig_shown(rig), WHOLE_SCREEN), 0);

	assert_int_equal(run_job(rig, SERVGA_FLASH_RESUME, 0), SERVGA_FLASH_DONE);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	assert_int_equal(rig->pipeline.link.wire.counters.audits_failed, 0);
	rig_free(rig);
}

CASE(a_reset_while_storing_is_reported_and_leaves_the_slot_empty)
{
	struct rig *rig = start();

	begin(rig, SERVGA_FLASH_STORE, 0);
	rig_run(rig, 300);
	assert_in_range(rig->pipeline.flash.stored, 1000, SERVGA_FLASH_BYTES / 2);
	wire_power(&rig->wire, true);
	assert_int_equal(finish(rig), SERVGA_FLASH_LOST);
	assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	assert_int_equal(run_job(rig, SERVGA_FLASH_LIST, 0), SERVGA_FLASH_DONE);
	assert_int_equal(rig->pipeline.flash.slots, 0);
	rig_free(rig);
}

CASE(storing_succeeds_on_a_noisy_wire)
{
	struct rig *rig = start();

	rig->wire.noise = talk_model == &emu_pic18 ? 0.004 : 0.0005;
	assert_int_equal(run_job(rig, SERVGA_FLASH_STORE, 3), SERVGA_FLASH_DONE);
	assert_int_equal(run_job(rig, SERVGA_FLASH_RECALL, 3), SERVGA_FLASH_DONE);
	assert_int_equal(canvas_mismatches(&stored, rig_shown(rig), WHOLE_SCREEN), 0);
	assert_true(rig->pipeline.link.wire.counters.packets_resent);
	rig_free(rig);
}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_recalled_picture_replaces_the_frame_even_after_a_reset),
		cmocka_unit_test(a_reset_while_storing_is_reported_and_leaves_the_slot_empty),
		cmocka_unit_test(storing_succeeds_on_a_noisy_wire),
	};

	talk_choose_chip(argc, argv);
	return talk_to_each_model(tests, ARRAY_SIZE(tests));
}
