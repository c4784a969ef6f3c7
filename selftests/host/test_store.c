// SPDX-License-Identifier: GPL-2.0-only
/* Pictures in flash */

#include "emulator/models/pic18/hex.h"
#include "emulator/models/pic18/video.h"
#include "talk.h"

#define SLOT_AT(n)	(0x8000 + (n) * 0x6000)

static struct talk talk;
static uint8_t first[SLOT_BYTES], second[SLOT_BYTES];

static void assert_slots(uint8_t slots)
{
	talk_packet(&talk, BYTES("\xf3"));
	talk_drain(&talk);
	assert_true(talk_heard(&talk, SERVGA_SLOTS, slots));
	talk.replied = 0;
}

static void assert_on_screen(const uint8_t *slot)
{
	static struct emu_screenshot screenshot;

	talk_drain(&talk);
	talk.display->model->render(talk.display, &screenshot);
	for (int i = 0; i < CANVAS_PIXELS; i++) {
		uint8_t attr = slot[21600 + i / 360 / 8 * 45 + i % 360 / 8];

		if (screenshot.pixel[i] !=
		    video_colour(slot[i / 8] << i % 8 & 0x80 ? attr : attr >> 4))
			fail_msg("pixel %d is wrong", i);
	}
}

static unsigned int erases(void)
{
	const struct chip_flash *flash = &hex_chip(talk.display)->flash;
	unsigned int total = 0;

	for (size_t row = 0; row < ARRAY_SIZE(flash->erases); row++)
		total += flash->erases[row];
	return total;
}

CASE(a_stored_picture_survives_a_power_cycle)
{
	static const uint8_t black[SLOT_BYTES];

	talk_open(&talk, talk_model);
	assert_slots(0);
	talk_store(&talk, 1, first, 0);
	talk_store(&talk, 3, second, 0);
	assert_slots(0x0a);
	talk_packet(&talk, BYTES("\xf4\x01"));
	assert_on_screen(first);

	talk_model->power_on(talk.display);
	talk_drain(&talk);
	talk_text(&talk, BYTES("\033m1;"));
	assert_on_screen(second);
	talk_text(&talk, BYTES("\033l1;"));
	assert_on_screen(first);
	talk_text(&talk, BYTES("\033l0;"));
	assert_on_screen(black);
	talk_end(&talk);
}

CASE(a_wrong_checksum_leaves_the_slot_empty)
{
	talk_open(&talk, talk_model);
	talk_store(&talk, 2, first, 0);
	talk_store(&talk, 2, first, 1);
	assert_slots(0);
	talk_end(&talk);
}

CASE(nothing_is_stored_without_a_proper_request)
{
	uint8_t data[1 + SERVGA_STORE_PIECE] = { SERVGA_OP_STORE_DATA };
	static const char *const requests[] = { "\x02\x01", "\xf0\x01WX", "\xf0\x04WR",
						"\xf0\x01W" };

	talk_open(&talk, talk_model);
	talk_store(&talk, 1, first, 0);
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++) {
		talk_packet(&talk, requests[i], strlen(requests[i]));
		for (int piece = 0; piece < 4; piece++)
			talk_packet(&talk, data, sizeof(data));
		talk_packet(&talk, BYTES("\xf2\0\0"));
		assert_slots(0x02);
	}
	talk_packet(&talk, BYTES("\x02\0\xf4\x01"));
	assert_on_screen(first);
	talk_end(&talk);
}

CASE(only_rows_that_differ_are_written)
{
	static uint8_t changed[SLOT_BYTES];
	unsigned int before;

	talk_open(&talk, &emu_hex);
	talk_store(&talk, 0, first, 0);
	before = erases();
	talk_store(&talk, 0, first, 0);
	assert_int_equal(erases(), before);

	memcpy(changed, first, sizeof(changed));
	changed[5000] ^= 1;
	talk_store(&talk, 0, changed, 0);
	/* That row, and the magic number's */
	assert_int_equal(erases(), before + 2);
	assert_slots(0x01);
	talk_end(&talk);
}

CASE(a_magic_number_that_a_power_cut_has_spoilt_is_erased_first)
{
	talk_open(&talk, &emu_hex);
	hex_chip(talk.display)->flash.byte[SLOT_AT(1) - 128] = 0x00;
	talk_store(&talk, 0, first, 0);
	assert_slots(0x01);
	talk_end(&talk);
}

CASE(storing_leaves_the_syncs_alone)
{
	talk_open(&talk, &emu_hex);
	talk_video_frames(&talk, 3);
	hex_chip(talk.display)->monitor.timing = (struct timing){};
	talk_store(&talk, 0, first, 0);
	assert_slots(0x01);
	talk_assert_syncs_steady(&talk);
	assert_int_equal(talk.display->overflows, 0);
	talk_end(&talk);
}

CASE(a_worn_row_fails_the_verification)
{
	talk_open(&talk, &emu_hex);
	talk_store_begin(&talk, 0);
	talk_store_pieces(&talk, first);
	hex_chip(talk.display)->flash.byte[SLOT_AT(0) + 777] ^= 0x10;
	talk_store_commit(&talk, first, 0);
	assert_slots(0);
	talk_end(&talk);
}

/* Cuts the power at every 0.7 ms of the first rows, in the middle of erasing and writing too. */
CASE(a_power_cut_leaves_the_old_picture_or_none_and_all_else_intact)
{
	static struct chip_flash before;
	struct chip_flash *flash;
	int emptied = 0;

	talk_open(&talk, &emu_hex);
	talk_store(&talk, 1, first, 0);
	talk_store(&talk, 2, second, 0);
	flash = &hex_chip(talk.display)->flash;
	before = *flash;

	for (int cut = 0; cut < 40; cut++) {
		uint8_t piece[1 + SERVGA_STORE_PIECE] = { SERVGA_OP_STORE_DATA };
		bool same;

		*flash = before;
		talk_store_begin(&talk, 1);
		for (int n = 0; n < 6; n++) {
			memcpy(piece + 1, second + n * SERVGA_STORE_PIECE, SERVGA_STORE_PIECE);
			talk_packet(&talk, piece, sizeof(piece));
		}
		emu_hex.run(talk.display, talk.display->now + cut * 700000);
		talk_reopen(&talk);

		assert_memory_equal(flash->byte, before.byte, SLOT_AT(1));
		assert_memory_equal(flash->byte + SLOT_AT(2), before.byte + SLOT_AT(2), 0xc000);
		same = !memcmp(flash->byte + SLOT_AT(1), before.byte + SLOT_AT(1), 0x6000);
		assert_slots(same ? 0x06 : 0x04);
		emptied += !same;
	}
	assert_in_range(emptied, 20, 39);
	talk_end(&talk);
}

int main(int argc, char **argv)
{
	const struct CMUnitTest both[] = {
		cmocka_unit_test(a_stored_picture_survives_a_power_cycle),
		cmocka_unit_test(a_wrong_checksum_leaves_the_slot_empty),
		cmocka_unit_test(nothing_is_stored_without_a_proper_request),
	};
	const struct CMUnitTest firmware[] = {
		cmocka_unit_test(only_rows_that_differ_are_written),
		cmocka_unit_test(a_magic_number_that_a_power_cut_has_spoilt_is_erased_first),
		cmocka_unit_test(storing_leaves_the_syncs_alone),
		cmocka_unit_test(a_worn_row_fails_the_verification),
		cmocka_unit_test(a_power_cut_leaves_the_old_picture_or_none_and_all_else_intact),
	};
	uint64_t seed = 1;

	talk_choose_chip(argc, argv);
	for (size_t i = 0; i < SLOT_BYTES; i++) {
		first[i] = random_below(&seed, 256);
		second[i] = random_below(&seed, 256);
	}
	return talk_to_each_model(both, ARRAY_SIZE(both)) +
	       cmocka_run_group_tests(firmware, NULL, NULL);
}
